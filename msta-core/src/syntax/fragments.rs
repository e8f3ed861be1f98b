//! Keeps the priority of a `macro_rules!` fragment when the tokens around it are put together anew.
//!
//! A fragment such as `$k:expr` reaches a procedural macro as a group without delimiters. rustc
//! honours that group only while the stream that holds it is passed on untouched. Once the stream
//! has been taken apart, rustc ignores the group, and `n * $k` with `1 + 2` for `$k` means
//! `n * 1 + 2`.
//!
//! So code that edits the user's Rust leaves alone each group in which nothing changes, and puts
//! the others together with [`rebuild`]. That adds real parentheses where they are needed. It
//! cannot add them everywhere, because a fragment may also be a statement, an item or a path, and
//! the group does not say which.

use proc_macro2::{Delimiter, Group, Punct, Spacing, Span, TokenStream, TokenTree};

/// The words that can start an item, or an expression that ends with its block.
#[rustfmt::skip]
const BLOCK_STARTS: &[&str] = &[
    "async", "const", "enum", "extern", "fn", "for", "if", "impl", "loop", "macro_rules", "match",
    "mod", "struct", "trait", "union", "unsafe", "while",
];

/// Joins `trees` into a stream in which each fragment is still one operand.
pub fn rebuild(trees: Vec<TokenTree>) -> TokenStream {
    with_priority(trees).into_iter().collect()
}

/// A group with the delimiters and the span of `group`, around other `contents`.
pub fn regroup(group: &Group, contents: TokenStream) -> TokenTree {
    let mut copy = Group::new(group.delimiter(), contents);
    copy.set_span(group.span());
    copy.into()
}

/// Protects each fragment among `trees` from its neighbours. It does not look into groups.
pub(super) fn with_priority(mut trees: Vec<TokenTree>) -> Vec<TokenTree> {
    for index in 0..trees.len() {
        if let Some(fragment) = as_fragment(&trees[index])
            && let Some(protected) = protect(&trees[..index], fragment, &trees[index + 1..])
        {
            trees[index] = protected;
        }
    }
    trees
}

pub(super) fn as_fragment(tree: &TokenTree) -> Option<&Group> {
    match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => Some(group),
        _ => None,
    }
}

/// What a fragment holds, as far as that decides which neighbours could tear it apart.
enum Shape {
    /// No neighbour can: one token, a macro call, a block, an item or a visibility.
    Closed,
    /// `a::B<C>`. It must not be put in parentheses, since `(a::B)::new()` is not Rust.
    Path,
    /// `-1` or `&x`, which only a postfix operator tears. It may be the end of a range pattern,
    /// where parentheses are not allowed.
    Prefixed,
    /// A type such as `dyn A + B` or `fn() -> T`, which would take in a `+` that follows it.
    Bounds,
    /// Any other expression or pattern.
    Open,
}

/// What to write in place of `fragment`, if its neighbours would change its meaning.
fn protect(before: &[TokenTree], fragment: &Group, after: &[TokenTree]) -> Option<TokenTree> {
    let mut contents: Vec<TokenTree> = fragment.stream().into_iter().collect();
    while let [only] = &contents[..]
        && let Some(inner) = as_fragment(only)
    {
        contents = inner.stream().into_iter().collect();
    }
    let needs_parentheses = match shape(&contents) {
        // In `x as T < y`, the `<` would open the arguments of `T`.
        _ if is_word(before.last(), &["as"]) && mark(after.first()) == Some('<') => true,
        Shape::Closed => false,
        Shape::Path => return with_turbofish(contents, after).map(|path| regroup(fragment, path)),
        Shape::Prefixed => starts_with_postfix(after),
        Shape::Bounds => {
            let has_plus = contents.iter().any(|tree| mark(Some(tree)) == Some('+'));
            mark(after.first()) == Some('+') || (has_plus && ends_in_type_prefix(before))
        }
        Shape::Open => ends_in_operator(before) || starts_with_operator(after),
    };
    needs_parentheses.then(|| {
        let mut parentheses = Group::new(Delimiter::Parenthesis, fragment.stream());
        // With the macro's own hygiene, parentheses that prove needless draw no warning.
        parentheses.set_span(Span::call_site().located_at(fragment.span()));
        parentheses.into()
    })
}

fn shape(contents: &[TokenTree]) -> Shape {
    let operand = without_prefixes(contents);
    let is_type = is_word(operand.first(), &["dyn", "impl", "fn", "extern", "for"])
        || (is_word(operand.first(), &["unsafe"]) && is_word(operand.get(1), &["fn", "extern"]));
    if contents.len() <= 1 || is_closed(contents) {
        Shape::Closed
    } else if is_path(contents) {
        Shape::Path
    } else if is_type {
        Shape::Bounds
    } else if operand.len() <= 1 || is_path(operand) {
        Shape::Prefixed
    } else {
        Shape::Open
    }
}

fn is_closed(contents: &[TokenTree]) -> bool {
    match contents {
        // A lifetime, or the `..` that stands for the rest of a slice.
        [first, _] if mark(Some(first)) == Some('\'') => true,
        [_, _] if starts_with(contents, "..") => true,
        [path @ .., bang, TokenTree::Group(_)] if mark(Some(bang)) == Some('!') => {
            !path.is_empty() && is_path(path)
        }
        _ => {
            is_word(contents.first(), &["pub"])
                || mark(contents.last()) == Some(';')
                || is_one_block(contents)
        }
    }
}

