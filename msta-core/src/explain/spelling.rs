//! Guesses how tightly an operator binds from how it is spelled and where it stands.

use crate::ast::Associativity;
use crate::grammar::{Grammar, TokenId};

/// The usual levels of precedence, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// A token that must end every operation before it.
    Terminator,
    /// `let x = a in e` and `fun x -> e`, which reach as far right as they can.
    Binder,
    Sequence,
    Comma,
    /// `if a then e` and `return e`, which reach up to the next `;` or `,`.
    Statement,
    Assignment,
    Conditional,
    Arrow,
    Pipe,
    Or,
    Xor,
    And,
    Not,
    /// All comparisons, in the languages that give them one level.
    Relation,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Comparison,
    Shift,
    Concatenation,
    Sum,
    Product,
    /// An infix operator that is not listed.
    Unknown,
    Prefix,
    Power,
    Application,
    Postfix,
}
use Rank::*;

impl Rank {
    pub fn associativity(self) -> Associativity {
        match self {
            Binder | Statement | Assignment | Conditional | Arrow | Not | Concatenation
            | Prefix | Power => Associativity::Right,
            _ => Associativity::Left,
        }
    }

    /// Whether an operation of this rank is finished before a token of the rank `next`.
    pub fn ends_before(self, next: Rank) -> bool {
        self > next || self == next && self.associativity() == Associativity::Left
    }
}

/// Spellings and token names with blanks between them, and their rank.
type Table = &'static [(Rank, &'static str)];

const ASSIGNMENTS: &str =
    "= := <- += -= *= /= %= &= |= ^= <<= >>= >>>= **= //= &&= ||= ??= .= @= assign";

/// The tokens that follow an operand, as C and its kin rank them.
const INFIXES: Table = &[
    (Sequence, "; semicolon semi"),
    (Comma, ", comma"),
    (Assignment, ASSIGNMENTS),
    (Conditional, "? ?: if question"),
    (Arrow, "-> => arrow implies"),
    (Pipe, "|>"),
    (Or, "|| ?? or orelse"),
    (Xor, "xor"),
    (And, "&& and andalso"),
    (Relation, "in is not like ilike between"),
    (BitOr, "| bar pipe"),
    (BitXor, "^"),
    (BitAnd, "&"),
    (Equality, "== != <> ~= === !== =~ !~ eq ne neq"),
    (Comparison, "< > <= >= <=> lt gt le ge instanceof"),
    (Shift, "<< >> >>> shl shr"),
    (Concatenation, ".. ... ..= ..< :: ++ concat cons"),
    (Sum, "+ - plus minus add sub union except"),
    (Product, "* / % // times star asterisk mul mult slash div divide mod percent intersect"),
    (Power, "** pow power"),
    (Postfix, "( [ . ?. lparen lbracket dot"),
];

/// The tokens that come just before the last operand of a form that does not start with one.
const PREFIXES: Table = &[
    (Statement, "then else do return yield throw raise => : ) rparen colon"),
    (Assignment, ASSIGNMENTS),
    (Not, "not"),
    (Prefix, "sizeof typeof keyof readonly void await new delete ref"),
    (Prefix, "neg minus plus sub add star times bang tilde"),
];

/// A family of languages that ranks some operators otherwise. It is known by its infix operators.
struct Dialect {
    /// It has an operator from each of these lists.
    has: &'static [&'static str],
    lacks: &'static str,
    infixes: Table,
    prefixes: Table,
}

