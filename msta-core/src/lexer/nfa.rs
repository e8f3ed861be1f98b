//! Thompson's construction. Each piece is built after what follows it, so only loops are patched.
//!
//! The nodes of a pattern are consecutive, and the patterns are in their order.

use crate::ids::id;

use super::errors::Fault;
use super::expression::Expression;
use super::limits::{self, Limit};

id! {
    NodeId => NfaNode
}

#[derive(Clone, Copy)]
pub enum NfaNode {
    /// Reads a member of the set.
    Read {
        set: usize,
        next: NodeId,
    },
    Fork(NodeId, NodeId),
    Accept {
        pattern: usize,
    },
    Fail,
}

#[derive(Default)]
pub struct Nfa {
    pub nodes: Vec<NfaNode>,
    /// The pattern of each node.
    pub owners: Vec<usize>,
    /// The first node of each pattern that was added.
    pub starts: Vec<NodeId>,
    size: usize,
}

impl Nfa {
    pub fn add(&mut self, pattern: usize, expression: &Expression) -> Result<(), Fault> {
        let size = size(expression);
        if size > limits::PATTERN_SIZE {
            return Err(Fault::TooLarge(Limit::PatternSize));
        }
        self.size += size;
        if self.size > limits::TOTAL_SIZE {
            return Err(Fault::TooMuchInAll(Limit::TotalSize));
        }
        let accept = self.push(NfaNode::Accept { pattern });
        let start = self.compile(expression, accept);
        self.starts.resize(pattern + 1, start);
        self.owners.resize(self.nodes.len(), pattern);
        Ok(())
    }

    fn push(&mut self, node: NfaNode) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    /// The node that matches `expression` and goes on to `next`.
    fn compile(&mut self, expression: &Expression, next: NodeId) -> NodeId {
        match expression {
            &Expression::Set(set) => self.push(NfaNode::Read { set, next }),
            Expression::Sequence(parts) => {
                parts.iter().rfold(next, |next, part| self.compile(part, next))
            }
            Expression::Choice(parts) => {
                let Some((first, others)) = parts.split_first() else {
                    return self.push(NfaNode::Fail);
                };
                let mut entry = self.compile(first, next);
                for part in others {
                    let other = self.compile(part, next);
                    entry = self.push(NfaNode::Fork(entry, other));
                }
                entry
            }
            Expression::Repeat { body, min, max } => self.repeat(body, *min, *max, next),
        }
    }

    fn repeat(&mut self, body: &Expression, min: u32, max: Option<u32>, next: NodeId) -> NodeId {
        let (mut entry, mut required) = (next, min);
        if let Some(max) = max {
            for _ in min..max {
                let more = self.compile(body, entry);
                entry = self.push(NfaNode::Fork(more, next));
            }
        } else {
            let fork = self.push(NfaNode::Fail);
            let again = self.compile(body, fork);
            self.nodes[fork] = NfaNode::Fork(again, next);
            // The loop's body serves as the last required copy, or nested `+` would double each
            // time.
            (entry, required) = if min == 0 { (fork, 0) } else { (again, min - 1) };
        }
        for _ in 0..required {
            entry = self.compile(body, entry);
        }
        entry
    }
}

/// The elements of `expression` with its repetitions written out, which bounds the work on it.
fn size(expression: &Expression) -> usize {
    match expression {
        Expression::Set(_) => 1,
        Expression::Sequence(parts) | Expression::Choice(parts) => {
            parts.iter().map(size).fold(0, usize::saturating_add).max(1)
        }
        Expression::Repeat { body, min, max } => {
            let copies = max.unwrap_or(*min).max(1) as usize;
            size(body).saturating_mul(copies).saturating_add(1)
        }
    }
}
