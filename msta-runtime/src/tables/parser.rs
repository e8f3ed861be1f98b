//! The tables of a parser, and how to look up an action or a goto in them.

use super::decision::Decision;
use super::fields::{packed_struct, u16_at, u32_at, u64_at};
use super::settings::{Bracket, LayoutKinds, Method, Recovery, Terminals};
use crate::ids::{Code, Kind, ReductionId, StackId, StartId};

/// The tables as the driver reads them. Generated code has them as a constant, so each test of a
/// size or a flag below is decided when the user's crate is compiled.
pub type Tables<'t> = TablesIn<&'t [u8]>;

packed_struct! {
    /// The tables of a parser, with their arrays in storage of type `B`.
    TablesIn
    arrays {
        /// For each start symbol, the `Code` of the state that it is parsed from.
        starts,
        /// For each state, a `u32` offset into `cells`, and then its default action as a `u32`.
        /// This is empty if the cells are dense.
        rows,
        /// The actions. Dense cells have a `Code` for each kind and, within that, for each state.
        /// Otherwise the rows overlap, and each `Code` follows the `Kind` that it is for.
        cells,
        /// For each reduction, the `u64` of [`Reduction::encode`].
        reductions,
        /// Overlapping columns of `Code`s, indexed by state. A lookup never misses, so none is
        /// checked.
        gotos,
        /// `u32`s: the offset of each [`Decision`], and then the decisions and their tries.
        decisions,
        /// For each state, the `StackId` that has the value of the symbol which leads to it.
        value_stacks,
        /// For each kind, the `Kind` that it falls back to, or `Kind::END` if it is no soft
        /// keyword. This is empty without `%fallback`.
        fallbacks,
        /// For each kind up to the last of `%brackets`, a byte that is its [`Bracket`], or 0.
        brackets,
        /// For each `%describe`, a set of kinds and then a set of states, as bits: the tokens that
        /// can start the symbol, and the states in which it can start.
        descriptions,
        /// These six are for `%recovery repair`, and [`super::repairs`] describes them.
        roles,
        openers,
        accessing_kinds,
        insertion_modes,
        finishes,
        finishing_kinds,
    }
    values {
        /// The number of kinds, with the end and `error`.
        tokens: usize as Number,
        states: usize as Number,
        /// The states below this one need the next token. The others reduce an empty rule without
        /// looking at it.
        reading_states: usize as Number,
        max_depth: usize as Number,
        terminals: Terminals as Terminals,
        /// `None` if the grammar neither uses `error` nor repairs.
        recovery: Option<Recovery> as Recovery,
        /// `None` without `%indent`.
        layout: Option<LayoutKinds> as Layout,
        /// Whether some token is `%contextual`.
        has_contextual: bool as Flag,
        /// Whether anything asks for the spans of symbols.
        keeps_spans: bool as Flag,
        /// Whether an action reads the value of `error`.
        reads_errors: bool as Flag,
        /// Whether an alternative that ends in `error` has an action that may control the parser,
        /// as `yy.clearin()` does.
        error_actions_control: bool as Flag,
        /// Whether a soft keyword may get longer as it falls back, through `yy.advance`.
        fallbacks_may_grow: bool as Flag,
        /// Whether these are the tables of `parse_tree`.
        builds_tree: bool as Flag,
    }
}

/// What a reduction does to the stack of states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The offset of its column in the gotos.
    pub column: u32,
    /// The number of symbols that it takes off the stack.
    pub length: u8,
    /// Whether its first symbol may have no token, so that it starts where a later one does.
    pub may_start_empty: bool,
}

impl Reduction {
    const LENGTH_SHIFT: u32 = u32::BITS;
    const FLAG_SHIFT: u32 = Self::LENGTH_SHIFT + u8::BITS;

    pub const fn encode(self) -> u64 {
        self.column as u64
            | (self.length as u64) << Self::LENGTH_SHIFT
            | (self.may_start_empty as u64) << Self::FLAG_SHIFT
    }

    #[inline(always)]
    pub const fn decode(encoded: u64) -> Reduction {
        Reduction {
            column: encoded as u32,
            length: (encoded >> Self::LENGTH_SHIFT) as u8,
            may_start_empty: encoded >> Self::FLAG_SHIFT != 0,
        }
    }
}

/// The meaning of a [`Code`] as an action. The driver's tight loop compares codes instead.
#[derive(Clone, Copy)]
pub enum Action<'t> {
    Shift(Code),
    Reduce(ReductionId),
    Decide(Decision<'t>),
    Accept,
    Reject,
}

impl<'t> Tables<'t> {
    /// The kind of input that the lexer could not read.
    #[inline(always)]
    pub const fn invalid(&self) -> Kind {
        Kind::new(self.tokens)
    }

    /// The kind that stands for the next token until that is needed.
    #[inline(always)]
    pub const fn unread(&self) -> Kind {
        Kind::new(self.tokens + 1)
    }

    /// Whether `kind` stands for a whole rule that a repair has inserted. Such kinds follow the
    /// unread one. To shift one is to take the rule's goto.
    #[inline(always)]
    pub(crate) const fn is_rule(&self, kind: Kind) -> bool {
        kind.0 > self.unread().0
    }

    /// The kinds that can be in the input, with the end last.
    pub(crate) fn input_kinds(&self) -> impl Iterator<Item = Kind> + use<> {
        (Kind::FIRST.index()..self.tokens).map(Kind::new).chain([Kind::END])
    }

