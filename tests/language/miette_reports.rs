//! What miette is given to draw.

#![cfg(feature = "miette")]

use std::error::Error;
use std::fmt::{self, Display};

use miette::{Diagnostic, LabeledSpan, NarratableReportHandler};

msta::grammar! {
    struct Sum;
    %token <u8> NUM = r"[0-9]+" => { |text| text.parse()? }
    %skip r"\s+"
    %%
    sum : NUM (('+' | '×') NUM)* ;
}

fn labels(error: &dyn Diagnostic) -> Vec<LabeledSpan> {
    error.labels().unwrap().collect()
}

fn narrated(error: &dyn Diagnostic) -> String {
    let mut text = String::new();
    NarratableReportHandler::new().render_report(&mut text, error).unwrap();
    text
}

#[test]
fn an_error_at_the_end_marks_the_last_character() {
    let after =
        |span| [LabeledSpan::new_primary_with_span(Some("expected NUM after this".into()), span)];
    for (text, span) in [("1 +", 2..3), ("1 +\r\n\n", 2..3), ("1 ×", 2..4), (" ", 0..1)] {
        let error = Sum.parse(text).unwrap_err();
        assert_eq!(labels(&error), after(span), "{text:?}");
        assert_eq!(error.span().start, text.len());
    }
    msta::grammar! { struct Bytes; %input bytes %token NUM = "1" %% s : '+' NUM ; }
    msta::grammar! { struct Tokens; %input <u8> %token NUM = 1 %% s : NUM NUM ; }
    assert_eq!(labels(&Bytes.parse(b"+").unwrap_err()), after(0..1));
    assert_eq!(labels(&Tokens.parse([(1, 2..5)]).unwrap_err()), after(4..5));
}

#[test]
fn the_text_of_an_actions_error_appears_once() {
    let error = Sum.parse("1 + 256").unwrap_err();
    assert_eq!(narrated(&error).matches("number too large").count(), 1);
    assert!(error.source().unwrap().is::<std::num::ParseIntError>());
}

#[derive(Debug)]
struct Unknown(fmt::Error);

impl Display for Unknown {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("unknown name")
    }
}

impl Error for Unknown {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&self.0)
    }
}

impl Diagnostic for Unknown {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new("names::unknown"))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new("declare it first"))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(std::iter::once(LabeledSpan::at(0..1, "in here"))))
    }
}

#[test]
fn a_users_diagnostic_keeps_its_parts_and_its_causes() {
    type Boxed = Box<dyn Diagnostic + Send + Sync>;
    fn fail() -> Result<(), Unknown> {
        Err(Unknown(fmt::Error))
    }
    msta::grammar! { struct Typed; %error <Unknown> %% s : 'a' { fail()? } }
    msta::grammar! { struct Reported; %error <miette::Report> %% s : 'a' { fail()? } }
    msta::grammar! { struct InBox; %error <Boxed> %% s : 'a' { fail()? } }
    let errors: [&dyn Diagnostic; 3] = [
        &Typed.parse("a").unwrap_err(),
        &Reported.parse("a").unwrap_err(),
        &InBox.parse("a").unwrap_err(),
    ];
    for error in errors {
        let text = narrated(error);
        for part in ["unknown name", "names::unknown", "declare it first", &fmt::Error.to_string()]
        {
            assert_eq!(text.matches(part).count(), 1, "{part} in {text}");
        }
        assert_eq!(labels(error)[1].label(), Some("in here"));
    }
}
