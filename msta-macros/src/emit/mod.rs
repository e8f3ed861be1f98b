//! Writes the Rust of a parser: its tables, its actions, and the machine that joins them to the
//! driver.
//!
//! All but the struct, the token enum and the user's items goes into one `const _` block. Every
//! name in it starts with `__` and every path is absolute, since the user's module may define any
//! other. Actions become methods of the struct, with their own tokens and spans, so that `self`
//! works and rustc's errors and lints point into them.

mod calls;
mod contests;
mod direct;
mod emitter;
mod guards;
mod handover;
mod input;
mod lexer;
mod machine;
mod methods;
mod patterns;
mod recounting;
mod reduction;
mod repair;
mod routines;
mod scanner;
mod storage;
mod tables;
mod token_enum;
mod tokens;
mod tree;
mod types;
mod views;

use emitter::{Emitter, Signatures};
use msta_core::pipeline::Compiled;
use msta_core::syntax::RustCode;
use proc_macro2::TokenStream;
use quote::quote;

/// `msta` is the path of that crate.
pub fn emit(msta: &TokenStream, source: &RustCode, compiled: &Compiled) -> TokenStream {
    let RustCode { definition, items, header, inherited, .. } = source;
    let Some(header) = header else { return items.clone() };
    let mut emitter = Emitter::new(source, header, compiled);
    emitter.write_signatures();
    emitter.direct = emitter.plan_direct();
    let Signatures { impl_generics, parser, where_clause, .. } = &emitter.signatures;
    let (token_enum, tables) = (emitter.token_enum().into_iter(), emitter.tables());
    let (machine, input) = (emitter.machine(), emitter.input_code());
    let (input_items, input_methods) = (input.items, input.methods);
    let (routines, guards, direct) =
        (emitter.routines(), emitter.guards(), emitter.direct_method());
    let (views, tree_machine) = (emitter.views(msta).into_iter(), emitter.tree_machine());
    let (attributes, items) = (inherited.all(), inherited.on_each(items));
    quote! {
        #definition
        #(#attributes #token_enum)*
        #(#attributes #views)*
        #items
        #attributes
        const _: () = {
            use #msta::__private::runtime as __rt;
            #[allow(unused_imports)]
            use __rt::ids::{Code as __Code, Kind as __Kind};

            #tables
            #input_items
            #machine
            #tree_machine
            impl #impl_generics #parser #where_clause {
                #input_methods
                #routines
                #guards
                #direct
            }
        };
    }
}
