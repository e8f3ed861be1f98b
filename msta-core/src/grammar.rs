//! The plain grammar: tokens, rules and productions, with all EBNF lowered.
//!
//! This is all that the automaton is built from. What the productions compute is kept apart, in
//! [`crate::semantics`].

use msta_runtime::ids::Kind;
pub use msta_runtime::tables::Bracket;

use crate::ast::{Associativity, Lookahead, Method, Settings};
use crate::diagnostic::{Lint, Origin};
use crate::ids::id;
use crate::tree::Shape;

id! {
    TokenId => Token
}

id! {
    /// A nonterminal.
    RuleId => Rule
}

id! {
    /// In a reduce/reduce conflict, the lower id wins.
    ProductionId => Production
}

impl TokenId {
    pub const END: TokenId = TokenId(Kind::END.0 as u32);
    pub const ERROR: TokenId = TokenId(Kind::ERROR.0 as u32);

    /// The token's number in the tables.
    #[inline(always)]
    pub const fn kind(self) -> Kind {
        Kind(self.0 as u16)
    }
}

/// Tokens sort before rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Rule(RuleId),
}

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub origin: Origin,
    pub settings: Settings,
    pub tokens: Vec<Token>,
    pub rules: Vec<Rule>,
    pub productions: Vec<Production>,
    pub starts: Vec<Start>,
    pub layout: Option<LayoutTokens>,
    /// What `%describe` has a message call some symbols.
    pub descriptions: Vec<(Symbol, String)>,
    /// The alternatives that the `%inline` rules had, since those can be described too.
    pub inlined_bodies: Vec<(RuleId, Vec<Symbol>)>,
    /// The rules that a repair can insert whole.
    pub missing_rules: Vec<RuleId>,
    /// The warnings that `%allow` silences.
    pub allowed: Vec<Lint>,
}

/// The three tokens of `%indent`.
#[derive(Clone, Copy, Debug)]
pub struct LayoutTokens {
    pub line_end: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
}

#[derive(Clone, Debug)]
pub struct Token {
    /// The name as it is written in a rule.
    pub name: String,
    /// The name that a syntax error shows.
    pub shown: String,
    pub origin: Origin,
    pub precedence: Option<Precedence>,
    /// For a soft keyword, the token that it becomes where the parser cannot take the keyword.
    pub fallback: Option<TokenId>,
    /// Whether its patterns compete only where the parser can take it.
    pub is_contextual: bool,
    pub bracket: Option<Bracket>,
    /// Its text, if it is a literal.
    pub spelling: Option<Vec<u8>>,
    /// Whether it has a value to be inserted with, or needs none.
    pub is_insertable: bool,
    /// In a scanner grammar, the number of characters in its class. Any other token counts as one.
    pub width: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// The index of its line among the precedence declarations. Higher binds tighter.
    pub level: u32,
    pub associativity: Associativity,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name or, for a helper, the text of the pattern that it stands for.
    pub name: String,
    pub origin: Origin,
    pub kind: RuleKind,
    pub productions: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    Written,
    /// A rule with parameters, for one list of arguments.
    Instance,
    /// Stands for an EBNF pattern.
    Helper,
    /// The empty rule of an action in mid-rule.
    Action,
    /// `$accept : start $end`
    Accept,
}

#[derive(Clone, Debug, Default)]
pub struct Production {
    pub rule: RuleId,
    pub symbols: Vec<Symbol>,
    /// Where the alternative is written. For a helper, that is the first use of its pattern.
    pub origin: Origin,
    /// The token whose precedence it has. That token may have none.
    pub precedence: Option<TokenId>,
    /// Where `%prec` names that token.
    pub prec_origin: Option<Origin>,
    /// Its own `%la`. A helper has the greatest of the alternatives that use it.
    pub lookahead: Option<Lookahead>,
    /// Where its `%if` guard is.
    pub guard: Option<Origin>,
    pub case: Option<Case>,
    pub shape: Shape,
}

