//! Grammars that must not compile, each with the messages that a user then sees.
//!
//! After changing a message, run this with `TRYBUILD=overwrite`, and read every file that changed.

#[test]
fn faulty_grammars_get_their_messages() {
    trybuild::TestCases::new().compile_fail("ui-tests/**/*.rs");
}
