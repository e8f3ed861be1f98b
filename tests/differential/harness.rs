//! What the generated program has beside its grammars: values that count their drops, a log, and a
//! `main` that answers requests. That program includes this file, so it depends on msta alone.
//!
//! A request is a line with the number of an entry point and the input in hexadecimal. The answer
//! is the log of that parse and then an empty line. Each line of a log starts with its sort.

pub mod tree;

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::time::Duration;

use msta::{ErrorKind, Recovered, Span};

/// The sorts of line: what the actions of rules did, what those of tokens did, what the caller got,
/// the edits of its errors, and how many values were made and dropped.
pub const ACTION: &str = "action ";
pub const TOKEN: &str = "token ";
pub const RESULT: &str = "result ";
pub const EDIT: &str = "edit ";
pub const VALUES: &str = "values ";

pub const NO_VALUE: &str = "no value";
pub const PANIC: &str = "the action's panic";
pub const END_OF_INPUT: &str = "end of input";

/// What `%missing` gives a token that has no type.
pub const MISSING_TEXT: &str = "gap";

/// The token of the rule that pads a grammar. It is in no input.
pub const PADDING: char = '~';
/// The word for which the lexer of token input yields an `Err`.
pub const BAD_WORD: &str = "??";

pub type Error = msta::Error<Value>;

#[derive(Clone, Default)]
pub struct Log(Rc<Records>);

#[derive(Default)]
struct Records {
    lines: RefCell<Vec<String>>,
    actions: Cell<usize>,
    made: Cell<usize>,
    dropped: Cell<usize>,
}

/// The value of every rule and token that has a type, and the error of every action. It is neither
/// `Clone`, `Default` nor `Debug`.
pub struct Value(String, Log);

impl Drop for Value {
    fn drop(&mut self) {
        increment(&self.1.0.dropped);
    }
}

fn increment(count: &Cell<usize>) -> usize {
    count.set(count.get() + 1);
    count.get()
}

/// What an action panics with, to tell its panic from any other.
struct PlannedPanic;

impl Log {
    fn line(&self, sort: &str, text: &str) {
        self.0.lines.borrow_mut().push(format!("{sort}{text}"));
    }

    pub fn value(&self, name: String) -> Value {
        increment(&self.0.made);
        Value(name, self.clone())
    }

    /// Logs an action. Its value is named by its number, so the log holds the whole tree.
    pub fn act(&self, label: usize, values: &[&dyn Show], spans: &[Span]) -> Value {
        let number = increment(&self.0.actions);
        let values: Vec<String> = values.iter().map(|value| value.show()).collect();
        self.line(ACTION, &action_line(number, label, &values, spans));
        self.value(format!("#{number}"))
    }

    /// Logs the action of a `%missing`.
    pub fn missing(&self, name: &str) -> Value {
        self.line(ACTION, &missing_line(name));
        self.value(missing_line(name))
    }

    /// A second value for the last action.
    pub fn copy(&self) -> Value {
        self.value(format!("#{}", self.actions()))
    }

    pub fn actions(&self) -> usize {
        self.0.actions.get()
    }

    /// For a pattern's guard that uses `self`. When that is asked is not laid down, so the answer
    /// cannot depend on the log.
    pub fn allows(&self, number: usize) -> bool {
        is_allowed(number)
    }

    pub fn inspect(&self, is_recovering: bool, error_count: usize, text: &dyn Show) {
        self.line(ACTION, &inspection_line(is_recovering, error_count, &text.show()));
    }

    pub fn panic(&self) {
        resume_unwind(Box::new(PlannedPanic));
    }

    /// Logs the action of the token that starts at `start`.
    pub fn token(&self, start: usize, text: &dyn Show) -> Value {
        self.line(TOKEN, &format!("{start} {}", text.show()));
        self.value(format!("<{}>", text.show()))
    }

