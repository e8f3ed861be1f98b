//! Writes the finite automaton of a small scanner grammar as code.
//!
//! `__at` is the position, and `__width` is what has still to be passed of the character there. A
//! move that has called an action ends at the dispatch, or with the token that it emitted.

use msta_runtime::scanner::regular::{ACCEPT, LEAVE, MAX_SLOTS, PEEK, Regular, STEPS, Step};
use msta_runtime::tables::{ERROR, Kind, Tables};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::super::types::Signatures;
use super::super::{Emitter, number};
use super::branches::{Arm, choice};
use super::{MAX_BLOCKS, MAX_STATES, MAX_STEPS};
use crate::byte_sets::ByteSets;
use crate::groups::{Groups, grouped};
use crate::layout::{Jump, Layout, Vertex, label};

/// Each row where a token may end has a move for each way to start the next, so they add up fast.
const MAX_MOVES: usize = 1_000;

/// 0 is the dispatch, and the others are the rows in order.
#[derive(Clone, Copy, PartialEq)]
struct RowId(usize);

impl Vertex for RowId {
    const START: RowId = RowId(0);

    fn index(self) -> usize {
        self.0
    }
}

struct Automaton<'a> {
    regular: Regular<'a>,
    tables: Tables<'a>,
}

struct Writer<'a> {
    emitter: &'a Emitter<'a>,
    automaton: &'a Automaton<'a>,
    layout: Layout<RowId>,
    sets: ByteSets,
}

impl Emitter<'_> {
    /// The method behind `Scanner::make_moves`, unless the automaton is too large.
    pub(in super::super) fn moves_method(&self) -> Option<TokenStream> {
        let automaton =
            &Automaton { regular: self.product?.regular?, tables: self.product?.tables };
        let layout = automaton.layout()?;
        let body = Writer { emitter: self, automaton, layout, sets: ByteSets::default() }.body();
        let Signatures { input_lifetime, values, error, .. } = &self.signatures;
        Some(quote! {
            #[inline(always)]
            fn __msta_moves<#input_lifetime>(
                &mut self,
                __values: &mut #values,
                __head: &mut __rt::scanner::regular::Head<'_, #error>,
            ) -> __rt::scanner::regular::Stop {
                use __rt::scanner::regular::Stop as __Stop;
                #body
            }
        })
    }
}

impl Automaton<'_> {
    fn row_count(&self) -> usize {
        self.regular.cells.len() / 4 / self.regular.width
    }

    /// A row is known to the tables by its first cell.
    fn first_cell(&self, id: RowId) -> u32 {
        ((id.0 - 1) * self.regular.width) as u32
    }

    fn id(&self, row: u32) -> RowId {
        RowId(row as usize / self.regular.width + 1)
    }

    fn states(&self) -> impl Iterator<Item = RowId> {
        (1..=self.row_count()).map(RowId).filter(|&id| self.regular.is_state(self.first_cell(id)))
    }

    /// The distinct cells of a row, each with its kinds.
    fn cells(&self, row: u32) -> Groups<u32, usize> {
        let kinds = (0..self.regular.width).filter(|&kind| kind != usize::from(ERROR));
        grouped(kinds.map(|kind| (kind, self.regular.cell(row, kind as Kind))))
    }

    /// Adds the moves that `cell` can come to when it has peeked.
    fn add_moves(&self, cell: u32, moves: &mut Vec<u32>) {
        if (PEEK..ACCEPT).contains(&cell) {
            self.cells(cell - PEEK).iter().for_each(|&(next, _)| self.add_moves(next, moves));
        } else if !moves.contains(&cell) {
            moves.push(cell);
        }
    }

    fn moves(&self, cell: u32) -> Vec<u32> {
        let mut moves = Vec::new();
        self.add_moves(cell, &mut moves);
        moves
    }

    /// The steps of a move, and the cell after them.
    fn steps(&self, mut cell: u32) -> (Vec<Step>, u32) {
        let mut steps = Vec::new();
        while (STEPS..PEEK).contains(&cell) {
            steps.push(self.regular.step(cell));
            cell = self.regular.step(cell).next;
        }
        (steps, cell)
    }

    fn layout(&self) -> Option<Layout<RowId>> {
        if !(1..=MAX_STATES).contains(&self.row_count()) {
            return None;
        }
        let (mut targets, mut moves, mut calls) = (vec![Vec::new(); self.row_count() + 1], 0, 0);
        for id in self.states() {
            targets[0].push(id);
            for (cell, _) in self.cells(self.first_cell(id)) {
                for each in self.moves(cell) {
                    let (steps, last) = self.steps(each);
                    let count = steps.iter().filter(|step| step.call.is_some()).count();
                    targets[id.0].extend((count == 0 && last < STEPS).then(|| self.id(last)));
                    (moves, calls) = (moves + 1, calls + count);
                }
            }
            if moves > MAX_MOVES || calls > MAX_STEPS {
                return None;
            }
        }
        let layout = Layout::new(targets, vec![false; self.row_count() + 1]);
        (layout.blocks.len() <= MAX_BLOCKS).then_some(layout)
    }

    /// The bytes on which a row stays as it is.
    fn run(&self, row: u32) -> Vec<u8> {
        let stays =
            |class: &[u8]| self.regular.cell(row, Kind::from_le_bytes([class[0], class[1]])) == row;
        let (low, high) = (self.regular.classes.low, self.regular.classes.high);
        let has_all_high = high.chunks(6).all(|entry| stays(&entry[4..]));
        let stays_on = |&byte: &u8| {
            low.get(2 * usize::from(byte)..)
                .filter(|rest| !rest.is_empty())
                .map_or(has_all_high, stays)
        };
        (0..=255).filter(stays_on).collect()
    }
}

