#![deny(deprecated)]

msta::grammar! {
    struct Misleading;
    %recovery minimal
    %token FLOAT = r"[0-9]+" r"\.[0-9]+"
    %token ID = r"[A-Za-z]+"
    %token "select" = r"(?i)select"
    %%
    s : "select" pair<ID, FLOAT> r"[,;]+" ;
    pair<X, X> : X X ;
}

fn main() {}
