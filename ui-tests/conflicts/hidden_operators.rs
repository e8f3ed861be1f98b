msta::grammar! {
    struct Rule;
    %token ID = r"[a-z]+"
    %left "or"
    %left "and"
    %%
    e : e op e | ID ;
    op : "or" | "and" ;
}

msta::grammar! {
    struct Group;
    %token ID = r"[a-z]+"
    %%
    e : e ('+' | '-') e | ID ;
}

fn main() {}
