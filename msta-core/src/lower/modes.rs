//! Gathers the lexemes of each mode from the declarations.
//!
//! A lexeme that several modes have is lowered once, so its action is compiled once.

use std::borrow::Cow;

use super::Lowerer;
use crate::ast::{self, Declaration, Matcher, Name, Scanning, SymbolRef};
use crate::diagnostic::Diagnostic;
use crate::grammar::TokenId;
use crate::lexer::Parts;
use crate::semantics::{LexemeId, Mode, ModeId};

/// The name of the mode that the lexer starts in.
pub(super) const INITIAL: &str = "initial";

pub(super) const NO_MODES: &str =
    "modes are for text and bytes: with tokens as input, the lexer is yours";

/// The most modes, and the most lexemes in all of them. Their numbers must fit the tables.
const MAX_MODES: usize = 10_000;
const MAX_LEXEMES: usize = 50_000;

/// A `%token` or a `%skip` that gives some modes a pattern.
struct Entry<'d> {
    written: Cow<'d, ast::Lexeme>,
    token: Option<TokenId>,
    modes: Vec<ModeId>,
    /// `None` if it stands for the pattern that its token has elsewhere.
    lowered: Option<LexemeId>,
}

impl<'d> Lowerer<'d> {
    pub(super) fn gather_modes(&mut self) {
        self.declare_modes();
        let (mut parts, mut entries) = (self.undefined_parts(), Vec::new());
        for declaration in &self.document.declarations {
            match declaration {
                Declaration::Scanning(_, Scanning::Pattern(name, matcher)) => {
                    self.define_part(&mut parts, name, matcher)
                }
                Declaration::Mode(names, inner) => {
                    let modes: Vec<_> = names.iter().filter_map(|it| self.known_mode(it)).collect();
                    for declaration in inner {
                        entries.extend(self.entry(declaration, Some(&modes), &mut parts));
                    }
                }
                _ => entries.extend(self.entry(declaration, None, &mut parts)),
            }
        }
        self.check_use_of_parts(&parts);
        for entry in &entries {
            for &mode in &entry.modes {
                let ids = entry
                    .lowered
                    .map_or_else(|| self.borrowed(entry, mode, &entries), |id| vec![id]);
                let lexemes = &mut self.semantics.modes[mode.index()].lexemes;
                for id in ids {
                    if !lexemes.contains(&id) {
                        lexemes.push(id);
                    }
                }
            }
        }
        if self.semantics.modes.len() > MAX_MODES || self.semantics.lexemes.len() > MAX_LEXEMES {
            let message =
                format!("a lexer has {MAX_MODES} modes and {MAX_LEXEMES} patterns at the most");
            self.error(self.document.origin, message);
        }
    }

    fn declare_modes(&mut self) {
        let mut names = vec![INITIAL];
        for declaration in &self.document.declarations {
            let Declaration::Mode(listed, _) = declaration else { continue };
            if !self.reads_source() {
                self.error(listed[0].origin, NO_MODES);
            }
            for name in listed {
                if !names.contains(&name.text.as_str()) {
                    names.push(&name.text);
                }
            }
        }
        let empty = |name: &str| Mode { name: name.to_owned(), lexemes: Vec::new() };
        self.semantics.modes = names.into_iter().map(empty).collect();
    }

    /// The mode of this name. If there is none, that is an error.
    pub(super) fn known_mode(&mut self, name: &Name) -> Option<ModeId> {
        let names: Vec<&str> = self.semantics.modes.iter().map(|mode| mode.name.as_str()).collect();
        let index = names.iter().position(|known| *known == name.text);
        if index.is_none() {
            let message = format!("there is no mode named `{}`", name.text);
            let error = Diagnostic::error(name.origin, message).suggest(&name.text, &names);
            self.report_unless_excused(&name.text, error);
        }
        index.map(ModeId::new)
    }

    /// `modes` are those of the `%mode` that the declaration stands in.
    fn entry(
        &mut self,
        declaration: &'d Declaration,
        modes: Option<&[ModeId]>,
        parts: &mut Parts,
    ) -> Option<Entry<'d>> {
        let (mut written, token) = match declaration {
            Declaration::Skip(lexeme) => (Cow::Borrowed(lexeme), None),
            Declaration::Token(declared) => {
                let bare =
                    |matcher| Cow::Owned(ast::Lexeme::bare(matcher, declared.symbol.origin()));
                let mut written = match (&declared.lexeme, &declared.symbol) {
                    (Some(lexeme), _) => Cow::Borrowed(lexeme),
                    _ if !self.reads_source() => return None,
                    (None, SymbolRef::Literal(literal)) => bare(Matcher::Literal(literal.clone())),
                    (None, SymbolRef::Name(_)) => modes.map(|_| bare(Matcher::Elsewhere))?,
                };
                let token = self.find_token(&declared.symbol);
                // A literal is its own pattern, so it looks elsewhere only for an action it lacks.
                let is_own_pattern = written.origin == declared.symbol.origin();
                if modes.is_some()
                    && is_own_pattern
                    && written.action.is_none()
                    && self.needs_action(token)
                {
                    written.to_mut().matcher = Matcher::Elsewhere;
                }
                (written, token)
            }
            _ => return None,
        };
        if let Matcher::Regex { written: spelled, .. } = &written.matcher {
            let name = self.grammar.pattern_name(token, spelled);
            written.to_mut().matcher =
                self.with_parts(parts, &written.matcher, written.origin, &name);
        }
        let has_pattern = !matches!(written.matcher, Matcher::Elsewhere);
        let lowered = has_pattern.then(|| self.add_lexeme(&written, token));
        let modes = modes.map_or(vec![ModeId::INITIAL], <[ModeId]>::to_vec);
        Some(Entry { written, token, modes, lowered })
    }

    /// The lexemes that `%token NAME` with no pattern gives `mode`: those of the first mode in
    /// which the token has a pattern. A change of mode does not come with them.
    fn borrowed(&mut self, entry: &Entry, mode: ModeId, entries: &[Entry]) -> Vec<LexemeId> {
        let owners = || entries.iter().filter(|it| it.token == entry.token && it.lowered.is_some());
        let own = &entry.written;
        let adds_nothing = own.guard.is_none() && own.action.is_none() && own.switch.is_none();
        // If this mode has a pattern of its own, the line only gives the token a type or an alias.
        if adds_nothing && owners().any(|owner| owner.modes.contains(&mode)) {
            return Vec::new();
        }
        let first = owners().flat_map(|owner| &owner.modes).min();
        if let (None, false, Some(token)) = (first, adds_nothing, entry.token) {
            let name = &self.grammar.tokens[token].name;
            let message = format!("`{name}` has no pattern in another mode for this one to use");
            let help = format!("give it one, as in `%token {name} = r\"[a-z]+\"`");
            self.report(Diagnostic::error(own.origin, message).help(help));
        }
        let sources = owners().filter(|owner| first.is_some_and(|it| owner.modes.contains(it)));
        let borrow = |source: &Entry| match source.lowered {
            Some(id) if adds_nothing && source.written.switch.is_none() => id,
            _ => {
                let lexeme = ast::Lexeme {
                    matcher: source.written.matcher.clone(),
                    origin: own.origin,
                    guard: own.guard.clone().or_else(|| source.written.guard.clone()),
                    action: own.action.clone().or_else(|| source.written.action.clone()),
                    switch: own.switch.clone(),
                    skip_name: None,
                };
                self.add_lexeme(&lexeme, entry.token)
            }
        };
        sources.map(borrow).collect()
    }
}
