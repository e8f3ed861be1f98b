//! An Oberon-2 front end: a scanner grammar feeding an EBNF parser. Prints the outline of a module.
//!
//!     cargo run --example oberon -- examples/samples/Trees.Mod
//!
//! The syntax is that of Mössenböck and Wirth's report on the language.

mod common;
mod oberon {
    pub mod scanner;
}

use std::process::ExitCode;

use oberon::scanner::Token::{self, Mark, Word};
use oberon::scanner::{Constant, Scanner};

/// Something declared, with what is declared inside it.
struct Entry {
    title: String,
    members: Vec<Entry>,
}

msta::grammar! {
    struct Oberon;

    %input <Token<'input>>
    %token "ARRAY" = Word("ARRAY")            %token "BEGIN" = Word("BEGIN")
    %token "BY" = Word("BY")                  %token "CASE" = Word("CASE")
    %token "CONST" = Word("CONST")            %token "DIV" = Word("DIV")
    %token "DO" = Word("DO")                  %token "ELSE" = Word("ELSE")
    %token "ELSIF" = Word("ELSIF")            %token "END" = Word("END")
    %token "EXIT" = Word("EXIT")              %token "FOR" = Word("FOR")
    %token "IF" = Word("IF")                  %token "IMPORT" = Word("IMPORT")
    %token "IN" = Word("IN")                  %token "IS" = Word("IS")
    %token "LOOP" = Word("LOOP")              %token "MOD" = Word("MOD")
    %token "MODULE" = Word("MODULE")          %token "NIL" = Word("NIL")
    %token "OF" = Word("OF")                  %token "OR" = Word("OR")
    %token "POINTER" = Word("POINTER")        %token "PROCEDURE" = Word("PROCEDURE")
    %token "RECORD" = Word("RECORD")          %token "REPEAT" = Word("REPEAT")
    %token "RETURN" = Word("RETURN")          %token "THEN" = Word("THEN")
    %token "TO" = Word("TO")                  %token "TYPE" = Word("TYPE")
    %token "UNTIL" = Word("UNTIL")            %token "VAR" = Word("VAR")
    %token "WHILE" = Word("WHILE")            %token "WITH" = Word("WITH")

    %token '+' = Mark("+")      %token '-' = Mark("-")      %token '*' = Mark("*")
    %token '/' = Mark("/")      %token '~' = Mark("~")      %token '&' = Mark("&")
    %token '.' = Mark(".")      %token ',' = Mark(",")      %token ';' = Mark(";")
    %token '|' = Mark("|")      %token '^' = Mark("^")      %token '=' = Mark("=")
    %token '#' = Mark("#")      %token ':' = Mark(":")      %token '(' = Mark("(")
    %token ')' = Mark(")")      %token '[' = Mark("[")      %token ']' = Mark("]")
    %token '{' = Mark("{")      %token '}' = Mark("}")      %token '<' = Mark("<")
    %token '>' = Mark(">")      %token ":=" = Mark(":=")    %token "<=" = Mark("<=")
    %token ">=" = Mark(">=")    %token ".." = Mark("..")

    %token <&'input str> NAME "name" = Word(name) => { name }
    %token <Constant<'input>> CONSTANT "constant" = Token::Constant(value) => { value }

    // The parser does not recurse, but printing and dropping an `Entry` do.
    %max_depth 2000
    %%
    module -> Entry
        : "MODULE" NAME@name ';' ["IMPORT" (import / ',') ';']@imports declarations@declared
          body@closer '.'
        {
            check_closer(name, closer)?;
            Entry::new("module", name).with(imports.unwrap_or_default()).with(declared)
        }
        ;

    import -> Entry
        : NAME@name            { Entry::new("import", name) }
        | NAME ":=" NAME@name  { Entry::new("import", name) }
        ;

    body -> &'input str : ["BEGIN" statements] "END" NAME ;

    declarations -> Vec<Entry>
        : section*@sections (procedure ';')*@procedures
        { sections.into_iter().flatten().chain(procedures).collect() }
        ;

    section -> Vec<Entry>
        : "CONST" (constant ';')*
        | "TYPE" (type_definition ';')*
        | "VAR" (variables ';')*@lists  { lists.into_iter().flatten().collect() }
        ;

    constant -> Entry
        : definition@name '=' expr@value  {
            let value = value.map(|literal| format!(" = {literal:?}")).unwrap_or_default();
            Entry::new("const", &(name + &value))
        }
        ;

    type_definition -> Entry
        : definition@name '=' type@fields  { Entry::new("type", &name).with(fields) } ;

    variables -> Vec<Entry>
        : (definition / ',')@names ':' type
        { names.iter().map(|name| Entry::new("var", name)).collect() }
        ;

    /// A name with its export mark.
    definition -> String
        : NAME@name      { name.to_owned() }
        | NAME@name '*'  { format!("{name}*") }
        | NAME@name '-'  { format!("{name}-") }
        ;

    procedure -> Entry
        : "PROCEDURE" '^' heading@name  { Entry::new("forward", &name) }
        | "PROCEDURE" heading@name ';' declarations@declared body@closer  {
            check_closer(&name, closer)?;
            Entry::new("procedure", &name).with(declared)
        }
        ;

    heading -> String
        : definition@name [signature]
        | '(' ["VAR"] NAME ':' NAME@receiver ')' definition@name [signature]
            { format!("{receiver}.{name}") }
        ;

    signature : '(' [["VAR"] (NAME / ',') ':' type / ';'] ')' [':' qualified] ;

    /// Its value is the fields, if it has any.
    type -> Vec<Entry>
        : "RECORD" ['(' qualified ')'] ([variables] / ';')@lists "END"
            { lists.into_iter().flatten().flatten().collect() }
        | "ARRAY" [exprs] "OF" type
        | "POINTER" "TO" type
        | ("PROCEDURE" [signature] | qualified)  { Vec::new() }
        ;

    statements : [statement] / ';' ;

    statement
        : designator [":=" expr]
        | "IF" (expr "THEN" statements / "ELSIF") otherwise "END"
        | "CASE" expr "OF" ([ranges ':' statements] / '|') otherwise "END"
        | "WITH" (qualified ':' qualified "DO" statements / '|') otherwise "END"
        | "WHILE" expr "DO" statements "END"
        | "REPEAT" statements "UNTIL" expr
        | "FOR" NAME ":=" expr "TO" expr ["BY" expr] "DO" statements "END"
        | "LOOP" statements "END"
        | "EXIT"
        | "RETURN" [expr]
        ;

    otherwise : ["ELSE" statements] ;

    /// Its value is the literal, if that is all that it is.
    expr -> Option<Constant<'input>>
        : sum
        | sum ('=' | '#' | '<' | "<=" | '>' | ">=" | "IN" | "IS") sum  { None }
        ;

    sum -> Option<Constant<'input>>
        : term
        | ('+' | '-') term                         { None }
        | sum ('+' | '-' | "OR") term              { None }
        ;

    term -> Option<Constant<'input>>
        : factor
        | term ('*' | '/' | "DIV" | "MOD" | '&') factor  { None }
        ;

    factor -> Option<Constant<'input>>
        : CONSTANT@literal  { Some(literal) }
        | (designator | "NIL" | '{' [ranges] '}' | '(' expr ')' | '~' factor)  { None }
        ;

    // Only the declarations could tell a call from a type guard, or a module from a record.
    designator : NAME ('.' NAME | '[' exprs ']' | '^' | '(' [exprs] ')')* ;
    qualified  : NAME ['.' NAME] ;
    exprs      : expr / ',' ;
    ranges     : expr [".." expr] / ',' ;
}

fn check_closer(title: &str, closer: &str) -> Result<(), String> {
    let name = title.rsplit('.').next().unwrap_or(title).trim_end_matches(['*', '-']);
    if name == closer { Ok(()) } else { Err(format!("`{name}` ends with `END {closer}`")) }
}

impl Entry {
    fn new(kind: &str, name: &str) -> Entry {
        Entry { title: format!("{kind} {name}"), members: Vec::new() }
    }

    fn with(mut self, members: Vec<Entry>) -> Entry {
        self.members.extend(members);
        self
    }

    fn print(&self, depth: usize, out: &mut String) {
        *out += &format!("{}{}\n", "  ".repeat(depth), self.title);
        for member in &self.members {
            member.print(depth + 1, out);
        }
    }
}

fn main() -> ExitCode {
    common::for_each_file(|text| {
        let mut outline = String::new();
        Oberon.parse(Scanner.scan(text))?.print(0, &mut outline);
        Ok(outline)
    })
}
