//! A grammar as a user would write it, as data. `write` spells it out for msta, and `reference`
//! reads the same data, so the two share nothing but the meaning that the manual gives it.

mod lexemes;

use std::ops::Index;

use crate::features::Feature;
pub use lexemes::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub usize);

#[derive(Clone)]
pub struct Grammar {
    pub input: Input,
    pub is_scanner: bool,
    /// The tokens, and the patterns that are skipped. In a scanner grammar each is one character.
    pub lexemes: Vec<Lexeme>,
    /// Whether `%ignore_case` has no list. Every literal then `ignores_case`.
    pub ignores_all_case: bool,
    pub layout: Option<Layout>,
    /// The levels of precedence, lowest first.
    pub levels: Vec<(Associativity, Vec<TokenId>)>,
    pub rules: Vec<Rule>,
    pub starts: Vec<RuleId>,
    /// The most lookahead that any alternative has.
    pub lookahead: Lookahead,
    /// Whether `%la` stands only on the alternatives that need it.
    pub has_local_lookahead: bool,
    pub splits_states: bool,
    /// There is one if some rule uses `error`, or if the grammar repairs.
    pub recovery: Option<Recovery>,
    /// Whether some action calls `yy.error`.
    pub raises: bool,
    /// The symbols that have a `%missing`.
    pub missing_tokens: Vec<TokenId>,
    pub missing_rules: Vec<RuleId>,
    pub max_depth: Option<usize>,
    /// Whether actions log spans. If none does, and none can fail, msta keeps no spans.
    pub shows_spans: bool,
    /// Whether the grammar is the body of a `macro_rules!`.
    pub is_in_macro: bool,
    /// How the second copy of the parser is kept from direct code.
    pub twin: Twin,
    /// Whether it has `%tree`. Its twin never does, and has to parse alike all the same.
    pub has_tree: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Text,
    Bytes,
    /// `%input <Word>`: the words of a text.
    Tokens,
    /// `%input enum`, likewise made of words.
    Enum,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Twin {
    Traced,
    /// By a rule with many states that no input reaches.
    Padded,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Lookahead {
    Tokens(usize),
    Unbounded,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
}

#[derive(Clone, Copy)]
pub struct Recovery {
    pub method: Method,
    pub matches: usize,
    pub increment: usize,
    pub max_lookahead: usize,
    pub popped_states: usize,
    pub discarded: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Yacc,
    Local,
    Minimal,
    Repair,
}

#[derive(Clone, Default)]
pub struct Rule {
    /// Whether it has the one parameter `X`.
    pub has_parameter: bool,
    /// Whether its type is `Value`. Otherwise it is `()`.
    pub has_value: bool,
    pub is_inline: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Default)]
pub struct Alternative {
    pub elements: Vec<Element>,
    pub prec: Option<TokenId>,
    pub needs_lookahead: bool,
    pub guard: Option<Guard>,
    pub action: Option<Action>,
    /// The number in `%as K2`.
    pub kind: Option<usize>,
    /// What a parse that reduces this alternative has exercised.
    pub feature: Option<Feature>,
}

#[derive(Clone)]
pub struct Element {
    pub pattern: Pattern,
    /// An action logs the values that are named.
    pub is_named: bool,
}

#[derive(Clone)]
pub enum Pattern {
    Token(TokenId),
    /// In a scanner grammar, a string of several characters.
    String(Vec<TokenId>),
    /// Consecutive characters.
    Range(Vec<TokenId>),
    Error,
    /// `$end`
    End,
    Rule(RuleId),
    Instance(RuleId, Box<Pattern>),
    Parameter,
    Optional(Vec<Element>),
    Star(Box<Pattern>),
    Plus(Box<Pattern>),
    /// An `Optional` or a `Star` that is in a conflict, so that msta has to write out its cases.
    /// It is spelled as ever. The reference needs to know, since recovery sees the stack.
    WrittenOut(Box<Pattern>),
    List(Vec<Element>, TokenId),
    /// It has the type `Value` if its alternatives have actions.
    Group(Vec<Alternative>),
    /// A choice of single tokens that have no type.
    Choice(Vec<TokenId>),
    /// An action in mid-rule. If it `looks_back`, it logs the named values to its left, and its
    /// span is that of all to its left. Otherwise it logs only its label, and has no effect.
    Action {
        action: Action,
        looks_back: bool,
    },
}

/// Every action logs its label and its values, and makes a `Value`.
#[derive(Clone, Copy, PartialEq)]
pub struct Action {
    pub label: usize,
    pub effect: Option<Effect>,
    /// The effect takes place if the number of actions so far is a multiple of this.
    pub period: usize,
    /// Whether a macro, which is given `yy`, has the effect.
    pub is_indirect: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    Fail,
    Panic,
    Accept,
    Raise,
    Errok,
    Clearin,
    DeeperErrorTry,
    /// Logs `yy.recovering()`, `yy.error_count()` and, if there is text, `yy.text()`.
    Inspect,
    Emit,
}

/// The generator puts a guard only where its reduction is in conflict on every token that can
/// follow. So the reference need not work out where guards are asked.
#[derive(Clone, Copy, PartialEq)]
pub struct Guard {
    pub ahead: usize,
    pub test: Test,
    /// Whether it mentions `self`, which changes how msta scans for it.
    pub borrows_self: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Test {
    Is(TokenId),
    IsParameter,
    /// By `yy.peek_text`: the last byte of the token is odd.
    TextIsOdd,
    /// The same by `yy.peek_token`.
    WordIsOdd,
    /// In an alternative of [`BORROWER_LENGTH`] tokens: the one at this index `is_lucky`, by its
    /// value and, if the grammar shows spans, by its span and that of the alternative.
    IsLucky(usize),
}

pub const BORROWER_LENGTH: usize = 4;

impl Grammar {
    pub fn has_text(&self) -> bool {
        matches!(self.input, Input::Text | Input::Bytes)
    }

