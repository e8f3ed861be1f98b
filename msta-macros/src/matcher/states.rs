//! Works out the tests that the code of each state makes. The automaton reads classes of
//! characters, but its code reads bytes, and decodes a character only where it has to.

use msta_core::alphabet::Alphabet;
use msta_core::lexer::{Dfa, DfaState};

use crate::groups::add;

/// What the code of a state does. It skips any bytes of `run`, and then takes the branch for the
/// next byte. If there is none, it goes to its `fallback`, or else returns.
pub struct State {
    /// What the matcher returns for a match that ends here. `None` if the state does not accept.
    pub outcome: Option<u16>,
    /// The bytes that lead back to this state, in ascending order.
    pub run: Vec<u8>,
    /// The other states that single bytes lead to, each with its bytes in ascending order.
    pub branches: Vec<(DfaState, Vec<u8>)>,
    pub beyond_ascii: BeyondAscii,
    /// A state that behaves like this one on every byte that has no branch here. The code jumps
    /// there without reading. So for the keyword `while`, the state after `whi` tests only for `l`,
    /// and leaves every other byte to the state that reads the rest of an identifier.
    pub fallback: Option<DfaState>,
}

/// The branches of a state on characters of several bytes.
pub enum BeyondAscii {
    None,
    /// All of them lead to this state, so the character need not be decoded.
    All(DfaState),
    /// The character is decoded. These are the states it may lead to, each with its classes.
    ByClass(Vec<(DfaState, Vec<u16>)>),
}

impl State {
    /// The target of each jump in the state's code.
    pub fn targets(&self) -> Vec<DfaState> {
        let mut targets: Vec<DfaState> = self.branches.iter().map(|branch| branch.0).collect();
        match &self.beyond_ascii {
            BeyondAscii::None => {}
            BeyondAscii::All(target) => targets.push(*target),
            BeyondAscii::ByClass(branches) => {
                targets.extend(branches.iter().map(|branch| branch.0))
            }
        }
        targets.extend(self.fallback);
        targets
    }

    pub fn has_branches(&self) -> bool {
        !self.branches.is_empty() || !matches!(self.beyond_ascii, BeyondAscii::None)
    }

    /// Whether its code is a lone `return`, which is better repeated than jumped to.
    pub fn only_stops(&self) -> bool {
        self.run.is_empty() && !self.has_branches() && self.fallback.is_none()
    }
}

/// Describes each state of `dfa`, in the order of their numbers.
pub fn describe(dfa: &Dfa, outcomes: &[u16]) -> Vec<State> {
    let columns = Columns::new(dfa.alphabet());
    let ids = || (0..dfa.state_count()).map(DfaState::new);
    let outcomes: Vec<Option<u16>> =
        ids().map(|id| dfa.winner(id).map(|pattern| outcomes[pattern])).collect();
    let loops: Vec<bool> = ids().map(|id| dfa.row(id).contains(&id)).collect();
    let describe = |id: DfaState| {
        let outcome = outcomes[id.index()];
        // Only a state without a loop falls back, and only on one with a loop, so no cycle arises.
        let fits = |other: DfaState| {
            outcome.is_some()
                && !loops[id.index()]
                && loops[other.index()]
                && outcomes[other.index()] == outcome
        };
        let fallback = fallback(dfa, id, &fits);
        let mut row = dfa.row(id).to_vec();
        if let Some(fallback) = fallback {
            for (target, same) in row.iter_mut().zip(dfa.row(fallback)) {
                if target == same {
                    *target = DfaState::DEAD;
                }
            }
        }
        columns.state(id, &row, outcome, fallback)
    };
    ids().map(describe).collect()
}

/// Chooses the [`State::fallback`]. The candidate is the first successor that `fits` and that loops
/// on the class which leads to it from `state`. It is refused if it has a transition on a class on
/// which `state` has none, because falling back would then match too much.
fn fallback(dfa: &Dfa, state: DfaState, fits: &dyn Fn(DfaState) -> bool) -> Option<DfaState> {
    let row = dfa.row(state);
    let mut successors = row.iter().enumerate();
    let (_, &other) =
        successors.find(|&(class, &other)| fits(other) && dfa.row(other)[class] == other)?;
    let covered =
        |(&own, &others): (&DfaState, &DfaState)| own != DfaState::DEAD || others == DfaState::DEAD;
    row.iter().zip(dfa.row(other)).all(covered).then_some(other)
}

/// Says which class, and so which column of the automaton's table, each character is in.
struct Columns {
    /// The class of each byte that is a whole character.
    of_byte: Vec<usize>,
    /// The classes that have characters of several bytes.
    beyond_ascii: Vec<usize>,
}

impl Columns {
    fn new(alphabet: &Alphabet) -> Columns {
        let single_bytes = alphabet.unit().single_bytes();
        let mut of_byte = vec![0; single_bytes as usize];
        let mut beyond_ascii = Vec::new();
        for class in 0..alphabet.class_count() {
            let ranges = alphabet.ranges(class);
            for &(first, last) in ranges {
                for byte in first..single_bytes.min(last + 1) {
                    of_byte[byte as usize] = class;
                }
            }
            if ranges.last().is_some_and(|range| range.1 >= single_bytes) {
                beyond_ascii.push(class);
            }
        }
        Columns { of_byte, beyond_ascii }
    }

    fn state(
        &self,
        id: DfaState,
        row: &[DfaState],
        outcome: Option<u16>,
        fallback: Option<DfaState>,
    ) -> State {
        let (mut run, mut branches, mut by_class) = (Vec::new(), Vec::new(), Vec::new());
        for (byte, &class) in self.of_byte.iter().enumerate() {
            match row[class] {
                DfaState::DEAD => {}
                target if target == id => run.push(byte as u8),
                target => add(&mut branches, target, byte as u8),
            }
        }
        for &class in &self.beyond_ascii {
            if row[class] != DfaState::DEAD {
                add(&mut by_class, row[class], class as u16);
            }
        }
        let beyond_ascii = match by_class.as_slice() {
            [] => BeyondAscii::None,
            [(target, classes)] if classes.len() == self.beyond_ascii.len() => {
                if *target == id {
                    // Such a run ends only at an ASCII byte, and so never inside a character.
                    run.extend(128..=255);
                    BeyondAscii::None
                } else {
                    BeyondAscii::All(*target)
                }
            }
            _ => BeyondAscii::ByClass(by_class),
        };
        State { outcome, run, branches, beyond_ascii, fallback }
    }
}
