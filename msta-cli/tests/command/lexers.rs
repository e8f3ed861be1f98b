//! Grammars that are both compiled here and read by the command, so that the two can be compared.

use crate::*;

/// This file, as the command's argument.
pub fn path() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/lexers.rs")
}

msta::grammar! {
    pub struct Lets;
    %pattern DIGITS = r"[0-9]+"
    %token ID = r"[a-zA-Z]+"
    %token NUM "a number" = r"(?&DIGITS)"
    %token STRING = r#""[^"]*""#
    %skip r"\s+"
    %ignore_case "let"
    %contextual ">>" "as"
    %fallback ID "to"
    %left ">>" "as" "to"
    %start bindings ty
    %%
    bindings -> () : binding* {} ;
    binding -> () : "let" ID ':' ty '=' expr ';' {} ;
    ty -> () : ID {} | ID '<' ty '>' {} ;
    expr -> () : ID {} | NUM {} | STRING {} | expr ">>" expr {} | expr "as" ID {}
               | expr "to" expr {} ;
}

msta::grammar! {
    pub struct Outline;
    %token WORD = r"[a-z]+"
    %token NEWLINE = r"\r\n?|\n"
    %skip r"[ \t]+|#[^\r\n]*"
    %token '<' %push tag
    %mode tag { %token WORD %token '>' %pop }
    %indent NEWLINE INDENT DEDENT
    %brackets '(' ')'
    %%
    items -> () : item+ {} ;
    item -> () : name NEWLINE {} | name ':' NEWLINE INDENT items DEDENT {} ;
    name -> () : WORD {} | '(' WORD ')' {} | '<' WORD '>' {} ;
}

msta::grammar! {
    pub struct Headers;
    %input bytes
    %token WORD = r"[A-Za-z\x80-\xFF]+"
    %token ':' %begin value
    %skip '~' %begin value
    %mode value { %token WORD %token ',' %token ';' %begin initial }
    %mode initial, value { %skip ' ' }
    %%
    headers -> () : (header / ';') {} ;
    header -> () : WORD ':' (WORD / ',') {} | WORD ',' {} | '!' '!' {} | WORD ':' '!' {} ;
}

msta::grammar! {
    pub struct Words;
    %scanner <()>
    %%
    file : ('a'-'z'+ | ' ' | '(' 'é' ')')* ;
}
