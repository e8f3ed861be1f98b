msta::grammar! {
    struct Chained;
    %token ID = r"[a-z]+"
    %token NL = r"\n"
    %la 2
    %left '+'
    %left '.'
    %%
    file : (e NL)* ;
    e : ID | e '+' e | e '.' ID | e NL '.' ID ;
}

msta::grammar! {
    struct Comparisons;
    %token ID = r"[a-z]+"
    %nonassoc '<'
    %%
    e : e '<' e | e '>' e | ID ;
}

fn main() {}
