msta::grammar! {
    struct With;
    %token N = r"[a-z]+"
    %%
    stmt : "with" items ':' ;
    items : item / ','
          | '(' (item / ',') ')' ;
    item : expr ["as" N] ;
    expr : N | '(' expr ')' ;
}

fn main() {}
