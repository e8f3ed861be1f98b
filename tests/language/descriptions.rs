//! `%describe`.

msta::grammar! {
    struct Lets;
    %token NAME = r"[a-z]+"
    %token NUMBER = r"[0-9]+"
    %skip ' '
    %describe ty "a type"
    %describe variable "a variable"
    %describe expr "an expression"
    %%
    statement : "let" variable ':' ty '=' expr ';' | "return" [expr] ';' ;
    variable : NAME ;
    ty : NAME ;
    expr : term | expr '+' term ;
    term : variable | NUMBER | '(' expr ')' | term '(' ')' ;
}

fn expected(text: &str) -> String {
    Lets.parse(text).unwrap_err().to_string().split_once("; expected ").unwrap().1.to_owned()
}

#[test]
fn a_description_stands_for_all_the_tokens_that_start_its_rule() {
    assert_eq!(expected("return +"), "an expression or ';'");
    assert_eq!(expected("return 1 + ;"), "an expression");
    assert_eq!(expected("return 1 1"), "';', '+' or '('");
    let error = Lets.parse("return +").unwrap_err();
    assert_eq!(error.expected(), ["NAME", "NUMBER", "';'", "'('"]);
    assert!(error.render("return +", "a").ends_with("^ expected an expression or ';'"));
}

#[test]
fn of_two_rules_that_start_alike_the_one_that_fits_is_named() {
    assert_eq!(expected("let :"), "a variable");
    assert_eq!(expected("let a: ="), "a type");
}
