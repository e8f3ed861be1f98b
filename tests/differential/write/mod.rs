//! Spells out a [`Grammar`] as the text of `msta::grammar!`, and as a module that calls the parser.

mod lexemes;
mod missing;
mod views;

use crate::cases::{Entry, entries};
use crate::grammar::*;
use crate::harness::PADDING;
use lexemes::word_test;

/// More states than direct code may have.
const PADDING_LENGTH: usize = 240;

/// What stands between the braces of `msta::grammar!`. With a `twin`, it runs on its tables.
pub fn grammar(grammar: &Grammar, twin: Option<Twin>) -> String {
    let writer = Writer { grammar, twin };
    let mut lines = vec!["struct Parser(Log);".to_owned()];
    lines.extend(writer.settings());
    lines.extend(writer.lexemes());
    lines.extend(writer.precedence());
    lines.extend(writer.missing());
    lines.push("%%".into());
    lines.extend((0..grammar.rules.len()).map(|id| writer.rule(RuleId(id))));
    lines.extend(writer.padding());
    lines.join("\n")
}

/// The items of a module whose function `call` is a [`crate::harness::Call`].
pub fn module(model: &Grammar, twin: Option<Twin>) -> String {
    let (writer, text) = (Writer { grammar: model, twin }, grammar(model, twin));
    let input_type = if model.input == Input::Text { "str" } else { "[u8]" };
    let logger = match writer.has_tree() {
        true => format!("{}\ncrate::tree_logger!({input_type});", views::methods(&text)),
        false => String::new(),
    };
    let parser = if model.is_in_macro {
        // If the fragment loses its grouping, `$one * n` is no longer `n`.
        let text = text
            .replace("@$", "@$dollar")
            .replace("$end", "$dollar end")
            .replace(".act(", ".act($one * ");
        let rule = format!("($dollar:tt $one:expr) => {{ msta::grammar! {{\n{text}\n}} }}");
        format!("macro_rules! parser {{ {rule} }}\nparser!($ 1 + 1 - 1);")
    } else {
        format!("msta::grammar! {{\n{text}\n}}")
    };
    let arms = entries(model).into_iter().enumerate();
    let arms =
        join(arms.map(|(number, entry)| format!("{number} => {},", writer.call(entry))), "\n");
    format!(
        "use crate::harness::*;
macro_rules! apply {{ ($yy:ident $($call:tt)*) => {{ $yy.$($call)* }} }}
{parser}
{logger}
pub fn call(log: &Log, entry: usize, input: &[u8]) {{
let mut parser = Parser(log.clone());
let input = {};
match entry {{\n{arms}\n_ => unreachable!(),\n}}
}}",
        writer.input()
    )
}

fn join(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(separator)
}

struct Writer<'a> {
    grammar: &'a Grammar,
    twin: Option<Twin>,
}

/// Declarations.
impl Writer<'_> {
    fn has_tree(&self) -> bool {
        self.grammar.has_tree && self.twin.is_none()
    }

    fn settings(&self) -> Vec<String> {
        let grammar = self.grammar;
        let mut lines = vec!["%error <Value>".to_owned()];
        lines.extend(match grammar.input {
            Input::Text => None,
            Input::Bytes => Some("%input bytes".into()),
            Input::Tokens => Some("%input <Word<'input>>".into()),
            Input::Enum => Some("%input enum Token".into()),
        });
        lines.extend(grammar.is_scanner.then(|| "%scanner <Value>".into()));
        lines.extend(self.has_tree().then(|| "%tree syntax".into()));
        let starts = grammar.starts.iter().map(|start| format!("r{}", start.0));
        let is_padded = self.twin == Some(Twin::Padded) && !grammar.is_scanner;
        lines.push(format!(
            "%start {}",
            join(starts.chain(is_padded.then(|| "padding".into())), " ")
        ));
        lines.extend((!grammar.has_local_lookahead).then(|| self.lookahead()));
        lines.extend(grammar.splits_states.then(|| "%lr".into()));
        lines.extend(grammar.max_depth.map(|depth| format!("%max_depth {depth}")));
        lines.extend(grammar.recovery.map(recovery));
        lines.extend((self.twin == Some(Twin::Traced)).then(|| "%trace".into()));
        let inlined = grammar.rules.iter().enumerate().filter(|(_, rule)| rule.is_inline);
        lines.extend(inlined.map(|(id, _)| format!("%inline r{id}")));
        lines
    }

    fn lookahead(&self) -> String {
        match self.grammar.lookahead {
            Lookahead::Tokens(count) => format!("%la {count}"),
            Lookahead::Unbounded => "%la *".into(),
        }
    }

    fn precedence(&self) -> impl Iterator<Item = String> {
        self.grammar.levels.iter().map(|(associativity, tokens)| {
            let keyword = match associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::Nonassoc => "%nonassoc",
            };
            format!("{keyword} {}", join(tokens.iter().map(|&id| self.grammar.name(id)), " "))
        })
    }
}

