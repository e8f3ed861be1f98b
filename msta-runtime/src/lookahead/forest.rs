//! Follows several choices at once, on a graph of stacks as in Tomita's GLR.
//!
//! Stacks that shift into the same state are joined, so nested choices do not multiply. Reductions
//! join only stacks that are wholly equal, which keeps empty rules simple. There is no parse tree.
//! Instead, each link has the trail of decisions that built its symbol.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;
use core::iter::successors;

use super::arena::{Arena, Id};
use super::place::Place;
use super::probe::{Probe, ProbeMemory};
use super::shortcuts::STRIDE;
use super::trails::{AtRivals, Trail, Trails};
use crate::ids::{Code, Kind};
use crate::tables::decision::Verdict;
use crate::tables::{Action, Reduction, Tables};

/// The most stacks that may take one token.
const MAX_LIVE: usize = 1_000;
/// The steps allowed for one token: so many in any case, and so many for each state on the stacks.
const SPARE_STEPS: usize = 50_000;
const STEPS_FOR_A_STATE: usize = 8;

/// One state in the graph.
#[derive(Clone, Copy)]
struct Vertex {
    state: Code,
    /// Whether only one stack leads down from it.
    is_single: bool,
    /// The newest link down. A state of the starting place gets its link when that is first needed.
    link: Option<Id<Link>>,
    /// For a state of the starting place, the number of states under it. Otherwise 0.
    place_depth: usize,
    /// The newest vertex that a reduction has put on this one, and the round in which it did.
    child: Option<Id<Vertex>>,
    child_round: usize,
    /// The vertex that was put on the same one before this, in the same round.
    sibling: Option<Id<Vertex>>,
}

#[derive(Clone, Copy)]
struct Link {
    under: Id<Vertex>,
    trail: Trail,
    /// The link that the same vertex got before this one.
    older: Option<Id<Link>>,
}

/// A way down the graph that a reduction is following.
struct Path {
    vertex: Id<Vertex>,
    still_to_pop: u8,
    trail: Trail,
}

/// How the forest fared with a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Growth {
    Alive,
    Dead,
    /// It has too many stacks, or took too many steps.
    Overgrown,
    /// No stack can take the soft keyword, but one can take this fallback. The forest is as it was.
    FallsBack(Kind),
}

/// Where the forest starts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Root {
    /// Before the parser has looked at the token. Any guard may yet hold.
    #[default]
    Anywhere,
    /// At a decision whose guards have been asked, and have all refused. The token is settled.
    AtDecision,
}

/// What a soft keyword may count as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Itself,
    OrFallback,
}

/// Gives the kind of the token that many after the current one, if it is known.
pub(super) type PeekFn<'a> = dyn FnMut(usize) -> Option<Kind> + 'a;

/// A trie cannot decide on a soft keyword, because what that is depends on the stack. Nor does it
/// know the rules that a repair inserts.
pub(super) fn unless_soft(tables: &Tables, kind: Kind) -> Option<Kind> {
    Some(kind).filter(|&kind| tables.fallback(kind).is_none() && !tables.is_rule(kind))
}

#[derive(Default)]
pub(super) struct Forest {
    vertices: Arena<Vertex>,
    links: Arena<Link>,
    trails: Trails,
    /// The vertices of the starting place that lie more than [`STRIDE`] under its top, by depth.
    /// Those can be reached by a shortcut as well as by a link, and must not be made twice.
    far_down: BTreeMap<usize, Id<Vertex>>,
    /// A probe finds the shortcuts.
    pub probes: ProbeMemory,
    root: Root,
    /// The tops of the stacks before the current token.
    tops: Vec<Id<Vertex>>,
    /// Their tops after it.
    next_tops: Vec<Id<Vertex>>,
    /// The tops that [`Forest::go_back`] returns to.
    marked_tops: Vec<Id<Vertex>>,
    /// The tops that have yet to act on the current token.
    work: Vec<Id<Vertex>>,
    paths: Vec<Path>,
    /// Counts the tokens that have been tried.
    round: usize,
    /// The number of stacks that have taken the current token.
    live: usize,
    /// The steps that it has taken since it was made.
    pub steps: usize,
    /// The most steps that it may have taken by the end of the current token.
    max_steps: usize,
}

impl Forest {
    /// Starts again with the one stack of `place`.
    pub fn plant(&mut self, place: Place, root: Root) {
        self.vertices.clear();
        self.links.clear();
        self.trails.clear();
        self.far_down.clear();
        self.tops.clear();
        self.root = root;
        let top = self.add_vertex(place.top, place.depth());
        self.tops.push(top);
    }

    /// Whether some stack can take all of `string`, whatever follows it. `last` says what its last
    /// token may count as.
    pub fn takes(&mut self, place: Place, root: Root, string: &[Kind], last: Keyword) -> bool {
        self.plant(place, root);
        (0..string.len()).all(|at| self.passes(place, string, at, last, &mut 0))
    }

