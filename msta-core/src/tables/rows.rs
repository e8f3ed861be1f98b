//! Lists what each state does on each token, and picks its default.

use crate::automaton::StateId;
use crate::bits::{self, BitMatrix};
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use crate::ids::id;
use crate::resolve::{Analysis, Branch, Choice, Contest, Decision, reductions};

/// Up to this many cells, every state has a full row and a lookup needs no check.
const MAX_DENSE_CELLS: usize = 128 * 1024;

id! {
    /// Several unit reductions at once.
    JumpId
}

id! {
    /// An index into [`Layout::decisions`].
    DecisionId
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Density {
    Dense,
    Overlapping,
}

/// The number of kinds that a row must answer for: the grammar's, the invalid token, the unread
/// one, and the rules that a repair can insert.
pub(super) fn kind_count(grammar: &Grammar) -> usize {
    grammar.missing_kind(grammar.missing_rules.len()).index()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    Shift(StateId),
    Reduce(ProductionId),
    Jump(JumpId),
    Decide(DecisionId),
    /// Goes past a `$end` in a rule. It takes no input, so the driver does this as it would reduce
    /// an empty rule.
    PassEnd,
    Accept,
    Reject,
}

pub(super) struct Row {
    /// Sorted by token. No cell is the same as the default.
    pub cells: Vec<(TokenId, Cell)>,
    pub default: Cell,
}

pub(super) struct Layout<'a> {
    /// For each state of the automaton.
    pub rows: Vec<Row>,
    /// The states that are in the tables: those that can be pushed.
    pub order: Vec<StateId>,
    /// For each state of the automaton, whether it is in `order`.
    pub is_kept: Vec<bool>,
    /// How many at the start of `order` need the next token.
    pub reading_states: usize,
    /// The contests that one token does not settle.
    pub decisions: Vec<&'a Contest>,
    /// For each production, whether one of those decisions can choose it.
    pub is_decided: Vec<bool>,
}

impl<'a> Layout<'a> {
    pub fn new(grammar: &Grammar, analysis: &'a Analysis) -> Self {
        let mut layout = Layout {
            rows: Vec::new(),
            order: Vec::new(),
            is_kept: Vec::new(),
            reading_states: 0,
            decisions: Vec::new(),
            is_decided: vec![false; grammar.productions.len()],
        };
        let mut unreading = Vec::new();
        let firsts =
            grammar.missing_rules.first().map(|_| analysis.automaton.items.first_tokens(grammar));
        for state in analysis.automaton.state_ids() {
            let mut row = layout.row(grammar, analysis, state);
            if let Some(firsts) = &firsts {
                add_missing_rules(grammar, analysis, &layout.decisions, firsts, state, &mut row);
            }
            let is_kept = match row.default {
                _ if !analysis.is_reachable[state.index()] => false,
                Cell::Reduce(only) if row.cells.is_empty() => {
                    let is_empty = grammar.productions[only].symbols.is_empty();
                    unreading.extend(is_empty.then_some(state));
                    is_empty
                }
                _ => {
                    layout.order.push(state);
                    true
                }
            };
            layout.rows.push(row);
            layout.is_kept.push(is_kept);
        }
        layout.reading_states = layout.order.len();
        layout.order.extend(unreading);
        layout
    }

    /// Takes out each shift after which only alternatives that need `error` are open.
    pub fn refuse_dead_ends(&mut self, grammar: &Grammar, analysis: &Analysis) {
        let derives = grammar.rules_deriving(&|token| token != TokenId::ERROR);
        let is_live = |symbol: &Symbol| match *symbol {
            Symbol::Token(token) => token != TokenId::ERROR,
            Symbol::Rule(rule) => derives[rule.index()],
        };
        let automaton = &analysis.automaton;
        let goes_on = |&item| {
            grammar.productions[automaton.items.production(item)].symbols.iter().all(is_live)
        };
        let is_open: Vec<bool> =
            automaton.states.iter().map(|state| state.kernel.iter().any(goes_on)).collect();
        for Row { cells, default } in &mut self.rows {
            for (_, cell) in cells.iter_mut() {
                if matches!(*cell, Cell::Shift(target) if !is_open[target.index()]) {
                    *cell = Cell::Reject;
                }
            }
            cells.retain(|(_, cell)| cell != default);
        }
    }

    pub fn density(&self, grammar: &Grammar) -> Density {
        let is_small = self.order.len() * kind_count(grammar) <= MAX_DENSE_CELLS;
        if is_small { Density::Dense } else { Density::Overlapping }
    }

    /// The rows of the states that are in the tables, in the order of their codes.
    pub fn kept_rows(&self) -> impl Iterator<Item = &Row> {
        self.order.iter().map(|state| &self.rows[state.index()])
    }

