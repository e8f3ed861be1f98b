//! Finds the transitions that several states have in common, so that the web page lists them once.
//!
//! Where hundreds of keywords may stand for a name, as in SQL, these are nearly all transitions.

use std::collections::HashMap;

use super::description::Description;
use super::states::Transition;

/// A list with fewer transitions than this is not shared, since it is easier to read in place.
const MIN_LENGTH: usize = 24;

pub(super) struct SharedLists {
    pub lists: Vec<Vec<Transition>>,
    /// For each state, the index of the list that holds the transition into it, if one does.
    by_target: Vec<Option<usize>>,
}

impl SharedLists {
    /// Two transitions go in one list if exactly the same states have both.
    pub fn new(description: &Description) -> SharedLists {
        let states = &description.analysis.automaton.states;
        let mut sources = vec![Vec::new(); states.len()];
        for &state in &description.states {
            for (_, target) in description.transitions(state) {
                sources[target.index()].push(state);
            }
        }
        let mut by_sources: HashMap<&[_], Vec<Transition>> = HashMap::new();
        for &target in description.states.iter().filter(|each| sources[each.index()].len() > 1) {
            let transition = states[target].symbol.map(|symbol| (symbol, target));
            by_sources.entry(&sources[target.index()]).or_default().extend(transition);
        }
        let mut lists: Vec<_> =
            by_sources.into_values().filter(|list| list.len() >= MIN_LENGTH).collect();
        lists.iter_mut().for_each(|list| list.sort_unstable());
        lists.sort_unstable();
        let mut by_target = vec![None; states.len()];
        for (index, list) in lists.iter().enumerate() {
            list.iter().for_each(|(_, target)| by_target[target.index()] = Some(index));
        }
        SharedLists { lists, by_target }
    }

    /// Takes the shared ones out of a state's `transitions`, and returns the lists that have them.
    pub fn extract(&self, transitions: &mut Vec<Transition>) -> Vec<usize> {
        let list_of = |transition: &Transition| self.by_target[transition.1.index()];
        let mut lists: Vec<usize> = transitions.iter().filter_map(list_of).collect();
        transitions.retain(|transition| list_of(transition).is_none());
        lists.sort_unstable();
        lists.dedup();
        lists
    }
}
