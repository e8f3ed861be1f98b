/* MSTA's extensions. */
%local { static int depth; }
%import { struct node; }
%export { int parse (void); }
%token ID ONE TWO THREE FOUR;
%%
unit : declaration* ;
declaration : ID@name '(' [ID / ','] ')' [ID] ';' { use ($name); };
            | '#' (ONE-THREE | FOUR '!')+ '#'
            | '$' 'a' - 'c' ('x' <-> 'z' { depth++; } / '.' { depth--; })
            | '=' label ':' ID | '=' ID ':' '='
            ;
label : ID %la 2 ;
