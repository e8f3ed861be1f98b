//! Makes a random grammar that msta accepts, from a seed.
//!
//! The seed picks the settings in rotation, so that a few dozen seeds in a row have each kind of
//! input with several methods of recovery and amounts of lookahead. The rules are random. They are
//! drawn again until they have no conflict.

mod actions;
mod decisions;
mod layout;
mod patterns;
mod repair;
mod scanning;
mod tokens;
mod tree;

use fastrand::Rng;
use msta_core::grammar::{ProductionId, RuleKind};

use crate::features::{Feature, Features};
use crate::grammar::*;
use crate::reference::Reference;
use crate::write;
use patterns::{Construct, Scope};
pub use repair::repairs;
use tokens::Vocabulary;
pub use tree::has_tree;

/// Well under the 200 states up to which a parser has direct code.
const MAX_STATES: usize = 120;
const MAX_ATTEMPTS: usize = 200;

pub fn grammar(seed: u64, left_out: &Features) -> Grammar {
    let mut random = Rng::with_seed(seed);
    let mut complaint = String::new();
    for _ in 0..MAX_ATTEMPTS {
        let grammar = Generator::new(seed, random.fork(), left_out).finish();
        let is_small = |grammar: &Grammar| Reference::new(grammar).state_count() <= MAX_STATES;
        let Some(grammar) = grammar.filter(is_small) else { continue };
        let text = write::grammar(&grammar, None);
        match first_error(&text, Reference::new(&grammar).plain.case_count()) {
            Some(error) => complaint = format!("{error}\n{text}"),
            None => return grammar,
        }
    }
    panic!("msta accepts no grammar of the seed {seed}. Of the last it says: {complaint}");
}

/// The sort of input that the grammar of `seed` has.
pub fn input_of(seed: u64) -> Feature {
    settings(seed, &mut Rng::with_seed(seed)).input_feature()
}

/// The only way into msta's insides.
pub fn compile(text: &str) -> msta_core::pipeline::Compiled {
    let parsed =
        msta_core::syntax::parse(text.parse().expect("a grammar is made of Rust's tokens"));
    msta_core::pipeline::compile(&parsed.document, parsed.diagnostics, &mut |_| ())
}

/// A grammar is also refused if chance has given it a conflict for which msta writes out more than
/// the `case_count` cases that the reference knows of.
fn first_error(text: &str, case_count: usize) -> Option<String> {
    let compiled = compile(text);
    let grammar = &compiled.grammar;
    let is_case = |&id: &ProductionId| {
        let production = &grammar.productions[id];
        // The `p+` that is made for a `p*` starts with a case of its own.
        let starts_a_list = grammar.kind_of(id) == RuleKind::Helper
            && production.written().get(1..) == Some(&production.symbols);
        production.case.is_some() && !starts_a_list
    };
    let found = grammar.production_ids().filter(is_case).count();
    let error = compiled.diagnostics.into_iter().find(|each| each.is_error());
    let miscount = (found != case_count).then(|| format!("{found} cases, and not {case_count}"));
    error.map(|error| error.message).or(miscount)
}

/// The settings of the grammar of `seed`. The lengths of the lists have no common factor.
fn settings(seed: u64, random: &mut Rng) -> Grammar {
    fn rotate<T: Copy>(seed: u64, choices: &[T]) -> T {
        choices[(seed % choices.len() as u64) as usize]
    }
    use {Input::*, Lookahead::Unbounded};
    let parsers = [Text, Tokens, Bytes, Text, Enum, Text, Tokens].map(|input| (input, false));
    let scanners = [Text, Bytes].map(|input| (input, true));
    let (input, is_scanner) = rotate(seed, &[&parsers[..], &scanners].concat());
    let method =
        rotate(seed, &[None, Some(Method::Yacc), Some(Method::Local), Some(Method::Minimal)]);
    let [one, two, three] = [1, 2, 3].map(Lookahead::Tokens);
    let lookahead = rotate(seed, &[one, two, if is_scanner { two } else { Unbounded }, one, three]);
    let recovery = method.map(|method| Recovery {
        method,
        matches: random.usize(1..=4),
        increment: random.usize(1..=3),
        max_lookahead: random.usize(3..=7),
        popped_states: random.usize(..=3),
        discarded: random.usize(1..=3),
    });
    Grammar {
        input,
        is_scanner,
        lexemes: Vec::new(),
        ignores_all_case: false,
        layout: None,
        levels: Vec::new(),
        rules: Vec::new(),
        starts: Vec::new(),
        lookahead,
        has_local_lookahead: !is_scanner && random.u8(..4) == 0,
        splits_states: random.u8(..4) == 0,
        recovery,
        raises: false,
        missing_tokens: Vec::new(),
        missing_rules: Vec::new(),
        max_depth: (!is_scanner && random.u8(..4) == 0).then(|| random.usize(4..12)),
        shows_spans: random.u8(..4) > 0,
        is_in_macro: false,
        twin: if random.bool() { Twin::Traced } else { Twin::Padded },
        has_tree: false,
    }
}

