//! A fix that makes a sentence a syntax error says so, and gives way to one that does not.

use crate::user::shown;
use crate::{assert_trees, assert_trees_and_losses, draft, only_error, tree};

const CHAINED: &str = "%% file : (e NL)* ; e : ID | e '+' e | e '.' ID | e NL '.' ID";

/// Asserts that the help with `fix` in it shows `sentence`, and that the fix does lose it.
#[track_caller]
fn assert_loses(grammar: &str, fix: &str, sentence: &str) {
    let error = only_error(grammar);
    let help = error.helps.iter().find(|help| help.contains(fix));
    let help = help.unwrap_or_else(|| panic!("{error:#?}"));
    assert_eq!(shown(help).expect(help).tokens.join(" "), sentence);
    let mut draft = draft(grammar);
    assert!(draft.follow(help));
    assert_eq!(tree(&draft.mend(), sentence), None);
}

#[test]
fn a_line_that_overrules_the_lookahead_comes_last_and_shows_its_loss() {
    let grammar = format!("%la 2 %left '+' %left '.' {CHAINED}");
    assert_trees(&grammar, &["{a + b} NL", "{a + {b NL . c}} NL"]);
    assert_loses(&grammar, "add `NL`", "ID '+' ID NL");
    let helps = only_error(&grammar).helps;
    assert_eq!(
        helps.iter().map(|help| shown(help).is_some()).collect::<Vec<_>>(),
        [false, false, true]
    );
}

#[test]
fn an_operator_that_also_ends_the_operand_binds_loosest() {
    assert_trees(&format!("%la 2 {CHAINED}"), &["{a + {b . c}} NL", "{{a + b} NL . c} NL"]);
}

#[test]
fn a_line_of_nonassoc_shows_what_it_rejects() {
    let grammar = "%nonassoc '<' %left '+' %% e : e '<' e | e '>' e | e '+' e | ID";
    assert_loses(grammar, "add `'>'` to the line of '<'", "ID '<' ID '>' ID");
}

#[test]
fn nonassoc_is_not_evaded_at_the_price_of_the_grouping() {
    assert_trees_and_losses(
        "%nonassoc '<' %% e : e '<' e | e '+' e | ID",
        &["a < {b + c}"],
        &["ID '+' ID '<' ID '+' ID '<' ID"],
    );
}

#[test]
fn what_precedence_rejects_already_is_no_loss() {
    assert_trees("%nonassoc '<' %% s : s ';' s | e ; e : e '<' e | ID", &["{a < b} ; c"]);
}

#[test]
fn expect_shows_what_the_losing_choice_was_needed_for() {
    let shifts = "%% s : a '!' | a '!' '?' | ID '!' ; a : ID";
    assert_loses(shifts, "%expect 1", "ID '!' '?'");
    let reduces = "%% s : a '!' | b '!' | b '!' '?' ; a : ID ; b : ID";
    assert_loses(reduces, "%expect-rr 1", "ID '!' '?'");
    assert_loses(&format!("%expect 2 {shifts}"), "%expect 1", "ID '!' '?'");
}

#[test]
fn the_reduction_is_offered_where_only_the_shift_loses() {
    let grammar = "%% s : a '!' | a '!' '?' | ID '!' ; a : ID";
    let outcome = draft(grammar).mend();
    assert_eq!(outcome.helps, ["to always take the reduce reading, declare `%left ID '!'`"]);
    assert!(tree(&outcome, "a !").is_some() && tree(&outcome, "a ! ?").is_some());
    assert_loses(grammar, "%right", "ID '!' '?'");
}

#[test]
fn a_loss_names_its_start_symbol() {
    let error = only_error("%start s t %% s : ID ; t : a '!' | a '!' '?' | ID '!' ; a : ID");
    let loss = shown(&error.helps[1]).unwrap();
    assert_eq!((loss.start.unwrap(), loss.tokens.join(" ")), ("t".into(), "ID '!' '?'".into()));
}

#[test]
fn inlining_shows_what_precedence_then_rejects() {
    let grammar = "%nonassoc '<' '>' %% e : e op e | ID ; op : '<' | '>'";
    assert_loses(grammar, "%inline op", "ID '<' ID '<' ID");
}

#[test]
fn a_loss_may_need_the_end_of_the_input() {
    assert_loses("%% s : a '!' ';' | a '!' $end | ID '!' ';' ; a : ID", "%expect 1", "ID '!'");
}

#[test]
fn expect_loses_what_only_the_context_could_decide() {
    // The lookahead is the same for both choices, so the earlier one wins without a look.
    let grammar =
        "%la 2 %% s : '<' p '.' | '>' q '.' ; p : a | b ; q : b | a '!' ; a : ID ; b : ID";
    assert_loses(grammar, "%expect-rr 1", "'>' ID '.'");
}

#[test]
fn a_soft_keyword_that_falls_back_is_no_loss() {
    let rules = r#"%% s : a '!' | a '!' "set" | ID '!' | ID '!' ID ; a : ID"#;
    assert_loses(rules, "%expect 1", r#"ID '!' "set""#);
    let error = only_error(&format!(r#"%fallback ID "set" {rules}"#));
    assert!(error.helps.iter().all(|help| shown(help).is_none()), "{error:#?}");
}

#[test]
fn expect_shows_what_is_lost_if_it_keeps_an_option_from_being_written_out() {
    // There are two conflicts both before and after writing out, but not the same two.
    let rules = r#"%% s : "if" ['!'] ID s | "if" ['!'] ID s "else" s | "if" ID ':' | ';'"#;
    assert_loses(rules, "%expect 2", r#""if" '!' ID "if" ID ';' "else" ';'"#);
}
