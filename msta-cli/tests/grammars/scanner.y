%scanner
%%
input   : | input lexeme ;
lexeme  : letter (letter | '0'-'9')* { return WORD; }
        | ' ' | "/*" ('\0' -> '*' | '*' <- '\377')* "*/" | "\303\251" ;
letter  : 'a' - 'z' ;
