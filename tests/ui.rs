//! Grammars that must not compile, each with the messages that a user then sees.
//!
//! After changing a message, run this with `TRYBUILD=overwrite`, and read every file that changed.

#[test]
fn faulty_grammars_get_their_messages() {
    trybuild::TestCases::new().compile_fail("ui-tests/**/*.rs");
}

/// rustc's note on where an error originates names the macro by its path, and nothing can hide it.
#[test]
fn no_message_shows_a_private_name() {
    let folders = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/ui-tests")).unwrap();
    let files = folders.flat_map(|folder| std::fs::read_dir(folder.unwrap().path()).unwrap());
    let mut checked = 0;
    for path in files.map(|file| file.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "stderr") {
            let messages = std::fs::read_to_string(&path).unwrap();
            let messages = messages.replace("the macro `$crate::__private::grammar`", "");
            for private in ["__", "msta_runtime", "Yy<", "Peek"] {
                assert!(!messages.contains(private), "{} has `{private}`", path.display());
            }
            checked += 1;
        }
    }
    assert!(checked > 0);
}
