//! Turns diagnostics into tokens that make rustc show them.
//!
//! On stable Rust an error has one span, so each label is an error of its own. And a macro cannot
//! warn, so a warning is the use of a deprecated constant.

use msta_core::diagnostic::{Diagnostic, Lint, Origin, Severity};
use msta_core::syntax::{Inherited, RustCode};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// Writes the tokens for every diagnostic, with its labels.
pub fn all(diagnostics: &[Diagnostic], source: &RustCode) -> TokenStream {
    let Inherited { conditions, allowances, .. } = &source.inherited;
    let mut tokens = TokenStream::new();
    for diagnostic in diagnostics {
        tokens.extend(match diagnostic.severity {
            Severity::Warning(lint) => {
                let warning = warning(diagnostic, lint, source);
                quote!(#conditions #allowances #warning)
            }
            Severity::Error => {
                let headline = headline(diagnostic, source);
                let labels =
                    diagnostic.labels.iter().map(|label| error(label.origin, &label.text, source));
                quote!(#conditions #headline #(#conditions #labels)*)
            }
        });
    }
    tokens
}

/// Writes the error without its labels. That is a single macro call, so it can stand where an
/// expression is expected.
pub fn headline(diagnostic: &Diagnostic, source: &RustCode) -> TokenStream {
    error(diagnostic.origin, &text(diagnostic), source)
}

/// Joins the message with its details, notes and helps, laid out as rustc lays out its own.
fn text(diagnostic: &Diagnostic) -> String {
    let mut text = diagnostic.message.clone();
    for (prefix, lines) in [
        ("", &diagnostic.details),
        ("= note: ", &diagnostic.notes),
        ("= help: ", &diagnostic.helps),
    ] {
        let indent = format!("\n  {}", " ".repeat(prefix.len()));
        text.extend(
            lines.iter().map(|line| format!("\n  {prefix}{}", line.replace('\n', &indent))),
        );
    }
    text
}

#[cfg(feature = "proc-macro-error2")]
fn error(origin: Origin, text: &str, source: &RustCode) -> TokenStream {
    use proc_macro_error2::{DiagnosticExt, Level, SpanRange};
    use quote::ToTokens;
    let (first, last) = source.spans(origin);
    proc_macro_error2::Diagnostic::spanned_range(
        SpanRange { first, last },
        Level::Error,
        text.to_owned(),
    )
    .into_token_stream()
}

#[cfg(not(feature = "proc-macro-error2"))]
fn error(origin: Origin, text: &str, source: &RustCode) -> TokenStream {
    let (first, last) = source.spans(origin);
    // rustc underlines the whole call, from the span of its first token to that of its last.
    let mut message = proc_macro2::Literal::string(text);
    message.set_span(last);
    let call = quote::quote_spanned!(first=> ::core::compile_error!);
    quote::quote_spanned!(last=> #call { #message })
}

fn warning(diagnostic: &Diagnostic, lint: Lint, source: &RustCode) -> TokenStream {
    let note = format!("{}\n  = help: `%allow {}` silences this", text(diagnostic), lint.name());
    let defined = Ident::new(lint.name(), Span::call_site());
    let used = Ident::new(lint.name(), source.spans(diagnostic.origin).0);
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            #[allow(non_upper_case_globals)]
            const #defined: () = ();
            #used
        };
    }
}
