//! What generated code reads tokens from: text or bytes under the generated lexer, or the items of
//! the user's own lexer.

mod lexer;
mod slice;
mod tokens;

pub use lexer::{Lexer, TokenYy};
pub use slice::Slice;
pub use tokens::{Item, Items};
