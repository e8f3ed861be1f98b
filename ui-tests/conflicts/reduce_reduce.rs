msta::grammar! {
    struct Assignment;
    %token ID = r"[a-z]+"
    %%
    s : ID ":=" num | ID ":=" cond ;
    cond : num '=' num | ID ;
    num : num '+' ID | ID ;
}

fn main() {}
