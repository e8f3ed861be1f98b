//! Writes a function that calls every method of every view.
//!
//! It takes their signatures from msta's plan. rustc holds those against the generated module, and
//! the reference against the manual.

use msta_core::tree::{Count, Field, Form};

use super::join;

/// `text` is that of a grammar with `%tree syntax`.
pub(super) fn methods(text: &str) -> String {
    let compiled = crate::generate::compile(text);
    let views = &compiled.semantics.tree.as_ref().expect("the grammar has `%tree`").views;
    let call = |Field { method, count, view, .. }: &Field| {
        let (item, to_node) = match view.map(|id| &views[id].name) {
            Some(name) => (name.as_str(), format!("syntax::{name}::node(child)")),
            None => ("Node", "child".into()),
        };
        let (ty, children) = match count {
            Count::One => (item.to_owned(), format!("[view.{method}()]")),
            Count::Optional => {
                (format!("Option {item}"), format!("Option::or(view.{method}(), None)"))
            }
            Count::Many => (format!("Iterator {item}"), format!("view.{method}().by_ref()")),
        };
        format!(
            "let mut found = Vec::new(); for child in {children} {{ found.push({to_node}); }} \
             all.push((\"{method} {ty}\", found));"
        )
    };
    let casts = views.iter().map(|view| {
        let calls = match &view.form {
            Form::Struct(_, fields) => join(fields.iter().map(call), "\n"),
            Form::Enum(_) => String::new(),
        };
        let cast = format!("syntax::{}::cast(node)", view.name);
        format!("if let Some(view) = {cast} {{ assert!(view.node() == node);\n{calls} }}")
    });
    format!(
        "fn methods(node: msta::Node<syntax::Kind>) -> tree::Methods<msta::Node<syntax::Kind>> {{
let mut all = Vec::new();\n{}\nall\n}}",
        join(casts, "\n")
    )
}
