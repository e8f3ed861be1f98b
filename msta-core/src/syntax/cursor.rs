//! A position in one level of a token stream, with free lookahead.
//!
//! Each question to the compiler about a token is slow, so its kind is asked once and kept.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

enum Kind {
    Word(String),
    Punct(char, Spacing),
    Literal,
    Group(Delimiter),
}

pub(super) struct Cursor {
    trees: Vec<TokenTree>,
    kinds: Vec<Kind>,
    pub position: usize,
    /// Where to point when there is no token at all.
    outer: Span,
}

impl Cursor {
    /// Opens the invisible groups that `macro_rules!` puts around its fragments.
    pub fn new(stream: TokenStream, outer: Span) -> Self {
        Self::read(stream, outer, true)
    }

    /// Keeps invisible groups, which in Rust code stand for parentheses.
    pub fn of_rust(stream: TokenStream, outer: Span) -> Self {
        Self::read(stream, outer, false)
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span())
    }

    fn read(stream: TokenStream, outer: Span, open_invisible: bool) -> Self {
        let mut cursor = Cursor { trees: Vec::new(), kinds: Vec::new(), position: 0, outer };
        let mut streams = vec![stream.into_iter()];
        while let Some(stream) = streams.last_mut() {
            let Some(tree) = stream.next() else {
                streams.pop();
                continue;
            };
            cursor.kinds.push(match &tree {
                TokenTree::Group(group)
                    if open_invisible && group.delimiter() == Delimiter::None =>
                {
                    streams.push(group.stream().into_iter());
                    continue;
                }
                TokenTree::Group(group) => Kind::Group(group.delimiter()),
                TokenTree::Ident(ident) => Kind::Word(ident.to_string()),
                TokenTree::Punct(punct) => Kind::Punct(punct.as_char(), punct.spacing()),
                TokenTree::Literal(_) => Kind::Literal,
            });
            cursor.trees.push(tree);
        }
        cursor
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

    pub fn eat_lifetime(&mut self) -> bool {
        let found = self.is(0, '\'') && self.word(1).is_some();
        self.skip(2 * usize::from(found));
        found
    }

    /// Passes `%` and `word`, if they come next.
    pub fn eat_directive(&mut self, word: &str) -> bool {
        let found = self.is(0, '%') && self.word(1) == Some(word);
        self.skip(2 * usize::from(found));
        found
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = self.group(0, delimiter)?.clone();
        self.skip(1);
        Some(group)
    }

    /// The first word of the attribute that comes next. A doc comment has become `#[doc = …]`.
    pub fn attribute_name(&self) -> Option<String> {
        let brackets = self.group(1, Delimiter::Bracket).filter(|_| self.is(0, '#'))?;
        Some(Cursor::inside(brackets).word(0).unwrap_or_default().to_owned())
    }

    pub fn skip_attributes(&mut self) {
        while self.attribute_name().is_some() {
            self.skip(2);
        }
    }

    /// How far ahead the `>` lies that closes the `<` that lies `ahead`.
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

    /// The first and last span of what was passed since `start`; if nothing was, of the token
    /// before.
    pub fn spans_since(&self, start: usize) -> (Span, Span) {
        match self.position.checked_sub(1) {
            Some(last) => (self.trees[start.min(last)].span(), self.trees[last].span()),
            None => (self.outer, self.outer),
        }
    }

    pub fn trees_since(&self, start: usize) -> &[TokenTree] {
        &self.trees[start..self.position]
    }

    pub fn since(&self, start: usize) -> TokenStream {
        stream(self.trees_since(start))
    }

    /// The tokens from `start` ahead up to, but without, `end` ahead.
    pub fn ahead(&self, start: usize, end: usize) -> TokenStream {
        stream(&self.trees[self.position + start..self.position + end])
    }

    pub fn take_rest(&mut self) -> TokenStream {
        let start = std::mem::replace(&mut self.position, self.trees.len());
        self.since(start)
    }
}

pub(super) fn stream(trees: &[TokenTree]) -> TokenStream {
    trees.iter().cloned().collect()
}
