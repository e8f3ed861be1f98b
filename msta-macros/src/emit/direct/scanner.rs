//! Writes the finite automaton of a small scanner grammar as code.
//!
//! In that code `__at` is the position, and `__width` is the width of the character there. After a
//! move that has run an action, the code returns if a token was emitted, and otherwise starts again
//! at the dispatch.

use msta_core::alphabet::Alphabet;
use msta_core::tables::{Packed, ScannerAutomaton};
use msta_runtime::ids::Kind;
use msta_runtime::tables::scanner::{Call, Cell, Move, Row, Task};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::branches::{Arm, choice};
use super::plan::{MAX_BLOCKS, MAX_STATES, MAX_STEPS};
use crate::byte_sets::ByteSets;
use crate::emit::emitter::{Emitter, Signatures, number};
use crate::groups::{Groups, grouped};
use crate::layout::{Jump, Layout, Vertex, label};

/// Each row where a token may end has a move for each way to start the next, so they add up fast.
const MAX_MOVES: usize = 1_000;

/// A place in the code: the dispatch, and then each row in order.
#[derive(Clone, Copy, PartialEq)]
struct Label(usize);

impl Vertex for Label {
    const START: Label = Label(0);

    fn index(self) -> usize {
        self.0
    }
}

#[derive(Clone, Copy)]
struct Rows<'a> {
    automaton: &'a ScannerAutomaton,
    alphabet: &'a Alphabet,
}

struct Writer<'a> {
    emitter: &'a Emitter<'a>,
    packed: &'a Packed,
    rows: Rows<'a>,
    layout: Layout<Label>,
    sets: ByteSets,
}

impl Emitter<'_> {
    /// The method behind `Scanner::make_moves`, unless the automaton is too large.
    pub(in crate::emit) fn moves_method(&self) -> Option<TokenStream> {
        let rows = Rows { automaton: self.automaton?, alphabet: self.semantics.alphabet.as_ref()? };
        let (packed, layout) = (self.packed?, rows.layout()?);
        let body = Writer { emitter: self, packed, rows, layout, sets: ByteSets::default() }.body();
        let Signatures { input_lifetime, values, error, .. } = &self.signatures;
        Some(quote! {
            #[inline(always)]
            fn __msta_moves<#input_lifetime>(
                &mut self,
                __values: &mut #values,
                __head: &mut __rt::driver::Head<'_, #error>,
            ) -> __rt::scanner::Stop {
                use __rt::scanner::Stop as __Stop;
                #body
            }
        })
    }
}

impl Rows<'_> {
    fn row(self, label: Label) -> Row {
        self.automaton.row(label.0 - 1)
    }

    fn label(self, row: Row) -> Label {
        Label(self.automaton.index_of(row) + 1)
    }

    /// The rows that get code. Those that only peek are looked up in the tables.
    fn states(self) -> impl Iterator<Item = Row> {
        let rows = (0..self.automaton.row_count()).map(move |index| self.automaton.row(index));
        rows.filter(move |&row| self.automaton.is_state(row))
    }

    /// The distinct moves of a row, each with its kinds.
    fn moves(self, row: Row) -> Groups<Move, usize> {
        let moves = self.automaton.moves(row).iter().copied().enumerate();
        grouped(moves.filter(|&(kind, _)| kind != Kind::ERROR.index()))
    }

    /// The moves that `next` can come to when it has peeked.
    fn after_peeking(self, next: Move) -> Vec<Move> {
        let Move::Peek(row) = next else { return vec![next] };
        let mut found = Vec::new();
        for each in self.moves(row).into_iter().flat_map(|(next, _)| self.after_peeking(next)) {
            if !found.contains(&each) {
                found.push(each);
            }
        }
        found
    }

    fn layout(self) -> Option<Layout<Label>> {
        let count = self.automaton.row_count();
        if !(1..=MAX_STATES).contains(&count) {
            return None;
        }
        let (mut targets, mut moves, mut calls) = (vec![Vec::new(); count + 1], 0, 0);
        for row in self.states() {
            targets[Label::START.0].push(self.label(row));
            for each in self.moves(row).into_iter().flat_map(|(next, _)| self.after_peeking(next)) {
                let (tasks, last) = self.automaton.tasks(each);
                let called = tasks.iter().filter(|task| task.call.is_some()).count();
                if let (0, Move::To(target)) = (called, last) {
                    targets[self.label(row).0].push(self.label(target));
                }
                (moves, calls) = (moves + 1, calls + called);
            }
            if moves > MAX_MOVES || calls > MAX_STEPS {
                return None;
            }
        }
        let layout = Layout::new(targets, vec![false; count + 1]);
        (layout.blocks.len() <= MAX_BLOCKS).then_some(layout)
    }

    /// The bytes on which a row stays as it is. Those of longer characters are among them only if
    /// it stays on all such characters.
    fn run(self, row: Row) -> Vec<u8> {
        let (moves, single) = (self.automaton.moves(row), self.alphabet.unit().single_bytes());
        let mut stays = [true; 256];
        for class in 0..self.alphabet.class_count() {
            if moves[ScannerAutomaton::kind_of(class).index()] == Move::To(row) {
                continue;
            }
            for &(first, last) in self.alphabet.ranges(class) {
                let end = if last < single { last as usize + 1 } else { stays.len() };
                stays[first.min(single) as usize..end].fill(false);
            }
        }
        (0..=u8::MAX).filter(|&byte| stays[usize::from(byte)]).collect()
    }
}

