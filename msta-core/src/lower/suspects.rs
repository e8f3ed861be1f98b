//! Reports the mistakes in actions that rustc would explain badly, or with the names of private
//! types: a method of `yy` that does not exist in that place, and a count such as `HEX{6}`.
//!
//! Each call that has such a mistake is marked, so that generated code keeps rustc from reporting
//! it again.

use super::Lowerer;
use crate::ast::{Input, Name, Suspect};
use crate::diagnostic::{Diagnostic, Origin};
use crate::semantics::{Call, TypeId};

/// Where an action stands. Each place has a `yy` of its own.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Rule,
    Guard,
    Token,
    PatternGuard,
    Missing,
}

/// What a method asks of the grammar.
#[derive(Clone, Copy)]
enum Needs {
    Nothing,
    TextOrBytes,
    Tokens,
    Scanner,
}

struct Method {
    name: &'static str,
    places: &'static [Place],
    needs: Needs,
}

const fn method(name: &'static str, places: &'static [Place], needs: Needs) -> Method {
    Method { name, places, needs }
}

const METHODS: &[Method] = &[
    method("text", &[Place::Rule, Place::Token, Place::PatternGuard], Needs::TextOrBytes),
    method("slice", &[Place::Rule, Place::Token], Needs::TextOrBytes),
    method("emit", &[Place::Rule], Needs::Scanner),
    method("accept", &[Place::Rule], Needs::Nothing),
    method("error", &[Place::Rule], Needs::Nothing),
    method("errok", &[Place::Rule], Needs::Nothing),
    method("clearin", &[Place::Rule], Needs::Nothing),
    method("recovering", &[Place::Rule], Needs::Nothing),
    method("error_count", &[Place::Rule], Needs::Nothing),
    method("deeper_error_try", &[Place::Rule], Needs::Nothing),
    method("rest", &[Place::Token, Place::PatternGuard], Needs::TextOrBytes),
    method("before", &[Place::PatternGuard], Needs::TextOrBytes),
    method("advance", &[Place::Token], Needs::TextOrBytes),
    method("peek", &[Place::Guard], Needs::Nothing),
    method("peek_text", &[Place::Guard], Needs::TextOrBytes),
    method("peek_token", &[Place::Guard], Needs::Tokens),
];

/// The methods that the standard library gives to every type, or to every reference.
#[rustfmt::skip]
const UNIVERSAL_METHODS: &[&str] = &[
    "into", "try_into", "borrow", "borrow_mut", "type_id", "clone", "to_owned", "clone_into",
    "deref",
];

impl Place {
    fn described(self) -> &'static str {
        match self {
            Place::Rule => "the action of a rule",
            Place::Guard => "a guard",
            Place::Token => "the action of a `%token` or a `%skip`",
            Place::PatternGuard => "the guard of a pattern",
            Place::Missing => "the action of a `%missing`",
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn check_suspects(&mut self) {
        let mut semantics = std::mem::take(&mut self.semantics);
        for call in semantics.routines.iter_mut().flat_map(|routine| &mut routine.build.calls) {
            self.check_call(call, Place::Rule);
        }
        for call in semantics.guards.iter_mut().flatten() {
            self.check_call(call, Place::Guard);
        }
        for lexeme in &mut semantics.lexemes {
            lexeme.guard.iter_mut().for_each(|call| self.check_call(call, Place::PatternGuard));
            lexeme.call.iter_mut().for_each(|call| self.check_call(call, Place::Token));
        }
        for (_, call) in &mut semantics.missing {
            self.check_call(call, Place::Missing);
        }
        self.semantics = semantics;
    }

    fn check_call(&mut self, call: &mut Call, place: Place) {
        let suspects = &self.document.suspects;
        let first = suspects.partition_point(|(action, _)| *action < call.action);
        for (_, suspect) in suspects[first..].iter().take_while(|each| each.0 == call.action) {
            match suspect {
                Suspect::Method { name, is_called } => {
                    let error = match METHODS.iter().find(|method| method.name == name.text) {
                        Some(method) => self
                            .misplaced_method(name, method, place)
                            .or_else(|| (!is_called).then(|| uncalled_method(name))),
                        // A name without arguments may be half typed, and an editor can complete
                        // it only if `yy` keeps its type.
                        None if *is_called => self.unknown_method(name, place),
                        None => None,
                    };
                    call.traits.raises_error |= name.text == "error";
                    if let Some(error) = error {
                        call.traits.misuses_yy = true;
                        self.report(error);
                    }
                }
                Suspect::BareLiteral(literal) if place == Place::Guard => {
                    call.traits.misuses_yy = true;
                    let message = "`yy.peek` gives the kind of a token, which is no literal";
                    let error = Diagnostic::error(literal.origin, message);
                    self.report(error.help(format!("write `token!({})`", literal.text)));
                }
                Suspect::BareLiteral(_) => {}
                Suspect::Count { origin, is_range } => {
                    if place == Place::Rule && (*is_range || self.is_never_a_number(call.result)) {
                        call.traits.is_count = true;
                        self.report(count_error(*origin, call.result));
                    }
                }
            }
        }
    }

    /// Any name may be an alias of a type of numbers, so only the form of a type can tell.
    fn is_never_a_number(&self, ty: TypeId) -> bool {
        let spelled = self.spell_type(ty);
        self.tuple_length(ty).is_some()
            || ["&", "[", "Vec<", "Option<"].iter().any(|start| spelled.starts_with(start))
    }

    fn provides(&self, needs: Needs) -> bool {
        match needs {
            Needs::Nothing => true,
            _ if matches!(self.document.settings.input, Input::Abstract) => true,
            Needs::TextOrBytes => self.reads_source(),
            Needs::Tokens => !self.reads_source(),
            Needs::Scanner => self.document.settings.scanner.is_some(),
        }
    }

    /// Says which methods `yy` has at `place`.
    fn list_methods(&self, place: Place) -> String {
        match self.methods_at(place).join("`, `") {
            _ if place == Place::Missing => "that action has no `yy`".to_owned(),
            names if names.is_empty() => "with tokens as input, this action has no `yy`".to_owned(),
            names => format!("here `yy` has `{names}`"),
        }
    }

    fn methods_at(&self, place: Place) -> Vec<&'static str> {
        let exists =
            |method: &&Method| method.places.contains(&place) && self.provides(method.needs);
        METHODS.iter().filter(exists).map(|method| method.name).collect()
    }

