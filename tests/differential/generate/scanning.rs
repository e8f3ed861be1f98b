//! Makes patterns that contend for the same text, so that guards and `%contextual` have work to do,
//! and modes that share patterns.

use super::Generator;
use super::patterns::Construct;
use super::tokens::TAIL;
use crate::features::Feature;
use crate::grammar::*;

fn run(name: &'static str, low: u8, high: u8) -> Lexeme {
    Lexeme::new(Some(name), Matcher::Run(low..=high))
}

impl Generator<'_> {
    /// Adds words with conditions. They come before the names and numbers that they tie with.
    pub(super) fn add_rivals(&mut self) {
        let has_text = self.grammar.has_text();
        self.vocabulary.has_contextual = has_text && self.tries(Feature::Contextual, 70);
        self.vocabulary.has_guards = has_text && self.tries(Feature::PatternGuard, 40);
        if !self.vocabulary.has_contextual && !self.vocabulary.has_guards {
            return;
        }
        if self.chance(70) {
            self.add_rival(Lexeme::literal("||"));
            let shorter = self.literal("|");
            self.vocabulary.words.push(shorter);
        }
        for (lexeme, first) in [(run("KEY", b'a', b't'), b'b'), (run("LOW", b'0', b'6'), b'1')] {
            if self.chance(50) {
                let action = self.chance(60).then(|| TokenAction {
                    advances_at: self.chance(50).then_some(TAIL),
                    fails_at: self.chance(40).then_some(first),
                });
                self.add_rival(Lexeme { action, ..lexeme });
            }
        }
        if self.chance(40) {
            self.add_rival(Lexeme::new(Some("BAR"), Matcher::Literal("_".into())));
            let guard = self.pattern_guard(30);
            self.skip(INITIAL, Lexeme { guard, ..Lexeme::literal("_") }, None);
        }
        // Where neither of these competes, nothing does.
        if self.chance(30) {
            self.add_rival(run("HASH", b'#', b'#'));
            let action = self.chance(50).then(TokenAction::default);
            self.add_rival(Lexeme { action, ..run("SHARP", b'#', b'#') });
        }
    }

    fn add_rival(&mut self, lexeme: Lexeme) {
        let guard = self.pattern_guard(if self.vocabulary.has_contextual { 40 } else { 100 });
        let is_contextual = self.vocabulary.has_contextual && (guard.is_none() || self.chance(60));
        let rival = self.add(Lexeme { guard, is_contextual, ..lexeme });
        self.vocabulary.words.push(rival);
    }

    /// Often a contextual word, if there is one. It is for the places where lookahead or recovery
    /// has to judge the token.
    pub(super) fn contested_word(&mut self) -> Option<TokenId> {
        let mut words = self.vocabulary.words.clone();
        words.retain(|&word| self.grammar[word].is_contextual);
        (!words.is_empty() && self.chance(50)).then(|| self.pick(&words))
    }

    /// May make the mark `bracket` contextual, and give it a rival that is no bracket.
    pub(super) fn contest_bracket(&mut self, bracket: TokenId) {
        let Matcher::Literal(text) = self.grammar[bracket].matcher.clone() else { return };
        if let &[byte] = text.as_bytes()
            && byte.is_ascii_uppercase()
            && self.vocabulary.has_contextual
        {
            self.grammar.lexemes[bracket.0].is_contextual = true;
            self.add_rival(run("LETTER", byte, byte));
        }
    }

    fn pattern_guard(&mut self, percent: u8) -> Option<PatternGuard> {
        (self.vocabulary.has_guards && self.chance(percent)).then(|| PatternGuard {
            measure: self.pick(&[Measure::Text, Measure::Span, Measure::Rest, Measure::Before]),
            borrows_self: self.chance(40),
        })
    }

    /// May make `switcher`, which is the byte `text`, contextual, and give it a rival that leaves
    /// the mode alone.
    pub(super) fn contest_switch(&mut self, switcher: &Pattern, text: u8) {
        let &Pattern::Token(switcher) = switcher else { return };
        if !self.vocabulary.has_contextual || self.chance(20) {
            return;
        }
        self.grammar.lexemes[switcher.0].is_contextual = true;
        let name = if text == b'`' { "TICK" } else { "STAR" };
        match self.random.u8(..4) {
            0 => {}
            1 => self.skip(INITIAL, Lexeme::new(None, Matcher::Run(text..=text)), None),
            _ => self.add_rival(run(name, text, text)),
        }
    }

    pub(super) fn scanning_constructs(&mut self) -> Vec<Construct> {
        let mut constructs: Vec<Construct> = self.layout_constructs();
        if self.grammar.is_scanner || !self.grammar.has_text() {
            return constructs;
        }
        if self.tries(Feature::Begin, 50) {
            constructs.push(|this, _| this.aside());
        }
        if self.grammar.lexemes.iter().any(|it| it.matcher == Matcher::Literal("||".into())) {
            constructs.push(|this, _| {
                let elements = vec![Pattern::Token(this.literal("|")).named(); 2];
                Pattern::Group(vec![this.acting(elements)])
            });
        }
        if self.vocabulary.has_contextual {
            constructs.push(|this, _| this.guarded_choice());
        }
        constructs
    }

    /// `'*' word* last`, in a mode that `%begin` enters and leaves. Its words are those of
    /// `initial`, and `last` may be one too, or the line end.
    fn aside(&mut self) -> Pattern {
        const ASIDE: Mode = "aside";
        let (enter, leave) = (Some(Switch::Begin(ASIDE)), Some(Switch::Begin(INITIAL)));
        let mut words = self.vocabulary.words.clone();
        words.retain(|&id| self.grammar[id].name.is_some());
        words.sort();
        words.dedup();
        let line_end = self.grammar.layout.as_ref().map(|layout| layout.line_end);
        let last = line_end.filter(|_| self.chance(40)).or_else(|| words.pop());
        let last = last.filter(|_| self.chance(60));
        words.retain(|_| self.random.u8(..4) > 0);
        for &word in &words {
            match self.tries(Feature::TokenInSecondMode, 50) {
                true => self.repeat(word, ASIDE, None),
                false => self.grammar.lexemes[word.0].modes.push(ASIDE),
            }
        }
        let last = last.inspect(|&word| self.repeat(word, ASIDE, leave)).unwrap_or_else(|| {
            let back = Lexeme::new(Some("BACK"), Matcher::Literal("*".into()));
            self.add(Lexeme { modes: vec![ASIDE], switch: leave, ..back })
        });
        self.skip_spaces_in(ASIDE);
        let open = Pattern::Token(self.add(Lexeme { switch: enter, ..Lexeme::literal("*") }));
        self.contest_switch(&open, b'*');

        let mut elements = vec![open.unnamed()];
        // Some of the mode's words are not in the rule, so that a contextual one has to give way.
        words.retain(|_| self.random.u8(..4) > 0);
        let each = |word| self.acting(vec![Pattern::Token(word).named()]);
        let words: Vec<Alternative> = words.into_iter().map(each).collect();
        if !words.is_empty() {
            elements.push(Pattern::Star(Box::new(self.rule_of(words))).named());
        }
        elements.push(Pattern::Token(last).named());
        let whole = self.acting(elements);
        self.rule_of(vec![whole])
    }

    fn repeat(&mut self, token: TokenId, mode: Mode, switch: Option<Switch>) {
        let original = self.grammar[token].clone();
        self.add(Lexeme { repeats: Some(token), modes: vec![mode], switch, ..original });
    }

    /// By a pattern of the mode's own, or by that of `initial`.
    pub(super) fn skip_spaces_in(&mut self, mode: Mode) {
        let space = Lexeme::literal(" ");
        if self.tries(Feature::SharedMode, 50) {
            let first = self.grammar.lexemes.iter_mut().find(|it| it.matcher == space.matcher);
            first.expect("`initial` skips spaces").modes.push(mode);
        } else {
            self.skip(mode, space, None);
        }
    }

    /// The last touches, which any token may get.
    pub(super) fn vary_lexemes(&mut self) {
        if self.grammar.is_scanner || !self.grammar.has_text() {
            return;
        }
        let ignores_case = self.tries(Feature::IgnoreCase, 35);
        self.grammar.ignores_all_case = ignores_case && self.chance(30);
        let has_contextual = self.vocabulary.has_contextual;
        let contextual_percent = if has_contextual { self.pick(&[0, 10, 10, 50]) } else { 0 };
        for id in Vec::from_iter(self.grammar.token_ids()) {
            let mut lexeme = self.grammar[id].clone();
            match &lexeme.matcher {
                Matcher::Literal(text) if ignores_case => {
                    let is_listed = lexeme.name.is_none() && text.contains(char::is_alphabetic);
                    lexeme.ignores_case =
                        self.grammar.ignores_all_case || (is_listed && self.chance(50));
                }
                Matcher::Run(_) => lexeme.has_named_part = self.tries(Feature::NamedPart, 25),
                _ => {}
            }
            lexeme.is_contextual |= !self.grammar.is_layout(id) && self.chance(contextual_percent);
            self.grammar.lexemes[id.0] = lexeme;
        }
        // Lookahead judges the tokens after a soft keyword before its fallback can have failed.
        if has_contextual && self.grammar.lookahead != Lookahead::Tokens(1) {
            self.tame_fallback();
        }
    }
}
