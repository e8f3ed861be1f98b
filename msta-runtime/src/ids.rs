//! The numbers that the tables, the driver and generated code share, each with a type of its own.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u16);

        impl $name {
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u16)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// Which of the grammar's tokens a token is.
    Kind,
    /// A state or an action. [`crate::tables`] says how they are numbered.
    Code,
    /// A reduction. Productions that do the same work share one.
    ReductionId,
    /// A stack of values. There is one for each type of value.
    StackId,
    /// A `%if` guard.
    GuardId,
    /// A mode of the lexer.
    ModeId,
    /// A pattern of the lexer, with its token, its action and its change of mode.
    LexemeId,
    /// A state of the automaton of a lexer's mode.
    LexerState,
    /// A start symbol, in the order of `%start`.
    StartId,
}

impl Kind {
    /// The end of the input.
    pub const END: Kind = Kind(0);
    /// The `error` token.
    pub const ERROR: Kind = Kind(1);
    /// The first of the tokens that the grammar declares.
    pub const FIRST: Kind = Kind(2);
}

impl Code {
    /// A syntax error.
    pub const REJECT: Code = Code(u16::MAX);
    /// The shift of [`Kind::END`].
    pub const ACCEPT: Code = Code(u16::MAX - 1);
}

impl StackId {
    /// Stands for the stack of a symbol that has no value.
    pub const NONE: StackId = StackId(0);
}

impl LexerState {
    /// The state from which nothing matches.
    pub const DEAD: LexerState = LexerState(0);
    pub const START: LexerState = LexerState(1);
}

impl ModeId {
    /// The mode that the lexer starts in.
    pub const INITIAL: ModeId = ModeId(0);
}
