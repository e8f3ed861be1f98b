//! Writes the graph of steps as code, in the arrangement that its layout gives.
//!
//! No step's code runs on past its end. A value that a step holds is in a variable with the step's
//! number, and every other value is on its stack.

use msta_core::grammar::TokenId;
use msta_core::semantics::TypeId;
use msta_core::tables::{ColumnId, NumberedReduction, Packed, PlainAction};
use msta_runtime::ids::{Code, ReductionId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::branches::{Arm, choice, switch};
use super::graph::{Branch, Edge, Graph, StepId, Work};
use super::plan::DirectPlan;
use crate::emit::emitter::{Emitter, Signatures, number, numbered};
use crate::emit::storage::{pop, push};
use crate::layout::{Jump, Layout, Vertex, label};

/// A variable that has the topmost value, and its type.
type Held = Option<(Ident, TypeId)>;

struct Writer<'a> {
    emitter: &'a Emitter<'a>,
    packed: &'a Packed,
    graph: &'a Graph,
    layout: &'a Layout<StepId>,
}

impl Emitter<'_> {
    /// The method behind `Machine::advance`.
    pub(in crate::emit) fn direct_method(&self) -> Option<TokenStream> {
        let (DirectPlan { graph, layout }, packed) = (self.direct.as_ref()?, self.packed?);
        let Signatures { input_lifetime, values, error, carried, .. } = &self.signatures;
        let body = Writer { emitter: self, packed, graph, layout }.body();
        Some(quote! {
            #[inline(always)]
            fn __msta_advance<#input_lifetime>(
                &mut self,
                __values: &mut #values,
                __cursor: &mut __rt::cursor::Cursor<'_, #error>,
                __token: &mut __rt::token::Token<#carried>,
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
        let start = quote!(let __next: __Code;);
        if self.layout.reentered.is_empty() {
            quote!(#start let __resume = __cursor.top(); #code)
        } else {
            quote!(#start let mut __resume = __cursor.top(); '__outer: loop { #code })
        }
    }

    fn dispatch(&self) -> TokenStream {
        let mut arms = TokenStream::new();
        for branch in &self.graph[StepId::START].branches {
            let (key, code) =
                (number(branch.keys[0].into()), self.follow(StepId::START, branch.edge, None));
            arms.extend(quote!(#key => { #code }));
        }
        for &id in &self.layout.reentered {
            if self.resumption(id) >= self.packed.encoded.reading_states {
                let (key, label) = (number(self.resumption(id)), label("before", id));
                let value = self.graph[id].holds.map(pop);
                arms.extend(quote!(#key => break #label #value,));
            }
        }
        quote!(match __resume { #arms _ => return __Exit::Unusual })
    }

    /// The number by which the dispatch knows a step that it can go back to.
    fn resumption(&self, id: StepId) -> usize {
        match self.graph[id].work {
            Work::State(state) => state.index(),
            _ => {
                let earlier = self.layout.reentered.iter().take_while(|&&other| other != id);
                self.packed.encoded.states + earlier.count()
            }
        }
    }

    fn held(&self, id: StepId) -> Held {
        Some((numbered("__held", id.index()), self.graph[id].holds?))
    }

    /// The code of a step, after `before`, which yields the value that it holds.
    fn with_held(&self, id: StepId, before: TokenStream) -> TokenStream {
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

    fn step(&self, id: StepId) -> TokenStream {
        let step = &self.graph[id];
        match step.work {
            Work::Dispatch => self.dispatch(),
            Work::State(state) => self.state(id, state),
            Work::Shift(ty, target) => self.shift(id, ty, target),
            Work::Reduce(reduction) => self.reduce(id, reduction),
            Work::Goto(column) => self.goto(id, column),
        }
    }

    fn state(&self, id: StepId, state: Code) -> TokenStream {
        let branches: Vec<&Branch> = self.graph[id].branches.iter().collect();
        let arms = arms(&branches, &|branch| {
            let next = match branch.edge.target().map(|target| self.graph[target].work) {
                Some(Work::Shift(_, None)) => Some(self.choose_next(state, &branch.keys)),
                _ => None,
            };
            let jump = self.follow(id, branch.edge, None);
            quote!(#next #jump)
        });
        let choice = choice(&quote!(__token.kind.0), arms);
        let state = code(state);
        quote!(__cursor.enter(#state); #choice)
    }

    /// Sets `__next` to the state that `state` shifts into, on a token that is one of `kinds`.
    fn choose_next(&self, state: Code, kinds: &[u16]) -> TokenStream {
        if let [kind] = *kinds
            && let PlainAction::Shift(target) = self.packed.action(state, TokenId(kind.into()))
        {
            let target = code(target);
            return quote!(__next = #target;);
        }
        let state = number(state.index());
        quote!(__next = __TABLES.cell(#state, __token.kind);)
    }

    fn shift(&self, id: StepId, ty: Option<TypeId>, target: Option<Code>) -> TokenStream {
        let held = ty.map(|ty| (numbered("__shifted", id.index()), ty));
        let take = match &held {
            Some((name, ty)) => {
                let value = self.emitter.carried_value(*ty);
                quote!(let #name = #value;)
            }
            None => quote!(__token.value = __rt::None;),
        };
        let (target, then) = match target {
            Some(target) => (code(target), self.follow(id, self.graph[id].branches[0].edge, held)),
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

    fn reduce(&self, id: StepId, reduction_id: ReductionId) -> TokenStream {
        let reduction = self.packed.reductions[reduction_id.index()];
        let (mut code, mut held) = (TokenStream::new(), None);
        if reduction.length == 0 {
            code.extend(quote!(if __cursor.is_full() {
                return __Exit::Unusual;
            }));
        }
        if let Some(routine) = reduction.routine {
            let (index, taken) = (reduction_id.0, self.held(id).map(|held| held.0));
            let call = self.emitter.routine_call(
                routine,
                &quote!(&mut __cursor.frame()),
                taken.as_ref(),
                Some(&quote!(return __Exit::Interrupted(__rt::ids::ReductionId(#index)))),
            );
            held = self.graph[id].makes.map(|ty| (numbered("__made", id.index()), ty));
            let name = held.iter().map(|held| &held.0);
            code.extend(quote!(#(let (#name,) =)* #call;));
        }
        code.extend(match reduction.length {
            0 => quote!(__cursor.push_empty();),
            _ => self.join(reduction_id),
        });
        code.extend(self.follow(id, self.graph[id].branches[0].edge, held));
        code
    }

    /// The targets that need no token are tested first. The others share the code that stores the
    /// value and, if the token is unread, returns for it.
    fn goto(&self, id: StepId, column: ColumnId) -> TokenStream {
        let (step, under) = (&self.graph[id], quote!(__cursor.under().0));
        let (reading, eager): (Vec<&Branch>, Vec<&Branch>) =
            step.branches.iter().partition(|branch| self.graph.reads(self.packed, branch.edge));
        let follow = |branch: &Branch| self.follow(id, branch.edge, self.held(id));
        if reading.is_empty() {
            return choice(&under, arms(&eager, &follow));
        }
        let mut rest = store(self.held(id));
        if step.without_token {
            let top = match reading[..] {
                [only] => self.target_code(only),
                _ => {
                    let offset = self.packed.offset(column);
                    quote!(__TABLES.goto(#offset, __cursor.under()))
                }
            };
            let scan = quote!(__cursor.enter(#top); return __Exit::Shifted;);
            rest.extend(match step.with_token {
                true => quote!(if __token.kind.0 == __TABLES.unread().0 { #scan }),
                false => scan,
            });
        }
        if step.with_token {
            rest.extend(choice(
                &under,
                arms(&reading, &|branch| self.follow(id, branch.edge, None)),
            ));
        }
        switch(&under, &arms(&eager, &follow), rest)
    }

    /// Makes one symbol of those of a reduction that is not empty.
    fn join(&self, id: ReductionId) -> TokenStream {
        let NumberedReduction { length, may_start_empty, .. } = self.packed.reductions[id.index()];
        let start = may_start_empty.then(|| quote!(__cursor.find_start(#length);));
        if length == 1 { TokenStream::new() } else { quote!(#start __cursor.join(#length);) }
    }

    fn target_code(&self, branch: &Branch) -> TokenStream {
        let state = branch.edge.target().map(|target| number(self.resumption(target)));
        quote!(__Code(#state))
    }

    fn follow(&self, source: StepId, edge: Edge, held: Held) -> TokenStream {
        match edge {
            Edge::To(target) => self.jump(source, target, held),
            Edge::Join(reduction, target) => {
                let (join, jump) = (self.join(reduction), self.jump(source, target, held));
                quote!(#join #jump)
            }
            Edge::Accept => quote!(return __Exit::Accepted;),
            Edge::Unusual => quote!(return __Exit::Unusual;),
        }
    }

    /// Goes on at `target`, with the topmost value where that expects it.
    fn jump(&self, source: StepId, target: StepId, held: Held) -> TokenStream {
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

/// An expression for a code.
fn code(Code(number): Code) -> TokenStream {
    quote!(__Code(#number))
}

fn arms(branches: &[&Branch], code: &dyn Fn(&Branch) -> TokenStream) -> Vec<Arm> {
    let keys = |branch: &Branch| branch.keys.iter().map(|&key| key.into()).collect();
    branches.iter().map(|branch| Arm { keys: keys(branch), code: code(branch) }).collect()
}
