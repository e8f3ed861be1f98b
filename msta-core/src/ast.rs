//! A grammar as it was written, whether in the macro or in a yacc file.
//!
//! Names are not resolved yet and nothing is checked. Rust code appears only as ids into the
//! reader's own tables, so later stages know nothing of token streams.

use crate::diagnostic::Origin;
use crate::ids::id;

id! {
    /// A piece of Rust that is passed through: a type, a pattern or attributes.
    CodeId
}

id! {
    /// The Rust of an action or a guard.
    ActionId
}

#[derive(Clone, Default)]
pub struct Document {
    /// Where to report what concerns the grammar as a whole.
    pub origin: Origin,
    pub settings: Settings,
    pub declarations: Vec<Declaration>,
    pub rules: Vec<Rule>,
    /// The words in the parts that could not be read. They may have been meant as declarations, so
    /// none of them is reported as undefined.
    pub unread_words: Vec<String>,
    /// In the order of the actions.
    pub suspects: Vec<(ActionId, Suspect)>,
}

/// Something in an action that is a mistake or not, depending on the action's place and type.
#[derive(Clone)]
pub enum Suspect {
    /// `yy.name`, where `yy` is not a variable of the user's.
    Method { name: Name, is_called: bool },
    /// A literal that is compared with `yy.peek(…)`, and lacks its `token!`.
    BareLiteral(Name),
    /// The whole action is a number, as in `HEX{6}`, or a range of them, as in `HEX{2,6}`.
    Count { origin: Origin, is_range: bool },
}

/// The declarations that name no symbol.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub input: Input,
    /// The type of the tokens that a scanner grammar emits.
    pub scanner: Option<RustType>,
    pub lookahead: Lookahead,
    pub lr: bool,
    pub yacc: bool,
    pub expect: Option<Expect>,
    pub expect_rr: Option<Expect>,
    pub error: Option<RustType>,
    pub recovery: Recovery,
    /// Where `%recovery` stands, if it is given.
    pub recovery_origin: Option<Origin>,
    pub max_depth: Option<usize>,
    pub trace: bool,
    /// The module that `%tree` names.
    pub tree: Option<Name>,
}

#[derive(Clone, Debug, Default)]
pub enum Input {
    #[default]
    Text,
    Bytes,
    /// `%input <T>`
    Tokens(RustType),
    /// `%input enum Name`
    Enum {
        attributes: CodeId,
        name: Name,
    },
    /// Tokens with no Rust behind them, as in a yacc file. They need no pattern.
    Abstract,
}

/// How many tokens a decision may look at. `Unbounded` is `%la *`, and is greater than any number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lookahead {
    Tokens(u32),
    Unbounded,
}

impl Lookahead {
    /// The greatest number that `%la` takes.
    pub const MAX: u32 = 16;
}

