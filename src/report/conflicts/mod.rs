//! What `conflicts` says: each cause with its rules, its verdict and its examples.

mod forms;
pub(crate) mod json;
mod records;
mod wording;

pub(crate) use self::forms::{examples, pair};
pub(crate) use self::records::records;
pub(crate) use self::wording::{advice, cell, items, name, path, remark, verdict, verdict_word};
use super::{Block, Document};
use crate::base::index::TiVec;
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::conflicts::{Cause, CauseId, ConflictId, Conflicts, Explanation, Pattern, Site};
use crate::grammar::{Grammar, Listed, say};
use crate::parsers::Engine;
use crate::report::methods::lr;

/// In the title of a cause.
const MOST_HEADS: usize = 3;

/// The conflicts of a table, by cause, with whatever has been found out about them so far.
pub(crate) struct Findings {
    pub(crate) engine: Engine,
    pub(crate) conflicts: Conflicts,
    pub(crate) causes: TiVec<CauseId, Cause>,
    pub(crate) explanations: TiVec<ConflictId, Option<Explanation>>,
}

impl Findings {
    /// `None` for a method that has no LL or LR table.
    pub(crate) fn new(engine: &Engine) -> Option<Self> {
        let conflicts = crate::conflicts::conflicts(engine)?;
        let causes = crate::conflicts::causes(engine.method().analysis(), &conflicts);
        Some(Self { engine: engine.clone(), explanations: conflicts.iter().map(|_| None).collect(), conflicts, causes })
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.engine.method().analysis().grammar
    }

    pub(crate) fn lead(&self, cause: CauseId) -> ConflictId {
        self.causes[cause].lead(|id| self.explanations[id].as_ref())
    }

    pub(crate) fn pattern(&self, cause: CauseId) -> crate::conflicts::Pattern {
        let lead = self.lead(cause);
        self.causes[cause].pattern(
            self.engine.method().analysis(),
            &self.conflicts,
            lead,
            self.explanations[lead].as_ref(),
        )
    }

    /// `3 ambiguous, 1 needs LR(2)`
    pub(crate) fn tally(&self, members: impl Iterator<Item = ConflictId>) -> Line {
        let mut counts: indexmap::IndexMap<String, (Line, usize)> = indexmap::IndexMap::new();
        for word in members.map(|id| verdict_word(self.explanations[id].as_ref())) {
            counts.entry(word.to_string()).or_insert((word, 0)).1 += 1;
        }
        let is_uniform = counts.len() == 1;
        Line::joined(
            counts
                .into_values()
                .map(|(word, count)| if is_uniform { word } else { Line::from(format!("{count} ")).then(word) }),
            ", ",
        )
    }

    /// The first line of the file that the cause's rules stand on.
    pub(crate) fn line(&self, cause: CauseId) -> Option<usize> {
        self.causes[cause]
            .rules
            .iter()
            .find_map(|&rule| self.grammar().rules[rule].place.as_ref())
            .map(|place| place.line)
    }

    /// `Dangling else in Stmt`
    pub(crate) fn title(&self, cause: CauseId) -> Line {
        let grammar = self.grammar();
        let members = self.causes[cause].conflicts.iter().flat_map(|&id| self.conflicts[id].rules());
        let mut heads = Vec::from_iter(members.map(|rule| grammar.head(rule)).collect::<indexmap::IndexSet<_>>());
        if let Some(operand) = self.causes[cause].operators {
            heads = vec![operand];
        }
        let more = heads.len().saturating_sub(MOST_HEADS);
        heads.truncate(MOST_HEADS);
        if heads.is_empty() {
            heads.push(grammar.start);
        }
        let rest = (more > 0).then(|| format!("{more} more").into());
        let names: Vec<Line> = heads.iter().map(|head| grammar.show(head)).chain(rest).collect();
        match self.pattern(cause) {
            // A grammar may have many of these, and their tokens tell them apart.
            pattern @ (Pattern::UnseparatedList(_) | Pattern::ShiftReduce) => {
                let members = self.causes[cause].conflicts.iter().map(|&id| self.conflicts[id].lookahead[0]);
                let tokens = members.collect::<indexmap::IndexSet<_>>();
                let shown = Line::joined(tokens.iter().take(MOST_HEADS).map(|token| grammar.show(token)), " ");
                let more = if tokens.len() > MOST_HEADS { " …" } else { "" };
                say!(grammar, "{}: {} • {}{}", name(pattern), Listed(&names, "or"), shown, more)
            }
            pattern => say!(grammar, "{} in {}", name(pattern), Listed(&names, "and")),
        }
    }

