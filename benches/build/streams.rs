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
    let (lua, java, postgres) = (read("lua-5.3"), read("java11"), read("postgres16"));
    for (name, grammar) in [("lua", &lua), ("java", &java), ("postgres", &postgres)] {
        let conflicts = module(name, grammar, &["bison", "byacc"]);
        if cfg!(feature = "repair") {
            let text = msta_part(&grammar.clone().with_repair(), conflicts);
            write(&format!("{name}_repairing.rs"), &text);
        }
        if cfg!(feature = "trees") {
            let text = grammar.for_msta_tree(conflicts.shift_reduce, conflicts.reduce_reduce);
            write(&format!("{name}_spelled.rs"), &(text + &names(grammar)));
        }
    }
    if cfg!(feature = "recovery") {
        let lua = LUA_ERROR_RULES.into_iter().fold(lua, Grammar::with_rule);
        let java = JAVA_ERROR_RULES.into_iter().fold(java, Grammar::with_rule);
        module("lua_recovering", &lua, &["bison"]);
        module("java_recovering", &java, &["bison"]);
    }
}

#[derive(Clone, Copy)]
struct Conflicts {
    shift_reduce: usize,
    reduce_reduce: usize,
}

/// The grammar for msta, and the `NAMES` of its tokens.
fn msta_part(grammar: &Grammar, conflicts: Conflicts) -> String {
    grammar.for_msta(conflicts.shift_reduce, conflicts.reduce_reduce) + &names(grammar)
}

fn names(grammar: &Grammar) -> String {
    format!("pub const NAMES: &[&str] = &{:?};\n", grammar.tokens)
}

/// Writes msta's part and a C parser under the name of each tool. Returns the conflicts that the
/// first tool finds, which msta is to expect.
fn module(name: &str, grammar: &Grammar, tools: &[&str]) -> Conflicts {
    let warnings: Vec<String> = tools.iter().map(|tool| yacc(tool, name, grammar)).collect();
    let count = |kind: &str| {
        let count = warnings[0].split_once(kind).and_then(|(before, _)| before.rsplit(' ').next());
        count.map_or(0, |count| count.parse().unwrap())
    };
    let conflicts =
        Conflicts { shift_reduce: count(" shift/reduce"), reduce_reduce: count(" reduce/reduce") };
    let mut text = msta_part(grammar, conflicts);
    for tool in tools {
        let constant = tool.to_uppercase();
        text += &format!("c_parser!({constant}, {name}_{tool}_parse, {name}_{tool}_codes);\n");
    }
    write(&format!("{name}.rs"), &text);
    conflicts
}
