//! Decides whether two LL(1) grammars derive one language (Korenjak and Hopcroft, 1966; Olshansky and Pnueli, 1977).
//!
//! An equation between two stacks branches into one for each next token, unless it is long. Then it reads `H α = G β`,
//! where `H` ends at the first symbol that cannot vanish, `w` is the shortest sentence of `H`, and `G` is just long
//! enough that all its sentences are longer than `w`. Let `T` be what is left of `G` after `w`, kept to the sentences
//! that begin as one of `α` can. The equation is split into `H T = G` and `α = T β`.
//!
//! - It follows from the two by concatenation, length by length, so a proof is sound.
//! - The two follow from it: one token tells where `H` ends, so reading `w` gives the second, and `β` cancels to give
//!   the first. So a split is no guess, and a sentence that refutes a part leads to one that refutes the whole.
//! - There are finitely many equations. Both sides have shortest sentences of one length, or the search ends. The
//!   grammars bound that length in an equation that branches, and it falls from `H α` to `α`. It bounds the stacks in
//!   turn, because neighbours that can vanish have disjoint FIRST sets.

#[cfg(test)]
mod properties;
mod stack;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use self::stack::{Machine, Stack, Tail};
use super::Budget;
use super::pair::Pair;
use crate::grammar::{Symbol, TerminalId};

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Decision {
    Equal,
    OnlyIn { side: usize, sentence: Vec<TerminalId> },
}

/// On the right, a stack with a tail has no front.
type Equation = [Stack; 2];
/// Each equation, with the place of the one that it first came from, and how.
type Reached = IndexMap<Equation, Option<(usize, Step)>, FxBuildHasher>;

enum Step {
    /// A derivative, or `α = T β` after `w`.
    After(Vec<TerminalId>),
    /// `H T = G`, with `H` and `β`.
    Cancelling { head: Vec<Symbol>, rest: Vec<Symbol> },
}

/// `None` if a grammar is not LL(1), or the budget runs out.
pub(super) fn decide(pair: &Pair, budget: &mut Budget) -> Option<Decision> {
    let mut machine = Machine::new(pair, budget)?;
    let initial = pair.starts.map(|start| Stack::of(&[start.into()]));
    let mut reached = Reached::from_iter([(initial.clone(), None)]);
    let mut place = 0;
    while let Some((equation, _)) = reached.get_index(place) {
        let [ours, theirs] = equation.each_ref().map(|stack| machine.thinnest(stack));
        let sides = [ours?, theirs?];
        let lengths = sides.each_ref().map(|side| side.as_ref().map(|(length, _)| *length));
        if lengths[0] != lengths[1] {
            let (_, form) = sides.into_iter().flatten().min()?;
            let sentence = machine.shortest(&form)?;
            let sentence = machine.trace_back(&reached, place, sentence)?;
            return Some(Decision::OnlyIn { side: usize::from(machine.accepts(&initial[1], &sentence)?), sentence });
        }
        if lengths[0].is_some() && equation[0] != equation[1] {
            for (part, step) in machine.parts(equation)? {
                machine.budget.spend(8 + part[0].size() + part[1].size())?;
                reached.entry(part).or_insert(Some((place, step)));
            }
        }
        place += 1;
    }
    Some(Decision::Equal)
}

/// The length of a stack's shortest sentence and a form that has it, unless there is no sentence.
type Thinnest = Option<(usize, Vec<Symbol>)>;

