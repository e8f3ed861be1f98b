//! Writes `parse_tree`, and the machine that it runs.
//!
//! That machine reads tokens as the other does, but has tables of its own, and runs no action of a
//! rule. It notes each step in a log, from which the runtime then builds the tree.

use msta_core::tree::TreePlan;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::emitter::{Emitter, Goal, Signatures, number};

impl Emitter<'_> {
    pub(super) fn tree_module(&self, plan: &TreePlan) -> Ident {
        self.user_ident(&plan.module, self.located(plan.module.origin))
    }

    /// The plan of the module, which even a grammar that can have no tree gets.
    pub(super) fn module_plan(&self) -> Option<&TreePlan> {
        self.semantics.tree.as_ref().or(self.semantics.tree_stand_in.as_ref())
    }

    pub(super) fn tree_machine(&self) -> Option<TokenStream> {
        let plan = self.semantics.tree.as_ref()?;
        let Signatures { parser, parameters, where_clause, values, carried, .. } = &self.signatures;
        let log = quote! {
            #[inline(always)]
            fn log(&mut self) -> __rt::Option<&mut __rt::tree::Log> {
                __rt::Some(&mut self.log)
            }
        };
        let (reader, joint) =
            (self.reader_impl(Goal::Tree), self.joint_impl(Goal::Tree, &Some(log)));
        let (sink, shapes) = (self.tree_sink(), self.shapes(plan));
        Some(quote! {
            struct __TreeMachine<'__parser, #parameters __Reader> #where_clause {
                parser: &'__parser mut #parser,
                values: #values,
                reader: __Reader,
                log: __rt::tree::Log,
                kept: __rt::tree::Kept<#carried>,
            }

            #shapes
            #reader
            #sink
            #joint
        })
    }

    fn tree_sink(&self) -> TokenStream {
        let Signatures { carried, error, .. } = &self.signatures;
        let head = self.machine_impl(Goal::Tree, &quote!(__rt::machine::Sink<#carried, #error>));
        let borrowed = self.borrowed_tokens().into_iter().map(|token| number(token.index()));
        quote! {
            #head {
                #[inline(always)]
                fn shift(
                    &mut self,
                    __token: &mut __rt::token::Token<#carried>,
                ) -> __rt::Result<(), #error> {
                    self.log.shift(__TREE_TABLES, __token);
                    if false #(|| __token.kind.0 == #borrowed)* {
                        self.kept.keep(__token);
                    }
                    __token.value = __rt::None;
                    __rt::Ok(())
                }

                fn insert(&mut self, __kind: __Kind, __span: __rt::Span) -> __rt::Result<(), #error> {
                    self.log.insert(__kind, __span);
                    __rt::Ok(())
                }

                #[inline(always)]
                fn reduce(
                    &mut self,
                    __id: __rt::ids::ReductionId,
                    _: &mut __rt::action::Frame<'_, #error>,
                ) -> __rt::Result<__rt::tables::Reduction, __rt::action::Interrupt> {
                    __rt::Ok(self.log.reduce(__TREE_TABLES, __id))
                }

                fn skip(&mut self, __kind: __Kind, __span: __rt::Span) {
                    self.log.remove(__kind, __span);
                }
            }
        }
    }

    fn shapes(&self, plan: &TreePlan) -> TokenStream {
        let module = self.tree_module(plan);
        let kinds = plan.kinds.iter().map(|kind| Ident::new(&kind.name, Span::call_site()));
        let tokens = plan.token_kinds.iter().map(|kind| number(kind.index()));
        let (heads, shapes, smallest) = match self.tree_tables {
            Some(tables) => (&tables.heads[..], &tables.shapes[..], &tables.smallest[..]),
            None => Default::default(),
        };
        let [heads, shapes] = [heads, shapes].map(Literal::byte_string);
        let smallest = smallest.iter().map(|steps| Literal::byte_string(steps));
        let skipped = number(plan.skipped.index());
        quote! {
            static __SHAPES: __rt::tree::shapes::Shapes<#module::Kind> = __rt::tree::shapes::Shapes {
                kinds: &[#(#module::Kind::#kinds),*],
                token_kinds: &[#(#tokens),*],
                skipped: #skipped,
                heads: #heads,
                shapes: #shapes,
                smallest: &[#(#smallest),*],
            };
        }
    }

    /// The twin of the method `name`, which parses the start symbol with this `index`.
    pub(super) fn tree_method(
        &self,
        name: &str,
        index: usize,
        attributes: &TokenStream,
    ) -> Option<TokenStream> {
        let module = self.tree_module(self.module_plan()?);
        let Signatures { input_lifetime, input, error, arguments, .. } = &self.signatures;
        let name = Ident::new(&format!("{name}_tree"), Span::call_site());
        let (visibility, start) = (&self.header.visibility, number(index));
        if self.semantics.tree.is_none() {
            // An error has been reported, so this is never run.
            return Some(quote! {
                #attributes
                #visibility fn #name<#input_lifetime>(
                    &mut self,
                    _: impl ::core::marker::Sized,
                ) -> __rt::tree::Tree<'input, #module::Kind, #error> {
                    ::core::unreachable!()
                }
            });
        }
        let values = self.new_values(&quote!(__input));
        Some(quote! {
            #attributes
            ///
            /// It runs no action of a rule, and repairs each error. So it gives a tree for any
            /// input.
            #[must_use]
            #visibility fn #name<#input_lifetime>(
                &mut self,
                __input: &'input #input,
            ) -> __rt::tree::Tree<'input, #module::Kind, #error> {
                #values
                let mut __machine = __TreeMachine::<'_, #arguments _> {
                    parser: self,
                    values: __values,
                    reader: __rt::input::Lexer::new(__input),
                    log: ::core::default::Default::default(),
                    kept: ::core::default::Default::default(),
                };
                __rt::driver::parse_tree(&mut __machine, __rt::ids::StartId(#start), __input, &__SHAPES)
            }
        })
    }
}
