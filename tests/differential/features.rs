//! The features in the mix. The test fails unless each was at work in some parse that it checked.
//!
//! To add one: name it here, give it a form in `grammar` and `write`, let `generate` use it, and
//! teach `reference` what it means. The reference notes a feature at the moment that it has an
//! effect on a parse, so one that is only written in a grammar does not count.

use std::collections::BTreeSet;

macro_rules! features {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Feature { $($(#[$doc])* $name,)* }

        impl Feature {
            pub const ALL: &[Feature] = &[$(Feature::$name,)*];
        }
    };
}

features! {
    // Input and engines.
    TextInput,
    ByteInput,
    TokenInput,
    EnumInput,
    Scanner,
    TracedTwin,
    PaddedTwin,
    SecondStart,
    Spans,
    NoSpans,
    /// More symbols on the stack than fit before it first has to grow.
    DeepStack,
    /// The grammar is inside `macro_rules!`, and its actions use an `expr` fragment.
    MacroFragment,

    // Patterns and rules.
    Optional,
    Star,
    Plus,
    List,
    Group,
    TokenChoice,
    Range,
    Tuple,
    Parameters,
    Inline,
    MidRuleAction,
    LookBack,
    /// `$end` in a rule.
    WrittenEnd,

    // Decisions.
    PrecedenceShifts,
    PrecedenceReduces,
    Nonassoc,
    DeepLookahead,
    UnboundedLookahead,
    ErrorInsideLookahead,
    SplitStates,
    /// An alternative with an option or a `p*` whose empty case would be reduced too early.
    WrittenOut,
    GuardHolds,
    GuardFails,
    /// A guard that names a parameter of its rule.
    GuardWithParameter,
    /// A guard that borrows a value of its alternative.
    GuardBorrows,
    PeekToken,
    LongestMatch,

    // The lexer.
    Modes,
    UnclosedMode,
    SoftKeyword,
    Advance,
    /// A soft keyword whose fallback calls `yy.advance`.
    AdvanceOnFallback,
    FailingToken,
    /// A token that is kept whole for `yy.peek_token`, and whose action fails as it is shifted.
    FailingHeldToken,
    /// A pattern over bytes that has both a Unicode class and a byte that is not ASCII.
    UnicodeAmongBytes,

    // What actions do.
    FailingAction,
    PanickingAction,
    PanickingScanner,
    Accept,
    Raise,
    Errok,
    Clearin,
    DeeperErrorTry,
    Inspect,
    /// An action that hands `yy` to a macro.
    ControlInMacro,
    Emit,

    // Errors and recovery.
    Accepted,
    UnexpectedToken,
    UnexpectedEnd,
    InvalidToken,
    TooDeep,
    Ambiguous,
    QuietError,
    ErrorValue,
    YaccRecovery,
    LocalRecovery,
    MinimalRecovery,
    RecoveryGivesUp,
    ScannerRestart,
    ScannerRecovery,
    /// `error@e` in a scanner grammar.
    ScannerErrorValue,
}

pub type Features = BTreeSet<Feature>;

impl Feature {
    pub fn named(name: &str) -> Feature {
        let found = Feature::ALL.iter().find(|feature| format!("{feature:?}") == name);
        *found.unwrap_or_else(|| panic!("`{name}` is not one of {:?}", Feature::ALL))
    }
}
