//! A position in one level of a token stream, with free lookahead.
//!
//! A parameter named `ahead` counts tokens from that position: 0 is the token that comes next.
//! Asking the compiler about a token is slow, so the kind of each is asked for once and kept.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use super::fragments::{as_fragment, rebuild};

/// The keywords that an operand can follow. After any other word, `@` makes a binding and `!` calls
/// a macro.
const KEYWORDS_BEFORE_OPERANDS: &[&str] =
    &["return", "break", "in", "if", "else", "match", "while", "mut"];

/// A `macro_rules!` fragment that the cursor has stepped into.
struct Fragment {
    positions: Range<usize>,
    /// The group that held its tokens.
    group: TokenTree,
}

enum Kind {
    Word(String),
    Punct(char, Spacing),
    Literal,
    Group(Delimiter),
}

pub(super) struct Cursor {
    trees: Vec<TokenTree>,
    kinds: Vec<Kind>,
    /// In the order of their first tokens, and outer ones first.
    fragments: Vec<Fragment>,
    pub position: usize,
    /// Where to point when there is no token at all.
    outer: Span,
}

impl Cursor {
    /// A cursor over the grammar's notation. It steps into the groups without delimiters that
    /// `macro_rules!` puts around its fragments, so that a fragment can supply a literal or a type.
    pub fn new(stream: TokenStream, outer: Span) -> Self {
        let mut cursor = Cursor::empty(outer);
        // Each stream that is being read, with its index in `fragments` unless it is the outermost.
        let mut open = vec![(stream.into_iter(), None::<usize>)];
        while let Some((trees, fragment)) = open.last_mut() {
            let Some(tree) = trees.next() else {
                if let Some(index) = *fragment {
                    cursor.fragments[index].positions.end = cursor.trees.len();
                }
                open.pop();
                continue;
            };
            if let Some(group) = as_fragment(&tree) {
                open.push((group.stream().into_iter(), Some(cursor.fragments.len())));
                let positions = cursor.trees.len()..cursor.trees.len();
                cursor.fragments.push(Fragment { positions, group: tree });
            } else {
                cursor.push(tree);
            }
        }
        cursor.fragments.retain(|fragment| !fragment.positions.is_empty());
        cursor
    }

    /// A cursor over Rust code, in which a fragment stays one token.
    pub fn of_rust(stream: TokenStream, outer: Span) -> Self {
        let mut cursor = Cursor::empty(outer);
        for tree in stream {
            cursor.push(tree);
        }
        cursor
    }

