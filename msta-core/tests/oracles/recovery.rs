//! What must hold of error recovery on any input.

use fastrand::Rng;
use msta_core::grammar::TokenId;
use msta_core::interpreter::{ParseEvent, Recovered};
use msta_runtime::ErrorKind;
use msta_runtime::driver::OnError;

use crate::earley::Chart;
use crate::plain::{Plain, Symbol};
use crate::product::{Product, ids};
use crate::sentences::{deterministic, unbounded};
use crate::written::{END, ERROR, Written};
use crate::{for_seeds, for_seeds_and, random};

fn draw(rng: &mut Rng) -> Written {
    let written = random::grammar(rng);
    random::proper(rng, |rng| random::with_errors(rng, written.clone()))
}

fn method(rng: &mut Rng) -> String {
    let matches = rng.u8(1..4);
    let Some(name) = rng.choice([None, Some("local"), Some("minimal")]).unwrap() else {
        return format!("%recovery yacc(matches = {matches})");
    };
    let [most, increment, popped, discarded] = [1, 0, 0, 0].map(|least| rng.u8(least..4));
    format!(
        "%recovery {name}(matches = {matches}, max_lookahead = {most}, increment = {increment}, \
         popped_states = {popped}, discarded = {discarded})"
    )
}

/// The stack after some steps, each symbol with its number of tokens, and how many tokens are gone.
struct Replay {
    stack: Vec<(Symbol, usize)>,
    taken: usize,
}

fn replay(plain: &Plain, tokens: &[usize], steps: &[ParseEvent], context: &str) -> Replay {
    let (mut stack, mut taken) = (Vec::new(), 0);
    for step in steps {
        match *step {
            ParseEvent::Shift(TokenId::ERROR) => stack.push((Symbol::Token(ERROR), 0)),
            ParseEvent::Shift(token) => {
                assert_eq!(Some(&token.index()), tokens.get(taken), "{context}");
                stack.push((Symbol::Token(token.index()), 1));
                taken += 1;
            }
            ParseEvent::Skip(index) => {
                assert!(index == taken && index < tokens.len(), "{context}");
                taken += 1;
            }
            ParseEvent::Pop => assert!(stack.pop().is_some(), "{context}"),
            ParseEvent::Reduce(id) => {
                let production = &plain.productions[id.index()];
                let body = stack.split_off(stack.len() - production.symbols.len());
                assert!(body.iter().map(|entry| &entry.0).eq(&production.symbols), "{context}");
                stack.push((Symbol::Rule(production.rule), body.iter().map(|entry| entry.1).sum()));
            }
        }
    }
    Replay { stack, taken }
}

#[test]
fn every_method_ends_and_accounts_for_every_token() {
    for_seeds_and(600, &[28552], |rng, tally| {
        let (mut written, method) = (draw(rng), method(rng));
        if rng.u8(..4) == 0 {
            written = random::with_precedence(rng, written);
        }
        let plain = Plain::new(&written);
        let depth = rng.choice(["1", "2", "3", "*"]).unwrap();
        let soft = if rng.u8(..4) == 0 { "%fallback T2 T3" } else { "" };
        let text = written.text(&format!("%la {depth} {method} {soft} %expect 1 %max_depth 200"));
        let Some(product) = Product::unless_endless(&text, &plain) else { return };
        let (full, (fused, _)) = (product.interpreter(), product.fused(rng));
        for (start, tokens) in random::inputs(rng, &plain, 10, 5) {
            let recovered = full.parse_recovering(start, &ids(&tokens));
            let Recovered { is_complete, steps, errors, .. } = &recovered;
            let context = format!("{}r{start} on {tokens:?}: {recovered:?}", product.text);
            assert_eq!(recovered, full.parse_recovering(start, &ids(&tokens)), "{context}");
            // Having to wait for tokens changes nothing but the work that is done again.
            let waited =
                full.parse_in_pieces(start, &ids(&tokens), 1 + tokens.len() % 2, OnError::Recover);
            let lookahead_steps = recovered.lookahead_steps;
            assert_eq!(Recovered { lookahead_steps, ..waited }, recovered, "in pieces: {context}");
            match full.parse(start, &ids(&tokens)) {
                Ok(parsed) => {
                    assert!(*is_complete && errors.is_empty() && parsed == *steps, "{context}")
                }
                Err(first) => assert_eq!(errors.first(), Some(&first), "{context}"),
            }
            for pair in errors.windows(2) {
                let is_fatal =
                    matches!(pair[1].kind, ErrorKind::TooDeep { .. } | ErrorKind::Ambiguous { .. });
                assert!(pair[0].at < pair[1].at + usize::from(is_fatal), "{context}");
            }
            let other = fused.parse_recovering(start, &ids(&tokens));
            assert_eq!(other.errors.first(), errors.first(), "fused {context}");
            // Of the choices that an error cuts short, any one is taken up to it.
            if depth == "1" {
                assert_eq!(
                    (other.is_complete, &other.errors),
                    (*is_complete, errors),
                    "fused {context}"
                );
            }
            if soft.is_empty() {
                let Replay { stack, taken } = replay(&plain, &tokens, steps, &context);
                let is_whole = taken == tokens.len()
                    && matches!(stack[..], [(Symbol::Rule(rule), _)] if rule == start);
                assert!(is_whole || !is_complete, "{context}");
            }
            tally.note("recovered", *is_complete && !errors.is_empty());
            tally.note("several errors", errors.len() > 1);
            tally.note("stuck", !is_complete);
        }
    });
}

