//! Declares a struct of tables once for its three uses: core fills it in, the macro writes it out
//! field by field, and the driver reads it.

use super::settings::{LayoutKinds, Recovery, Terminals};

/// The value of one field, for the macro to write.
pub enum Field<'t> {
    Bytes(&'t [u8]),
    Number(usize),
    Flag(bool),
    Terminals(Terminals),
    Recovery(Option<Recovery>),
    Layout(Option<LayoutKinds>),
}

pub type Fields<'t> = alloc::vec::Vec<(&'static str, Field<'t>)>;

/// Declares a struct whose `arrays` have the type `B`, which is `Vec<u8>` while core builds them
/// and `&[u8]` afterwards. Each of the `values` names the variant of [`Field`] that holds it.
macro_rules! packed_struct {
    (
        $(#[$doc:meta])*
        $name:ident
        arrays { $($(#[$array_doc:meta])* $array:ident,)* }
        values { $($(#[$value_doc:meta])* $value:ident: $ty:ty as $variant:ident,)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default)]
        pub struct $name<B> {
            $($(#[$array_doc])* pub $array: B,)*
            $($(#[$value_doc])* pub $value: $ty,)*
        }

        impl $name<alloc::vec::Vec<u8>> {
            pub fn borrowed(&self) -> $name<&[u8]> {
                $name { $($array: &self.$array,)* $($value: self.$value,)* }
            }

            /// Every field, with its name.
            pub fn fields(&self) -> $crate::tables::fields::Fields<'_> {
                use $crate::tables::fields::Field;
                alloc::vec![
                    $((stringify!($array), Field::Bytes(&self.$array)),)*
                    $((stringify!($value), Field::$variant(self.$value)),)*
                ]
            }
        }
    };
}

pub(super) use packed_struct;

#[inline(always)]
pub(super) fn u16_at(bytes: &[u8], index: usize) -> u16 {
    u16::from_le_bytes(bytes.as_chunks().0[index])
}

#[inline(always)]
pub(crate) fn u32_at(bytes: &[u8], index: usize) -> u32 {
    u32::from_le_bytes(bytes.as_chunks().0[index])
}

#[inline(always)]
pub(super) fn u64_at(bytes: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(bytes.as_chunks().0[index])
}
