//! Times two grammars of text on valid input: `parse` with no repair, and then `parse` and
//! `parse_recovering` with it.

use crate::inputs::{json_files, penlight};
use crate::json::by_msta::Json;
use crate::race::best_times;

/// The build script's copy of a grammar, with the names that its actions use.
macro_rules! copy {
    ($name:ident, $($used:tt)*) => {
        #[allow(dead_code, reason = "these copies note no spans")]
        mod $name {
            use {$($used)*};
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    };
}

copy!(lua_plain, crate::examples::lua::{literals::*, tree::*});
copy!(lua_repair, crate::examples::lua::{literals::*, tree::*});
copy!(json_repair, crate::json::value::*, std::borrow::Cow);

macro_rules! times {
    ($texts:expr, $plain:expr, $repairing:expr) => {{
        let texts = || $texts.iter().map(String::as_str);
        let works: [&dyn Fn() -> Vec<_>; 3] = [
            &|| texts().map(|text| $plain.parse(text).unwrap()).collect(),
            &|| texts().map(|text| $repairing.parse(text).unwrap()).collect(),
            &|| texts().map(|text| $repairing.parse_recovering(text).value.unwrap()).collect(),
        ];
        // Lua's trees have no `PartialEq`, so they are compared as they print.
        let printed = works.map(|work| format!("{:?}", work()));
        assert!(printed.iter().all(|each| *each == printed[0]), "the trees differ");
        best_times(&works)
    }};
}

pub fn lua() -> Result<Vec<f64>, &'static str> {
    let texts = penlight()?;
    Ok(times!(texts, lua_plain::Lua(Vec::new()), lua_repair::Lua(Vec::new())))
}

pub fn json() -> Result<Vec<f64>, &'static str> {
    let texts: Vec<String> = json_files()?.into_iter().map(|(_, text)| text).collect();
    Ok(times!(texts, Json, json_repair::Json))
}
