//! Copies the grammars of Lua, Python and JSON, with `%tree` and with names for their `%skip`s.

use crate::{read, write};

pub fn generate() {
    let lua_skips = ["FOREIGN_OPERATOR", "LONG_COMMENT", "COMMENT", "SPACE"];
    copy("../examples/lua.rs", "lua_tree.rs", &lua_skips);
    let python_skips = ["FOREIGN_OPERATOR", "SPACE_OR_COMMENT", "LINE_JOIN"];
    copy("../examples/python.rs", "python_tree.rs", &python_skips);
    copy("src/json/by_msta.rs", "json_tree.rs", &["SPACE"]);
}

fn copy(source: &str, target: &str, skip_names: &[&str]) {
    let text = read(source);
    let start = text.find("msta::grammar! {").expect("the file has a grammar");
    let end = start + text[start..].find("\n}\n").expect("the grammar ends");
    let grammar = text[start..end].replacen("\n    struct ", "\n    pub struct ", 1);
    let pieces: Vec<&str> = grammar.split("%skip ").collect();
    assert_eq!(pieces.len() - 1, skip_names.len(), "{source} has other `%skip`s than it had");
    let named = skip_names.iter().zip(&pieces[1..]);
    let rest: String = named.map(|(name, piece)| format!("%skip {name} = {piece}")).collect();
    write(target, &format!("{}%tree syntax\n    {rest}\n}}\n", pieces[0]));
}
