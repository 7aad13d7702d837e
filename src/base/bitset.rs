//! A set of typed indices, one bit for each.

use std::marker::PhantomData;

use fixedbitset::FixedBitSet;

use super::index::Index;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BitSet<I> {
    bits: FixedBitSet,
    index: PhantomData<I>,
}

impl<I> Default for BitSet<I> {
    fn default() -> Self {
        Self { bits: FixedBitSet::new(), index: PhantomData }
    }
}

impl<I: Index> BitSet<I> {
    /// An empty set of indices below `capacity`.
    pub(crate) fn new(capacity: usize) -> Self {
        Self { bits: FixedBitSet::with_capacity(capacity), index: PhantomData }
    }

    pub(crate) fn of(capacity: usize, members: impl IntoIterator<Item = I>) -> Self {
        let mut set = Self::new(capacity);
        for member in members {
            set.insert(member);
        }
        set
    }

    /// Whether the member is new.
    pub(crate) fn insert(&mut self, member: I) -> bool {
        !self.bits.put(member.into())
    }

    pub(crate) fn remove(&mut self, member: I) {
        self.bits.remove(member.into());
    }

    pub(crate) fn contains(&self, member: I) -> bool {
        self.bits.contains(member.into())
    }

    pub(crate) fn union_with(&mut self, other: &Self) {
        self.bits.union_with(&other.bits);
    }

    pub(crate) fn common<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = I> + 'a {
        self.bits.intersection(&other.bits).map(I::from)
    }

    pub(crate) fn is_disjoint(&self, other: &Self) -> bool {
        self.bits.is_disjoint(&other.bits)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.bits.is_clear()
    }

    pub(crate) fn clear(&mut self) {
        self.bits.clear();
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = I> + '_ {
        self.bits.ones().map(I::from)
    }
}
