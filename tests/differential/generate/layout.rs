//! Gives a grammar `%indent` and `%brackets`, and rules that use them.

use super::Generator;
use super::patterns::{Construct, Scope};
use crate::features::Feature;
use crate::grammar::*;

impl Generator<'_> {
    pub(super) fn add_layout(&mut self) {
        if !self.grammar.has_text() || !self.tries(Feature::Indent, 40) {
            return;
        }
        let is_contextual =
            self.vocabulary.has_contextual && self.tries(Feature::ContextualLineEnd, 60);
        let is_beside_skip = is_contextual && self.chance(80);
        // A literal `%skip` would win the tie against a regular expression.
        let matcher = match is_beside_skip || self.chance(50) {
            true => Matcher::Literal("\n".into()),
            false => Matcher::Finite(r"\r?\n", &[b"\n", b"\r\n"]),
        };
        let line_end = self.add(Lexeme { is_contextual, ..Lexeme::new(Some("NEWLINE"), matcher) });
        let [indent, dedent] =
            ["INDENT", "DEDENT"].map(|name| self.add(Lexeme::new(Some(name), Matcher::Nothing)));
        for text in ["\t", "\x0c", "\\\n"].into_iter().chain(is_beside_skip.then_some("\n")) {
            self.skip(INITIAL, Lexeme::literal(text), None);
        }
        self.grammar.layout = Some(Layout { line_end, indent, dedent, brackets: Vec::new() });
    }

    pub(super) fn layout_constructs(&mut self) -> Vec<Construct> {
        let mut constructs: Vec<Construct> = Vec::new();
        if self.grammar.layout.is_some() {
            constructs.push(|this, scope| this.continuation(scope));
            if self.tries(Feature::Brackets, 80) {
                constructs.push(|this, scope| this.bracketed(scope));
            }
        }
        constructs
    }

    /// Now and then a line end stands where any token may, so that lookahead has to cross it.
    pub(super) fn rare_line_end(&mut self) -> Option<TokenId> {
        let line_end = self.grammar.layout.as_ref()?.line_end;
        self.chance(8).then_some(line_end)
    }

    /// The three tokens of `%indent`, each with or without a name.
    fn layout_elements(&mut self) -> Option<[Element; 3]> {
        let Layout { line_end, indent, dedent, .. } = *self.grammar.layout.as_ref()?;
        let element = |id| Element { pattern: Pattern::Token(id), is_named: self.chance(30) };
        Some([line_end, indent, dedent].map(element))
    }

    /// `NEWLINE INDENT word … NEWLINE DEDENT`, in the middle of an item.
    fn continuation(&mut self, scope: Scope) -> Pattern {
        let [line_end, indent, dedent] = self.layout_elements().expect("there is a layout");
        let mut elements = vec![line_end.clone(), indent, Pattern::Token(self.word()).named()];
        elements.extend(self.sequence(Scope { has_parameter: false, ..scope }));
        elements.extend([line_end, dedent]);
        let whole = self.acting(elements);
        self.rule_of(vec![whole])
    }

    fn bracketed(&mut self, scope: Scope) -> Pattern {
        let pair = [self.reserved_mark(), self.fresh_mark()];
        self.grammar.layout.as_mut().expect("there is a layout").brackets.push(pair);
        let bracket = self.pick(&pair);
        self.contest_bracket(bracket);
        let [open, close] = pair.map(|mark| vec![Pattern::Token(mark).unnamed()]);
        let inner = self.sequence(Scope { has_parameter: false, ..scope });
        let whole = self.acting([open, inner, close].concat());
        self.rule_of(vec![whole])
    }

    /// `line : item NEWLINE | 'B' word NEWLINE INDENT line+ DEDENT`. Without a layout it is `item`.
    pub(super) fn in_lines(&mut self, item: RuleId) -> RuleId {
        let Some([line_end, indent, dedent]) = self.layout_elements() else { return item };
        let line = self.add_rule(Rule { has_value: true, ..Rule::default() });
        let lines = Pattern::Plus(Box::new(Pattern::Rule(line))).named();
        let [mark, word] = [self.reserved_mark(), self.word()].map(|id| Pattern::Token(id).named());
        self.grammar.rules[line.0].alternatives = vec![
            self.acting(vec![Pattern::Rule(item).named(), line_end.clone()]),
            self.acting(vec![mark, word, line_end, indent, lines, dedent]),
        ];
        line
    }
}
