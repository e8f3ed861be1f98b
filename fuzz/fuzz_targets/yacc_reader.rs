//! Any bytes are decoded, read as yacc and lowered, and their messages rendered, without a panic.
//!
//! ```text
//! mkdir -p fuzz/corpus/yacc_reader
//! cargo +nightly fuzz run yacc_reader fuzz/corpus/yacc_reader msta-cli/tests/grammars \
//!     -- -max_total_time=600
//! ```

#![no_main]

use msta_cli::Extensions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let extensions =
        if bytes.len().is_multiple_of(8) { Extensions::Refused } else { Extensions::Allowed };
    msta_cli::read_yacc(bytes, extensions);
});
