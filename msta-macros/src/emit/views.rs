//! Writes the module that `%tree` names: the enum `Kind`, and the typed views of nodes.
//!
//! The grammar's names become types here, and may be `Option` or `Some`. So every other path is
//! absolute, or goes through `__rt`.
//!
//! Lints pass over these items because none of their tokens is the user's. An `#[allow]` would be
//! an error where the user has a `#![forbid]`.

use msta_core::tree::{Count, Field, Form, KindId, TreePlan, Variant, View, ViewId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::emitter::Emitter;

impl Emitter<'_> {
    /// `msta` is the path of that crate.
    pub(super) fn views(&self, msta: &TokenStream) -> Option<TokenStream> {
        let plan = self.module_plan()?;
        let (module, visibility) = (self.tree_module(plan), &self.header.visibility);
        let (names, docs): (Vec<_>, Vec<_>) =
            plan.kinds.iter().map(|kind| (ident(&kind.name), &kind.doc)).unzip();
        let text = match self.reads_source() {
            true => self.signatures.input.clone(),
            false => quote!(::core::primitive::str),
        };
        // rustc checks no use of a type that has an error in it.
        let unknown = || {
            let error = self.unknown_value();
            quote!([(); #error])
        };
        let views = plan.views.iter().map(|it| view(plan, it, &unknown));
        Some(quote! {
            /// The kinds and the typed views of the nodes that `parse_tree` makes.
            #visibility mod #module {
                use #msta::__private::runtime as __rt;

                /// What a node or a leaf of a tree is.
                #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
                #[repr(u16)]
                pub enum Kind {
                    #(#[doc = #docs] #names,)*
                }

                impl __rt::tree::Language for Kind {
                    type Text = #text;
                }

                #(#views)*
            }
        })
    }
}

fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(keyword) => Ident::new_raw(keyword, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}

fn node_type() -> TokenStream {
    quote!(__rt::tree::Node<'tree, Kind>)
}

fn kind(plan: &TreePlan, id: KindId) -> TokenStream {
    let name = ident(&plan.kinds[id].name);
    quote!(Kind::#name)
}

fn view_name(plan: &TreePlan, id: ViewId) -> Ident {
    ident(&plan.views[id].name)
}

/// `unknown` gives the type of a faulty symbol.
fn view(plan: &TreePlan, view: &View, unknown: &dyn Fn() -> TokenStream) -> TokenStream {
    let (name, node) = (ident(&view.name), node_type());
    let (definition, cast, unwrap, methods) = match &view.form {
        Form::Struct(own, fields) => {
            let own = kind(plan, *own);
            (
                quote!(pub struct #name<'tree>(#node);),
                quote!((node.kind() == #own).then_some(Self(node))),
                quote!(self.0),
                fields.iter().map(|field| method(plan, field, unknown)).collect(),
            )
        }
        Form::Enum(variants) => {
            let names: Vec<Ident> = variants.iter().map(|variant| ident(&variant.name)).collect();
            let views = variants.iter().map(|variant| view_name(plan, variant.view));
            let docs = views.clone().map(|view| format!("The node as the view `{view}`."));
            let arms = variants.iter().map(|variant| cast_arm(plan, variant));
            (
                quote!(pub enum #name<'tree> { #(#[doc = #docs] #names(#views<'tree>),)* }),
                quote!(match node.kind() { #(#arms)* _ => __rt::None }),
                quote!(match self { #(Self::#names(view) => view.node(),)* }),
                quote!(),
            )
        }
    };
    let doc = &view.doc;
    quote! {
        #[doc = #doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #definition

        impl<'tree> #name<'tree> {
            /// The view of `node`, if that is of the right kind.
            #[inline]
            pub fn cast(node: #node) -> __rt::Option<Self> {
                #cast
            }

            /// The node without its type.
            #[inline]
            pub fn node(self) -> #node {
                #unwrap
            }

            #methods
        }
    }
}

fn cast_arm(plan: &TreePlan, variant: &Variant) -> TokenStream {
    let (name, view) = (ident(&variant.name), view_name(plan, variant.view));
    let kinds = variant.kinds.iter().map(|&id| kind(plan, id));
    quote!(#(#kinds)|* => #view::cast(node).map(Self::#name),)
}

fn method(plan: &TreePlan, field: &Field, unknown: &dyn Fn() -> TokenStream) -> TokenStream {
    let (name, sites) = (ident(&field.method), &field.sites);
    if field.is_unknown {
        let ty = unknown();
        return quote!(#[doc(hidden)] pub fn #name(self) -> #ty { ::core::unreachable!() });
    }
    let (item, cast) = match field.view.map(|id| view_name(plan, id)) {
        Some(view) => (quote!(#view<'tree>), quote!(#view::cast)),
        None => (node_type(), quote!(__rt::Some)),
    };
    let (words, ty, find) = match field.count {
        Count::One => ("child that is", item, quote!(child)),
        Count::Optional => {
            ("child, if any, that is", quote!(__rt::Option<#item>), quote!(optional_child))
        }
        Count::Many => {
            let ty = quote!(impl ::core::iter::Iterator<Item = #item> + ::core::clone::Clone + use<'tree>);
            ("children that are", ty, quote!(children))
        }
    };
    let doc = format!("The {words} named `@{}`.", field.name);
    quote! {
        #[doc = #doc]
        #[inline]
        pub fn #name(self) -> #ty {
            __rt::tree::fields::#find(self.0, &[#(#sites),*], #cast)
        }
    }
}