/// An earlier dialect overrules a later one.
const DIALECTS: &[Dialect] = &[
    // Lua.
    Dialect {
        has: &["~= ..", "and or"],
        lacks: "** in is",
        infixes: &[(Power, "^"), (BitXor, "~")],
        prefixes: &[(Prefix, "not")],
    },
    // The shell.
    Dialect {
        has: &["|", "&& ||", ";"],
        lacks: "+ - * = ==",
        infixes: &[(Sequence, "&"), (And, "||")],
        prefixes: &[(Not, "!")],
    },
    // SQL, whose `||` groups from the left and binds looser than a sum.
    Dialect { has: &["or"], lacks: "&&", infixes: &[(Shift, "||")], prefixes: &[] },
    // JavaScript, C# and Kotlin.
    Dialect {
        has: &["&& || ===", "== ==="],
        lacks: "and or",
        infixes: &[(Comparison, "in is")],
        prefixes: &[],
    },
    // Languages in which `=` compares, such as SQL, Pascal and ML.
    Dialect {
        has: &["=", "<> := <- and or"],
        lacks: "==",
        infixes: &[(Relation, "= <> != < > <= >=")],
        prefixes: &[],
    },
    // With `<` but no `==`, `=` may compare or assign. This level suits `a = b < c` either way.
    Dialect { has: &["=", "< >"], lacks: "==", infixes: &[(Equality, "=")], prefixes: &[] },
    // Python and Lua.
    Dialect {
        has: &["and or"],
        lacks: "&&",
        infixes: &[(Relation, "== != <> ~= < > <= >=")],
        prefixes: &[],
    },
    // Arithmetic with no operators on bits.
    Dialect { has: &[], lacks: "** & |", infixes: &[(Power, "^")], prefixes: &[] },
];

/// Ranks the operators of one rule.
pub(super) struct Spellings<'a> {
    grammar: &'a Grammar,
    dialects: Vec<&'static Dialect>,
}

impl<'a> Spellings<'a> {
    /// `infixes` are all the tokens that continue an operand.
    pub fn new(grammar: &'a Grammar, infixes: &[TokenId]) -> Self {
        let has = |list: &str| infixes.iter().any(|&token| is_in(list, spelling(grammar, token)));
        let fits =
            |dialect: &&Dialect| dialect.has.iter().all(|list| has(list)) && !has(dialect.lacks);
        Spellings { grammar, dialects: DIALECTS.iter().filter(fits).collect() }
    }

    /// The rank of `token` after an operand, if it is well known.
    pub fn infix(&self, token: TokenId) -> Option<Rank> {
        let mut tables = self.dialects.iter().map(|dialect| dialect.infixes).chain([INFIXES]);
        tables.find_map(|table| self.look_up(table, token))
    }

    /// The rank of `token` before an operand, if it is well known.
    pub fn prefix(&self, token: TokenId) -> Option<Rank> {
        let mut tables = self.dialects.iter().map(|dialect| dialect.prefixes).chain([PREFIXES]);
        tables.find_map(|table| self.look_up(table, token))
    }

    pub fn is_word(&self, token: TokenId) -> bool {
        spelling(self.grammar, token).starts_with(char::is_alphabetic)
    }

    /// Whether `token` has one of the spellings or names in `list`.
    pub fn is_one_of(&self, token: TokenId, list: &str) -> bool {
        is_in(list, spelling(self.grammar, token)) || is_in(list, &self.grammar.tokens[token].name)
    }

    /// Finds `token` by its spelling, or else by its name.
    fn look_up(&self, table: Table, token: TokenId) -> Option<Rank> {
        let find = |word: &str| table.iter().find(|(_, list)| is_in(list, word));
        let found = find(spelling(self.grammar, token));
        found.or_else(|| find(&self.grammar.tokens[token].name)).map(|&(rank, _)| rank)
    }
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|each| each.eq_ignore_ascii_case(word))
}

/// The token as a syntax error shows it, without quotes, and without the `T_` of `T_PLUS`.
fn spelling(grammar: &Grammar, token: TokenId) -> &str {
    const MARKERS: [&str; 6] = ["T_", "TK_", "TOK_", "TOKEN_", "OP_", "KW_"];
    let shown = grammar.tokens[token].shown.trim_matches(['\'', '"']);
    MARKERS.iter().find_map(|marker| shown.strip_prefix(marker)).unwrap_or(shown)
}
