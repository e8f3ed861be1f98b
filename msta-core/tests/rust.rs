//! The Rust that the reader understands: types, the struct's header and literals.

use msta_core::ast::{Declaration, SymbolRef};
use msta_core::syntax::{Parsed, parse};
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;

const TYPES: &[&str] = &[
    "u8",
    "()",
    "!",
    "_",
    "(u8,)",
    "(u8, (A, B), [C])",
    "::std::vec::Vec<Vec<r#type::gen>>",
    "Vec::<&'input str>",
    "&'a mut &&[u8; N + 1]",
    "[u8; size_of::<A>()]",
    "*const *mut Self",
    "crate::a::Array<'a, 3, -1, true, 'x', { N > 1 }, self::T,>",
    "<A as super::a::Trait<B>>::Name<C>::Inner",
    "Option<<A>::B>",
    "Box<dyn for<'a, 'b> Fn(&'a u8, B) -> &'b u8 + Send + 'static>",
    "&(dyn (Trait) + ::core::marker::Sync +)",
    "Box<dyn Iterator<Item = u8, Gat<'a> = (), Other: Copy + 'a, N = 3>>",
    "impl Fn::() -> u8 + ?Sized",
    "[u8; if A { 1 } else { [2, 3][0] }]",
    "Array<{ let n = 1; n + 1 }>",
    "Box<Trait + Send>",
    "Box<'static + Send>",
    "Box<(Send) + Sync>",
    "for<'a> unsafe extern \"C\" fn(name: &'a u8, _: B, #[cfg(x)] a::B, ...) -> fn() -> !",
    "extern fn()",
    "some::mac![a b]",
];

const STRUCTS: &[&str] = &[
    "struct P;",
    "pub struct r#fn {}",
    "pub(crate) struct P<>();",
    "pub(super) struct P where {}",
    "pub(self) struct P<'a, 'b: 'a + 'static, 'c:,>;",
    "pub(in crate::a) struct P<#[cfg(x)] T: ?Sized + 'a = str, U: = Vec<Vec<T>>> { a: u8 }",
    "struct P<const N: usize = 3, const M: i8 = -1, const B: bool = { 1 > 2 }, const K: u8 = N>;",
    "struct P<F: for<'a> Fn(&'a u8) -> Vec<u8>, G: Fn() -> u8 = fn() -> u8>();",
    "struct P<T>() where T: Iterator<Item: Copy>, for<'a> &'a T: Into<u8> +, 'a: 'b,;",
    "struct P<T> where <T as A>::B: C<{ 1 }>, [T; 2]:, for<'a> fn(&'a T): Copy { a: T }",
];

fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap()
}

fn messages(grammar: TokenStream) -> Vec<String> {
    parse(grammar).diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect()
}

