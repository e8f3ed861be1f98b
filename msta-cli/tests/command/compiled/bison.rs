msta::grammar! {
    /// Converted from `bison.y`.
    pub struct Parser;

    %input
        /// What the lexer yields.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Token

    %yacc

    %token ARROW "->" self_2 "größe"
    %token WORD "word" // <char *>
    %token NUMBER "number" // <long>
    %token DOT PLUS PLUS_2 "+" SEMICOLON ";" STRING_ONLY "string only"
    %precedence "->"
    %left PLUS "+"

    %%

    file
        : %empty
        | file entry
        ;

    entry
        : key_path@_key "->" { /* $$ = 1; */ }@_one sum@_total ';' { /* use($key, $one, $total); */ }
        | "größe" key_path_2 ';'
        | error ';'
        ;

    key_path // <char *>
        : WORD
        | key_path DOT "word"
        ;

    key_path_2 // <char *>
        : "string only"
        ;

    sum // <long>
        : sum@_left PLUS sum@_right { /* $$ = $left + $Right; */ }
        | sum "+" sum { /* $$ = 0; */ }
        | NUMBER
        ;
}
