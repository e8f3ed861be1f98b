//! The tables of a grammar's lexer, in the forms that the runtime borrows. Generated code has the
//! same ones as statics.
//!
//! No guard can be asked here. So a token's pattern with a guard is made contextual, which lets the
//! parser stand in for the guard, and the guard itself always holds.

use msta_runtime::error::patterns::Patterns;
use msta_runtime::input::{Matched, Rival, Rivals};
use msta_runtime::tables::Tables;

use crate::lexer::{PackedDfa, SparseDfa};
use crate::mode_lexers::ModeLexer;
use crate::pipeline::Compiled;
use crate::tables::Packed;

/// All that scanning in one mode needs.
pub(super) struct ModeTables<'t> {
    /// The outcome of a match is its index in `lexemes`, or else one of the two constants.
    pub matcher: msta_runtime::dfa::Tables<'t>,
    pub lexemes: &'t [Rival],
    /// `None` if no pattern has a condition.
    pub rivals: Option<Rivals<'t>>,
}

pub(super) const NO_MATCH: u16 = u16::MAX;
pub(super) const CONTEST: u16 = u16::MAX - 1;

pub(super) struct Automata<'t> {
    /// The parser's tables, which know whether the lexer will ask the parser.
    pub tables: Tables<'t>,
    pub modes: &'t [ModeTables<'t>],
    /// For each mode, what errors consult.
    pub patterns: &'t [Patterns<'t>],
}

/// What a [`ModeTables`] and a [`Patterns`] borrow, beyond what a [`ModeLexer`] has.
struct Owned {
    matcher: PackedDfa,
    sparse: SparseDfa,
    lists: Vec<Vec<Rival>>,
}

impl Owned {
    fn new(lexer: &ModeLexer) -> Owned {
        let contests = lexer.contests.as_ref();
        let outcomes: Vec<u16> = (0..lexer.rivals.len() as u16).chain([CONTEST]).collect();
        let matches: Vec<Matched> = lexer.rivals.iter().map(|rival| rival.matched).collect();
        let rival = |&pattern: &usize| {
            let rival = lexer.rivals[pattern];
            Rival { is_contextual: rival.is_contextual || is_guarded_token(&rival), ..rival }
        };
        let lists = contests.iter().flat_map(|contests| &contests.lists);
        Owned {
            matcher: contests.map_or(&lexer.dfa, |it| &it.matcher).pack(&outcomes, NO_MATCH),
            sparse: SparseDfa::new(&lexer.dfa, &matches),
            lists: lists.map(|list| list.iter().map(rival).collect()).collect(),
        }
    }
}

fn is_guarded_token(rival: &Rival) -> bool {
    rival.has_guard && rival.matched.kind.is_some()
}

/// Builds the automata and lends them to `run`. They cannot be returned, since each layer of them
/// borrows from the one before.
pub(super) fn with_automata<T>(
    compiled: &Compiled,
    packed: &Packed,
    run: impl FnOnce(Automata) -> T,
) -> T {
    let lexers = &compiled.lexers;
    let owned: Vec<Owned> = lexers.iter().map(Owned::new).collect();
    let lists: Vec<Vec<&[Rival]>> =
        owned.iter().map(|mode| mode.lists.iter().map(Vec::as_slice).collect()).collect();
    let (mut modes, mut patterns) = (Vec::new(), Vec::new());
    for (mode, lexer) in lexers.iter().enumerate() {
        let rivals = lexer.contests.as_ref().map(|contests| Rivals {
            dfa: contests.packed.tables(),
            ahead: &contests.ahead,
            lists: &lists[mode],
        });
        let Owned { matcher, sparse, .. } = &owned[mode];
        modes.push(ModeTables { matcher: matcher.tables(), lexemes: &lexer.rivals, rivals });
        patterns.push(sparse.patterns(&compiled.semantics.modes[mode].name));
    }
    let mut tables = packed.tables();
    tables.has_contextual |= lexers.iter().flat_map(|lexer| &lexer.rivals).any(is_guarded_token);
    run(Automata { tables, modes: &modes, patterns: &patterns })
}
