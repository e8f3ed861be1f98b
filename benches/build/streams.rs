//! Makes a module for each grammar of the corpus that has a token stream.

use crate::c::yacc;
use crate::write;
use crate::yacc::Grammar;

const LUA_ERROR_RULES: [&str; 3] = [
    "stat : error",
    "args : T_LEFT_PARENTHESIS error T_RIGHT_PARENTHESIS",
    "table : T_LEFT_CURLY_BRACKET error T_RIGHT_CURLY_BRACKET",
];

const JAVA_ERROR_RULES: [&str; 4] = [
    "Statement : error T_SEMICOLON",
    "FieldDeclaration : error T_SEMICOLON",
    "Block : T_LEFT_CURLY_BRACKET error T_RIGHT_CURLY_BRACKET",
    "MethodCall : MethodAccess T_LEFT_PARENTHESIS error T_RIGHT_PARENTHESIS",
];

pub fn generate(corpus: &str) {
    let read = |name| Grammar::read(corpus, name);
    let (lua, java) = (read("lua-5.3"), read("java11"));
    module("lua", &lua, &["bison", "byacc"]);
    module("java", &java, &["bison", "byacc"]);
    module("postgres", &read("postgres16"), &["bison", "byacc"]);
    if cfg!(feature = "recovery") {
        let lua = LUA_ERROR_RULES.into_iter().fold(lua, Grammar::with_rule);
        let java = JAVA_ERROR_RULES.into_iter().fold(java, Grammar::with_rule);
        module("lua_recovering", &lua, &["bison"]);
        module("java_recovering", &java, &["bison"]);
    }
}

/// The grammar for msta, the `NAMES` of its tokens, and a C parser under the name of each tool.
fn module(name: &str, grammar: &Grammar, tools: &[&str]) {
    let warnings: Vec<String> = tools.iter().map(|tool| yacc(tool, name, grammar)).collect();
    // msta is to expect the conflicts that the first tool finds.
    let conflicts = |kind: &str| {
        let count = warnings[0].split_once(kind).and_then(|(before, _)| before.rsplit(' ').next());
        count.map_or(0, |count| count.parse().unwrap())
    };
    let mut text = grammar.for_msta(conflicts(" shift/reduce"), conflicts(" reduce/reduce"));
    text += &format!("pub const NAMES: &[&str] = &{:?};\n", grammar.tokens);
    for tool in tools {
        let constant = tool.to_uppercase();
        text += &format!("c_parser!({constant}, {name}_{tool}_parse, {name}_{tool}_codes);\n");
    }
    write(&format!("{name}.rs"), &text);
}
