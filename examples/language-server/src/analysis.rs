//! What the server knows of a text: its errors, their fixes, and its outline.

use lsp_types::{Diagnostic, DiagnosticSeverity, DocumentSymbol, SymbolKind, TextEdit};

use crate::grammar::Script;
use crate::grammar::syntax::{File, Kind, Statement};
use crate::positions::Positions;

/// A tree borrows its text, so the server keeps the answers, and neither of those.
pub struct Analysis {
    pub problems: Vec<Problem>,
    pub outline: Vec<DocumentSymbol>,
}

pub struct Problem {
    pub diagnostic: Diagnostic,
    pub fix: Option<Fix>,
}

pub struct Fix {
    pub title: String,
    pub edit: TextEdit,
}

pub fn analyse(text: &str) -> Analysis {
    let tree = Script.parse_tree(text);
    let positions = Positions::new(text);
    let problem = |error| Problem {
        diagnostic: diagnostic(error, &positions),
        fix: fix(error, text, &positions),
    };
    let file = File::cast(tree.root()).expect("the root is the start symbol, on any input");
    Analysis {
        problems: tree.errors().iter().map(problem).collect(),
        outline: outline(file.statements(), &positions),
    }
}

fn diagnostic(error: &msta::Error, positions: &Positions) -> Diagnostic {
    // The editor shows the place, so the message need not start with it.
    let place = error.position().map(|position| format!("{position}: ")).unwrap_or_default();
    Diagnostic {
        range: positions.range(error.span()),
        severity: Some(DiagnosticSeverity::ERROR),
        message: error.to_string().trim_start_matches(&place).to_owned(),
        ..Diagnostic::default()
    }
}

/// The edits of a repair, as one. There is none if it inserts a token that has no fixed spelling,
/// such as a name, for only the author knows which.
fn fix(error: &msta::Error, text: &str, positions: &Positions) -> Option<Fix> {
    let start = error.repair().first()?.span().start;
    let (mut end, mut pieces, mut steps) = (start, Vec::new(), Vec::new());
    for edit in error.repair() {
        let span = edit.span();
        let old = &text[span.start..span.end];
        let new = edit.inserted().map_or(Some(""), |symbol| symbol.text())?;
        steps.push(match (old, new) {
            ("", _) => format!("insert `{new}`"),
            (_, "") => format!("remove `{old}`"),
            _ => format!("replace `{old}` with `{new}`"),
        });
        pieces.extend([&text[end..span.start], new]);
        end = span.end;
    }
    let new_text = join_apart(&text[..start], &pieces, &text[end..]);
    let edit = TextEdit::new(positions.range((start..end).into()), new_text);
    Some(Fix { title: steps.join(", "), edit })
}

/// Joins pieces that go between `before` and `after`. An edit knows nothing of white space, so this
/// adds a space where two tokens could become one, as when the comma of `let,x` is removed.
fn join_apart(before: &str, pieces: &[&str], after: &str) -> String {
    let sticks = |character: char| !character.is_whitespace() && !"(){},;".contains(character);
    let gap = |left: &str, right: &str| {
        if left.ends_with(sticks) && right.starts_with(sticks) { " " } else { "" }
    };
    let (mut joined, mut left) = (String::new(), before);
    for &piece in pieces.iter().filter(|piece| !piece.is_empty()) {
        joined.extend([gap(left, piece), piece]);
        left = piece;
    }
    joined + gap(left, after)
}

/// The functions and variables that these statements declare. Even in a broken text a function has
/// its name and its body, so the only `Option` here is the grammar's own, for `else`.
fn outline<'tree>(
    statements: impl Iterator<Item = Statement<'tree>>,
    positions: &Positions,
) -> Vec<DocumentSymbol> {
    let mut symbols = Vec::new();
    for statement in statements {
        #[expect(deprecated, reason = "the field `deprecated` has no default")]
        let symbol = |kind, name: msta::Node<Kind>| DocumentSymbol {
            // An inserted name is empty, which the protocol forbids.
            name: if name.is_missing() { "(no name)" } else { name.text() }.to_owned(),
            kind,
            range: positions.range(statement.node().span()),
            selection_range: positions.range(name.span()),
            detail: None,
            children: None,
            tags: None,
            deprecated: None,
        };
        match statement {
            Statement::Function(function) => {
                let parameters: Vec<_> = function.parameters().map(|name| name.text()).collect();
                symbols.push(DocumentSymbol {
                    detail: Some(format!("({})", parameters.join(", "))),
                    children: Some(outline(function.body().statements(), positions)),
                    ..symbol(SymbolKind::FUNCTION, function.name())
                });
            }
            Statement::Let(binding) => symbols.push(symbol(SymbolKind::VARIABLE, binding.name())),
            Statement::If(choice) => {
                for block in [choice.then()].into_iter().chain(choice.otherwise()) {
                    symbols.extend(outline(block.statements(), positions));
                }
            }
            Statement::While(repeat) => {
                symbols.extend(outline(repeat.body().statements(), positions));
            }
            Statement::Return(_) | Statement::Assign(_) | Statement::Evaluate(_) => {}
        }
    }
    symbols
}
