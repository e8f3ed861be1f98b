//! Checks with syn that a Rust type is well formed, and gives it a text to compare it by.
//!
//! A malformed type would make the whole expansion unreadable to rustc, so it is caught here. The
//! expressions within a type, such as the length of an array, are left for rustc to judge: syn
//! reads all expressions only with its `full` feature, which every user would have to build.

use proc_macro2::{Delimiter, Literal, TokenStream, TokenTree};
use syn::visit_mut::VisitMut;

use super::Reader;
use super::fragments::{mark, rebuild, regroup, with_priority};

/// The most tokens in a type or in the struct's generics. It bounds our own recursion over them.
pub(super) const MAX_TYPE_TOKENS: usize = 400;

/// The deepest nesting of types that syn is given. A macro runs unoptimised, and there syn takes
/// tens of kilobytes of stack for each level.
pub(super) const MAX_SYN_DEPTH: usize = 24;

impl Reader {
    /// The text of a well-formed type, or a message that says what is wrong with it.
    pub(super) fn type_text(&mut self, tokens: &TokenStream) -> Result<String, String> {
        let Some(text) = spell(tokens.clone()) else {
            return Err(format!(
                "this type has more than {MAX_TYPE_TOKENS} tokens; give it an alias"
            ));
        };
        if !self.checked_types.contains(&text) {
            let outline = HiddenExpressions::default().hide_in(tokens.clone());
            // The check only improves the message, so a very deep type can be left to rustc.
            if depth(outline.clone()) <= MAX_SYN_DEPTH {
                syn::parse2::<syn::Type>(outline).map_err(|_| "this is not a Rust type")?;
            }
            self.checked_types.insert(text.clone());
        }
        Ok(text)
    }
}

/// The tokens and brackets with blanks between them, unless there are more than
/// [`MAX_TYPE_TOKENS`]. It does not recurse, so it is safe on any input.
pub(super) fn spell(tokens: TokenStream) -> Option<String> {
    let trees_of = |tokens: TokenStream| with_priority(tokens.into_iter().collect()).into_iter();
    let mut words: Vec<String> = Vec::new();
    let mut open = vec![(trees_of(tokens), "")];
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
                open.push((trees_of(group.stream()), closer));
                opener.to_owned()
            }
            Some(tree) => tree.to_string(),
        };
        if !word.is_empty() {
            words.push(word);
        }
        // Groups without delimiters add no word, so the depth needs its own check.
        if words.len().max(open.len()) > MAX_TYPE_TOKENS {
            return None;
        }
    }
    Some(words.join(" "))
}

/// How deep syn may have to recurse to read `outline`, which [`HiddenExpressions::hide_in`] made.
///
/// Each kind of bracket adds a level. So do `&`, `*`, `->` and `unsafe`, up to the next comma.
pub(super) fn depth(outline: TokenStream) -> usize {
    // `angles` has the depth just inside each `<` that is open.
    let (mut current, mut deepest, mut angles, mut previous) = (0, 0, Vec::new(), None);
    for tree in outline {
        match &tree {
            TokenTree::Group(group) => deepest = deepest.max(current + 1 + depth(group.stream())),
            TokenTree::Ident(word) => current += usize::from(word == "unsafe"),
            TokenTree::Punct(punct) => match punct.as_char() {
                '<' => {
                    current += 1;
                    angles.push(current);
                }
                '>' if previous == Some('-') => current += 1,
                '>' => current = angles.pop().map_or(current, |inside| inside - 1),
                ',' => current = angles.last().copied().unwrap_or(0),
                '&' | '*' => current += 1,
                _ => {}
            },
            TokenTree::Literal(_) => {}
        }
        previous = mark(Some(&tree));
        deepest = deepest.max(current);
    }
    deepest
}

/// The expressions that were taken out of some tokens before syn read them.
///
/// Each is replaced by its index with the suffix [`PLACEHOLDER_SUFFIX`], which syn reads as a
/// number. Visiting syn's tree puts the expressions back, exactly as they were written.
#[derive(Default)]
pub(super) struct HiddenExpressions(Vec<TokenStream>);

const PLACEHOLDER_SUFFIX: &str = "hidden";

impl HiddenExpressions {
    /// The *outline* of `tokens`: a copy with placeholders for array lengths, blocks and the values
    /// of attributes, and with no group that lacks delimiters.
    ///
    /// It recurses, so [`spell`] must have accepted the tokens.
    pub fn hide_in(&mut self, tokens: TokenStream) -> TokenStream {
        let mut outline = Vec::new();
        self.extend_outline(&mut outline, tokens.into_iter().collect());
        outline.into_iter().collect()
    }

    fn extend_outline(&mut self, outline: &mut Vec<TokenTree>, mut trees: Vec<TokenTree>) {
        // Within a type, a `;` inside brackets can only come before the length of an array.
        let length = self.hide_after(&mut trees, ';');
        for tree in with_priority(trees) {
            let TokenTree::Group(group) = &tree else {
                outline.push(tree);
                continue;
            };
            match group.delimiter() {
                Delimiter::None => {
                    self.extend_outline(outline, group.stream().into_iter().collect());
                }
                // The arguments of a macro need not be types, and syn does not read them.
                _ if mark(outline.last()) == Some('!') => outline.push(tree),
                _ if mark(outline.last()) == Some('#') => {
                    let mut contents: Vec<TokenTree> = group.stream().into_iter().collect();
                    let value = self.hide_after(&mut contents, '=');
                    outline.push(regroup(group, contents.into_iter().chain(value).collect()));
                }
                Delimiter::Brace => outline.push(self.hide(tree.into())),
                _ => outline.push(regroup(group, self.hide_in(group.stream()))),
            }
        }
        outline.extend(length);
    }

    /// Cuts off what follows the first `separator` in `trees`, and returns its placeholder.
    fn hide_after(&mut self, trees: &mut Vec<TokenTree>, separator: char) -> Option<TokenTree> {
        let at = trees.iter().position(|tree| mark(Some(tree)) == Some(separator))?;
        let expression = trees.split_off(at + 1);
        (!expression.is_empty()).then(|| self.hide(rebuild(expression)))
    }

    fn hide(&mut self, expression: TokenStream) -> TokenTree {
        let placeholder = format!("{}{PLACEHOLDER_SUFFIX}", self.0.len());
        self.0.push(expression);
        placeholder.parse::<Literal>().expect("a number may have any suffix").into()
    }
}

impl VisitMut for HiddenExpressions {
    fn visit_expr_mut(&mut self, expression: &mut syn::Expr) {
        if let syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(number), .. }) = expression
            && number.suffix() == PLACEHOLDER_SUFFIX
            && let Some(hidden) = number.base10_parse().ok().and_then(|at: usize| self.0.get(at))
        {
            *expression = syn::Expr::Verbatim(hidden.clone());
        }
    }
}
