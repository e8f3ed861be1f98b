//! Mends grammars by following the advice to the letter, and checks the parsers that result.

mod forms;
mod languages;
mod losses;
mod user;

use msta_core::diagnostic::Diagnostic;
use msta_core::grammar::{RuleKind, TokenId};
use msta_core::interpreter::{Interpreter, ParseEvent};

use user::{Draft, Outcome};

fn draft(grammar: &str) -> Draft {
    Draft::new(&format!(
        r#"struct P; %token ID = r"[a-z]" %token NL = r"\n" %allow unused_tokens {grammar}"#
    ))
}

#[track_caller]
fn only_error(grammar: &str) -> Diagnostic {
    let mut found = draft(grammar).compile().0.diagnostics;
    assert_eq!(found.len(), 1, "{found:#?}");
    found.remove(0)
}

/// Follows the first advice until the grammar compiles with no warning.
#[track_caller]
fn mended(grammar: &str) -> Outcome {
    let outcome = draft(grammar).mend();
    assert_eq!(outcome.compiled.diagnostics, [], "{}\n{:#?}", outcome.text, outcome.helps);
    outcome
}

/// The tree of `input`, with `{ }` around each inner node that has several parts. The words of the
/// input are tokens or their spellings, and any other word is an `ID`.
fn tree(outcome: &Outcome, input: &str) -> Option<String> {
    let grammar = &outcome.compiled.grammar;
    let token = |word: &str| {
        let mut names = grammar.tokens.iter().map(|token| token.name.replace(r"\\", r"\"));
        names.position(|name| name == word || name.trim_matches(['\'', '"']) == word)
    };
    let words: Vec<&str> = input.split_whitespace().collect();
    let ids = words.iter().map(|word| TokenId::new(token(word).or(token("ID")).unwrap()));
    let interpreter = Interpreter::new(grammar, outcome.compiled.analysis.as_ref().unwrap());
    let events = interpreter.unwrap().parse(0, &ids.collect::<Vec<_>>()).ok()?;
    // The parts of a pattern count as parts of the alternative that it is in.
    let (mut stack, mut words) = (Vec::<Vec<String>>::new(), words.iter());
    for event in events {
        if let ParseEvent::Reduce(id) = event {
            let parts =
                stack.split_off(stack.len() - grammar.productions[id].symbols.len()).concat();
            let is_node = parts.len() > 1 && grammar.kind_of(id) != RuleKind::Helper;
            stack.push(if is_node { vec![format!("{{{}}}", parts.join(" "))] } else { parts });
        } else {
            stack.extend(words.next().map(|&word| vec![word.to_owned()]));
        }
    }
    let root = stack.concat().join(" ");
    Some(root.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(&root).to_owned())
}

/// The mended grammar gives each of `trees` for its leaves, and no help has shown a loss.
#[track_caller]
fn assert_trees(grammar: &str, trees: &[&str]) {
    assert_trees_and_losses(grammar, trees, &[]);
}

/// The same, where the helps show just the `losses`.
#[track_caller]
fn assert_trees_and_losses(grammar: &str, trees: &[&str], losses: &[&str]) {
    let outcome = mended(grammar);
    let context = format!("{}\n{:#?}", outcome.text, outcome.helps);
    assert!(!outcome.helps.is_empty(), "{context}");
    let shown: Vec<String> = outcome.shown().iter().map(|it| it.tokens.join(" ")).collect();
    assert_eq!(shown, losses, "{context}");
    for &expected in trees {
        let found = tree(&outcome, &expected.replace(['{', '}'], ""));
        assert_eq!(found.as_deref(), Some(expected), "{context}");
    }
}
