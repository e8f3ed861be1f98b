//! Puts between the words of an input what the grammar skips, and indents its lines.

use super::{Author, Word};
use crate::grammar::{Input, Matcher, TokenId};

/// The words for the two tokens that have no text. They change how later lines are indented.
const INDENT: &[u8] = b"<indent>";
const DEDENT: &[u8] = b"<dedent>";

impl Author<'_> {
    pub(super) fn block_mark(&self, token: TokenId) -> Word {
        let opens = self.grammar.layout.as_ref().is_some_and(|layout| layout.indent == token);
        if opens { INDENT } else { DEDENT }.to_vec()
    }

    pub(super) fn join(&mut self, words: &[Word]) -> Vec<u8> {
        let (grammar, gaps) = (self.grammar, self.gaps());
        let has_mark = grammar.input == Input::Text && self.random.u8(..20) == 0;
        let mut input = if has_mark { "\u{feff}".into() } else { Vec::new() };
        if self.random.bool() && grammar.layout.is_none() {
            input.extend(self.pick(&gaps).bytes());
        }
        let (mut blocks, mut open_brackets, mut starts_line) = (Vec::new(), 0, true);
        for (index, word) in words.iter().enumerate() {
            match word.as_slice() {
                INDENT => blocks.push(self.pick(&[" ", "  ", "  ", "    ", "\t"])),
                DEDENT => drop(blocks.pop()),
                _ => {
                    if starts_line && grammar.layout.is_some() {
                        input.extend(self.indentation(&blocks).bytes());
                    }
                    input.extend(word);
                    open_brackets += self.bracket_count(word);
                    starts_line = grammar.layout.is_some() && word.ends_with(b"\n");
                    let follows_itself = words.get(index + 1) == Some(word) && word == b"|";
                    input.extend(match () {
                        _ if starts_line || (follows_itself && self.random.bool()) => "".bytes(),
                        _ if open_brackets > 0 => self.pick(&[" ", "\n", "\n   "]).bytes(),
                        _ => self.pick(&gaps).bytes(),
                    });
                }
            }
        }
        // The end of the input supplies the last line end.
        if starts_line && grammar.layout.is_some() && self.random.bool() {
            input.pop_if(|byte| *byte == b'\n');
        }
        input
    }

    fn gaps(&self) -> Vec<&'static str> {
        let grammar = self.grammar;
        let skips = |text: &str| {
            let matcher = Matcher::Literal(text.into());
            grammar.lexemes.iter().any(|lexeme| lexeme.is_skipped && lexeme.matcher == matcher)
        };
        let mut gaps = vec![if grammar.is_scanner { "" } else { " " }; 30];
        gaps.extend(grammar.has_text().then_some(""));
        gaps.extend(skips("/*").then_some(" /* a /* é */ */ "));
        gaps.extend(skips("_").then_some(" _ "));
        gaps.extend(skips("\\\n").then_some(" \\\n  "));
        gaps.extend(skips("\n").then_some(["\n", "\n  "]).into_iter().flatten());
        gaps
    }

    /// What stands before the first word of a line in `blocks`. Now and then it is wrong.
    fn indentation(&mut self, blocks: &[&str]) -> String {
        let right = blocks.concat();
        match self.random.u8(..60) {
            0 => right + " ",
            1 | 2 => right.get(1..).unwrap_or_default().into(),
            3 => right.replace('\t', "        "),
            4 => "\t".into(),
            5 => format!(" \x0c{right}"),
            6..=10 => self.pick(&["\n", "   \n", "\t\n\n"]).to_owned() + &right,
            _ => right,
        }
    }

    /// By how many `word` changes the number of open brackets.
    fn bracket_count(&self, word: &[u8]) -> isize {
        let grammar = self.grammar;
        let is = |id: TokenId| match &grammar[id].matcher {
            Matcher::Literal(text) => isize::from(text.as_bytes() == word),
            _ => 0,
        };
        let pairs = grammar.layout.iter().flat_map(|layout| &layout.brackets);
        pairs.map(|&[open, close]| is(open) - is(close)).sum()
    }
}
