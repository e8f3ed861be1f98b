msta::grammar! {
    struct Menu;
    %token WORD = r"\w+"
    %%
    menu : group+ ;
    group : WORD "->" WORD* ;
}

msta::grammar! {
    struct Unit;
    %token ID = r"[a-z]+"
    %%
    unit : uses ('(' "def" ID ')')+ ;
    uses : ('(' "use" ID ')')+ ;
}

msta::grammar! {
    struct Cast;
    %token ID = r"[a-z]+"
    %%
    e : ID | '(' e ')' | '(' ty ')' ID ;
    ty : ID ;
}

msta::grammar! {
    struct Call;
    %token ID = r"[a-z]+"
    %token NUM = r"[0-9]+"
    %%
    call : '(' args ')' | '(' args ',' opts ')' ;
    args : ID | ID ',' args ;
    opts : ID '=' NUM | opts ',' ID '=' NUM ;
}

msta::grammar! {
    struct Column;
    %token ID = r"[a-z]+"
    %%
    col : ID type ["with" "index"] ;
    type : "stamp" | "stamp" "with" "zone" ;
}

fn main() {}
