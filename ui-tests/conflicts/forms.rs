msta::grammar! {
    struct Keywords;
    %token ID = r"[a-z]+"
    %%
    e : e '+' e | e '*' e | "let" ID '=' e "in" e | "fun" ID "->" e | ID ;
}

msta::grammar! {
    struct Application;
    %token ID = r"[a-z]+"
    %left '+'
    %left APP
    %%
    e : e e %prec APP | e '+' e | '(' e ')' | ID ;
}

msta::grammar! {
    struct Negation;
    %token ID = r"[a-z]+"
    %%
    e : e "and" e | e "not" "in" e | "not" e | ID ;
}

fn main() {}