impl Writer<'_> {
    fn body(&mut self) -> TokenStream {
        let (rows, mut arms) = (self.rows, TokenStream::new());
        for row in rows.states() {
            let (key, code) = (number(rows.automaton.index_of(row)), self.jump(Label::START, row));
            arms.extend(quote!(#key => { #code }));
        }
        let width = Literal::usize_unsuffixed(rows.automaton.encoded.width);
        let mut code =
            quote!(match __head.row.0 / #width { #arms _ => break '__outer __Stop::Left });
        for block in self.layout.blocks.clone() {
            let (label, next) = (label("before", block), self.row(rows.row(block)));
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

    fn row(&mut self, row: Row) -> TokenStream {
        let run = self.sets.skip(&self.rows.run(row), &quote!(__rt));
        let moves = self.rows.moves(row).into_iter();
        let arms = moves.map(|(next, keys)| Arm { keys, code: self.peek_and_move(row, next) });
        let choice = choice(&quote!(__kind.0), arms.collect());
        let code = quote! {
            #run
            let (__kind, __width) = __REGULAR.character(__input, __at);
            #choice
        };
        let own = self.rows.label(row);
        match self.layout.continued[own.0].then(|| label("again", own)) {
            Some(label) => quote!(#label: loop { #code }),
            None => code,
        }
    }

    fn peek_and_move(&mut self, row: Row, next: Move) -> TokenStream {
        let arms = self.rows.after_peeking(next).into_iter().map(|each| Arm {
            keys: vec![Cell::encode(each).0 as usize],
            code: self.make_move(row, each),
        });
        let Cell(cell) = Cell::encode(next);
        let cell = quote!(__rt::tables::scanner::Cell(#cell));
        choice(&quote!(__REGULAR.peek(#cell, __input, __at + __width).0), arms.collect())
    }

    fn make_move(&mut self, row: Row, next: Move) -> TokenStream {
        let (tasks, last) = self.rows.automaton.tasks(next);
        let (mut code, mut advance) = (TokenStream::new(), Some(quote!(__at += __width;)));
        for &Task { advances, call, slot, .. } in &tasks {
            code.extend(advance.take_if(|_| advances));
            code.extend(call.map(|call| self.call(call)));
            code.extend((slot != Task::SPARE_SLOT).then(|| quote!(__head.mark(#slot, __at);)));
        }
        code.extend(match last {
            Move::To(Row(target)) if tasks.iter().any(|task| task.call.is_some()) => quote! {
                #advance
                __head.row.0 = #target;
                if __values.output.is_empty() { continue '__outer; }
                break '__outer __Stop::Emitted;
            },
            Move::To(target) => {
                let jump = self.jump(self.rows.label(row), target);
                quote!(#advance #jump)
            }
            Move::Accept => quote!(break '__outer __Stop::Accepted;),
            _ => {
                let Row(row) = row;
                quote!(__head.row.0 = #row; break '__outer __Stop::Left;)
            }
        });
        code
    }

    fn call(&self, Call { reduction, depth }: Call) -> TokenStream {
        let call = self.packed.reductions[reduction.index()].routine.map(|routine| {
            self.emitter.routine_call(
                routine,
                &quote!(&mut __head.frame(#depth, __at)),
                None,
                Some(&quote!(break '__outer __Stop::Interrupted)),
            )
        });
        quote!(#call;)
    }

    fn jump(&mut self, source: Label, row: Row) -> TokenStream {
        let target = self.rows.label(row);
        let (before, again, Row(first_cell)) =
            (label("before", target), label("again", target), row);
        match self.layout.jump(source, target) {
            Jump::Nest => self.row(row),
            Jump::Break => quote!(break #before;),
            Jump::Continue => quote!(continue #again;),
            Jump::Reenter => quote!(__head.row.0 = #first_cell; continue '__outer;),
        }
    }
}
