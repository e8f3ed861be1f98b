//! Describes each *contest*, a token on which a state has several choices: what is done, and why.

use std::cmp::Ordering;

use msta_core::ast::Associativity;
use msta_core::automaton::StateId;
use msta_core::grammar::{ProductionId, Symbol, TokenId};
use msta_core::resolve::{Branch, Choice, Contest, Decision, TrieId, reductions};

use super::description::Description;
use super::line::{Line, Piece, Row};

impl Description<'_> {
    /// Returns the rows for the tokens on which the state asks a guard, looks further ahead, or
    /// reports an error because of `%nonassoc`.
    pub(super) fn contest_rows(&self, state: StateId) -> Vec<Row<'_>> {
        let mut rows = Vec::new();
        for contest in self.analysis.contests_in(state) {
            let token = self.name(Symbol::Token(contest.token));
            for &guarded in &contest.guards {
                rows.push((token.to_owned(), self.reduction(guarded).text(", if its guard holds")));
            }
            match &contest.decision {
                Decision::Branch(Branch::Take(_)) if contest.guards.is_empty() => {}
                Decision::Branch(branch) => {
                    self.add_branch(
                        contest,
                        token.to_owned(),
                        *branch,
                        1,
                        &mut Vec::new(),
                        &mut rows,
                    );
                }
                Decision::Reject => rows.push((token.to_owned(), Line::new("error"))),
                Decision::Follow(_) => {
                    rows.push((token.to_owned(), Line::new("decide at run time")))
                }
            }
        }
        rows
    }

    /// Adds the rows of a lookahead trie, a level of indentation for each token.
    ///
    /// `depth` is the number of tokens that have been looked at. Several paths may lead to one
    /// node, and repeating it for each could make the report vast, so each is written out once.
    fn add_branch<'d>(
        &'d self,
        contest: &Contest,
        left: String,
        branch: Branch,
        depth: usize,
        seen: &mut Vec<TrieId>,
        rows: &mut Vec<Row<'d>>,
    ) {
        let id = match branch {
            Branch::Take(choice) => return rows.push((left, self.action(contest, choice))),
            Branch::Peek(id) => id,
        };
        let look = format!("look at token {} (node {})", depth + 1, id.index());
        if seen.contains(&id) {
            return rows.push((left, Line::new(look).text(", as above")));
        }
        seen.push(id);
        rows.push((left, Line::new(look)));
        let node = &self.analysis.trie[id];
        let mut groups: Vec<(Branch, Vec<TokenId>)> = Vec::new();
        for &(token, next) in &node.edges {
            match groups.iter_mut().find(|(branch, _)| *branch == next) {
                Some((_, tokens)) => tokens.push(token),
                None => groups.push((next, vec![token])),
            }
        }
        let listed = groups.iter().map(|(next, tokens)| (self.token_list(tokens), *next));
        for (tokens, next) in listed.chain([("otherwise".to_owned(), node.otherwise)]) {
            self.add_branch(contest, "  ".repeat(depth) + &tokens, next, depth + 1, seen, rows);
        }
    }

    fn action(&self, contest: &Contest, choice: Choice) -> Line<'_> {
        match (choice, self.analysis.automaton.states[contest.state].shift(contest.token)) {
            (Choice::Reduce(production), _) => self.reduction(production),
            (Choice::Shift, Some(target)) => Line::new("shift to ").with(self.state(target)),
            (Choice::Shift, None) => Line::new("shift"),
        }
    }

    /// Returns an entry of the list of conflicts: its state, how it is settled, and the items that
    /// compete.
    pub(super) fn conflict_lines(&self, contest: &Contest, choices: &[Choice]) -> Vec<Line<'_>> {
        let automaton = &self.analysis.automaton;
        let state = Line::new("  ").with(self.state(contest.state));
        let mut lines = vec![state.then(self.settlement(contest))];
        let kernel = &automaton.states[contest.state].kernel;
        for item in kernel.iter().copied().chain(automaton.items.closure(self.grammar, kernel)) {
            let production = automaton.items.production(item);
            let choice = match automaton.items.next(item) {
                None => Choice::Reduce(production),
                Some(next) if next == Symbol::Token(contest.token) => Choice::Shift,
                Some(_) => continue,
            };
            if choices.contains(&choice) {
                let verb = if choice == Choice::Shift { "shift " } else { "reduce" };
                let spelled = self.spell(production, Some(automaton.items.dot(item)));
                lines.push(Line::new(format!("      {verb}  {spelled}")));
            }
        }
        lines
    }

    /// Names the choices of a contest, and says how it is settled.
    pub(super) fn settlement(&self, contest: &Contest) -> Line<'_> {
        let mut line = Line::new(format!("  on {}, ", self.name(Symbol::Token(contest.token))));
        for (index, &choice) in contest.contenders.iter().enumerate() {
            line = line.text(if index == 0 { "" } else { " or " }).then(choice_name(choice));
        }
        line = line.text(": ");
        match &contest.survivors[..] {
            [] => return line.text("error, by %nonassoc"),
            &[winner] => {
                return line.then(choice_name(winner)).text(self.precedence_reason(contest));
            }
            several if several.len() < contest.contenders.len() => {
                line = line.text(format!("precedence leaves {}; ", several.len()));
            }
            _ => {}
        }
        if !contest.guards.is_empty() {
            line = line.text("%if is asked first; then ");
        }
        line.then(self.outcome(contest))
    }

    /// Says what decides among the choices that precedence and guards leave.
    fn outcome(&self, contest: &Contest) -> Line<'_> {
        match (&contest.conflict, &contest.decision) {
            (Some(conflict), _) => {
                let names = conflict.string.iter().map(|&token| self.name(Symbol::Token(token)));
                let lead = match conflict.string.len() {
                    0 | 1 => "a conflict; ".to_owned(),
                    _ => format!("a conflict on {}; ", names.collect::<Vec<_>>().join(" ")),
                };
                let winner = conflict.choices[0];
                let why = if winner == Choice::Shift { " wins" } else { " wins, being earlier" };
                Line::new(lead).then(choice_name(winner)).text(why)
            }
            (None, Decision::Reject) => Line::new("error"),
            (None, Decision::Follow(_)) => {
                Line::new("each is followed until one is left, by %la *")
            }
            (None, Decision::Branch(Branch::Peek(_))) => Line::new("more lookahead decides"),
            (None, Decision::Branch(Branch::Take(choice))) => {
                let is_longer = self.grammar.is_scanner() && *choice == Choice::Shift;
                choice_name(*choice).text(if is_longer { ", for the longer match" } else { "" })
            }
        }
    }

    /// Says why precedence left one choice, by comparing the token with a reduction: the winning
    /// one, or if the shift won, the first that has a precedence.
    fn precedence_reason(&self, contest: &Contest) -> String {
        let comparison = |production: ProductionId| {
            let own = self.grammar.productions[production].precedence?;
            let next = self.grammar.tokens[contest.token].precedence?;
            let order = self.grammar.precedence_of(production)?.level.cmp(&next.level);
            let [own, token] = [own, contest.token].map(|token| self.name(Symbol::Token(token)));
            Some(match (order, next.associativity) {
                (Ordering::Less, _) => format!(", as {token} binds tighter than {own}"),
                (Ordering::Greater, _) => format!(", as {own} binds tighter than {token}"),
                (Ordering::Equal, Associativity::Left) => ", by %left".to_owned(),
                (Ordering::Equal, _) => ", by %right".to_owned(),
            })
        };
        let mut compared = reductions(&contest.survivors).chain(reductions(&contest.contenders));
        compared.find_map(comparison).unwrap_or_default()
    }
}

fn choice_name(choice: Choice) -> Line<'static> {
    match choice {
        Choice::Shift => Line::new("shift"),
        Choice::Reduce(production) => Line::default().with(Piece::Production(production)),
    }
}
