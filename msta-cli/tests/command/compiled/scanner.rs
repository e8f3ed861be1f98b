msta::grammar! {
    /// Converted from `scanner.y`.
    pub struct Scanner;

    %input bytes
    %scanner <i32>

    %%

    input
        : %empty
        | input lexeme
        ;

    lexeme
        : letter (letter | '0' - '9')* { /* return WORD; */ }
        | ' '
        | "/*" ('\0' -> '*' | '*' <- b'\xff')* "*/"
        | b"\xc3\xa9"
        ;

    letter
        : 'a' - 'z'
        ;
}