    fn unknown_method(&self, name: &Name, place: Place) -> Option<Diagnostic> {
        let known = self.methods_at(place);
        // Where msta has no `yy`, the name can only mean something of the user's.
        if known.is_empty() || UNIVERSAL_METHODS.contains(&name.text.as_str()) {
            return None;
        }
        let error = Diagnostic::error(name.origin, format!("`yy` has no method `{}`", name.text))
            .note(self.list_methods(place));
        Some(match name.text.as_str() {
            "span" if place != Place::Guard => error.help("the span of the match is `@$`"),
            misspelt => error.suggest(misspelt, &known),
        })
    }

    fn misplaced_method(&self, name: &Name, method: &Method, place: Place) -> Option<Diagnostic> {
        let problem = match method.needs {
            _ if !method.places.contains(&place) => {
                format!("does not exist in {}", place.described())
            }
            needs if self.provides(needs) => return None,
            Needs::Tokens => "needs tokens as input, and this grammar scans its own".to_owned(),
            Needs::Scanner => "is for a grammar with `%scanner`".to_owned(),
            _ => "needs text or bytes as input, and this grammar reads tokens".to_owned(),
        };
        let error = Diagnostic::error(name.origin, format!("`yy.{}` {problem}", method.name));
        Some(error.note(self.list_methods(place)).help(self.instead_of(method.name, place)))
    }

    /// What to write in place of a method that does not exist at `place`.
    fn instead_of(&self, method: &str, place: Place) -> &'static str {
        let has_text = self.reads_source();
        match (method, place) {
            ("error", Place::Missing) => "write `return Err(e)`, which ends the parse",
            ("text" | "slice" | "rest" | "before", Place::Missing) => {
                "an inserted symbol has no text; `@$` is the place where it is inserted"
            }
            (_, Place::Missing) => "move this to the action of a rule",
            ("before", _) if has_text => {
                "give the pattern a guard, as in `%token NAME = r\"…\" %if { … }`, or cut the \
                 input with `yy.slice(…)`"
            }
            ("before", _) => "with tokens as input, your lexer must do that",
            ("slice", Place::PatternGuard) => {
                "`yy.before()`, `yy.text()` and `yy.rest()` are all of the input"
            }
            ("peek" | "peek_text" | "peek_token", Place::PatternGuard) => {
                "`yy.rest()` is the input after this match"
            }
            ("emit", Place::Token) => "the last expression of this action is the token's value",
            ("emit", Place::Rule) => {
                "the last expression of an action is its value; to write a lexer that yields \
                 tokens, declare `%scanner <YourToken>`"
            }
            ("error", Place::Token) => "write `return Err(e)`, which makes the token invalid",
            ("rest" | "advance", _) if !has_text => "with tokens as input, your lexer must do that",
            ("peek_text", Place::Guard) => "`yy.peek_token(n)` gives your token",
            ("peek_token", Place::Guard) => "`yy.peek_text(n)` gives the text of a token",
            ("text" | "slice", _) if !has_text => {
                "put the text into your token and give it a type, as in `%token <&'input str> ID`, \
                 or keep the source in the struct and cut it by a span such as `@$`"
            }
            ("text" | "slice" | "rest", Place::Guard) => {
                "`yy.peek_text(n)` gives the text of a token that comes next"
            }
            ("rest" | "advance", _) => {
                "move this to the token's own action: `%token NAME = r\"…\" => { … }`"
            }
            ("peek" | "peek_text" | "peek_token", Place::Token) if has_text => {
                "`yy.rest()` is the input after this token"
            }
            ("peek" | "peek_text" | "peek_token", _) => {
                "to choose an alternative by what follows it, give it a guard: `%if { … }`"
            }
            _ => "move this to the action of a rule",
        }
    }
}

fn uncalled_method(name: &Name) -> Diagnostic {
    Diagnostic::error(name.origin, format!("`yy.{}` is a method", name.text))
        .help("call it, with parentheses")
}

fn count_error(origin: Origin, ty: TypeId) -> Diagnostic {
    let message = "braces in a rule hold an action, and not a count of repetitions";
    let error = Diagnostic::error(origin, message).help(
        "write the symbol out that many times, or repeat it with `+` and check the length in an \
         action; the pattern of a token can count, as in `r\"[0-9a-f]{6}\"`",
    );
    if ty != TypeId::UNIT {
        return error;
    }
    error.help(
        "if the number is a value, state its type: `rule -> u8 : …`, or `<u8>( … )` for a group",
    )
}
