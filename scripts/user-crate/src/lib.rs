//! A library as strict as users make them. It has no `std`, and knows msta by another name.

#![no_std]
#![forbid(unsafe_code, dead_code, clippy::should_implement_trait)]
#![deny(warnings, missing_docs, unreachable_pub, unused_qualifications, unused_results)]
#![deny(rust_2018_idioms, unused_lifetimes, single_use_lifetimes, trivial_casts)]
#![deny(clippy::pedantic, clippy::nursery)]

extern crate alloc;

use alloc::boxed::Box;
use alloc::vec::Vec;

/// What the scanner yields.
#[derive(Debug)]
pub enum Tok<'a> {
    /// A run of letters.
    Word(&'a str),
    /// A comma.
    Comma,
}

parsers::grammar! {
    /// Adds up lists of numbers.
    #[derive(Debug, Default)]
    pub struct Sums {
        /// How many numbers have been scanned.
        pub count: usize,
    }

    %token <u32> NUM = r"[0-9]+" => { |text| self.count += 1; text.parse()? }
    %token ID = r"\p{L}+"
    %skip r"\s+"
    %skip "/*" %push comment
    %mode comment {
        %skip "*/" %pop
        %skip r"(?s)."
    }
    %fallback ID "twice"
    %left '+'
    %%
    sums -> Vec<u32> : sum / ';' ;
    sum -> u32
        : sum@left '+' sum@right { left + right }
        | "twice" NUM { $$ = 2 * $2; }
        | ID@name ['!'] { u32::try_from(name.len() + @$.start)? }
        | '?' %if { self.count > 0 && yy.peek(1) == token!(NUM) } { return yy.error("too late"); }
        | '?' '+' '?' { yy.accept(Vec::new()); 0 }
        | NUM
        | error { 0 }
        ;
}

parsers::grammar! {
    /// Splits text into words.
    #[derive(Debug)]
    pub struct Words;
    %scanner <Tok<'input>>
    %%
    file : ('a'-'z'+ { yy.emit(Tok::Word(yy.text())); } | ',' { yy.emit(Tok::Comma); })* ;
}

parsers::grammar! {
    /// Reads a list of words.
    #[derive(Debug)]
    pub struct List;
    %input <Tok<'input>>
    %token <&'input str> WORD = Tok::Word(word) => { word }
    %token ',' = Tok::Comma
    %%
    list -> Vec<&'input str> : WORD / ',' ;
}

parsers::grammar! {
    /// Counts marks.
    #[derive(Debug)]
    pub struct Marks;
    %input #[derive(Debug)] enum Token
    %token OPEN_MARK CLOSE_MARK
    %%
    marks -> usize : OPEN_MARK*@open CLOSE_MARK { open.len() } ;
}

parsers::grammar! {
    /// Passes on values of types that lints have views about.
    #[derive(Debug)]
    pub struct Shapes;
    %%
    size -> u64 : boxed@number { *number } | maybe@it { it.unwrap_or(0) } | '-' size ;
    boxed -> Box<u64> : 'b' { Box::new(1) } ;
    maybe -> &'input Option<u64> : 'm' { &None } ;
}

parsers::grammar! {
    /// Counts the lines of nested blocks.
    #[derive(Debug, Default)]
    pub struct Blocks {
        /// Whether `#` starts a comment.
        pub has_comments: bool,
    }

    %tree blocks
    %ignore_case
    %pattern LETTER = r"[a-z]"
    %token <usize> SIZE = r"(?&LETTER)+" %if { yy.before().ends_with('=') } => { |text| text.len() }
    %token WORD = r"(?&LETTER)+"
    %token NEWLINE = "\n"
    %token '=' %begin value
    %skip r"#.*" %if { self.has_comments }
    %mode value {
        %token SIZE %begin initial
    }
    %mode initial, value {
        %skip ' '
    }
    %contextual "block" SIZE
    %indent NEWLINE INDENT DEDENT
    %brackets '(' ')'
    %%
    lines -> usize : line+@lines { lines.iter().sum() } ;
    line -> usize
        : '(' WORD* ')' NEWLINE { 1 }
        | '=' SIZE NEWLINE
        | "block" NEWLINE INDENT lines DEDENT
        | error NEWLINE { 0 }
        ;
}

parsers::grammar! {
    /// Reads calls into a tree, whose names are those that lints have views about.
    #[derive(Debug)]
    pub struct Calls;
    %tree calls
    %token ID = r"[a-z]+"
    %skip SPACE = r"\s+"
    %%
    calls : call*@iter [end]@next ;
    call : ID@new '(' (call / ',')@into_iter ')'@len %as CallMany
         | ID@is_empty '!'@to_string %as CallOnce
         | ID@fromName "[`]"@as_ref %as CALL ;
    end : '.'@clone ';'@type ;
}
