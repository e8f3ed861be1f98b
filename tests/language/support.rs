//! What several of the tests share.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

/// Where a parse failed, and what it expected there.
pub fn failure<T: std::fmt::Debug, E>(
    result: Result<T, msta::Error<E>>,
) -> (Range<usize>, Vec<&'static str>) {
    let error = result.expect_err("the parse should fail");
    (error.span().into(), error.expected().to_vec())
}

pub fn spans<E>(errors: &[msta::Error<E>]) -> Vec<Range<usize>> {
    errors.iter().map(|error| error.span().into()).collect()
}

/// Counts the values that it makes, and their drops.
#[derive(Clone, Default)]
pub struct Census(Rc<(Cell<usize>, Cell<usize>)>);

/// Neither `Clone` nor `Default`.
pub struct Counted(Census);

impl Census {
    pub fn make(&self) -> Counted {
        self.0.0.set(self.0.0.get() + 1);
        Counted(self.clone())
    }

    pub fn made_and_dropped(&self) -> (usize, usize) {
        (self.0.0.get(), self.0.1.get())
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        let dropped = &self.0.0.1;
        dropped.set(dropped.get() + 1);
    }
}
