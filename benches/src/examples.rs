//! The modules that the actions of the examples' grammars use.

#![allow(dead_code, reason = "the trees are built and not read")]

#[path = "../../examples/lua"]
pub mod lua {
    pub mod literals;
    pub mod tree;
}

#[cfg(feature = "trees")]
#[path = "../../examples/python"]
pub mod python {
    pub mod build;
    pub mod check;
    pub mod literals;
    pub mod tree;
}
