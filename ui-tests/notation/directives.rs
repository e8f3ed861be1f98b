msta::grammar! {
    struct FromC;
    %union { int number; }
    %destructor { free($$); } <text>
    %la 0
    %lr
    %lr
    %recovery local(match = 2)
    %%
    s : 'a' ;
}

msta::grammar! {
    %token A
    %%
    s : A ;
}

msta::grammar! {
    struct NoMark;
    s : 'a' ;
}

msta::grammar! {
    struct Tokens;
    %input <char>
    %token A = 'a'
    %%
    s : A '+' ;
}

fn main() {}
