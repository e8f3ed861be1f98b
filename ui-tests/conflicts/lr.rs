msta::grammar! {
    struct Message;
    %token ID = r"[a-z]+"
    %%
    msg : "get" q '.' | "put" r '.' ;
    q : key | val '?' ;
    r : val | key '?' ;
    key : ID ;
    val : ID ;
}

fn main() {}
