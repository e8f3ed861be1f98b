//! The procedural macro behind `msta::grammar!`.
