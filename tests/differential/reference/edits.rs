//! Makes the edits that a parser has reported, in the tokens from its error on.
//!
//! An edit has only a span to say where it goes. Dedents and what the end supplies have no text, so
//! an insertion may stand on either side of one, and its deletion is not reported. So the same
//! edits can give several queues. Those that the parser cannot take are left out.

use msta::Span;

use super::contest::Judge;
use super::lexer::Lexer;
use super::plain::Terminal;
use super::queue::Queue;
use super::readings::{Reader, Reading};
use super::token::{Fault, Place, Token};
use crate::features::{Feature, Features};
use crate::grammar::Matcher;
use crate::harness::{MISSING_TEXT, Show, missing_line};

#[derive(Clone, Copy)]
pub struct Edit {
    /// The number of its error, from 0.
    pub error: usize,
    pub span: Span,
    pub inserted: Option<Terminal>,
}

/// The input with the first few edits made.
#[derive(Clone)]
pub struct Draft {
    /// It ends with the last edit.
    pub queue: Queue,
    pub edits_made: usize,
    pub features: Features,
    /// Where the parser may be after the queue.
    pub readings: Vec<Reading>,
    /// Where the last token ends that an action can see.
    pub last_end: usize,
    /// Tokens of the user's that come next. Text is scanned afresh.
    pub waiting: Vec<Token>,
}

impl Reader<'_> {
    /// Every way to make some of `edits` after `draft`. Those that make more come first.
    pub fn drafts(&self, draft: Draft, edits: &[Edit]) -> Vec<Draft> {
        let mut drafts = Vec::new();
        self.edit(draft, edits, true, &mut drafts);
        drafts.sort_by_key(|draft| usize::MAX - draft.edits_made);
        drafts
    }

    fn edit(&self, draft: Draft, edits: &[Edit], follows_edit: bool, drafts: &mut Vec<Draft>) {
        if draft.readings.is_empty() || self.is_exhausted() {
            return;
        }
        drafts.extend(follows_edit.then(|| draft.clone()));
        let (next, mut passed) = (self.next_of(&draft), draft.clone());
        passed.waiting.drain(..draft.waiting.len().min(1));
        let is_empty = next.span.start == next.span.end;
        let has_no_text = is_empty && self.reference.grammar.has_text();
        if has_no_text && next.kind != Terminal::End {
            self.edit(self.without(passed.clone(), &next), edits, true, drafts);
        }
        let Some(&Edit { span, inserted, .. }) = edits.get(draft.edits_made) else { return };
        let mut make = |mut draft: Draft, feature: Feature| {
            draft.edits_made += 1;
            draft.features.insert(feature);
            inserted.into_iter().for_each(|kind| self.insert(&mut draft, kind, span.end));
            self.edit(draft, edits, true, drafts);
        };
        let is_in_gap = (draft.last_end..=next.span.start).contains(&span.start);
        if span.start == span.end && inserted.is_some() && is_in_gap {
            make(draft.clone(), Feature::Insertion);
        }
        // A soft keyword may have grown as it fell back.
        let settled = self.settled(&draft.readings, &next);
        let removed = [&next, &settled].into_iter().find(|token| token.span == span);
        if let Some(token) = removed.filter(|_| next.kind != Terminal::End && !has_no_text) {
            let feature = inserted.map_or(Feature::Deletion, |_| Feature::Replacement);
            make(self.without(passed.clone(), token), feature);
        }
        if (settled.span.end <= span.start || is_empty) && next.kind != Terminal::End {
            passed.readings = self.suppose(&passed.readings, settled.kind);
            if !self.lexer.is_layout(settled.kind) {
                passed.last_end = settled.span.end;
            }
            let kept = if self.reference.grammar.keywords_may_grow() { settled } else { next };
            passed.queue.push(Token { depends_on_parser: true, ..kept });
            self.edit(passed, edits, false, drafts);
        }
    }

    fn next_of(&self, draft: &Draft) -> Token {
        let scan = || self.scan(&draft.queue.rest, &draft.readings);
        draft.waiting.first().cloned().unwrap_or_else(scan)
    }

    fn settled(&self, readings: &[Reading], token: &Token) -> Token {
        match self.fallback(readings, token.kind) {
            Some(Terminal::Token(fallback)) => self.lexer.fall_back(token, fallback),
            _ => token.clone(),
        }
    }

    /// `token` is next after `draft`. The lexer goes on as if it had been white space.
    fn without(&self, mut draft: Draft, token: &Token) -> Draft {
        let (grammar, rest) = (self.reference.grammar, &mut draft.queue.rest);
        let is_mark = token.fault == Some(Fault::Indentation) || token.span.start == token.span.end;
        let indent = grammar.layout.as_ref().map(|layout| Terminal::Token(layout.indent));
        if Some(token.kind) == indent {
            *rest = token.after.clone();
            rest.lines.delete_indent();
        } else if is_mark || !grammar.has_text() {
            *rest = token.after.clone();
        } else {
            let at = self.judged(&draft.readings, |judge| self.lexer.start_of_token(rest, judge));
            *rest = Place { position: token.span.end, ..at };
            if grammar.layout.is_some() {
                rest.lines.delete_token(token.span.start);
            }
        }
        draft.features.extend(self.lexer.features_of_edit(token.kind));
        let has_failed = token.fault == Some(Fault::User);
        draft.features.extend(has_failed.then_some(Feature::RepairOfFailingToken));
        draft
    }

    fn insert(&self, draft: &mut Draft, kind: Terminal, at: usize) {
        let value = self.inserted_value(kind);
        let mut token = Token::blank(&draft.queue.rest, draft.queue.rest.position);
        token.after = token.before.clone();
        (token.kind, token.inserted_at, token.depends_on_parser) = (kind, Some(at), true);
        draft.readings.retain(|_| value.is_some());
        draft.readings = self.suppose(&draft.readings, kind);
        draft.features.extend(self.lexer.features_of_edit(kind));
        let span = Span { start: draft.last_end, end: draft.last_end };
        draft.queue.push(Token {
            span,
            value: value.unwrap_or_default(),
            ..self.lexer.steer(token)
        });
    }

    /// What the `%missing` of `kind` is written with, if it has one.
    pub fn missing_name(&self, kind: Terminal) -> Option<String> {
        let grammar = self.reference.grammar;
        match kind {
            Terminal::Token(id) => grammar.missing_tokens.contains(&id).then(|| grammar.name(id)),
            _ => {
                let mut rules = self.reference.plain.missing.iter();
                Some(format!("r{}", rules.find(|it| Terminal::Missing(it.1) == kind)?.0.0))
            }
        }
    }

    /// Returns `None` if a `kind` cannot be inserted.
    pub fn inserted_value(&self, kind: Terminal) -> Option<String> {
        let (grammar, name) = (self.reference.grammar, self.missing_name(kind));
        let made = name.as_deref().map(missing_line);
        match kind {
            Terminal::Token(id) if grammar[id].action.is_some() => made,
            Terminal::Token(_) if name.is_some() => Some(MISSING_TEXT.show()),
            Terminal::Token(id)
                if grammar.has_text() && grammar[id].matcher != Matcher::Nothing =>
            {
                Some(self.lexer.spelling(kind).show())
            }
            Terminal::Token(_) => Some(().show()),
            Terminal::Missing(rule) => {
                let (id, _) = self.reference.plain.missing.iter().find(|it| it.1 == rule)?;
                if grammar[*id].has_value { made } else { Some(().show()) }
            }
            _ => None,
        }
    }
}

