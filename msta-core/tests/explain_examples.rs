//! Checks that examples derive as they claim, that fixes work and that warnings are true, on random
//! grammars and on the corpus.

use std::path::Path;

use msta_core::ast::Document;
use msta_core::automaton::StateId;
use msta_core::diagnostic::{Lint, Severity};
use msta_core::explain::{self, DerivationStep, Example, Reading};
use msta_core::grammar::{Grammar, ProductionId, RuleKind, Symbol, TokenId};
use msta_core::pipeline::{self, Compiled};
use msta_core::resolve::{Analysis, Choice};

fn check(text: &str) -> (Document, Compiled) {
    let parsed =
        msta_core::syntax::parse(format!("struct P; %input enum Token {text}").parse().unwrap());
    let checked = pipeline::compile(&parsed.document, parsed.diagnostics, &mut |_| ());
    (parsed.document, checked)
}

/// The symbol that `steps` derive their leaves from, by the grammar alone.
fn root(grammar: &Grammar, steps: &[DerivationStep]) -> Symbol {
    let mut stack = Vec::new();
    for &step in steps {
        let symbol = match step {
            DerivationStep::Leaf(symbol) => symbol,
            DerivationStep::Node(id) => {
                let production = &grammar.productions[id];
                assert_eq!(
                    stack.split_off(stack.len() - production.symbols.len()),
                    production.symbols
                );
                Symbol::Rule(production.rule)
            }
        };
        stack.push(symbol);
    }
    assert_eq!(stack.len(), 1);
    stack[0]
}

/// Asserts that `reading` derives an input, and makes its choice at the conflict. Returns its start
/// state.
fn verify_reading(
    grammar: &Grammar,
    analysis: &Analysis,
    example: &Example,
    reading: &Reading,
) -> StateId {
    root(grammar, &reading.steps);
    let is_root = |accept| reading.steps.last() == Some(&DerivationStep::Node(accept));
    let start =
        StateId::new(grammar.starts.iter().position(|start| is_root(start.accept)).unwrap());
    let reached = reading.steps[..reading.dot].iter().fold(start, |state, step| match *step {
        DerivationStep::Leaf(symbol) => {
            analysis.automaton.states[state].transition(symbol).unwrap()
        }
        DerivationStep::Node(_) => panic!("a node before the dot"),
    });
    assert_eq!(reached, example.state);
    let string: Vec<Symbol> = example.string.iter().map(|&token| Symbol::Token(token)).collect();
    assert!(reading.leaves()[reading.dot..].starts_with(&string));
    assert_eq!(
        reading.steps[reading.dot],
        match reading.choice {
            Choice::Shift => DerivationStep::Leaf(string[0]),
            Choice::Reduce(production) => DerivationStep::Node(production),
        }
    );
    start
}

/// The stack after one choice.
fn moved(
    grammar: &Grammar,
    analysis: &Analysis,
    stack: &[StateId],
    choice: Choice,
    next: TokenId,
) -> Vec<StateId> {
    let (kept, symbol) = match choice {
        Choice::Shift => (stack.len(), Symbol::Token(next)),
        Choice::Reduce(id) => {
            let production = &grammar.productions[id];
            (stack.len() - production.symbols.len(), Symbol::Rule(production.rule))
        }
    };
    let top = analysis.automaton.states[stack[kept - 1]].transition(symbol).unwrap();
    [&stack[..kept], &[top]].concat()
}

/// Asserts that precedence leaves the parser every one of `steps`, whose leaves are tokens.
fn verify_allowed(
    grammar: &Grammar,
    analysis: &Analysis,
    start: StateId,
    steps: &[DerivationStep],
) {
    let mut stack = vec![start];
    for at in 0..steps.len() - 1 {
        let Some(&DerivationStep::Leaf(Symbol::Token(next))) =
            steps[at..].iter().find(|step| matches!(step, DerivationStep::Leaf(_)))
        else {
            panic!("a leaf is not a token");
        };
        let choice = if let DerivationStep::Node(id) = steps[at] {
            Choice::Reduce(id)
        } else {
            Choice::Shift
        };
        let state = stack[stack.len() - 1];
        assert!(analysis.choices(state, next).contains(&choice));
        assert!(analysis.contest(state, next).is_none_or(|contest| contest.guards.is_empty()));
        stack = moved(grammar, analysis, &stack, choice, next);
    }
}

