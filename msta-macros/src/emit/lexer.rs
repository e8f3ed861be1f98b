//! Writes the method that scans a token from text or bytes, with the actions of `%token` and
//! `%skip` in it.

use msta_core::grammar::TokenId;
use msta_core::mode_lexers::mode_change;
use msta_core::semantics::{Extent, Lexeme, LexemeId, TypeId, Value};
use msta_runtime::ids::ModeId;
use msta_runtime::input::ModeChange;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::calls::Surroundings;
use super::emitter::{Emitter, Goal, Signatures, kind, number, numbered};
use super::storage::carried_variant;
use super::tables::tables_of;

/// A matcher returns an *outcome*. For a token with nothing more to do, that is its kind. The other
/// outcomes follow the kinds, at these distances: skipped text, no match, a match that a contest
/// has to decide, and then one for each lexeme that has work.
const SKIP: usize = 0;
const NO_MATCH: usize = 1;
pub(super) const CONTEST: usize = 2;
const FIRST_LEXEME: usize = 3;

/// The action of a token sees only the token, at `__span` in `__input`.
pub(super) struct Scanned<'a>(pub &'a Emitter<'a>);

impl Surroundings for Scanned<'_> {
    fn value(&self, value: &Value, at: Span) -> TokenStream {
        match value {
            Value::Text(_) => quote_spanned!(at=> __rt::input::Slice::cut(__input, __span)),
            _ => self.0.unknown_value(),
        }
    }

    fn span(&self, _: Extent) -> TokenStream {
        quote!(__span)
    }
}