    pub(crate) fn summary(&self) -> Line {
        match self.conflicts.len() {
            0 => say!(self.grammar(), "{} has no conflicts.", self.engine.kind().to_string()).tinted(Role::Accept),
            cells => {
                let opening = format!(
                    "{}: {} with a conflict, from {}: ",
                    self.engine.kind(),
                    counted(cells, "cell"),
                    counted(self.causes.len(), "cause")
                );
                let is_expected = super::table::is_as_expected(&self.engine);
                let excuse = if is_expected { " That is what %expect announces." } else { "" };
                Line::from(opening).then(self.tally(self.conflicts.keys())).then(".").then(excuse)
            }
        }
    }

    /// Each state or row with its lookaheads.
    pub(crate) fn cells(&self, cause: CauseId) -> Line {
        let grammar = self.grammar();
        let sites = self.causes[cause]
            .conflicts
            .chunk_by(|&one, &other| self.conflicts[one].site == self.conflicts[other].site);
        let describe = |members: &[ConflictId]| {
            let tokens = members.iter().take(8).map(|&id| grammar.show(&self.conflicts[id].lookahead));
            let more = if members.len() > 8 { format!(" and {} more", members.len() - 8) } else { String::new() };
            say!(grammar, "{} on {}{}", self.site(self.conflicts[members[0]].site), Line::joined(tokens, " "), more)
        };
        let mut shown: Vec<Line> = sites.clone().take(6).map(describe).collect();
        shown.extend(
            Some(sites.count()).filter(|&count| count > 6).map(|count| format!("and {} more", count - 6).into()),
        );
        Line::joined(shown, "; ")
    }

    fn site(&self, site: Site) -> Line {
        match (site, &self.engine) {
            (Site::Row(row), Engine::Ll(table)) => Line::from("row ").then(super::methods::ll::row_name(table, row)),
            (Site::Row(row), _) => format!("row {row}").into(),
            (Site::State(state), _) => format!("state {state}").into(),
        }
    }
}

fn indented<'a>(lines: Vec<Line>) -> Block<'a> {
    Block::Lines(lines.into_iter().map(|line| Line::from("  ").then(line)).collect())
}

fn conflict_blocks(findings: &Findings, id: ConflictId) -> Document<'_> {
    let mut blocks = vec![indented(items(findings, id).into_iter().chain(path(findings, id)).collect())];
    if let Some(explanation) = &findings.explanations[id] {
        blocks.push(indented([verdict(findings, id, explanation), examples(findings, explanation)].concat()));
        blocks.extend(
            pair(findings.grammar(), explanation).map(|sides| Block::Beside(findings.grammar(), Box::new(sides))),
        );
    }
    blocks
}

/// A cause with its leading conflict, or with each of those that are `picked`.
pub(crate) fn cause_blocks<'a>(findings: &'a Findings, cause: CauseId, picked: Option<&[ConflictId]>) -> Document<'a> {
    let (grammar, members) = (findings.grammar(), &findings.causes[cause].conflicts);
    let place = findings.line(cause).map(|line| format!(" (line {line})")).unwrap_or_default();
    let mut about = vec![say!(
        grammar,
        "{}, {}: {}",
        counted(members.len(), "cell"),
        findings.tally(members.iter().copied()),
        findings.cells(cause)
    )];
    about.extend(remark(findings, cause));
    let mut blocks = vec![
        Block::Heading(say!(grammar, "{}. {}{}", cause.index() + 1, findings.title(cause), place)),
        indented(about),
    ];
    for &id in picked.unwrap_or(&[findings.lead(cause)]) {
        blocks.extend((members.len() > 1).then(|| Block::Heading(Line::from("  In ").then(cell(findings, id)))));
        blocks.extend(conflict_blocks(findings, id));
    }
    blocks
}

/// Each cell that precedence settled, with the declaration that did.
pub(crate) fn settled(engine: &Engine) -> impl Iterator<Item = Line> + '_ {
    engine.lr_table().into_iter().flat_map(|table| {
        let cells = table
            .states
            .iter_enumerated()
            .flat_map(|(id, state)| state.settled.iter().map(move |&settled| (id, settled)));
        cells.map(|(id, settled)| {
            say!(
                table.grammar(),
                "state {} on {}, after {}: {}",
                id,
                settled.terminal,
                settled.rule,
                lr::settlement(table.grammar(), settled)
            )
        })
    })
}
