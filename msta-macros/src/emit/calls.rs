//! Writes one run of an action: the bindings that it sees, and its body with `$1` and `@name`
//! replaced.

use msta_core::semantics::{Binder, Call, Extent, Referent, TypeId, Value};
use msta_core::syntax::{mark, rebuild, regroup, substitute_references};
use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::emitter::{Emitter, numbered};

/// What an action is given, which depends on where it runs.
pub(super) trait Surroundings {
    /// `at` is where rustc is to show it if its type is wrong.
    fn value(&self, value: &Value, at: Span) -> TokenStream;
    fn span(&self, extent: Extent) -> TokenStream;

    /// The length of the production that `__frame` has, if a repair may have inserted its tokens.
    fn repairable_length(&self) -> Option<i32> {
        None
    }

    /// The value, if it is text or a character, where `__values` has the input.
    fn cut_from_input(&self, value: &Value, at: Span) -> Option<TokenStream> {
        let spelling = quote!(__SPELLINGS[__kind]);
        let (method, extent, inserted) = match *value {
            Value::Text(extent) => (Ident::new("cut", at), extent, spelling),
            Value::Character(extent) => {
                (Ident::new("unit", at), extent, quote!(__rt::input::Slice::first_unit(#spelling)))
            }
            _ => return None,
        };
        let span = self.span(extent);
        let cut = quote_spanned!(at=> __rt::input::Slice::#method(__values.input, #span));
        let Some(length) = self.repairable_length().filter(|_| extent.end - extent.start == 1)
        else {
            return Some(cut);
        };
        let [start, length] =
            [extent.start, length].map(|it| Literal::isize_unsuffixed(it as isize));
        let kind = quote!(__frame.inserted(#start, #length));
        let inserted = quote!(__rt::Some(__kind) => #inserted);
        Some(quote_spanned!(at=> match #kind { #inserted, __rt::None => #cut }))
    }
}

/// An expression for the span of `extent`, where `__frame` has a production of `length` symbols.
pub(super) fn span_in_frame(extent: Extent, length: i32) -> TokenStream {
    let [start, end, length] = [extent.start, extent.end, length]
        .map(|position| Literal::isize_unsuffixed(position as isize));
    quote!(__frame.span(#start, #end, #length))
}

impl Emitter<'_> {
    /// The `let`s that bind a call's arguments and the spans that it refers to.
    pub(super) fn bindings(&self, call: &Call, surroundings: &dyn Surroundings) -> TokenStream {
        let code = &self.source.actions[call.action.index()];
        let mut bindings = TokenStream::new();
        for (index, argument) in call.arguments.iter().enumerate() {
            let name = self.argument_name(call, index, None);
            let value =
                surroundings.value(&argument.value, Span::call_site().located_at(name.span()));
            bindings.extend(match &argument.binder {
                Binder::Pick(pick, _) => {
                    let pattern = &code.picks[*pick].pattern;
                    let ty = code.picks[*pick]
                        .ty
                        .iter()
                        .map(|ty| self.substituted(ty.clone(), &call.substitutions));
                    quote!(let #pattern #(: #ty)* = #value;)
                }
                // Under `%tree`, a name that no action uses still makes a method.
                Binder::Named { is_used_elsewhere, .. }
                    if *is_used_elsewhere || self.grammar.settings.tree.is_some() =>
                {
                    quote!(#[allow(unused_mut, unused_variables)] let mut #name = #value;)
                }
                _ => {
                    // rustc warns of an unused variable only if all of its pattern is the user's.
                    let mutable = Ident::new("mut", name.span());
                    quote!(#[allow(unused_mut)] let #mutable #name = #value;)
                }
            });
        }
        for (index, (referent, _)) in call.referents.iter().enumerate() {
            if let Referent::Span(extent) = referent {
                let (name, span) = (numbered("__span", index), surroundings.span(*extent));
                bindings.extend(quote!(let #name = #span;));
            }
        }
        bindings
    }

    /// The variable that holds an argument. `at` is the place of a reference such as `$1` that uses
    /// it, or `None` for the `let` that binds it.
    fn argument_name(&self, call: &Call, index: usize, at: Option<Span>) -> Ident {
        let place = |span: Span| at.map_or(span, |at| span.located_at(at));
        match &call.arguments[index].binder {
            Binder::Pick(_, name) | Binder::Named { name, .. } => {
                self.user_ident(name, place(self.source.spans(name.origin).0))
            }
            Binder::Hidden => {
                let braces = self.source.actions[call.action.index()].braces;
                Ident::new(
                    &format!("__attribute{index}"),
                    place(Span::call_site().located_at(braces)),
                )
            }
        }
    }

    /// The name `yy`, with the hygiene that lets the action see it. `None` if the action has no
    /// `yy`.
    pub(super) fn yy(&self, call: &Call) -> Option<Ident> {
        self.source.actions[call.action.index()].yy_span.map(|span| Ident::new("yy", span))
    }

    /// The action's statements, without its closure's parameters.
    pub(super) fn statements(&self, call: &Call) -> TokenStream {
        if call.traits.is_count {
            return self.unknown_value();
        }
        let body = self.with_references_replaced(call);
        if let Some(yy) = self.yy(call).filter(|_| call.traits.misuses_yy) {
            let unknown = self.unknown_value();
            return quote!(let #yy = #unknown; #body);
        }
        // An inner attribute needs a block of its own, that is not the branch of an `if`.
        let mut trees = self.source.actions[call.action.index()].body.clone().into_iter();
        let starts_with_attribute = mark(trees.next().as_ref()) == Some('#');
        if starts_with_attribute && mark(trees.next().as_ref()) == Some('!') {
            return quote!({ #body });
        }
        body
    }

    fn with_references_replaced(&self, call: &Call) -> TokenStream {
        let code = &self.source.actions[call.action.index()];
        let mut body = code.body.clone();
        if call.traits.controls_parser {
            let error = call.traits.raises_error.then_some(&self.signatures.error);
            body = with_conversions(body.clone(), error).unwrap_or(body);
        }
        if call.referents.is_empty() {
            return body;
        }
        let mut referents = call.referents.iter().enumerate();
        substitute_references(code, body, &mut || {
            let Some((index, &(referent, origin))) = referents.next() else {
                return TokenStream::new();
            };
            let at = self.located(origin);
            match referent {
                Referent::Argument(argument) => {
                    self.argument_name(call, argument, Some(at)).into_token_stream()
                }
                Referent::Result => Ident::new("__result", at).into_token_stream(),
                Referent::Span(_) => Ident::new(&format!("__span{index}"), at).into_token_stream(),
                Referent::Token(token) => {
                    let kind = token.kind().0;
                    quote!(__rt::source::guard::Peeked(#kind))
                }
                Referent::Unknown => self.unknown_value(),
            }
        })
    }

    /// An expression for a value that a mistake in the grammar has left unknown. It repeats the
    /// first error: rustc shows equal errors once, and does not check what is done with such a
    /// value.
    pub(super) fn unknown_value(&self) -> TokenStream {
        match self.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
            Some(error) => {
                Group::new(Delimiter::Parenthesis, crate::report::headline(error, self.source))
                    .into_token_stream()
            }
            None => quote!(__rt::values::never()),
        }
    }

    /// An expression for the action's value or, if it is fallible, for a `Result` of that.
    pub(super) fn body(&self, call: &Call) -> TokenStream {
        let mut block = Group::new(Delimiter::Brace, self.statements(call));
        block.set_span(self.source.actions[call.action.index()].braces);
        let (ty, error) = (self.annotation(call.result), &self.signatures.error);
        let other = if self.is_unknown(call.result) {
            self.unknown_value()
        } else {
            quote!(__rt::values::never())
        };
        // An action may never return. Behind `if true`, that draws no warning about the generated
        // code after it.
        let mut value = quote!(if true #block else { #other });
        if call.referents.iter().any(|(referent, _)| matches!(referent, Referent::Result)) {
            let stated = self.annotation(call.stated_result.unwrap_or(call.result));
            let initial =
                call.initial.map(|argument| self.argument_name(call, argument, None)).into_iter();
            value = quote! {
                if true {
                    #[allow(unused_mut)]
                    let mut __result: #stated #(= #initial)*;
                    #block;
                    #[allow(unreachable_code)]
                    __result
                } else { #other }
            };
        }
        if call.is_fallible() {
            quote! {
                __rt::action::attempt::<#ty, #error>(|| {
                    let __value: #ty = #value;
                    __rt::Ok(__value)
                })
            }
        } else if call.traits.calls_macro {
            // The user's own `vec!` could hide a `return`, which would skip the push of the value.
            // In this closure, `return Ok(…)` acts as in any action, and an error does not compile.
            let no_error = self.ty(TypeId::NEVER);
            quote!({
                let __rt::Ok(__value) = __rt::action::attempt::<#ty, #no_error>(|| {
                    let __value: #ty = #value;
                    __rt::Ok(__value)
                });
                __value
            })
        } else {
            quote!({ let __value: #ty = #value; __value })
        }
    }
}

/// Rewrites the argument of each `yy.error`, or returns `None` if nothing changes.
///
/// `yy.error` converts its argument itself, so `x.into()` becomes `x`, or rustc could not infer the
/// type in between. If the type of the `error` is given, the argument is then converted to it in
/// the action. Should that fail, rustc's message does not show the private type of `yy`.
fn with_conversions(tokens: TokenStream, error: Option<&TokenStream>) -> Option<TokenStream> {
    const CALL: &[&str] = &["yy", ".", "error"];
    const CONVERSION: &[&str] = &[".", "into", "()"];
    let (mut output, mut is_changed) = (Vec::new(), false);
    for mut tree in tokens {
        if let TokenTree::Group(group) = &tree {
            let mut changed = with_conversions(group.stream(), error);
            if ends_with(&output, CALL) && !is_field(&output[..output.len() - CALL.len()]) {
                let argument = changed.clone().unwrap_or_else(|| group.stream());
                let mut argument: Vec<TokenTree> = argument.into_iter().collect();
                if ends_with(&argument, CONVERSION) {
                    argument.truncate(argument.len() - CONVERSION.len());
                    changed = Some(rebuild(argument));
                }
                if let Some(error) = error.filter(|_| !group.stream().is_empty()) {
                    let argument = regroup(group, changed.unwrap_or_else(|| group.stream()));
                    changed = Some(quote!(::core::convert::Into::<#error>::into #argument));
                }
            }
            if let Some(contents) = changed {
                tree = regroup(group, contents);
                is_changed = true;
            }
        }
        output.push(tree);
    }
    is_changed.then(|| rebuild(output))
}

/// Whether a name that follows `before` is a field, as in `self.yy`.
fn is_field(before: &[TokenTree]) -> bool {
    mark(before.last()) == Some('.')
}

/// Whether the last of `trees` are spelled as `words`, in which `()` is any empty group.
fn ends_with(trees: &[TokenTree], words: &[&str]) -> bool {
    let is_word = |(tree, word): (&TokenTree, &&str)| match tree {
        TokenTree::Group(group) => *word == "()" && group.stream().is_empty(),
        other => other.to_string() == *word,
    };
    trees.len() >= words.len() && trees.iter().rev().zip(words.iter().rev()).all(is_word)
}
