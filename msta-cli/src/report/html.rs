//! The description as one web page, which loads nothing and runs no script.
//!
//! The user's text is always escaped. It never stands in an attribute, because anchors are made of
//! numbers and not of names.

use std::collections::HashMap;
use std::io::{self, Write};

use annotate_snippets::Renderer;
use msta_core::ast::{self, Document};
use msta_core::grammar::{ProductionId, Symbol};
use railroad::svg::encode_minimal as escaped;

use super::description::Description;
use super::diagrams::diagram;
use super::line::{Line, Piece, aligned, number};
use super::shared::SharedLists;
use crate::message::{self, Message};
use crate::source::SourceText;

const STYLE: &str = include_str!("page.css");

/// A paragraph with more lines than this is set in columns, if nearly all of them fit in a column.
const MAX_ROWS: usize = 24;
/// The width of a column in characters, as the style sheet sets it.
const COLUMN_WIDTH: usize = 56;
/// Columns are used only if fewer than one line in this many is too wide for them.
const LINES_PER_WIDE_LINE: usize = 8;

/// How many of its symbols a state shows where it refers to a shared list.
const SAMPLES: usize = 3;

pub fn write_html(
    out: &mut dyn Write,
    description: &Description,
    document: &Document,
    source: &SourceText,
    messages: &[Message],
) -> io::Result<()> {
    let mut page = Page { out, description };
    page.head()?;
    page.conflicts(&message::render(messages, source, &Renderer::plain()))?;
    page.scanning()?;
    page.rules(document)?;
    let shared = SharedLists::new(description);
    page.states(&shared)?;
    page.shared_lists(&shared)?;
    writeln!(page.out, "</main></body></html>")
}

struct Page<'p> {
    out: &'p mut dyn Write,
    description: &'p Description<'p>,
}

