msta::grammar! {
    struct Lists;
    %token ID = r"[a-z]+"
    %%
    list -> usize : ID / ',' { 0 } | mixed ;
    mixed -> usize : (ID | number)@either { 1 } | 'z'-'a' { 2 } | ID@x ID@x { 3 } ;
    number -> u32 : '0' { 0 } ;
}

msta::grammar! {
    struct Unproductive;
    %%
    top : '(' inner ')' ;
    inner : '[' inner ']' ;
}

msta::grammar! {
    struct Endless;
    %%
    s : nest<'a'> ;
    nest<X> : X | '(' nest<X X> ')' | nest<X, X> ;
}

msta::grammar! {
    struct Recursive;
    %inline e
    %%
    s : e ;
    e : 'x' | '(' e ')' ;
}

msta::grammar! {
    struct Habits;
    %%
    sign -> i8
        : '+' { 1 },
        | #[cfg(feature = "minus")] '-' { -1 }
        ;
}

fn main() {}
