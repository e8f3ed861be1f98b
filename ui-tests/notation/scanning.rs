//! Mistakes in the directives of the built-in lexer.

msta::grammar! {
    struct Parts;
    %token EARLY = r"(?&DIGIT)+"
    %pattern DIGIT = r"[0-9]"
    %pattern DIGIT = r"\d"
    %pattern LOOP = r"a(?&LOOP)?"
    %pattern OPEN = r"(?&DIGIT)[a-"
    %token QUIET = r"(?&OPEN)"
    %token MISSPELT = r"(?&DIGITS)x"
    %pattern EMPTY = r"a*"
    %token NOTHING = r"(?&EMPTY)"
    %%
    all : EARLY QUIET MISSPELT NOTHING ;
}

msta::grammar! {
    struct Conditions;
    %token ID = r"[a-z]+"
    %token KEY = r"[a-z]+"
    %token TYPE = r"[A-Z]+" %if { yy.peek(0) == yy.after() }
    %token TWICE = "2" %if { true } %if { true }
    %token NUMBER = r"[0-9]+" => { yy.before(); }
    %token END = r"\n"
    %skip "\n"
    %contextual END KEY NUMBRE error
    %ignore_case ID "absent"
    %%
    all : ID KEY TYPE TWICE NUMBER END ;
}

msta::grammar! {
    struct Borrows { count: usize }
    %token ID = r"[a-z]+" %if { self.count += 1; true }
    %%
    all : ID ;
}

msta::grammar! {
    struct Modes;
    %begin second
    %token A = "a" %begin secnod
    %token B = "b" %begin second %pop
    %mode second { %token C %pop }
    %mode initial, second { %skip r"a" %token A }
    %%
    all : A B ;
}

msta::grammar! {
    struct Lines;
    %token <usize> NEWLINE = "\n" => { 1 }
    %token INDENT = " "
    %token ID = r"[a-z]+"
    %indent NEWLINE INDENT DEDENT
    %brackets '|' '|' "begin" "end" '('
    %fallback ID "begin"
    %contextual DEDENT
    %%
    all : '|' '(' "begin" "end" ID NEWLINE INDENT DEDENT ;
}

msta::grammar! {
    struct Short;
    %indent INDENT DEDENT
    %%
    all : 'a' INDENT DEDENT ;
}

msta::grammar! {
    struct Flat;
    %brackets '(' ')'
    %%
    all : '(' ')' ;
}

msta::grammar! {
    struct Tokens;
    %input <u8>
    %token A = 0 %if { true }
    %contextual A
    %indent A INDENT DEDENT
    %%
    all : A INDENT DEDENT ;
}

msta::grammar! {
    struct Scanner;
    %scanner <u8>
    %ignore_case
    %%
    all : "if" { yy.emit(1) } ;
}

fn main() {}
