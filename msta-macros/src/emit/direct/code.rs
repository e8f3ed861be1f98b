//! Writes the graph of steps as code, in the arrangement that its layout gives.
//!
//! No step's code runs on past its end. A value that a step holds is in a variable with the step's
//! number, and every other value is on its stack.

use msta_core::semantics::TypeId;
use msta_runtime::tables::{Code, Reduction, Tables};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::super::storage::{pop, push};
use super::super::types::Signatures;
use super::super::{Emitter, number, numbered};
use super::Direct;
use super::branches::{Arm, choice, switch};
use super::graph::{Branch, Edge, Graph, NodeId, Step};
use crate::layout::{Jump, Layout, Vertex, label};

/// A variable that has the topmost value, and its type.
type Held = Option<(Ident, TypeId)>;

struct Writer<'a> {
    emitter: &'a Emitter<'a>,
    tables: Tables<'a>,
    graph: &'a Graph,
    layout: &'a Layout<NodeId>,
}

impl Emitter<'_> {
    /// The method behind `Machine::advance`.
    pub(in super::super) fn direct_method(&self) -> Option<TokenStream> {
        let (Direct { graph, layout }, product) = (self.direct.as_ref()?, self.product?);
        let Signatures { input_lifetime, values, error, carried, .. } = &self.signatures;
        let body = Writer { emitter: self, tables: product.tables, graph, layout }.body();
        Some(quote! {
            #[inline(always)]
            fn __msta_advance<#input_lifetime>(
                &mut self,
                __values: &mut #values,
                __cursor: &mut __rt::driver::Cursor<'_, #error>,
                __token: &mut __rt::machine::Token<#carried>,
            ) -> __rt::machine::Exit {
                use __rt::machine::Exit as __Exit;
                #body
            }
        })
    }
}

