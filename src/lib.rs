//! A parser generator: a yacc/EBNF grammar in [`grammar!`] becomes a typed LALR(k) or LR(k) parser.
//!
//! The manual, with a tutorial and the reference, is in the folder `docs` of this crate.

#![no_std]
#![warn(missing_docs)]

pub use msta_runtime::input::Item as InputItem;
pub use msta_runtime::tree::{Node, Tree, Visit};
pub use msta_runtime::{Edit, Error, ErrorKind, Lines, Position, Recovered, Span, Symbol};

/// Turns a struct and a yacc/EBNF grammar into a parser.
///
/// ```
/// msta::grammar! {
///     struct Sum;
///     %token <u32> NUM = r"[0-9]+" => { |text| text.parse()? }
///     %skip r"\s+"
///     %%
///     sum -> u32 : sum@left '+' NUM@right { left + right } | NUM ;
/// }
///
/// assert_eq!(Sum.parse("1 + 2 + 39")?, 42);
/// # Ok::<(), msta::Error>(())
/// ```
#[macro_export]
macro_rules! grammar {
    // `$crate` lets generated code find this crate under whatever name the user gave it.
    ($($grammar:tt)*) => { $crate::__private::grammar! { $crate $($grammar)* } };
}

/// What generated code needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use msta_macros::grammar;
    pub use msta_runtime as runtime;
}

/// Runs the Rust in the manual as doctests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($page:ident)*) => {$(
            #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
            mod $page {}
        )*};
    }

    #[doc = include_str!("../README.md")]
    mod readme {}

    pages!(tutorial language conflicts scanning errors repair trees);
}
