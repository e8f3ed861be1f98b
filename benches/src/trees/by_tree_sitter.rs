//! tree-sitter, and a count of the memory that its C code takes.

use std::ffi::c_void;

use tree_sitter::{Allocator, Language, Parser, Tree, set_allocator};

use crate::memory::{count, held_by};

/// One parser serves all the texts, as it would in a tool.
pub fn parse(language: &Language, texts: &[String]) -> Vec<Tree> {
    let mut parser = Parser::new();
    parser.set_language(language).unwrap();
    texts.iter().map(|text| parser.parse(text, None).unwrap()).collect()
}

/// The bytes that the trees hold once their parser is gone. No other tree may be alive.
pub fn memory(language: &Language, texts: &[String]) -> usize {
    // SAFETY: The four are one family, and every object that they serve is dropped in between.
    unsafe { set_allocator(Some(Allocator { malloc, calloc, realloc, free })) };
    let held = held_by(|| parse(language, texts));
    unsafe { set_allocator(None) };
    held
}

/// Each block has its size in front, in a header that keeps the alignment and is not counted.
const HEADER: usize = 16;

/// Takes a block from these functions, or null, out of the count. Returns what libc gave for it.
unsafe fn release(block: *mut c_void) -> *mut c_void {
    if block.is_null() {
        return block;
    }
    // SAFETY: `realloc` has put a header there.
    unsafe {
        let header = block.byte_sub(HEADER);
        count(0, -header.cast::<isize>().read());
        header
    }
}

unsafe extern "C" fn realloc(block: *mut c_void, size: usize) -> *mut c_void {
    count(1, size as isize);
    // SAFETY: The new block has room for the header, and libc has aligned it.
    unsafe {
        let header = libc::realloc(release(block), HEADER + size);
        assert!(!header.is_null(), "out of memory");
        header.cast::<isize>().write(size as isize);
        header.byte_add(HEADER)
    }
}

unsafe extern "C" fn malloc(size: usize) -> *mut c_void {
    // SAFETY: Null stands for no block.
    unsafe { realloc(std::ptr::null_mut(), size) }
}

unsafe extern "C" fn calloc(items: usize, size: usize) -> *mut c_void {
    // SAFETY: The block has just that many bytes.
    unsafe { libc::memset(malloc(items * size), 0, items * size) }
}

unsafe extern "C" fn free(block: *mut c_void) {
    // SAFETY: tree-sitter frees only what these functions have given it.
    unsafe { libc::free(release(block)) }
}
