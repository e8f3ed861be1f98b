msta::grammar! {
    struct Mixed;
    %%
    s -> u8 : number tail@t | text tail@t ;
    number -> u8 : '1' { 1 } ;
    text -> String : 'a' { String::new() } ;
    tail -> u8 : '.' { *$0 } ;
}

msta::grammar! {
    struct Nothing;
    %%
    s -> u8 : '.' { *$0 } ;
}

fn main() {}
