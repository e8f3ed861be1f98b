//! Describes a parser: as text, as a web page, or as a graph.
//!
//! A [`Description`] puts the parser into words once, as lines that may refer to states and rules.
//! The modules `text`, `html` and `dot` only lay those lines out.

mod decisions;
mod description;
mod diagrams;
mod dot;
mod html;
mod line;
mod scanning;
mod shared;
mod states;
mod text;

pub use description::{Description, Detail, rule_names};
pub use dot::write_dot;
pub use html::write_html;
pub use line::number;
pub use text::write_text;
