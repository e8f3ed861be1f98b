//! Random grammars, and random input for them.

use fastrand::Rng;

use crate::plain::{Plain, Symbol};
use crate::written::{Alternative, ERROR, Grouping, Pattern, Written};

/// Grammars drawn from nothing are mostly LALR(1) or ambiguous. Changes to these give those
/// between.
const SKETCHES: &[&str] = &[
    "B+ aba*",
    "B*C* abc acb",
    "a|bAc|bBca a",
    "aBb|aBcCb d|dcB dad|Ccdad",
    "aBc|bCc D|Ed E|Dd a a",
    "aBcd|aCca|bBca|bCcd d d",
    "aBD|aCE|bBE|bCD d|dB d|dC c?ca c?cd",
    "aBccd|aCcca|bBcca|bCccd d? d?",
    "B+ DaC* DbDc d|DeDa",
    "BDa|CDb c c |dDc|Dc",
    "AaA|AbA|cAd|d",
    "aAbA|aA|cB|Cd |d c",
    "B|BaA C|BbC D|cD d|eAe|Dc",
    "B|Ca bB|cC|b cB|dC?",
    "aBCb|bBCa|cBc d|dC |a|b",
];

pub fn grammar(rng: &mut Rng) -> Written {
    proper(rng, |rng| {
        let mut written = if rng.u8(..3) == 0 { fresh(rng) } else { changed(rng) };
        written.starts = if rng.u8(..4) == 0 { rng.usize(1..=written.rules.len()) } else { 1 };
        written
    })
}

/// Draws until it has a grammar that lowering must accept.
pub fn proper(rng: &mut Rng, draw: impl Fn(&mut Rng) -> Written) -> Written {
    std::iter::repeat_with(|| draw(rng)).find(|written| Plain::new(written).is_proper()).unwrap()
}

pub fn fresh(rng: &mut Rng) -> Written {
    let rules = vec![Vec::new(); rng.usize(1..5)];
    let mut written = Written { tokens: rng.usize(4..8), rules, starts: 1, levels: Vec::new() };
    for rule in 0..written.rules.len() {
        for _ in 0..rng.usize(1..4) {
            let patterns = sequence(rng, &written, 0);
            written.rules[rule].push(Alternative { patterns, prec: None });
        }
    }
    written
}

fn changed(rng: &mut Rng) -> Written {
    let mut written = Written::from_sketch(rng.choice(SKETCHES).unwrap());
    for _ in 0..rng.usize(..5) {
        let new = pattern(rng, &written, 0);
        change(rng, &mut written, new);
    }
    written
}

/// Makes one change, most often with `new`.
fn change(rng: &mut Rng, written: &mut Written, new: Pattern) {
    let (fresh_rule, rule) = (written.rules.len(), rng.usize(..written.rules.len()));
    let alternatives = &mut written.rules[rule];
    let mut index = rng.usize(..alternatives.len());
    if rng.u8(..3) == 0 {
        alternatives.push(alternatives[index].clone());
        index = alternatives.len() - 1;
    }
    let patterns = &mut alternatives[index].patterns;
    let at = rng.usize(..=patterns.len());
    let end = rng.usize(at..=patterns.len());
    match rng.u8(..4) {
        0 => patterns.insert(at, new),
        1 => drop(patterns.splice(at..end, [new])),
        2 => drop(patterns.drain(at..end)),
        _ => {
            let patterns = patterns.splice(at..end, [Pattern::Rule(fresh_rule)]).collect();
            written.rules.push(vec![Alternative { patterns, prec: None }]);
        }
    }
}

fn sequence(rng: &mut Rng, written: &Written, depth: usize) -> Vec<Pattern> {
    (0..rng.usize(..4 - depth)).map(|_| pattern(rng, written, depth)).collect()
}

