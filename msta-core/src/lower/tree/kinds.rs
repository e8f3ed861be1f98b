//! Names the kinds of nodes and leaves.
//!
//! They claim their names in this order, and so the later ones give way in a clash: `%as`, rules,
//! named tokens, named skips, literals, and those that every tree has.

use std::collections::{HashMap, HashSet};

use super::docs::code;
use super::names::{Namespace, camel_case, of_literal, shortened};
use super::sites::Sites;
use super::{Outline, Yield};
use crate::ast::SymbolRef;
use crate::grammar::{RuleId, RuleKind, Symbol, TokenId};
use crate::lower::Lowerer;
use crate::tree::{Kind, KindId};

pub(super) struct Kinds {
    pub all: Vec<Kind>,
    pub of_tokens: Vec<KindId>,
    pub of_skips: Vec<Option<KindId>>,
    pub skipped: KindId,
    /// For each rule, the name that its kind or its enum would like.
    pub rule_names: Vec<String>,
    taken: Namespace,
}

/// The name that a token would like.
fn token_name(lowerer: &Lowerer, token: TokenId) -> String {
    match lowerer.tokens.facts.get(token.index()).and_then(|facts| facts.symbol.as_ref()) {
        Some(SymbolRef::Literal(literal)) => of_literal(&literal.bytes),
        Some(SymbolRef::Name(name)) => camel_case(&name.text),
        None => of_literal(lowerer.grammar.tokens[token].name.trim_start_matches('$').as_bytes()),
    }
}

/// An instance is named for its rule and its arguments, and a pattern for its symbols.
fn rule_names(lowerer: &Lowerer, outline: &Outline) -> Vec<String> {
    let instances: HashMap<RuleId, _> =
        lowerer.rules.instances.iter().map(|(key, &rule)| (rule, key)).collect();
    let mut names: Vec<String> = Vec::new();
    for (index, rule) in lowerer.grammar.rules.iter().enumerate() {
        // The parts of a pattern and the arguments of an instance are made before it.
        let name_of = |&symbol: &Symbol| match symbol {
            Symbol::Token(token) => token_name(lowerer, token),
            Symbol::Rule(part) => names.get(part.index()).cloned().unwrap_or_default(),
        };
        let name = match (instances.get(&RuleId::new(index)), rule.kind) {
            (Some((template, arguments)), _) => {
                let symbols = arguments.iter().flat_map(|piece| &piece.symbols);
                camel_case(template) + &shortened(symbols.map(name_of).collect())
            }
            (None, RuleKind::Written) => camel_case(&rule.name),
            (None, _) => {
                let mut bodies = outline.bodies[index].iter().map(|&draft| outline.symbols(draft));
                let symbols = bodies.find(|symbols| !symbols.is_empty()).unwrap_or_default();
                shortened(symbols.iter().map(name_of).collect())
            }
        };
        names.push(name);
    }
    names
}

impl Kinds {
    /// Also tells `sites` which kind each draft makes.
    pub fn new(lowerer: &Lowerer, outline: &Outline, sites: &mut Sites) -> Kinds {
        let (all, of_tokens, of_skips, skipped) = Default::default();
        let (rule_names, taken) = (rule_names(lowerer, outline), Namespace::new(&[]));
        let mut kinds = Kinds { all, of_tokens, of_skips, skipped, rule_names, taken };
        kinds.add_nodes(outline, sites);
        kinds.add_leaves(lowerer);
        kinds
    }

    fn add(&mut self, wanted: &str, suffix: &str, doc: String) -> KindId {
        self.all.push(Kind { name: self.taken.claim(wanted, suffix), doc });
        KindId::new(self.all.len() - 1)
    }

    fn add_nodes(&mut self, outline: &Outline, sites: &mut Sites) {
        let (mut by_name, mut unnamed) = (HashMap::<String, KindId>::new(), Vec::new());
        for rule in outline.node_rules() {
            for draft in outline.live_bodies(rule) {
                match outline.yield_of(draft) {
                    Yield::Node(Some(name)) => {
                        let doc = format!("An alternative with `%as {}`.", name.text);
                        let is_camel =
                            name.text.starts_with(char::is_uppercase) && !name.text.contains('_');
                        let name =
                            if is_camel { name.text.clone() } else { camel_case(&name.text) };
                        let kind =
                            by_name.entry(name).or_insert_with_key(|it| self.add(it, "Node", doc));
                        sites.make_node(outline, draft, *kind);
                    }
                    Yield::Node(None) => unnamed.push((rule, draft)),
                    Yield::Rule(_) => {}
                }
            }
        }
        for drafts in unnamed.chunk_by(|one, next| one.0 == next.0) {
            let rule = drafts[0].0;
            let name = self.rule_names[rule.index()].clone();
            let doc = format!("The rule {}.", code(&outline.grammar.rules[rule].name));
            // A `%as` can name the kind of a rule.
            let kind = by_name.remove(&name).unwrap_or_else(|| self.add(&name, "Node", doc));
            drafts.iter().for_each(|&(_, draft)| sites.make_node(outline, draft, kind));
        }
    }

    fn add_leaves(&mut self, lowerer: &Lowerer) {
        let (grammar, lexemes) = (&lowerer.grammar, &lowerer.semantics.lexemes);
        let scanned: HashSet<TokenId> = lexemes.iter().filter_map(|it| it.token).collect();
        // A name that serves only `%prec` is in no tree. But after an error, any may lack a
        // pattern.
        let is_faulty = lowerer.diagnostics.iter().any(|it| it.is_error());
        let is_real = |&token: &TokenId| {
            token > TokenId::ERROR
                && (is_faulty || scanned.contains(&token) || grammar.is_layout(token))
        };
        let is_literal = |token: &TokenId| {
            matches!(lowerer.tokens.facts[token.index()].symbol, Some(SymbolRef::Literal(_)))
        };
        // The tokens of a scanner grammar are classes of characters, which have no names.
        let count = if grammar.is_scanner() { 0 } else { grammar.tokens.len() };
        let (literals, named): (Vec<_>, Vec<_>) =
            (0..count).map(TokenId::new).filter(is_real).partition(is_literal);
        let mut of_tokens = vec![None; grammar.tokens.len()];
        let mut add_tokens = |kinds: &mut Kinds, tokens: Vec<TokenId>| {
            for token in tokens {
                let doc = format!("The token {}.", code(&grammar.tokens[token].name));
                of_tokens[token.index()] =
                    Some(kinds.add(&token_name(lowerer, token), "Token", doc));
            }
        };
        add_tokens(self, named);
        let mut skips = HashMap::new();
        for lexeme in lexemes {
            let kind = lexeme.skip_name.as_deref().map(|name| {
                let doc = format!("Text that `%skip {name}` has matched.");
                *skips.entry(name).or_insert_with(|| self.add(&camel_case(name), "Token", doc))
            });
            self.of_skips.push(kind);
        }
        add_tokens(self, literals);
        self.skipped = self.add("Skipped", "Token", "Skipped text that has no name.".into());
        let invalid = self.add("Invalid", "Token", "Text that is no valid token.".into());
        let has_end = |draft: &super::Draft| {
            grammar.rules[draft.production.rule].kind != RuleKind::Accept
                && draft.production.symbols.contains(&Symbol::Token(TokenId::END))
        };
        if lowerer.drafts.iter().any(has_end) {
            let end = self.add("EndOfInput", "Token", "A `$end` in a rule.".into());
            of_tokens[TokenId::END.index()] = Some(end);
        }
        self.of_tokens = of_tokens.into_iter().map(|kind| kind.unwrap_or(invalid)).collect();
    }
}