impl Emitter<'_> {
    /// Whether the lexeme has no action, no change of mode, no value and no leaf to note.
    pub(super) fn is_plain(&self, lexeme: &Lexeme) -> bool {
        lexeme.call.is_none()
            && lexeme.switch.is_none()
            && self.stack_of(lexeme).is_none()
            && (lexeme.skip_name.is_none() || self.semantics.tree.is_none())
    }

    pub(super) fn stack_of(&self, lexeme: &Lexeme) -> Option<TypeId> {
        self.semantics.token_stacks[lexeme.token?.index()]
    }

    pub(super) fn outcome(&self, id: LexemeId) -> u16 {
        let (lexeme, tokens) = (&self.semantics.lexemes[id], self.grammar.tokens.len());
        let plain = lexeme.token.map_or(tokens + SKIP, TokenId::index);
        (if self.is_plain(lexeme) { plain } else { tokens + FIRST_LEXEME + id.index() }) as u16
    }

    pub(super) fn matchers(&self) -> TokenStream {
        let special = |distance: usize| (self.grammar.tokens.len() + distance) as u16;
        let mut items = self.contest_tables();
        for (index, (mode, lexer)) in self.semantics.modes.iter().zip(self.lexers).enumerate() {
            let outcomes = mode.lexemes.iter().map(|&id| self.outcome(id));
            let outcomes: Vec<u16> = outcomes.chain([special(CONTEST)]).collect();
            let dfa = lexer.contests.as_ref().map_or(&lexer.dfa, |contests| &contests.matcher);
            let (name, no_match) = (numbered("__match", index), special(NO_MATCH));
            items.extend(crate::matcher::emit(&name, dfa, &outcomes, no_match, &quote!(__rt)));
        }
        items
    }

    /// `&mut self,` if scanning needs the struct.
    pub(super) fn lexer_receiver(&self) -> Option<TokenStream> {
        self.lexer_self.map(|span| Ident::new("self", span)).map(|receiver| quote!(&mut #receiver,))
    }

    pub(super) fn lexer_methods(&self) -> TokenStream {
        let Signatures { input_lifetime, input, error, carried, .. } = &self.signatures;
        let tokens = self.grammar.tokens.len();
        let (receiver, skip) = (self.lexer_receiver(), number(tokens + SKIP));
        let arms = self.lexemes().enumerate().filter(|(_, lexeme)| !self.is_plain(lexeme)).map(
            |(index, lexeme)| {
                let (outcome, work) = (number(tokens + FIRST_LEXEME + index), self.scanned(lexeme));
                let note = self.note_of_skip(LexemeId::new(index));
                quote!(#outcome => { #work #note })
            },
        );
        let (longest_match, run_as) = (self.longest_match(), self.run_as_method());
        let (contest, guards, begin_line) =
            (self.contest(), self.pattern_guards(), self.begin_line());
        let judge = self
            .scan_needs_judge()
            .then(|| quote!(&mut ref mut __judge: &mut __rt::source::judge::Judge<'_>,));
        let (last_kind, tables) = (number(tokens - 1), self.lexer_tables());
        let goal = self.semantics.tree.as_ref().map(|_| quote!(const __IS_FOR_TREE: __rt::bool));
        // The parameters are patterns. If they were plain names, rustc would show those names when
        // an action keeps a borrow for too long.
        quote! {
            #[inline(always)]
            fn __msta_scan<#input_lifetime #goal>(
                #receiver
                &mut ref mut __lexer: &mut __rt::input::Lexer<'input, #input>,
                &mut ref mut __faults: &mut __rt::token::Faults<#error>,
                #judge
            ) -> __rt::token::Token<#carried> {
                let (__input, __bytes) = (__lexer.input, __rt::input::Slice::bytes(__lexer.input));
                loop {
                    let __start = __lexer.position;
                    let (__outcome, __end): (__rt::u16, __rt::usize) = #longest_match;
                    #contest
                    #begin_line
                    #[allow(unused_mut)]
                    let mut __span = __rt::Span { start: __start, end: __end };
                    __lexer.position = __end;
                    match __outcome {
                        0..=#last_kind => {
                            return __rt::token::Token::plain(__Kind(__outcome), __span);
                        }
                        #skip => {}
                        #(#arms)*
                        _ => return __lexer.unmatched(#tables, __faults),
                    }
                }
            }

            #guards
            #run_as
        }
    }

    /// A statement that notes the text of a named `%skip`, for the tree.
    fn note_of_skip(&self, id: LexemeId) -> Option<TokenStream> {
        let kind = number(self.semantics.tree.as_ref()?.skip_kinds[id.index()]?.index());
        Some(quote!(if __IS_FOR_TREE { __lexer.note_skipped(#kind, __span); }))
    }

    /// Under `%indent`, returns any token that has to come before the one that has been matched.
    fn begin_line(&self) -> Option<TokenStream> {
        let line_end = self.grammar.layout?.line_end;
        let is_blank =
            |&id: &LexemeId| self.semantics.lexemes[id].token.is_none_or(|it| it == line_end);
        let mut blanks: Vec<u16> =
            self.semantics.lexeme_ids().filter(is_blank).map(|id| self.outcome(id)).collect();
        blanks.sort_unstable();
        blanks.dedup();
        let tables = self.lexer_tables();
        Some(quote! {
            if true #(&& __outcome != #blanks)* {
                if let __rt::Some(__token) = __lexer.begin_line(#tables, __start, __faults) {
                    return __token;
                }
            }
        })
    }

    fn scan_needs_judge(&self) -> bool {
        self.grammar.has_contextual_tokens() || self.grammar.ever_repairs()
    }

    /// An expression for the next token, in a method of the machine that has `__faults` and
    /// `__judge`.
    pub(super) fn scan_by_patterns(&self, goal: Goal) -> TokenStream {
        let judge = self.scan_needs_judge().then(|| quote!(__judge));
        let (is_for_tree, tables) = (goal == Goal::Tree, tables_of(goal));
        let choice = self.semantics.tree.as_ref().map(|_| quote!(::<#is_for_tree>));
        let arguments = quote!(&mut self.reader, __faults, #judge);
        let mut scan = self.call_in_lexer(&quote!(__msta_scan #choice), &arguments);
        if self.grammar.layout.is_some() {
            scan = quote! {
                loop {
                    if let __rt::Some(__token) = self.reader.owed(#tables, __faults) {
                        break __token;
                    }
                    let __token = #scan;
                    if let __rt::Some(__token) = self.reader.lay_out(#tables, __token) {
                        break __token;
                    }
                }
            };
        }
        let packed = if is_for_tree { self.tree_tables.map(|it| &it.packed) } else { self.packed };
        if packed.is_some_and(|packed| packed.tables().keeps_bookmarks()) {
            scan = quote!({
                let __bookmark = self.reader.start_scan(#tables, __judge);
                __rt::token::Token::scanned_from(#scan, __bookmark)
            });
        }
        scan
    }

    fn longest_match(&self) -> TokenStream {
        let later = (1..self.semantics.modes.len()).map(|mode| {
            let (key, matcher) = (number(mode), numbered("__match", mode));
            quote!(#key => #matcher(__bytes, __start, __note),)
        });
        match self.packed {
            Some(_) => quote!({
                let __mode = __lexer.mode.0;
                let __note = |__state| __lexer.note_cut_off(__start, __state);
                match __mode { #(#later)* _ => __match0(__bytes, __start, __note) }
            }),
            None => quote!(__rt::values::never()),
        }
    }

    /// Runs a lexeme's action and its change of mode, and returns its token if it has one.
    fn scanned(&self, lexeme: &Lexeme) -> TokenStream {
        let change = lexeme.switch.map(|_| change(mode_change(lexeme))).into_iter();
        let tables = self.lexer_tables();
        let switch = quote! {#(
            if let __rt::Err(__fault) = __lexer.change_mode(#tables, #change, __span) {
                return __rt::token::Token::invalid(__fault, #tables, __faults);
            }
        )*};
        // The mode changes even if the action fails, so that recovery reads on as it should.
        let value = self.token_value(
            lexeme,
            &quote!(__lexer.position = __span.end; #switch),
            &self.invalid_token(),
        );
        let token = lexeme.token.map(|token| self.carrying(lexeme, token)).into_iter();
        let rehearsal = self.rehearsal(lexeme, &switch);
        quote!(#rehearsal #value #(return #token;)*)
    }

    /// Passes a lexeme without its action, if a repair is only looking ahead.
    ///
    /// Where a token ends can depend on an action that calls `yy.advance`. Such an action runs if
    /// it cannot change the user's struct, and otherwise the repair is told that it can see no
    /// further.
    fn rehearsal(&self, lexeme: &Lexeme, switch: &TokenStream) -> Option<TokenStream> {
        let traits = lexeme.call.as_ref().filter(|_| self.grammar.ever_repairs())?.traits;
        let then = match (traits.shows_advance, lexeme.token.map(kind)) {
            (true, _) if !traits.uses_self => return None,
            (true, _) => quote!(return __rt::token::Token::plain(__TABLES.unread(), __span);),
            (false, Some(kind)) => quote!(return __rt::token::Token::plain(#kind, __span);),
            (false, None) => quote!(continue;),
        };
        let only_for_tree = (!self.grammar.repairs()).then(|| quote!(__IS_FOR_TREE &&));
        Some(quote!(if #only_for_tree __judge.is_rehearsal() { #switch #then }))
    }

    /// Returns an invalid token for the `__error` of an action.
    pub(super) fn invalid_token(&self) -> TokenStream {
        let fault = quote!(__rt::error::Fault::user(__error, __span));
        quote!(return __rt::token::Token::invalid(#fault, __TABLES, __faults))
    }

    /// Runs the lexeme's action, then the code `then`, and binds `__value` to the value. If the
    /// action has failed, the code `fail` runs after `then`, with the error in `__error`.
    pub(super) fn token_value(
        &self,
        lexeme: &Lexeme,
        then: &TokenStream,
        fail: &TokenStream,
    ) -> TokenStream {
        let Some(call) = &lexeme.call else {
            let value = match self.stack_of(lexeme) {
                Some(TypeId::TEXT) if self.reads_source() => {
                    quote!(__rt::input::Slice::cut(__input, __span))
                }
                Some(_) => self.unknown_value(),
                None => quote!(()),
            };
            return quote!(let __value = #value; #then);
        };
        let (bindings, body) = (self.bindings(call, &Scanned(self)), self.body(call));
        let yy = self.yy(call).filter(|_| self.reads_source()).into_iter();
        let unwrap = call.is_fallible().then(|| {
            quote! {
                let __value = match __value {
                    __rt::Ok(__value) => __value,
                    __rt::Err(__error) => #fail,
                };
            }
        });
        quote! {
            let __value = {
                #bindings
                #(
                    #[allow(unused_mut, unused_variables)]
                    let mut #yy = __rt::input::TokenYy::new(__input, &mut __span);
                )*
                #body
            };
            #then
            #unwrap
        }
    }

    /// The token, with `__value` if anything reads it.
    pub(super) fn carrying(&self, lexeme: &Lexeme, token: TokenId) -> TokenStream {
        let kind = kind(token);
        match self.stack_of(lexeme).filter(|&ty| !self.is_unknown(ty)).map(carried_variant) {
            Some(variant) => {
                let value = quote!(__rt::Some(__Carried::#variant(__value)));
                quote!(__rt::token::Token::new(#kind, __span, #value))
            }
            None => quote!(__rt::token::Token::plain(#kind, __span)),
        }
    }
}

/// An expression for a change of mode.
pub(super) fn change(change: ModeChange) -> TokenStream {
    let variant = match change {
        ModeChange::Stay => quote!(Stay),
        ModeChange::Pop => quote!(Pop),
        ModeChange::Push(ModeId(mode)) => quote!(Push(__rt::ids::ModeId(#mode))),
        ModeChange::Begin(ModeId(mode)) => quote!(Begin(__rt::ids::ModeId(#mode))),
    };
    quote!(__rt::input::ModeChange::#variant)
}
