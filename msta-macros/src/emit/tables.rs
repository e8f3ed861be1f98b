//! Writes the tables. Each array is one byte string, which costs rustc next to nothing.

use msta_runtime::tables::{Field, LayoutKinds, Recovery, TablesIn};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::emitter::{Emitter, Goal};

impl Emitter<'_> {
    /// A faulty grammar gets empty tables, so that the rest of its code still compiles.
    pub(super) fn tables(&self) -> TokenStream {
        let empty = TablesIn::default();
        let encoded = self.packed.map_or(&empty, |packed| &packed.encoded);
        let ty = quote!(__rt::tables::Tables);
        let mut tables = constant("__TABLES", &ty, &encoded.fields());
        if self.semantics.tree.is_some() {
            let encoded = self.tree_tables.map_or(&empty, |tree| &tree.packed.encoded);
            tables.extend(constant("__TREE_TABLES", &ty, &encoded.fields()));
        }
        tables
    }

    /// An expression for the tables, in the method that scans. Under `%tree` that is compiled once
    /// for each machine.
    pub(super) fn lexer_tables(&self) -> TokenStream {
        match self.semantics.tree {
            Some(_) => quote!({ if __IS_FOR_TREE { __TREE_TABLES } else { __TABLES } }),
            None => quote!(__TABLES),
        }
    }
}

pub(super) fn tables_of(goal: Goal) -> TokenStream {
    match goal {
        Goal::Value => quote!(__TABLES),
        Goal::Tree => quote!(__TREE_TABLES),
    }
}

/// Declares `name` as a constant reference to a struct `ty` that has these fields.
///
/// The optimiser sees through a constant, but would copy its arrays to each use. So each array is a
/// static of its own.
pub(super) fn constant(name: &str, ty: &TokenStream, fields: &[(&str, Field)]) -> TokenStream {
    let (mut statics, mut values) = (TokenStream::new(), TokenStream::new());
    for (field, value) in fields {
        let value = match *value {
            Field::Bytes(bytes) => {
                let item = format_ident!("{name}_{}", field.to_uppercase());
                let (length, bytes) = (bytes.len(), Literal::byte_string(bytes));
                statics.extend(quote!(static #item: [::core::primitive::u8; #length] = *#bytes;));
                quote!(&#item)
            }
            Field::Number(number) => quote!(#number),
            Field::Flag(flag) => quote!(#flag),
            Field::Terminals(terminals) => {
                let variant = format_ident!("{}", format!("{terminals:?}"));
                quote!(__rt::tables::Terminals::#variant)
            }
            Field::Recovery(options) => options.map_or_else(|| quote!(__rt::None), recovery),
            Field::Layout(kinds) => kinds.map_or_else(|| quote!(__rt::None), layout),
        };
        let field = format_ident!("{field}");
        values.extend(quote!(#field: #value,));
    }
    let name = format_ident!("{name}");
    quote!(#statics const #name: &#ty<'static> = &#ty { #values };)
}

fn recovery(options: Recovery) -> TokenStream {
    let Recovery { method, matches, max_lookahead, increment, popped_states, discarded } = options;
    let method = format_ident!("{}", format!("{method:?}"));
    quote! {
        __rt::Some(__rt::tables::Recovery {
            method: __rt::tables::Method::#method,
            matches: #matches,
            max_lookahead: #max_lookahead,
            increment: #increment,
            popped_states: #popped_states,
            discarded: #discarded,
        })
    }
}

fn layout(kinds: LayoutKinds) -> TokenStream {
    let [line_end, indent, dedent] = [kinds.line_end, kinds.indent, kinds.dedent].map(|it| it.0);
    quote! {
        __rt::Some(__rt::tables::LayoutKinds {
            line_end: __Kind(#line_end),
            indent: __Kind(#indent),
            dedent: __Kind(#dedent),
        })
    }
}
