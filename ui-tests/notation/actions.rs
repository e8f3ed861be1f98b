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

msta::grammar! {
    struct Misplaced;
    %token ID = r"[a-z]+"
    %%
    length -> usize
        : ID@name { |name| -> usize { name.len() } }
        | '(' ID@n ')' { |x| 0 }
        | '-' tight<ID ID> { 0 }
        ;
    tight<X> : X %prec X ;
}

fn main() {}
