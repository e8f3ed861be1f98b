msta::grammar! {
    /// Converted from `dialects.y`.
    pub struct Parser;

    %input
        /// What the lexer yields.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Token

    %yacc
    %allow unused_rules

    %token a_ "dash" b_c __2 // <[u8; 4]>
    %token SAME LESS_EQUALS "<=" SEMICOLON ";" C "c"
    %left "<="
    %start s

    %%

    s
        : a_@_first b_c@_second { /* use ($first); */ } t_
        | s "<=" s
        | { /* %? { ready } */ } __2 SAME { /* if (x) <% y; } */ }
        | error ';'
        ;

    t_
        : %empty
        ;

    cycle
        : cycle
        | 'c'
        ;
}
