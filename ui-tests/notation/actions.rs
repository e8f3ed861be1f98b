msta::grammar! {
    struct WrongType;
    %token ID = r"[a-z]+"
    %%
    length -> usize
        : ID@name { name }
        | '(' ID ')'
        | '[' ID@name ']' { |name: String| name.len() }
        | '{' ID '}' { $4.len() }
        ;
}

fn main() {}
