//! A stable merge sort.
//!
//! The standard sorts are large, and are compiled anew for each type and each key. Every user
//! builds these crates, and runs them unoptimised, where their tricks gain nothing.

/// Shorter lists are sorted by insertion.
const MIN_MERGED: usize = 12;

pub fn sort<T: Copy + PartialOrd>(list: &mut [T]) {
    sort_by(list, &|one, other| one < other);
}

pub fn sort_and_dedup<T: Copy + PartialOrd>(list: &mut Vec<T>) {
    let (all, mut last, mut at) = (list.as_mut_slice(), 0, 1);
    sort(all);
    while at < all.len() {
        last += (all[at] != all[last]) as usize;
        all[last] = all[at];
        at += 1;
    }
    list.truncate(last + 1);
}

/// The indices below `count`, sorted.
pub fn order(count: usize, is_before: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    sort_by(&mut order, is_before);
    order
}

pub fn sort_by<T: Copy>(list: &mut [T], is_before: &dyn Fn(T, T) -> bool) {
    if list.len() < MIN_MERGED {
        let mut next = 1;
        while next < list.len() {
            let (moved, mut at) = (list[next], next);
            while at > 0 && is_before(moved, list[at - 1]) {
                list[at] = list[at - 1];
                at -= 1;
            }
            list[at] = moved;
            next += 1;
        }
        return;
    }
    let middle = list.len() / 2;
    sort_by(&mut list[..middle], is_before);
    sort_by(&mut list[middle..], is_before);
    if !is_before(list[middle], list[middle - 1]) {
        return;
    }
    let lower = &list[..middle].to_vec()[..];
    let (mut left, mut right) = (0, middle);
    while left < middle {
        let to = left + right - middle;
        if right < list.len() && is_before(list[right], lower[left]) {
            list[to] = list[right];
            right += 1;
        } else {
            list[to] = lower[left];
            left += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_the_standard_sort() {
        for length in 0..200_usize {
            let keys: Vec<usize> = (0..length).map(|at| (at * at * 31 + length) % 23).collect();
            let mut order: Vec<usize> = (0..length).collect();
            order.sort_by_key(|&at| keys[at]);
            assert_eq!(super::order(length, &|one, other| keys[one] < keys[other]), order);
            let (mut found, mut right) = (keys.clone(), keys);
            super::sort_and_dedup(&mut found);
            right.sort_unstable();
            right.dedup();
            assert_eq!(found, right);
        }
    }
}
