//! Each fix that `ui-tests/conflicts` offers, applied: it compiles, and parses as its help says.
//!
//! The rest of those by lookahead are in `language/lookahead.rs` and `language/guards.rs`.

/// Declares a parser of words and numbers in a module of its own.
macro_rules! parser {
    ($module:ident: $($grammar:tt)*) => {
        mod $module {
            msta::grammar! {
                pub struct Parser;
                %token ID = r"[a-z]+"
                %token NUM = r"[0-9]+"
                %skip r"\s+"
                %allow unused_tokens
                $($grammar)*
            }
        }
    };
}

/// A parser of `~` and `+` that brackets what it reads, under the given precedence lines.
macro_rules! operators {
    ($module:ident: $($lines:tt)*) => {
        parser! { $module: $($lines)* %%
            e -> String : e@l '~' e@r { format!("({l} ~ {r})") }
                        | e@l '+' e@r { format!("({l} + {r})") }
                        | ID@name { name.to_owned() } ;
        }
    };
}

operators!(left: %left '~' '+');
operators!(right: %right '~' '+');
operators!(added: %left '+' %left '~');

#[test]
fn a_precedence_line_groups_as_promised() {
    assert_eq!(left::Parser.parse("a ~ b + c ~ d").unwrap(), "(((a ~ b) + c) ~ d)");
    assert_eq!(right::Parser.parse("a ~ b + c ~ d").unwrap(), "(a ~ (b + (c ~ d)))");
    assert_eq!(added::Parser.parse("a + b ~ c ~ d").unwrap(), "(a + ((b ~ c) ~ d))");
}

parser! { usual: %left '+' '-' %left '*' '/' %right '^' %%
    e -> f64 : e@l '+' e@r { l + r } | e@l '-' e@r { l - r }
             | e@l '*' e@r { l * r } | e@l '/' e@r { l / r }
             | e@l '^' e@r { l.powf(r) }
             | '-' e@e %prec '*' { -e }
             | NUM@digits { digits.parse()? } ;
}

#[test]
fn the_usual_precedence_is_that_of_arithmetic() {
    for (input, value) in
        [("1 + 2 * 3", 7.0), ("8 / -2 * 2", -8.0), ("-2 ^ 2", -4.0), ("2 ^ 3 ^ 2", 512.0)]
    {
        assert_eq!(usual::Parser.parse(input).unwrap().round(), value, "{input}");
    }
}

parser! { application: %left ID %%
    e -> String : e@f e@x %prec ID { format!("({f} {x})") } | ID@name { name.to_owned() } ;
}

#[test]
fn prec_gives_a_precedence_to_an_alternative_with_no_token() {
    assert_eq!(application::Parser.parse("f x y").unwrap(), "((f x) y)");
}

parser! { keywords: %right "in" "->" %left '+' %left '*' %%
    e -> String : e@l '+' e@r { format!("({l} + {r})") } | e@l '*' e@r { format!("({l} * {r})") }
                | "let" ID@name '=' e@value "in" e@body { format!("let({name}, {value}, {body})") }
                | "fun" ID@name "->" e@body { format!("fun({name}, {body})") }
                | ID@name { name.to_owned() } ;
}

parser! { applied: %left '+' %left APP ID '(' %%
    e -> String : e@f e@x %prec APP { format!("({f} {x})") }
        | e@l '+' e@r { format!("({l} + {r})") }
                | '(' e@e ')' { e } | ID@name { name.to_owned() } ;
}

parser! { negation: %left "and" %right PREFIX %left "not" "in" %%
    e -> String : e@l "and" e@r { format!("({l} & {r})") }
                | e@l "not" "in" e@r { format!("({l} outside {r})") }
                | "not" e@e %prec PREFIX { format!("!{e}") }
                | ID@name { name.to_owned() } ;
}

#[test]
fn each_form_gets_its_usual_grouping() {
    assert_eq!(keywords::Parser.parse("let x = a in x * x").unwrap(), "let(x, a, (x * x))");
    assert_eq!(keywords::Parser.parse("a * fun x -> x + x").unwrap(), "(a * fun(x, (x + x)))");
    assert_eq!(applied::Parser.parse("f a (b) + c").unwrap(), "(((f a) b) + c)");
    assert_eq!(negation::Parser.parse("not a not in b and c").unwrap(), "(!(a outside b) & c)");
}

/// `';'` ends a line, unless a `'.'` follows it.
macro_rules! chains {
    ($module:ident: $($lines:tt)*) => {
        parser! { $module: %la 2 $($lines)* %%
            line -> String : e@e ';' { e } ;
            e -> String : ID@name { name.to_owned() } | e@l '+' e@r { format!("({l} + {r})") }
                        | e@e '.' ID@name { format!("{e}.{name}") }
                        | e@e ';' '.' ID@name { format!("{e}.{name}") } ;
        }
    };
}

