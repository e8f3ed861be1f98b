//! Checks a tree, whatever its input was: where its trivia are, that its leaves agree with the
//! edits, and by [`views`] that it is a derivation. `replay` says which derivation valid input has.

mod views;

use msta::Span;

use super::lexer::Lexer;
use super::plain::{NodeKind, Terminal};
use super::{Edit, Reference};
use crate::features::{Feature, Features};
use crate::grammar::{Grammar, Lexeme, Lookahead, Matcher, TokenId};
use crate::harness::Show;
use crate::harness::tree::{METHOD, PLACE};

const MARKS: &str = "!Bang $Dollar %Percent &Amp (LParen )RParen *Star +Plus ,Comma .Dot :Colon \
    ;Semicolon <Lt =Eq >Gt @At [LBracket ]RBracket ^Caret `Backtick {LBrace |Pipe }RBrace";

/// The nodes and leaves of a log, each before its children.
pub struct Tree<'a>(Vec<Place<'a>>);

struct Place<'a> {
    parent: usize,
    span: Span,
    /// `node`, `token`, `trivia` or `missing`.
    sort: &'a str,
    kind: &'a str,
    /// Without the trivia.
    children: Vec<usize>,
    methods: Vec<String>,
}

/// A name such as `R4Comma` or `R4Node` without what follows its number.
fn stem(name: &str) -> &str {
    let is_rule = name.starts_with('R') && name[1..].starts_with(|it: char| it.is_ascii_digit());
    let end = name[1..].find(|it: char| !it.is_ascii_digit()).filter(|_| is_rule);
    end.map_or(name, |end| &name[..=end])
}

fn capitalised(word: &str) -> String {
    word[..1].to_uppercase() + &word[1..].to_lowercase()
}

impl NodeKind {
    pub fn stem(self) -> String {
        match self {
            NodeKind::Named(number) => format!("K{number}"),
            NodeKind::Of(rule, _) => format!("R{}", rule.0),
        }
    }
}

pub(super) fn leaf_kind(grammar: &Grammar, kind: Terminal) -> String {
    let Terminal::Token(id) = kind else { return "EndOfInput".into() };
    let text = match &grammar[id] {
        Lexeme { name: Some(name), .. } => return capitalised(name),
        Lexeme { matcher: Matcher::Literal(text), .. } => text,
        _ => unreachable!("a token that is not a literal has a name"),
    };
    if text.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        return capitalised(text);
    }
    let mark = |byte: u8| {
        let name = MARKS.split(' ').find_map(|mark| mark.strip_prefix(char::from(byte)));
        name.map_or(format!("X{byte:02x}"), String::from)
    };
    let name: String = text.bytes().map(mark).collect();
    let is_taken =
        grammar.lexemes.iter().any(|it| it.name.map(capitalised).as_ref() == Some(&name));
    if is_taken { name + "Token" } else { name }
}

/// A token in an outline, which shows a derivation on one line.
pub(super) fn leaf_outline(kind: &str, span: Span) -> String {
    match span.start == span.end || kind == "Indent" {
        true => format!("{kind} "),
        false => format!("{kind}@{} ", span.show()),
    }
}

