//! `%contextual`: tokens that compete only where the parser can take them.

use msta::ErrorKind;

#[test]
fn a_shift_operator_is_two_closers_in_a_type() {
    msta::grammar! {
        struct Lets;
        %token ID = r"[a-z]+"
        %skip ' '
        %contextual ">>"
        %left '>' ">>"
        %%
        binding -> String : "let" ID ':' ty@t '=' e@e ';' { format!("{t} = {e}") } ;
        ty -> String : ID@a ['<' ty '>']@b { b.map_or(a.into(), |b| format!("{a}[{b}]")) } ;
        e -> String : ID@a { a.into() } | e@l ('>' | ">>")@op ID@r { format!("({l} {op} {r})") } ;
    }
    assert_eq!(Lets.parse("let x: a<b<c>> = d >> e;").unwrap(), "a[b[c]] = (d >> e)");
    let error = Lets.parse("let x: a = d > > e;").unwrap_err();
    assert_eq!(error.to_string(), "line 1, column 16: unexpected `>`; expected ID");
    assert!(!Lets.parse("let x: a<b>>").unwrap_err().is_incomplete());
}

#[test]
fn a_slash_starts_a_regex_only_where_an_operand_can_stand() {
    msta::grammar! {
        struct Divisions;
        %token ID = r"[a-z]+"
        %token REGEX = r"/[^/\n]*/"
        %skip ' '
        %contextual REGEX
        %left '/'
        %%
        e -> String : e@l '/' e@r { format!("({l} ÷ {r})") } | (ID | REGEX)@text { text.into() } ;
    }
    assert_eq!(Divisions.parse("a / b / c").unwrap(), "((a ÷ b) ÷ c)");
    assert_eq!(Divisions.parse("/b/ / c").unwrap(), "(/b/ ÷ c)");
    assert!(Divisions.parse("a / /b").unwrap_err().is_incomplete());
    assert!(!Divisions.parse("a / b c").unwrap_err().is_incomplete());
}

#[test]
fn a_line_end_is_skipped_where_no_statement_can_end() {
    msta::grammar! {
        struct Lines;
        %token ID = r"[a-z]+"
        %token NL = "\n"
        %skip "\n"
        %skip ' '
        %contextual NL
        %%
        lines -> Vec<Vec<&'input str>> : line* ;
        line -> Vec<&'input str> : (ID / '+')@terms NL { terms } ;
    }
    assert_eq!(Lines.parse("\na +\nb\n\nc\n").unwrap(), [vec!["a", "b"], vec!["c"]]);
}

/// The state after `a` is shared by both uses of the rule, and has `"bb"` among its lookaheads.
#[test]
fn the_real_stack_decides_where_a_state_is_shared() {
    msta::grammar! {
        struct Shared;
        %contextual "bb"
        %%
        s -> Vec<u8> : <u8>(a "b" { 1 } | "b" { 2 } | d { 3 })+ ;
        a : "a" ;
        d : "c" a "bb" ;
    }
    assert_eq!(Shared.parse("abb").unwrap(), [1, 2]);
    assert_eq!(Shared.parse("cabbb").unwrap(), [3, 2]);
}

#[test]
fn only_the_winner_runs_its_action_and_a_loser_is_named() {
    msta::grammar! {
        #[derive(Default)]
        struct Pairs { log: Vec<String> }
        %token <()> KEY = r"[a-z0-9]+" => { |text| self.log.push(format!("key {text}")) }
        %token <()> NUMBER = r"[0-9]+" => { |text| self.log.push(format!("number {text}")) }
        %skip ' '
        %contextual KEY NUMBER
        %%
        pairs : (KEY '=' NUMBER)* ;
    }
    let mut pairs = Pairs::default();
    let error = pairs.parse("1 = 2 a = bc ").unwrap_err();
    assert_eq!(pairs.log, ["key 1", "number 2", "key a"]);
    assert!(matches!(error.kind(), ErrorKind::UnexpectedToken { .. }));
    assert_eq!(error.to_string(), "line 1, column 11: unexpected `bc`; expected NUMBER");
    assert!(!error.is_incomplete());
}

#[test]
fn a_token_that_could_grow_into_a_later_rival_is_incomplete() {
    msta::grammar! {
        struct Dates;
        %token KEY = r"[a-z0-9-]+"
        %token DATE = r"[0-9]{2}-[0-9]{2}"
        %contextual KEY DATE
        %%
        pair : KEY '=' DATE ;
    }
    assert!(Dates.parse("a=12-").unwrap_err().is_incomplete());
    assert!(!Dates.parse("a=1x").unwrap_err().is_incomplete());
}

