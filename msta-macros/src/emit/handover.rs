//! Decides which values of a routine bypass their stacks.

use msta_core::semantics::{Routine, TypeId, Value};

/// The values that pass between a routine and direct code, and not over their stacks.
#[derive(Clone, Copy, Default)]
pub(super) struct Handover {
    /// The routine gets its topmost value as an argument. This is its position and its type.
    pub takes: Option<(i32, TypeId)>,
    /// The routine returns its result, which has this type.
    pub gives: Option<TypeId>,
}

impl Handover {
    pub(super) fn of(routine: &Routine) -> Handover {
        let in_place = usize::from(appended(routine).is_some());
        Handover {
            takes: routine.pops[in_place..].last().copied(),
            // A routine that controls the parser may interrupt it after making its value, which
            // must then be on its stack.
            gives: routine.push.filter(|_| in_place == 0 && !routine.build.controls_parser()),
        }
    }
}

/// The item that the routine adds to a list, if the list can stay on its stack while it grows.
///
/// It cannot if the routine controls the parser: recovery may follow, and expects the values of the
/// production to be gone.
pub(super) fn appended(routine: &Routine) -> Option<&Value> {
    match &routine.build.result {
        Value::Push(parts) if parts[0] == Value::Popped(0) && !routine.build.controls_parser() => {
            Some(&parts[1])
        }
        _ => None,
    }
}
