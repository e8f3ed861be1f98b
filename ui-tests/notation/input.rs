msta::grammar! {
    struct Tokens;
    %input enum Token
    %token A
    %%
    s : A ;
}

fn gives_it_other_items() {
    let _ = Tokens.parse([1_u8]);
}

fn main() {}
