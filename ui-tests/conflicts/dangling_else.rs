msta::grammar! {
    struct Twice;
    %token ID = r"[a-z]+"
    %%
    stmt : "if" cond "then" stmt
         | "if" cond "then" stmt "else" stmt
         | ID ;
    cond : ID ;
}

msta::grammar! {
    struct Optional;
    %token ID = r"[a-z]+"
    %%
    stmt : "if" ID "then" stmt ["else" stmt] | ID ;
}

fn main() {}
