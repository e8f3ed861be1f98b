//! Holds each line that the reference would log against the next line that the parser logged.

use super::{Difference, Ending, Replay};
use crate::features::Feature;
use crate::harness::{NO_VALUE, PANIC};

impl Replay<'_> {
    pub(super) fn accept(mut self) -> Ending {
        self.features.insert(Feature::Accepted);
        let value = self.parser.slots.pop().filter(|_| !self.grammar.is_scanner);
        self.finish(value.as_ref().map(|slot| slot.value.as_str()))
    }

    pub(super) fn give_up(self) -> Ending {
        let result = (!self.grammar.is_scanner).then_some(NO_VALUE);
        self.finish(result)
    }

    /// The log has to end here, after one `last` result if there is one.
    pub(super) fn finish(mut self, last: Option<&str>) -> Ending {
        self.compare("action", None, self.observed.actions.get(self.parser.matched_actions))?;
        self.expect_no_more_edits()?;
        if last.is_some() {
            self.compare("result", last, self.observed.results.get(self.parser.matched_results))?;
            self.parser.matched_results += 1;
        }
        self.compare("result", None, self.observed.results.get(self.parser.matched_results))?;
        Ok(self.features)
    }

    pub(super) fn expect_action(&mut self, line: &str) -> Result<(), Difference> {
        self.compare("action", Some(line), self.observed.actions.get(self.parser.matched_actions))?;
        self.parser.matched_actions += 1;
        Ok(())
    }

    pub(super) fn expect_result(&mut self, line: &str) -> Result<(), Difference> {
        // A panic takes with it all that the parser would have returned.
        if self.observed.results != [PANIC] {
            self.compare(
                "result",
                Some(line),
                self.observed.results.get(self.parser.matched_results),
            )?;
            self.parser.matched_results += 1;
        }
        Ok(())
    }

    fn compare(
        &self,
        sort: &str,
        wanted: Option<&str>,
        found: Option<&&str>,
    ) -> Result<(), Difference> {
        if wanted == found.copied() {
            return Ok(());
        }
        let [wanted, found] = [wanted, found.copied()].map(|line| line.unwrap_or("no more"));
        let but = "but it is: ";
        Err(self.complaint(format!("the next {sort} should be: {wanted}\n{but:>27}{found}")))
    }

    pub(super) fn complaint(&self, text: String) -> Difference {
        let matched = (self.parser.matched_actions, self.parser.matched_results);
        Difference { matched, complaints: [text].into() }
    }
}
