//! Decides whether the log of a parse is one that the manual allows. It uses no code of msta's.
//!
//! On valid input there is just one such log. Around an error the manual leaves a few things open,
//! so the reference tries each possibility, and one has to match the log line for line:
//!
//! - which reductions are made on a token that turns out not to fit;
//! - which choice is taken when an error inside lookahead leaves several open, and whether `parse`
//!   walks up to that error or reports it at once;
//! - whether `yy.clearin()` finds a token that has been read, if the parser had no need to read it;
//! - whether `yacc` recovery skips a run of tokens at once or one by one;
//! - how far lookahead and recovery have scanned, which decides how contextual tokens are judged.
//!
//! [`plain`] lowers the grammar. [`lexer`] finds each [`token`], with [`contest`] and [`layout`],
//! and [`queue`] holds those that are scanned early. [`readings`] finds the moves that get through
//! them, on the [`automaton`]. [`replay`] makes those moves with values, and turns to [`recovery`]
//! at an error.
//!
//! It does not search for a repair. It takes the [`edits`] from the log, makes them where it finds
//! the error, and parses on. A [`tree`] is replayed up to its first error, and checked as a whole.

mod automaton;
mod contest;
mod edits;
mod layout;
mod lexer;
pub mod plain;
mod queue;
mod readings;
mod recovery;
mod replay;
mod token;
pub mod tree;

use crate::cases::Case;
use crate::features::Features;
use crate::grammar::Grammar;
use automaton::{Automaton, ProductionId};
pub use edits::Edit;
use plain::{Plain, Production};
use readings::Reader;

pub struct Reference<'a> {
    pub grammar: &'a Grammar,
    pub plain: Plain,
    automaton: Automaton,
}

/// The lines of a log that the reference checks.
pub struct Observed<'a> {
    pub actions: Vec<&'a str>,
    pub results: Vec<&'a str>,
    pub edits: Vec<Edit>,
}

pub enum Verdict {
    /// With the features that were at work.
    Allowed(Features),
    /// With the first difference from the allowed log that comes nearest.
    Wrong(String),
    /// The input has too many readings to try them all, or a guard has seen what no log shows.
    Undecided,
}

impl<'a> Reference<'a> {
    pub fn new(grammar: &'a Grammar) -> Reference<'a> {
        let plain = Plain::new(grammar);
        Reference { grammar, automaton: Automaton::new(&plain), plain }
    }

    pub fn judge(&self, case: &Case, observed: &Observed) -> Verdict {
        let reader = Reader::new(self, &case.input);
        match replay::replay(&reader, case.entry, observed) {
            _ if reader.is_exhausted() => Verdict::Undecided,
            Ok(features) => Verdict::Allowed(features),
            Err(_) if reader.may_have_seen_withdrawn.get() => Verdict::Undecided,
            Err(difference) => {
                Verdict::Wrong(Vec::from_iter(difference.complaints).join("\nor else\n"))
            }
        }
    }

    pub fn state_count(&self) -> usize {
        self.automaton.state_count()
    }

    fn production(&self, (rule, index): ProductionId) -> &Production {
        &self.plain.rules[rule.0][index]
    }
}