macro_rules! ahead {
    ($name:ident, $($settings:tt)*) => {
        #[test]
        fn $name() {
            msta::grammar! {
                struct Ahead;
                $($settings)*
                %token HEX = r"[0-9a-f]+"
                %token WORD = r"[a-z]+"
                %skip ' '
                %contextual HEX
                %%
                s -> &'static str : a '.' '.' HEX { "hex" } | b '.' '.' '!' { "mark" }
                                  | '(' a '.' '.' WORD { "word" } | '(' b '.' '.' '!' { "mark" } ;
                a : '#' ;
                b : '#' ;
            }
            assert_eq!(Ahead.parse("# . . abc").unwrap(), "hex");
            assert_eq!(Ahead.parse("( # . . abc").unwrap(), "word");
            assert_eq!(Ahead.parse("( # . . !").unwrap(), "mark");
            let error = Ahead.parse("( # . . 12").unwrap_err();
            let message = "line 1, column 9: unexpected `12`; expected WORD or '!'";
            assert_eq!(error.to_string(), message);
        }
    };
}

ahead!(a_trie_peeks_at_tokens_that_the_real_stack_has_judged, %la 3);
ahead!(so_does_unbounded_lookahead, %la *);
ahead!(and_so_do_split_states, %la 3 %lr);

#[test]
fn a_guard_peeks_at_tokens_that_the_open_readings_have_judged() {
    msta::grammar! {
        struct Peeks;
        %token ID = r"[a-z]+"
        %skip ' '
        %contextual "end"
        %%
        s -> &'static str : a ID ID "end" { "a" } | b ID ID "end" { "b" } ;
        a : '#' %if {
            (yy.peek(1), yy.peek_text(1), yy.peek(2)) == (token!(ID), "end", token!("end"))
        } ;
        b : '#' ;
    }
    assert_eq!(Peeks.parse("# x end end").unwrap(), "a");
    assert_eq!(Peeks.parse("# end x end").unwrap(), "b");
}

