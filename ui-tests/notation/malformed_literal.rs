// rustc reports the escape, and msta adds no error of its own.
msta::grammar! {
    struct Digits;
    %token NUM = "\d+"
    %%
    s : NUM '\q' ;
}

fn main() {}