fn verify(grammar: &Grammar, analysis: &Analysis, example: &Example) {
    let [one, other] = &example.readings;
    let conflict =
        analysis.contest(example.state, example.string[0]).unwrap().conflict.as_ref().unwrap();
    assert!(one.choice != other.choice);
    for reading in [one, other] {
        assert!(conflict.choices.contains(&reading.choice));
        let start = verify_reading(grammar, analysis, example, reading);
        let Some(proof) = &example.proof else { continue };
        let roots: Vec<Symbol> = proof.iter().map(|steps| root(grammar, steps)).collect();
        assert_eq!(roots, reading.leaves());
        assert_eq!(one.steps.last(), other.steps.last());
        let mut expansions = proof.iter();
        let expand = |&step: &DerivationStep| match step {
            DerivationStep::Leaf(_) => expansions.next().unwrap().clone(),
            DerivationStep::Node(_) => vec![step],
        };
        verify_allowed(
            grammar,
            analysis,
            start,
            &reading.steps.iter().flat_map(expand).collect::<Vec<_>>(),
        );
    }
}

#[test]
#[ignore = "needs the corpus, in the folder that MSTA_CORPUS names"]
fn every_example_in_the_corpus_derives_as_it_claims() {
    let corpus = std::env::var_os("MSTA_CORPUS").expect("MSTA_CORPUS must name the corpus");
    let mut shown = 0;
    for folder in ["real", "lookahead"] {
        let files = std::fs::read_dir(Path::new(&corpus).join(folder)).unwrap();
        let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
        paths.sort();
        for path in paths.iter().filter(|path| path.extension().is_some_and(|end| end == "y")) {
            let (document, Compiled { grammar, analysis, diagnostics, .. }) =
                check(&std::fs::read_to_string(path).unwrap());
            let analysis = analysis.unwrap();
            if analysis.conflicts().next().is_none() {
                continue;
            }
            let examples = explain::examples(&document, &grammar, &analysis);
            assert_eq!(examples.len(), diagnostics.len(), "{path:?} has an error with no example");
            for (example, error) in examples.iter().zip(&diagnostics) {
                assert_eq!(example.proof.is_some(), error.message.starts_with("ambiguous"));
                verify(&grammar, &analysis, example);
            }
            shown += examples.len();
            let proofs = explain::ambiguities(&grammar, &analysis, 30_000, 120);
            proofs.iter().flatten().for_each(|proof| verify(&grammar, &analysis, proof));
            let proved = proofs.iter().flatten().count();
            println!(
                "{}: {proved} of {} proved ambiguous",
                path.file_name().unwrap().display(),
                proofs.len()
            );
        }
    }
    assert!(shown > 0);
}

/// Declarations and rules.
fn random_grammar(random: &mut fastrand::Rng) -> (String, String) {
    const TOKENS: [&str; 4] = ["A", "B", "C", "D"];
    const RULES: [&str; 3] = ["s", "t", "u"];
    let mut declarations =
        format!("%token {} %allow unused_tokens unused_rules ", TOKENS.join(" "));
    let is_ranked = random.bool();
    for token in TOKENS {
        if is_ranked || random.u8(..4) == 0 {
            let directive = random.choice(["%left", "%right", "%nonassoc", "%precedence"]).unwrap();
            declarations += &format!("{directive} {token} ");
        }
    }
    let mut rules = "%%".to_owned();
    for rule in RULES {
        let mut alternative = |_| {
            let length = random.choice([0, 1, 1, 2, 2, 3, 3, 3]).unwrap();
            let symbol = |_| {
                let name = random.choice([&TOKENS[..], &RULES].concat()).unwrap();
                format!(
                    "{name}{} ",
                    if random.u8(..12) == 0 { random.choice(["?", "*", "+"]).unwrap() } else { "" }
                )
            };
            (0..length).map(symbol).collect::<String>()
        };
        rules += &format!(" {rule} : {} | {};", alternative(0), alternative(1));
    }
    (declarations, rules)
}