    /// A cursor over the notation inside `group`.
    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span())
    }

    fn empty(outer: Span) -> Self {
        Cursor { trees: Vec::new(), kinds: Vec::new(), fragments: Vec::new(), position: 0, outer }
    }

    fn push(&mut self, tree: TokenTree) {
        self.kinds.push(match &tree {
            TokenTree::Group(group) => Kind::Group(group.delimiter()),
            TokenTree::Ident(ident) => Kind::Word(ident.to_string()),
            TokenTree::Punct(punct) => Kind::Punct(punct.as_char(), punct.spacing()),
            TokenTree::Literal(_) => Kind::Literal,
        });
        self.trees.push(tree);
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.trees.len()
    }

    pub fn tree(&self, ahead: usize) -> Option<&TokenTree> {
        self.trees.get(self.position + ahead)
    }

    /// The identifier or keyword that lies `ahead`, with its `r#` if it has one.
    pub fn word(&self, ahead: usize) -> Option<&str> {
        match self.kinds.get(self.position + ahead) {
            Some(Kind::Word(word)) => Some(word),
            _ => None,
        }
    }

    /// The word that lies `ahead`, without any `r#`.
    pub fn name(&self, ahead: usize) -> Option<&str> {
        self.word(ahead).map(|word| word.strip_prefix("r#").unwrap_or(word))
    }

    pub fn punct(&self, ahead: usize) -> Option<char> {
        match self.kinds.get(self.position + ahead) {
            Some(Kind::Punct(mark, _)) => Some(*mark),
            _ => None,
        }
    }

    pub fn is(&self, ahead: usize, mark: char) -> bool {
        matches!(self.kinds.get(self.position + ahead), Some(Kind::Punct(found, _))
            if *found == mark)
    }

    pub fn is_joint(&self, ahead: usize) -> bool {
        matches!(self.kinds.get(self.position + ahead), Some(Kind::Punct(_, Spacing::Joint)))
    }

    /// Whether the marks of `operator` lie `ahead`, with nothing between them.
    pub fn is_operator(&self, ahead: usize, operator: &str) -> bool {
        let marks = operator.as_bytes();
        let mut index = 0;
        while index < marks.len() {
            let last = index + 1 == marks.len();
            if !self.is(ahead + index, marks[index] as char)
                || !(last || self.is_joint(ahead + index))
            {
                return false;
            }
            index += 1;
        }
        true
    }

    /// Whether the next word is one that an operand can follow: such a keyword, or the name of a
    /// label, as in `break 'outer value`.
    pub fn at_word_before_operand(&self) -> bool {
        let previous = self.position.checked_sub(1).and_then(|last| self.kinds.get(last));
        let is_label = matches!(previous, Some(Kind::Punct('\'', _)));
        self.word(0).is_some_and(|word| is_label || KEYWORDS_BEFORE_OPERANDS.contains(&word))
    }

    /// Whether a macro's name, a `!` and a group come next. The name may be a fragment.
    pub fn at_macro_call(&self) -> bool {
        self.is(1, '!')
            && matches!(self.tree(2), Some(TokenTree::Group(_)))
            && (self.word(0).is_some() || self.group(0, Delimiter::None).is_some())
            && !self.at_word_before_operand()
    }

    /// Whether `%%` comes next.
    pub fn at_section_mark(&self) -> bool {
        self.is(0, '%') && self.is(1, '%')
    }

    pub fn literal(&self, ahead: usize) -> Option<&proc_macro2::Literal> {
        match self.tree(ahead) {
            Some(TokenTree::Literal(literal)) => Some(literal),
            _ => None,
        }
    }

    pub fn group(&self, ahead: usize, delimiter: Delimiter) -> Option<&Group> {
        match (self.kinds.get(self.position + ahead), self.tree(ahead)) {
            (Some(Kind::Group(found)), Some(TokenTree::Group(group))) if *found == delimiter => {
                Some(group)
            }
            _ => None,
        }
    }

    pub fn skip(&mut self, count: usize) {
        self.position = (self.position + count).min(self.trees.len());
    }

    /// Passes one token of Rust, or a whole fragment if one starts here.
    pub fn skip_token_or_fragment(&mut self) {
        match self.fragment_that_starts(&(self.position..self.trees.len())) {
            Some(fragment) => self.position = fragment.positions.end,
            None => self.skip(1),
        }
    }

    /// Passes `operator` if it comes next, and returns whether it did. The other `eat` methods do
    /// likewise.
    pub fn eat(&mut self, operator: &str) -> bool {
        let found = self.is_operator(0, operator);
        if found {
            self.skip(operator.len());
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.word(0) == Some(word);
        self.skip(usize::from(found));
        found
    }

    /// Passes `%` and `word`, if they come next.
    pub fn eat_directive(&mut self, word: &str) -> bool {
        let found = self.is(0, '%') && self.word(1) == Some(word);
        if found {
            self.skip(["%", word].len());
        }
        found
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = self.group(0, delimiter)?.clone();
        self.skip(1);
        Some(group)
    }

    /// The brackets of the attribute that comes next.
    pub fn attribute(&self) -> Option<&Group> {
        self.group(1, Delimiter::Bracket).filter(|_| self.is(0, '#'))
    }

    /// Passes an attribute and returns its first word, which is `doc` for a doc comment.
    pub fn eat_attribute(&mut self) -> Option<String> {
        let name = Cursor::inside(self.attribute()?).word(0).unwrap_or_default().to_owned();
        self.skip(["#", "[…]"].len());
        Some(name)
    }

    /// Given a `<` that lies `ahead`, finds how far ahead its closing `>` lies.
    pub fn closing_angle(&self, mut ahead: usize) -> Option<usize> {
        let mut depth = 0;
        loop {
            self.tree(ahead)?;
            match self.punct(ahead) {
                Some('-') if self.is_operator(ahead, "->") => ahead += 1,
                Some('<') => depth += 1,
                Some('>') if depth == 1 => return Some(ahead),
                Some('>') => depth -= 1,
                Some('%' | ';') => return None,
                _ => {}
            }
            ahead += 1;
        }
    }

    /// The span of the next token, or else of the last.
    pub fn span(&self) -> Span {
        self.tree(0).or(self.trees.last()).map_or(self.outer, TokenTree::span)
    }

    /// The spans of the first and the last token that were passed since `start`. If none was
    /// passed, both are the span of the token before.
    pub fn spans_since(&self, start: usize) -> (Span, Span) {
        match self.position.checked_sub(1) {
            Some(last) => (self.trees[start.min(last)].span(), self.trees[last].span()),
            None => (self.outer, self.outer),
        }
    }

    pub fn trees_since(&self, start: usize) -> &[TokenTree] {
        &self.trees[start..self.position]
    }

    /// The Rust that was passed since `start`.
    pub fn since(&self, start: usize) -> TokenStream {
        self.rust_in(start..self.position)
    }

    /// The Rust from `start` tokens ahead up to, but without, `end` tokens ahead.
    pub fn ahead(&self, start: usize, end: usize) -> TokenStream {
        self.rust_in(self.position + start..self.position + end)
    }

    pub fn take_rest(&mut self) -> TokenStream {
        let start = std::mem::replace(&mut self.position, self.trees.len());
        self.since(start)
    }

    /// The tokens at `positions`, with each fragment among them made one operand again.
    fn rust_in(&self, mut positions: Range<usize>) -> TokenStream {
        let mut trees = Vec::new();
        while !positions.is_empty() {
            let (tree, end) = match self.fragment_that_starts(&positions) {
                Some(fragment) => (&fragment.group, fragment.positions.end),
                None => (&self.trees[positions.start], positions.start + 1),
            };
            trees.push(tree.clone());
            positions.start = end;
        }
        rebuild(trees)
    }

    /// The largest fragment that starts where `positions` do, and lies within them.
    fn fragment_that_starts(&self, positions: &Range<usize>) -> Option<&Fragment> {
        let first = self.fragments.partition_point(|each| each.positions.start < positions.start);
        self.fragments[first..]
            .iter()
            .take_while(|each| each.positions.start == positions.start)
            .find(|each| each.positions.end <= positions.end)
    }
}
