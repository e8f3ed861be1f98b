#![deny(deprecated)]

msta::grammar! {
    struct Unused;
    %token ID = r"[a-z]+"
    %token NUM = r"[0-9]+"
    %%
    s : ID ;
    orphan : ID ID ;
}

msta::grammar! {
    struct Allowed;
    %allow unused_tokens unused_rules
    %token NUM = r"[0-9]+"
    %%
    s : 'a' ;
    orphan : 'b' ;
}

fn main() {}
