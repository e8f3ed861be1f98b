//! The procedural macro behind `msta::grammar!`.

#[allow(dead_code)]
mod matcher;
