//! The lines that describe a state: its items, and what it does on each symbol.

use msta_core::automaton::{ItemId, StateId};
use msta_core::bits;
use msta_core::grammar::{ProductionId, Symbol, TokenId};
use msta_core::resolve::{Branch, Choice, Decision};

use super::description::{Description, Detail};
use super::line::{Line, Row, aligned, number};

/// If a state reduces on more tokens than this, the report says `otherwise` in place of the list.
const MAX_LISTED: usize = 12;

pub(super) type Transition = (Symbol, StateId);

impl Description<'_> {
    /// Returns the items, actions, gotos and settled choices of a state, a paragraph each. The
    /// caller passes the `transitions`, because the web page lists some of them elsewhere.
    pub(super) fn state_paragraphs(
        &self,
        state: StateId,
        transitions: &[Transition],
    ) -> impl Iterator<Item = Vec<Line<'_>>> {
        let (shifts, gotos) = transitions
            .split_at(transitions.partition_point(|each| matches!(each.0, Symbol::Token(_))));
        let mut actions = self.transition_rows(shifts);
        actions.extend(self.contest_rows(state));
        actions.extend(self.reduction_rows(state));
        let items = self.items(state).into_iter().map(Line::new).collect();
        let contests = self.analysis.contests_in(state).iter();
        let settlements = contests.map(|contest| self.settlement(contest)).collect();
        let paragraphs =
            [items, aligned(actions), aligned(self.transition_rows(gotos)), settlements];
        paragraphs.into_iter().filter(|lines: &Vec<Line>| !lines.is_empty())
    }

    pub(super) fn items(&self, id: StateId) -> Vec<String> {
        let is_full = self.detail == Detail::Full;
        let automaton = &self.analysis.automaton;
        let mut items = automaton.states[id].kernel.clone();
        // The item of an empty rule is not in the kernel. It is shown because the state reduces it.
        let is_shown = |item: &ItemId| is_full || automaton.items.next(*item).is_none();
        items.extend(automaton.items.closure(self.grammar, &items).into_iter().filter(is_shown));
        let line = |item: ItemId| {
            let production = automaton.items.production(item);
            let mut line = self.spell(production, Some(automaton.items.dot(item)));
            if self.is_accept(self.grammar.productions[production].rule) {
                return format!("{:5}  {line}", "");
            }
            if is_full {
                line += &format!("   [{}]", self.token_list(&self.context(id, item)));
            }
            format!("{:5}  {line}", number(production))
        };
        items.into_iter().map(line).collect()
    }

    /// Returns the tokens that can follow the item's rule. It walks back to the states in which the
    /// dot is at the start, and joins the follow sets of their gotos on that rule.
    fn context(&self, state: StateId, item: ItemId) -> Vec<TokenId> {
        let (automaton, lookaheads) = (&self.analysis.automaton, &self.analysis.lookaheads);
        let predecessors = automaton.predecessors();
        let mut starts = vec![state.0];
        for _ in 0..automaton.items.dot(item) {
            starts =
                starts.iter().flat_map(|&each| predecessors.successors(each)).copied().collect();
            starts.sort_unstable();
            starts.dedup();
        }
        let rule = automaton.items.rule(item);
        let mut context = vec![0; lookaheads.shifted(state).len()];
        for start in starts.into_iter().map(StateId) {
            if let Some(index) = automaton.states[start].goto_index(rule) {
                bits::union(&mut context, lookaheads.follow(lookaheads.goto_number(start, index)));
            }
        }
        bits::members(&context).into_iter().map(TokenId).collect()
    }

    /// Returns the shifts that need no guard and no further lookahead, and then the gotos.
    pub(super) fn transitions(&self, id: StateId) -> Vec<Transition> {
        let state = &self.analysis.automaton.states[id];
        let shifts =
            state.shifts.iter().filter(|&&(token, _)| self.is_plain(id, token, Choice::Shift));
        let gotos = state.gotos.iter().map(|&(rule, target)| (Symbol::Rule(rule), target));
        shifts.map(|&(token, target)| (Symbol::Token(token), target)).chain(gotos).collect()
    }

    /// Returns true if the state always takes `choice` on `token`, with no guard and no further
    /// lookahead. `choice` must be one that the state has on that token.
    fn is_plain(&self, state: StateId, token: TokenId, choice: Choice) -> bool {
        self.analysis.contest(state, token).is_none_or(|contest| {
            contest.guards.is_empty() && contest.decision == Decision::Branch(Branch::Take(choice))
        })
    }

    pub(super) fn transition_rows(&self, transitions: &[Transition]) -> Vec<Row<'_>> {
        let row = |&(symbol, target): &Transition| {
            let verb = if matches!(symbol, Symbol::Token(_)) { "shift to " } else { "go to " };
            (self.name(symbol).to_owned(), Line::new(verb).with(self.state(target)))
        };
        transitions.iter().map(row).collect()
    }

    /// Returns a row for each reduction. The one with the most tokens comes last.
    pub(super) fn reduction_rows(&self, id: StateId) -> Vec<Row<'_>> {
        let state = &self.analysis.automaton.states[id];
        if !state.has_choice() {
            let row = |&production| ("always".to_owned(), self.reduction(production));
            return state.reductions.iter().map(row).collect();
        }
        let mut reductions: Vec<(Vec<TokenId>, ProductionId)> = Vec::new();
        for (index, &production) in state.reductions.iter().enumerate() {
            let all = bits::members(self.analysis.lookaheads.reducing(id, index));
            let mut tokens: Vec<TokenId> = all.into_iter().map(TokenId).collect();
            tokens.retain(|&token| self.is_plain(id, token, Choice::Reduce(production)));
            reductions.extend((!tokens.is_empty()).then_some((tokens, production)));
        }
        reductions.sort_by_key(|(tokens, _)| tokens.len());
        let default = reductions
            .pop_if(|(tokens, _)| tokens.len() > MAX_LISTED && self.detail == Detail::Brief);
        let listed = reductions.iter().map(|(tokens, each)| (self.token_list(tokens), *each));
        let rows = listed.chain(default.map(|(_, each)| ("otherwise".to_owned(), each)));
        rows.map(|(tokens, production)| (tokens, self.reduction(production))).collect()
    }
}
