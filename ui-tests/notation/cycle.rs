msta::grammar! {
    struct Doc;
    %token WORD = r"\w+"
    %expect 2
    %%
    doc : %empty | doc part ;
    part : %empty | WORD ;
}

msta::grammar! {
    struct Pattern;
    %%
    row : ['a']* '.' ;
}

msta::grammar! {
    struct Units;
    %%
    a : b | 'x' ;
    b : a ;
}

fn main() {}
