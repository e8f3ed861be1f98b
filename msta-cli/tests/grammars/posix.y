/* Plain yacc, with code that is hard to step over. */
%{
#include <stdio.h>
static const char *end = "%}"; /* %} */
%}
%union { int number; struct { char *text; } word; }
%token <number> NUM
%token <word> ID 300 IF THEN ELSE
%type <number> expr
%nonassoc '<'
%left '+' '-'
%left '*'
%right NEG
%start program
%%
program : /* empty */
        | program stmt.1 '\012'
        ;
stmt.1  : ID '=' { puts("}\"{"); } expr { putchar('}'); /* } */ }
        | IF expr THEN stmt.1
        | IF expr THEN stmt.1 ELSE stmt.1 ;
        | error
expr    : expr '<' expr { $$ = $1 < $3; // }
                        }
        | expr '+' expr { $$ = $1 + $3; }
        | expr '-' expr { if ($3) { $$ = $1 - $3; } }
        | expr '*' expr { $$ = $1 * $3 * '\''; }
        | '-' expr %prec NEG { $$ = -$2; }
        | NUM
        ;
%%
int main(void) { return yyparse(); }