fn pattern(rng: &mut Rng, written: &Written, depth: usize) -> Pattern {
    let inner = |rng: &mut Rng| Box::new(pattern(rng, written, depth + 1));
    match rng.u8(..if depth < 2 { 24 } else { 19 }) {
        0..12 => Pattern::Token(rng.usize(2..written.tokens)),
        12..19 => Pattern::Rule(rng.usize(..written.rules.len())),
        19 => Pattern::Group((0..2).map(|_| sequence(rng, written, depth + 1)).collect()),
        20 => Pattern::Optional(inner(rng)),
        21 => Pattern::Star(inner(rng)),
        22 => Pattern::Plus(inner(rng)),
        _ => Pattern::List(inner(rng), rng.usize(2..written.tokens)),
    }
}

pub fn with_precedence(rng: &mut Rng, mut written: Written) -> Written {
    use Grouping::{Left, Nonassoc, Precedence, Right};
    let mut tokens: Vec<usize> = (2..written.tokens).collect();
    rng.shuffle(&mut tokens);
    tokens.truncate(rng.usize(1..=tokens.len()));
    for level in tokens.chunks(rng.usize(1..3)) {
        let grouping = rng.choice([Left, Left, Right, Right, Nonassoc, Precedence]).unwrap();
        written.levels.push((grouping, level.to_vec()));
    }
    for alternative in written.rules.iter_mut().flatten() {
        alternative.prec = rng.choice(tokens.iter().copied()).filter(|_| rng.u8(..4) == 0);
    }
    written
}

pub fn with_errors(rng: &mut Rng, mut written: Written) -> Written {
    for _ in 0..rng.usize(1..4) {
        let rule = rng.usize(..written.rules.len());
        let mut copy = rng.choice(&written.rules[rule]).unwrap().clone();
        let at = rng.usize(..=copy.patterns.len());
        copy.patterns.splice(at..rng.usize(at..=copy.patterns.len()), [Pattern::Token(ERROR)]);
        written.rules[rule].push(copy);
    }
    written
}

/// A sentence of `rule`, with noise wherever it has `error`.
pub fn sentence(rng: &mut Rng, plain: &Plain, rule: usize) -> Vec<usize> {
    let (mut string, mut pending, mut fuel) = (Vec::new(), vec![Symbol::Rule(rule)], rng.u8(1..20));
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Token(token) => string.push(token),
            Symbol::Rule(rule) if fuel == 0 => string.extend(plain.shortest[rule].iter().flatten()),
            Symbol::Rule(rule) => {
                fuel -= 1;
                let production = *rng.choice(&plain.rules[rule]).unwrap();
                pending.extend(plain.productions[production].symbols.iter().rev());
            }
        }
    }
    string.truncate(24);
    string
        .iter()
        .map(|&token| if token == ERROR { rng.usize(2..plain.tokens) } else { token })
        .collect()
}

/// Sentences, and sentences with up to `mistakes` made in them, each with its start symbol.
pub fn inputs(
    rng: &mut Rng,
    plain: &Plain,
    count: usize,
    mistakes: usize,
) -> Vec<(usize, Vec<usize>)> {
    let mut inputs = Vec::new();
    for _ in 0..count {
        let start = rng.usize(..plain.accepts.len());
        let mut string = sentence(rng, plain, start);
        inputs.push((start, string.clone()));
        for _ in 0..rng.usize(1..=mistakes) {
            let at = rng.usize(..=string.len());
            let end = string.len().min(at + rng.usize(..3));
            // One more than the last token is an invalid one.
            string.splice(at..end, rng.bool().then(|| rng.usize(2..=plain.tokens)));
        }
        inputs.push((start, string));
    }
    inputs.sort();
    inputs.dedup();
    inputs
}

/// Every string of up to `length` tokens.
pub fn all_strings(plain: &Plain, length: usize) -> Vec<Vec<usize>> {
    let (mut strings, mut next) = (vec![Vec::new()], 0);
    while strings[next].len() < length {
        let shorter = strings[next].clone();
        strings.extend((2..plain.tokens).map(|token| [&shorter[..], &[token]].concat()));
        next += 1;
    }
    strings
}
