//! What runs in the program of a user of msta.

#![no_std]

pub mod classes;
pub mod dfa;
pub mod tables;
