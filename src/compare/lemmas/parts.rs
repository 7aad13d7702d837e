//! The languages that a lemma may speak of: the symbols, each body, and what is left of a set of bodies without a first
//! or a last symbol. `S → i S | i M e S` gives the part `S | M e S`, which says what may follow an `i`.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::base::bitset::BitSet;
use crate::base::graph::{Edges, close_sets};
use crate::base::index::{TiVec, index_type};
use crate::compare::Budget;
use crate::compare::pair::Pair;
use crate::grammar::{NonterminalId, Symbol};

index_type!(
    /// The terminals come first, then the nonterminals, and then the pieces of rules.
    PartId
);

pub(super) type PartSet = BitSet<PartId>;
pub(super) type Form = SmallVec<[PartId; 8]>;
type Bodies = BTreeSet<Form>;

/// All of this is about sentences that are not empty.
pub(super) struct Part {
    /// The grammar that it comes from. A terminal has none.
    pub(super) side: Option<usize>,
    /// Between them, these forms have all its sentences. A terminal has no cases.
    pub(super) cases: Option<Vec<Form>>,
    /// It has all the sentences of each of these forms.
    pub(super) joins: Vec<[PartId; 2]>,
    /// It has all the sentences of each of these parts, of which it is one.
    pub(super) includes: PartSet,
}

pub(super) struct Parts {
    pub(super) all: TiVec<PartId, Part>,
    first_nonterminal: PartId,
    first_piece: PartId,
}

/// A part as a nonterminal of a grammar that still has empty sentences.
#[derive(Default)]
struct Draft {
    side: Option<usize>,
    bodies: Bodies,
    is_nullable: bool,
    joins: BTreeSet<[PartId; 2]>,
    units: BTreeSet<PartId>,
}

#[derive(Default)]
struct Drafts {
    all: TiVec<PartId, Draft>,
    ids: FxHashMap<(Option<usize>, Bodies), PartId>,
}

impl Parts {
    pub(super) fn new(pair: &Pair, budget: &mut Budget) -> Option<Self> {
        let mut drafts = Drafts::written(pair, budget)?;
        let (first_nonterminal, first_piece) =
            (PartId::new(pair.analysis.grammar.terminals.len()), drafts.all.next_key());
        let mut next = first_nonterminal;
        while next < drafts.all.next_key() {
            drafts.take_apart(next, budget)?;
            next = next + 1;
        }
        let includes = drafts.inclusions(budget)?;
        let mut all = TiVec::new();
        for (id, draft) in drafts.all.iter_enumerated() {
            let cases = if id < first_nonterminal { None } else { Some(drafts.cases(id, &includes, budget)?) };
            let joins = BTreeSet::from_iter(includes[id].iter().flat_map(|inner| &drafts.all[inner].joins));
            budget.spend(joins.len())?;
            let joins = joins.into_iter().copied().collect();
            all.push(Part { side: draft.side, cases, joins, includes: includes[id].clone() });
        }
        Some(Self { all, first_nonterminal, first_piece })
    }

    pub(super) fn of(&self, head: NonterminalId) -> PartId {
        self.first_nonterminal + head.index()
    }

    /// Whether the part is nothing but a name that was made up for this form.
    pub(super) fn only_names(&self, part: PartId, form: &[PartId]) -> bool {
        part >= self.first_piece && matches!(self.all[part].cases.as_deref(), Some([only]) if only[..] == *form)
    }
}

impl Drafts {
    fn written(pair: &Pair, budget: &mut Budget) -> Option<Self> {
        let (analysis, grammar) = (&pair.analysis, &pair.analysis.grammar);
        budget.spend(grammar.items.len())?;
        let id = |symbol: Symbol| match symbol {
            Symbol::Terminal(terminal) => PartId::new(terminal.index()),
            Symbol::Nonterminal(head) => PartId::new(grammar.terminals.len() + head.index()),
        };
        let is_only_empty = |symbol: Symbol| {
            analysis.is_nullable(symbol) && symbol.nonterminal().is_some_and(|head| analysis.first(head).is_empty())
        };
        let form = |body: &[Symbol]| body.iter().copied().filter(|&symbol| !is_only_empty(symbol)).map(id).collect();
        let mut drafts = Self { all: grammar.symbols().map(|_| Draft::default()).collect(), ..Self::default() };
        for (side, heads) in pair.heads.iter().enumerate() {
            for &(head, _) in heads {
                let (side, bodies): (_, Bodies) = (Some(side), pair.bodies(head).map(form).collect());
                drafts.ids.entry((side, bodies.clone())).or_insert(id(head.into()));
                let is_nullable = analysis.is_nullable(head.into());
                drafts.all[id(head.into())] = Draft { side, bodies, is_nullable, ..Draft::default() };
            }
        }
        Some(drafts)
    }

