msta::grammar! {
    /// Converted from `posix.y`.
    pub struct Parser;

    %input
        /// What the lexer yields.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Token

    %yacc
    %expect 1

    %token NUM // <number>
    %token ID IF THEN ELSE // <word>
    %token LESS "<" PLUS "+" MINUS "-" STAR "*" NEWLINE "\n" EQUALS "="
    %nonassoc '<'
    %left '+' '-'
    %left '*'
    %right NEG
    %start program

    %%

    program
        : %empty
        | program stmt_1 '\n'
        ;

    stmt_1
        : ID '=' { /* puts("}\"{"); */ } expr {
            // putchar('}'); /* } */
        }
        | IF expr THEN stmt_1
        | IF expr THEN stmt_1 ELSE stmt_1
        | error
        ;

    expr // <number>
        : expr '<' expr { /* $$ = $1 < $3; // } */ }
        | expr '+' expr { /* $$ = $1 + $3; */ }
        | expr '-' expr { /* if ($3) { $$ = $1 - $3; } */ }
        | expr '*' expr { /* $$ = $1 * $3 * '\''; */ }
        | '-' expr %prec NEG { /* $$ = -$2; */ }
        | NUM
        ;
}
