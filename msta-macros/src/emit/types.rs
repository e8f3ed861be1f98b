//! Writes types: those of values, and the generics that every generated item repeats.

use msta_core::ast::{Input, RustType};
use msta_core::semantics::{Type, TypeId};
use msta_core::syntax::{find_word, mark, rebuild, regroup};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Lifetime, LifetimeParam};

use super::emitter::{Emitter, Signatures};

/// Whether `tokens` have the name of `parameter` among them, at any depth.
pub(super) fn mentions(tokens: &TokenStream, parameter: &GenericParam) -> bool {
    let name = match parameter {
        GenericParam::Lifetime(parameter) => &parameter.lifetime.ident,
        GenericParam::Type(parameter) => &parameter.ident,
        GenericParam::Const(parameter) => &parameter.ident,
    };
    find_word(tokens, &name.to_string()).is_some()
}

/// The parameters with their bounds, and as arguments. Unlike `split_for_impl`, it writes a comma
/// after each and no angle brackets, so that generated items can add parameters of their own.
fn open_lists(generics: Generics) -> (TokenStream, TokenStream) {
    let (mut declared, mut arguments) = (TokenStream::new(), TokenStream::new());
    for mut parameter in generics.params {
        let argument = match &mut parameter {
            GenericParam::Lifetime(parameter) => parameter.lifetime.to_token_stream(),
            GenericParam::Type(parameter) => {
                parameter.default = None;
                parameter.ident.to_token_stream()
            }
            GenericParam::Const(parameter) => {
                parameter.default = None;
                parameter.ident.to_token_stream()
            }
        };
        declared.extend(quote!(#parameter,));
        arguments.extend(quote!(#argument,));
    }
    (declared, arguments)
}

impl Emitter<'_> {
    fn declares_input_lifetime(&self) -> bool {
        self.header.generics.lifetimes().any(|parameter| parameter.lifetime.ident == "input")
    }

    /// The struct's generics, with `'input` in front if that is not among them.
    pub(super) fn generics_with_input(&self) -> Generics {
        let mut generics = self.header.generics.clone();
        if !self.declares_input_lifetime() {
            let input = LifetimeParam::new(Lifetime::new("'input", Span::call_site()));
            generics.params.insert(0, GenericParam::Lifetime(input));
        }
        generics
    }

    /// Whether `tokens` name `'input` or a parameter of the struct.
    pub(super) fn mentions_generics(&self, tokens: &TokenStream) -> bool {
        self.generics_with_input().params.iter().any(|parameter| mentions(tokens, parameter))
    }

    pub(super) fn write_signatures(&mut self) {
        let (name, settings) = (&self.header.name, &self.grammar.settings);
        let (impl_generics, type_generics, where_clause) = self.header.generics.split_for_impl();
        let (parameters, arguments) = open_lists(self.generics_with_input());
        self.signatures = Signatures {
            parser: quote!(#name #type_generics),
            impl_generics: impl_generics.into_token_stream(),
            input_lifetime: if self.declares_input_lifetime() { quote!() } else { quote!('input,) },
            input: match settings.input {
                Input::Bytes => quote!([::core::primitive::u8]),
                _ if self.reads_source() => quote!(::core::primitive::str),
                _ => quote!(()),
            },
            values: quote!(__Values<#arguments>),
            parameters,
            arguments,
            ..Signatures::default()
        };
        self.signatures.where_clause = self.substituted(where_clause.into_token_stream(), &[]);
        self.signatures.error =
            settings.error.as_ref().map_or_else(|| quote!(__rt::BoxError), |ty| self.written(ty));
        self.signatures.token = match (&settings.scanner, &settings.input) {
            (Some(ty), _) | (_, Input::Tokens(ty)) => self.written(ty),
            (_, Input::Enum { name, .. }) => self.token_enum_type(name),
            (_, Input::Abstract) => self.ty(TypeId::UNKNOWN),
            _ => quote!(()),
        };
        let Signatures { token, arguments, .. } = &self.signatures;
        self.signatures.carried = if self.holds_tokens {
            quote!(__rt::token::Held<#token>)
        } else {
            quote!(__Carried<#arguments>)
        };
        (self.signatures.reader, self.signatures.output) = self.reader_and_output_types();
    }

    fn written(&self, ty: &RustType) -> TokenStream {
        if ty.text.is_empty() {
            self.ty(TypeId::UNKNOWN)
        } else {
            self.substituted(self.source.code(ty.code).clone(), &[])
        }
    }

    pub(super) fn ty(&self, ty: TypeId) -> TokenStream {
        let Signatures { input, error, .. } = &self.signatures;
        match &self.semantics.types[ty] {
            Type::Unit | Type::Unknown => quote!(()),
            Type::Never => quote!(::core::convert::Infallible),
            Type::Text if self.reads_source() => quote!(&'input #input),
            Type::Text => quote!(&'input ::core::primitive::str),
            Type::Character if matches!(self.grammar.settings.input, Input::Bytes) => {
                quote!(::core::primitive::u8)
            }
            Type::Character => quote!(::core::primitive::char),
            Type::Error => quote!(__rt::Error<#error>),
            Type::Written(code, substitutions) => {
                self.substituted(self.source.code(*code).clone(), substitutions)
            }
            Type::Option(inner) => {
                let inner = self.ty(*inner);
                quote!(__rt::Option<#inner>)
            }
            Type::Vec(inner) => {
                let inner = self.ty(*inner);
                quote!(__rt::Vec<#inner>)
            }
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|&part| self.ty(part));
                quote!((#(#parts),*))
            }
        }
    }

    /// Whether a mistake in the grammar has left the type, or a part of it, unknown. rustc must
    /// then not be asked to check values against it.
    pub(super) fn is_unknown(&self, ty: TypeId) -> bool {
        match &self.semantics.types[ty] {
            Type::Unknown => true,
            Type::Option(inner) | Type::Vec(inner) => self.is_unknown(*inner),
            Type::Tuple(parts) => parts.iter().any(|&part| self.is_unknown(part)),
            Type::Written(_, substitutions) => {
                substitutions.iter().any(|&(_, ty)| self.is_unknown(ty))
            }
            _ => false,
        }
    }

    /// The type for a variable, which rustc is left to infer if it is unknown.
    pub(super) fn annotation(&self, ty: TypeId) -> TokenStream {
        if self.is_unknown(ty) { quote!(_) } else { self.ty(ty) }
    }

    /// Puts types in the place of a rule's parameters, and the struct in that of `Self`.
    pub(super) fn substituted(
        &self,
        tokens: TokenStream,
        substitutions: &[(String, TypeId)],
    ) -> TokenStream {
        self.substituted_if_needed(tokens.clone(), substitutions).unwrap_or(tokens)
    }

    /// Returns `None` if there is nothing to replace, so that `tokens` can be passed on untouched.
    fn substituted_if_needed(
        &self,
        tokens: TokenStream,
        substitutions: &[(String, TypeId)],
    ) -> Option<TokenStream> {
        let (mut output, mut is_changed) = (Vec::new(), false);
        let mut trees = tokens.into_iter().peekable();
        while let Some(tree) = trees.next() {
            let replacement = match &tree {
                TokenTree::Ident(word) => {
                    let text = word.to_string();
                    let before = |back: usize| mark(output.iter().nth_back(back));
                    // `X` is not the parameter in `'X`, `path::X` and `Trait<X = …>`.
                    let is_other =
                        matches!((before(1), before(0)), (_, Some('\'')) | (Some(':'), Some(':')))
                            || mark(trees.peek()) == Some('=');
                    match substitutions.iter().find(|(name, _)| *name == text && !is_other) {
                        Some(&(_, ty)) => Some(self.ty(ty)),
                        None => (text == "Self").then(|| self.signatures.parser.clone()),
                    }
                }
                TokenTree::Group(group) => self
                    .substituted_if_needed(group.stream(), substitutions)
                    .map(|inner| regroup(group, inner).into()),
                TokenTree::Punct(_) | TokenTree::Literal(_) => None,
            };
            is_changed |= replacement.is_some();
            match replacement {
                Some(replacement) => output.extend(replacement),
                None => output.push(tree),
            }
        }
        is_changed.then(|| rebuild(output))
    }
}