    /// Moves every stack over `string[at]`, and returns whether any is left. `peeked` is raised to
    /// the furthest index that a trie has asked for.
    pub fn passes(
        &mut self,
        place: Place,
        string: &[Kind],
        at: usize,
        last: Keyword,
        peeked: &mut usize,
    ) -> bool {
        let mut peek = |further: usize| {
            *peeked = (*peeked).max(at + further);
            string.get(at + further).copied()
        };
        let keyword = if at + 1 < string.len() { Keyword::OrFallback } else { last };
        let mut growth = self.grow(place, string[at], self.keyword_at(at, keyword), &mut peek);
        if let Growth::FallsBack(fallback) = growth {
            growth = self.grow(place, fallback, Keyword::Itself, &mut peek);
        }
        growth != Growth::Dead && !self.tops.is_empty()
    }

    /// Notes the stacks as they are now.
    pub fn mark(&mut self) {
        self.marked_tops.clone_from(&self.tops);
    }

    /// Returns to the marked stacks, and says whether there are any. Growing only adds vertices, so
    /// they are still there.
    pub fn go_back(&mut self) -> bool {
        self.tops.clone_from(&self.marked_tops);
        !self.tops.is_empty()
    }

    /// A decision is about one kind of token, so the token that it is made on cannot fall back.
    pub fn keyword_at(&self, ahead: usize, otherwise: Keyword) -> Keyword {
        if ahead == 0 && self.root == Root::AtDecision { Keyword::Itself } else { otherwise }
    }

    /// Whether just one stack is left.
    pub fn is_single(&self) -> bool {
        matches!(self.tops[..], [only] if self.vertices[only].is_single)
    }

    /// Moves every stack over one token.
    pub fn grow(
        &mut self,
        place: Place,
        kind: Kind,
        keyword: Keyword,
        peek: &mut PeekFn,
    ) -> Growth {
        let growth = self.fill_next_tops(place, kind, peek);
        if let (Growth::Dead, Keyword::OrFallback, Some(fallback)) =
            (growth, keyword, place.tables.fallback(kind))
        {
            // A trie may have refused the keyword for what follows it. That has no say in whether
            // it is a keyword, so ask again without looking further.
            let mut takes = |kind| self.fill_next_tops(place, kind, &mut |_| None) != Growth::Dead;
            if !takes(kind) && takes(fallback) {
                return Growth::FallsBack(fallback);
            }
        }
        core::mem::swap(&mut self.tops, &mut self.next_tops);
        growth
    }

    fn fill_next_tops(&mut self, place: Place, kind: Kind, peek: &mut PeekFn) -> Growth {
        let tables = place.tables;
        self.round += 1;
        self.live = 0;
        self.max_steps =
            self.steps + SPARE_STEPS + STEPS_FOR_A_STATE * (self.vertices.len() + place.depth());
        self.next_tops.clear();
        self.work.clone_from(&self.tops);
        while let Some(top) = self.work.pop().filter(|_| !self.is_overgrown()) {
            let decision = match tables.action(self.vertices[top].state, kind) {
                Action::Decide(decision) => decision,
                action => {
                    self.act(place, kind, top, action, None);
                    continue;
                }
            };
            let have_refused = top.index() == 0 && self.root == Root::AtDecision;
            let guarded = decision.guards().filter(|_| !have_refused).map(|(_, code)| code);
            let (taken, open) = match decision.walk(|further| unless_soft(tables, peek(further)?)) {
                Verdict::Take(code) => (Some(code), None),
                Verdict::Open(choices) => (None, Some(choices)),
            };
            for code in guarded.chain(taken).chain(open.into_iter().flatten()) {
                let trail = self.trails.decision(code);
                self.act(place, kind, top, tables.decode(code), trail);
            }
        }
        match self.live {
            _ if self.is_overgrown() => Growth::Overgrown,
            0 => Growth::Dead,
            _ => Growth::Alive,
        }
    }

    fn is_overgrown(&self) -> bool {
        self.steps == self.max_steps || self.live > MAX_LIVE
    }

    fn act(&mut self, place: Place, kind: Kind, top: Id<Vertex>, action: Action, trail: Trail) {
        match action {
            Action::Shift(target) => self.shift(top, target, trail),
            Action::Accept => self.shift(top, Code::ACCEPT, trail),
            Action::Reduce(id) => self.reduce(place, kind, top, place.tables.reduction(id), trail),
            Action::Reject | Action::Decide(_) => {}
        }
    }

    fn shift(&mut self, under: Id<Vertex>, target: Code, trail: Trail) {
        self.live += 1;
        let known = self.next_tops.iter().copied().find(|&top| self.vertices[top].state == target);
        let top = known.unwrap_or_else(|| {
            let top = self.add_vertex(target, 0);
            self.next_tops.push(top);
            top
        });
        self.link(top, under, trail);
    }

