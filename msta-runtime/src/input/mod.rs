//! What generated code reads tokens from: text or bytes under the generated lexer, or the items of
//! the user's own lexer.

mod lexer;
mod slice;
mod tokens;
mod view;

pub use lexer::{Lexer, TokenYy};
pub use slice::Slice;
pub use tokens::{Item, Items};
pub(crate) use view::CutOff;
pub use view::LexerView;
