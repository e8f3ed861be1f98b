msta::grammar! {
    struct Endless;
    %token WORD = r"[a-z]+"
    %%
    file : line* ;
    line : WORD* ('\n' | $end) ;
}

msta::grammar! {
    struct Early;
    %inline sign
    %%
    e -> i8 : e@l sign@s e@r %if { *s > 0 } { l + s * r } | '1' %if { $$ > $0 } { 1 } ;
    sign -> i8 : '+' { 1 } | '-' { -1 } ;
}

msta::grammar! {
    struct Bottomless;
    %%
    s : 'a' | (';' | $end) s 'b' ;
}

msta::grammar! {
    struct TooLate;
    %%
    s : 'a' | 'b' $end 'c' ;
}

fn main() {}
