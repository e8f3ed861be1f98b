//! Records which decisions led to each stack of a forest.
//!
//! A *trail* is a sequence of decisions. Trails share their parts, so joining two takes constant
//! time. `None` is the empty trail.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::arena::{Arena, Id};
use crate::ids::Code;

pub(super) type Trail = Option<Id<Part>>;

#[derive(Clone, Copy)]
pub(super) enum Part {
    Decision(Code),
    Both(Id<Part>, Id<Part>),
    /// Two ways to the same stack. The second is `None` until it is found.
    Either(Id<Part>, Trail),
}

/// What to do where a trail has two ways.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AtRivals {
    Stop,
    TakeFirst,
}

#[derive(Default)]
pub(super) struct Trails(Arena<Part>);

impl Trails {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn decision(&mut self, code: Code) -> Trail {
        Some(self.0.add(Part::Decision(code)))
    }

    pub fn join(&mut self, first: Trail, second: Trail) -> Trail {
        match (first, second) {
            (Some(first), Some(second)) => Some(self.0.add(Part::Both(first, second))),
            _ => first.or(second),
        }
    }

    /// The same trail, with room for [`Trails::add_rival`].
    pub fn open_to_rivals(&mut self, trail: Trail) -> Trail {
        trail.map(|first| self.0.add(Part::Either(first, None)))
    }

    /// Notes that `rival` leads to the same stack as `trail`.
    pub fn add_rival(&mut self, trail: Trail, rival: Trail) {
        if let Some(id) = trail
            && let Part::Either(first, others) = self.0[id]
        {
            let others =
                others.map_or(rival, |others| Some(self.0.add(Part::Either(others, rival))));
            self.0[id] = Part::Either(first, others);
        }
    }

    /// Adds to `made` the decisions of the `pending` trails, from the last trail to the first. If
    /// it stops where there are several ways, it returns the decisions that those start with.
    pub fn list(
        &self,
        mut pending: Vec<Id<Part>>,
        made: &mut VecDeque<Code>,
        at_rivals: AtRivals,
    ) -> Vec<Code> {
        while let Some(id) = pending.pop() {
            match self.0[id] {
                Part::Decision(code) => made.push_back(code),
                Part::Both(first, second) => pending.extend([second, first]),
                Part::Either(_, Some(_)) if at_rivals == AtRivals::Stop => {
                    let rivals = self.first_decisions(id);
                    made.extend(rivals.first().filter(|_| rivals.len() == 1));
                    return rivals;
                }
                Part::Either(first, _) => pending.push(first),
            }
        }
        Vec::new()
    }

    /// The different decisions that a trail can start with, in the order in which they were tried.
    fn first_decisions(&self, trail: Id<Part>) -> Vec<Code> {
        let mut is_seen = alloc::vec![false; self.0.len()];
        let (mut pending, mut firsts) = (alloc::vec![trail], Vec::new());
        while let Some(id) = pending.pop() {
            if !core::mem::replace(&mut is_seen[id.index()], true) {
                match self.0[id] {
                    Part::Decision(code) => firsts.push((id.index(), code)),
                    Part::Both(first, _) => pending.push(first),
                    Part::Either(first, others) => {
                        pending.extend(others.into_iter().chain([first]))
                    }
                }
            }
        }
        firsts.sort_unstable();
        let mut codes = Vec::new();
        for (_, code) in firsts {
            if !codes.contains(&code) {
                codes.push(code);
            }
        }
        codes
    }
}
