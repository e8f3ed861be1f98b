msta::grammar! {
    struct Lexer;
    %token DIGITS = r"[0-9]*"
    %token OPEN = r"(a"
    %token WORD = r"[a-z]+"
    %token SHADOWED = r"[a-f]+"
    %token BARE
    %token <f64> TYPED = r"[0-9]\.[0-9]"
    %skip r"/\*.*?\*/" %push commnet
    %mode comment { %skip "*/" %pop }
    %%
    s : DIGITS | OPEN | WORD | SHADOWED | BARE | TYPED ;
}

fn main() {}
