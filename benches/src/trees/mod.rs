//! Lossless trees by `%tree`, beside tree-sitter and full_moon: their time, and their memory.

mod by_msta;
mod by_tree_sitter;
#[cfg(corpus)]
pub mod repair;

use by_msta::{json::Json, lua::Lua, python::Python};
use full_moon::LuaVersion;

use crate::inputs::{json_files, penlight, python_library};
use crate::memory::held_by;
use crate::race::{RACE_PATIENCE, best_within};
use crate::report::{Outcome, row, table};

/// What one tool needs for all the files of an input.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    bytes: usize,
}

/// The finished trees of any tool, which are dropped off the clock.
type Trees<'a> = Box<dyn Held + 'a>;
trait Held {}
impl<T> Held for T {}

fn by_full_moon(texts: &[String]) -> Trees<'static> {
    let parse = |text: &String| full_moon::parse_fallible(text, LuaVersion::lua53()).into_result();
    Box::new(texts.iter().map(|text| parse(text).unwrap()).collect::<Vec<_>>())
}

/// The costs of msta, of tree-sitter and of any other peer, in that order.
fn costs(
    texts: &[String],
    ours: &dyn Fn(&[String]) -> Trees,
    language: &tree_sitter::Language,
    other: Option<fn(&[String]) -> Trees<'static>>,
) -> Vec<Cost> {
    for (index, tree) in by_tree_sitter::parse(language, texts).iter().enumerate() {
        assert!(!tree.root_node().has_error(), "tree-sitter finds an error in file {index}");
    }
    let mut bytes = vec![held_by(|| ours(texts)), by_tree_sitter::memory(language, texts)];
    bytes.extend(other.map(|parse| held_by(|| parse(texts))));

    let ours = || ours(texts);
    let theirs = || Box::new(by_tree_sitter::parse(language, texts)) as Trees;
    let other = other.map(|parse| move || parse(texts) as Trees);
    let mut works: Vec<&dyn Fn() -> _> = vec![&ours, &theirs];
    works.extend(other.as_ref().map(|work| work as &dyn Fn() -> _));
    let times = best_within(RACE_PATIENCE, &works);
    times.into_iter().zip(bytes).map(|(seconds, bytes)| Cost { seconds, bytes }).collect()
}

/// Checks msta's trees, and gives a row for each tool.
macro_rules! measure {
    ($name:expr, $texts:expr, $parser:expr, $language:expr, $other:expr) => {{
        let texts: &[String] = $texts;
        for text in texts {
            let tree = $parser.parse_tree(text);
            assert!(tree.errors().is_empty(), "msta finds {:?}", tree.errors());
            let leaves = tree.root().descendants().filter(|node| node.is_leaf());
            assert!(leaves.map(|leaf| leaf.text()).collect::<String>() == *text, "text is lost");
        }
        fn parse(texts: &[String]) -> Trees<'_> {
            Box::new(texts.iter().map(|text| $parser.parse_tree(text)).collect::<Vec<_>>())
        }
        rows($name, texts, &costs(texts, &parse, &$language.into(), $other))
    }};
}

fn rows(input: &str, texts: &[String], costs: &[Cost]) -> Vec<Vec<String>> {
    let length = texts.iter().map(String::len).sum::<usize>() as f64;
    let row = |(tool, cost): (&&str, &Cost)| {
        row![
            format!("{input}, {tool}"),
            format!("{:.1} MB/s", length / 1e6 / cost.seconds),
            format!("{:.1}", cost.seconds / costs[0].seconds),
            format!("{:.1}", cost.bytes as f64 / length),
            format!("{:.1}", cost.bytes as f64 / costs[0].bytes as f64),
        ]
    };
    ["msta", "tree-sitter", "full_moon"].iter().zip(costs).map(row).collect()
}

pub fn run() -> Outcome {
    let (lua, python, json) = (penlight()?, python_library()?, json_files()?);
    let mut all = vec![row![
        "Input and tool",
        "Speed",
        "Time as a multiple of msta's",
        "Bytes held for a byte of input",
        "As a multiple of msta's"
    ]];
    all.extend(measure!("Penlight", &lua, Lua, tree_sitter_lua::LANGUAGE, Some(by_full_moon)));
    all.extend(measure!("Python", &python, Python::default(), tree_sitter_python::LANGUAGE, None));
    for (name, text) in json {
        all.extend(measure!(name, &[text], Json, tree_sitter_json::LANGUAGE, None));
    }
    Ok(table(&all))
}
