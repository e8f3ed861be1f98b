//! A logos lexer feeding a parser. Prints each setting of a configuration file under its full name.
//!
//!     cargo run --example logos_lexer -- examples/samples/server.conf

mod common;

use std::process::ExitCode;

use logos::Logos;

#[derive(Logos)]
#[logos(skip r"\s+")]
#[logos(skip(r"#[^\r\n]*", allow_greedy = true))]
enum Token<'a> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word(&'a str),
    #[regex("-?[0-9]+")]
    Integer(&'a str),
    #[regex(r#""[^"\r\n]*""#, |lexer| lexer.slice().trim_matches('"'))]
    Text(&'a str),
    #[regex(r"[=,\[\]{}]", |lexer| lexer.slice().chars().next())]
    Mark(char),
}

msta::grammar! {
    #[derive(Default)]
    struct Config { sections: Vec<String>, settings: String }

    // A token is a Rust pattern over the lexer's type. They are tried in order.
    %input <Token<'input>>
    %token <bool> SWITCH "on or off" = Token::Word(word @ ("on" | "off")) => { word == "on" }
    %token <&'input str> NAME "name" = Token::Word(name) => { name }
    %token <i64> INTEGER "integer" = Token::Integer(digits) => { digits.parse()? }
    %token <&'input str> TEXT "string" = Token::Text(text) => { text }
    %token '=' = Token::Mark('=')
    %token ',' = Token::Mark(',')
    %token '[' = Token::Mark('[')
    %token ']' = Token::Mark(']')
    %token '{' = Token::Mark('{')
    %token '}' = Token::Mark('}')
    %%
    entries : entry* ;

    entry
        : NAME@name '=' value@value  { self.set(name, &value) }
        | section entries '}'        { self.sections.pop(); }
        ;

    section : NAME@name '{'  { self.sections.push(format!("{name}.")) } ;

    value -> String
        : SWITCH@switch                { switch.to_string() }
        | INTEGER@integer              { integer.to_string() }
        | TEXT@text                    { format!("{text:?}") }
        | '[' [value / ',']@items ']'  { format!("[{}]", items.unwrap_or_default().join(", ")) }
        ;
}

impl Config {
    fn set(&mut self, name: &str, value: &str) {
        self.settings += &format!("{}{name} = {value}\n", self.sections.concat());
    }
}

fn main() -> ExitCode {
    common::for_each_file(|text| {
        let mut config = Config::default();
        config.parse(Token::lexer(text).spanned())?;
        Ok(config.settings)
    })
}
