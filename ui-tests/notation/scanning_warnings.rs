//! Directives of the built-in lexer that compile, and are unlikely to do what was meant.

#![deny(warnings)]

msta::grammar! {
    pub struct Lines;
    %pattern QUOTE = r#"["']"#
    %pattern SPARE = r"x"
    %token TEXT = r"'[^(?&QUOTE)]*'"
    %token NEWLINE = "\n"
    %skip r"\s+"
    %indent NEWLINE INDENT DEDENT
    %start file list
    %%
    file : (list NEWLINE [INDENT file DEDENT])+ ;
    list : TEXT / ',' ;
}

fn main() {}
