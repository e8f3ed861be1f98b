//! Writes the enum of `%input enum`, with those of the struct's parameters that it needs.

use msta_core::ast::{Input, Name};
use msta_core::semantics::TypeId;
use msta_core::syntax::{Parameter, find_word};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Emitter;
use super::types::lists;

impl Emitter<'_> {
    /// The struct's parameters, and `'input`: those that the types of tokens mention, and the
    /// others.
    fn enum_parameters(&self) -> (Vec<Parameter>, Vec<Parameter>) {
        let payloads: TokenStream = self
            .semantics
            .variants
            .iter()
            .filter_map(|(token, _)| self.payload(token.index()))
            .collect();
        let is_mentioned = |parameter: &Parameter| find_word(&payloads, &parameter.name).is_some();
        self.parameters_with_input().into_iter().partition(is_mentioned)
    }

    pub(super) fn payload(&self, token: usize) -> Option<TokenStream> {
        Some(self.semantics.token_types[token])
            .filter(|&ty| ty != TypeId::UNIT && ty != TypeId::UNKNOWN)
            .map(|ty| self.ty(ty))
    }

    pub(super) fn enum_name(&self, name: &Name) -> Ident {
        self.user_ident(name, self.source.spans(name.origin).0)
    }

    pub(super) fn token_enum_type(&self, name: &Name) -> TokenStream {
        let (name, (_, arguments)) = (self.enum_name(name), lists(&self.enum_parameters().0));
        quote!(#name<#arguments>)
    }

    pub(super) fn token_enum(&self) -> Option<TokenStream> {
        let Input::Enum { attributes, name } = &self.grammar.settings.input else { return None };
        let (used, unused) = self.enum_parameters();
        let (attributes, visibility, parameters) =
            (self.source.code(*attributes), &self.header.visibility, lists(&used).0);
        let applies = |predicate: &&TokenStream| {
            unused.iter().all(|other| find_word(predicate, &other.name).is_none())
        };
        let predicates = self.header.predicates.iter().filter(applies);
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
            #visibility enum #name<#parameters> where #(#predicates,)* { #(#variants)* }
        })
    }
}
