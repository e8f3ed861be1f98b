//! Turns a [`Document`] into a plain [`Grammar`] and its [`Semantics`].
//!
//! Lowering never gives up, so that the actions of a faulty grammar can still be emitted. If it
//! reports no error, then every name is defined, every rule derives some sentence, and no rule
//! derives itself.
//!
//! An element of an alternative becomes a `Piece`, the pieces make a `Sequence`, and with its
//! action that becomes a `Draft` of a production. Drafts are changed by inlining and by writing
//! out the cases of patterns, and are numbered at the end.

mod alternatives;
mod calls;
mod cases;
mod checks;
mod end;
mod helpers;
mod implied;
mod indent;
mod inline;
mod instances;
mod left;
mod lexemes;
mod lexicon;
mod lints;
mod modes;
mod pieces;
mod ranges;
mod repair;
mod routines;
mod rules;
mod scanner;
mod scanning;
mod sharing;
mod suspects;
mod terminals;
mod tokens;
mod tree;
mod types;

use std::collections::{HashMap, HashSet};

use crate::alphabet::Unit;
use crate::ast::{Document, Input};
use crate::diagnostic::{Diagnostic, Origin};
use crate::grammar::{Grammar, Production, ProductionId, RuleId, Start, Symbol};
use crate::semantics::{Build, Call, Semantics, TypeId};
use scanner::CharacterClasses;
use terminals::{Terminals, Tokens};

/// The most tokens, and the most productions once patterns and `%inline` are expanded.
pub const MAX_TOKENS: usize = 10_000;
pub const MAX_PRODUCTIONS: usize = 15_000;
/// The most symbols in one production.
pub const MAX_LENGTH: usize = 250;

pub(crate) use cases::{Round, Use};
pub use scanner::FIRST_CLASS;

pub struct Lowered {
    pub grammar: Grammar,
    pub semantics: Semantics,
    pub diagnostics: Vec<Diagnostic>,
}

pub fn lower(document: &Document) -> Lowered {
    lower_with(document, &mut |_| {})
}

/// Lowers a document that has no errors, with the cases of some patterns written out. Also returns
/// the uses that a further round could write out, in order.
pub(crate) fn lower_written_out(document: &Document, rounds: &[Round]) -> (Lowered, Vec<Use>) {
    let mut open = Vec::new();
    let lowered = lower_with(document, &mut |lowerer| open = lowerer.write_out(rounds));
    (lowered, open)
}

/// `rewrite` may change the drafts just before they are numbered.
fn lower_with(document: &Document, rewrite: &mut dyn FnMut(&mut Lowerer)) -> Lowered {
    let terminals: &dyn Terminals = match document.settings.scanner {
        Some(_) => &CharacterClasses::new(document, Unit::of(&document.settings.input)),
        None => &Tokens,
    };
    let mut lowerer = Lowerer::new(document, terminals);
    lowerer.declare_tokens();
    lowerer.declare_rules();
    lowerer.stack_missing_texts();
    lowerer.lower_rules();
    lowerer.declare_starts();
    terminals.plan_recognition(&mut lowerer);
    lowerer.lower_repair();
    lowerer.resolve_left_references();
    lowerer.check_raw_strings();
    lowerer.check_parameters();
    lowerer.check_use();
    lowerer.plan_tree();
    lowerer.inline_rules();
    rewrite(&mut lowerer);
    lowerer.finish();
    lowerer.report_misfits();
    lowerer.check_suspects();
    lowerer.check_recovery();
    lowerer.check_guards_of_tree();
    lowerer.check_derivations();
    lowerer.check_entry_points();
    let Lowerer { grammar, semantics, diagnostics, .. } = lowerer;
    Lowered { grammar, semantics, diagnostics }
}

/// A production with what it computes, before productions get their ids.
#[derive(Clone)]
struct Draft {
    production: Production,
    build: Build,
    guard: Option<Call>,
    /// The index of the written rule that it comes from, by which productions are ordered.
    definition: usize,
}

/// The least number of items in a repetition.
#[derive(Clone, Copy, PartialEq)]
enum AtLeast {
    Zero,
    One,
}

/// Where the value of a symbol is found.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Storage {
    /// It has no value.
    Nowhere,
    /// In the input, under the symbol's span.
    Text,
    /// The same, where that is one character or one byte.
    Character,
    Stack(TypeId),
}

impl Storage {
    fn for_type(ty: TypeId) -> Storage {
        if ty == TypeId::UNIT { Storage::Nowhere } else { Storage::Stack(ty) }
    }

