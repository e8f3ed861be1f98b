//! The attributes of the struct hold for all that the grammar generates, and for the user's items
//! in it. Any warning here is an error.

#![deny(warnings)]

use msta::grammar;

#[test]
fn a_grammar_that_is_configured_out_leaves_nothing() {
    grammar! {
        #[cfg(any())]
        struct Version;
        %input enum Token
        %token Unused A
        %{
            use missing::{One, Two};
            const NUMBER: u8 = if true { 1 } else { 2 } + 3;
            missing::items! {}
        %}
        %%
        s -> u8 : A { NUMBER } ;
        %%
        impl<const N: usize> Missing<{ N }> for Version where fn() -> u8: Copy {}
        pub(crate) const fn name() -> Missing<{ 1 }> { missing() }
        static OTHER: One = One {};
    }
    grammar! {
        #[cfg_attr(all(), derive(Clone), cfg_attr(not(any()), cfg(any())))]
        struct Version;
        %%
        faulty : missing ;
        %%
        fn name() {}
    }
    grammar! {
        #[cfg(all())]
        #[cfg_attr(any(), cfg(any()))]
        struct Version;
        %input enum Token
        %token B
        %{ const NUMBER: u8 = 7; %}
        %%
        s -> (u8, &'static str) : B { (NUMBER, name()) } ;
        %%
        fn name() -> &'static str { "third" }
    }
    assert_eq!(Version.parse([Token::B]).unwrap(), (7, "third"));
}

#[test]
fn what_the_struct_allows_is_allowed_throughout() {
    macro_rules! constant {
        ($name:ident) => {
            const $name: u8 = 2;
        };
    }
    macro_rules! with_fragments {
        (#[$attribute:meta] $item:item) => {
            grammar! {
                #[$attribute]
                #[cfg_attr(all(), allow(non_snake_case), allow(unused_variables, deprecated))]
                struct Lenient;
                %input enum Token
                %token <u8> Number Unused
                %{ $item constant!(TWO); fn Unused() {} %}
                %%
                s -> u8 : Number@unread { let Capital = TWO; Capital } ;
                %%
                impl Lenient { fn unused(&self, parameter: u8) {} }
            }
        };
    }
    with_fragments!(
        #[allow(dead_code)]
        struct NeverBuilt;
    );
    assert_eq!(Lenient.parse([Token::Number(1)]).unwrap(), 2);
}

#[test]
fn a_deprecated_struct_draws_no_warning_from_its_own_grammar() {
    grammar! {
        #[deprecated(note = "use the new one")]
        struct Old { base: u8 }
        %%
        s -> u8 : 'a' { self.base + 1 } ;
        %%
        fn parse_with_old(text: &str) -> Option<u8> { Old { base: 1 }.parse(text).ok() }
    }
    assert_eq!(parse_with_old("a"), Some(2));
}
