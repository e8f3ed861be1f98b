//! What generated code reads tokens from: text or bytes under the generated lexer, or the items of
//! the user's own lexer.

mod bookmark;
mod contest;
mod layout;
mod lexeme;
mod lexer;
mod lines;
mod modes;
mod rivals;
mod slice;
mod tokens;
mod view;
mod yy;

pub(crate) use bookmark::Bookmark;
pub use bookmark::Rewind;
pub use contest::GuardFn;
pub use lexeme::{Matched, ModeChange, Rival};
pub use lexer::Lexer;
pub use rivals::Rivals;
pub use slice::Slice;
pub use tokens::{Item, Items};
pub(crate) use view::CutOff;
pub use view::LexerView;
pub use yy::{PatternYy, TokenYy};