    pub fn parsed(&self, result: Result<Value, Error>) {
        self.recovered(match result {
            Ok(value) => Recovered { value: Some(value), errors: Vec::new() },
            Err(error) => Recovered { value: None, errors: vec![error] },
        });
    }

    pub fn recovered(&self, Recovered { value, errors }: Recovered<Value, Value>) {
        self.errors(&errors);
        self.line(RESULT, &value.map_or(NO_VALUE.into(), |value| value.show()));
    }

    pub fn errors(&self, errors: &[Error]) {
        for (index, error) in errors.iter().enumerate() {
            self.line(RESULT, &error.show());
            for edit in error.repair() {
                let (span, name) = (edit.span(), edit.inserted().map_or("", |it| it.name()));
                self.line(EDIT, &format!("{index} {} {} {name}", span.start, span.end));
            }
        }
    }

    pub fn scanned(&self, items: &mut dyn Iterator<Item = Result<(Value, Span), Error>>) {
        let all = catch_unwind(AssertUnwindSafe(|| items.collect::<Vec<_>>()));
        if items.next().is_some() {
            self.line(RESULT, "an item after the end");
        }
        for item in all.unwrap_or_else(|panic| resume_unwind(panic)) {
            let line = item.map(|(value, span)| emission_line(&value.show(), span));
            self.line(RESULT, &line.unwrap_or_else(|error| error.show()));
        }
    }

    /// The lexer of token input.
    pub fn words<'a, T>(
        &self,
        input: &'a [u8],
        token: fn(Word<'a>) -> T,
    ) -> impl Iterator<Item = Result<(T, Range<usize>), Value>> {
        let mut next = 0;
        as_text(input).split(' ').filter_map(move |text| {
            let start = next;
            next += text.len() + 1;
            let value = self.value(format!("<{}>", text.show()));
            match text {
                "" => None,
                BAD_WORD => Some(Err(value)),
                _ => Some(Ok((token(Word { text, start, value }), start..start + text.len()))),
            }
        })
    }
}

pub struct Word<'a> {
    pub text: &'a str,
    pub start: usize,
    pub value: Value,
}

pub fn as_text(input: &[u8]) -> &str {
    std::str::from_utf8(input).expect("only grammars over bytes get input that is not text")
}

/// A toss of a coin that depends on all of `value` and `spans`.
pub fn is_lucky(value: &str, spans: &[Span]) -> bool {
    let offsets = spans.iter().flat_map(|span| [span.start, span.end]);
    let numbers = value.bytes().map(usize::from).chain(offsets);
    numbers.fold(0, |hash, number| (hash * 31 + number) % 1009) % 2 == 1
}

/// What a pattern's guard says. It mostly holds, so that sentences are mostly read as meant.
pub fn is_allowed(number: usize) -> bool {
    number % 5 != 1
}

pub fn sum(text: impl AsRef<[u8]>) -> usize {
    text.as_ref().iter().copied().map(usize::from).sum()
}

pub fn is_odd(text: impl AsRef<[u8]>) -> bool {
    text.as_ref().last().is_some_and(|byte| byte % 2 == 1)
}

pub fn starts_with(text: impl AsRef<[u8]>, byte: u8) -> bool {
    text.as_ref().first() == Some(&byte)
}

// The reference writes its lines with these functions too.

pub fn action_line(number: usize, label: usize, values: &[String], spans: &[Span]) -> String {
    let spans: String = spans.iter().map(|span| format!(" {}", span.show())).collect();
    format!("#{number} = act{label}({}){spans}", values.join(", "))
}

pub fn missing_line(name: &str) -> String {
    format!("missing {name}")
}

pub fn inspection_line(is_recovering: bool, error_count: usize, text: &str) -> String {
    format!("recovering: {is_recovering}, errors: {error_count}, text: {text}")
}

pub fn emission_line(value: &str, span: Span) -> String {
    format!("{value} at {}", span.show())
}

pub fn error_line(kind: &str, span: Span, mut expected: Vec<String>) -> String {
    expected.sort();
    format!("{kind} at {} expecting [{}]", span.show(), expected.join(" "))
}

