//! Packs the tables of `parse_tree`.
//!
//! They come from the same automaton as those of `parse`, but keep other reductions: those that
//! shape the tree, and not those that have actions. And they always repair.

use msta_runtime::tree::shapes::{END, NO_NODE, Step};

use super::demands::{Demands, token_modes};
use super::encode::{halves, words};
use super::{Packed, pack};
use crate::ast::{Method, Recovery};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, Start, Symbol, TokenId};
use crate::resolve::Analysis;
use crate::semantics::{RoutineId, Semantics};

/// The most nodes and tokens that the smallest tree may have.
const MAX_SMALLEST: usize = 10_000;

/// The arrays are those of `msta_runtime::tree::shapes::Shapes`.
pub struct TreeTables {
    pub packed: Packed,
    pub heads: Vec<u8>,
    pub shapes: Vec<u8>,
    /// For each start symbol, the steps that make its smallest tree.
    pub smallest: Vec<Vec<u8>>,
}

pub fn pack_tree(
    grammar: &Grammar,
    semantics: &Semantics,
    analysis: &Analysis,
) -> Result<TreeTables, Diagnostic> {
    let mut grammar = grammar.clone();
    let matches = grammar.settings.recovery.matches;
    if !grammar.repairs() {
        grammar.settings.recovery =
            Recovery { method: Method::Repair, matches, ..Recovery::default() };
    }
    grammar.settings.trace = false;
    grammar.missing_rules.clear();
    grammar.tokens[TokenId::ERROR.index() + 1..].iter_mut().for_each(|it| it.is_insertable = true);
    let routines =
        grammar.productions.iter().map(|it| (!it.shape.is_idle()).then_some(RoutineId(0)));
    let demands = Demands {
        routines: routines.collect(),
        fallbacks_may_grow: Demands::new(&grammar, semantics).fallbacks_may_grow,
        token_modes: token_modes(semantics),
        leaves_out_errors: true,
        ..Demands::none(&grammar)
    };
    let mut packed = pack(&grammar, analysis, &demands)?;
    packed.encoded.builds_tree = true;
    let (heads, shapes) = shapes(&grammar, &packed);
    let smallest = Smallest::new(&grammar);
    let smallest = grammar.starts.iter().map(|&start| smallest.steps(start, &packed));
    Ok(TreeTables { heads, shapes, smallest: smallest.collect::<Result<_, _>>()?, packed })
}

fn shapes(grammar: &Grammar, packed: &Packed) -> (Vec<u8>, Vec<u8>) {
    let (mut heads, mut shapes) = (Vec::new(), Vec::new());
    for (index, reduction) in packed.reductions.iter().enumerate() {
        heads.push(shapes.len() as u32);
        match reduction.routine.and(reduction.production).map(|id| &grammar.productions[id].shape) {
            Some(shape) => {
                let (kind, first) = shape.node.map_or((NO_NODE, 0), |it| (it.0.0 as u16, it.1));
                shapes.push(kind);
                shapes.extend(shape.sites.iter().map(|site| (first + site) as u16));
            }
            None => {
                shapes.push(if index == packed.numbering.pass_end.index() { END } else { NO_NODE });
                shapes.extend(std::iter::repeat_n(0, reduction.length.into()));
            }
        }
    }
    heads.push(shapes.len() as u32);
    (words(&heads), halves(shapes.into_iter()))
}

/// For each rule, the size of its smallest derivation without `error`, and where that starts.
struct Smallest<'g>(&'g Grammar, Vec<Option<(usize, ProductionId)>>);

impl<'g> Smallest<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let mut best: Vec<Option<(usize, ProductionId)>> = vec![None; grammar.rules.len()];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, production) in grammar.productions.iter().enumerate().rev() {
                let sizes = production.symbols.iter().map(|&symbol| match symbol {
                    Symbol::Token(token) => (token != TokenId::ERROR).then_some(1),
                    Symbol::Rule(rule) => best[rule.index()].map(|(size, _)| size),
                });
                let size = sizes.sum::<Option<usize>>().filter(|&size| size < MAX_SMALLEST);
                let known = &mut best[production.rule.index()];
                if let Some(size) = size.filter(|size| known.is_none_or(|known| size + 1 < known.0))
                {
                    (*known, has_changed) = (Some((size + 1, ProductionId::new(index))), true);
                }
            }
        }
        Smallest(grammar, best)
    }

    fn steps(&self, start: Start, packed: &Packed) -> Result<Vec<u8>, Diagnostic> {
        let Smallest(grammar, best) = self;
        // They are found last to first.
        let (mut steps, mut pending) = (Vec::new(), vec![Symbol::Rule(start.rule)]);
        while let Some(symbol) = pending.pop() {
            steps.push(match symbol {
                Symbol::Token(TokenId::END) => Step::Reduce(packed.numbering.pass_end),
                Symbol::Token(token) => Step::Insert(token.kind()),
                Symbol::Rule(rule) => {
                    let (_, id) = best[rule.index()].ok_or_else(|| no_tree(grammar, start))?;
                    pending.extend(&grammar.productions[id].symbols);
                    Step::Reduce(packed.numbering.reduction(id))
                }
            });
        }
        Ok(halves(steps.into_iter().rev().map(Step::encode)))
    }
}

fn no_tree(grammar: &Grammar, start: Start) -> Diagnostic {
    let rule = &grammar.rules[start.rule];
    Diagnostic::error(rule.origin, format!("`{}` has no tree for a repair to end in", rule.name))
        .note(format!(
            "`%tree` needs a sentence that has no `error`, and at most {MAX_SMALLEST} tokens and \
             alternatives"
        ))
}
