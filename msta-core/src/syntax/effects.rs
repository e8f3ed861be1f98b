//! Works out what an action may do, from its tokens alone.
//!
//! The answer errs on the safe side. Only a direct call of a known method of `yy`, outside of all
//! macros, is taken at its word. Any other use lets `yy` *escape* to code that cannot be seen from
//! here, and the action is then assumed to call every method.
//!
//! A macro can also hide a `return`. The macros of the standard library have none, and treating
//! each `vec![]` as a way to fail would make the parser keep spans for nothing. So those are
//! trusted, and the generated code makes sure that another macro of the same name does no harm.

use proc_macro2::{Delimiter, Span, TokenTree};

use super::cursor::Cursor;
use crate::ast::ActionTraits;

/// Macros that do not return from the action, unless the user has given their name to another.
#[rustfmt::skip]
const STANDARD_MACROS: &[&str] = &[
    "vec", "format", "format_args", "matches", "print", "println", "eprint", "eprintln", "write",
    "writeln", "assert", "assert_eq", "assert_ne", "debug_assert", "debug_assert_eq", "panic",
    "unreachable", "todo", "unimplemented", "concat", "stringify", "dbg", "token",
];

/// The methods of `yy` that leave the course of the parse alone.
const PASSIVE_METHODS: &[&str] = &["text", "slice", "emit", "peek", "peek_text", "peek_token"];

/// The other methods of `yy`, in the action of a rule or of a token.
#[rustfmt::skip]
const CONTROLLING_METHODS: &[&str] = &[
    "accept", "error", "errok", "clearin", "recovering", "error_count", "deeper_error_try", "rest",
    "advance",
];

/// Where a token of an action stands. Each variant gives macros more power than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Context {
    Code,
    /// In the arguments of a macro that has the name of a standard one.
    StandardMacro,
    /// In the arguments of another macro, which may have a notation of its own.
    OtherMacro,
    /// In the body of a `macro_rules!`, or in a type. Here `$` and `@` are not msta's.
    Verbatim,
}

#[derive(Default)]
pub(super) struct Effects {
    traits: ActionTraits,
    calls_unknown_macro: bool,
    pub self_span: Option<Span>,
    /// The first format string that captures `self`.
    pub formatted_self: Option<Span>,
    pub yy_span: Option<Span>,
}

pub(super) fn is_standard_macro(name: &str) -> bool {
    STANDARD_MACROS.contains(&name)
}

/// Whether `literal`, read as a format string, has `{self}` or `{self:…}`.
fn formats_self(literal: &str) -> bool {
    let captures = |rest: &str| {
        rest.strip_prefix("self").is_some_and(|rest| rest.trim_start().starts_with(['}', ':']))
    };
    literal.replace("{{", "").split('{').skip(1).any(captures)
}

impl Effects {
    /// Notes what the next token says about the action.
    pub fn note(&mut self, cursor: &Cursor, context: Context) {
        if cursor.at_macro_call() {
            self.traits.calls_macro = true;
            self.calls_unknown_macro |= !cursor.name(0).is_some_and(is_standard_macro);
        }
        if context != Context::Code
            && cursor.literal(0).is_some_and(|literal| formats_self(&literal.to_string()))
        {
            self.traits.uses_self = true;
            self.formatted_self.get_or_insert_with(|| cursor.span());
        }
        self.traits.may_return |= cursor.is(0, '?') || cursor.word(0) == Some("return");
        match cursor.name(0) {
            Some("self") if !cursor.is_operator(1, "::") => {
                self.traits.uses_self = true;
                self.self_span.get_or_insert_with(|| cursor.span());
            }
            Some("yy") => self.note_yy(cursor, context),
            Some("peek_token") => self.traits.peeks_tokens = true,
            _ => {}
        }
    }

    fn note_yy(&mut self, cursor: &Cursor, context: Context) {
        self.yy_span.get_or_insert_with(|| cursor.span());
        let method = cursor.name(2).filter(|_| cursor.is(1, '.')).unwrap_or_default();
        let has_arguments = cursor.is_operator(3, "::")
            || matches!(cursor.tree(3), Some(TokenTree::Group(group))
                if group.delimiter() == Delimiter::Parenthesis);
        let controls_parser = CONTROLLING_METHODS.contains(&method);
        let is_known = controls_parser || PASSIVE_METHODS.contains(&method);
        self.traits.uses_yy = true;
        self.traits.controls_parser |= controls_parser;
        self.traits.shows_control |= !PASSIVE_METHODS.contains(&method);
        self.traits.shows_advance |= method == "advance" || !is_known;
        self.traits.names_accept |= method == "accept";
        self.traits.yy_escapes |= !(is_known && has_arguments && context == Context::Code);
    }

    /// All that the action may do, once each of its tokens has been noted.
    pub fn traits(&self) -> ActionTraits {
        let seen = self.traits;
        // A procedural macro can reach `yy` without being given it.
        let yy_escapes = seen.yy_escapes || (seen.uses_yy && self.calls_unknown_macro);
        ActionTraits {
            may_return: seen.may_return || self.calls_unknown_macro,
            yy_escapes,
            controls_parser: seen.controls_parser || yy_escapes,
            accepts: seen.names_accept || yy_escapes,
            ..seen
        }
    }
}
