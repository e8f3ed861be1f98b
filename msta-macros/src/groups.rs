//! Gathers the keys that lead to one place, so that they can share an arm of a `match`.

/// Each distinct target with the keys that lead to it. Both are in the order in which they came.
pub type Groups<T, K> = Vec<(T, Vec<K>)>;

/// Adds `key` to the group of `target`, and starts that group if there is none.
pub fn add<T: PartialEq, K>(groups: &mut Groups<T, K>, target: T, key: K) {
    match groups.iter_mut().rfind(|group| group.0 == target) {
        Some(group) => group.1.push(key),
        None => groups.push((target, vec![key])),
    }
}

pub fn grouped<T: PartialEq, K>(pairs: impl Iterator<Item = (K, T)>) -> Groups<T, K> {
    let mut groups = Vec::new();
    for (key, target) in pairs {
        add(&mut groups, target, key);
    }
    groups
}
