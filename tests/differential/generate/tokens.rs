//! Chooses tokens. A *mark* is a literal. Fresh marks keep conflicts rare, and tokens that are used
//! again make states that several contexts share.

use super::Generator;
use crate::features::Feature;
use crate::grammar::*;

const CHARACTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ!$%&()+,.:;<=>@[]^";
/// They start as other marks do, so that the longest match has work to do.
const LONG_MARKS: [&str; 4] = ["<=", "<<=", "..", "AB"];
const KEYWORDS: [&str; 2] = ["set", "to"];

/// After this byte a token's action takes more input.
pub const TAIL: u8 = b'-';

#[derive(Default)]
pub struct Vocabulary {
    /// The marks that are not yet tokens.
    unused: Vec<String>,
    /// The marks that may be used again.
    pub marks: Vec<TokenId>,
    /// Names, numbers and keywords.
    pub words: Vec<TokenId>,
    /// Whether some tokens are to be contextual, and whether some patterns are to have guards.
    pub has_contextual: bool,
    pub has_guards: bool,
}

impl Generator<'_> {
    pub(super) fn choose_vocabulary(&mut self) {
        let Grammar { input, is_scanner, .. } = self.grammar;
        let mut unused: Vec<String> = CHARACTERS.chars().map(String::from).collect();
        unused.extend(["é", "→"].map(String::from).into_iter().filter(|_| input == Input::Text));
        unused.extend(LONG_MARKS.map(String::from).into_iter().filter(|_| !is_scanner));
        self.random.shuffle(&mut unused);
        self.vocabulary.unused = unused;
        if is_scanner {
            self.vocabulary.words = vec![self.literal("x"), self.literal("y")];
        } else {
            self.add_rivals();
            self.add_words();
            self.add_layout();
            self.add_skips();
        }
    }

    fn add_words(&mut self) {
        let (input, has_text) = (self.grammar.input, self.grammar.has_text());
        // Token input tries its patterns in order, so keywords come before names.
        let keywords: Vec<TokenId> = match self.chance(60) {
            true => KEYWORDS.iter().map(|keyword| self.literal(keyword)).collect(),
            false => Vec::new(),
        };
        let are_soft = !keywords.is_empty() && self.chance(80);
        // With token input, the token that keywords fall back to can have no value.
        let name_action = (self.chance(60) && (has_text || !are_soft)).then(|| {
            let advances =
                if are_soft { self.tries(Feature::AdvanceOnFallback, 40) } else { self.chance(50) };
            TokenAction {
                advances_at: (has_text && advances).then_some(TAIL),
                fails_at: (input != Input::Enum && self.chance(20)).then_some(b't'),
            }
        });
        let name = self.add(Lexeme {
            action: name_action,
            ..Lexeme::new(Some("ID"), Matcher::Run(b'a'..=b'z'))
        });
        for keyword in keywords.iter().filter(|_| are_soft) {
            self.grammar.lexemes[keyword.0].fallback = Some(name);
        }
        let action = Some(TokenAction {
            advances_at: (has_text && self.chance(40)).then_some(TAIL),
            fails_at: (input != Input::Enum && self.chance(50)).then_some(b'0'),
        });
        let number =
            self.add(Lexeme { action, ..Lexeme::new(Some("NUM"), Matcher::Run(b'0'..=b'9')) });
        self.vocabulary.words.extend([keywords, vec![name, name, number, number]].concat());
        if input == Input::Bytes && self.tries(Feature::UnicodeAmongBytes, 70) {
            let matcher = Matcher::Finite(r"[é]|\xFF", &[b"\xC3\xA9", b"\xFF"]);
            let high = self.add(Lexeme::new(Some("HIGH"), matcher));
            self.vocabulary.words.push(high);
        }
    }

    fn add_skips(&mut self) {
        match self.grammar.input {
            Input::Text | Input::Bytes => self.skip(INITIAL, Lexeme::literal(" "), None),
            Input::Tokens => self.skip(INITIAL, Lexeme::literal("_"), None),
            Input::Enum => {}
        }
        if self.grammar.has_text() && self.chance(40) {
            self.skip(INITIAL, Lexeme::literal("/*"), Some(Switch::Push("comment")));
            self.skip("comment", Lexeme::literal("/*"), Some(Switch::Push("comment")));
            self.skip("comment", Lexeme::literal("*/"), Some(Switch::Pop));
            self.skip("comment", Lexeme::new(None, Matcher::Any), None);
        }
    }

    pub(super) fn skip(&mut self, mode: Mode, lexeme: Lexeme, switch: Option<Switch>) {
        self.add(Lexeme { is_skipped: true, modes: vec![mode], switch, ..lexeme });
    }

    /// A string in backticks, with a mode of its own, in which braces hold `inner`.
    pub(super) fn quotation(&mut self, inner: Pattern) -> Pattern {
        const QUOTED: Mode = "quoted";
        let mut token = |name, matcher, mode, switch| {
            Pattern::Token(self.add(Lexeme {
                modes: vec![mode],
                switch,
                ..Lexeme::new(name, matcher)
            }))
        };
        let literal = |text: &str| Matcher::Literal(text.into());
        let open = token(None, literal("`"), INITIAL, Some(Switch::Push(QUOTED)));
        let close = token(Some("CLOSE"), literal("`"), QUOTED, Some(Switch::Pop));
        let text = token(Some("TEXT"), Matcher::Run(b'0'..=b'Z'), QUOTED, None);
        let enter = token(None, literal("{"), QUOTED, Some(Switch::Push(INITIAL)));
        let leave = token(None, literal("}"), INITIAL, Some(Switch::Pop));
        self.skip_spaces_in(QUOTED);
        self.contest_switch(&open, b'`');
        let parts = vec![
            self.acting(vec![text.named()]),
            self.acting(vec![enter.unnamed(), inner.named(), leave.unnamed()]),
        ];
        let parts = Pattern::Star(Box::new(self.rule_of(parts)));
        let whole = self.acting(vec![open.unnamed(), parts.named(), close.unnamed()]);
        self.rule_of(vec![whole])
    }

    /// Makes sure that no token's action fails.
    pub(super) fn tame_token_actions(&mut self) {
        for action in self.grammar.lexemes.iter_mut().filter_map(|lexeme| lexeme.action.as_mut()) {
            action.fails_at = None;
        }
    }

    /// The same for the token that soft keywords fall back to. The reference runs its action as it
    /// comes to the keyword, but msta's lookahead may pass the keyword first.
    pub(super) fn tame_fallback(&mut self) {
        let lexemes = &mut self.grammar.lexemes;
        let Some(fallback) = lexemes.iter().find_map(|lexeme| lexeme.fallback) else { return };
        let name = lexemes[fallback.0].name;
        let same_token = lexemes.iter_mut().filter(|lexeme| lexeme.name == name);
        for action in same_token.filter_map(|lexeme| lexeme.action.as_mut()) {
            action.fails_at = None;
        }
    }

    pub(super) fn add(&mut self, lexeme: Lexeme) -> TokenId {
        self.grammar.lexemes.push(lexeme);
        TokenId(self.grammar.lexemes.len() - 1)
    }

    pub(super) fn literal(&mut self, text: &str) -> TokenId {
        let matcher = Matcher::Literal(text.into());
        let known = self.grammar.token_ids().find(|&id| self.grammar[id].matcher == matcher);
        known.unwrap_or_else(|| self.add(Lexeme::literal(text)))
    }

    /// A mark that nothing else will use.
    pub(super) fn reserved_mark(&mut self) -> TokenId {
        // A grammar that runs out of them is thrown away.
        let text = self.vocabulary.unused.pop().unwrap_or("?".into());
        self.literal(&text)
    }

    pub(super) fn has_marks_left(&self) -> bool {
        !self.vocabulary.unused.is_empty()
    }

    pub(super) fn fresh_mark(&mut self) -> TokenId {
        let mark = self.reserved_mark();
        self.vocabulary.marks.push(mark);
        mark
    }

    /// A mark to end something with, which often ends other things too.
    pub(super) fn closer(&mut self) -> TokenId {
        let known = self.random.choice(self.vocabulary.marks.clone());
        known.filter(|_| self.chance(40)).unwrap_or_else(|| self.fresh_mark())
    }

    pub(super) fn word(&mut self) -> TokenId {
        self.pick(&self.vocabulary.words.clone())
    }

    pub(super) fn any_token(&mut self) -> TokenId {
        if let Some(line_end) = self.rare_line_end() {
            return line_end;
        }
        if self.chance(65) { self.word() } else { self.closer() }
    }

    pub(super) fn range(&mut self) -> Pattern {
        let characters = if self.grammar.is_scanner { ["a", "b", "c"] } else { ["α", "β", "γ"] };
        Pattern::Range(characters.iter().map(|text| self.literal(text)).collect())
    }
}
