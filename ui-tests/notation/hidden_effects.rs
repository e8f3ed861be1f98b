// What a macro hides from msta, and the parser is therefore not ready for, must not compile.

macro_rules! stop {
    ($control:ident, $value:expr) => {
        $control.accept($value)
    };
}

msta::grammar! {
    struct Ambiguous;
    %start number flag
    %%
    number -> u32 : shared { 0 } ;
    flag -> bool : shared { true } ;
    shared : 'a' { stop!(yy, 1_u32) } ;
}

macro_rules! todo {
    () => {
        return
    };
}

macro_rules! dbg {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

msta::grammar! {
    struct Shadowed;
    %%
    number -> u32 : 'a' { todo!() } | 'b' { dbg!("1".parse::<u32>()) } ;
}

fn main() {}