fn recovery(recovery: Recovery) -> String {
    let Recovery { method, matches, increment, max_lookahead, popped_states, discarded } = recovery;
    let options = format!(
        "matches = {matches}, increment = {increment}, max_lookahead = {max_lookahead}, \
         popped_states = {popped_states}, discarded = {discarded}"
    );
    match method {
        Method::Yacc => format!("%recovery yacc(matches = {matches})"),
        Method::Repair => format!("%recovery repair(matches = {matches})"),
        Method::Local => format!("%recovery local({options})"),
        Method::Minimal => format!("%recovery minimal({options})"),
    }
}

/// Rules. The value of the element at index 2 of a sequence is named `v2`.
impl Writer<'_> {
    fn rule(&self, id: RuleId) -> String {
        let Rule { has_parameter, has_value, alternatives, .. } = &self.grammar[id];
        let parameter = if *has_parameter { "<X>" } else { "" };
        let (ty, result) = if *has_value { (" -> Value", "made") } else { ("", "") };
        let alternatives = alternatives.iter().map(|each| self.alternative(each, result));
        format!("r{}{parameter}{ty}\n    : {}\n    ;", id.0, join(alternatives, "\n    | "))
    }

    fn padding(&self) -> Option<String> {
        let marks = |mark: &str| vec![mark; PADDING_LENGTH].join(" ");
        let grammar = self.grammar;
        (self.twin == Some(Twin::Padded)).then(|| match grammar.input {
            // A scanner has one start symbol, so this is one more alternative of its lexemes.
            _ if grammar.is_scanner => format!("r1 : {} ;", marks(&format!("'{PADDING}'"))),
            _ => {
                let any_token = grammar.token_ids().last().expect("a grammar has tokens");
                format!("padding : {} ;", marks(&grammar.name(any_token)))
            }
        })
    }

    /// `result` is the last expression of its action.
    fn alternative(&self, alternative: &Alternative, result: &str) -> String {
        let Alternative { elements, prec, needs_lookahead, guard, action, kind, .. } = alternative;
        let mut parts =
            vec![if elements.is_empty() { "%empty".into() } else { self.sequence(elements) }];
        parts.extend(kind.filter(|_| self.has_tree()).map(|number| format!("%as K{number}")));
        parts.extend(prec.map(|token| format!("%prec {}", self.grammar.name(token))));
        parts.extend(
            (*needs_lookahead && self.grammar.has_local_lookahead).then(|| self.lookahead()),
        );
        parts.extend(guard.map(|guard| self.guard(guard)));
        parts.extend(action.map(|action| self.action(action, elements, result)));
        parts.join(" ")
    }

    fn sequence(&self, elements: &[Element]) -> String {
        let element = |(index, element): (usize, &Element)| {
            let pattern = self.pattern(&element.pattern, &elements[..index]);
            if element.is_named { format!("{pattern}@v{index}") } else { pattern }
        };
        join(elements.iter().enumerate().map(element), " ")
    }

    /// `left` is what stands before it in its sequence.
    fn pattern(&self, pattern: &Pattern, left: &[Element]) -> String {
        let name = |token: &TokenId| self.grammar.name(*token);
        match pattern {
            Pattern::Token(token) => name(token),
            Pattern::String(tokens) => {
                format!("{:?}", join(tokens.iter().map(name), "").replace('\'', ""))
            }
            Pattern::Range(tokens) => {
                format!("({}-{})", name(&tokens[0]), name(&tokens[tokens.len() - 1]))
            }
            Pattern::End => "$end".into(),
            Pattern::Error => "error".into(),
            Pattern::Rule(rule) => format!("r{}", rule.0),
            Pattern::Instance(rule, argument) => {
                format!("r{}<{}>", rule.0, self.pattern(argument, &[]))
            }
            Pattern::Parameter => "X".into(),
            Pattern::Optional(elements) => format!("[{}]", self.sequence(elements)),
            Pattern::Star(item) => format!("{}*", self.pattern(item, &[])),
            Pattern::Plus(item) => format!("{}+", self.pattern(item, &[])),
            Pattern::WrittenOut(pattern) => self.pattern(pattern, left),
            Pattern::List(item, separator) => {
                format!("({} / {})", self.sequence(item), name(separator))
            }
            Pattern::Group(alternatives) => {
                let ty = if alternatives[0].action.is_some() { "<Value>" } else { "" };
                let alternatives = alternatives.iter().map(|each| self.alternative(each, "made"));
                format!("{ty}({})", join(alternatives, " | "))
            }
            Pattern::Choice(tokens) => format!("({})", join(tokens.iter().map(name), " | ")),
            Pattern::Action { action, looks_back: true } => {
                format!("<Value>{}", self.action(*action, left, "made"))
            }
            Pattern::Action { action, looks_back: false } => {
                format!("<Value>{{ self.0.act({}, &[], &[]) }}", action.label)
            }
        }
    }

    fn action(&self, action: Action, elements: &[Element], result: &str) -> String {
        let named = || (0..elements.len()).filter(|&index| elements[index].is_named);
        let values = join(named().map(|index| format!("&v{index}")), ", ");
        let spans = ["@$".into()].into_iter().chain(named().map(|index| format!("@v{index}")));
        let spans = if self.grammar.shows_spans { join(spans, ", ") } else { String::new() };
        let effect = action.effect.map_or(String::new(), |effect| match action.period {
            1 => format!("{}; ", self.effect(effect, action)),
            period => {
                format!(
                    "if self.0.actions() % {period} == 0 {{ {}; }} ",
                    self.effect(effect, action)
                )
            }
        });
        format!(
            "{{ let made = self.0.act({}, &[{values}], &[{spans}]); {effect}{result} }}",
            action.label
        )
    }

    fn effect(&self, effect: Effect, action: Action) -> String {
        let control = |call: &str| {
            if action.is_indirect { format!("apply!(yy {call})") } else { format!("yy.{call}") }
        };
        match effect {
            Effect::Fail => "Err(self.0.copy())?".into(),
            Effect::Panic => "self.0.panic()".into(),
            Effect::Accept => control("accept(self.0.copy())"),
            Effect::Raise => format!("return {}", control("error(self.0.copy())")),
            Effect::Errok => control("errok()"),
            Effect::Clearin => control("clearin()"),
            Effect::DeeperErrorTry => control("deeper_error_try()"),
            Effect::Emit => control("emit(self.0.copy())"),
            Effect::Inspect => {
                let text = if self.grammar.has_text() { &control("text()") } else { "()" };
                let (recovering, count) = (control("recovering()"), control("error_count()"));
                format!("self.0.inspect({recovering}, {count}, &{text})")
            }
        }
    }

    fn guard(&self, Guard { ahead, test, borrows_self }: Guard) -> String {
        let test = match test {
            Test::Is(token) => format!("yy.peek({ahead}) == token!({})", self.grammar.name(token)),
            Test::IsParameter => format!("yy.peek({ahead}) == token!(X)"),
            Test::TextIsOdd => format!("is_odd(yy.peek_text({ahead}))"),
            Test::IsLucky(index) => {
                let spans = if self.grammar.shows_spans { &format!("@v{index}, @$") } else { "" };
                format!("is_lucky(&v{index}.show(), &[{spans}])")
            }
            Test::WordIsOdd => {
                format!("yy.peek_token({ahead}).is_some_and(|word| is_odd(word.text))")
            }
        };
        format!("%if {{ {}{test} }}", if borrows_self { "self.0.actions(); " } else { "" })
    }
}