    fn reduce(
        &mut self,
        place: Place,
        kind: Kind,
        top: Id<Vertex>,
        reduction: Reduction,
        trail: Trail,
    ) {
        self.paths.clear();
        self.paths.push(Path { vertex: top, still_to_pop: reduction.length, trail });
        while let Some(path) = self.paths.pop().filter(|_| self.steps < self.max_steps) {
            self.steps += 1;
            let Vertex { state, link, place_depth, .. } = self.vertices[path.vertex];
            let Some(still_to_pop) = path.still_to_pop.checked_sub(1) else {
                let state = place.tables.goto(reduction.column, state);
                let (under, state) = self.shortcut(place, kind, path.vertex, state);
                self.goto(under, state, path.trail);
                continue;
            };
            if let (None, Some(depth)) = (link, place_depth.checked_sub(1)) {
                let lower = self.place_vertex(place, depth);
                self.link(path.vertex, lower, None);
            }
            let mut next = self.vertices[path.vertex].link;
            while let Some(link) = next.map(|id| self.links[id]) {
                let trail = self.trails.join(link.trail, path.trail);
                self.paths.push(Path { vertex: link.under, still_to_pop, trail });
                next = link.older;
            }
        }
    }

    /// A reduction is about to put `state` on `under`. If that lies far down the real stack, this
    /// passes over the further reductions on `kind` that need no decision, and returns the same
    /// pair for the last of them.
    fn shortcut(
        &mut self,
        place: Place,
        kind: Kind,
        under: Id<Vertex>,
        state: Code,
    ) -> (Id<Vertex>, Code) {
        let depth = self.vertices[under].place_depth;
        if depth < STRIDE || depth + STRIDE >= place.depth() || depth >= place.real.len() {
            return (under, state);
        }
        let start = Place::new(place.tables, &place.real[..=depth], state);
        let mut probe = Probe::new(start, &mut self.probes);
        probe.take(kind);
        probe.lowest.map_or((under, state), |to| (self.place_vertex(place, to.depth - 1), to.top))
    }

    /// The vertex for the state of `place` that has `depth` others under it.
    fn place_vertex(&mut self, place: Place, depth: usize) -> Id<Vertex> {
        if let Some(&known) = self.far_down.get(&depth) {
            return known;
        }
        let vertex = self.add_vertex(place.state_at(depth), depth);
        if depth + STRIDE < place.depth() {
            self.far_down.insert(depth, vertex);
        }
        vertex
    }

    /// Puts `state` on `under`, unless another reduction has done so for this token.
    fn goto(&mut self, under: Id<Vertex>, state: Code, trail: Trail) {
        let Vertex { child, child_round, .. } = self.vertices[under];
        let newest = child.filter(|_| child_round == self.round);
        let mut children = successors(newest, |&child| self.vertices[child].sibling);
        if let Some(twin) = children.find(|&child| self.vertices[child].state == state) {
            let known = self.vertices[twin].link.and_then(|link| self.links[link].trail);
            return self.trails.add_rival(known, trail);
        }
        let child = self.add_vertex(state, 0);
        self.vertices[child].sibling = newest;
        (self.vertices[under].child, self.vertices[under].child_round) = (Some(child), self.round);
        let trail = self.trails.open_to_rivals(trail);
        self.link(child, under, trail);
        self.work.push(child);
    }

    fn add_vertex(&mut self, state: Code, place_depth: usize) -> Id<Vertex> {
        self.vertices.add(Vertex {
            state,
            is_single: true,
            link: None,
            place_depth,
            child: None,
            child_round: 0,
            sibling: None,
        })
    }

    fn link(&mut self, vertex: Id<Vertex>, under: Id<Vertex>, trail: Trail) {
        let older = self.vertices[vertex].link;
        self.vertices[vertex].link = Some(self.links.add(Link { under, trail, older }));
        self.vertices[vertex].is_single = older.is_none() && self.vertices[under].is_single;
    }

    /// Adds to `made` the decisions that lead to the first top. If it stops where there are several
    /// ways, it returns the decisions that those start with.
    pub fn decisions(&self, made: &mut VecDeque<Code>, at_rivals: AtRivals) -> Vec<Code> {
        // Follow the oldest links. On the way to later ones, empty rules may pile up without end.
        let oldest_link = |vertex: Id<Vertex>| {
            let links = successors(self.vertices[vertex].link, |&link| self.links[link].older);
            links.last().map(|link| self.links[link])
        };
        let links = successors(oldest_link(self.tops[0]), |link| oldest_link(link.under));
        self.trails.list(links.filter_map(|link| link.trail).collect(), made, at_rivals)
    }
}
