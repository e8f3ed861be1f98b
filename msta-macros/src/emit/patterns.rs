//! Writes the tables through which an error consults the lexer's patterns.

use msta_core::ast::Switch;
use msta_core::lexer::SparseDfa;
use msta_core::semantics::Lexeme;
use msta_runtime::error::patterns::{Matched, ModeChange};
use msta_runtime::ids::{Kind, ModeId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::emitter::{Emitter, TokenOrigin};

impl Emitter<'_> {
    /// `Reader::lexer`, if the grammar has a lexer.
    pub(super) fn lexer_view(&self) -> Option<TokenStream> {
        let modes = self.semantics.modes.iter().zip(self.lexers).map(|(mode, dfa)| {
            let matches: Vec<Matched> = mode.lexemes.iter().map(matched).collect();
            let (name, sparse) = (&mode.name, SparseDfa::new(dfa, &matches));
            let classes = crate::matcher::classes(&sparse.classes, &quote!(__rt));
            let [rows, edges] = [sparse.rows, sparse.edges].map(|it| Literal::byte_string(&it));
            quote! {
                __rt::error::patterns::Patterns {
                    mode_name: #name,
                    classes: #classes,
                    rows: #rows,
                    edges: #edges,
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

fn matched(lexeme: &Lexeme) -> Matched {
    let change = match lexeme.switch {
        None => ModeChange::Stay,
        Some(Switch::Pop) => ModeChange::Pop,
        Some(Switch::Push(mode)) => ModeChange::Push(ModeId::new(mode.index())),
    };
    Matched { kind: lexeme.token.map(|token| Kind::new(token.index())), change }
}
