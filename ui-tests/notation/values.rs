struct Expr;

msta::grammar! {
    struct Misfits;
    %token ID = r"[a-z]+"
    %token EQ = '='
    %token OPEN = '('
    %inline inlined
    %%
    s : pair ';' expr ';' words ';' inlined@_pair { } ;
    pair -> (&'input str, &'input str) : ID EQ ID ;
    inlined -> (&'input str, &'input str) : ID EQ ID ;
    expr -> Expr : OPEN expr ')' | ID { Expr } ;
    words -> &'input str : '!' '?' ;
}

msta::grammar! {
    struct Parts;
    %token ID = r"[a-z]+"
    %token EQ = '='
    %inline inlined
    %%
    s : pair ';' expr ';' inlined@_pair { } ;
    pair -> (&'input str, u8) : ID EQ '1' ;
    inlined -> (&'input str, u8) : ID EQ '1' ;
    expr -> Expr : "nil" | ID EQ ID ;
}

fn main() {}