impl<'a> Tree<'a> {
    pub fn read(log: &'a str) -> Tree<'a> {
        let mut places: Vec<Place> = Vec::new();
        for line in log.lines() {
            if let Some(method) = line.strip_prefix(METHOD) {
                let words = Vec::from_iter(method.split(' ').map(stem));
                places.last_mut().expect("a method follows its node").methods.push(words.join(" "));
            } else if let Some(place) = line.strip_prefix(PLACE) {
                let (words, index) = (Vec::from_iter(place.split(' ')), places.len());
                let [parent, start, end] = [0, 1, 2].map(|at| words[at].parse().expect("a number"));
                let (span, sort, kind) = (Span { start, end }, words[3], stem(words[4]));
                let (children, methods) = Default::default();
                places.push(Place { parent, span, sort, kind, children, methods });
                places[parent].children.extend((index > 0 && sort != "trivia").then_some(index));
            }
        }
        places.iter_mut().for_each(|place| place.methods.sort());
        Tree(places)
    }

    pub fn outline(&self, index: usize) -> String {
        let Place { sort, kind, span, children, .. } = &self.0[index];
        let inside: String = children.iter().map(|&child| self.outline(child)).collect();
        match *sort {
            "node" => format!("{kind}( {inside}) "),
            "token" => leaf_outline(kind, *span),
            _ => format!("?{kind} "),
        }
    }

    fn holds(&self, node: usize, place: usize) -> bool {
        place == node || (place > node && self.holds(node, self.0[place].parent))
    }

    /// The tokens of `%indent` that have no text, and `$end`, widen no span.
    fn check_trivia(&self) -> Result<(), String> {
        let is_token = |&index: &usize| {
            let Place { sort, kind, span, .. } = self.0[index];
            let is_mark = ["Newline", "Indent", "Dedent", "EndOfInput"].contains(&kind);
            matches!(sort, "token" | "missing") && !(is_mark && span.start == span.end)
        };
        for (index, place) in self.0.iter().enumerate().filter(|it| it.1.sort == "trivia") {
            let sides = [(0..index).rfind(is_token), (index..self.0.len()).find(is_token)];
            let is_held =
                |side: &Option<usize>| side.is_some_and(|it| self.holds(place.parent, it));
            if place.span.start == place.span.end
                || (place.parent > 0 && !sides.iter().all(is_held))
            {
                return Err(format!("the trivia at {} are misplaced", place.span.show()));
            }
        }
        Ok(())
    }
}

impl Reference<'_> {
    /// `errors` are the lines of the errors, and `start` is the index of the start symbol.
    pub fn check_tree(
        &self,
        tree: &Tree,
        (input, start): (&[u8], usize),
        errors: &[&str],
        edits: &[Edit],
    ) -> Result<Features, String> {
        tree.check_trivia()?;
        let mut features = views::check(self, tree, self.plain.starts[start])?;
        let cut = self.cut(errors, edits);
        let is_early =
            |it: &&Place| it.kind == "Skipped" && cut.is_some_and(|at| it.span.start < at);
        if let Some(rest) = tree.0.iter().rfind(is_early) {
            let span = Span { end: rest.span.end.min(cut.unwrap_or(0)), ..rest.span };
            let (children, methods) = Default::default();
            self.check_text(&Place { span, children, methods, ..*rest }, input)?;
        }
        let is_too_deep = errors.last().is_some_and(|it| it.starts_with("TooDeep"));
        features.extend(is_too_deep.then_some(Feature::TreeCutShort));
        features.extend((!edits.is_empty()).then_some(Feature::RepairedTree));
        for place in tree.0.iter().filter(|it| matches!(it.sort, "token" | "trivia")) {
            let is_removed = edits.iter().any(|edit| edit.span == place.span);
            if place.sort == "trivia" && (is_removed || cut.is_some_and(|at| place.span.end > at)) {
                continue;
            }
            let is_skip = self.check_text(place, input)?;
            features.extend(is_skip.then_some(Feature::NamedSkip));
        }
        // The error that ends a parse may come before the edits of the one before it are passed.
        let is_passed =
            |edit: &Edit| cut.is_none_or(|at| edit.span.end < at && edit.error + 2 < errors.len());
        let passed = edits.partition_point(is_passed);
        self.check_edits(tree, input, &edits[..passed], cut.is_none())?;
        Ok(features)
    }

    /// Where the parse may have ended early, so that all from there on is trivia: at an ambiguity,
    /// at `%max_depth`, or where that or a guard has refused every repair.
    fn cut(&self, errors: &[&str], edits: &[Edit]) -> Option<usize> {
        let (grammar, last) = (self.grammar, errors.last()?);
        let mut productions = self.plain.rules.iter().flatten();
        let is_unrepaired = edits.last().is_none_or(|edit| edit.error + 1 < errors.len());
        // A repair that turns out too deep keeps the edits that the parser has passed.
        let is_refused = grammar.max_depth.is_some()
            || (is_unrepaired && productions.any(|it| it.guard.is_some()));
        let is_final = last.starts_with("TooDeep") || last.starts_with("Ambiguous");
        let start = last.rsplit_once(" at ")?.1.split_once("..")?.0.parse().ok()?;
        // Lookahead may have found the error long before the parser would have come to it.
        let start = if grammar.lookahead == Lookahead::Tokens(1) { start } else { 0 };
        (is_final || is_refused).then_some(start)
    }

