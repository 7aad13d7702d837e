//! Typed 32-bit indices. An `Option` of one is no larger than the index itself.

pub(crate) use typed_index_collections::TiVec;

/// What the generic containers ask of an index.
pub(crate) trait Index: Copy + Eq + From<usize> + Into<usize> {}

impl<I: Copy + Eq + From<usize> + Into<usize>> Index for I {}

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        #[serde(from = "usize", into = "usize")]
        pub(crate) struct $name(std::num::NonZeroU32);

        impl $name {
            /// Saturates, so that a number from outside is out of range rather than another index.
            pub(crate) const fn new(index: usize) -> Self {
                let index = if index > u32::MAX as usize { u32::MAX } else { index as u32 };
                Self(std::num::NonZeroU32::MIN.saturating_add(index))
            }

            pub(crate) const fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                Self::new(index)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> usize {
                id.index()
            }
        }

        impl std::ops::Add<usize> for $name {
            type Output = Self;

            fn add(self, distance: usize) -> Self {
                Self::new(self.index() + distance)
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.index(), out)
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(out, "{}({})", stringify!($name), self.index())
            }
        }
    };
}

pub(crate) use index_type;

/// `length` copies of `value`.
pub(crate) fn filled<I, T: Clone>(length: usize, value: T) -> TiVec<I, T> {
    vec![value; length].into()
}