/// Of all the ways to pop and to skip that let `matches` tokens follow `error`, the best: its cost,
/// and then its number of pops.
fn cheapest(
    plain: &Plain,
    start: usize,
    stack: &[(Symbol, usize)],
    rest: &[usize],
    matches: usize,
) -> Option<(usize, usize)> {
    let mut ways = Vec::new();
    for kept in 0..=stack.len() {
        let mut chart = Chart::new(plain, start);
        assert!(stack[..kept].iter().all(|entry| chart.push(entry.0)));
        if chart.push(Symbol::Token(ERROR)) {
            let popped: usize = stack[kept..].iter().map(|entry| entry.1).sum();
            for skipped in 0..=rest.len() {
                let mut chart = chart.clone();
                if rest[skipped..]
                    .iter()
                    .chain(&[END])
                    .take(matches)
                    .all(|&token| chart.take(token))
                {
                    ways.push((popped + skipped, stack.len() - kept));
                }
            }
        }
    }
    ways.into_iter().min()
}

#[test]
fn minimal_ignores_the_fewest_tokens() {
    for_seeds(600, |rng, tally| {
        let (written, matches) = (draw(rng), rng.usize(1..4));
        let build = if rng.bool() { deterministic } else { unbounded };
        let Some(product) =
            build(rng, &written, &format!("%recovery minimal(matches = {matches})"))
        else {
            return;
        };
        let (plain, interpreter) = (Plain::new(&written), product.interpreter());
        for (start, tokens) in random::inputs(rng, &plain, 10, 3) {
            let Recovered { steps, errors, .. } =
                interpreter.parse_recovering(start, &ids(&tokens));
            if errors.first().is_none_or(|error| matches!(error.kind, ErrorKind::Ambiguous { .. }))
            {
                continue;
            }
            let context = format!("{}r{start} on {tokens:?}: {steps:?}", product.text);
            let recovers = |step: &ParseEvent| {
                matches!(
                    step,
                    ParseEvent::Pop | ParseEvent::Skip(_) | ParseEvent::Shift(TokenId::ERROR)
                )
            };
            let (before, after) =
                steps.split_at(steps.iter().position(recovers).unwrap_or(steps.len()));
            let Replay { stack, taken } = replay(&plain, &tokens, before, &context);
            assert_eq!(taken, errors[0].at, "{context}");
            let Some(best) = cheapest(&plain, start, &stack, &tokens[taken..], matches) else {
                continue;
            };
            let length = after
                .iter()
                .position(|&step| step == ParseEvent::Shift(TokenId::ERROR))
                .expect(&context);
            let pops = after[..length].iter().filter(|&&step| step == ParseEvent::Pop).count();
            let popped: usize = stack[stack.len() - pops..].iter().map(|entry| entry.1).sum();
            assert_eq!((popped + length - pops, pops), best, "{context}");
            tally.note("pops and skips", pops > 0 && length > pops);
        }
    });
}
