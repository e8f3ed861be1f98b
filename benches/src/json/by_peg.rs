//! JSON by peg.

use std::borrow::Cow;

use super::value::{Member, Value, float, integer, string};

peg::parser! {
    pub grammar json() for str {
        pub rule document() -> Value<'input> = _ value:value() { value }

        rule value() -> Value<'input> = value:bare() _ { value }

        rule bare() -> Value<'input>
            = text:text() { Value::String(text) }
            / number()
            / "[" _ items:value() ** ("," _) "]" { Value::Array(items) }
            / "{" _ members:member() ** ("," _) "}" { Value::Object(members) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> Member<'input> = key:text() _ ":" _ value:value() { (key, value) }

        rule number() -> Value<'input>
            = text:$(whole() !['.' | 'e' | 'E']) { integer(text) }
            / text:$(whole() ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?) { float(text) }

        rule whole() = "-"? ("0" / digits())

        rule digits() = quiet! { ['0'..='9']+ }

        rule text() -> Cow<'input, str>
            = quoted:$(quiet! { "\"" ([^ '"' | '\\' | '\0'..='\x1F'] / "\\" [_])* "\"" })
            {? string(quoted).or(Err("escape")) }

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