/// The calls of the parser.
impl Writer<'_> {
    /// An expression that turns the bytes `input` into what the parser takes.
    fn input(&self) -> String {
        let grammar = self.grammar;
        match grammar.input {
            Input::Text => "as_text(input)".into(),
            Input::Bytes => "input".into(),
            Input::Tokens => "log.words(input, |word| word)".into(),
            Input::Enum => {
                let arms = grammar.token_ids().map(|id| {
                    let Lexeme { name, matcher, action, .. } = &grammar[id];
                    let variant = name.map_or(format!("T{}", id.0), String::from);
                    let value = if action.is_some() { "(word.value)" } else { "" };
                    format!("text if {} => Token::{variant}{value},", word_test(matcher))
                });
                let arms = join(arms, "\n");
                format!(
                    "log.words(input, |word| match word.text {{\n{arms}\n_ => unreachable!() }})"
                )
            }
        }
    }

    fn call(&self, entry: Entry) -> String {
        let method = entry.method(self.grammar);
        match entry {
            Entry::Scan => format!("log.scanned(&mut parser.{method}(input))"),
            Entry::Parse(_) => format!("log.parsed(parser.{method}(input))"),
            Entry::Tree(_) if !self.has_tree() => "()".into(),
            Entry::Tree(_) => format!("log_tree(log, input, parser.{method}(input))"),
            Entry::Recover(_) => format!("log.recovered(parser.{method}(input))"),
        }
    }
}
