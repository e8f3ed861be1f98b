//! The notation and the API, through the macro: a module for each feature.

mod actions;
mod byte_patterns;
mod declarations;
mod end_of_input;
mod engines;
mod errors;
mod fragments;
mod generics;
mod guard_values;
mod guards;
mod hidden_effects;
mod hygiene;
mod interruptions;
mod lookahead;
mod modes;
mod parameters;
mod patterns;
mod recovery;
mod scanner;
mod sharing;
mod soft_tokens;
mod support;
mod text;
mod tokens;
mod values;
