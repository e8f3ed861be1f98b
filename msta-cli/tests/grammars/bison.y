// Everyday Bison. Größe: a comment beyond ASCII.
%require "3.8"
%define api.pure full
%define api.value.type union
%define api.prefix {conf_}
%define parse.error detailed
%locations
%param {void *scanner} {int *errors}
%code requires { typedef struct { int depth; } state; }
%code { static const char brace = '}'; }
%initial-action { @$.first_line = 1; };
%token END 0 "end of file"
%token
    ARROW "->"
    self "größe"
  <char *>
    WORD _("word")
  <long>
    NUMBER 0x200 "number"
%nterm <long> sum
%type <char *> key-path key.path
%destructor { free($$); } <char *> <*>
%printer { fprintf(yyo, "%ld", $$); } NUMBER;
%precedence "->"
%left '+' "+"
%%
file: %empty | file entry ;
entry[whole]: key-path[key] "->" <long>{ $$ = 1; }[one] sum [total] ';' { use($key, $one, $total); }
  | "größe" key.path ';'
  | YYerror ';'
  ;
%token DOT;
key-path: WORD | key-path DOT "word" ;
key.path: "string only" ;
sum: sum[left] '+' sum[Right] { $$ = $left + $Right; }
  | sum "+" sum { $$ = 0; }
  | NUMBER
  ;
