//! All that msta computes about a grammar. This is a part of `msta`, and not an API of its own.
//!
//! Data flows one way, through one module for each stage. [`syntax`] reads an [`ast`]. [`lower`]
//! turns that into a [`grammar`] and its [`semantics`]. [`automaton`] and [`resolve`] build the
//! parser, [`explain`] reports what is wrong with it, and [`tables`] packs it. Beside these,
//! [`mode_lexers`] builds a [`lexer`] for each mode. [`pipeline::compile`] runs all that follows
//! the reading.
//!
//! # Glossary
//!
//! | Word | Meaning |
//! |---|---|
//! | Rule | A nonterminal. |
//! | Production | One alternative of a rule, after EBNF has been lowered. |
//! | Draft | A production that has not been numbered yet. |
//! | Helper | A rule that stands for an EBNF pattern. |
//! | Case, copy | A production in which `[p]` or `p*` is written out, as present or as absent. |
//! | Template, instance | A rule with parameters, and a plain rule made of it. |
//! | Attribute | The value of one element of an alternative. |
//! | Lexeme | A pattern of the lexer, with its token, its guard, its action and its change of mode. |
//! | Condition | What keeps a pattern that matches from competing: a guard, or `%contextual`. |
//! | Part | A piece of a pattern that `%pattern` names. |
//! | Routine | All the code that runs when a production is reduced: pops, actions and a push. |
//! | Build | The actions of a routine, and the way in which its value is put together. |
//! | Pick | A parameter of an action's closure, which picks one attribute by its name. |
//! | Fragment | An argument of a `macro_rules!`, which arrives as a group without delimiters. |
//! | Escape | `yy` escapes if it reaches code that msta cannot see. |
//! | Origin | An id that leads back to a place in the user's source. |
//! | Item, kernel | A production with a dot in it, and the items that define a state. |
//! | Choice | A shift, or the reduction of one production. |
//! | Contest | A state and a token that have several choices, which are its *contenders*. In the lexer, a place where conditions decide among *rivals*. |
//! | Survivor | A contender that precedence has not removed. |
//! | Tie | Choices that the allowed lookahead does not tell apart. |
//! | Conflict | A contest that nothing decides. |
//! | Decision | A contest that is decided at run time, by guards or by more lookahead. |
//! | Cause | Conflicts that are reported together, because one fix removes them all. |
//! | Reading | One of the two derivations in the example of a conflict. |
//! | Context | A stack that leads to a state. |
//! | Frontier | The tops of all stacks that are possible after some lookahead. |
//! | Question | A state and a string of tokens, on which `%lr` may split states. |
//! | Jump | One reduction that stands for a chain of unit rules with no routine. |

pub mod alphabet;
pub mod ast;
pub mod automaton;
pub mod bits;
pub mod diagnostic;
pub mod explain;
pub mod grammar;
pub mod graph;
mod ids;
#[cfg(feature = "interpreter")]
pub mod interpreter;
pub mod lexer;
pub mod lower;
pub mod mode_lexers;
pub mod pipeline;
pub mod resolve;
pub mod semantics;
pub mod syntax;
pub mod tables;
pub mod tree;
mod write_out;
