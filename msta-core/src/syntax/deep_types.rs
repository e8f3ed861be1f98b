//! Hides from syn the parts of a struct's signature that are nested too deeply for it.
//!
//! Generated code only repeats the bounds, the defaults and the sides of `where` predicates. So a
//! name can stand for such a part while syn reads the rest, and rustc judges the part itself.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::visit_mut::{self, VisitMut};

use super::cursor::Cursor;
use super::types::{HiddenExpressions, MAX_SYN_DEPTH, depth};

const PLACEHOLDER_PREFIX: &str = "__hidden";

/// The parts that were taken out. Visiting syn's tree puts them back, as they were written.
#[derive(Default)]
pub(super) struct HiddenTypes(Vec<TokenStream>);

impl HiddenTypes {
    /// `signature` with a placeholder for each deep part, and without the fields of a tuple struct.
    pub fn hide_in(&mut self, signature: TokenStream) -> TokenStream {
        let mut cursor = Cursor::new(signature, Span::call_site());
        while !cursor.at_end() && !cursor.eat_word("struct") {
            cursor.skip(1);
        }
        cursor.skip(1);
        let has_parameters = cursor.eat("<");
        let mut outline = cursor.since(0);
        if has_parameters {
            self.hide_in_list(&mut cursor, &mut outline, List::Parameters);
        }
        if cursor.eat_group(Delimiter::Parenthesis).is_some() {
            outline
                .extend([TokenTree::from(Group::new(Delimiter::Parenthesis, TokenStream::new()))]);
        }
        let start = cursor.position;
        if cursor.eat_word("where") {
            outline.extend(cursor.since(start));
            self.hide_in_list(&mut cursor, &mut outline, List::Predicates);
        }
        outline.extend(cursor.take_rest());
        outline
    }

    /// Copies a list to `outline`, up to and with the `>` or the `;` that ends it.
    fn hide_in_list(&mut self, cursor: &mut Cursor, outline: &mut TokenStream, list: List) {
        let mut separator = Some(',');
        while matches!(separator, Some(',' | ':' | '=')) {
            let part = take_part(cursor);
            let is_name = list == List::Parameters && separator == Some(',');
            // The list of parameters is one level itself.
            let is_deep =
                depth(HiddenExpressions::default().hide_in(part.clone())) >= MAX_SYN_DEPTH;
            outline.extend(if is_deep && !is_name { self.hide(part) } else { part });
            let start = cursor.position;
            separator = cursor.punct(0);
            cursor.skip(1);
            outline.extend(cursor.since(start));
        }
    }

    fn hide(&mut self, part: TokenStream) -> TokenStream {
        let name = Ident::new(&format!("{PLACEHOLDER_PREFIX}{}", self.0.len()), Span::call_site());
        self.0.push(part);
        TokenTree::from(name).into()
    }

    fn hidden_by(&self, path: &syn::Path) -> Option<TokenStream> {
        let name = path.get_ident()?.to_string();
        self.0.get(name.strip_prefix(PLACEHOLDER_PREFIX)?.parse::<usize>().ok()?).cloned()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum List {
    Parameters,
    Predicates,
}

/// Takes the tokens up to the next `,`, `:`, `=`, `;` or `>` outside of their own angle brackets.
fn take_part(cursor: &mut Cursor) -> TokenStream {
    let (start, mut open_angles) = (cursor.position, 0);
    while !cursor.at_end() {
        if cursor.eat("->") || cursor.eat("::") {
            continue;
        }
        match cursor.punct(0) {
            Some(',' | ':' | '=' | ';' | '>') if open_angles == 0 => break,
            Some('<') => open_angles += 1,
            Some('>') => open_angles -= 1,
            _ => {}
        }
        cursor.skip(1);
    }
    cursor.since(start)
}

impl VisitMut for HiddenTypes {
    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        if let syn::Type::Path(written) = ty
            && let Some(hidden) = self.hidden_by(&written.path)
        {
            *ty = syn::Type::Verbatim(hidden);
        } else {
            visit_mut::visit_type_mut(self, ty);
        }
    }

    fn visit_type_param_bound_mut(&mut self, bound: &mut syn::TypeParamBound) {
        if let syn::TypeParamBound::Trait(written) = bound
            && let Some(hidden) = self.hidden_by(&written.path)
        {
            *bound = syn::TypeParamBound::Verbatim(hidden);
        }
    }
}