/// Marks a production as one of the copies that writing out `[p]` or `p*` made of an alternative.
#[derive(Clone, Debug)]
pub struct Case {
    /// The symbols of the alternative before that.
    pub written: Vec<Symbol>,
    /// For each symbol of the copy, whether it comes from inside an option.
    pub is_optional: Vec<bool>,
}

impl Production {
    /// Its symbols as the user wrote them, with no option written out.
    pub fn written(&self) -> &[Symbol] {
        self.case.as_ref().map_or(&self.symbols, |case| &case.written)
    }

    /// Returns true if the symbol at `position` comes from an option that more of the alternative
    /// follows. The `'-'` of `e '*' ['-'] e` must not take the precedence from the `'*'`.
    fn is_in_inner_option(&self, position: usize) -> bool {
        let flags = self.case.as_ref().and_then(|case| case.is_optional.get(position..));
        matches!(flags, Some([true, rest @ ..]) if rest.contains(&false))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub rule: RuleId,
    pub accept: ProductionId,
}

impl Grammar {
    /// Returns true if the method `parse_NAME` of this start symbol has the name of a recovering
    /// method or of one for trees, as with the start symbols `file` and `file_recovering`.
    pub fn entry_point_clashes(&self, start: RuleId) -> bool {
        let name = self.rules[start].name.as_str();
        let clashes_with = |suffix: &str| {
            let is_twin =
                |other: &Start| name == format!("{}_{suffix}", self.rules[other.rule].name);
            name == suffix || self.starts.iter().any(is_twin)
        };
        self.starts.len() > 1
            && ((clashes_with("recovering") && self.recovers())
                || (clashes_with("tree") && self.settings.tree.is_some()))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) => &self.tokens[token].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// The names of `symbols` with blanks between them, or `%empty`.
    pub fn spell(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "%empty".to_owned();
        }
        symbols.iter().map(|&symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
    }

    /// The production as `rule : symbols`, with its options as they were written.
    pub fn spell_production(&self, id: ProductionId) -> String {
        let production = &self.productions[id];
        format!("{} : {}", self.rules[production.rule].name, self.spell(production.written()))
    }

    /// The first of the copies that writing out its options made of an alternative, or else `id`.
    pub fn first_case(&self, id: ProductionId) -> ProductionId {
        let Production { rule, origin, case, .. } = &self.productions[id];
        let mut siblings = self.rules[*rule].productions.iter().copied();
        let is_copy = |&other: &ProductionId| self.productions[other].origin == *origin;
        case.as_ref().and_then(|_| siblings.find(is_copy)).unwrap_or(id)
    }

    pub fn production_ids(&self) -> impl Iterator<Item = ProductionId> + use<> {
        (0..self.productions.len()).map(ProductionId::new)
    }

    /// The kind of the rule that `production` belongs to.
    pub fn kind_of(&self, production: ProductionId) -> RuleKind {
        self.rules[self.productions[production].rule].kind
    }

    /// The precedence that `production` takes from a token, if it has any.
    pub fn precedence_of(&self, production: ProductionId) -> Option<Precedence> {
        self.tokens[self.productions[production].precedence?].precedence
    }

    /// The most lookahead that may be spent on whether to reduce `production`.
    pub fn lookahead_of(&self, production: ProductionId) -> Lookahead {
        self.productions[production].lookahead.unwrap_or(self.settings.lookahead)
    }

    pub fn is_scanner(&self) -> bool {
        self.settings.scanner.is_some()
    }

    /// What a message calls a pattern that is `written` so, and yields `token` or is skipped.
    pub fn pattern_name(&self, token: Option<TokenId>, written: &str) -> String {
        token.map_or_else(|| format!("%skip {written}"), |token| self.tokens[token].name.clone())
    }

    pub fn has_contextual_tokens(&self) -> bool {
        self.tokens.iter().any(|token| token.is_contextual)
    }

    /// Whether `token` is one of the three of `%indent`.
    pub fn is_layout(&self, token: TokenId) -> bool {
        self.layout.is_some_and(|it| [it.line_end, it.indent, it.dedent].contains(&token))
    }

