//! The build script's copies of three grammars, with `%tree`, and what their actions need.

#![allow(dead_code, reason = "only `parse_tree` runs, and no view is used")]

pub mod lua {
    use crate::examples::lua::{literals::*, tree::*};
    include!(concat!(env!("OUT_DIR"), "/lua_tree.rs"));
}

pub mod python {
    use crate::examples::python::{build, check, literals, tree::*};
    include!(concat!(env!("OUT_DIR"), "/python_tree.rs"));

    impl Python {
        fn note(&mut self, _: msta::Span, _: Result<(), impl Into<String>>) {
            unreachable!("only the actions of rules call this, and `parse_tree` runs none");
        }
    }
}

pub mod json {
    use std::borrow::Cow;

    use crate::json::value::{Member, Value, float, integer, string};
    include!(concat!(env!("OUT_DIR"), "/json_tree.rs"));
}