macro_rules! recovering {
    ($name:ident, $method:ident) => {
        #[test]
        fn $name() {
            msta::grammar! {
                #[derive(Default)]
                struct Settings { marks: usize }
                %recovery $method
                %token KEY = r"[a-z0-9]+"
                %token <u8> NUMBER = r"[0-9]+" => { |text| text.parse()? }
                %token <()> '=' => { self.marks += 1 }
                %token NL = "\n"
                %skip "\n"
                %skip ' '
                %contextual KEY NUMBER NL
                %%
                file -> Vec<Option<(&'input str, u8)>> : line* ;
                line -> Option<(&'input str, u8)> : KEY@k '=' NUMBER@n NL { Some((k, n)) }
                                                  | error NL { None } ;
            }
            let mut settings = Settings::default();
            let parsed = settings.parse_recovering("a = b\n\n1 =\n2\nc d\n300 = 4\n");
            assert_eq!(parsed.value.unwrap(), [None, Some(("1", 2)), None, Some(("300", 4))]);
            let errors: Vec<_> = parsed.errors.iter().map(ToString::to_string).collect();
            assert_eq!(
                errors,
                [
                    "line 1, column 5: unexpected `b`; expected NUMBER",
                    "line 5, column 3: unexpected `d`; expected '='",
                ]
            );
            assert_eq!(settings.marks, 3);
        }
    };
}

recovering!(yacc_recovery_judges_what_it_has_scanned, yacc);
recovering!(local_recovery_judges_what_it_has_scanned, local);
recovering!(minimal_recovery_judges_what_it_has_scanned, minimal);

#[test]
fn an_error_rule_can_take_the_token_that_nothing_else_could() {
    msta::grammar! {
        struct Sums;
        %token ID = r"[a-z]+"
        %token <usize> NL = r"\n+" => { |text| text.len() }
        %contextual NL
        %%
        file -> Vec<usize> : <usize>(ID '+' ID NL { 0 } | error NL@count { count })* ;
    }
    let parsed = Sums.parse_recovering("a+\n\nb+c\n");
    assert_eq!((parsed.value.unwrap(), parsed.errors.len()), (vec![2, 0], 1));
}

#[test]
fn tokens_are_scanned_again_if_a_rival_changes_the_mode() {
    msta::grammar! {
        struct Quotes;
        %recovery local
        %token MARK = "'"
        %token OPEN = r"'" %push quoted
        %token WORD = r"[a-z]+"
        %contextual MARK OPEN
        %mode quoted { %token TEXT = r"[^']+" %token CLOSE = "'" %pop }
        %%
        file -> Vec<&'input str> : item* ;
        item -> &'input str : WORD@w MARK ';' { w } | OPEN TEXT@t CLOSE { t } | error ';' { "?" } ;
    }
    let parsed = Quotes.parse_recovering("a;'b c'd';");
    assert_eq!((parsed.value.unwrap(), parsed.errors.len()), (vec!["?", "b c", "d"], 1));
}

/// Each of these would take hours if it were quadratic.
#[test]
fn long_inputs_stay_linear() {
    msta::grammar! {
        struct Long;
        %la *
        %max_depth 1000000
        %token WORD = r"[a-z]+"
        %token REST = r"[^\n]+"
        %skip ' '
        %contextual REST "x" '!'
        %%
        s -> usize : a WORD*@w '.' { w.len() } | b WORD*@w ',' { w.len() } | '#' REST { 0 }
                   | '(' nest@n '!' { n } | "x" { 0 } ;
        a : '-' ;
        b : '-' ;
        nest -> usize : "y" { 1 } | "y" nest@n { n + 1 } | '?' { 0 } ;
    }
    let count = 100_000;
    assert_eq!(Long.parse(&format!("-{},", "x ".repeat(count))).unwrap(), count);
    assert_eq!(Long.parse(&format!("({}!", "y ".repeat(count))).unwrap(), count);
}

#[test]
fn bytes_and_soft_keywords_work_beside_it() {
    msta::grammar! {
        struct Bytes;
        %input bytes
        %token RAW = r"[^;]+"
        %token ID = r"[a-z]+"
        %contextual RAW
        %fallback ID "raw"
        %%
        file -> Vec<&'input [u8]> : ('=' ID ';' | "raw" ':' RAW ';')* ;
    }
    assert_eq!(Bytes.parse(b"=raw;raw:\xff=a;").unwrap(), [&b"raw"[..], b"\xff=a"]);
}

macro_rules! misread {
    ($name:ident, $method:ident) => {
        #[test]
        fn $name() {
            msta::grammar! {
                struct Divisions;
                %recovery $method
                %token ID = r"[a-z]+"
                %token REGEX = r"/[^/]*/"
                %skip ' '
                %contextual REGEX
                %%
                file -> Vec<bool> : statement* ;
                statement -> bool : ((ID | REGEX) / '/') ';' { true } | error ';' { false } ;
            }
            let parsed = Divisions.parse_recovering("a a; b / c; d / e; f;");
            assert_eq!(parsed.value.unwrap(), [false, true, true, true]);
            assert_eq!(parsed.errors.len(), 1);
        }
    };
}

misread!(yacc_recovery_spoils_no_later_statement, yacc);
misread!(local_recovery_spoils_no_later_statement, local);
misread!(minimal_recovery_spoils_no_later_statement, minimal);

#[test]
fn a_guard_sees_no_false_end_of_input() {
    msta::grammar! {
        struct Peeks;
        %token ID = r"[a-z]+"
        %skip ' '
        %contextual ">>"
        %%
        s -> u8 : a ID ID { 1 } | b ID ID [">>"] { 2 } ;
        a : ID %if { yy.peek_text(1).as_bytes()[0] == b'x' } ;
        b : ID ;
    }
    assert_eq!((Peeks.parse("a b x").unwrap(), Peeks.parse("a b y >>").unwrap()), (1, 2));
}

/// Whether a line end may come is known only at the bottom of the stack, and lookahead asks at each
/// item. This would take hours if it went down there each time.
#[test]
fn lookahead_over_a_deep_stack_stays_linear() {
    msta::grammar! {
        struct Deep;
        %la 2
        %max_depth 1000000
        %token NL = "\n"
        %skip "\n"
        %contextual NL
        %%
        top -> usize : list '.' | '(' list@count NL { count } ;
        list -> usize : item list@count { count + 1 } | item { 1 } ;
        item : a ',' | b ',' 'y' ;
        a : 'k' ;
        b : 'k' ;
    }
    assert_eq!(Deep.parse(&format!("{}.", "k,\n".repeat(30_000))).unwrap(), 30_000);
    assert_eq!(Deep.parse(&format!("({}\n", "k,".repeat(100))).unwrap(), 100);
}
