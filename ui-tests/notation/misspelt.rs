msta::grammar! {
    struct Calc;
    %tokn <u32> NUM = r"[0-9]+" => { |text| text.parse()? }
    %left '+'
    %allow unused_token
    %%
    sum -> u32
        : sum@left '+' sum@right { |left, rihgt| left + rihgt }
        | trem@value { value.pow(2) }
        | '-' sum@inner %prec MINUS { $iner }
        ;
    term -> u32 : NUM %if { yy.peek(0) == token!('*') } ;
}

fn uses_the_parser() -> u32 {
    Calc.parse("1").unwrap()
}

fn main() {}
