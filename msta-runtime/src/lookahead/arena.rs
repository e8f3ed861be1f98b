//! A list whose entries refer to each other by typed ids.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::num::NonZeroUsize;
use core::ops::{Index, IndexMut};

/// An entry of an `Arena<T>`. It counts from 1, so that an `Option` of it takes no more room.
pub(super) struct Id<T>(NonZeroUsize, PhantomData<fn() -> T>);

pub(super) struct Arena<T>(Vec<T>);

impl<T> Id<T> {
    /// Later entries have greater indices.
    pub fn index(self) -> usize {
        self.0.get() - 1
    }
}

impl<T> Arena<T> {
    pub fn add(&mut self, entry: T) -> Id<T> {
        let id = Id(NonZeroUsize::MIN.saturating_add(self.0.len()), PhantomData);
        self.0.push(entry);
        id
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &self.0[id.index()]
    }
}

impl<T> IndexMut<Id<T>> for Arena<T> {
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut self.0[id.index()]
    }
}

// Derived implementations would ask the same of `T`.

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Arena(Vec::new())
    }
}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}