impl Machine<'_> {
    fn thinnest(&mut self, stack: &Stack) -> Option<Thinnest> {
        let forms = self.forms(stack)?.into_iter();
        Some(forms.filter_map(|form| Some((self.analysis.shortest.length_of(&form)?, form))).min())
    }

    /// The fewest leading symbols whose sentences are all longer than `length`, and the others.
    fn cut<'f>(&self, form: &'f [Symbol], length: usize) -> Option<(&'f [Symbol], &'f [Symbol])> {
        let mut sum = 0_usize;
        let last = form.iter().position(|&symbol| {
            sum = sum.saturating_add(self.analysis.shortest.length(symbol).unwrap_or(0));
            sum > length
        })?;
        Some(form.split_at(last + 1))
    }

    /// Equations that all hold just if this one does, given that its sides agree on ε.
    fn parts(&mut self, equation: &Equation) -> Option<Vec<(Equation, Step)>> {
        let [left, right] = equation;
        let form = right.tail.as_ref().map_or(&right.front, |tail| &tail.form);
        if let Some((head, alpha)) = self.cut(&left.front, 0)
            && let Some((long, beta)) = self.cut(form, self.analysis.shortest.length_of(head)?)
            && !beta.is_empty()
        {
            let kept_to = |starts, form| Some(Tail { starts, form });
            let long = match &right.tail {
                Some(tail) => Stack { front: Vec::new(), tail: kept_to(tail.starts.clone(), long.to_vec()) },
                None => Stack::of(long),
            };
            let (word, alpha) = (self.shortest(head)?, Stack { front: alpha.to_vec(), tail: left.tail.clone() });
            let (between, unread) = self.read(&long, &word)?;
            if !unread.is_empty() {
                return Some(vec![([alpha, Stack::stuck()], Step::After(word))]);
            }
            let starts = self.first(&alpha);
            let back = Stack { front: Vec::new(), tail: kept_to(starts.clone(), [&between.front[..], beta].concat()) };
            let front = Stack { front: head.to_vec(), tail: kept_to(starts, between.front) };
            let cancelling = Step::Cancelling { head: head.to_vec(), rest: beta.to_vec() };
            return Some(vec![([alpha, back], Step::After(word)), ([front, long], cancelling)]);
        }
        let mut next = self.first(left);
        next.union_with(&self.first(right));
        let branch = |token| Some(([self.after(left, token)?, self.after(right, token)?], Step::After(vec![token])));
        next.iter().map(branch).collect()
    }

    /// From a sentence that refutes the equation at `place`, one that refutes the first.
    fn trace_back(
        &mut self,
        reached: &Reached,
        mut place: usize,
        mut sentence: Vec<TerminalId>,
    ) -> Option<Vec<TerminalId>> {
        while let (_, Some((parent, step))) = reached.get_index(place)? {
            self.budget.spend(1 + sentence.len() / 4)?;
            place = *parent;
            sentence = match step {
                Step::After(word) => [&word[..], &sentence].concat(),
                Step::Cancelling { head, rest } => self.uncancel(reached.get_index(place)?.0, head, rest, &sentence)?,
            };
        }
        // A verdict of "different" rests on this check alone.
        self.refutes(reached.first()?.0, &sentence)?.then_some(sentence)
    }

    /// The shortest prefix that refutes `H T = G`, followed by the shortest sentence of `β`, refutes `H T β = G β`.
    /// So either it refutes the whole, or its part after `H` refutes `α = T β`, and then does so after `w` too.
    fn uncancel(
        &mut self,
        whole: &Equation,
        head: &[Symbol],
        rest: &[Symbol],
        sentence: &[TerminalId],
    ) -> Option<Vec<TerminalId>> {
        let (word, ending) = (self.shortest(head)?, self.shortest(rest)?);
        for length in (0..=sentence.len()).rev() {
            self.budget.spend(1 + (length + ending.len() + word.len()) / 4)?;
            let joined = [&sentence[..length], &ending].concat();
            let shortened = [&word[..], self.read(&Stack::of(head), &joined)?.1].concat();
            for candidate in [shortened, joined] {
                if self.refutes(whole, &candidate)? {
                    return Some(candidate);
                }
            }
        }
        None
    }

    fn refutes(&mut self, [left, right]: &Equation, sentence: &[TerminalId]) -> Option<bool> {
        Some(self.accepts(left, sentence)? != self.accepts(right, sentence)?)
    }
}
