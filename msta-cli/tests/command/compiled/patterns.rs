msta::grammar! {
    /// Converted from `patterns.y`.
    pub struct Parser;

    %input
        /// What the lexer yields.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Token

    %token ID ONE TWO THREE FOUR LEFT_PAREN 40 "(" COMMA 44 "," RIGHT_PAREN 41 ")"
    %token SEMICOLON 59 ";" HASH 35 "#" BANG 33 "!" DOLLAR 36 "$" A 97 "a" B 98 "b" C 99 "c"
    %token X 120 "x" Y 121 "y" Z 122 "z" DOT 46 "." EQUALS 61 "=" COLON 58 ":"

    %%

    unit
        : declaration*
        ;

    declaration
        : ID@_name '(' [ID / ','] ')' [ID] ';' { /* use ($name); */ }
        | '#' (ONE - THREE | FOUR '!')+ '#'
        | '$' 'a' - 'c' (('x' <-> 'z' { /* depth++; */ }) / ('.' { /* depth--; */ }))
        | '=' label ':' ID
        | '=' ID ':' '='
        ;

    label
        : ID %la 2
        ;
}
