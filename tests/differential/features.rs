//! The features in the mix. The default run, and any large one, fails unless each was at work in
//! some parse that it checked.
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
    NamedPart,
    /// A literal that was typed in another case.
    IgnoreCase,
    /// A pattern wins, and its guard holds.
    PatternGuard,
    /// A pattern would have won but for its guard.
    PatternGuardFails,
    Begin,
    /// `%mode a, b`.
    SharedMode,
    /// `%token NAME` with no pattern, in a mode.
    TokenInSecondMode,

    // Contextual tokens.
    Contextual,
    /// One gives way to a shorter token, to one of the same text, or to skipped text.
    ContextualLonger,
    ContextualSameText,
    ContextualBesideSkip,
    ContextualAction,
    ContextualSwitch,
    /// One is judged while several readings are open.
    ContextualUnderLookahead,
    /// One is judged when a rule's guard peeks at it.
    ContextualUnderGuard,
    NothingCompetes,
    /// A token that an error left unjudged counts as another, in its place or by a second scan.
    SettledAsRival,
    ScannedAgain,

    // Indentation.
    Indent,
    /// A line end between brackets.
    Brackets,
    SuppliedLineEnd,
    BadIndentation,
    /// A contextual line end gives way to skipped text.
    ContextualLineEnd,
    /// Recovery skips a token of `%indent`.
    LayoutInRecovery,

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

    // Repair.
    Insertion,
    Deletion,
    Replacement,
    /// `%missing` gives a value to a token, or to a rule.
    MissingToken,
    MissingRule,
    /// The edits start past a choice that is still open.
    RepairInsideLookahead,
    /// A token that changes the mode is inserted or deleted.
    RepairOfMode,
    /// The same for a token of `%indent` or of `%brackets`, and for a contextual one.
    RepairOfLayout,
    RepairOfContextual,
    RepairOfFailingToken,
    RepairAfterRaise,
    RepairByRule,
    /// Finishing needs a symbol that cannot be inserted.
    RepairGivesUp,

    // Trees.
    Tree,
    TreeAs,
    /// An alternative that makes no node.
    SingleRule,
    NamedSkip,
    PlainMethod,
    OptionalMethod,
    IteratorMethod,
    RepairedTree,
    /// The parse has ended early, and the rest of the input is trivia.
    TreeCutShort,
}

pub type Features = BTreeSet<Feature>;

impl Feature {
    pub fn named(name: &str) -> Feature {
        let found = Feature::ALL.iter().find(|feature| format!("{feature:?}") == name);
        *found.unwrap_or_else(|| panic!("`{name}` is not one of {:?}", Feature::ALL))
    }
}