    /// The part that has just these bodies, which is added if it is new.
    fn part(&mut self, side: Option<usize>, bodies: Bodies) -> PartId {
        if let Some(&[only]) = bodies.first().filter(|_| bodies.len() == 1).map(Form::as_slice) {
            return only;
        }
        *self.ids.entry((side, bodies.clone())).or_insert_with(|| {
            let is_nullable = bodies.iter().any(|body| body.iter().all(|&part| self.all[part].is_nullable));
            self.all.push_and_get_key(Draft { side, bodies, is_nullable, ..Draft::default() })
        })
    }

    /// Finds a part's joins and units, and adds the parts that those need.
    fn take_apart(&mut self, id: PartId, budget: &mut Budget) -> Option<()> {
        let (side, bodies) = (self.all[id].side, self.all[id].bodies.clone());
        let (mut joins, mut units) = (BTreeSet::new(), BTreeSet::new());
        let size: usize = bodies.iter().map(|body| 4 + body.len()).sum();
        for body in bodies.iter().filter(|body| !body.is_empty()) {
            budget.spend(size)?;
            units.insert(self.part(side, Bodies::from([body.clone()])));
            if let [first, .., last] = body[..] {
                let after = bodies.iter().filter_map(|other| other[..].strip_prefix(&[first])).map(Form::from_slice);
                let before = bodies.iter().filter_map(|other| other[..].strip_suffix(&[last])).map(Form::from_slice);
                joins.extend([[first, self.part(side, after.collect())], [self.part(side, before.collect()), last]]);
            }
        }
        for &[left, right] in &joins {
            units.extend(self.all[left].is_nullable.then_some(right));
            units.extend(self.all[right].is_nullable.then_some(left));
        }
        (self.all[id].joins, self.all[id].units) = (joins, units);
        Some(())
    }

    fn inclusions(&self, budget: &mut Budget) -> Option<TiVec<PartId, PartSet>> {
        let count = self.all.len();
        budget.spend(count.saturating_mul(count) / 64)?;
        let edges: Edges<PartId> = self.all.iter().map(|draft| draft.units.iter().copied().collect()).collect();
        let mut sets = self.all.keys().map(|id| PartSet::of(count, [id])).collect();
        close_sets(&edges, &mut sets);
        Some(sets)
    }

    /// A case that is one part and leads back here would get a proof nowhere, so that part's cases take its place.
    fn cases(&self, id: PartId, includes: &TiVec<PartId, PartSet>, budget: &mut Budget) -> Option<Vec<Form>> {
        let (mut pending, mut seen, mut cases) = (vec![id], BTreeSet::from([id]), Bodies::new());
        while let Some(part) = pending.pop() {
            for body in &self.all[part].bodies {
                for form in self.without_empty(body, budget)? {
                    match form[..] {
                        [] => {}
                        [only] if includes[only].contains(id) => pending.extend(seen.insert(only).then_some(only)),
                        _ => cases.extend([form]),
                    }
                }
            }
        }
        Some(Vec::from_iter(cases))
    }

    /// The body with each choice of its nullable parts left out.
    fn without_empty(&self, body: &[PartId], budget: &mut Budget) -> Option<Vec<Form>> {
        let mut forms: Vec<Form> = vec![smallvec![]];
        for &part in body {
            budget.spend(forms.len() * (1 + body.len() / 4))?;
            let without = if self.all[part].is_nullable { forms.clone() } else { Vec::new() };
            forms.iter_mut().for_each(|form| form.push(part));
            forms.extend(without);
        }
        Some(forms)
    }
}
