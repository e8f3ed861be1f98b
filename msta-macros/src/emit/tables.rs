//! Writes the tables. Each array is one byte string, which costs rustc next to nothing.

use msta_runtime::scanner::regular::Regular;
use msta_runtime::tables::{Recovery, Tables};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::Emitter;

/// A static for each array, and the fields that refer to them.
fn arrays(prefix: &str, arrays: &[(&str, &[u8])]) -> (TokenStream, TokenStream) {
    let (mut statics, mut fields) = (TokenStream::new(), TokenStream::new());
    for &(name, bytes) in arrays {
        let (field, item) = (
            Ident::new(name, Span::call_site()),
            Ident::new(&format!("__{prefix}_{}", name.to_uppercase()), Span::call_site()),
        );
        let (length, bytes) = (bytes.len(), Literal::byte_string(bytes));
        statics.extend(quote!(static #item: [::core::primitive::u8; #length] = *#bytes;));
        fields.extend(quote!(#field: &#item,));
    }
    (statics, fields)
}

impl Emitter<'_> {
    pub(super) fn tables(&self) -> TokenStream {
        let Tables {
            tokens,
            states,
            reading_states,
            starts,
            rows,
            cells,
            reductions,
            gotos,
            decisions,
            value_stacks,
            fallbacks,
            names: _,
            max_depth,
            spans,
            is_scanner,
            recovery: options,
            reads_errors,
            steers_recovery,
        } = self.product.map_or_else(Tables::default, |product| product.tables);
        let (statics, fields) = arrays(
            "PARSER",
            &[
                ("rows", rows),
                ("cells", cells),
                ("reductions", reductions),
                ("gotos", gotos),
                ("decisions", decisions),
                ("value_stacks", value_stacks),
                ("fallbacks", fallbacks),
            ],
        );
        let names = self.grammar.tokens.iter().map(|token| &token.shown);
        let recovery = options.map_or_else(|| quote!(__rt::None), recovery);
        let regular = self.product.and_then(|product| product.regular.as_ref()).map(regular);
        quote! {
            #statics
            #regular
            const __TABLES: &__rt::tables::Tables<'static> = &__rt::tables::Tables {
                #fields
                tokens: #tokens,
                states: #states,
                reading_states: #reading_states,
                starts: &[#(#starts),*],
                names: &[#(#names),*],
                max_depth: #max_depth,
                spans: #spans,
                is_scanner: #is_scanner,
                recovery: #recovery,
                reads_errors: #reads_errors,
                steers_recovery: #steers_recovery,
            };
        }
    }
}

fn recovery(
    Recovery { method, matches, max_lookahead, increment, popped_states, discarded }: Recovery,
) -> TokenStream {
    let method = Ident::new(&format!("{method:?}"), Span::call_site());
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

fn regular(Regular { classes, cells, steps, stacks, entries, width }: &Regular) -> TokenStream {
    let (class_statics, class_fields) =
        arrays("CLASSES", &[("low", classes.low), ("high", classes.high)]);
    let (statics, fields) = arrays(
        "REGULAR",
        &[("cells", cells), ("steps", steps), ("stacks", stacks), ("entries", entries)],
    );
    quote! {
        #class_statics
        #statics
        const __REGULAR: &__rt::scanner::regular::Regular<'static> =
            &__rt::scanner::regular::Regular {
                classes: __rt::classes::Classes { #class_fields },
                #fields
                width: #width,
            };
    }
}