    /// Checks that a leaf which no edit has touched has a text of its kind. Returns whether it is a
    /// named skip.
    fn check_text(&self, leaf: &Place, input: &[u8]) -> Result<bool, String> {
        let (grammar, Span { start, end }) = (self.grammar, leaf.span);
        let lexer = Lexer { grammar, input };
        let is_of_kind = |&id: &TokenId| match &grammar[id] {
            Lexeme { is_skipped: true, skip_name, .. } => {
                leaf.sort == "trivia" && capitalised(skip_name.unwrap_or("skipped")) == leaf.kind
            }
            _ if leaf.sort == "trivia" && !lexer.is_line_end(id) => false,
            lexeme => {
                let mut kinds = lexeme.fallback.into_iter().chain([grammar.token(id)]);
                kinds.any(|it| leaf_kind(grammar, Terminal::Token(it)) == leaf.kind)
            }
        };
        let ids = Vec::from_iter((0..grammar.lexemes.len()).map(TokenId).filter(is_of_kind));
        let ends = |at| ids.iter().filter_map(move |&id| lexer.match_at(&grammar[id], at));
        let fits = match leaf.kind {
            // It is a run of matches.
            "Skipped" => {
                let mut reached = vec![start.max(lexer.start())];
                for at in start..end {
                    if reached.contains(&at) {
                        reached.extend(ends(at));
                    }
                }
                reached.contains(&end)
            }
            "Newline" | "Indent" | "Dedent" | "EndOfInput" if start == end => true,
            // An action may have taken more.
            _ if leaf.sort == "token" => ends(start).any(|it| it <= end),
            _ => ends(start).any(|it| it == end),
        };
        let is_named_skip = leaf.sort == "trivia" && !["Skipped", "Newline"].contains(&leaf.kind);
        fits.then_some(is_named_skip)
            .ok_or_else(|| format!("the text at {start}..{end} is no {} {}", leaf.kind, leaf.sort))
    }

    fn check_edits(
        &self,
        tree: &Tree,
        input: &[u8],
        edits: &[Edit],
        are_all: bool,
    ) -> Result<(), String> {
        if edits.windows(2).any(|pair| pair[0].span.end > pair[1].span.start) {
            return Err("the edits should be in order, and should not overlap".into());
        }
        // Each goes with the number of tokens before it that have text.
        let tokens = tree.0.iter().filter(|it| it.sort == "token" && it.span.start < it.span.end);
        let rank = |span: Span| tokens.clone().filter(|it| it.span.start < span.start).count();
        let missing = tree.0.iter().filter(|it| it.sort == "missing");
        let missing = Vec::from_iter(missing.map(|it| (it.kind.to_owned(), rank(it.span))));
        let inserted =
            |edit: &Edit| Some((leaf_kind(self.grammar, edit.inserted?), rank(edit.span)));
        let inserted = Vec::from_iter(edits.iter().filter_map(inserted));
        if !missing.starts_with(&inserted) || (are_all && missing != inserted) {
            return Err(format!("the missing leaves are {missing:?}, but the edits {inserted:?}"));
        }
        // Indentation stays skipped text, even if an edit removes its token.
        let is_kept = |&&Edit { span, .. }: &&Edit| {
            !input[span.start..span.end].iter().all(|byte| b" \t\x0c".contains(byte))
                && !tree.0.iter().any(|it| it.sort == "trivia" && it.span == span)
        };
        let kept = edits.iter().find(is_kept);
        kept.map_or(Ok(()), |edit| Err(format!("{} should be trivia", edit.span.show())))
    }
}
