//! What `%tree` adds to a grammar: the kinds of its nodes and leaves, and its typed views.
//!
//! A method of a view has to find its children among all the others of a node. So each symbol
//! that can become a child has a *site*: its number among the symbols of the alternatives of that
//! kind, with patterns and `%inline` rules written out. A child keeps its site, and a method knows
//! the sites that have its name.

use crate::ast::Name;
use crate::ids::id;

id! {
    /// A variant of the generated `Kind`.
    KindId => Kind
}

id! {
    ViewId => View
}

/// All names here are valid in Rust, and none clashes with another.
pub struct TreePlan {
    pub module: Name,
    pub kinds: Vec<Kind>,
    /// The kind of leaf for each token. That of `error` is for text that is no valid token.
    pub token_kinds: Vec<KindId>,
    /// For each lexeme, the kind of its leaves if it is a `%skip` with a name.
    pub skip_kinds: Vec<Option<KindId>>,
    /// The kind of all other skipped text.
    pub skipped: KindId,
    pub views: Vec<View>,
}

pub struct Kind {
    pub name: String,
    pub doc: String,
}

/// A struct for a kind of node, or an enum for a rule that can be several kinds.
pub struct View {
    pub name: String,
    /// Markdown that shows the alternatives that it stands for.
    pub doc: String,
    pub form: Form,
}

pub enum Form {
    Struct(KindId, Vec<Field>),
    Enum(Vec<Variant>),
}

/// The children that have one `@name`.
pub struct Field {
    pub name: String,
    pub method: String,
    /// In ascending order.
    pub sites: Vec<u16>,
    pub count: Count,
    /// `None` if they are tokens, or differ in their views.
    pub view: Option<ViewId>,
    /// Whether it may stand for a symbol that is faulty, and so has no type.
    pub is_unknown: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    One,
    Optional,
    Many,
}

pub struct Variant {
    pub name: String,
    pub view: ViewId,
    /// Those that no earlier variant takes.
    pub kinds: Vec<KindId>,
}

/// What a production adds to a tree. Without `%tree` it is empty.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    /// The kind of node that it makes, and the site from which its own are counted there.
    pub node: Option<(KindId, usize)>,
    /// The first site of each symbol. If it makes no node, they count from that of its rule.
    pub sites: Vec<usize>,
}

impl Shape {
    /// Puts the symbols of `inner` in the place of the one at `position`.
    pub(crate) fn splice(&mut self, position: usize, inner: &Shape) {
        if let Some(&first) = self.sites.get(position) {
            self.sites.splice(position..=position, inner.sites.iter().map(|site| first + site));
        }
    }

    /// Whether the tree is the same if nobody hears of its reduction.
    pub(crate) fn is_idle(&self) -> bool {
        self.node.is_none() && self.sites.iter().all(|&site| site == 0)
    }
}