/// The productions in the parses of all short sentences, by trying every move that precedence
/// allows.
fn used_productions(grammar: &Grammar, analysis: &Analysis) -> Vec<ProductionId> {
    const MOVES: usize = 12;
    let (mut used, mut work) = (Vec::new(), vec![(vec![StateId(0)], None, Vec::new())]);
    while let Some((stack, next, moves)) = work.pop() {
        let Some(token) = next else {
            let tokens = (0..grammar.tokens.len()).map(TokenId::new);
            work.extend(tokens.map(|token| (stack.clone(), Some(token), moves.clone())));
            continue;
        };
        for choice in analysis.choices(stack[stack.len() - 1], token) {
            let moves = [&moves[..], &[choice]].concat();
            if (choice, token) == (Choice::Shift, TokenId::END) {
                used.extend(msta_core::resolve::reductions(&moves));
            } else if moves.len() < MOVES {
                let stack = moved(grammar, analysis, &stack, choice, token);
                work.push((stack, next.filter(|_| choice != Choice::Shift), moves));
            }
        }
    }
    used
}

/// The grammar with a help carried out, if that only asks for declarations.
fn fixed(declarations: &str, rules: &str, help: &str) -> Option<String> {
    let help = help.split("; but then").next()?;
    let lines: Vec<&str> = help.split('`').skip(1).step_by(2).collect();
    let is_declaration = |line: &&str| line.starts_with('%') && !line.starts_with("%prec");
    (help.contains("declare") && lines.iter().all(is_declaration)).then(|| {
        match help.contains("before the other") {
            true => format!("{} {declarations} {rules}", lines.join(" ")),
            false => format!("{declarations} {} {rules}", lines.join(" ")),
        }
    })
}

#[test]
fn on_random_grammars_examples_fixes_and_warnings_are_true() {
    let (mut proofs, mut fixes, mut warnings) = (0, 0, 0);
    for seed in 0..400 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (mut declarations, rules) = random_grammar(random);
        declarations += random.choice(["", "", "", "%lr", "%yacc", "%la 2", "%la *"]).unwrap();
        println!("{declarations} {rules}");
        let (document, Compiled { grammar, analysis, diagnostics, .. }) =
            check(&format!("{declarations} {rules}"));
        let Some(analysis) = analysis else { continue };
        for example in explain::examples(&document, &grammar, &analysis) {
            verify(&grammar, &analysis, &example);
            proofs += usize::from(example.proof.is_some());
        }
        if let [error] = &diagnostics[..] {
            for text in error.helps.iter().filter_map(|help| fixed(&declarations, &rules, help)) {
                assert!(check(&text).1.tables.is_some(), "{text}\n{error:#?}");
                fixes += 1;
            }
        }
        // Warnings are given only once the conflicts are accepted.
        let (shifts, reduces) = analysis.conflict_counts();
        let accepted =
            check(&format!("%expect {shifts} %expect-rr {reduces} {declarations} {rules}")).1;
        let (grammar, diagnostics) = (accepted.grammar, accepted.diagnostics);
        for warning in diagnostics
            .iter()
            .filter(|found| found.severity == Severity::Warning(Lint::UnreachableAlternatives))
        {
            for id in used_productions(&grammar, &analysis) {
                let production = &grammar.productions[id];
                assert!(
                    production.origin != warning.origin
                        || grammar.rules[production.rule].kind == RuleKind::Accept
                );
            }
            warnings += 1;
        }
    }
    assert!(proofs > 50 && fixes > 20 && warnings > 0, "{proofs} {fixes} {warnings}");
}