    fn ty(self) -> TypeId {
        match self {
            Storage::Nowhere => TypeId::UNIT,
            Storage::Text => TypeId::TEXT,
            Storage::Character => TypeId::CHARACTER,
            Storage::Stack(ty) => ty,
        }
    }
}

struct Lowerer<'d> {
    document: &'d Document,
    terminals: &'d dyn Terminals,
    grammar: Grammar,
    semantics: Semantics,
    diagnostics: Vec<Diagnostic>,
    drafts: Vec<Draft>,
    types: types::Interner,
    tokens: tokens::TokenTable<'d>,
    rules: rules::RuleTable<'d>,
    /// The helper for each pattern that has been seen.
    helpers: HashMap<sharing::HelperKey, RuleId>,
    /// What has been reported. A rule with parameters is lowered many times, but each of its
    /// mistakes is shown once.
    reported: HashSet<(Origin, String)>,
    /// The error for each `Value::Misfit`, which is reported if that value is ever built.
    misfits: Vec<Diagnostic>,
    /// Whether an error has left the productions incomplete or wrong. The checks on them are then
    /// skipped, since their errors would only follow from that one.
    in_doubt: bool,
}

impl<'d> Lowerer<'d> {
    fn new(document: &'d Document, terminals: &'d dyn Terminals) -> Self {
        let settings = document.settings.clone();
        let mut lowerer = Lowerer {
            document,
            terminals,
            grammar: Grammar { origin: document.origin, settings, ..Grammar::default() },
            semantics: Semantics::default(),
            diagnostics: Vec::new(),
            drafts: Vec::new(),
            types: types::Interner::default(),
            tokens: tokens::TokenTable::default(),
            rules: rules::RuleTable::default(),
            helpers: HashMap::default(),
            reported: HashSet::default(),
            misfits: Vec::new(),
            in_doubt: !document.unread_words.is_empty(),
        };
        lowerer.declare_builtin_types();
        lowerer
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.reported.insert((diagnostic.origin, diagnostic.message.clone())) {
            self.diagnostics.push(diagnostic);
        }
    }

    fn error(&mut self, origin: Origin, message: impl Into<String>) {
        self.report(Diagnostic::error(origin, message));
    }

    /// Whether the input is text or bytes, and not tokens.
    fn reads_source(&self) -> bool {
        matches!(self.document.settings.input, Input::Text | Input::Bytes)
    }

    fn storage(&self, symbol: Symbol) -> Storage {
        match symbol {
            Symbol::Token(token) => self.tokens.facts[token.index()].storage,
            Symbol::Rule(rule) => self.rules.facts[rule.index()].storage,
        }
    }

    /// For each rule, whether one of `starts` leads to it.
    fn reachable_from(&self, starts: &[Start]) -> Vec<bool> {
        let mut uses: Vec<Vec<RuleId>> = vec![Vec::new(); self.grammar.rules.len()];
        let mut note = |production: &Production| {
            for symbol in &production.symbols {
                if let Symbol::Rule(used) = symbol {
                    uses[production.rule.index()].push(*used);
                }
            }
        };
        // Productions are drafts until they are numbered.
        self.drafts.iter().for_each(|draft| note(&draft.production));
        self.grammar.productions.iter().for_each(note);
        let mut reached = vec![false; self.grammar.rules.len()];
        let mut work: Vec<RuleId> = starts.iter().map(|start| start.rule).collect();
        while let Some(rule) = work.pop() {
            if !std::mem::replace(&mut reached[rule.index()], true) {
                work.extend_from_slice(&uses[rule.index()]);
            }
        }
        reached
    }

    /// Numbers the productions in the order of the source, and plans their work.
    fn finish(&mut self) {
        let mut drafts = std::mem::take(&mut self.drafts);
        drafts.sort_by_key(|draft| draft.definition);
        let mut builds = Vec::with_capacity(drafts.len());
        for Draft { production, build, guard, .. } in drafts {
            self.grammar.rules[production.rule]
                .productions
                .push(ProductionId::new(self.grammar.productions.len()));
            self.grammar.productions.push(production);
            self.semantics.guards.push(guard);
            builds.push(build);
        }
        let accepts = self.grammar.productions.len() - self.grammar.starts.len();
        for (index, start) in self.grammar.starts.iter_mut().enumerate() {
            start.accept = ProductionId::new(accepts + index);
        }
        self.check_sizes();
        self.grammar.assign_precedence();
        self.pass_lookahead_to_helpers();
        self.plan_routines(builds);
    }
}
