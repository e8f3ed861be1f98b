//! The language that is served. Each `@name` is a method of a view in the module `syntax`.

msta::grammar! {
    pub struct Script;
    %tree syntax

    %token NAME "a name" = r"[\p{XID_Start}_]\p{XID_Continue}*"
    %token NUMBER "a number" = r"[0-9]+"
    %token STRING "a string" = r#""[^"\r\n]*""#
    %skip r"\s+|//[^\r\n]*"

    %nonassoc "==" '<' '>'
    %left '+' '-'
    %left '*' '/'

    %describe statement "a statement"
    %describe expr "an expression"
    // The tree needs no recursion, but the outline and its JSON do.
    %max_depth 500
    %%
    file  : statement*@statements ;
    block : '{' statement*@statements '}' ;

    statement
        : "fn" NAME@name '(' [NAME / ',']@parameters ')' block@body  %as Function
        | "let" NAME@name '=' expr ';'                               %as Let
        | "if" expr block@then ["else" block]@otherwise              %as If
        | "while" expr block@body                                    %as While
        | "return" [expr] ';'                                        %as Return
        | NAME '=' expr ';'                                          %as Assign
        | expr ';'                                                   %as Evaluate
        ;

    expr
        : NAME | NUMBER | STRING
        | NAME '(' [expr / ','] ')'
        | '(' expr ')'
        | expr "==" expr | expr '<' expr | expr '>' expr
        | expr '+' expr | expr '-' expr | expr '*' expr | expr '/' expr
        ;
}
