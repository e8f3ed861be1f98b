//! JSON by msta.

use std::borrow::Cow;

use super::value::{Member, Value, float, integer, string};

msta::grammar! {
    pub struct Json;

    %token INTEGER = r"-?(0|[1-9][0-9]*)"
    %token FLOAT = r"-?(0|[1-9][0-9]*)(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)"
    %token <Cow<'input, str>> STRING = r#""([^"\\\x00-\x1F]|\\.)*""# => { |text| string(text)? }
    %skip r"[ \t\r\n]+"
    %%
    value -> Value<'input>
        : "null"                          { Value::Null }
        | "true"                          { Value::Bool(true) }
        | "false"                         { Value::Bool(false) }
        | INTEGER@text                    { integer(text) }
        | FLOAT@text                      { float(text) }
        | STRING@text                     { Value::String(text) }
        | '[' [value / ',']@items ']'     { Value::Array(items.unwrap_or_default()) }
        | '{' [member / ',']@members '}'  { Value::Object(members.unwrap_or_default()) }
        ;

    member -> Member<'input> : STRING ':' value ;
}
