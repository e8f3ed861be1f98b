//! Error recovery: how well each method does, how it scales, and what `error` rules cost.

#[cfg(corpus)]
mod tokens;

use msta::Span;

use crate::inputs::penlight;
use crate::race::best_times;
use crate::report::{Outcome, row, table};
use crate::scaling;

/// What a method makes of a damaged text.
struct Verdict {
    errors: usize,
    /// The spans that `error` stood for, or `None` if there is no tree.
    given_up: Option<Vec<Span>>,
}

/// The build script's copies of the Lua example's grammar.
macro_rules! variant {
    ($name:ident $(, $method:ident)?) => {
        #[allow(dead_code, reason = "the copy without `error` rules notes no spans")]
        mod $name {
            use crate::examples::lua::{literals::*, tree::*};
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));

            $(pub fn $method(text: &str) -> super::Verdict {
                let mut parser = Lua(Vec::new());
                let msta::Recovered { value, errors } = parser.parse_recovering(text);
                super::Verdict { errors: errors.len(), given_up: value.map(|_| parser.0) }
            })?
        }
    };
}

variant!(lua_plain);
variant!(lua_yacc, recover);
variant!(lua_local, recover);
variant!(lua_minimal, recover);

type Method = (&'static str, fn(&str) -> Verdict);

const METHODS: [Method; 3] = [
    ("`yacc`", lua_yacc::recover),
    ("`local`", lua_local::recover),
    ("`minimal`", lua_minimal::recover),
];

/// Deletes one token, or puts another of the same sequence before it or in its place.
fn damage<T: Copy>(tokens: &mut Vec<T>, random: &mut fastrand::Rng) {
    let (place, other) = (random.usize(..tokens.len()), tokens[random.usize(..tokens.len())]);
    match random.u8(..3) {
        0 => _ = tokens.remove(place),
        1 => tokens.insert(place, other),
        _ => tokens[place] = other,
    }
}

/// A text with one wrong token, and where each of its tokens starts.
fn mistake(tokens: &[&str], random: &mut fastrand::Rng) -> (String, Vec<usize>) {
    let mut tokens = tokens.to_vec();
    damage(&mut tokens, random);
    let start =
        |next: &mut usize, token: &&str| Some(std::mem::replace(next, *next + token.len() + 1));
    (tokens.join(" "), tokens.iter().scan(0, start).collect())
}

pub fn mistakes() -> Outcome {
    const COUNT: usize = 1_000;
    let texts = penlight()?;
    let files: Vec<Vec<&str>> = texts.iter().map(|text| crate::lexing::lua::split(text)).collect();
    let is_valid = |text: &str| lua_plain::Lua(Vec::new()).parse(text).is_ok();
    assert!(files.iter().all(|tokens| is_valid(&tokens.join(" "))));
    let mut random = fastrand::Rng::with_seed(1);
    let cases =
        std::iter::repeat_with(|| mistake(&files[random.usize(..files.len())], &mut random));
    let cases: Vec<_> = cases.filter(|(text, _)| !is_valid(text)).take(COUNT).collect();

    let mut rows = vec![row![
        "Method",
        "Errors for each mistake",
        "Reported just once",
        "Gives a tree",
        "Tokens lost from a tree: mean",
        "Median"
    ]];
    for (name, recover) in METHODS {
        let (mut errors, mut once, mut losses) = (0, 0, Vec::new());
        for (text, starts) in &cases {
            let verdict = recover(text);
            assert!(verdict.errors > 0, "{name} missed a mistake");
            errors += verdict.errors;
            once += usize::from(verdict.errors == 1);
            losses.extend(verdict.given_up.map(|spans| {
                let is_lost =
                    |at: &&usize| spans.iter().any(|span| (span.start..span.end).contains(at));
                starts.iter().filter(is_lost).count()
            }));
        }
        losses.sort();
        let share = |part: usize| format!("{:.1}%", 100.0 * part as f64 / COUNT as f64);
        rows.push(row![
            name,
            format!("{:.2}", errors as f64 / COUNT as f64),
            share(once),
            share(losses.len()),
            format!("{:.1}", losses.iter().sum::<usize>() as f64 / losses.len() as f64),
            losses[losses.len() / 2],
        ]);
    }
    Ok(table(&rows))
}

pub fn garbage() -> Outcome {
    // Nothing here opens a block or a bracket, which would end the parse at the limit of the stack.
    const TOKENS: [&str; 12] =
        ["x", "1", "'s'", "=", "+", ",", ".", ")", "}", "then", "local", "?"];
    let around = |garbage: String| format!("local a = 1\n{garbage}; print(a); print(a)");
    let useless = |n| around(") ".repeat(n));
    let random = |n| {
        let mut random = fastrand::Rng::with_seed(1);
        around((0..n).flat_map(|_| [TOKENS[random.usize(..TOKENS.len())], " "]).collect())
    };
    let mut rows = vec![scaling::header()];
    for (name, recover) in METHODS {
        let parse = |text: &str| {
            let verdict = recover(text);
            assert!(
                verdict.errors > 0 && verdict.given_up.is_some(),
                "{name} did not reach the end"
            );
        };
        for (kind, input) in
            [("useless", &useless as &dyn Fn(usize) -> String), ("random", &random)]
        {
            rows.push(scaling::tenfold(&format!("{name}: n {kind} tokens"), 30_000, input, parse));
        }
    }
    Ok(table(&rows))
}

pub fn cost() -> Outcome {
    let texts = penlight()?;
    macro_rules! trees {
        ($variant:ident, $parse:ident, $tree:expr) => {
            &|| {
                let parse = |text| $tree($variant::Lua(Vec::new()).$parse(text)).unwrap();
                texts.iter().map(String::as_str).map(parse).collect::<Vec<_>>()
            }
        };
    }
    fn clean<T>(recovered: msta::Recovered<T>) -> Option<T> {
        recovered.value.filter(|_| recovered.errors.is_empty())
    }
    let works: [&dyn Fn() -> _; 4] = [
        trees!(lua_plain, parse, Result::ok),
        trees!(lua_yacc, parse_recovering, clean),
        trees!(lua_local, parse_recovering, clean),
        trees!(lua_minimal, parse_recovering, clean),
    ];
    // The trees have no `PartialEq`, so they are compared as they print.
    let printed = works.map(|work| format!("{:?}", work()));
    assert!(printed.iter().all(|each| *each == printed[0]), "the trees differ");
    let times = best_times(&works);
    let mut rows = vec![row!["Valid input", "Time with `error` rules, as a multiple"]];
    for ((name, _), time) in METHODS.iter().zip(&times[1..]) {
        rows.push(row![format!("Lua text to a tree, {name}"), format!("{:.2}", time / times[0])]);
    }
    #[cfg(corpus)]
    rows.extend(tokens::cost());
    Ok(table(&rows))
}

pub fn beside_bison() -> Outcome {
    #[cfg(corpus)]
    return Ok(tokens::beside_bison());
    #[cfg(not(corpus))]
    Err(crate::inputs::NO_CORPUS)
}