fn messages_for_type(ty: &TokenStream) -> Vec<String> {
    messages(quote!(struct P; %error <#ty> %%))
}

#[test]
fn every_form_of_type_is_accepted() {
    for ty in TYPES {
        assert_eq!(messages_for_type(&tokens(ty)), [""; 0], "{ty}");
    }
}

#[test]
fn a_malformed_type_is_refused() {
    for ty in ["[]", "[A B]", "[A, 3]", "[A;]", "[; 3]", "(A; 3)", "&mut", "A B", "{ A }", "fn"] {
        assert_eq!(messages_for_type(&tokens(ty)), ["this is not a Rust type"], "{ty}");
    }
}

#[test]
fn every_form_of_struct_is_accepted() {
    for item in STRUCTS.iter().map(|item| tokens(item)) {
        let Parsed { source, diagnostics, .. } = parse(quote!(#item %%));
        assert!(diagnostics.is_empty() && source.header.is_some(), "{item}");
    }
}

#[test]
fn a_malformed_struct_is_refused() {
    for item in ["enum P {}", "struct P", "struct P() {}", "struct P<T U>;", "struct fn;"] {
        let item = tokens(item);
        let wanted = "a grammar starts with the struct that is to become the parser";
        assert_eq!(messages(quote!(#item %%)), [wanted], "{item}");
    }
}

/// syn recurses, so each way to nest is tried at every depth up to the limit and beyond it.
#[test]
fn a_deep_type_is_accepted_or_refused_without_overflowing_the_stack() {
    for (open, close) in [
        ("& ", ""),
        ("(", ")"),
        ("[", "]"),
        ("A<", " >"),
        ("< ", " >::A"),
        ("fn() -> ", ""),
        ("dyn A(", ")"),
        ("A<B: ", " >"),
        ("dyn A<B: C + D, E = ", " >"),
        ("m!(", ")"),
    ] {
        let nested = |depth| tokens(&format!("{}A{}", open.repeat(depth), close.repeat(depth)));
        let in_header = |depth| {
            let ty = nested(depth);
            messages(quote!(struct P<T = #ty>; %%)).pop()
        };
        assert!((1..=400).find_map(in_header).unwrap().contains("400 tokens"), "{open}");
        let first_refused = (1..=400).find(|&depth| !messages_for_type(&nested(depth)).is_empty());
        for ty in [nested(first_refused.unwrap()), nested(1000)] {
            assert!(messages_for_type(&ty)[0].contains("400 tokens"), "{open}");
            assert!(messages(quote!(struct P<T = #ty>; %%))[0].contains("400 tokens"), "{open}");
        }
    }
}

#[test]
fn a_deep_attribute_of_a_parameter_is_refused() {
    let attribute = tokens(&format!("#[a{}{}]", "(".repeat(30), ")".repeat(30)));
    let wanted = "outside of its braces, this struct is nested more than 24 levels deep";
    assert_eq!(messages(quote!(struct P<#attribute T>; %%)), [wanted]);
}

#[test]
fn the_value_of_an_attribute_in_a_type_is_left_to_rustc() {
    let ty = tokens(&format!("fn(#[a = {}1] u8)", "! ".repeat(380)));
    assert_eq!(messages_for_type(&ty), [""; 0]);
}

#[test]
fn groups_without_delimiters_count_towards_the_depth_of_a_type() {
    let wrap = |inner: TokenStream, _| {
        let group = Group::new(Delimiter::None, inner);
        quote!(#group)
    };
    let nested = |depth: usize| (0..depth).fold(tokens("u8"), wrap);
    assert!(messages_for_type(&nested(300)).is_empty());
    assert!(messages_for_type(&nested(1000))[0].contains("400 tokens"));
}

#[test]
fn the_type_of_a_closure_parameter_cannot_be_deep() {
    let ty = tokens(&format!("{}A{}", "(".repeat(1000), ")".repeat(1000)));
    let found = messages(quote!(struct P; %% s : 'a'@a { |a: #ty| () }));
    assert_eq!(found, ["this is nested more than 100 levels deep"]);
}

#[test]
fn literals_have_their_values() {
    let value = |written: &str| {
        let grammar = tokens(&format!("struct P; %token {written} %%"));
        match parse(grammar).document.declarations.pop()? {
            Declaration::Token(token) => match token.symbol {
                SymbolRef::Literal(literal) => Some((literal.bytes, literal.character)),
                SymbolRef::Name(_) => None,
            },
            _ => None,
        }
    };
    assert_eq!(value(r"'\u{e9}'"), Some(("é".into(), Some(0xe9))));
    assert_eq!(value(r"b'\xe9'"), Some((vec![0xe9], Some(0xe9))));
    assert_eq!(value(r#"b"\xe9\n""#), Some((vec![0xe9, b'\n'], None)));
    assert_eq!(value(r##"r#"\n""#"##), Some((br#"\n""#.into(), None)));
    assert_eq!(value("r\"a\r\nb\""), Some(("a\nb".into(), None)));
    for other in [r#"c"a""#, r#""a"suffix"#, "1.5"] {
        assert_eq!(value(other), None, "{other}");
    }
}

#[test]
fn numbers_have_their_values() {
    let value = |written: &str| {
        let settings = parse(tokens(&format!("struct P; %expect {written} %%"))).document.settings;
        settings.expect.map(|expect| expect.count)
    };
    assert_eq!(["1_000", "0x1F", "0b11u8"].map(value), [Some(1000), Some(31), Some(3)]);
    assert_eq!(["4294967296", "1.0", "1e3", "'1'"].map(value), [None; 4]);
}
