#![deny(warnings)]
#![allow(dead_code)]

msta::grammar! {
    struct Unreachable;
    %token NUM = r"[0-9]+"
    %token WORD = r"[a-z]+"
    %left '!'
    %left WORD
    %%
    s : tag '!' | WORD '!' NUM ;
    tag : WORD ;
}

msta::grammar! {
    struct Idle;
    %token ID = r"[a-z]+"
    %token NUM = r"[0-9]+"
    %left '+'
    %%
    s : ID %prec '+' | NUM %if { true } | '+' ;
}

msta::grammar! {
    struct Allowed;
    %token ID = r"[a-z]+"
    %token NUM = r"[0-9]+"
    %left '+'
    %allow useless_prec useless_guards
    %%
    s : ID %prec '+' | NUM %if { true } | '+' ;
}

fn main() {}
