//! Typed indices, so that a state can never be taken for a token or a production.

/// Declares an index type, and lets it index a `Vec` of each listed element type.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident $(=> $($element:ty),+)?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        // Forced inline because the macro runs unoptimised, where these would be calls.
        impl $name {
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        $($(
            impl std::ops::Index<$name> for Vec<$element> {
                type Output = $element;

                #[inline(always)]
                fn index(&self, id: $name) -> &$element {
                    &self.as_slice()[id.0 as usize]
                }
            }

            impl std::ops::IndexMut<$name> for Vec<$element> {
                #[inline(always)]
                fn index_mut(&mut self, id: $name) -> &mut $element {
                    &mut self.as_mut_slice()[id.0 as usize]
                }
            }
        )+)?
    };
}

pub(crate) use id;
