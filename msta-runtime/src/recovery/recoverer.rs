//! Runs the grammar's method for each error, and keeps what one recovery leaves for the next.

use alloc::vec::Vec;

use super::local::{LocalHistory, LocalSearch};
use super::minimal::MinimalSearch;
use super::trials::{Budget, Skips, Trials};
use crate::ids::Kind;
use crate::lookahead::Stepper;
use crate::source::upcoming::Upcoming;
use crate::span::Span;
use crate::stack::Stack;
use crate::tables::{Method, Recovery, Tables};
use crate::token::NotYet;

/// The parser at an error.
pub(crate) struct Situation {
    pub options: Recovery,
    /// Whether too few tokens have been shifted since the last error for this one to be reported.
    pub is_recovering: bool,
    /// Whether an action has called `yy.deeper_error_try()`.
    pub goes_deeper: bool,
}

/// The search for a way on from one error.
pub(crate) struct Search {
    options: Recovery,
    /// How many of the `error` rules on the stack it may use, counted from the outermost.
    rules: usize,
    /// Whether it has yet to skip the token at which the last recovery failed.
    must_skip: bool,
    stage: Stage,
}

enum Stage {
    Yacc,
    Minimal(MinimalSearch),
    Local(LocalSearch),
    /// The rule at this depth has been chosen, and only the skipping is left.
    Chosen(usize),
}

/// The result of a search.
pub(crate) struct Plan {
    /// The depth of the state that shifts `error`.
    pub depth: usize,
    pub has_skipped: bool,
    /// The tokens that have been skipped, other than those of `%indent`.
    pub skipped: Option<Span>,
}

/// Where `error` was shifted.
#[derive(Clone, Copy)]
struct Landing {
    shifted: usize,
    depth: usize,
}

#[derive(Default)]
pub(crate) struct Recoverer {
    last: Option<Landing>,
    /// Whether a token has been discarded since then, other than by recovery.
    has_discarded: bool,
    /// The depths whose states can shift `error`, in ascending order. It is right for the first
    /// `known_slots` slots, so each error only has to look at the part of the stack that is new.
    depths: Vec<usize>,
    known_slots: usize,
    skips: Skips,
    local: LocalHistory,
    minimal: Budget,
    string: Vec<Kind>,
}

impl Recoverer {
    /// Must be called before a search if the slots from `slot` on may have changed.
    #[inline]
    pub fn forget_from(&mut self, slot: usize) {
        self.known_slots = self.known_slots.min(slot);
    }

    pub fn note_discarded_token(&mut self) {
        self.has_discarded = true;
    }

    fn has_shifted_nothing(&self, stack: &Stack) -> bool {
        self.last.is_some_and(|last| last.shifted == stack.shifted())
    }

    /// Whether the parser has passed no token since it last shifted `error`.
    pub fn is_in_place(&self, stack: &Stack) -> bool {
        !self.has_discarded && self.has_shifted_nothing(stack)
    }

    /// Returns `None` if there is no `error` rule on the stack.
    pub fn start(
        &mut self,
        tables: &Tables,
        stack: &Stack,
        situation: Situation,
    ) -> Option<Search> {
        let Situation { options, is_recovering, goes_deeper } = situation;
        self.find_rules(tables, stack);
        if self.depths.is_empty() {
            return None;
        }
        let has_shifted_nothing = self.has_shifted_nothing(stack);
        // `local` drops tokens unseen only to get out of a place where none of its steps has
        // helped.
        if !has_shifted_nothing {
            self.local.steps = 0;
        }
        let is_yacc = options.method == Method::Yacc;
        let rules = match self.last.filter(|_| goes_deeper && is_recovering && !is_yacc) {
            Some(last) => self.depths.partition_point(|&depth| depth < last.depth).max(1),
            None => self.depths.len(),
        };
        let must_skip =
            self.is_in_place(stack) || (has_shifted_nothing && is_recovering && is_yacc);
        let stage = match options.method {
            Method::Yacc => Stage::Yacc,
            Method::Local | Method::Repair => Stage::Local(LocalSearch::default()),
            Method::Minimal => Stage::Minimal(MinimalSearch::default()),
        };
        Some(Search { options, rules, must_skip, stage })
    }

    /// The depths whose states can shift `error`, in ascending order.
    pub fn error_depths(&mut self, tables: &Tables, stack: &Stack) -> &[usize] {
        self.find_rules(tables, stack);
        &self.depths
    }

    fn find_rules(&mut self, tables: &Tables, stack: &Stack) {
        let known = self.known_slots.min(stack.depth());
        self.depths.truncate(self.depths.partition_point(|&depth| depth < known));
        let shifts_error = |&depth: &usize| tables.error_shift(stack.state_at(depth)).is_some();
        self.depths.extend((known..=stack.depth()).filter(shifts_error));
        self.known_slots = stack.depth();
    }

    /// Skips tokens as the method wants. Returns `None` if parsing cannot go on.
    pub fn run(
        &mut self,
        search: &mut Search,
        tables: &Tables,
        stack: &Stack,
        stepper: &mut Stepper,
        tokens: &mut dyn Upcoming,
    ) -> Result<Option<Plan>, NotYet> {
        let mut trials = Trials {
            tables,
            options: search.options,
            stack,
            depths: &self.depths[..search.rules],
            tokens,
            stepper,
            skips: &mut self.skips,
            string: &mut self.string,
        };
        let can_go_on = !search.must_skip || trials.skip()?;
        search.must_skip = false;
        let depth = loop {
            search.stage = match &mut search.stage {
                _ if !can_go_on => break None,
                Stage::Yacc => Stage::Chosen(yacc(&mut trials)?),
                Stage::Minimal(minimal) => match minimal.run(&mut trials, &mut self.minimal)? {
                    Some(depth) => Stage::Chosen(depth),
                    None => Stage::Local(LocalSearch::default()),
                },
                Stage::Local(local) => match local.run(&mut trials, &mut self.local)? {
                    Some(depth) => Stage::Chosen(depth),
                    None => break None,
                },
                Stage::Chosen(depth) => {
                    trials.skip_owed()?;
                    break Some(*depth);
                }
            };
        };
        let (has_skipped, skipped) = (core::mem::take(&mut self.skips.any), self.skips.span.take());
        Ok(depth.map(|depth| {
            self.last = Some(Landing { shifted: stack.shifted(), depth });
            self.has_discarded = false;
            Plan { depth, has_skipped, skipped }
        }))
    }
}

/// `%recovery yacc` takes the innermost rule.
///
/// Bison shifts `error` again for each token that it discards. Where that would bring it back to
/// the same place, the tokens are skipped here, so that the rule's action runs once and `@e` covers
/// them.
fn yacc(trials: &mut Trials) -> Result<usize, NotYet> {
    let depth = trials.depth(0).expect("a search starts only if there is a rule");
    while !trials.tables.error_actions_control && trials.fails_back_to(depth)? && trials.skip()? {}
    Ok(depth)
}