    fn row(&mut self, grammar: &Grammar, analysis: &'a Analysis, id: StateId) -> Row {
        let state = &analysis.automaton.states[id];
        let mut cells = Vec::with_capacity(state.shifts.len());
        for &(token, target) in &state.shifts {
            cells.push((token, shift_cell(grammar, analysis, token, target)));
        }
        if !state.has_choice() {
            return Row {
                cells,
                default: state.reductions.first().map_or(Cell::Reject, |&only| Cell::Reduce(only)),
            };
        }
        let contests = analysis.contests_in(id);
        let mut uncontested: Vec<Vec<u64>> = (0..state.reductions.len())
            .map(|index| analysis.lookaheads.reducing(id, index).to_vec())
            .collect();
        for contest in contests {
            uncontested.iter_mut().for_each(|tokens| bits::remove(tokens, contest.token.index()));
            let place =
                cells[..state.shifts.len()].binary_search_by_key(&contest.token.0, |cell| cell.0.0);
            match (self.contested_cell(contest), place) {
                (None, _) => {}
                (Some(cell), Ok(place)) => cells[place].1 = cell,
                (Some(cell), Err(_)) => cells.push((contest.token, cell)),
            }
        }
        let default = default_of(&state.reductions, &uncontested, &cells, contests);
        for (&production, tokens) in state
            .reductions
            .iter()
            .zip(&uncontested)
            .filter(|(id, _)| Cell::Reduce(**id) != default)
        {
            cells.extend(
                bits::members(tokens)
                    .into_iter()
                    .map(|token| (TokenId(token), Cell::Reduce(production))),
            );
        }
        let is_sorted = cells.len() == state.shifts.len();
        if !contests.is_empty() {
            cells.retain(|cell| cell.1 != default);
        }
        if !is_sorted {
            sort_by_token(&mut cells);
        }
        Row { cells, default }
    }

    /// The cell that a contest comes to, or `None` if that is the shift which is there already.
    fn contested_cell(&mut self, contest: &'a Contest) -> Option<Cell> {
        match (&contest.guards[..], &contest.decision) {
            ([], Decision::Reject) => Some(Cell::Reject),
            ([], Decision::Branch(Branch::Take(Choice::Shift))) => None,
            ([], Decision::Branch(Branch::Take(Choice::Reduce(production)))) => {
                Some(Cell::Reduce(*production))
            }
            _ => {
                reductions(&contest.survivors)
                    .for_each(|production| self.is_decided[production.index()] = true);
                self.decisions.push(contest);
                Some(Cell::Decide(DecisionId::new(self.decisions.len() - 1)))
            }
        }
    }
}

/// Lets a state take each rule that a repair can insert, as if that were a token. It shifts the
/// rule by its goto, or else decides or reduces as it would for any token that can start the rule.
fn add_missing_rules(
    grammar: &Grammar,
    analysis: &Analysis,
    decisions: &[&Contest],
    firsts: &BitMatrix,
    id: StateId,
    row: &mut Row,
) {
    let state = &analysis.automaton.states[id];
    for (index, &rule) in grammar.missing_rules.iter().enumerate() {
        let precedes_rule = |&at: &usize| {
            let lookaheads = analysis.lookaheads.reducing(id, at);
            firsts.row(rule.index()).iter().zip(lookaheads).all(|(first, all)| first & !all == 0)
        };
        // A shift is for one token, and a trie counts tokens, so neither can serve a whole rule.
        let decides_for_rule = |&(token, cell): &(TokenId, Cell)| {
            let Cell::Decide(decision) = cell else { return None };
            let contest = decisions[decision.index()];
            let serves = token.index() < grammar.tokens.len()
                && bits::contains(firsts.row(rule.index()), token.index())
                && !contest.survivors.contains(&Choice::Shift)
                && !matches!(contest.decision, Decision::Branch(Branch::Peek(_)));
            serves.then_some(cell)
        };
        let reduces = || {
            let at = (0..state.reductions.len()).find(precedes_rule)?;
            let decided = row.cells.iter().find_map(decides_for_rule);
            Some(decided.unwrap_or(Cell::Reduce(state.reductions[at])))
        };
        let cell = match state.goto(rule).filter(|target| analysis.is_reachable[target.index()]) {
            Some(target) => Cell::Shift(target),
            None if state.has_choice() => reduces().unwrap_or(row.default),
            None => row.default,
        };
        row.cells.extend((cell != row.default).then_some((grammar.missing_kind(index), cell)));
    }
}

/// The cell for a transition of the automaton on a token.
#[inline(always)]
pub(super) fn shift_cell(
    grammar: &Grammar,
    analysis: &Analysis,
    token: TokenId,
    target: StateId,
) -> Cell {
    if token.0 != TokenId::END.0 {
        return Cell::Shift(target);
    }
    let automaton = &analysis.automaton;
    let accepts = |&item| {
        let production = automaton.items.production(item);
        grammar.starts.iter().any(|start| start.accept == production)
    };
    if automaton.states[target].kernel.iter().any(accepts) { Cell::Accept } else { Cell::PassEnd }
}

pub(super) fn sort_by_token(cells: &mut [(TokenId, Cell)]) {
    cells.sort_by_key(|&(token, _)| token.0);
}

/// The commonest reduction, as in Bison. A state that can shift `error` has none: it must still be
/// on the stack when recovery looks for it.
fn default_of(
    productions: &[ProductionId],
    uncontested: &[Vec<u64>],
    cells: &[(TokenId, Cell)],
    contests: &[Contest],
) -> Cell {
    // The shifts come first and are sorted, so only that of the end can be before that of `error`.
    if cells
        .iter()
        .take(TokenId::ERROR.index() + 1)
        .any(|cell| cell.0 == TokenId::ERROR && matches!(cell.1, Cell::Shift(_) | Cell::Decide(_)))
    {
        return Cell::Reject;
    }
    let (mut default, mut most) = (Cell::Reject, 0);
    for (&production, tokens) in productions.iter().zip(uncontested) {
        let wins = |contest: &&Contest| {
            contest.guards.is_empty()
                && contest.decision == Decision::Branch(Branch::Take(Choice::Reduce(production)))
        };
        let count = bits::count(tokens) + contests.iter().filter(wins).count();
        if count > most {
            (default, most) = (Cell::Reduce(production), count);
        }
    }
    default
}
