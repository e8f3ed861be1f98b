msta::grammar! {
    struct TooMany;
    %token ID = r"[a-z]+"
    %expect 2
    %%
    stmt : "if" cond "then" stmt
         | "if" cond "then" stmt "else" stmt
         | ID ;
    cond : ID ;
}

msta::grammar! {
    struct NoneLeft;
    %token ID = r"[a-z]+"
    %expect 1
    %%
    s : ID ;
}

fn main() {}
