//! Recognises Rust's types and bounds, without building a tree of them.
//!
//! A malformed type would make the whole expansion unreadable to rustc, so it is caught here. Each
//! function passes what it is named for, or gives `None` and leaves the cursor anywhere. The
//! expressions within a type are left to rustc.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use super::cursor::Cursor;

/// The most tokens in a type or in the struct's generics. It bounds the recursion over them.
pub(super) const MAX_TYPE_TOKENS: usize = 400;

/// Whether `word` is a keyword in some edition, and can be a name with `r#` before it.
pub fn is_keyword(word: &str) -> bool {
    #[rustfmt::skip]
    const KEYWORDS: &[&str] = &[
        "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do",
        "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in",
        "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
        "return", "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe",
        "unsized", "use", "virtual", "where", "while", "yield",
    ];
    KEYWORDS.contains(&word)
}

/// The text of a well-formed type, or what is wrong with it.
pub(super) fn type_text(tokens: &TokenStream) -> Result<String, String> {
    let Some(text) = spell(tokens.clone()) else {
        return Err(format!("this type has more than {MAX_TYPE_TOKENS} tokens; give it an alias"));
    };
    let mut cursor = Cursor::new(tokens.clone(), Span::call_site());
    match ty(&mut cursor) {
        Some(()) if cursor.at_end() => Ok(text),
        _ => Err("this is not a Rust type".to_owned()),
    }
}

/// The tokens and brackets with blanks between them, unless there are more than
/// [`MAX_TYPE_TOKENS`].
pub(super) fn spell(tokens: TokenStream) -> Option<String> {
    let mut words: Vec<String> = Vec::new();
    let mut open = vec![(tokens.into_iter(), "")];
    while let Some((trees, closer)) = open.last_mut() {
        let word = match trees.next() {
            None => {
                let word = (*closer).to_owned();
                open.pop();
                word
            }
            Some(TokenTree::Group(group)) => {
                let (opener, closer) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => ("", ""),
                };
                open.push((group.stream().into_iter(), closer));
                opener.to_owned()
            }
            Some(tree) => tree.to_string(),
        };
        if !word.is_empty() {
            words.push(word);
        }
        if words.len() > MAX_TYPE_TOKENS {
            return None;
        }
    }
    Some(words.join(" "))
}

pub(super) fn require(holds: bool) -> Option<()> {
    if holds { Some(()) } else { None }
}

pub(super) fn ty(cursor: &mut Cursor) -> Option<()> {
    // Before edition 2021, `Trait + Send` needs no `dyn`.
    if at_added_lifetime(cursor)
        || (cursor.group(0, Delimiter::Parenthesis).is_some() && cursor.is(1, '+'))
    {
        bound(cursor)?;
        while cursor.eat("+") {
            bound(cursor)?;
        }
        return Some(());
    }
    let may_be_trait = at_segment(cursor) || cursor.is(0, ':') || cursor.word(0) == Some("for");
    type_without_plus(cursor)?;
    if may_be_trait && cursor.eat("+") { bounds(cursor) } else { Some(()) }
}

fn at_added_lifetime(cursor: &Cursor) -> bool {
    cursor.is(0, '\'') && cursor.is(2, '+')
}

fn type_without_plus(cursor: &mut Cursor) -> Option<()> {
    if let Some(parts) = cursor.eat_group(Delimiter::Parenthesis) {
        list(&mut Cursor::inside(&parts), ty)
    } else if let Some(brackets) = cursor.eat_group(Delimiter::Bracket) {
        slice_or_array(&mut Cursor::inside(&brackets))
    } else if cursor.eat("!") || cursor.eat_word("_") {
        Some(())
    } else if cursor.eat("&") {
        cursor.eat_lifetime();
        cursor.eat_word("mut");
        type_without_plus(cursor)
    } else if cursor.eat("*") {
        require(cursor.eat_word("const") || cursor.eat_word("mut"))?;
        type_without_plus(cursor)
    } else if cursor.eat_word("dyn") || cursor.eat_word("impl") {
        require(at_bound(cursor))?;
        bounds(cursor)
    } else if cursor.eat("<") {
        qualified_path(cursor)
    } else {
        binder(cursor)?;
        if matches!(cursor.word(0), Some("unsafe" | "extern" | "fn")) {
            function_pointer(cursor)
        } else {
            named_type(cursor)
        }
    }
}

/// All that is left, as items with commas.
fn list(cursor: &mut Cursor, item: fn(&mut Cursor) -> Option<()>) -> Option<()> {
    while !cursor.at_end() {
        item(cursor)?;
        require(cursor.eat(",") || cursor.at_end())?;
    }
    Some(())
}

/// Items with commas, and the `>` that ends them.
pub(super) fn angled(
    cursor: &mut Cursor,
    item: &mut dyn FnMut(&mut Cursor) -> Option<()>,
) -> Option<()> {
    while !cursor.eat(">") {
        item(cursor)?;
        require(cursor.eat(",") || cursor.is(0, '>'))?;
    }
    Some(())
}