    pub fn repairs(&self) -> bool {
        self.recovery.is_some_and(|recovery| recovery.method == Method::Repair)
    }

    /// The grammar as `parse_tree` has it.
    pub fn without_errors(&self) -> Grammar {
        let mut grammar = self.clone();
        grammar.rules.iter_mut().for_each(|rule| leave_out_errors(&mut rule.alternatives));
        Grammar { recovery: None, missing_rules: Vec::new(), ..grammar }
    }

    pub fn input_feature(&self) -> Feature {
        match self.input {
            _ if self.is_scanner => Feature::Scanner,
            Input::Text => Feature::TextInput,
            Input::Bytes => Feature::ByteInput,
            Input::Tokens => Feature::TokenInput,
            Input::Enum => Feature::EnumInput,
        }
    }

    /// The most tokens that a guard or a bounded lookahead may scan at once.
    pub fn longest_peek(&self) -> usize {
        let alternatives = self.rules.iter().flat_map(|rule| &rule.alternatives);
        let by_guards = alternatives.filter_map(|each| each.guard).map(|guard| guard.ahead + 1);
        // A guard in a group looks at two tokens, and `%la *` starts with a bounded look.
        let by_lookahead = match self.lookahead {
            Lookahead::Tokens(count) => count.max(2),
            Lookahead::Unbounded => 4,
        };
        by_guards.fold(by_lookahead, usize::max)
    }

    /// The level of precedence of `token`.
    pub fn level(&self, token: TokenId) -> Option<usize> {
        self.levels.iter().position(|(_, tokens)| tokens.contains(&token))
    }

    /// Whether tokens are kept whole until they are shifted.
    pub fn peeks_tokens(&self) -> bool {
        let alternatives = self.rules.iter().flat_map(|rule| &rule.alternatives);
        alternatives.filter_map(|each| each.guard).any(|guard| guard.test == Test::WordIsOdd)
    }

    /// What messages call `token`. With `%input enum` a literal is an alias, which has no quotes.
    pub fn name_in_messages(&self, token: TokenId) -> String {
        let name = self.name(token);
        if self.input == Input::Enum { name.trim_matches('"').to_owned() } else { name }
    }

    /// What rules call `token`.
    pub fn name(&self, token: TokenId) -> String {
        match &self[token] {
            Lexeme { name: Some(name), .. } => name.to_string(),
            Lexeme { matcher: Matcher::Literal(text), .. } => {
                let is_character = text.chars().count() == 1 && self.input != Input::Enum;
                if is_character { format!("'{text}'") } else { format!("\"{text}\"") }
            }
            _ => unreachable!("a token that is not a literal has a name"),
        }
    }
}

impl Index<TokenId> for Grammar {
    type Output = Lexeme;

    fn index(&self, id: TokenId) -> &Lexeme {
        &self.lexemes[id.0]
    }
}

impl Index<RuleId> for Grammar {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.0]
    }
}

fn leave_out_errors(alternatives: &mut Vec<Alternative>) {
    alternatives.retain(|it| !it.elements.iter().any(|it| matches!(it.pattern, Pattern::Error)));
    let mut work = Vec::from_iter(
        alternatives.iter_mut().flat_map(|it| &mut it.elements).map(|it| &mut it.pattern),
    );
    while let Some(pattern) = work.pop() {
        match pattern {
            Pattern::Group(alternatives) => leave_out_errors(alternatives),
            Pattern::Optional(elements) | Pattern::List(elements, _) => {
                work.extend(elements.iter_mut().map(|it| &mut it.pattern))
            }
            Pattern::Instance(_, inner)
            | Pattern::Star(inner)
            | Pattern::Plus(inner)
            | Pattern::WrittenOut(inner) => work.push(inner),
            _ => {}
        }
    }
}

impl Pattern {
    pub fn named(self) -> Element {
        Element { pattern: self, is_named: true }
    }

    pub fn unnamed(self) -> Element {
        Element { pattern: self, is_named: false }
    }
}