    /// Whether `token` is one of the two that `%indent` makes without a pattern.
    pub fn is_indent_or_dedent(&self, token: TokenId) -> bool {
        self.layout.is_some_and(|it| [it.indent, it.dedent].contains(&token))
    }

    pub fn repairs(&self) -> bool {
        self.settings.recovery.method == Method::Repair
    }

    /// Whether `parse_recovering` or `parse_tree` repairs.
    pub fn ever_repairs(&self) -> bool {
        self.repairs() || self.settings.tree.is_some()
    }

    /// Whether it can go on after an error.
    pub fn recovers(&self) -> bool {
        self.repairs() || self.uses_error()
    }

    /// The kind by which the tables know the rule at this index of `missing_rules`. Those follow
    /// the invalid token and the unread one.
    pub fn missing_kind(&self, index: usize) -> TokenId {
        TokenId::new(self.tokens.len() + 2 + index)
    }

    /// Each symbol that a repair may want to insert, with its kind.
    pub fn repair_symbols(&self) -> impl Iterator<Item = (TokenId, Symbol)> {
        let tokens = (0..self.tokens.len()).map(TokenId::new).map(|id| (id, Symbol::Token(id)));
        let rules = self.missing_rules.iter().enumerate();
        tokens.chain(rules.map(|(index, &rule)| (self.missing_kind(index), Symbol::Rule(rule))))
    }

    /// What an edit calls `symbol`.
    pub fn name_in_edits(&self, symbol: Symbol) -> &str {
        let description = self.descriptions.iter().find(|(described, _)| *described == symbol);
        match (symbol, description) {
            (Symbol::Token(token), _) => &self.tokens[token].shown,
            (Symbol::Rule(_), Some((_, text))) => text,
            (Symbol::Rule(rule), None) => &self.rules[rule].name,
        }
    }

    pub fn uses_error(&self) -> bool {
        self.productions
            .iter()
            .any(|production| production.symbols.contains(&Symbol::Token(TokenId::ERROR)))
    }

    /// Gives each production without `%prec` the precedence of its last token that has one or,
    /// under `%yacc`, of its last token.
    pub fn assign_precedence(&mut self) {
        for production in &mut self.productions {
            if production.prec_origin.is_none() {
                let token_at = |position: usize| match production.symbols[position] {
                    Symbol::Token(token)
                        if self.settings.yacc || self.tokens[token].precedence.is_some() =>
                    {
                        Some(token)
                    }
                    _ => None,
                };
                let mut positions = (0..production.symbols.len()).rev();
                let mut own = positions.clone().filter(|&at| !production.is_in_inner_option(at));
                production.precedence =
                    own.find_map(token_at).or_else(|| positions.find_map(token_at));
            }
        }
    }

    /// For each rule, whether it can match nothing.
    pub fn nullable_rules(&self) -> Vec<bool> {
        self.rules_deriving(&|_| false)
    }

    /// For each rule, whether it derives some string that has only allowed tokens. The empty string
    /// counts.
    pub fn rules_deriving(&self, is_allowed: &dyn Fn(TokenId) -> bool) -> Vec<bool> {
        let mut derives = vec![false; self.rules.len()];
        let mut users: Vec<Vec<usize>> = vec![Vec::new(); self.rules.len()];
        let mut missing = vec![0_usize; self.productions.len()];
        let mut ready = Vec::new();
        for (index, production) in self.productions.iter().enumerate() {
            for symbol in &production.symbols {
                match symbol {
                    Symbol::Token(token) if is_allowed(*token) => continue,
                    Symbol::Token(_) => {}
                    Symbol::Rule(rule) => users[rule.index()].push(index),
                }
                missing[index] += 1;
            }
            if missing[index] == 0 {
                ready.push(production.rule);
            }
        }
        while let Some(rule) = ready.pop() {
            if !std::mem::replace(&mut derives[rule.index()], true) {
                for &user in &users[rule.index()] {
                    missing[user] -= 1;
                    if missing[user] == 0 {
                        ready.push(self.productions[user].rule);
                    }
                }
            }
        }
        derives
    }
}
