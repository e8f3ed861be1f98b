//! The one way in which tokens reach the driver, its lookahead and its recovery.
//!
//! A token is scanned when it is first asked for, and waits in the `queue` with its value until
//! it is shifted or skipped. The source can peek at any distance, take the next token, and put a
//! token in front. It answers [`NotYet`](crate::token::NotYet) if the input is not there so far.
//!
//! It gives the lexer a [`judge`], which knows what the parser can take at the place that is being
//! scanned.

pub(crate) mod editing;
pub mod guard;
pub mod judge;
pub(crate) mod queue;
pub(crate) mod rehearsal;
mod settling;
pub(crate) mod tokens;
pub(crate) mod upcoming;
