//! A set of typed indices, one bit for each.
//!
//! A table has a set for every goto and reduction, so one of the usual size is kept inline: allocating them all took
//! as long as filling them.

use std::marker::PhantomData;

use smallvec::{SmallVec, smallvec};

use super::index::Index;

const WORD: usize = u64::BITS as usize;

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct BitSet<I> {
    words: SmallVec<[u64; 5]>,
    index: PhantomData<I>,
}

impl<I> Default for BitSet<I> {
    fn default() -> Self {
        Self { words: SmallVec::new(), index: PhantomData }
    }
}

impl<I> Clone for BitSet<I> {
    fn clone(&self) -> Self {
        Self { words: SmallVec::from_slice(&self.words), index: PhantomData }
    }
}

fn ones<I: Index>(words: impl Iterator<Item = u64>) -> impl Iterator<Item = I> {
    words.enumerate().flat_map(|(place, mut word)| {
        std::iter::from_fn(move || {
            let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
            word &= word - 1;
            Some(I::from(place * WORD + bit))
        })
    })
}

impl<I: Index> BitSet<I> {
    /// An empty set of indices below `capacity`.
    pub(crate) fn new(capacity: usize) -> Self {
        Self { words: smallvec![0; capacity.div_ceil(WORD)], index: PhantomData }
    }

    pub(crate) fn of(capacity: usize, members: impl IntoIterator<Item = I>) -> Self {
        let mut set = Self::new(capacity);
        let words = &mut set.words[..];
        members.into_iter().map(I::into).for_each(|member| words[member / WORD] |= 1 << (member % WORD));
        set
    }

    /// Whether the member is new.
    pub(crate) fn insert(&mut self, member: I) -> bool {
        let (word, bit) = (&mut self.words[member.into() / WORD], 1 << (member.into() % WORD));
        std::mem::replace(word, *word | bit) & bit == 0
    }

    pub(crate) fn remove(&mut self, member: I) {
        self.words[member.into() / WORD] &= !(1 << (member.into() % WORD));
    }

    pub(crate) fn contains(&self, member: I) -> bool {
        self.words.get(member.into() / WORD).is_some_and(|word| word >> (member.into() % WORD) & 1 == 1)
    }

    pub(crate) fn union_with(&mut self, other: &Self) {
        if self.words.len() < other.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        self.words.iter_mut().zip(&other.words[..]).for_each(|(own, other)| *own |= other);
    }

    pub(crate) fn common<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = I> + 'a {
        ones(self.words.iter().zip(&other.words).map(|(own, other)| own & other))
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        self.masked(other, |own, other| own & other)
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        self.masked(other, |own, other| own & !other)
    }

    fn masked(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let mut result = self.clone();
        let others = other.words.iter().copied().chain(std::iter::repeat(0));
        result.words.iter_mut().zip(others).for_each(|(own, other)| *own = combine(*own, other));
        result
    }

    pub(crate) fn is_disjoint(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).all(|(own, other)| own & other == 0)
    }

    pub(crate) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub(crate) fn clear(&mut self) {
        self.words.fill(0);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = I> + '_ {
        ones(self.words.iter().copied())
    }
}