/// Whether `contents` are an item or an expression such as `match x { … }`, with no operator after
/// any of their braces.
fn is_one_block(contents: &[TokenTree]) -> bool {
    let goes_on = |pair: &[TokenTree]| {
        has_delimiter(pair.first(), Delimiter::Brace)
            && (mark(pair.last()).is_some() || is_word(pair.last(), &["as"]))
    };
    (is_word(contents.first(), BLOCK_STARTS) || mark(contents.first()) == Some('#'))
        && has_delimiter(contents.last(), Delimiter::Brace)
        && !contents.windows(2).any(goes_on)
}

/// Whether `trees` are names with `::` between them, and with any arguments in angle brackets.
fn is_path(trees: &[TokenTree]) -> bool {
    let (mut open_angles, mut after_name, mut previous) = (0, false, None);
    for tree in trees {
        let current = mark(Some(tree));
        match current {
            Some('<') => open_angles += 1,
            Some('>') if open_angles > 0 && previous != Some('-') => {
                open_angles -= 1;
                after_name = true;
            }
            _ if open_angles > 0 => {}
            Some(':') => after_name = false,
            None if after_name => return false,
            None if matches!(tree, TokenTree::Ident(_)) || as_fragment(tree).is_some() => {
                after_name = true;
            }
            _ => return false,
        }
        previous = current;
    }
    open_angles == 0
}

/// Passes over the unary operators that an operand starts with, such as `-`, `&'a mut` or `*const`.
fn without_prefixes(trees: &[TokenTree]) -> &[TokenTree] {
    let mut rest = trees;
    while matches!(mark(rest.first()), Some('-' | '!' | '*' | '&')) {
        rest = match &rest[1..] {
            [quote, _name, after @ ..] if mark(Some(quote)) == Some('\'') => after,
            after => after,
        };
        if is_word(rest.first(), &["mut", "const"]) {
            rest = &rest[1..];
        }
    }
    rest
}

/// Turns `Vec<u8>` into `Vec::<u8>` where it starts an expression or a pattern, as in `$t::new()`.
fn with_turbofish(mut path: Vec<TokenTree>, after: &[TokenTree]) -> Option<TokenStream> {
    let angle = path.iter().position(|tree| mark(Some(tree)) == Some('<'))?;
    let is_used_as_value = starts_with(after, "::")
        || has_delimiter(after.first(), Delimiter::Parenthesis)
        || has_delimiter(after.first(), Delimiter::Brace);
    if !is_used_as_value || !matches!(path[..angle].last(), Some(TokenTree::Ident(_))) {
        return None;
    }
    let colons = [Spacing::Joint, Spacing::Alone].map(|spacing| Punct::new(':', spacing).into());
    path.splice(angle..angle, colons);
    // Its arguments may hold fragments too, but commas and angle brackets already set those apart.
    Some(path.into_iter().collect())
}

fn ends_in_operator(before: &[TokenTree]) -> bool {
    let is_separator = matches!(mark(before.last()), Some(',' | ';' | ':'))
        || before.last_chunk::<2>().is_some_and(|pair| starts_with(pair, "=>"));
    (mark(before.last()).is_some() && !is_separator) || ends_in_type_prefix(before)
}

/// Whether `before` ends in `&`, `&'a`, `mut`, `const`, `as` or `->`.
fn ends_in_type_prefix(before: &[TokenTree]) -> bool {
    let ends_in = |marks| before.last_chunk::<2>().is_some_and(|pair| starts_with(pair, marks));
    mark(before.last()) == Some('&')
        || is_word(before.last(), &["mut", "const", "as"])
        || ends_in("'")
        || ends_in("->")
        || matches!(before, [.., ampersand, lifetime]
            if mark(Some(ampersand)) == Some('&') && as_fragment(lifetime).is_some())
}

/// Braces count as an operator, because in `if $e { … }` they could be taken for a struct's fields.
fn starts_with_operator(after: &[TokenTree]) -> bool {
    match after.first() {
        Some(TokenTree::Punct(next)) => {
            !matches!(next.as_char(), ',' | ';' | ':' | '#' | '\'') && !starts_with(after, "=>")
        }
        Some(TokenTree::Group(next)) => next.delimiter() != Delimiter::None,
        next => is_word(next, &["as", "else"]),
    }
}

fn starts_with_postfix(after: &[TokenTree]) -> bool {
    (matches!(mark(after.first()), Some('.' | '?')) && !starts_with(after, ".."))
        || has_delimiter(after.first(), Delimiter::Parenthesis)
        || has_delimiter(after.first(), Delimiter::Bracket)
}

fn starts_with(trees: &[TokenTree], marks: &str) -> bool {
    marks.chars().enumerate().all(|(index, wanted)| mark(trees.get(index)) == Some(wanted))
}

/// The character of a punctuation mark.
pub fn mark(tree: Option<&TokenTree>) -> Option<char> {
    match tree {
        Some(TokenTree::Punct(mark)) => Some(mark.as_char()),
        _ => None,
    }
}

fn is_word(tree: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(tree, Some(TokenTree::Ident(word)) if words.contains(&word.to_string().as_str()))
}

fn has_delimiter(tree: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(tree, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}
