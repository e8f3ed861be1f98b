//! Writes types: those of values, and the generics that every generated item repeats.

use msta_core::ast::{Input, RustType};
use msta_core::semantics::{Type, TypeId};
use msta_core::syntax::Parameter;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use super::Emitter;

/// Pieces that are written once and used often.
#[derive(Default)]
pub(super) struct Signatures {
    /// The user's struct with its arguments.
    pub parser: TokenStream,
    pub impl_generics: TokenStream,
    pub where_clause: TokenStream,
    /// `'input,` unless the struct has that lifetime already.
    pub input_lifetime: TokenStream,
    /// The struct's parameters after `input_lifetime`, each with a comma: with their bounds, and as
    /// arguments.
    pub parameters: TokenStream,
    pub arguments: TokenStream,
    pub error: TokenStream,
    /// `str`, `[u8]`, or `()` for tokens.
    pub input: TokenStream,
    /// The type of the user's tokens, which are read or else emitted.
    pub token: TokenStream,
    /// What a token carries until it is shifted.
    pub carried: TokenStream,
    pub values: TokenStream,
}

fn mark(tree: Option<&TokenTree>) -> Option<char> {
    match tree {
        Some(TokenTree::Punct(mark)) => Some(mark.as_char()),
        _ => None,
    }
}

/// The parameters with bounds and without defaults, and as arguments, each with a comma.
pub(super) fn lists(parameters: &[Parameter]) -> (TokenStream, TokenStream) {
    let (mut declared, mut arguments) = (TokenStream::new(), TokenStream::new());
    for Parameter { declaration, argument, .. } in parameters {
        declared.extend(quote!(#declaration,));
        arguments.extend(quote!(#argument,));
    }
    (declared, arguments)
}

impl Emitter<'_> {
    /// The struct's parameters, after `'input` if that is not among them.
    pub(super) fn parameters_with_input(&self) -> Vec<Parameter> {
        let mut parameters = self.header.parameters.clone();
        if !parameters.iter().any(|parameter| parameter.is_lifetime && parameter.name == "input") {
            let (name, declaration, argument) =
                ("input".to_owned(), quote!('input), quote!('input));
            parameters.insert(0, Parameter { name, is_lifetime: true, declaration, argument });
        }
        parameters
    }

    pub(super) fn write_signatures(&mut self) {
        let (name, settings) = (&self.header.name, &self.grammar.settings);
        let (own_parameters, own_arguments) = lists(&self.header.parameters);
        let with_input = self.parameters_with_input();
        let (parameters, arguments) = lists(&with_input);
        self.signatures = Signatures {
            parser: if own_arguments.is_empty() {
                quote!(#name)
            } else {
                quote!(#name<#own_arguments>)
            },
            impl_generics: quote!(<#own_parameters>),
            input_lifetime: if with_input.len() > self.header.parameters.len() {
                quote!('input,)
            } else {
                quote!()
            },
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
        let predicates = &self.header.predicates;
        self.signatures.where_clause = self.substituted(quote!(where #(#predicates,)*), &[]);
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
            quote!(__rt::machine::Held<#token>)
        } else {
            quote!(__Carried<#arguments>)
        };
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

    /// Whether a mistake has left the type, or a part of it, unknown. No value of it is then
    /// checked.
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
        let mut output = Vec::new();
        let mut trees = tokens.into_iter().peekable();
        while let Some(tree) = trees.next() {
            match tree {
                TokenTree::Ident(word) => {
                    let text = word.to_string();
                    let before = |back: usize| mark(output.iter().nth_back(back));
                    // These are no parameters: `'X`, `path::X` and `Trait<X = …>`.
                    let is_other =
                        matches!((before(1), before(0)), (_, Some('\'')) | (Some(':'), Some(':')))
                            || mark(trees.peek()) == Some('=');
                    match substitutions.iter().find(|(name, _)| *name == text && !is_other) {
                        Some(&(_, ty)) => output.extend(self.ty(ty)),
                        None if text == "Self" => output.extend(self.signatures.parser.clone()),
                        None => output.push(word.into()),
                    }
                }
                TokenTree::Group(group) => {
                    let mut copy = Group::new(
                        group.delimiter(),
                        self.substituted(group.stream(), substitutions),
                    );
                    copy.set_span(group.span());
                    output.push(copy.into());
                }
                other => output.push(other),
            }
        }
        output.into_iter().collect()
    }
}
