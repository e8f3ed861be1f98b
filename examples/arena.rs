//! A tree in an arena. Prints each formula of a file in prefix form.
//!
//!     cargo run --example arena -- examples/samples/formulas.txt
//!
//! The nodes borrow from the arena in the parser's struct, and their names from the input. Nothing
//! is dropped node by node, so the tree may be of any depth.

mod common;

use std::process::ExitCode;

use bumpalo::Bump;

#[derive(Clone, Copy)]
enum Expr<'arena, 'input> {
    Atom(&'input str),
    Apply(&'input str, &'arena [Expr<'arena, 'input>]),
}

msta::grammar! {
    struct Formulas<'arena> { arena: &'arena Bump }

    %token NAME "name" = r"[A-Za-z][A-Za-z0-9]*"
    %token NUMBER "number" = r"[0-9]+(\.[0-9]+)?"
    %skip r"\s+"

    %left '+' '-'
    %left '*' '/'
    %right NEGATION
    %right '^'
    %%
    formulas -> Vec<Expr<'arena, 'input>> : (expr ';')* ;

    expr -> Expr<'arena, 'input>
        : expr@l '+' expr@r                          { self.apply("+", &[l, r]) }
        | expr@l '-' expr@r                          { self.apply("-", &[l, r]) }
        | expr@l '*' expr@r                          { self.apply("*", &[l, r]) }
        | expr@l '/' expr@r                          { self.apply("/", &[l, r]) }
        | expr@l '^' expr@r                          { self.apply("^", &[l, r]) }
        | '-' expr@e %prec NEGATION                  { self.apply("-", &[e]) }
        | NAME@name '(' (expr / ',')@arguments ')'   { self.apply(name, &arguments) }
        | (NAME | NUMBER)@text                       { Expr::Atom(text) }
        | '(' expr ')'
        ;
}

impl<'arena> Formulas<'arena> {
    fn apply<'input>(
        &self,
        function: &'input str,
        arguments: &[Expr<'arena, 'input>],
    ) -> Expr<'arena, 'input> {
        Expr::Apply(function, self.arena.alloc_slice_copy(arguments))
    }
}

/// Keeps a stack of its own: a long sum is a deep tree, and would overflow a recursion.
fn print(formula: Expr, out: &mut String) {
    let mut pending = vec![formula];
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Atom(text) => *out += text,
            Expr::Apply(function, arguments) => {
                out.extend(["(", function]);
                pending.push(Expr::Atom(")"));
                pending.extend(arguments.iter().rev().flat_map(|&each| [each, Expr::Atom(" ")]));
            }
        }
    }
    out.push('\n');
}

fn main() -> ExitCode {
    common::for_each_file(|text| {
        let (arena, mut lines) = (Bump::new(), String::new());
        for formula in (Formulas { arena: &arena }).parse(text)? {
            print(formula, &mut lines);
        }
        Ok(lines)
    })
}
