#![deny(deprecated)]

msta::grammar! {
    struct References;
    %recovery repair
    %token <u8> NUM = r"[0-9]" => { |text| text.parse()? }
    %token NAME = r"[a-z]+"
    %missing NUM => { |text| text.parse()? }
    %missing NAME => { yy.text() }
    %missing term => { $1 }
    %missing sum => { return yy.error("no sum") }
    %%
    sum -> u8 : term | sum '+' term { $1 + $3 } ;
    term -> u8 : NUM | NAME { $1.len() as u8 } ;
}

msta::grammar! {
    struct Types;
    %recovery repair
    %token <u8> NUM = r"[0-9]" => { |text| text.parse()? }
    %token NAME = r"[a-z]+"
    %missing NUM => { "0" }
    %missing NAME => { String::new() }
    %missing term => {}
    %missing end => { 0 }
    %%
    line -> u8 : term end { $1 } ;
    term -> u8 : NUM | NAME { $1.len() as u8 } ;
    end : ';' ;
}

msta::grammar! {
    struct NoRepair;
    %missing term => { 0 }
    %%
    term -> u8 : '1' { 1 } ;
}

fn main() {}
