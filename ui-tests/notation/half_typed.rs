msta::grammar! {
    struct Typing;
    %token ID = r"[a-z]+"
    %%
    length -> usize : ID@name { name. } | '(' ID@name ')' { name.lenn() } ;
}

fn uses_the_parser() -> usize {
    Typing.parse("a").unwrap()
}

fn main() {}