chains!(looking_ahead: %left '+' %left '.' %expect 1);
chains!(loosest: %left ';' %left '+' %left '.');
chains!(losing: %left '+' %left '.' ';');

#[test]
fn only_the_fix_that_shows_a_loss_has_one() {
    assert_eq!(looking_ahead::Parser.parse("a + b;").unwrap(), "(a + b)");
    assert_eq!(looking_ahead::Parser.parse("a + b; .c;").unwrap(), "(a + b.c)");
    assert_eq!(loosest::Parser.parse("a + b;").unwrap(), "(a + b)");
    assert_eq!(loosest::Parser.parse("a + b; .c;").unwrap(), "(a + b).c");
    assert!(losing::Parser.parse("a + b;").is_err());
}

parser! { inlined: %left "or" %left "and" %inline op %%
    e -> String : e@l op@op e@r { format!("({l} {op} {r})") } | ID@name { name.to_owned() } ;
    op -> char : "or" { '|' } | "and" { '&' } ;
}

#[test]
fn inlining_shows_the_precedence_of_an_operator_rule() {
    assert_eq!(inlined::Parser.parse("a and b or c").unwrap(), "((a & b) | c)");
    assert_eq!(inlined::Parser.parse("a or b and c").unwrap(), "(a | (b & c))");
}

macro_rules! conditionals {
    ($module:ident: $($lines:tt)*) => {
        parser! { $module: $($lines)* %%
            stmt -> String : "if" ID "then" stmt@yes { format!("if({yes})") }
                           | "if" ID "then" stmt@yes "else" stmt@no { format!("if({yes}, {no})") }
                           | ID@name { name.to_owned() } ;
        }
    };
}

conditionals!(nearest: %right "then" "else");
conditionals!(expected: %expect 1);

parser! { optional: %right "else" %%
    stmt -> String : "if" ID "then" stmt@yes tail@no { format!("if({yes}{no})") }
                   | ID@name { name.to_owned() } ;
    tail -> String : "else" stmt@no { format!(", {no}") } | %empty %prec "else" { String::new() } ;
}

#[test]
fn else_goes_to_the_nearest_if() {
    let input = "if p then if q then a else b";
    assert_eq!(nearest::Parser.parse(input).unwrap(), "if(if(a, b))");
    assert_eq!(expected::Parser.parse(input).unwrap(), "if(if(a, b))");
    assert_eq!(optional::Parser.parse(input).unwrap(), "if(if(a, b))");
}

macro_rules! assignments {
    ($module:ident: [$($lines:tt)*] [$($guard:tt)*]) => {
        parser! { $module: $($lines)* %%
            s -> &'static str : ID ":=" num { "num" } | ID ":=" cond { "cond" } ;
            cond : num '=' num | ID $($guard)* ;
            num : num '+' ID | ID ;
        }
    };
}

assignments!(earlier: [%expect-rr 1] []);
assignments!(always: [] [%if { true }]);
assignments!(never: [] [%if { false }]);

#[test]
fn the_earlier_alternative_or_a_guard_decides_between_reductions() {
    assert_eq!(earlier::Parser.parse("a := b").unwrap(), "cond");
    assert_eq!(always::Parser.parse("a := b").unwrap(), "cond");
    assert_eq!(never::Parser.parse("a := b").unwrap(), "num");
    assert_eq!(always::Parser.parse("a := b + c").unwrap(), "num");
}

parser! { unit: %la 2 %%
    unit -> [usize; 2] : ('(' "use" ID ')')*@uses ('(' "def" ID ')')*@defs
                         { [uses.len(), defs.len()] } ;
}

parser! { setting: %la 2 %%
    s -> &'static str : ID <&'static str>{ "alias" }@kind '=' ID | ID '=' NUM { "number" } ;
}

#[test]
fn the_offered_depth_decides() {
    assert_eq!(unit::Parser.parse("(use a) (use b) (def c)").unwrap(), [2, 1]);
    assert_eq!(setting::Parser.parse("a = b").unwrap(), "alias");
    assert_eq!(setting::Parser.parse("a = 1").unwrap(), "number");
}

parser! { postponed: %inline head %%
    s -> bool : head numbers '!' { true } | ID numbers '?' { false } ;
    head : ID ;
    numbers : NUM | numbers NUM ;
}

#[test]
fn inlining_puts_off_a_choice() {
    assert!(postponed::Parser.parse("a 1 2 3 !").unwrap());
    assert!(!postponed::Parser.parse("a 1 2 3 ?").unwrap());
}
