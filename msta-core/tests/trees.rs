//! The names and the docs that `%tree` plans.

use std::collections::HashSet;
use std::path::Path;

use msta_core::tree::{Form, TreePlan};

fn plan(grammar: &str, context: &str) -> TreePlan {
    let source = format!("struct P; %tree syntax {grammar}");
    let parsed = msta_core::syntax::parse(source.parse().unwrap());
    let lowered = msta_core::lower::lower(&parsed.document);
    let diagnostics = parsed.diagnostics.iter().chain(&lowered.diagnostics);
    let errors: Vec<_> = diagnostics.filter(|each| each.is_error()).collect();
    assert!(errors.is_empty(), "{context}: {errors:?}");
    lowered.semantics.tree.unwrap()
}

fn assert_valid_and_distinct<'n>(names: impl Iterator<Item = &'n str>, context: &str) {
    let mut seen = HashSet::new();
    for name in names {
        assert!(syn::parse_str::<syn::Ident>(name).is_ok(), "{context}: `{name}` is no name");
        assert!(seen.insert(name), "{context}: `{name}` is there twice");
    }
}

fn check_names(plan: &TreePlan, context: &str) {
    assert_valid_and_distinct(plan.kinds.iter().map(|kind| &*kind.name), context);
    assert_valid_and_distinct(plan.views.iter().map(|view| &*view.name).chain(["Kind"]), context);
    for view in &plan.views {
        match &view.form {
            Form::Struct(_, fields) => {
                let methods = fields.iter().map(|field| &*field.method);
                assert_valid_and_distinct(methods.chain(["cast", "node"]), context);
            }
            Form::Enum(variants) => {
                assert_valid_and_distinct(variants.iter().map(|it| &*it.name), context);
                let kinds: Vec<_> = variants.iter().flat_map(|it| &it.kinds).collect();
                assert!(kinds.len() > 1, "{context}: {} has one kind", view.name);
                assert_eq!(HashSet::<_>::from_iter(&kinds).len(), kinds.len(), "{context}");
            }
        }
    }
}

/// Each token matches its own name, and each symbol of a rule is its own `@name`.
fn as_text_grammar(yacc: &str) -> String {
    let (declarations, rules) = yacc.split_once("%%\n").unwrap();
    let mut text = String::new();
    for line in declarations.lines() {
        match line.strip_prefix("%token ") {
            Some(names) => {
                text.extend(names.split_whitespace().map(|it| format!("%token {it} = {it:?}\n")));
            }
            None => text += &format!("{line}\n"),
        }
    }
    text += "%%\n";
    for line in rules.lines() {
        let (head, body) = line.split_once(" :").unwrap();
        let (symbols, ending) = body.split_at(body.find(['%', ';']).unwrap());
        let mut seen = HashSet::new();
        let named = symbols.split_whitespace().map(|symbol| match seen.insert(symbol) {
            true if !matches!(symbol, "self" | "yy") => format!("{symbol}@{symbol} "),
            _ => format!("{symbol} "),
        });
        text += &format!("{head} : {}{ending}\n", named.collect::<String>());
    }
    text
}

#[test]
#[ignore = "needs the corpus, in the folder that MSTA_CORPUS names"]
fn real_grammars_of_the_corpus_get_their_tree_types() {
    let corpus = std::env::var_os("MSTA_CORPUS").expect("MSTA_CORPUS must name the corpus");
    let files = std::fs::read_dir(Path::new(&corpus).join("real")).unwrap();
    let paths = files.map(|file| file.unwrap().path());
    let mut checked = 0;
    for path in paths.filter(|path| path.extension().is_some_and(|end| end == "y")) {
        let (yacc, context) = (std::fs::read_to_string(&path).unwrap(), path.display().to_string());
        let plan = plan(&as_text_grammar(&yacc), &context);
        check_names(&plan, &context);
        // The tokens share no kind, and one more is for invalid text.
        let tokens = yacc.lines().filter_map(|line| line.strip_prefix("%token "));
        let kinds: HashSet<_> = plan.token_kinds.iter().collect();
        assert_eq!(kinds.len(), tokens.flat_map(str::split_whitespace).count() + 1, "{context}");
        assert!(!plan.views.is_empty(), "{context}");
        checked += 1;
    }
    assert!(checked > 0, "the corpus has no grammars");
}

#[test]
fn a_word_without_case_keeps_its_underscore() {
    let plan = plan("%% s : _\u{93e} 名_前 __ _1 ; _\u{93e} : ; 名_前 : ; __ : ; _1 : ;", "");
    check_names(&plan, "");
    let names: Vec<_> = plan.views.iter().map(|view| &view.name).collect();
    assert_eq!(names, ["S", "_\u{93e}", "名_前", "Node", "Node1"]);
}

#[test]
fn docs_show_alternatives_as_they_are_written() {
    let plan = plan(
        r#"%token ID = r"[a-z]+" %%
        stmt : "let" ID@name ['=' list<ID>@value] { } ';' { } %as Let
             | (ID@key ':' / ',')@pairs ("```" | "a
b")+
             | %empty ;
        list<X> : X*@items ;"#,
        "",
    );
    let doc = |name: &str| &plan.views.iter().find(|view| view.name == name).unwrap().doc;
    let first = r#"stmt : "let" ID@name ['=' list<ID>@value] ';'  %as Let"#;
    let others = "(ID@key ':' / ',')@pairs (\"```\" | \"a\\nb\")+\n     | %empty";
    let block = |lines: &str| format!("\n\n```text\n{lines}\n```");
    assert_eq!(*doc("Let"), "An alternative with `%as Let`.".to_owned() + &block(first));
    assert_eq!(
        *doc("StmtNode"),
        "The rule `stmt`.".to_owned() + &block(&format!("stmt : {others}"))
    );
    assert!(doc("Stmt").ends_with(&block(&format!("{first}\n     | {others}"))));
    assert_eq!(*doc("ListId"), "The rule `list<ID>`.".to_owned() + &block("list<X> : X*@items"));
    let ticks = plan.kinds.iter().find(|kind| kind.name == "BacktickBacktickBacktick").unwrap();
    assert_eq!(ticks.doc, "The token ```` \"```\" ````.");
}
