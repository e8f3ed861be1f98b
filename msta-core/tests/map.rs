//! The map, against that of the standard library.

use std::collections::HashMap;

use fastrand::Rng;
use msta_core::map::Map;

#[test]
fn the_map_keeps_the_first_value_of_each_key_in_order() {
    let mut rng = Rng::with_seed(2);
    let (mut ours, mut theirs, mut order) = (Map::default(), HashMap::new(), Vec::new());
    for value in 0..20_000 {
        let key: String = (0..rng.usize(..20)).map(|_| rng.char('a'..='b')).collect();
        assert_eq!(ours.get(key.as_str()), theirs.get(&key));
        let is_new = !theirs.contains_key(&key);
        assert_eq!(ours.add(key.clone(), value), is_new);
        assert_eq!(ours.get_mut(&key), Some(theirs.entry(key.clone()).or_insert(value)));
        order.extend(is_new.then_some((key, value)));
    }
    assert_eq!(ours.entries(), order);
}

#[test]
fn keys_with_one_hash_stay_apart() {
    #[derive(PartialEq, Eq)]
    struct Colliding(u32);
    impl std::hash::Hash for Colliding {
        fn hash<H>(&self, _: &mut H) {}
    }
    let mut map = Map::default();
    assert!((0..100).all(|key| map.add(Colliding(key), key)));
    assert!((0..100).all(|key| map.get(&Colliding(key)) == Some(&key)));
    assert!(!map.contains_key(&Colliding(100)));
}