impl Writer<'_> {
    fn body(&self) -> TokenStream {
        let mut code = self.dispatch();
        for &id in &self.layout.blocks {
            let label = label("before", id);
            code = self.with_held(id, quote!(#label: { #code }));
        }
        let start = quote!(let __next: __rt::u16;);
        if self.layout.reentered.is_empty() {
            quote!(#start let __resume = __cursor.top(); #code)
        } else {
            quote!(#start let mut __resume = __cursor.top(); '__outer: loop { #code })
        }
    }

    fn dispatch(&self) -> TokenStream {
        let mut arms = TokenStream::new();
        for branch in &self.graph[NodeId::START].branches {
            let (key, code) =
                (number(branch.keys[0].into()), self.follow(NodeId::START, branch.edge, None));
            arms.extend(quote!(#key => { #code }));
        }
        for &id in &self.layout.reentered {
            if self.resumption(id) >= self.tables.reading_states {
                let (key, label) = (number(self.resumption(id)), label("before", id));
                let value = self.graph[id].holds.map(pop);
                arms.extend(quote!(#key => break #label #value,));
            }
        }
        quote!(match __resume { #arms _ => return __Exit::Unusual })
    }

    /// The number by which the dispatch knows a step that it can go back to.
    fn resumption(&self, id: NodeId) -> usize {
        match self.graph[id].step {
            Step::State(state) => state.into(),
            _ => {
                let earlier = self.layout.reentered.iter().take_while(|&&other| other != id);
                self.tables.states + earlier.count()
            }
        }
    }

    fn held(&self, id: NodeId) -> Held {
        Some((numbered("__held", id.index()), self.graph[id].holds?))
    }

    /// The code of a step, after `before`, which yields the value that it holds.
    fn with_held(&self, id: NodeId, before: TokenStream) -> TokenStream {
        let (mut code, is_loop) = (self.step(id), self.layout.continued[id.index()]);
        if is_loop {
            let label = label("again", id);
            code = quote!(#label: loop { #code });
        }
        match self.held(id) {
            Some((name, _)) if is_loop => quote!(let mut #name = #before; #code),
            Some((name, _)) => quote!(let #name = #before; #code),
            None => quote!(#before #code),
        }
    }

    fn step(&self, id: NodeId) -> TokenStream {
        let node = &self.graph[id];
        match node.step {
            Step::Dispatch => self.dispatch(),
            Step::State(state) => self.state(id, state),
            Step::Shift(ty, target) => self.shift(id, ty, target),
            Step::Reduce(index) => self.reduce(id, self.tables.reduction(index.into())),
            Step::Goto { offset, .. } => self.goto(id, offset),
        }
    }

    fn state(&self, id: NodeId, state: Code) -> TokenStream {
        let branches: Vec<&Branch> = self.graph[id].branches.iter().collect();
        let arms = arms(&branches, &|branch| {
            let next = match branch.edge.target().map(|target| self.graph[target].step) {
                Some(Step::Shift(_, None)) => Some(match branch.keys[..] {
                    [kind] => {
                        let target = self.tables.cell(state.into(), kind);
                        quote!(__next = #target;)
                    }
                    _ => quote!(__next = __TABLES.cell(#state as __rt::usize, __token.kind);),
                }),
                _ => None,
            };
            let jump = self.follow(id, branch.edge, None);
            quote!(#next #jump)
        });
        let choice = choice(&quote!(__token.kind), arms);
        quote!(__cursor.enter(#state); #choice)
    }

    fn shift(&self, id: NodeId, ty: Option<TypeId>, target: Option<Code>) -> TokenStream {
        let held = ty.map(|ty| (numbered("__shifted", id.index()), ty));
        let take = match &held {
            Some((name, ty)) => {
                let value = self.emitter.carried_value(*ty);
                quote!(let #name = #value;)
            }
            None => quote!(__token.value = __rt::None;),
        };
        let (target, then) = match target {
            Some(target) => {
                (quote!(#target), self.follow(id, self.graph[id].branches[0].edge, held))
            }
            None => {
                let store = store(held);
                (quote!(__next), quote!(#store return __Exit::Shifted;))
            }
        };
        quote! {
            if __cursor.is_full() { return __Exit::Unusual; }
            __cursor.shift(__token, #target);
            #take
            #then
        }
    }

    fn reduce(&self, id: NodeId, reduction: Reduction) -> TokenStream {
        let (mut code, mut held) = (TokenStream::new(), None);
        if reduction.length == 0 {
            code.extend(quote!(if __cursor.is_full() {
                return __Exit::Unusual;
            }));
        }
        if let Some(routine) = usize::from(reduction.routine).checked_sub(1) {
            let (index, taken) = (reduction.index, self.held(id).map(|held| held.0));
            let call = self.emitter.routine_call(
                routine,
                &quote!(&mut __cursor.frame()),
                taken.as_ref(),
                Some(&quote!(return __Exit::Interrupted(#index))),
            );
            held = self.graph[id].makes.map(|ty| (numbered("__made", id.index()), ty));
            let name = held.iter().map(|held| &held.0);
            code.extend(quote!(#(let (#name,) =)* #call;));
        }
        code.extend(match reduction.length {
            0 => quote!(__cursor.push_empty();),
            _ => join(reduction),
        });
        code.extend(self.follow(id, self.graph[id].branches[0].edge, held));
        code
    }

    /// The targets that need no token come first. All the others start alike.
    fn goto(&self, id: NodeId, offset: u32) -> TokenStream {
        let (node, under) = (&self.graph[id], quote!(__cursor.under()));
        let (reading, eager): (Vec<&Branch>, Vec<&Branch>) =
            node.branches.iter().partition(|branch| self.graph.reads(&self.tables, branch.edge));
        let follow = |branch: &Branch| self.follow(id, branch.edge, self.held(id));
        if reading.is_empty() {
            return choice(&under, arms(&eager, &follow));
        }
        let mut rest = store(self.held(id));
        if node.without_token {
            let top = match reading[..] {
                [only] => self.target_code(only),
                _ => {
                    quote!(__TABLES.goto_at(#offset, #under))
                }
            };
            let scan = quote!(__cursor.enter(#top); return __Exit::Shifted;);
            rest.extend(match node.with_token {
                true => quote!(if __token.kind == __TABLES.unread() { #scan }),
                false => scan,
            });
        }
        if node.with_token {
            rest.extend(choice(
                &under,
                arms(&reading, &|branch| self.follow(id, branch.edge, None)),
            ));
        }
        switch(&under, &arms(&eager, &follow), rest)
    }

    fn target_code(&self, branch: &Branch) -> TokenStream {
        let state = branch.edge.target().map(|target| number(self.resumption(target)));
        quote!(#state)
    }

    fn follow(&self, source: NodeId, edge: Edge, held: Held) -> TokenStream {
        match edge {
            Edge::To(target) => self.jump(source, target, held),
            Edge::Join(reduction, target) => {
                let (join, jump) = (join(reduction), self.jump(source, target, held));
                quote!(#join #jump)
            }
            Edge::Accept => quote!(return __Exit::Accepted;),
            Edge::Unusual => quote!(return __Exit::Unusual;),
        }
    }

    /// Goes on at `target`, with the topmost value where that expects it.
    fn jump(&self, source: NodeId, target: NodeId, held: Held) -> TokenStream {
        let how = self.layout.jump(source, target);
        let wanted = self.held(target).filter(|_| how != Jump::Reenter);
        let (store, value) = match (held, &wanted) {
            (held, None) => (store(held), TokenStream::new()),
            (Some((name, _)), Some(_)) => (TokenStream::new(), quote!(#name)),
            (None, Some((_, ty))) => (TokenStream::new(), pop(*ty)),
        };
        let jump = match how {
            Jump::Nest => self.with_held(target, value),
            Jump::Break => {
                let label = label("before", target);
                quote!(break #label #value;)
            }
            Jump::Continue => {
                // A step that comes straight back to itself has its value in place.
                let name = wanted.iter().filter(|_| source != target).map(|held| &held.0);
                let label = label("again", target);
                quote!(#(#name = #value;)* continue #label;)
            }
            Jump::Reenter => {
                let key = number(self.resumption(target));
                quote!(__resume = #key; continue '__outer;)
            }
        };
        quote!(#store #jump)
    }
}

fn store(held: Held) -> TokenStream {
    held.map_or_else(TokenStream::new, |(name, ty)| push(ty, &quote!(#name)))
}

fn join(Reduction { length, may_start_empty, .. }: Reduction) -> TokenStream {
    if length == 1 { TokenStream::new() } else { quote!(__cursor.join(#length, #may_start_empty);) }
}

fn arms(branches: &[&Branch], code: &dyn Fn(&Branch) -> TokenStream) -> Vec<Arm> {
    let keys = |branch: &Branch| branch.keys.iter().map(|&key| key.into()).collect();
    branches.iter().map(|branch| Arm { keys: keys(branch), code: code(branch) }).collect()
}