/// Like `Debug`, but the same for text and bytes.
pub trait Show {
    fn show(&self) -> String;
}

macro_rules! show {
    ($([$($parameter:ident)*] $ty:ty => |$this:pat_param| $shown:expr;)*) => {$(
        impl<$($parameter: Show),*> Show for $ty {
            fn show(&self) -> String {
                let $this = self;
                $shown
            }
        }
    )*};
}

show! {
    [] Value => |value| value.0.clone();
    [] Span => |span| format!("{}..{}", span.start, span.end);
    [] &[u8] => |bytes| format!("\"{}\"", bytes.escape_ascii());
    [] &str => |text| text.as_bytes().show();
    [] char => |character| character.to_string().as_str().show();
    [] u8 => |byte| [*byte].as_slice().show();
    [] () => |()| "()".into();
    [A] &A => |value| A::show(value);
    [A] Option<A> => |a| a.as_ref().map_or("None".into(), |a| format!("Some({})", a.show()));
    [A] Vec<A> => |items| format!("[{}]", items.iter().map(A::show).collect::<Vec<_>>().join(", "));
    [A B] (A, B) => |(a, b)| format!("({}, {})", a.show(), b.show());
    [A B C] (A, B, C) => |(a, b, c)| format!("({}, {}, {})", a.show(), b.show(), c.show());
}

impl Show for Error {
    fn show(&self) -> String {
        let kind = match self.kind() {
            ErrorKind::UnexpectedToken { .. } => "UnexpectedToken",
            ErrorKind::UnexpectedEnd { .. } => "UnexpectedEnd",
            ErrorKind::InvalidToken { .. } => "InvalidToken",
            ErrorKind::TooDeep { .. } => "TooDeep",
            ErrorKind::Ambiguous { .. } => "Ambiguous",
            ErrorKind::User(value) => &format!("User({})", value.show()),
            _ => "an error of a new kind",
        };
        let names = self.expected().iter().flat_map(|name| members(name));
        error_line(kind, self.span(), names.filter(|name| !name.contains(PADDING)).collect())
    }
}

/// A scanner expects classes of characters, such as `'a'-'c' | 'x'`. Other names are left whole.
fn members(name: &str) -> Vec<String> {
    let characters = |range: &str| match range.chars().collect::<Vec<char>>()[..] {
        ['\'', low, '\'', '-', '\'', high, '\''] => {
            (low..=high).map(|c| format!("'{c}'")).collect()
        }
        _ => vec![range.to_owned()],
    };
    name.split(" | ").flat_map(characters).collect()
}

/// Calls one entry point of one parser on an input, and logs what it returns.
pub type Call = fn(&Log, usize, &[u8]);

/// Serves the parser whose index is the program's argument.
pub fn serve(parsers: &[Call]) {
    // The requests take a fraction of a second. A hang has to end, so that it can be reported.
    std::thread::spawn(|| {
        std::thread::sleep(Duration::from_secs(60));
        eprintln!("the parser hangs");
        std::process::exit(1);
    });
    let call = parsers[std::env::args().nth(1).unwrap().parse::<usize>().unwrap()];
    for request in std::io::stdin().lines().map(Result::unwrap) {
        let (entry, digits) = request.split_once(' ').unwrap();
        let byte = |at: usize| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
        let input: Vec<u8> = (0..digits.len()).step_by(2).map(byte).collect();
        let log = Log::default();
        match catch_unwind(AssertUnwindSafe(|| call(&log, entry.parse().unwrap(), &input))) {
            Ok(()) => {}
            Err(panic) if panic.is::<PlannedPanic>() => log.line(RESULT, PANIC),
            Err(panic) => resume_unwind(panic),
        }
        log.line(VALUES, &format!("{} made, {} dropped", log.0.made.get(), log.0.dropped.get()));
        println!("{}\n", log.0.lines.borrow().join("\n"));
    }
}
