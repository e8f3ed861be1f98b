//! Spells out the declarations of tokens and of skipped text.

use super::{Writer, join};
use crate::grammar::*;

impl Writer<'_> {
    pub(super) fn lexemes(&self) -> Vec<String> {
        let grammar = self.grammar;
        let ids: Vec<TokenId> = (0..grammar.lexemes.len()).map(TokenId).collect();
        let mut lines = Vec::from_iter(ids.iter().filter_map(|&id| self.named_part(id)));
        // They keep their order, since ties go by it.
        for ids in ids.chunk_by(|&a, &b| grammar[a].modes == grammar[b].modes) {
            let declarations = ids.iter().filter_map(|&id| match grammar.input {
                Input::Text | Input::Bytes => self.text_lexeme(id),
                Input::Tokens => Some(self.word_lexeme(id)),
                Input::Enum => Some(self.variant(id)),
            });
            match grammar[ids[0]].modes.join(", ").as_str() {
                INITIAL => lines.extend(declarations),
                modes => lines.push(format!("%mode {modes} {{ {} }}", join(declarations, "  "))),
            }
        }
        lines.extend(grammar.token_ids().filter_map(|id| {
            Some(format!("%fallback {} {}", grammar.name(grammar[id].fallback?), grammar.name(id)))
        }));
        let those = |test: fn(&Lexeme) -> bool| {
            grammar.token_ids().filter(|&id| test(&grammar[id])).collect::<Vec<_>>()
        };
        lines.extend(self.listing("%contextual", &those(|lexeme| lexeme.is_contextual)));
        lines.extend(match grammar.ignores_all_case {
            true => Some("%ignore_case".into()),
            false => self.listing("%ignore_case", &those(|lexeme| lexeme.ignores_case)),
        });
        if let Some(Layout { line_end, indent, dedent, brackets }) = &grammar.layout {
            lines.extend(self.listing("%indent", &[*line_end, *indent, *dedent]));
            lines.extend(self.listing("%brackets", brackets.as_flattened()));
        }
        lines
    }

    fn listing(&self, directive: &str, tokens: &[TokenId]) -> Option<String> {
        let names = join(tokens.iter().map(|&id| self.grammar.name(id)), " ");
        (!tokens.is_empty()).then(|| format!("{directive} {names}"))
    }

    /// It is a choice, so that it goes wrong unless it acts as a group.
    fn named_part(&self, id: TokenId) -> Option<String> {
        let Lexeme { matcher: Matcher::Run(bytes), has_named_part: true, repeats: None, .. } =
            &self.grammar[id]
        else {
            return None;
        };
        let (low, high) = (*bytes.start() as char, *bytes.end() as char);
        Some(format!("%pattern PART{} = r\"[{low}-{high}]|[{high}]\"", id.0))
    }

    /// The start of a declaration, up to its pattern.
    fn head(&self, id: TokenId) -> String {
        match &self.grammar[id] {
            Lexeme { skip_name: Some(name), .. } if self.has_tree() => format!("%skip {name} ="),
            Lexeme { is_skipped: true, .. } => "%skip".into(),
            Lexeme { action: Some(_), .. } => format!("%token <Value> {} =", self.grammar.name(id)),
            _ => format!("%token {} =", self.grammar.name(id)),
        }
    }

    /// A plain literal needs no declaration, but a keyword or a rival may be in no rule.
    fn text_lexeme(&self, id: TokenId) -> Option<String> {
        let lexeme = &self.grammar[id];
        let Lexeme { name, matcher, is_skipped, guard, switch, action, .. } = lexeme;
        let switch = match switch {
            Some(Switch::Push(mode)) => &format!(" %push {mode}"),
            Some(Switch::Begin(mode)) => &format!(" %begin {mode}"),
            Some(Switch::Pop) => " %pop",
            None => "",
        };
        if let Some(token) = lexeme.repeats {
            return Some(format!("%token {}{switch}", self.grammar.name(token)));
        }
        let declaration = match matcher {
            Matcher::Literal(text) if name.is_none() && !is_skipped => {
                let is_word = text.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'|');
                let is_plain = switch.is_empty() && guard.is_none() && !lexeme.is_contextual;
                (!is_plain || (is_word && !self.grammar.is_scanner))
                    .then(|| format!("%token {}", self.grammar.name(id)))?
            }
            Matcher::Literal(text) => format!("{} {text:?}", self.head(id)),
            Matcher::Run(_) if lexeme.has_named_part => {
                format!("{} r\"(?&PART{})+\"", self.head(id), id.0)
            }
            Matcher::Run(bytes) => {
                let (low, high) = (*bytes.start() as char, *bytes.end() as char);
                format!("{} r\"[{low}-{high}]+\"", self.head(id))
            }
            Matcher::Any => format!("{} r\"(?s).\"", self.head(id)),
            Matcher::Finite(regex, _) => format!("{} r\"{regex}\"", self.head(id)),
            Matcher::Nothing => return None,
        };
        let guard = guard.map_or(String::new(), pattern_guard);
        let action = action.map_or(String::new(), |action| {
            let advance = action.advances_at.map_or(String::new(), |byte| {
                format!("if starts_with(yy.rest(), b'{}') {{ yy.advance(2); }} ", byte as char)
            });
            let made = "let made = self.0.token(@$.start, &yy.text());";
            format!(" => {{ |text| {advance}{made} {}made }}", token_failure(action))
        });
        Some(format!("{declaration}{guard}{switch}{action}"))
    }

    fn word_lexeme(&self, id: TokenId) -> String {
        let Lexeme { matcher, action, .. } = &self.grammar[id];
        let pattern = match matcher {
            Matcher::Literal(text) => format!("Word {{ text: {text:?}, .. }}"),
            _ => format!("Word {{ text, start, value }} if {}", word_test(matcher)),
        };
        let action = action.map_or(String::new(), |action| {
            let made = "self.0.token(start, &text); let made = value;";
            format!(" => {{ {made} {}made }}", token_failure(action))
        });
        format!("{} {pattern}{action}", self.head(id))
    }

    fn variant(&self, id: TokenId) -> String {
        match &self.grammar[id] {
            Lexeme { name: Some(name), action: Some(_), .. } => format!("%token <Value> {name}"),
            Lexeme { name: Some(name), .. } => format!("%token {name}"),
            _ => format!("%token T{} {}", id.0, self.grammar.name(id)),
        }
    }
}

fn pattern_guard(PatternGuard { measure, borrows_self }: PatternGuard) -> String {
    let measure = match measure {
        Measure::Text => "sum(yy.text())",
        Measure::Span => "@$.start + 2 * @$.end",
        Measure::Rest => "yy.rest().len()",
        Measure::Before => "yy.before().len()",
    };
    let test = if borrows_self { "self.0.allows" } else { "is_allowed" };
    format!(" %if {{ {test}({measure}) }}")
}

fn token_failure(action: TokenAction) -> String {
    action.fails_at.map_or(String::new(), |byte| {
        format!("if starts_with(text, b'{}') {{ return Err(made); }} ", byte as char)
    })
}

/// Whether `matcher` matches all of the word `text`.
pub(super) fn word_test(matcher: &Matcher) -> String {
    match matcher {
        Matcher::Literal(literal) => format!("text == {literal:?}"),
        Matcher::Run(bytes) => format!("text.bytes().all(|byte| matches!(byte, {bytes:?}))"),
        _ => unreachable!("only text and bytes have these"),
    }
}
