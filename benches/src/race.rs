//! Times pieces of work in turn, so that a slow spell of the machine falls on all of them alike.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

const LEAST_ROUNDS: usize = 10;
/// Once the least is done, no round starts after this.
const PATIENCE: Duration = Duration::from_millis(1500);
/// A race of tools goes on for long enough to outlast a slow spell.
pub const RACE_PATIENCE: Duration = Duration::from_secs(20);

/// A name, and the work that it stands for.
pub type Entry<'a, T> = (&'static str, &'a dyn Fn() -> T);

/// The time that this thread has run for, which leaves out the turns of other programs.
pub fn processor_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is there to be written.
    assert_eq!(unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) }, 0);
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// glibc would give a dropped tree back to the kernel, and the next work would pay to get it again.
fn keep_freed_memory() {
    #[cfg(target_env = "gnu")]
    // SAFETY: These only set thresholds.
    unsafe {
        libc::mallopt(libc::M_TRIM_THRESHOLD, 1 << 30);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 25);
    }
}

/// The best time of each, in seconds. A result is dropped after its clock has stopped.
pub fn best_times<T>(works: &[&dyn Fn() -> T]) -> Vec<f64> {
    best_within(PATIENCE, works)
}

pub fn best_within<T>(patience: Duration, works: &[&dyn Fn() -> T]) -> Vec<f64> {
    keep_freed_memory();
    let mut best = vec![f64::INFINITY; works.len()];
    let begun = Instant::now();
    for round in 0_usize.. {
        if round >= LEAST_ROUNDS && begun.elapsed() > patience {
            break;
        }
        // The order turns, so that nobody always inherits the same neighbour's heap and caches.
        let mut order: Vec<usize> = (0..works.len()).collect();
        fastrand::Rng::with_seed(round as u64).shuffle(&mut order);
        for index in order {
            let start = processor_seconds();
            let result = black_box(works[index]());
            best[index] = best[index].min(processor_seconds() - start);
            drop(result);
        }
    }
    best
}

/// Checks that all give the same result, and returns the name and the best time of each.
pub fn race<T: PartialEq + Debug>(entries: &[Entry<T>]) -> Vec<(&'static str, f64)> {
    let (names, works): (Vec<_>, Vec<_>) = entries.iter().copied().unzip();
    let expected = works[0]();
    for (name, work) in &entries[1..] {
        let result = work();
        let start = |result: &T| format!("{result:?}").chars().take(200).collect::<String>();
        assert!(result == expected, "{name} gives {}, not {}", start(&result), start(&expected));
    }
    drop(expected);
    names.into_iter().zip(best_within(RACE_PATIENCE, &works)).collect()
}