fn slice_or_array(cursor: &mut Cursor) -> Option<()> {
    ty(cursor)?;
    if !cursor.eat(";") {
        return require(cursor.at_end());
    }
    // Of the length, only that it is there and does not break off.
    while cursor.tree(1).is_some() {
        cursor.skip(1);
    }
    require(!cursor.at_end() && matches!(cursor.punct(0), None | Some('>')))
}

/// What follows the `<` of `<T as Trait>::Name`.
fn qualified_path(cursor: &mut Cursor) -> Option<()> {
    ty(cursor)?;
    if cursor.eat_word("as") {
        path(cursor)?;
    }
    require(cursor.eat(">") && cursor.is_operator(0, "::"))?;
    path(cursor)
}

/// A path, or a call of a macro.
fn named_type(cursor: &mut Cursor) -> Option<()> {
    path(cursor)?;
    if cursor.is(0, '!') && matches!(cursor.tree(1), Some(TokenTree::Group(_))) {
        cursor.skip(2);
    }
    Some(())
}

fn function_pointer(cursor: &mut Cursor) -> Option<()> {
    cursor.eat_word("unsafe");
    if cursor.eat_word("extern") && cursor.literal(0).is_some() {
        cursor.skip(1);
    }
    require(cursor.eat_word("fn"))?;
    signature(cursor)
}

/// `(A, name: B) -> C`
fn signature(cursor: &mut Cursor) -> Option<()> {
    let arguments = cursor.eat_group(Delimiter::Parenthesis)?;
    list(&mut Cursor::inside(&arguments), |cursor| {
        cursor.skip_attributes();
        if cursor.word(0).is_some() && cursor.is(1, ':') && !cursor.is_operator(1, "::") {
            cursor.skip(2);
        }
        if cursor.eat("...") { Some(()) } else { ty(cursor) }
    })?;
    if cursor.eat("->") { type_without_plus(cursor) } else { Some(()) }
}

/// Whether a name comes next, or one of the keywords that a path may have.
pub(super) fn at_segment(cursor: &Cursor) -> bool {
    // `gen` is a name before edition 2024.
    matches!(cursor.word(0), Some(word) if word == "gen" || (word != "_" && !is_keyword(word)))
}

pub(super) fn path(cursor: &mut Cursor) -> Option<()> {
    cursor.eat("::");
    loop {
        require(at_segment(cursor))?;
        cursor.skip(1);
        if cursor.is_operator(0, "::") && cursor.is(2, '<') {
            cursor.skip(2);
        }
        if cursor.eat("<") {
            angled(cursor, &mut argument)?;
        }
        // The parentheses of `Fn::(A)` are for a bound to read.
        if !cursor.eat("::") || cursor.group(0, Delimiter::Parenthesis).is_some() {
            return Some(());
        }
    }
}

/// A lifetime, a type or a constant, or what is said of an associated type.
fn argument(cursor: &mut Cursor) -> Option<()> {
    if !at_added_lifetime(cursor) && cursor.eat_lifetime() {
        return Some(());
    }
    type_or_constant(cursor)?;
    if cursor.eat("=") {
        type_or_constant(cursor)
    } else if cursor.eat(":") {
        bounds(cursor)
    } else {
        Some(())
    }
}

pub(super) fn type_or_constant(cursor: &mut Cursor) -> Option<()> {
    let sign = usize::from(cursor.is(0, '-'));
    if cursor.literal(sign).is_some()
        || cursor.group(0, Delimiter::Brace).is_some()
        || matches!(cursor.word(0), Some("true" | "false"))
    {
        cursor.skip(sign + 1);
        return Some(());
    }
    ty(cursor)
}

/// `for<'a, 'b>`, if it comes next.
pub(super) fn binder(cursor: &mut Cursor) -> Option<()> {
    if !cursor.eat_word("for") {
        return Some(());
    }
    require(cursor.eat("<"))?;
    angled(cursor, &mut |cursor| {
        cursor.skip_attributes();
        require(cursor.eat_lifetime()).or_else(|| path(cursor))
    })
}

fn at_bound(cursor: &Cursor) -> bool {
    at_segment(cursor)
        || matches!(cursor.word(0), Some("for" | "use"))
        || matches!(cursor.punct(0), Some('\'' | '?' | ':'))
        || cursor.group(0, Delimiter::Parenthesis).is_some()
}

/// Any number of bounds, with `+` between them and perhaps after them.
pub(super) fn bounds(cursor: &mut Cursor) -> Option<()> {
    while at_bound(cursor) {
        bound(cursor)?;
        if !cursor.eat("+") {
            break;
        }
    }
    Some(())
}

fn bound(cursor: &mut Cursor) -> Option<()> {
    if cursor.eat_lifetime() {
        return Some(());
    }
    if let Some(parentheses) = cursor.eat_group(Delimiter::Parenthesis) {
        let mut inner = Cursor::inside(&parentheses);
        bound(&mut inner)?;
        return require(inner.at_end());
    }
    if cursor.eat_word("use") {
        require(cursor.eat("<"))?;
        return angled(cursor, &mut argument);
    }
    binder(cursor)?;
    cursor.eat("?");
    path(cursor)?;
    if cursor.group(0, Delimiter::Parenthesis).is_some() { signature(cursor) } else { Some(()) }
}
