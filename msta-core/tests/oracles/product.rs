//! The product, in the oracles' terms.

use fastrand::Rng;
use msta_core::alphabet::Alphabet;
use msta_core::diagnostic::Diagnostic;
use msta_core::grammar::{Grammar, ProductionId, TokenId};
use msta_core::interpreter::{Interpreter, ParseEvent, Rejection};
use msta_core::resolve::{Analysis, analyse};
use msta_core::{lower, syntax};
use msta_runtime::ErrorKind;

use crate::earley::Verdict;
use crate::plain::Plain;

pub struct Product {
    pub text: String,
    pub grammar: Grammar,
    pub analysis: Analysis,
    pub alphabet: Option<Alphabet>,
}

impl Product {
    /// Conflicts are left in, as if `%expect` had the right numbers.
    pub fn try_new(text: &str) -> Result<Product, Diagnostic> {
        if std::env::var_os("MSTA_SEED").is_some() {
            eprintln!("{text}");
        }
        let parsed = syntax::parse(text.parse().unwrap());
        let lower::Lowered { grammar, semantics, diagnostics } = lower::lower(&parsed.document);
        if let Some(error) =
            parsed.diagnostics.into_iter().chain(diagnostics).find(Diagnostic::is_error)
        {
            return Err(error);
        }
        let analysis = analyse(&grammar)?;
        Ok(Product { text: text.to_owned(), grammar, analysis, alphabet: semantics.alphabet })
    }

    pub fn new(text: &str) -> Product {
        Product::try_new(text).unwrap_or_else(|error| panic!("{text}\n{error:?}"))
    }

    /// `None` if `%la *` is refused, which is right only for a grammar with hidden left recursion.
    pub fn unless_endless(text: &str, plain: &Plain) -> Option<Product> {
        let check = |error: Diagnostic| {
            let is_right = error.message.contains("`%la *`") && plain.hides_left_recursion();
            assert!(is_right, "{text}\n{error:?}");
        };
        Product::try_new(text).map_err(check).ok()
    }

    pub fn has_conflicts(&self) -> bool {
        self.analysis.conflicts().next().is_some()
    }

    pub fn interpreter(&self) -> Interpreter<'_> {
        Interpreter::new(&self.grammar, &self.analysis).unwrap()
    }

    /// An interpreter with actions on a random few of the productions, and for each whether it has
    /// one.
    pub fn fused(&self, rng: &mut Rng) -> (Interpreter<'_>, Vec<bool>) {
        let share = rng.u8(..4);
        let acts: Vec<bool> =
            self.grammar.productions.iter().map(|_| rng.u8(..4) < share).collect();
        let has_action = |id: ProductionId| acts[id.index()];
        (Interpreter::with_actions(&self.grammar, &self.analysis, &has_action).unwrap(), acts)
    }
}

pub fn ids(tokens: &[usize]) -> Vec<TokenId> {
    tokens.iter().map(|&token| TokenId::new(token)).collect()
}

pub fn verdict(outcome: Result<Vec<ParseEvent>, Rejection>) -> Verdict {
    let reduced =
        |step: &ParseEvent| if let ParseEvent::Reduce(id) = step { Some(id.index()) } else { None };
    match outcome {
        Ok(steps) => Verdict::Parsed(steps.iter().filter_map(reduced).collect()),
        Err(Rejection { kind: ErrorKind::Ambiguous { .. }, .. }) => Verdict::Ambiguous,
        Err(Rejection { at, mut expected, .. }) => {
            expected.sort();
            Verdict::Rejected(at, expected.iter().map(|token| token.index()).collect())
        }
    }
}

/// The same verdict, with only the reductions that have actions.
pub fn visible(mut verdict: Verdict, acts: &[bool]) -> Verdict {
    if let Verdict::Parsed(reductions) = &mut verdict {
        reductions.retain(|&id| acts[id]);
    }
    verdict
}