impl Writer<'_> {
    fn body(&mut self) -> TokenStream {
        let (automaton, mut arms) = (self.automaton, TokenStream::new());
        for id in automaton.states() {
            let (key, code) = (number(id.0 - 1), self.jump(RowId::START, id));
            arms.extend(quote!(#key => { #code }));
        }
        let width = Literal::u32_unsuffixed(automaton.regular.width as u32);
        let mut code = quote!(match __head.row / #width { #arms _ => break '__outer __Stop::Left });
        for id in self.layout.blocks.clone() {
            let (label, next) = (label("before", id), self.row(id));
            code = quote!(#label: { #code } #next);
        }
        let sets = self.sets.tables();
        quote! {
            #sets
            let __input = __rt::input::Slice::bytes(__values.input);
            let mut __at = __head.position;
            let __stop = '__outer: loop { #code };
            __head.position = __at;
            __stop
        }
    }

    fn row(&mut self, id: RowId) -> TokenStream {
        let (automaton, row) = (self.automaton, self.automaton.first_cell(id));
        let run = self.sets.skip(&automaton.run(row), &quote!(__rt));
        let cells = automaton.cells(row).into_iter();
        let arms = cells.map(|(cell, keys)| Arm { keys, code: self.cell(id, cell) }).collect();
        let choice = choice(&quote!(__kind), arms);
        let code = quote! {
            #run
            let (__kind, __width) = __REGULAR.character(__input, __at);
            #choice
        };
        match self.layout.continued[id.0].then(|| label("again", id)) {
            Some(label) => quote!(#label: loop { #code }),
            None => code,
        }
    }

    fn cell(&mut self, id: RowId, cell: u32) -> TokenStream {
        let moves = self.automaton.moves(cell).into_iter();
        let arms = moves.map(|it| Arm { keys: vec![it as usize], code: self.make_move(id, it) });
        choice(&quote!(__REGULAR.peek(#cell, __input, __at + __width)), arms.collect())
    }

    fn make_move(&mut self, id: RowId, cell: u32) -> TokenStream {
        let (steps, last) = self.automaton.steps(cell);
        let (mut code, mut advance) = (TokenStream::new(), Some(quote!(__at += __width;)));
        for step in &steps {
            code.extend(advance.take_if(|_| step.advances));
            code.extend(step.call.map(|(reduction, depth)| self.call(reduction, depth)));
            let slot = number(step.slot);
            code.extend((step.slot != MAX_SLOTS).then(|| quote!(__head.mark(#slot, __at);)));
        }
        code.extend(match last {
            ACCEPT => quote!(break '__outer __Stop::Accepted;),
            LEAVE => {
                let row = self.automaton.first_cell(id);
                quote!(__head.row = #row; break '__outer __Stop::Left;)
            }
            row if steps.iter().any(|step| step.call.is_some()) => quote! {
                #advance
                __head.row = #row;
                if __values.emitted.is_empty() { continue '__outer; }
                break '__outer __Stop::Emitted;
            },
            row => {
                let jump = self.jump(id, self.automaton.id(row));
                quote!(#advance #jump)
            }
        });
        code
    }

    fn call(&self, reduction: u16, depth: u8) -> TokenStream {
        let routine = self.automaton.tables.reduction(reduction.into()).routine;
        let call = self.emitter.routine_call(
            usize::from(routine) - 1,
            &quote!(&mut __head.frame(#depth, __at)),
            None,
            Some(&quote!(break '__outer __Stop::Interrupted)),
        );
        quote!(#call;)
    }

    fn jump(&mut self, source: RowId, target: RowId) -> TokenStream {
        let (before, again) = (label("before", target), label("again", target));
        match self.layout.jump(source, target) {
            Jump::Nest => self.row(target),
            Jump::Break => quote!(break #before;),
            Jump::Continue => quote!(continue #again;),
            Jump::Reenter => {
                let row = self.automaton.first_cell(target);
                quote!(__head.row = #row; continue '__outer;)
            }
        }
    }
}
