//! Writes the enum of `%input enum`, with those of the struct's parameters that it needs.

use msta_core::ast::{Input, Name};
use msta_core::semantics::TypeId;
use msta_core::syntax::find_word;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics};

use super::emitter::Emitter;
use super::types::mentions;

impl Emitter<'_> {
    /// The parameters that the types of tokens mention, `'input` included, with the predicates of
    /// the `where` clause that mention no other.
    fn enum_generics(&self) -> Generics {
        let variants = self.semantics.variants.iter();
        let payloads: TokenStream =
            variants.filter_map(|(token, _)| self.payload(token.index())).collect();
        let mut generics = self.generics_with_input();
        let (used, unused): (Vec<GenericParam>, Vec<GenericParam>) =
            generics.params.into_iter().partition(|parameter| mentions(&payloads, parameter));
        generics.params = used.into_iter().collect();
        if let Some(clause) = &mut generics.where_clause {
            let applies = |predicate: &syn::WherePredicate| {
                let tokens = predicate.to_token_stream();
                !unused.iter().any(|parameter| mentions(&tokens, parameter))
            };
            clause.predicates =
                std::mem::take(&mut clause.predicates).into_iter().filter(applies).collect();
        }
        generics
    }

    /// The type of the value that the variant for `token` holds, if it holds one.
    pub(super) fn payload(&self, token: usize) -> Option<TokenStream> {
        Some(self.semantics.token_types[token])
            .filter(|&ty| ty != TypeId::UNIT && ty != TypeId::UNKNOWN)
            .map(|ty| self.ty(ty))
    }

    pub(super) fn enum_name(&self, name: &Name) -> Ident {
        self.user_ident(name, self.source.spans(name.origin).0)
    }

    pub(super) fn token_enum_type(&self, name: &Name) -> TokenStream {
        let (name, generics) = (self.enum_name(name), self.enum_generics());
        let (_, arguments, _) = generics.split_for_impl();
        quote!(#name #arguments)
    }

    pub(super) fn token_enum(&self) -> Option<TokenStream> {
        let Input::Enum { attributes, name } = &self.grammar.settings.input else { return None };
        let (attributes, visibility) = (self.source.code(*attributes), &self.header.visibility);
        let generics = self.enum_generics();
        let (parameters, _, where_clause) = generics.split_for_impl();
        let variants = self.semantics.variants.iter().map(|(token, name)| {
            let (variant, payload) = (
                self.user_ident(name, self.located(name.origin)),
                self.payload(token.index()).into_iter(),
            );
            let doc = format!("The token `{}`.", self.grammar.tokens[*token].shown);
            quote!(#[doc = #doc] #variant #((#payload))*,)
        });
        let doc = find_word(attributes, "doc")
            .is_none()
            .then(|| format!("The tokens that `{}` parses.", self.header.name))
            .into_iter();
        let name = self.enum_name(name);
        Some(quote! {
            #(#[doc = #doc])*
            #attributes
            #[allow(non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]
            #visibility enum #name #parameters #where_clause { #(#variants)* }
        })
    }
}