    #[inline(always)]
    pub fn start(&self, start: StartId) -> Code {
        Code(u16_at(self.starts, start.index()))
    }

    #[inline(always)]
    const fn reduction_count(&self) -> usize {
        self.reductions.len() / size_of::<u64>()
    }

    /// The first code that reduces without a shift.
    #[inline(always)]
    pub(crate) const fn first_reduce(&self) -> usize {
        self.states + self.reduction_count()
    }

    #[inline(always)]
    pub(crate) const fn first_decision(&self) -> usize {
        self.first_reduce() + self.reduction_count()
    }

    /// Whether tokens are ever scanned beyond the next one.
    #[inline(always)]
    pub(crate) const fn reads_ahead(&self) -> bool {
        !self.decisions.is_empty()
            || self.recovery.is_some()
            || self.terminals.restart_after_errors()
    }

    #[inline(always)]
    pub(crate) const fn repairs(&self) -> bool {
        matches!(self.recovery, Some(Recovery { method: Method::Repair, .. }))
    }

    /// Whether recovery scans past an error, and so comes back to tokens that it could not judge.
    #[inline(always)]
    pub(crate) const fn leaves_tokens_open(&self) -> bool {
        self.recovery.is_some() && !self.repairs()
    }

    /// Whether the stack notes how many tokens came before each symbol. `%recovery minimal` needs
    /// that to count what it would pop.
    #[inline(always)]
    pub(crate) const fn counts_tokens(&self) -> bool {
        matches!(self.recovery, Some(Recovery { method: Method::Minimal, .. }))
    }

    /// Whether the stack notes which of its slots change. Recovery, soft keywords and contextual
    /// tokens may ask about one deep stack many times, and can then reuse their answers.
    #[inline(always)]
    pub(crate) const fn tracks_changes(&self) -> bool {
        self.recovery.is_some() || !self.fallbacks.is_empty() || self.has_contextual
    }

    /// Whether `kind` is one of the three tokens of `%indent`, which no span includes.
    #[inline(always)]
    pub(crate) fn is_layout(&self, kind: Kind) -> bool {
        self.layout.is_some_and(|it| kind == it.line_end || kind == it.indent || kind == it.dedent)
    }

    #[inline(always)]
    pub(crate) fn bracket(&self, kind: Kind) -> Option<Bracket> {
        match *self.brackets.get(kind.index())? {
            0 => None,
            byte if byte == Bracket::Opener as u8 => Some(Bracket::Opener),
            _ => Some(Bracket::Closer),
        }
    }

    /// The action of the state with this index on `kind`.
    #[inline(always)]
    pub fn cell(&self, state: usize, kind: Kind) -> Code {
        if self.rows.is_empty() {
            return Code(u16_at(self.cells, kind.index() * self.states + state));
        }
        let row = u64_at(self.rows, state);
        let cell = u32_at(self.cells, row as u32 as usize + kind.index());
        if cell as u16 != kind.0 {
            // With a branch here, the processor can go on with the default before the cell has
            // arrived, which is often out of the cache.
            crate::hint::keep_apart();
            return Code((row >> u32::BITS) as u16);
        }
        Code((cell >> u16::BITS) as u16)
    }

    #[inline(always)]
    pub fn reduction(&self, id: ReductionId) -> Reduction {
        Reduction::decode(u64_at(self.reductions, id.index()))
    }

    /// What is on top of the stack after a reduction with this `column` has uncovered `under`.
    #[inline(always)]
    pub fn goto(&self, column: u32, under: Code) -> Code {
        Code(u16_at(self.gotos, column.wrapping_add(under.0 as u32) as usize))
    }

    /// What to do with `top` on the stack and `kind` next.
    #[inline]
    pub fn action(&self, top: Code, kind: Kind) -> Action<'t> {
        match top.index().checked_sub(self.states) {
            Some(due) => Action::Reduce(ReductionId::new(due)),
            None => self.decode(self.cell(top.index(), kind)),
        }
    }

    #[inline]
    pub fn decode(&self, code: Code) -> Action<'t> {
        match code.index() {
            index if index < self.first_reduce() => Action::Shift(code),
            index if index < self.first_decision() => {
                Action::Reduce(ReductionId::new(index - self.first_reduce()))
            }
            _ if code == Code::REJECT => Action::Reject,
            _ if code == Code::ACCEPT => Action::Accept,
            index => Action::Decide(Decision::new(self.decisions, index - self.first_decision())),
        }
    }

    /// The code that shifting `error` in `top` leads to.
    pub(crate) fn error_shift(&self, top: Code) -> Option<Code> {
        match self.action(top, Kind::ERROR) {
            Action::Shift(code) => Some(code),
            Action::Decide(decision) => Some(decision.shift()).filter(|&code| code != Code::REJECT),
            _ => None,
        }
    }

    pub(crate) fn value_stack(&self, top: Code) -> StackId {
        StackId(u16_at(self.value_stacks, top.index()))
    }

    /// What `kind` falls back to, if it is a soft keyword.
    #[inline(always)]
    pub(crate) fn fallback(&self, kind: Kind) -> Option<Kind> {
        let bytes = self.fallbacks.as_chunks().0.get(kind.index())?;
        Some(Kind(u16::from_le_bytes(*bytes))).filter(|&fallback| fallback != Kind::END)
    }
}