struct Generator<'a> {
    random: Rng,
    left_out: &'a Features,
    grammar: Grammar,
    vocabulary: Vocabulary,
    /// What is still to be put in the grammar, last first. When it is empty, patterns are tokens.
    constructs: Vec<Construct>,
    /// The effects that actions are still to get.
    effects: Vec<Effect>,
    /// Rules that any pattern may use: they are complete, and have no parameter.
    finished: Vec<RuleId>,
    action_count: usize,
    repairs: bool,
}

impl<'a> Generator<'a> {
    fn new(seed: u64, mut random: Rng, left_out: &'a Features) -> Generator<'a> {
        let grammar = Grammar { has_tree: has_tree(seed), ..settings(seed, &mut random) };
        let mut generator = Generator {
            random,
            left_out,
            grammar,
            vocabulary: Vocabulary::default(),
            constructs: Vec::new(),
            effects: Vec::new(),
            finished: Vec::new(),
            action_count: 0,
            repairs: repairs(seed),
        };
        generator.grammar.is_in_macro = generator.tries(Feature::MacroFragment, 15);
        generator.choose_vocabulary();
        generator.choose_constructs();
        generator.choose_effects();
        generator
    }

    /// The start symbol is a sequence of items, `r1`, which have all the constructs among them.
    fn finish(mut self) -> Option<Grammar> {
        let is_scanner = self.grammar.is_scanner;
        let rule = Rule { has_value: !is_scanner, ..Rule::default() };
        let (start, item) = (self.add_rule(rule.clone()), self.add_rule(rule));
        let mut alternatives = Vec::new();
        while !self.constructs.is_empty() {
            // The first alternative does not recurse, so that the rule has a sentence.
            let scope =
                Scope { enclosing: (!alternatives.is_empty()).then_some(item), ..Scope::default() };
            alternatives.push(self.item(scope));
        }
        if self.tries(Feature::WrittenEnd, 50) {
            alternatives.push(self.last_item());
        }
        if self.grammar.recovery.is_some() {
            alternatives.push(self.error_alternative());
        }
        self.grammar.rules[item.0].alternatives = alternatives;

        let item = self.in_lines(item);
        let items = match self.random.u8(..4) {
            0 if !is_scanner && self.grammar.layout.is_none() => {
                Pattern::List(vec![Pattern::Rule(item).unnamed()], self.fresh_mark())
            }
            1 => Pattern::Plus(Box::new(Pattern::Rule(item))),
            _ => Pattern::Star(Box::new(Pattern::Rule(item))),
        };
        let all = match is_scanner {
            true => Alternative { elements: vec![items.unnamed()], ..Alternative::default() },
            false => self.acting(vec![items.named()]),
        };
        self.grammar.rules[start.0].alternatives = vec![all];
        self.grammar.starts.push(start);
        if !is_scanner && self.chance(30) {
            self.grammar.starts.push(item);
        }
        self.vary_lexemes();
        self.add_repair();
        self.add_tree();
        self.has_marks_left().then_some(self.grammar)
    }

    /// In a scanner it is a lexeme, which may end in a pattern, for the longest match to settle.
    fn item(&mut self, scope: Scope) -> Alternative {
        let mut elements = vec![Pattern::Token(self.fresh_mark()).unnamed()];
        elements.extend(self.sequence(scope));
        if self.chance(if self.grammar.is_scanner { 40 } else { 70 }) {
            elements.push(Pattern::Token(self.closer()).unnamed());
        }
        self.add_mid_rule_action(&mut elements);
        let mut item = self.acting(elements);
        if let Some(action) =
            item.action.as_mut().filter(|each| self.grammar.is_scanner && each.effect.is_none())
        {
            action.effect = Some(Effect::Emit);
        }
        item
    }

    /// `'L' word* close`, with `close : 'P' | $end`. With two of `close`, `$end` can match twice.
    fn last_item(&mut self) -> Alternative {
        let ends = [Pattern::Token(self.fresh_mark()).unnamed(), Pattern::End.named()];
        let alternatives = ends.map(|end| self.acting(vec![end]));
        let close = self.rule_of(alternatives.into()).named();
        let words = Pattern::Star(Box::new(Pattern::Token(self.word())));
        let mut elements = vec![Pattern::Token(self.fresh_mark()).unnamed(), words.named()];
        elements.extend(vec![close; self.random.usize(1..=2)]);
        self.acting(elements)
    }

    fn add_rule(&mut self, rule: Rule) -> RuleId {
        self.grammar.rules.push(rule);
        RuleId(self.grammar.rules.len() - 1)
    }

    /// A use of a new rule of the type `Value`.
    fn rule_of(&mut self, alternatives: Vec<Alternative>) -> Pattern {
        Pattern::Rule(self.add_rule(Rule { has_value: true, alternatives, ..Rule::default() }))
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    /// Like `chance`, but never for a feature that is left out.
    fn tries(&mut self, feature: Feature, percent: u8) -> bool {
        self.chance(percent) && !self.left_out.contains(&feature)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }
}
