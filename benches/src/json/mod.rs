//! From the text of the JSON files to one and the same tree.

mod by_logos;
pub mod by_msta;
mod by_peg;
mod by_serde;
mod by_winnow;
pub mod value;

use crate::race::race;
use crate::report::{Heat, Outcome, comparison};

#[cfg(feature = "lalrpop")]
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    json_regex
);
#[cfg(feature = "lalrpop")]
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    json_logos
);

#[cfg(feature = "lalrpop")]
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    json_ascent
);

pub fn run() -> Outcome {
    // Making this compiles its regular expressions, so it is kept off the clock.
    #[cfg(feature = "lalrpop")]
    let lalrpop = json_regex::ValueParser::new();
    let heat = |(name, text): &(&'static str, String)| {
        let times = race(&[
            ("msta", &|| by_msta::Json.parse(text).unwrap()),
            #[cfg(feature = "lalrpop")]
            ("lalrpop", &|| lalrpop.parse(text).unwrap()),
            #[cfg(feature = "lalrpop")]
            ("lalrpop with logos", &|| {
                json_logos::ValueParser::new().parse(by_logos::spanned(text)).unwrap()
            }),
            #[cfg(feature = "lalrpop")]
            ("lalrpop with logos, recursive ascent", &|| {
                json_ascent::ValueParser::new().parse(by_logos::spanned(text)).unwrap()
            }),
            ("peg", &|| by_peg::json::document(text, text).unwrap()),
            ("winnow", &|| by_winnow::parse(text).unwrap()),
            ("logos, hand-written parser", &|| by_logos::parse(text).unwrap()),
            ("serde_json", &|| serde_json::from_str(text).unwrap()),
        ]);
        Heat::of_text(name, text, times)
    };
    let heats: Vec<Heat> = crate::inputs::json_files()?.iter().map(heat).collect();
    Ok(comparison("JSON text to a tree", &heats))
}
