//! Writes the methods that take apart a token of the user's.
//!
//! A token is normally taken apart as it is scanned. It is *held* whole until it is shifted if it
//! has no action to run, as with `%input enum`, if a guard wants to see it, or if a soft
//! keyword may yet have to go through the pattern of its fallback.

use msta_core::ast::{Input, Matcher};
use msta_core::semantics::{Lexeme, TypeId};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::emitter::{Emitter, Signatures, kind, number};
use super::storage::{carried_variant, push};

impl Emitter<'_> {
    pub(super) fn token_methods(&self) -> TokenStream {
        let Signatures { input_lifetime, token, error, carried, values, .. } = &self.signatures;
        let receiver = self.lexer_receiver();
        let (classify, store) = match &self.grammar.settings.input {
            Input::Enum { name, .. } => self.enum_matches(&self.enum_name(name)),
            _ if self.holds_tokens => (self.holding_match(), self.storing_match()),
            _ => (self.converting_match(), quote!()),
        };
        let fall_back = self.token_fall_back_method();
        let store = self.holds_tokens.then(|| {
            quote! {
                #[inline(always)]
                fn __msta_store<#input_lifetime>(
                    #receiver
                    __held: #carried,
                    __span: __rt::Span,
                    __values: &mut #values,
                ) -> __rt::Result<(), #error> {
                    let __rt::Some(__lexeme) = __held.lexeme else { return __rt::Ok(()) };
                    #store
                    __rt::Ok(())
                }
            }
        });
        quote! {
            #[inline(always)]
            fn __msta_scan<
                #input_lifetime
                __Items: ::core::iter::Iterator<Item: __rt::input::Item<#token, #error>>,
            >(
                #receiver
                __items: &mut __rt::input::Items<__Items>,
                __faults: &mut __rt::token::Faults<#error>,
            ) -> __rt::token::Token<#carried> {
                #[allow(unused_labels)]
                'scan: loop {
                    let __read = __items.read(__TABLES, __faults);
                    let (__token, __span): (#token, __rt::Span) = match __read {
                        __rt::Ok(__read) => __read,
                        __rt::Err(__other) => return __other,
                    };
                    #classify
                }
            }

            #store
            #fall_back
        }
    }

    /// A soft keyword whose fallback has a value goes through that token's patterns. It is invalid
    /// if none of them matches it.
    fn token_fall_back_method(&self) -> Option<TokenStream> {
        if !self.has_typed_fallback() || self.has_token_enum() {
            return None;
        }
        let Signatures { input_lifetime, error, carried, .. } = &self.signatures;
        let (mut arms, mut kinds) = (Vec::new(), Vec::new());
        for (index, (lexeme, pattern, guard)) in self.rust_lexemes().enumerate() {
            if let Some(token) = lexeme.token.filter(|&token| self.is_typed_fallback(token)) {
                let (kind, index, guard) =
                    (number(token.index()), number(index), guard.into_iter());
                arms.push(classifying_arm(
                    pattern,
                    &quote!(if __kind.0 == #kind #(&& { #guard })*),
                    &quote!(#index),
                ));
                kinds.push(kind);
            }
        }
        let (receiver, held) = (self.lexer_receiver(), held(&quote!(__lexeme)));
        Some(quote! {
            fn __msta_fall_back<#input_lifetime>(
                #receiver
                __keyword: __rt::token::Token<#carried>,
                __kind: __Kind,
            ) -> __rt::Result<__rt::token::Token<#carried>, __rt::error::Fault<#error>> {
                if ![#(#kinds),*].contains(&__kind.0) {
                    return __rt::Ok(__keyword.held_as(__kind));
                }
                let __span = __keyword.span;
                let __rt::Some(__rt::token::Held { token: __token, .. }) = __keyword.value else {
                    return __rt::values::never();
                };
                let __lexeme = 'classified: {
                    match __token { #(#arms)* _ => {} }
                    return __rt::Err(__rt::error::Fault::invalid(__span));
                };
                __rt::Ok(#held)
            }
        })
    }

    /// The code that finds the kind of a variant, and the code that pushes its value.
    fn enum_matches(&self, name: &Ident) -> (TokenStream, TokenStream) {
        let (mut kinds, mut stores) = (TokenStream::new(), TokenStream::new());
        for (token, variant) in &self.semantics.variants {
            let (variant, kind) =
                (self.user_ident(variant, self.located(variant.origin)), kind(*token));
            kinds.extend(quote!(#name::#variant { .. } => #kind,));
            let stack = self.semantics.token_stacks[token.index()];
            if let Some(ty) = stack.filter(|&ty| ty != TypeId::UNKNOWN) {
                let store = push(ty, &quote!(__value));
                stores.extend(quote!(#name::#variant(__value) => { #store }));
            }
        }
        let variants = &self.semantics.variants;
        let is_bare = variants.iter().all(|(token, _)| self.payload(token.index()).is_none());
        let token = match is_bare && !self.peeks_tokens() {
            true => quote!(__rt::token::Token::plain(__kind, __span)),
            false => held(&quote!(0)),
        };
        let kind = look_up(&kinds);
        let classify = quote!(#kind return #token;);
        (classify, quote!(match __held.token { #stores #[allow(unreachable_patterns)] _ => {} }))
    }

    /// An expression that takes out of `__token` the value that its kind has, which is a `ty`.
    pub(super) fn carried_value(&self, ty: TypeId) -> TokenStream {
        let mut patterns = Vec::new();
        if let Input::Enum { name, .. } = &self.grammar.settings.input {
            let name = self.enum_name(name);
            for (token, variant) in &self.semantics.variants {
                if self.semantics.token_stacks[token.index()] == Some(ty) {
                    let variant = self.user_ident(variant, self.located(variant.origin));
                    patterns
                        .push(quote!(__rt::token::Held { token: #name::#variant(__value), .. }));
                }
            }
        } else if self.carried_stacks().contains(&ty) {
            let variant = carried_variant(ty);
            patterns.push(quote!(__Carried::#variant(__value)));
        }
        quote! {
            match __token.value.take() {
                #(__rt::Some(#patterns) => __value,)*
                __other => __rt::values::never_with(__other),
            }
        }
    }

    fn rust_lexemes(&self) -> impl Iterator<Item = (&Lexeme, &TokenStream, Option<&TokenStream>)> {
        self.lexemes().filter_map(|lexeme| match lexeme.matcher {
            Matcher::Rust { pattern, guard } => Some((
                lexeme,
                self.source.code(pattern),
                guard.map(|guard| self.source.code(guard)),
            )),
            _ => None,
        })
    }

    fn converting_arm(
        &self,
        lexeme: &Lexeme,
        pattern: &TokenStream,
        guard: Option<&TokenStream>,
    ) -> TokenStream {
        let (value, guard) =
            (self.token_value(lexeme, &quote!(), &self.invalid_token()), guard.into_iter());
        let then = match lexeme.token.map(|token| self.carrying(lexeme, token)) {
            Some(token) => quote!(return #token;),
            None => quote!(continue 'scan;),
        };
        quote!(#pattern #(if #guard)* => { #value #then })
    }

    /// Takes `__token` apart and returns it. A token that has no value or action gets its kind from
    /// a second `match`, which the optimiser can turn into a look-up.
    fn converting_match(&self) -> TokenStream {
        let (mut arms, mut kinds) = (TokenStream::new(), TokenStream::new());
        for (lexeme, pattern, guard) in self.rust_lexemes() {
            let is_plain = self.is_plain(lexeme) && guard.is_none() && has_only_paths(pattern);
            if let Some(token) = lexeme.token.filter(|_| is_plain) {
                let kind = kind(token);
                kinds.extend(quote!(#pattern => #kind,));
                arms.extend(quote!(#pattern => {}));
            } else {
                arms.extend(self.converting_arm(lexeme, pattern, guard));
            }
        }
        let unmatched = unmatched();
        let plain = (!kinds.is_empty()).then(|| {
            let kind = look_up(&kinds);
            quote! {
                __rt::hint::keep_apart();
                #kind
                return __rt::token::Token::plain(__kind, __span);
            }
        });
        quote!(match __token { #arms #unmatched } #plain)
    }

    /// Finds the kind of `__token` and returns it whole.
    fn holding_match(&self) -> TokenStream {
        let arms = self.rust_lexemes().enumerate().map(|(index, (lexeme, pattern, guard))| {
            let Some(token) = lexeme.token else {
                return self.converting_arm(lexeme, pattern, guard);
            };
            let (kind, index, guard) = (kind(token), number(index), guard.into_iter());
            classifying_arm(pattern, &quote!(#(if #guard)*), &quote!((#kind, #index)))
        });
        let (unmatched, held) = (unmatched(), held(&quote!(__lexeme)));
        quote! {
            let (__kind, __lexeme) = 'classified: {
                if true {
                    match __token { #(#arms)* #unmatched }
                }
                continue 'scan;
            };
            return #held;
        }
    }

    /// Runs the action of the pattern that a held token matched, and pushes the value.
    fn storing_match(&self) -> TokenStream {
        let tokens = self.rust_lexemes().enumerate().filter(|(_, (each, ..))| each.token.is_some());
        let arms = tokens.map(|(index, (lexeme, pattern, _))| {
            let value = self.token_value(lexeme, &quote!(), &quote!(return __rt::Err(__error)));
            let index = number(index);
            let store = self.stack_of(lexeme).map(|ty| push(ty, &quote!(__value)));
            quote! {
                #[allow(unused_variables)]
                #pattern if __lexeme == #index => {
                    #value
                    #store
                }
            }
        });
        quote!(match __held.token { #(#arms)* _ => {} })
    }
}

/// Binds `__kind` by `arms` that each yield a number. Kept apart from what follows, they become a
/// look-up and not a jump, which would be mispredicted.
fn look_up(arms: &TokenStream) -> TokenStream {
    quote! {
        #[allow(unreachable_patterns)]
        let __kind = match __token { #arms _ => __TABLES.invalid() };
        __rt::hint::keep_apart();
    }
}

/// Whether a pattern certainly binds nothing and compares no literal, so that it can be matched
/// twice at no cost.
fn has_only_paths(pattern: &TokenStream) -> bool {
    let trees: Vec<TokenTree> = pattern.clone().into_iter().collect();
    let are_colons = |pair: Option<&[TokenTree]>| {
        matches!(pair, Some([TokenTree::Punct(first), TokenTree::Punct(second)])
            if first.as_char() == ':' && second.as_char() == ':')
    };
    trees.iter().enumerate().all(|(at, tree)| match tree {
        TokenTree::Group(group) => has_only_paths(&group.stream()),
        TokenTree::Ident(word) => {
            word == "_"
                || are_colons(trees.get(at + 1..at + 3))
                || are_colons(trees.get(at.saturating_sub(2)..at))
        }
        TokenTree::Punct(mark) => mark.as_char() != '!',
        TokenTree::Literal(_) => false,
    })
}

/// An arm that leaves the block `'classified` with `result`, if the token matches `pattern` and the
/// `if` of `condition`.
///
/// A pattern moves what it binds only once its `if` has held. So the code jumps out from inside the
/// `if`, and the token stays whole.
fn classifying_arm(
    pattern: &TokenStream,
    condition: &TokenStream,
    result: &TokenStream,
) -> TokenStream {
    quote! {
        #[allow(unused_variables, unused_mut, unreachable_code)]
        #pattern if { #condition { break 'classified #result; } false } =>
            return __rt::values::never(),
    }
}

fn held(lexeme: &TokenStream) -> TokenStream {
    let held = quote!(__rt::token::Held { token: __token, lexeme: __rt::Some(#lexeme) });
    quote!(__rt::token::Token::new(__kind, __span, __rt::Some(#held)))
}

fn unmatched() -> TokenStream {
    quote! {
        #[allow(unreachable_patterns)]
        _ => {
            let __fault = __rt::error::Fault::invalid(__span);
            return __rt::token::Token::invalid(__fault, __TABLES, __faults);
        }
    }
}
