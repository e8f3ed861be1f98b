//! Writes one grammar of the corpus for each tool. The build script uses this module too.
//!
//! Every rule, except one whose right side is a single nonterminal, gets the action
//! `hash = hash * 3 + rule`, so that all the tools must make the same reductions in the same order.

#![allow(dead_code, reason = "the build script and the program each use a part")]

use std::collections::BTreeMap;
use std::path::Path;

#[derive(Clone)]
pub struct Grammar {
    pub tokens: Vec<String>,
    pub start: String,
    /// The lines that declare tokens, precedence and the start.
    declarations: Vec<String>,
    rules: Vec<(String, Vec<String>)>,
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

impl Grammar {
    /// The corpus has one declaration or rule a line, and a name for every token.
    pub fn read(corpus: &str, name: &str) -> Grammar {
        let path = Path::new(corpus).join(format!("real/{name}.y"));
        let text = std::fs::read_to_string(&path)
            .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()));
        let (head, rules) = text.split_once("%%\n").expect("a grammar has a `%%`");
        let declared =
            |directive| head.lines().filter_map(move |line| line.strip_prefix(directive));
        let grammar = Grammar {
            tokens: declared("%token").flat_map(words).collect(),
            start: declared("%start").flat_map(words).collect(),
            declarations: head.lines().filter(|&line| line != "%yacc").map(str::to_owned).collect(),
            rules: Vec::new(),
        };
        rules.lines().fold(grammar, Grammar::with_rule)
    }

    pub fn with_rule(mut self, rule: &str) -> Grammar {
        let (name, body) = rule.trim_end_matches(';').split_once(':').expect("a rule has a `:`");
        self.rules.push((name.trim().to_owned(), words(body)));
        self
    }

    /// Only msta can read the result.
    pub fn with_repair(mut self) -> Grammar {
        self.declarations.push("%recovery repair".to_owned());
        self
    }

    fn is_token(&self, symbol: &str) -> bool {
        symbol == "error" || self.tokens.iter().any(|token| token == symbol)
    }

    /// Each rule's name, its right side, and its number if it has an action.
    fn numbered(&self) -> impl Iterator<Item = (&str, &[String], Option<usize>)> {
        self.rules.iter().zip(1..).map(|((name, body), number)| {
            let is_unit = matches!(&body[..], [only] if !self.is_token(only));
            (name.as_str(), &body[..], (!is_unit).then_some(number))
        })
    }

    /// `struct Parser(u64)`, `enum Token` and `TOKENS`, which lists them in the order of `tokens`.
    pub fn for_msta(&self, shift_reduce: usize, reduce_reduce: usize) -> String {
        let mut text = format!(
            "msta::grammar! {{\npub struct Parser(pub u64);\n\
             %input #[derive(Clone, Copy)] enum Token\n\
             %yacc\n%expect {shift_reduce}\n%expect-rr {reduce_reduce}\n{}\n%%\n",
            self.declarations.join("\n")
        );
        for (name, body, number) in self.numbered() {
            let action = number.map(|number| format!("{{ {} }}", rust_action("self.0", number)));
            text += &format!("{name} : {} {} ;\n", body.join(" "), action.unwrap_or_default());
        }
        let variants: String = self.tokens.iter().map(|name| format!("Token::{name},")).collect();
        text + &format!("}}\npub const TOKENS: &[Token] = &[{variants}];\n")
    }

    /// `struct Parser` with `%tree` and no actions. It reads text, where each token is its name.
    pub fn for_msta_tree(&self, shift_reduce: usize, reduce_reduce: usize) -> String {
        let spelled = |words: &[String]| -> String {
            let quote = |word| if self.tokens.contains(word) { "\"" } else { "" };
            words.iter().map(|word| format!("{0}{word}{0} ", quote(word))).collect()
        };
        let mut text = format!(
            "msta::grammar! {{\npub struct Parser;\n%tree syntax\n%skip \" \"\n\
             %yacc\n%expect {shift_reduce}\n%expect-rr {reduce_reduce}\n"
        );
        text.extend(self.declarations.iter().map(|line| spelled(&words(line)) + "\n"));
        text += "%%\n";
        text.extend(self.rules.iter().map(|(name, body)| format!("{name} : {};\n", spelled(body))));
        text + "}\n"
    }

    /// The declarations and rules for Bison or byacc. A prefix keeps the names clear of C's own.
    pub fn for_yacc(&self) -> String {
        let prefixed = |words: &[String]| -> String {
            let keeps = |word: &str| word.starts_with('%') || word == "error";
            words
                .iter()
                .map(|word| format!(" {}{word}", if keeps(word) { "" } else { "y_" }))
                .collect()
        };
        let declaration = |line: &String| prefixed(&words(line)).trim_start().to_owned() + "\n";
        let mut text = self.declarations.iter().map(declaration).collect::<String>() + "%%\n";
        for (name, body, number) in self.numbered() {
            let action = number.map(|number| format!("{{ hash = hash * 3 + {number}; }}"));
            text += &format!("y_{name} :{} {} ;\n", prefixed(body), action.unwrap_or_default());
        }
        text
    }

    /// For a grammar without precedence. Its tokens are `crate::Token`, and its entry `Start`.
    pub fn for_lalrpop(&self) -> String {
        let mut alternatives = BTreeMap::<&str, String>::new();
        for (name, body, number) in self.numbered() {
            let symbols: String = body.iter().map(|symbol| format!("y_{symbol} ")).collect();
            let action =
                number.map(|number| format!("=> {{ {} }}", rust_action("(*hash)", number)));
            *alternatives.entry(name).or_default() +=
                &format!("    {symbols}{},\n", action.unwrap_or_default());
        }
        let terminal = |name| format!("y_{name} => crate::Token::{name},\n");
        let rule = |(name, body)| format!("y_{name}: () = {{\n{body}}};\n");
        format!(
            "grammar(hash: &mut u64);\nextern {{ enum crate::Token {{\n{}}} }}\n\
             pub Start: () = y_{};\n{}",
            self.tokens.iter().map(terminal).collect::<String>(),
            self.start,
            alternatives.into_iter().map(rule).collect::<String>(),
        )
    }
}

fn rust_action(hash: &str, number: usize) -> String {
    format!("{hash} = {hash}.wrapping_mul(3).wrapping_add({number});")
}
