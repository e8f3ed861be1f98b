//! Arranges the states of a lexer or a parser as structured code, since Rust has no `goto`.
//!
//! The states are put in reverse postorder, in which only the jumps that close a cycle go backward.
//! Each jump then takes one of the four forms of [`Jump`]. In this example only state 0 jumps to 1,
//! so 1 is nested in it. Both jump to 2, which therefore follows a block that they can leave:
//!
//! ```text
//! 'outer: loop {
//!     'before_2: {
//!         match resume { 2 => break 'before_2, _ => {} }
//!         'again_0: loop {
//!             // The code of state 0:
//!             if … { break 'before_2; }
//!             // The code of state 1:
//!             if … { continue 'again_0; } else { break 'before_2; }
//!         }
//!     }
//!     // The code of state 2, and of later states. One that is not nested in 2 goes back to it so:
//!     resume = 2; continue 'outer;
//! }
//! ```

use proc_macro2::{Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

/// The id of a state, in whichever automaton is being laid out.
pub trait Vertex: Copy + PartialEq {
    /// The state in which the code starts.
    const START: Self;

    fn index(self) -> usize;
}

/// The most states that nest in one another. rustc recurses over nested code.
const MAX_DEPTH: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Jump {
    /// The target's code stands in the jump's place.
    Nest,
    /// A jump forward, which leaves the block that ends just before the target.
    Break,
    /// A jump back to the state itself or to one that it is nested in.
    Continue,
    /// Any other jump back. It notes the target in a variable and restarts the outer loop.
    Reenter,
}

pub struct Layout<V> {
    /// The states that follow a labelled block, in the order of their code.
    pub blocks: Vec<V>,
    /// The states that the outer loop can resume at.
    pub reentered: Vec<V>,
    /// Whether each state is the target of a `continue`.
    pub continued: Vec<bool>,
    /// Each state's place in reverse postorder.
    ranks: Vec<usize>,
    /// The state that each one is nested in.
    parents: Vec<Option<V>>,
    only_stops: Vec<bool>,
}

impl<V: Vertex> Layout<V> {
    /// `targets[s]` lists the target of each jump in the code of state `s`, once for each jump.
    /// `only_stops[s]` says that this code is just a `return`, which is copied in place of every
    /// jump to it.
    pub fn new(mut targets: Vec<Vec<V>>, only_stops: Vec<bool>) -> Self {
        for targets in &mut targets {
            targets.retain(|target| !only_stops[target.index()]);
        }
        let order = reverse_postorder(&targets);
        let mut layout = Layout {
            blocks: Vec::new(),
            reentered: Vec::new(),
            continued: vec![false; targets.len()],
            ranks: vec![0; targets.len()],
            parents: vec![None; targets.len()],
            only_stops,
        };
        let mut jumps = Vec::new();
        for (rank, &state) in order.iter().enumerate() {
            layout.ranks[state.index()] = rank;
            jumps.extend(targets[state.index()].iter().map(|&target| (state, target)));
        }
        layout.nest(&order, &jumps);
        layout.lift_reentered(&jumps);
        for &(source, target) in &jumps {
            match layout.jump(source, target) {
                Jump::Continue => layout.continued[target.index()] = true,
                Jump::Reenter if !layout.reentered.contains(&target) => {
                    layout.reentered.push(target)
                }
                _ => {}
            }
        }
        let unnested = order[1..].iter().filter(|state| layout.parents[state.index()].is_none());
        layout.blocks = unnested.copied().collect();
        layout
    }

    pub fn jump(&self, source: V, target: V) -> Jump {
        if self.only_stops[target.index()] || self.parents[target.index()] == Some(source) {
            Jump::Nest
        } else if self.is_forward(source, target) {
            Jump::Break
        } else if self.enclosing(source).any(|state| state == target) {
            Jump::Continue
        } else {
            Jump::Reenter
        }
    }

    fn is_forward(&self, source: V, target: V) -> bool {
        self.ranks[source.index()] < self.ranks[target.index()]
    }

    /// The state, and those that it is nested in.
    fn enclosing(&self, state: V) -> impl Iterator<Item = V> {
        std::iter::successors(Some(state), |state| self.parents[state.index()])
    }

    /// Nests each state that only one forward jump leads to.
    fn nest(&mut self, order: &[V], jumps: &[(V, V)]) {
        let mut sources = vec![Vec::new(); self.ranks.len()];
        for &(source, target) in jumps {
            if self.is_forward(source, target) {
                sources[target.index()].push(source);
            }
        }
        for &state in order {
            if let [source] = sources[state.index()][..]
                && self.enclosing(source).count() < MAX_DEPTH
            {
                self.parents[state.index()] = Some(source);
            }
        }
    }

    /// Takes each target of a [`Jump::Reenter`] out of its parent, because the outer loop can only
    /// resume after a block. That can turn a `continue` into another such jump, so this repeats
    /// until nothing changes.
    fn lift_reentered(&mut self, jumps: &[(V, V)]) {
        let mut lifted = true;
        while lifted {
            lifted = false;
            for &(source, target) in jumps {
                if self.jump(source, target) == Jump::Reenter {
                    lifted |= self.parents[target.index()].take().is_some();
                }
            }
        }
    }
}

fn reverse_postorder<V: Vertex>(targets: &[Vec<V>]) -> Vec<V> {
    let mut order = Vec::new();
    let mut seen = vec![false; targets.len()];
    let mut path = vec![(V::START, targets[V::START.index()].iter())];
    while let Some((state, remaining)) = path.last_mut() {
        if let Some(&target) = remaining.find(|target| !seen[target.index()]) {
            seen[target.index()] = true;
            path.push((target, targets[target.index()].iter()));
        } else {
            order.push(*state);
            path.pop();
        }
    }
    order.reverse();
    order
}

/// Makes a label. `role` is `"before"` for the block that ends just before the state, and `"again"`
/// for the loop around the state.
pub fn label(role: &str, state: impl Vertex) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    let name = format_ident!("__{role}_{}", state.index());
    quote!(#tick #name)
}
