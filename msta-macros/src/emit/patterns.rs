//! Writes the tables through which an error consults the lexer's patterns.

use msta_core::lexer::SparseDfa;
use msta_runtime::input::Matched;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::emitter::{Emitter, TokenOrigin};

impl Emitter<'_> {
    /// `Reader::lexer`, if the grammar has a lexer.
    pub(super) fn lexer_view(&self) -> Option<TokenStream> {
        let modes = self.semantics.modes.iter().zip(self.lexers).map(|(mode, lexer)| {
            let matches: Vec<Matched> = lexer.rivals.iter().map(|rival| rival.matched).collect();
            let (name, sparse) = (&mode.name, SparseDfa::new(&lexer.dfa, &matches));
            let classes = crate::matcher::classes(&sparse.classes, &quote!(__rt));
            let [rows, edges, rivals] =
                [sparse.rows, sparse.edges, sparse.rivals].map(|it| Literal::byte_string(&it));
            quote! {
                __rt::error::patterns::Patterns {
                    mode_name: #name,
                    classes: #classes,
                    rows: #rows,
                    edges: #edges,
                    rivals: #rivals,
                }
            }
        });
        (self.origin == TokenOrigin::Patterns).then(|| {
            quote! {
                fn lexer(&self) -> __rt::Option<__rt::input::LexerView<'_>> {
                    static __MODES: &[__rt::error::patterns::Patterns<'static>] = &[#(#modes),*];
                    __rt::Some(self.reader.view(__MODES))
                }
            }
        })
    }
}
