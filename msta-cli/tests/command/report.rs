//! `msta report`, in its three formats.

use std::collections::HashSet;

use crate::*;

fn report(text: &str, options: &[&str]) -> String {
    msta("report", &yacc(text), options).output()
}

#[test]
fn the_text_has_conflicts_rules_and_states() {
    let expected = "\
grammar.y: 2 rules, 6 states, LALR(1), 1 shift/reduce conflict

Conflicts

  state 5  on '+', shift or rule 1: a conflict; shift wins
      shift   e : e • '+' e
      reduce  e : e '+' e •

Rules

    1  e : e '+' e
    2  e : N

State 0

       $accept : • e $end

  N  shift to state 1

  e  go to state 2
";
    let text = report(AMBIGUOUS, &[]);
    assert!(text.starts_with(expected), "{text}");
    assert_has(&text, "  '+'   shift to state 4\n  $end  reduce by rule 1 (e)\n");
}

#[test]
fn each_contest_says_how_it_was_settled() {
    let text = report(
        "%nonassoc '<' %left '+' %right '^' %% e : e '<' e | e '+' e | e '^' e | 'n' ;",
        &[],
    );
    assert_has(&text, "on '<', shift or rule 1: error, by %nonassoc");
    assert_has(&text, "on '+', shift or rule 2: rule 2, by %left");
    assert_has(&text, "on '^', shift or rule 3: shift, by %right");
    assert_has(&text, "on '^', shift or rule 2: shift, as '^' binds tighter than '+'");
    assert_has(&text, "on '<', shift or rule 2: rule 2, as '+' binds tighter than '<'");
    assert_has(&report(NEEDS_TWO, &[]), "on B, rule 3 or rule 4: a conflict; rule 3 wins");
    assert_has(&report(NEEDS_TWO, &["--la", "*"]), "each is followed until one is left");
}

#[test]
fn lookahead_is_shown_as_a_trie() {
    let trie = "\
  B            look at token 2 (node 0)
    D          reduce by rule 4 (y)
    otherwise  reduce by rule 3 (x)
";
    assert_has(&report(NEEDS_TWO, &["--la", "2"]), trie);
}

#[test]
fn full_adds_closure_items_with_their_contexts() {
    let text = report(NEEDS_LR, &["--full"]);
    assert_has(&text, "s : 'a' • x 'c'   [$end]");
    assert_has(&text, "x : • 'e'   ['c']");
    assert_has(&text, "x : • 'e'   ['d']");
    assert_has(&text, "x : 'e' •   ['c', 'd']");
    assert!(!report(NEEDS_LR, &[]).contains("x : • 'e'"));
}

#[test]
fn states_that_precedence_cuts_off_are_left_out() {
    let text = "%left 'a' %% s : x 'a' | 'a' 'a' 'b' ; x : 'a' ;";
    assert_eq!(counts(&yacc(text), &[])[1], 6);
    let graph = report(text, &["--dot"]);
    assert_eq!((graph.matches("label=\"state ").count(), graph.matches(" -> ").count()), (6, 5));
    assert!(graph.contains("state 5") && !graph.contains("state 6"));
}

/// The values of the attributes that start with `prefix`.
fn attributes<'p>(page: &'p str, prefix: &str) -> HashSet<&'p str> {
    page.split(prefix).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

#[test]
fn the_page_is_whole_in_itself() {
    let keywords: Vec<String> = (0..40).map(|number| format!("\"k{number}\"")).collect();
    let text =
        format!("%% s : e* ; e : e '+' e | '(' (k / ',') ')' | k ; k : {} ;", keywords.join(" | "));
    let grammar = yacc(&text);
    let page = msta("report", &grammar, &["--html"]).output();
    let (targets, anchors) = (attributes(&page, "href=\""), attributes(&page, " id=\""));
    assert!(["#s1", "#r1", "#n1", "#l0"].iter().all(|target| targets.contains(target)));
    for target in targets {
        assert!(target.strip_prefix('#').is_some_and(|id| anchors.contains(id)), "{target}");
    }
    assert_eq!(page.matches("<svg").count(), 3);
    assert!(page.find("a conflict").unwrap() < page.find("<svg").unwrap());
    assert_eq!(page, msta("report", &grammar, &["--html"]).output());
}

#[test]
fn a_separator_is_drawn_in_the_direction_of_its_track() {
    let page = report("%token ITEM FIRST SECOND %% s : ITEM / FIRST SECOND ;", &["--html"]);
    let diagram = page.split_once("<svg").unwrap().1;
    assert!(diagram.find("SECOND").unwrap() < diagram.find("FIRST").unwrap());
}

#[test]
fn the_users_text_stays_text() {
    let text = r#"%% e : e "</pre><script>alert(1)</script>" e | "&lt;\\N\"" /* <img> */ ;"#;
    let grammar = file("a&b.y", text);
    let page = msta("report", &grammar, &["--html", "--full"]).output();
    assert!(!["<script", "<img", "a&b", ";&lt;\\"].iter().any(|raw| page.contains(raw)), "{page}");
    assert_has(&page, "&lt;script&gt;");
    let graph = msta("report", &grammar, &["--dot"]).output();
    assert_has(&graph, r#"[label="\"&amp;lt;\\\\N\\\"\""]"#);
}