impl Page<'_> {
    fn head(&mut self) -> io::Result<()> {
        let (title, summary) = (escaped(&self.description.title), &self.description.summary);
        let has_lexer = !self.description.scanning.is_empty();
        let scanning = if has_lexer { r##" <a href="#scanning">Scanning</a>"## } else { "" };
        writeln!(
            self.out,
            r##"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>{STYLE}</style></head>
<body><nav><a href="#conflicts">Conflicts</a>{scanning} <a href="#rules">Rules</a>
<a href="#states">States</a></nav>
<main><h1>{title}</h1><p>{summary}</p>"##
        )
    }

    fn conflicts(&mut self, messages: &str) -> io::Result<()> {
        let description = self.description;
        writeln!(self.out, r#"<h2 id="conflicts">Conflicts</h2>"#)?;
        if description.analysis.conflicts().next().is_none() {
            writeln!(self.out, "<p>There are none.</p>")?;
        }
        if !messages.is_empty() {
            writeln!(self.out, r#"<pre class="messages">{}</pre>"#, escaped(messages.trim_end()))?;
        }
        for (contest, conflict) in description.analysis.conflicts() {
            write!(self.out, r#"<section class="conflict">"#)?;
            self.paragraph(&description.conflict_lines(contest, &conflict.choices))?;
            writeln!(self.out, "</section>")?;
        }
        Ok(())
    }

    fn scanning(&mut self) -> io::Result<()> {
        let lines = &self.description.scanning;
        if lines.is_empty() {
            return Ok(());
        }
        write!(self.out, r#"<h2 id="scanning">Scanning</h2><section>"#)?;
        self.paragraph(lines)?;
        writeln!(self.out, "</section>")
    }

    fn rules(&mut self, document: &Document) -> io::Result<()> {
        let (description, grammar) = (self.description, self.description.grammar);
        let written = group_by_name(document);
        let anchors: HashMap<&str, String> = (0..)
            .zip(&written)
            .map(|(index, parts)| (&*parts[0].name.text, format!("n{index}")))
            .collect();
        let mut by_name: HashMap<&str, Vec<ProductionId>> = HashMap::new();
        let mut helpers = Vec::new();
        for id in grammar.production_ids() {
            let rule = grammar.productions[id].rule;
            match &*grammar.rules[rule].name {
                _ if description.is_accept(rule) => {}
                name if anchors.contains_key(name) => by_name.entry(name).or_default().push(id),
                _ => helpers.push(id),
            }
        }
        writeln!(self.out, r#"<h2 id="rules">Rules</h2>"#)?;
        for parts in &written {
            let name = &*parts[0].name.text;
            let parameters: Vec<&str> =
                parts[0].parameters.iter().map(|each| &*each.text).collect();
            let heading = match parameters[..] {
                [] => name.to_owned(),
                _ => format!("{name}<{}>", parameters.join(", ")),
            };
            write!(self.out, r#"<section id="{}"><h3>{}</h3>"#, anchors[name], escaped(&heading))?;
            write!(self.out, "<figure>{}</figure>", diagram(parts, &anchors))?;
            self.productions(&by_name.remove(name).unwrap_or_default())?;
        }
        if !helpers.is_empty() {
            write!(self.out, "<section><h3>What patterns and mid-rule actions stand for</h3>")?;
            self.productions(&helpers)?;
        }
        Ok(())
    }

    /// Lists the productions, and closes the `<section>` that the caller has opened.
    fn productions(&mut self, productions: &[ProductionId]) -> io::Result<()> {
        write!(self.out, "<pre>")?;
        for &id in productions {
            let line = self.description.numbered(id);
            writeln!(self.out, r#"<span id="r{}">{}</span>"#, number(id), escaped(&line))?;
        }
        writeln!(self.out, "</pre></section>")
    }

    fn states(&mut self, shared: &SharedLists) -> io::Result<()> {
        let description = self.description;
        writeln!(self.out, r#"<h2 id="states">States</h2>"#)?;
        for (number, &state) in description.states.iter().enumerate() {
            let contests = description.analysis.contests_in(state);
            let has_conflict = contests.iter().any(|contest| contest.conflict.is_some());
            let class = if has_conflict { r#" class="conflict""# } else { "" };
            write!(self.out, r#"<section id="s{number}"{class}><h3>State {number}</h3>"#)?;
            let mut transitions = description.transitions(state);
            let lists = shared.extract(&mut transitions);
            let mut paragraphs = description.state_paragraphs(state, &transitions);
            paragraphs.next().map_or(Ok(()), |items| self.paragraph(&items))?;
            self.list_references(shared, &lists)?;
            paragraphs.try_for_each(|lines| self.paragraph(&lines))?;
            writeln!(self.out, "</section>")?;
        }
        Ok(())
    }

    fn list_references(&mut self, shared: &SharedLists, lists: &[usize]) -> io::Result<()> {
        if lists.is_empty() {
            return Ok(());
        }
        write!(self.out, "<pre>")?;
        for &index in lists {
            let list = &shared.lists[index];
            let name = |&(symbol, _): &(Symbol, _)| self.description.name(symbol);
            let samples = list[..SAMPLES].iter().map(name).collect::<Vec<_>>().join(", ");
            let (samples, more) = (escaped(&samples), list.len() - SAMPLES);
            let link = format!(r##"<a href="#l{index}">list {index}</a>"##);
            writeln!(self.out, "  {samples} and {more} more: as in {link}")?;
        }
        write!(self.out, "</pre>")
    }

    fn shared_lists(&mut self, shared: &SharedLists) -> io::Result<()> {
        if !shared.lists.is_empty() {
            writeln!(self.out, "<h2>Transitions that states share</h2>")?;
        }
        for (index, list) in shared.lists.iter().enumerate() {
            write!(self.out, r#"<section id="l{index}"><h3>List {index}</h3>"#)?;
            self.paragraph(&aligned(self.description.transition_rows(list)))?;
            writeln!(self.out, "</section>")?;
        }
        Ok(())
    }

    fn paragraph(&mut self, lines: &[Line]) -> io::Result<()> {
        let is_wide = |line: &&Line| line.to_string().chars().count() > COLUMN_WIDTH;
        let has_columns = lines.len() > MAX_ROWS
            && lines.iter().filter(is_wide).count() < lines.len() / LINES_PER_WIDE_LINE;
        write!(self.out, "{}", if has_columns { r#"<pre class="columns">"# } else { "<pre>" })?;
        for line in lines {
            for piece in &line.0 {
                match piece {
                    Piece::Text(text) => write!(self.out, "{}", escaped(text))?,
                    Piece::State(state) => {
                        write!(self.out, r##"<a href="#s{state}">state {state}</a>"##)?
                    }
                    Piece::Production(id) => {
                        write!(self.out, r##"<a href="#r{0}">rule {0}</a>"##, number(*id))?;
                    }
                }
            }
            writeln!(self.out)?;
        }
        write!(self.out, "</pre>")
    }
}

/// A grammar may define one name in several places. This gathers them, in order of appearance.
fn group_by_name(document: &Document) -> Vec<Vec<&ast::Rule>> {
    let mut groups: Vec<Vec<&ast::Rule>> = Vec::new();
    let mut places: HashMap<&str, usize> = HashMap::new();
    for rule in &document.rules {
        let place = *places.entry(&rule.name.text).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(rule);
    }
    groups
}
