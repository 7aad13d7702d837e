//! Why a string is in FIRST_k or FOLLOW_k, or a rule in a cell of an LL(k) table.
//!
//! The sets are not needed. The one string is shared out among a rule's body and the rules around it.

mod spans;

use indexmap::IndexSet;

use self::spans::{Extent, Span, Spans};
use super::spine::{head_of, places};
use super::{Answer, Question, Reason};
use crate::analysis::Analysis;
use crate::base::graph::shortest_path;
use crate::base::index::{Index, TiVec, filled};
use crate::grammar::{END, ItemId, NonterminalId, RuleId, Symbol, TerminalId, Tree, TreeNode};
use crate::tables::Lookahead;
use crate::tables::ll::{LlTable, RowId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Body(RuleId),
    Symbols(Vec<Symbol>),
    After(NonterminalId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Deep {
    /// The rule's body derives just these tokens.
    Gives(RuleId, Lookahead),
    Starts(RuleId, Lookahead),
    /// What comes after the place gives these tokens.
    Continues(ItemId, Lookahead),
    InputEnds,
    /// Only so many tokens of the string can be had.
    FallsShort(Source, Lookahead, usize),
}

/// For each row or nonterminal, the places where it is expanded, each with that rule's own row or head.
struct Contexts<N> {
    outer: TiVec<N, Vec<(ItemId, N)>>,
    start: N,
}

/// A place in a rule, and the positions along the rest of that rule.
type Joint = (ItemId, Vec<usize>);

impl<N: Index + std::hash::Hash> Contexts<N> {
    /// From `inner`, which ends at position `from`, out to the start symbol, where the string must be used up.
    fn way_out(&self, analysis: &Analysis, spans: &Spans<'_>, inner: N, from: usize) -> Option<Vec<Joint>> {
        let edges = |(inner, at): (N, usize)| {
            self.outer[inner].iter().flat_map(move |&(item, outer)| {
                let ways = spans.cuts(analysis.grammar.rest(item + 1), at).into_iter();
                ways.map(move |(to, cuts)| ((item, cuts), (outer, to)))
            })
        };
        let goal = (self.start, spans.tokens.len());
        if (inner, from) == goal { Some(Vec::new()) } else { shortest_path((inner, from), edges, |node| node == goal) }
    }
}

/// A lookahead that ends with `$` is all that is left of the input.
fn ahead<'a>(analysis: &'a Analysis, next: &'a [TerminalId]) -> Spans<'a> {
    match next.strip_suffix(&[END]) {
        Some(rest) => Spans::new(analysis, rest, Extent::Exact),
        None => Spans::new(analysis, next, Extent::Prefix),
    }
}

/// For each of `count` candidates, the length of the longest start of the string that `fits` it.
fn agreeing(
    analysis: &Analysis,
    next: &[TerminalId],
    count: usize,
    fits: impl Fn(&Spans<'_>, usize) -> bool,
) -> Vec<usize> {
    let (mut lengths, mut open) = (vec![0; count], Vec::from_iter(0..count));
    for length in 1..=next.len() {
        let spans = Spans::new(analysis, &next[..length], Extent::Prefix);
        open.retain(|&place| fits(&spans, place));
        open.iter().for_each(|&place| lengths[place] = length);
        if open.is_empty() {
            break;
        }
    }
    lengths
}

/// Gathers the links and the derivation.
struct Proof<'a> {
    analysis: &'a Analysis,
    spans: &'a Spans<'a>,
    k: usize,
}

impl Proof<'_> {
    fn tokens(&self, (from, to): Span) -> Lookahead {
        self.spans.tokens[from..to].into()
    }

    fn link_rules(&self, used: IndexSet<(RuleId, Span)>, out: &mut Answer) {
        for (rule, span) in used {
            let (head, tokens) = (vec![self.analysis.grammar.head(rule).into()], self.tokens(span));
            let (k, reason) = match self.spans.is_past(span.1) {
                true => (tokens.len(), Deep::Starts(rule, tokens.clone())),
                false => (self.k, Deep::Gives(rule, tokens.clone())),
            };
            out.link(Question::DeepFirst(k, head, tokens), Reason::Deep(reason));
        }
    }

    /// Adds the symbols' trees to the nodes, and their rules to the links. `None` if they are too large.
    fn derive(&self, symbols: &[Symbol], cuts: &[usize], nodes: &mut Vec<TreeNode>, out: &mut Answer) -> Option<()> {
        let mut used = IndexSet::new();
        let grown = self.spans.grow(symbols, cuts, nodes, &mut used);
        self.link_rules(used, out);
        grown
    }

    /// Puts the rules of the joints around the core.
    fn surround(&self, core: Vec<TreeNode>, joints: &[Joint], out: &mut Answer) -> Option<()> {
        let (grammar, mut nodes) = (&self.analysis.grammar, Vec::new());
        for item in joints.iter().rev().map(|joint| grammar.items[joint.0]) {
            nodes.push(TreeNode::Rule(item.rule));
            nodes.extend(grammar.body(item.rule)[..item.dot].iter().copied().map(TreeNode::Leaf));
        }
        nodes.extend(core);
        for (item, cuts) in joints {
            if !self.spans.is_past(cuts[0]) {
                out.link(None, Reason::Deep(Deep::Continues(*item, self.tokens((cuts[0], cuts[cuts.len() - 1])))));
            }
            self.derive(grammar.rest(*item + 1), cuts, &mut nodes, out)?;
        }
        if !self.spans.is_past(self.spans.tokens.len()) {
            out.link(None, Reason::Deep(Deep::InputEnds));
        }
        out.derivations.push(Tree::from_preorder(grammar, nodes));
        Some(())
    }
}

pub(super) fn first(analysis: &Analysis, k: usize, symbols: &[Symbol], next: &[TerminalId], out: &mut Answer) -> bool {
    let grammar = &analysis.grammar;
    let spans = Spans::new(analysis, next, if next.len() < k { Extent::Exact } else { Extent::Prefix });
    if let Some(cuts) = spans.cuts(symbols, 0).get(&next.len()) {
        let mut nodes = Vec::new();
        let grown = Proof { analysis, spans: &spans, k }.derive(symbols, cuts, &mut nodes, out);
        out.derivations.extend(grown.filter(|()| symbols.len() == 1).map(|()| Tree::from_preorder(grammar, nodes)));
        return true;
    }
    let sources: Vec<(Source, &[Symbol])> = match *symbols {
        [Symbol::Nonterminal(head)] => {
            grammar.rules_of(head).iter().map(|&rule| (Source::Body(rule), grammar.body(rule))).collect()
        }
        _ => vec![(Source::Symbols(symbols.to_vec()), symbols)],
    };
    let fits = |spans: &Spans<'_>, place: usize| spans.cuts(sources[place].1, 0).contains_key(&spans.tokens.len());
    for ((source, _), length) in sources.iter().zip(agreeing(analysis, next, sources.len(), fits)) {
        out.link(None, Reason::Deep(Deep::FallsShort(source.clone(), next.into(), length)));
    }
    false
}

pub(super) fn follow(
    analysis: &Analysis,
    k: usize,
    head: NonterminalId,
    next: &[TerminalId],
    out: &mut Answer,
) -> bool {
    let grammar = &analysis.grammar;
    let mut contexts = Contexts { outer: filled(grammar.nonterminals.len(), Vec::new()), start: grammar.start };
    for (item, symbol) in grammar.live_rules().skip(1).flat_map(|(rule, _)| places(grammar, rule)) {
        symbol.nonterminal().into_iter().for_each(|inner| contexts.outer[inner].push((item, head_of(grammar, item))));
    }
    let spans = ahead(analysis, next);
    let Some(joints) = contexts.way_out(analysis, &spans, head, 0) else {
        let lengths = agreeing(analysis, next, 1, |spans, _| contexts.way_out(analysis, spans, head, 0).is_some());
        out.link(None, Reason::Deep(Deep::FallsShort(Source::After(head), next.into(), lengths[0])));
        return false;
    };
    Proof { analysis, spans: &spans, k }.surround(vec![TreeNode::Leaf(head.into())], &joints, out);
    true
}

/// The chain for a rule that the cell holds.
pub(super) fn prediction(
    table: &LlTable,
    row: RowId,
    rule: RuleId,
    next: &[TerminalId],
    out: &mut Answer,
) -> Option<()> {
    let (analysis, grammar) = (&*table.analysis, &table.analysis.grammar);
    let mut contexts = Contexts { outer: filled(table.rows.len(), Vec::new()), start: table.start };
    for (outer, own) in table.rows.iter_enumerated() {
        for (item, _) in own.predictions.iter().flat_map(|prediction| places(grammar, prediction.rule)) {
            let inner = table.inner_row(outer, grammar.items[item].rule, grammar.items[item].dot);
            inner.into_iter().for_each(|inner| contexts.outer[inner].push((item, outer)));
        }
    }
    let spans = ahead(analysis, next);
    let mut ways = spans.cuts(grammar.body(rule), 0).into_iter().rev();
    let (to, cuts, joints) =
        ways.find_map(|(to, cuts)| Some((to, cuts, contexts.way_out(analysis, &spans, row, to)?)))?;
    let (proof, mut core) = (Proof { analysis, spans: &spans, k: table.k }, vec![TreeNode::Rule(rule)]);
    proof.link_rules([(rule, (0, to))].into(), out);
    proof.derive(grammar.body(rule), &cuts, &mut core, out)?;
    proof.surround(core, &joints, out)
}
