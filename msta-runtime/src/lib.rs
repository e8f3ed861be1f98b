//! What runs in the program of a user of msta.

#![no_std]