impl Lexer<'_> {
    /// It is empty for all but literals.
    pub fn spelling(&self, kind: Terminal) -> &[u8] {
        let Terminal::Token(id) = kind else { return &[] };
        if let Matcher::Literal(text) = &self.grammar[id].matcher { text.as_bytes() } else { &[] }
    }

    /// Whether `token` starts with a match whose action could call `yy.advance`.
    pub fn may_advance(&self, token: &Token) -> bool {
        self.grammar.lexemes.iter().any(|lexeme| {
            lexeme.action.is_some_and(|action| action.advances_at.is_some())
                && self.match_at(lexeme, token.span.start).is_some()
        })
    }

    /// The place after the text that is skipped from `place` on.
    fn start_of_token(&self, place: &Place, judge: Judge) -> Place {
        let token = self.scan(place, judge);
        match token.kind {
            Terminal::Skipped => self.start_of_token(&token.after, judge),
            _ => token.before,
        }
    }

    /// An inserted token changes the mode, the brackets and the blocks, as it would in the text.
    fn steer(&self, token: Token) -> Token {
        let (grammar, Terminal::Token(id)) = (self.grammar, token.kind) else { return token };
        let lexeme = grammar.lexemes.iter().enumerate().find(|(at, lexeme)| {
            (*at == id.0 || lexeme.repeats == Some(id)) && lexeme.modes.contains(&token.after.mode)
        });
        let after = self.switch(lexeme.and_then(|it| it.1.switch), token.clone()).after;
        let mut token = Token { after, ..token };
        match &grammar.layout {
            Some(layout) if id == layout.indent => token.after.lines.insert_indent(),
            Some(layout) if id == layout.dedent => token.after.lines.insert_dedent(),
            _ => {}
        }
        if grammar.is_bracket(id) { self.lay_out(token) } else { token }
    }

    fn features_of_edit(&self, kind: Terminal) -> Vec<Feature> {
        let (grammar, Terminal::Token(id)) = (self.grammar, kind) else { return Vec::new() };
        let features = [
            grammar[id].switch.map(|_| Feature::RepairOfMode),
            (grammar.is_layout(id) || grammar.is_bracket(id)).then_some(Feature::RepairOfLayout),
            grammar.is_contextual(id).then_some(Feature::RepairOfContextual),
        ];
        features.into_iter().flatten().collect()
    }
}
