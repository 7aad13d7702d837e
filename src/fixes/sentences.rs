//! The sentences that a fix is tried on. A fix that gives up an action loses sentences only in some contexts, so the
//! phrases around the conflict are put into every rule that can hold them.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::analysis::Analysis;
use crate::base::index::{TiVec, filled};
use crate::conflicts::{Cause, Example};
use crate::grammar::{Item, NonterminalId, Symbol, TerminalId, TreeNode};

pub(super) type Sentence = Vec<TerminalId>;

const MOST_SENTENCES: usize = 600;
const MOST_PHRASES: usize = 40;
const MOST_FORMS: usize = 100;
const LONGEST: usize = 60;
/// In the tree of a shortest sentence.
const MOST_NODES: usize = 300;

/// Tokens that a nonterminal derives.
type Phrase = (NonterminalId, Sentence);

struct Writer<'a> {
    analysis: &'a Analysis,
    shortest: TiVec<NonterminalId, Option<Sentence>>,
    uses: TiVec<NonterminalId, Vec<Item>>,
    /// What stands before and after each nonterminal in a short sentence.
    contexts: TiVec<NonterminalId, Option<[Sentence; 2]>>,
}

impl<'a> Writer<'a> {
    fn new(analysis: &'a Analysis) -> Self {
        let (grammar, count) = (&analysis.grammar, analysis.grammar.nonterminals.len());
        let sentence = |head| analysis.shortest.sentence(grammar, head, MOST_NODES);
        let shortest = grammar.nonterminals.keys().map(sentence).collect();
        let mut writer = Self { analysis, shortest, uses: filled(count, Vec::new()), contexts: filled(count, None) };
        writer.contexts[grammar.start] = Some(Default::default());
        let mut queue = VecDeque::from([grammar.start]);
        while let Some(head) = queue.pop_front() {
            for &rule in grammar.rules_of(head) {
                for (dot, inner) in grammar.body(rule).iter().enumerate() {
                    let Some(inner) = inner.nonterminal() else { continue };
                    let item = grammar.items[grammar.item(rule, dot)];
                    writer.uses[inner].push(item);
                    if writer.contexts[inner].is_none() {
                        writer.contexts[inner] = writer.context_through(item);
                        queue.extend(writer.contexts[inner].is_some().then_some(inner));
                    }
                }
            }
        }
        writer
    }

    fn tokens(&self, symbols: &[Symbol]) -> Option<Sentence> {
        symbols.iter().try_fold(Sentence::new(), |mut tokens, &symbol| {
            match symbol {
                Symbol::Terminal(terminal) => tokens.push(terminal),
                Symbol::Nonterminal(head) => tokens.extend(self.shortest[head].as_ref()?),
            }
            (tokens.len() <= LONGEST).then_some(tokens)
        })
    }

    /// The tokens on each side of the symbol after the item's dot.
    fn sides(&self, item: Item) -> Option<[Sentence; 2]> {
        let body = self.analysis.grammar.body(item.rule);
        Some([self.tokens(&body[..item.dot])?, self.tokens(&body[item.dot + 1..])?])
    }

    fn context_through(&self, item: Item) -> Option<[Sentence; 2]> {
        let [before, after] = self.contexts[self.analysis.grammar.head(item.rule)].clone()?;
        let [left, right] = self.sides(item)?;
        Some([[before, left].concat(), [right, after].concat()])
            .filter(|[one, other]| one.len() + other.len() <= LONGEST)
    }

    /// The phrase in each rule that can hold it, the nearest first.
    fn placed(&self, phrase: Phrase) -> impl Iterator<Item = Sentence> {
        let (mut seen, mut queue) = (FxHashSet::from_iter([phrase.0]), VecDeque::from([(phrase, true)]));
        let phrases = std::iter::from_fn(move || {
            let ((head, tokens), is_first) = queue.pop_front()?;
            for &item in self.uses[head].iter().filter(|_| is_first && tokens.len() <= LONGEST) {
                let outer = self.analysis.grammar.head(item.rule);
                let wrapped = self.sides(item).map(|[left, right]| [left, tokens.clone(), right].concat());
                queue.extend(wrapped.map(|wrapped| ((outer, wrapped), seen.insert(outer))));
            }
            Some((head, tokens))
        });
        phrases.filter_map(|(head, tokens)| {
            self.contexts[head].as_ref().map(|[before, after]| [&before[..], &tokens, after].concat())
        })
    }

    /// The first forms of a breadth-first leftmost derivation, each completed in the shortest way.
    fn enumeration(&self) -> impl Iterator<Item = Sentence> {
        let grammar = &self.analysis.grammar;
        let mut forms = VecDeque::from([vec![Symbol::from(grammar.start)]]);
        let next = move || {
            let form = forms.pop_front()?;
            let leftmost = form.iter().enumerate().find_map(|(at, symbol)| Some((at, symbol.nonterminal()?)));
            if let Some((at, head)) = leftmost {
                let rules = grammar.rules_of(head).iter().take(MOST_FORMS.saturating_sub(forms.len()));
                forms.extend(rules.map(|&rule| [&form[..at], grammar.body(rule), &form[at + 1..]].concat()));
            }
            Some(form)
        };
        std::iter::from_fn(next).take(MOST_FORMS).filter_map(|form| self.tokens(&form))
    }

    /// The smallest phrase of the example that spans the conflict.
    fn joint(&self, example: &Example) -> Option<Phrase> {
        let tree = example.form.around_dot(&self.analysis.grammar).tree;
        let TreeNode::Rule(rule) = *tree.nodes.first()? else { return None };
        Some((self.analysis.grammar.head(rule), self.tokens(&Vec::from_iter(tree.leaves()))?))
    }
}

/// The examples' own sentences come first.
pub(super) fn around(analysis: &Analysis, cause: &Cause, examples: &[&Example]) -> IndexSet<Sentence> {
    let (grammar, writer) = (&analysis.grammar, Writer::new(analysis));
    let mut found: IndexSet<Sentence> = examples.iter().map(|example| example.tree.sentence()).collect();
    found.extend(writer.enumeration());
    let bodies = cause.rules.iter().filter_map(|&rule| Some((grammar.head(rule), writer.tokens(grammar.body(rule))?)));
    let phrases = examples.iter().filter_map(|example| writer.joint(example)).chain(bodies).take(MOST_PHRASES);
    let mut sources: VecDeque<_> = phrases.map(|phrase| writer.placed(phrase).take(MOST_SENTENCES)).collect();
    while let Some(mut source) = sources.pop_front().filter(|_| found.len() < MOST_SENTENCES) {
        if let Some(sentence) = source.next() {
            found.insert(sentence);
            sources.push_back(source);
        }
    }
    found
}