impl Default for Lookahead {
    fn default() -> Self {
        Lookahead::Tokens(1)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Expect {
    pub count: usize,
    pub origin: Origin,
}

pub use msta_runtime::tables::{Method, Recovery};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: String,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub struct RustType {
    pub code: CodeId,
    /// Its tokens with one blank between each two, so that equal types have equal text.
    pub text: String,
    pub origin: Origin,
}

#[derive(Clone)]
pub struct Literal {
    /// UTF-8, unless it was written as a byte or a byte string.
    pub bytes: Vec<u8>,
    /// The code of a character or byte literal; `None` for a string.
    pub character: Option<u32>,
    /// The literal as it was written, with its quotes.
    pub written: String,
    pub origin: Origin,
}

#[derive(Clone)]
pub enum SymbolRef {
    Name(Name),
    Literal(Literal),
}

impl SymbolRef {
    pub fn origin(&self) -> Origin {
        match self {
            SymbolRef::Name(name) => name.origin,
            SymbolRef::Literal(literal) => literal.origin,
        }
    }

    pub fn written(&self) -> &str {
        match self {
            SymbolRef::Name(name) => &name.text,
            SymbolRef::Literal(literal) => &literal.written,
        }
    }
}

#[derive(Clone)]
pub enum Declaration {
    Token(TokenDeclaration),
    Skip(Lexeme),
    /// One level of precedence. Later levels bind tighter.
    Precedence(Associativity, Vec<TokenDeclaration>),
    Type(RustType, Vec<SymbolRef>),
    Start(Vec<Name>),
    Inline(Vec<Name>),
    Allow(Vec<Name>),
    /// The token to fall back to, and the keywords that do.
    Fallback(SymbolRef, Vec<SymbolRef>),
    /// Patterns for these modes of the lexer. The declarations are only `Token` and `Skip`.
    Mode(Vec<Name>, Vec<Declaration>),
    /// What a message calls a symbol.
    Describe(SymbolRef, Literal),
    /// The value of a symbol that a repair inserts.
    Missing(SymbolRef, Action),
    /// The origin is that of the directive's name.
    Scanning(Origin, Scanning),
}

/// A directive that only the built-in lexer can follow.
#[derive(Clone)]
pub enum Scanning {
    /// A named part of later patterns.
    Pattern(Name, Matcher),
    /// With no symbols, it holds for every literal.
    IgnoreCase(Vec<SymbolRef>),
    Contextual(Vec<SymbolRef>),
    Indent {
        line_end: SymbolRef,
        indent: Name,
        dedent: Name,
    },
    /// Each opener, with its closer.
    Brackets(Vec<[SymbolRef; 2]>),
}

impl Scanning {
    pub fn directive(&self) -> &'static str {
        match self {
            Scanning::Pattern(..) => "%pattern",
            Scanning::IgnoreCase(_) => "%ignore_case",
            Scanning::Contextual(_) => "%contextual",
            Scanning::Indent { .. } => "%indent",
            Scanning::Brackets(_) => "%brackets",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`
    Unspecified,
}

#[derive(Clone)]
pub struct TokenDeclaration {
    pub symbol: SymbolRef,
    pub ty: Option<RustType>,
    pub code: Option<u32>,
    pub alias: Option<Literal>,
    pub lexeme: Option<Lexeme>,
}

impl TokenDeclaration {
    pub fn bare(symbol: SymbolRef) -> Self {
        TokenDeclaration { symbol, ty: None, code: None, alias: None, lexeme: None }
    }
}

/// How a token or a skipped stretch is recognised.
#[derive(Clone)]
pub struct Lexeme {
    pub matcher: Matcher,
    pub origin: Origin,
    pub guard: Option<Action>,
    pub action: Option<Action>,
    pub switch: Option<Switch<Name>>,
    /// What a tree calls the text of a `%skip`.
    pub skip_name: Option<Name>,
}

#[derive(Clone)]
pub enum Matcher {
    Literal(Literal),
    Regex {
        source: String,
        written: String,
    },
    Rust {
        pattern: CodeId,
        guard: Option<CodeId>,
    },
    /// In a mode, the pattern that the token has elsewhere.
    Elsewhere,
    /// Stands for what could not be read. The error has been reported.
    Broken,
}

impl Lexeme {
    pub fn bare(matcher: Matcher, origin: Origin) -> Self {
        Lexeme { matcher, origin, guard: None, action: None, switch: None, skip_name: None }
    }
}

/// A change of the lexer's mode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Switch<Mode> {
    Push(Mode),
    Begin(Mode),
    Pop,
}

#[derive(Clone)]
pub struct Rule {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub ty: Option<RustType>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Default)]
pub struct Alternative {
    pub origin: Origin,
    pub elements: Vec<Element>,
    pub prec: Option<SymbolRef>,
    pub lookahead: Option<Lookahead>,
    pub guard: Option<Action>,
    pub action: Option<Action>,
    /// The kind of node that `%as` names.
    pub kind: Option<Name>,
}

/// A pattern in an alternative. If it has a name, its value is an *attribute* of that name.
#[derive(Clone)]
pub struct Element {
    pub pattern: Pattern,
    pub name: Option<Name>,
    pub origin: Origin,
}

#[derive(Clone)]
pub enum Pattern {
    Symbol(SymbolRef),
    /// `$end`
    End,
    /// A use of a rule with parameters.
    Instance(Name, Vec<Element>),
    Group(Option<RustType>, Vec<Alternative>),
    Optional(Box<Element>),
    Star(Box<Element>),
    Plus(Box<Element>),
    /// `item / separator`
    List(Vec<Element>, Vec<Element>),
    Range(Box<Range>),
    /// An action in mid-rule.
    Action(Option<RustType>, Action),
    /// Stands for what could not be read. The error has been reported.
    Broken,
}

/// `low - high`. An end that is open is not part of the range.
#[derive(Clone)]
pub struct Range {
    pub low: SymbolRef,
    pub high: SymbolRef,
    pub open_low: bool,
    pub open_high: bool,
}

#[derive(Clone, Default)]
pub struct Action {
    pub id: ActionId,
    pub origin: Origin,
    /// Its tokens as text, in which to look for a name and by which to compare it with others.
    pub text: String,
    /// A number for each name of an attribute and each identifier in the action. Two that are
    /// spelled alike have different numbers if macro hygiene makes them different variables. It is
    /// filled in only for actions inside patterns, since no others are compared.
    pub hygiene: Vec<usize>,
    /// The parameters of its closure, each of which picks an attribute. `None` if it has no bars.
    pub picks: Option<Vec<Name>>,
    /// Its references, in the order in which they are written.
    pub references: Vec<Reference>,
    pub traits: ActionTraits,
    /// In a guard, the names that it uses as variables.
    pub variables: Vec<String>,
}

/// What an action may do. Where its tokens leave that in doubt, the answer is yes.
#[derive(Clone, Copy, Default)]
pub struct ActionTraits {
    /// It has `?`, `return`, or a macro that might hold either.
    pub may_return: bool,
    /// It calls a macro. If `may_return` is false all the same, the macro has the name of a
    /// standard one, and generated code must not rely on its being that one.
    pub calls_macro: bool,
    pub uses_self: bool,
    pub uses_yy: bool,
    /// `yy` may reach a macro, a function or another variable, so any method may be called on it.
    pub yy_escapes: bool,
    /// It may use `yy` for more than text and `emit`, and so change the course of the parse.
    pub controls_parser: bool,
    /// It names a method that controls the parser, or hands `yy` on. What users can observe depends
    /// on this and not on `controls_parser`, so `format!("{}", yy.text())` changes no result.
    pub shows_control: bool,
    /// It names `yy.advance`, or hands `yy` on.
    pub shows_advance: bool,
    /// It is a guard with a pattern or a closure, so one of its variables may be its own.
    pub declares_names: bool,
    /// It has the very words `yy.accept`.
    pub names_accept: bool,
    /// It may call `yy.accept`, by those words or because `yy` escapes.
    pub accepts: bool,
    /// It may call `yy.peek_token`.
    pub peeks_tokens: bool,
    /// It uses `$$` before assigning it, so that `$$` starts out as `$1`.
    pub reads_result: bool,
    /// It calls `yy.error`, and that `yy` is certainly not a variable of the user's.
    pub raises_error: bool,
    /// It makes a mistake with `yy`, and lowering has reported that.
    pub misuses_yy: bool,
    /// It was meant as a count of repetitions, and lowering has reported that.
    pub is_count: bool,
}

/// A piece of msta's notation inside an action, which generated code replaces with Rust.
#[derive(Clone)]
pub struct Reference {
    pub target: Target,
    pub origin: Origin,
    /// The `T` of `$<T>1`.
    pub ty: Option<RustType>,
}

#[derive(Clone)]
pub enum Target {
    /// `$1`, `$name`, `$$`
    Value(Place),
    /// `@1`, `@name`, `@$`
    Span(Place),
    /// `token!(X)`; `None` is `$end`.
    Token(Option<SymbolRef>),
}

/// What follows the `$` or the `@` of a reference. `Whole` is `$`, the alternative itself.
#[derive(Clone, PartialEq, Eq)]
pub enum Place {
    Whole,
    Number(i32),
    Named(String),
}

impl Alternative {
    /// Whether it is symbols alone, with no action, guard, `%prec` or `%la`.
    fn is_plain(&self) -> bool {
        self.action.is_none()
            && self.guard.is_none()
            && self.prec.is_none()
            && self.lookahead.is_none()
    }
}

impl Element {
    /// The one element inside it, if it is no more than that in parentheses.
    pub fn in_parentheses(&self) -> Option<&Element> {
        self.sequence_inside().filter(|inside| inside.len() == 1)?.first()
    }

    /// The elements inside it, if it is a group that is only a sequence.
    pub fn sequence_inside(&self) -> Option<&[Element]> {
        let Pattern::Group(None, alternatives) = &self.pattern else { return None };
        let [only] = &alternatives[..] else { return None };
        only.is_plain().then_some(&only.elements[..])
    }
}

impl Document {
    /// The directives for the built-in lexer, in order.
    pub fn scanning(&self) -> impl Iterator<Item = (Origin, &Scanning)> {
        self.declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Scanning(origin, scanning) => Some((*origin, scanning)),
            _ => None,
        })
    }

    /// Visits every pattern of every rule, in the order of the source.
    pub fn visit_patterns(&self, visit: &mut dyn FnMut(&Pattern)) {
        for rule in &self.rules {
            visit_alternatives(&rule.alternatives, visit);
        }
    }
}

fn visit_alternatives(alternatives: &[Alternative], visit: &mut dyn FnMut(&Pattern)) {
    for alternative in alternatives {
        visit_all(&alternative.elements, visit);
    }
}

fn visit_all(elements: &[Element], visit: &mut dyn FnMut(&Pattern)) {
    for element in elements {
        visit(&element.pattern);
        match &element.pattern {
            Pattern::Group(_, alternatives) => visit_alternatives(alternatives, visit),
            Pattern::Optional(inner) | Pattern::Star(inner) | Pattern::Plus(inner) => {
                visit_all(std::slice::from_ref(inner), visit)
            }
            Pattern::Instance(_, arguments) => visit_all(arguments, visit),
            Pattern::List(items, separator) => {
                visit_all(items, visit);
                visit_all(separator, visit);
            }
            Pattern::Symbol(_)
            | Pattern::End
            | Pattern::Range(_)
            | Pattern::Action(..)
            | Pattern::Broken => {}
        }
    }
}
