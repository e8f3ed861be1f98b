//! Runs each example as a program, and checks what it prints and how it exits.

mod files;
mod formatter;
mod json;
mod lua;
mod mistakes;
mod program;
mod python;
mod small;
mod toml;
