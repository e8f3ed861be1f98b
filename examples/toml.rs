//! TOML 1.0.0, to a tree that borrows from the input. Prints each file as the tagged JSON of the
//! toml-test suite, or all of its errors.
//!
//!     cargo run --example toml -- examples/samples/observatory.toml
//!
//! What a piece of TOML means depends on where it stands: `1.2` is a float after `=`, and a dotted
//! key before it. `%contextual` sees to that, so each token is declared only once.

mod common;
mod toml {
    pub mod builder;
    pub mod datetime;
    pub mod json;
    pub mod numbers;
    pub mod strings;
    pub mod tree;
}

use std::borrow::Cow;
use std::mem;
use std::process::ExitCode;

use msta::Span;
use toml::builder::Builder;
use toml::datetime::Datetime;
use toml::tree::{Entries, Key, Value};
use toml::{json, numbers, strings};

msta::grammar! {
    /// A parser for one document.
    #[derive(Default)]
    struct Toml<'input> {
        builder: Builder<'input>,
        failed_checks: Vec<msta::Error>,
        /// The number of syntax errors before the current line.
        earlier_errors: usize,
    }

    // Any character but a quote, a backslash, or a control character other than a tab.
    %pattern PLAIN = r#"[^"'\\\x00-\x08\x0A-\x1F\x7F]"#
    %pattern PRINTABLE = r#"(?&PLAIN)|["'\\]"#
    %pattern EOL = r"\r?\n"

    %token NEWLINE "end of line" = r"(?&EOL)"
    %token BARE_KEY "a key" = r"[A-Za-z0-9_-]+"
    %skip r"[ \t]+"
    %skip r"#(?&PRINTABLE)*"

    %pattern DIGITS = r"[0-9](_?[0-9])*"
    %pattern DECIMAL = r"[+-]?(0|[1-9](_?(?&DIGITS))?)"
    %pattern HEXADECIMAL = r"0x[0-9A-Fa-f](_?[0-9A-Fa-f])*"
    %pattern OCTAL = r"0o[0-7](_?[0-7])*"
    %pattern BINARY = r"0b[01](_?[01])*"
    %pattern FRACTION = r"\.(?&DIGITS)"
    %pattern EXPONENT = r"[eE][+-]?(?&DIGITS)"

    %token <i64> INTEGER "an integer" = r"(?&DECIMAL)|(?&HEXADECIMAL)|(?&OCTAL)|(?&BINARY)"
        => { |text| numbers::integer(text)? }
    // A plain decimal fits this pattern too, but the tie goes to the earlier one.
    %token <f64> FLOAT "a float" = r"(?&DECIMAL)(?&FRACTION)?(?&EXPONENT)?|[+-]?(inf|nan)"
        => { |text| numbers::float(text)? }

    %pattern DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
    %pattern TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?"
    %pattern OFFSET = r"[Zz]|[+-][0-9]{2}:[0-9]{2}"

    %token <Datetime> DATETIME "a date or time" = r"(?&DATE)([Tt ](?&TIME)(?&OFFSET)?)?|(?&TIME)"
        => { |text| Datetime::read(text)? }

    // The four kinds of string, each without its closing quotes.
    %pattern IN_BASIC = r"(?&PLAIN)|'|\\(?&PRINTABLE)"
    %pattern IN_LITERAL = r#"(?&PLAIN)|["\\]"#
    %pattern BASIC = r#""(?&IN_BASIC)*"#
    %pattern LITERAL = r"'(?&IN_LITERAL)*"
    %pattern LONG_BASIC = r#""""("{0,2}((?&IN_BASIC)|\\?(?&EOL)))*"#
    %pattern LONG_LITERAL = r"'''('{0,2}((?&IN_LITERAL)|(?&EOL)))*"

    %token <Cow<'input, str>> STRING "a string" = r#"(?&BASIC)"|(?&LITERAL)'"#
        => { |text| strings::one_line(text)? }
    // The content may end in one or two quotes, just before the three that close it.
    %token <Cow<'input, str>> LONG_STRING "a multi-line string"
        = r#"(?&LONG_BASIC)"{3,5}|(?&LONG_LITERAL)'{3,5}"#
        => { |text| strings::multi_line(text)? }
    // This is the longest match only if a string breaks off, and is here to say why it does.
    %token STRING = r"(?&BASIC)|(?&LITERAL)|(?&LONG_BASIC)|(?&LONG_LITERAL)"
        => { Err(strings::why_unclosed(yy.rest()))? }

    // And this is the longest only if what follows a `=` is no value. With no bound, it would
    // read to the end of a dotted key from each of its parts.
    %token STRING = r"[A-Za-z0-9_.:/+-]{1,64}"
        %if { yy.before().trim_end_matches([' ', '\t']).ends_with('=') }
        => { Err("this is no number, date or boolean; a string needs quotes")? }

    // Each of these is scanned only where the parser can take it. So `true = 1` starts with a key,
    // and `[[` is one token in the header `[[a]]` but two in `a = [[1]]`.
    %contextual BARE_KEY INTEGER FLOAT DATETIME "true" "false" "[[" "]]"

    %recovery repair
    %missing value => { Value::Bool(false) }
    %describe key "a key"
    %describe value "a value"

    // The parser does not recurse, but printing and dropping a `Value` do.
    %max_depth 1000
    %%
    document -> Entries<'input> : (line / line_end)  { self.builder.finish()? } ;

    // A faulty line may have been meant as a header, so the pairs after it could belong anywhere.
    line_end : NEWLINE {
        if mem::replace(&mut self.earlier_errors, yy.error_count()) < yy.error_count() {
            self.builder.lose_track();
        }
    } ;

    line
        : %empty
        | pair
        | '[' key@key ']'       { self.check(@$, |builder| builder.open_table(key)) }
        | "[[" key@key "]]"     { self.check(@$, |builder| builder.append_table(key)) }
        ;

    pair
        : key@key               { self.builder.begin_pair(key)? }
          '=' value@value       { self.check(@$, |builder| builder.end_pair(key, value)) }
        ;

    key -> Key<'input> : (name '.')*@parents name@last  { Key { parents, last } } ;

    name -> Cow<'input, str> : BARE_KEY@text { Cow::Borrowed(text) } | STRING ;

    value -> Value<'input>
        : STRING@text           { Value::String(text) }
        | LONG_STRING@text      { Value::String(text) }
        | INTEGER@number        { Value::Integer(number) }
        | FLOAT@number          { Value::Float(number) }
        | DATETIME@moment       { Value::Datetime(moment) }
        | "true"                { Value::Bool(true) }
        | "false"               { Value::Bool(false) }
        | array@items           { Value::Array(items) }
        | inline_table
        ;

    // An array may spread over lines and end in a comma. An inline table may do neither.
    array -> Vec<Value<'input>>
        : '[' NEWLINE* (item@item ',' NEWLINE*)*@items [item]@last ']'
          { items.extend(last); items }
        ;

    item -> Value<'input> : value@value NEWLINE* ;

    inline_table -> Value<'input>
        : '{' <Entries<'input>>{ self.builder.begin_inline_table() }@outer
          [pair / ','] '}'      { self.builder.end_inline_table(outer) }
        ;
}

impl<'a> Toml<'a> {
    /// Notes the error of `step`, if it has one. With `?`, that would end the parse.
    fn check(&mut self, span: Span, step: impl FnOnce(&mut Builder<'a>) -> Result<(), String>) {
        if let Err(problem) = step(&mut self.builder) {
            self.failed_checks.push(msta::Error::from_user(problem, span));
        }
    }
}

fn main() -> ExitCode {
    common::for_each_file(|text| {
        let mut parser = Toml::default();
        let parsed = parser.parse_recovering(text);
        let document = common::value_or_errors(parsed, parser.failed_checks)?;
        Ok(format!("{}\n", json::Object(&document)))
    })
}
