//! What a parse takes from the heap, by an allocator that counts.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

use crate::json::by_msta::Json;
use crate::lexing::json::LEXERS;
use crate::report::{Outcome, row, table};

#[derive(Clone, Copy, Default)]
struct Usage {
    allocations: usize,
    held: isize,
    peak: isize,
}

thread_local! {
    /// `None` while the other benchmarks run, so that they pay for one test and no more.
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

#[inline]
pub fn count(allocations: usize, change: isize) {
    if let Some(usage) = USAGE.get() {
        let held = usage.held + change;
        let allocations = usage.allocations + allocations;
        USAGE.set(Some(Usage { allocations, held, peak: usage.peak.max(held) }));
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: Each call goes to the system's allocator as it came.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(1, layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(1, size as isize - layout.size() as isize);
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(0, -(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }
}

/// The bytes that the result of `work` holds.
#[cfg(feature = "trees")]
pub fn held_by<T>(work: impl FnOnce() -> T) -> usize {
    USAGE.set(Some(Usage::default()));
    let _result = black_box(work());
    USAGE.take().expect("nothing else stops the count").held as usize
}

fn measure<T>(work: &str, input: &str, parse: impl Fn(&str) -> T) -> Vec<String> {
    USAGE.set(Some(Usage::default()));
    black_box(parse(black_box(input)));
    let usage = USAGE.take().expect("nothing else stops the count");
    row![work, input.len(), usage.allocations, usage.peak]
}

pub fn run() -> Outcome {
    let line = "{\"name\": \"value\", \"list\": [1, 2.5, true]}\n";
    let mut rows = vec![row!["Work", "Bytes of input", "Allocations", "Most bytes held"]];
    for (work, lexer) in
        [("A scanner grammar", LEXERS.scanner), ("A left-recursive list", LEXERS.listed)]
    {
        rows.extend([1, 1_000, 1_000_000].map(|lines| measure(work, &line.repeat(lines), lexer)));
    }
    for (work, input) in [("JSON: a number", "42"), ("JSON: a line, with its tree", line)] {
        rows.push(measure(work, input, |text| drop(Json.parse(text).unwrap())));
    }
    Ok(table(&rows))
}
