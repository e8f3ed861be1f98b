// Habits from regular expressions and from other generators.

msta::grammar! {
    struct Counts;
    %token HEX = r"[0-9a-f]"
    %%
    color : '#' HEX{6} | '$' HEX{2,4} ';' ;
}

msta::grammar! {
    struct Modes;
    %token '[' %pop %push array
    %token SIGN = "+" | "-"
    %mode array { %token ']' %pop }
    %%
    s : '[' ']' SIGN ;
}

fn main() {}
