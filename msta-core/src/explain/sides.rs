//! Works out which alternatives of the grammar the two choices of a conflict belong to.

use super::diagnosis::Finding;
use super::example::{DerivationStep, Example, Reading, ancestors};
use crate::grammar::{Grammar, ProductionId, RuleKind};
use crate::resolve::{Choice, reductions};

/// One side of a conflict.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub choice: Choice,
    /// The production that the choice ends or goes on with.
    pub production: ProductionId,
    /// The alternative that holds it. A pattern's own origin may be another use of that pattern.
    pub alternative: ProductionId,
}

/// The alternative that the error points at: that of the first reduction.
pub(super) fn blamed(grammar: &Grammar, finding: &Finding) -> ProductionId {
    let sides = sides(grammar, finding);
    sides[usize::from(sides[0].choice == Choice::Shift)].alternative
}

/// The two sides of the conflict. Without an example, only those that reduce are known.
pub(super) fn sides(grammar: &Grammar, finding: &Finding) -> Vec<Side> {
    if let Some(Example { readings: [one, other], .. }) = &finding.example {
        return vec![side(grammar, one), side(grammar, other)];
    }
    let mut sides = Vec::new();
    for production in reductions(&finding.member.pair()) {
        sides.push(Side {
            choice: Choice::Reduce(production),
            production,
            alternative: production,
        });
    }
    sides
}

pub(super) fn side(grammar: &Grammar, reading: &Reading) -> Side {
    let (tree, choice, dot) = (reading.tree(grammar), reading.choice, reading.dot);
    let path = ancestors(&tree, dot);
    // A shift belongs to the innermost node that began before the dot, if there is one.
    let begun = path.iter().position(|&(node, _)| tree[node].start < dot);
    let path = &path[begun.filter(|_| choice == Choice::Shift).unwrap_or(0)..];
    let production = path[0].1;
    let written = path.iter().find(|&&(_, id)| grammar.kind_of(id) != RuleKind::Helper);
    let alternative = written.map_or(production, |&(_, id)| id);
    Side {
        choice,
        production: if choice == Choice::Shift { alternative } else { production },
        alternative,
    }
}

/// The alternatives that take the token of the conflict, if the two readings of an ambiguity give
/// it to different ones. After a reduction that may be an alternative far from the conflict.
pub(super) fn takers(grammar: &Grammar, finding: &Finding) -> Vec<ProductionId> {
    let Some(Example { readings, proof: Some(_), .. }) = &finding.example else {
        return Vec::new();
    };
    let taker = |reading: &Reading| {
        let is_leaf = |step: &DerivationStep| matches!(step, DerivationStep::Leaf(_));
        let token = reading.dot + reading.steps[reading.dot..].iter().position(is_leaf)?;
        let mut path = ancestors(&reading.tree(grammar), token).into_iter().map(|(_, id)| id);
        path.find(|&id| grammar.kind_of(id) != RuleKind::Helper)
    };
    match readings.each_ref().map(taker) {
        [Some(one), Some(other)] if one != other => vec![one, other],
        _ => Vec::new(),
    }
}
