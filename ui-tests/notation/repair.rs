msta::grammar! {
    struct Forms;
    %recovery repiar
    %repair
    %describe s
    %describe "a sentence" s
    %describe s ""
    %describe t 't'
    %describe 'a' "one\ntwo"
    %describe $end "the end"
    %missing s
    %missing t => 0
    %missing 'a' { "a" }
    %missing => { 0 }
    %missing list<'a'> => {}
    %%
    s : t list<'a'> ;
    t : 'b' ;
    list<X> : X+ ;
}

msta::grammar! {
    struct Symbols;
    %recovery repair(match = 2)
    %inline sign
    %describe exrp "an expression"
    %describe '?' "a question mark"
    %describe error "a mistake"
    %describe list "a list"
    %describe sign "a sign"
    %describe expr "an expression"
    %describe expr "a value"
    %%
    expr : sign list<'a'> | error ;
    sign : '+' | '-' ;
    list<X> : X+ ;
}

msta::grammar! {
    struct Values { names: usize }
    %recovery repair
    %token <u8> NUM = r"[0-9]" => { |text| text.parse()? }
    %token NAME = r"[a-z]+" => { self.names += 1 }
    %token NEWLINE = "\n"
    %indent NEWLINE INDENT DEDENT
    %inline sign
    %missing NUMB => { 0 }
    %missing NUM => { 0 }
    %missing NUM => { 1 }
    %missing NAME => { "name" }
    %missing NEWLINE => { "\n" }
    %missing DEDENT => {}
    %missing error => {}
    %missing sign => {}
    %missing list => {}
    %%
    line -> () : NAME NEWLINE INDENT sign list<NUM> NEWLINE DEDENT {} ;
    sign : '+' | '-' ;
    list<X> : X+ {} ;
}

msta::grammar! {
    struct Scanner;
    %scanner <()>
    %recovery repair
    %missing word => {}
    %%
    word : 'a'-'z' ;
}

msta::grammar! {
    struct OtherScanner;
    %scanner <()>
    %missing word => {}
    %describe "if" "a keyword"
    %%
    word : "if" ;
}

fn main() {}
