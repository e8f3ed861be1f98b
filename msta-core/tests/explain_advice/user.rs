//! A new user, who reads the first help of the first error and does just what it says.

use msta_core::diagnostic::Diagnostic;
use msta_core::pipeline::{self, Compiled};
use msta_core::syntax::{self, RustCode};

/// The text of a grammar that is being mended.
#[derive(Clone)]
pub struct Draft {
    /// The struct, and all declarations but those of precedence.
    head: String,
    lines: Vec<String>,
    rules: String,
}

/// An input that a help said would be lost.
pub struct Shown {
    /// The start symbol, if there are several.
    pub start: Option<String>,
    pub tokens: Vec<String>,
}

/// What came of following the advice.
pub struct Outcome {
    pub text: String,
    pub compiled: Compiled,
    /// The helps that were followed, in order.
    pub helps: Vec<String>,
}

impl Outcome {
    pub fn shown(&self) -> Vec<Shown> {
        self.helps.iter().filter_map(|help| shown(help)).collect()
    }
}

pub fn shown(help: &str) -> Option<Shown> {
    let (_, caveat) = help.split_once("; but then ")?;
    let (input, tokens) = caveat.split_once(" is a syntax error").unwrap();
    Some(Shown {
        start: quoted(input).first().map(|&start| start.to_owned()),
        tokens: tokens.split(' ').skip(1).map(str::to_owned).collect(),
    })
}

/// The parts of `text` that stand in backticks.
fn quoted(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

impl Draft {
    /// In `text` the precedence lines must be the last declarations.
    pub fn new(text: &str) -> Draft {
        let (declarations, rules) = text.split_once("%%").unwrap();
        let mut starts = Vec::new();
        for directive in ["%left", "%right", "%nonassoc", "%precedence"] {
            starts.extend(declarations.match_indices(directive).map(|(at, _)| at));
        }
        starts.push(declarations.len());
        starts.sort();
        let line = |ends: &[usize]| declarations[ends[0]..ends[1]].trim().to_owned();
        Draft {
            head: declarations[..starts[0]].to_owned(),
            lines: starts.windows(2).map(line).collect(),
            rules: rules.to_owned(),
        }
    }

    pub fn text(&self) -> String {
        format!("{}\n{}\n%%{}", self.head, self.lines.join("\n"), self.rules)
    }

    pub fn compile(&self) -> (Compiled, RustCode) {
        let parsed = syntax::parse(self.text().parse().unwrap());
        (pipeline::compile(&parsed.document, parsed.diagnostics, &mut |_| ()), parsed.source)
    }

    /// Follows the advice until the grammar compiles, or until it asks for a change of the rules.
    pub fn mend(mut self) -> Outcome {
        const MAX_ROUNDS: usize = 20;
        let mut helps = Vec::new();
        loop {
            let (compiled, _) = self.compile();
            let error = compiled.diagnostics.iter().find(|found| Diagnostic::is_error(found));
            match error.and_then(|error| error.helps.first()) {
                Some(help) if self.follow(help) => helps.push(help.clone()),
                _ => return Outcome { text: self.text(), compiled, helps },
            }
            assert!(helps.len() < MAX_ROUNDS, "{}\n{helps:#?}", self.text());
        }
    }

    /// Does what `help` says. Returns false, with no change, if that takes more than declarations
    /// and `%prec`.
    pub fn follow(&mut self, help: &str) -> bool {
        const VERBS: [&str; 7] =
            ["declare `", "add `", "replace the `", "end `", "raise the", "make `", "and `%la"];
        let help = help.split("; but then ").next().unwrap();
        let mut starts = Vec::new();
        for verb in VERBS {
            starts.extend(help.match_indices(verb).map(|(at, _)| at));
        }
        let is_manual =
            ["make `", "`%if", "write the alternative"].iter().any(|it| help.contains(it));
        if starts.is_empty() || is_manual {
            return false;
        }
        starts.push(help.len());
        starts.sort();
        for ends in starts.windows(2) {
            self.carry_out(&help[ends[0]..ends[1]]);
        }
        true
    }

    fn carry_out(&mut self, step: &str) {
        let code = quoted(step);
        let new_lines = code.iter().map(|&line| line.to_owned());
        let neighbour = step.split_once("the line of ").map(|(_, rest)| self.line_of(rest));
        if step.starts_with("end ") {
            self.mark(code[0], code[1]);
        } else if step.starts_with("add ") {
            self.lines[neighbour.unwrap()] += &format!(" {}", code[0]);
        } else if step.starts_with("replace ") {
            let at = self.line_of(code[1].split_once(' ').unwrap().1);
            self.lines[at] = code[1].to_owned();
        } else if code[0].starts_with("%left") || code[0].starts_with("%right") {
            let at = match neighbour {
                Some(line) => line + usize::from(step.contains("just after")),
                None if step.contains("before the other") => 0,
                None => self.lines.len(),
            };
            self.lines.splice(at..at, new_lines);
        } else {
            code.iter().for_each(|setting| self.set(setting));
        }
    }

    /// The index of the line that has the token with which `text` starts.
    fn line_of(&self, text: &str) -> usize {
        let token = text.split(' ').next().unwrap();
        self.lines.iter().position(|line| line.split(' ').any(|word| word == token)).expect(text)
    }

    /// Adds a declaration. A `%la` or an `%expect` takes the place of an earlier one.
    fn set(&mut self, setting: &str) {
        let directive = setting.split(' ').next().unwrap();
        let mut words: Vec<&str> = self.head.split_whitespace().collect();
        if let Some(at) = words.iter().position(|&word| word == directive && word != "%inline") {
            words.drain(at..at + setting.split(' ').count());
        }
        self.head = format!("{} {setting}", words.join(" "));
    }

    /// Writes `prec` at the end of the alternative that a help has quoted.
    fn mark(&mut self, alternative: &str, prec: &str) {
        let (Compiled { grammar, .. }, source) = self.compile();
        let mut ids = grammar.production_ids();
        let id = ids.find(|&id| grammar.spell_production(id) == alternative).expect(alternative);
        let (first, last) = source.spans(grammar.productions[id].origin);
        let rules_start = self.text().len() - self.rules.len();
        let (start, mut end) =
            (first.byte_range().start - rules_start, last.byte_range().end - rules_start);
        // An alternative that is empty has the span of the mark before it or after it.
        if matches!(&self.rules[start..end], "|" | ";") {
            let is_after = self.rules[..start].trim_end().ends_with([':', '|']);
            end = if is_after { start } else { end };
        }
        self.rules.insert_str(end, &format!(" {prec} "));
    }
}
