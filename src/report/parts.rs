//! The parts of a report that can be had alone, as one wants them for a slide.

use super::{Block, Document, table};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Part {
    Rules,
    Sets,
    Parsers,
    Faults,
    Automaton,
    States,
    Table,
    Conflicts,
    Trace,
    Tree,
    Derivation,
    Ast,
    Trees,
    Cells,
}

impl Part {
    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Empty if the document has no such part. One block by itself needs no heading.
    pub(crate) fn of(self, document: Document<'_>) -> Document<'_> {
        let (mut kept, mut captions) = (Document::new(), Vec::new());
        for block in document {
            match (self, block) {
                (_, Block::Part(part, blocks)) if part == self => kept.extend(blocks),
                (Self::Automaton, block @ Block::Automaton(_)) | (Self::Tree, block @ Block::Tree(..)) => {
                    kept.push(block)
                }
                (Self::States, Block::Automaton(table)) => kept.push(table::states(table, table::Items::All)),
                (Self::Cells, Block::Records(make)) => kept.push(Block::Grid(Box::new(make()))),
                (Self::Trees, Block::Heading(line)) => {
                    // An indented heading stands under the one before it.
                    captions.truncate(usize::from(line.as_str().starts_with(' ')));
                    captions.push(line);
                }
                (Self::Trees, block @ Block::Beside(..)) => {
                    kept.extend(captions.iter().cloned().map(Block::Heading).chain([block]))
                }
                _ => {}
            }
        }
        let is_content = |block: &Block<'_>| !matches!(block, Block::Heading(_));
        if kept.iter().filter(|block| is_content(block)).count() == 1 {
            kept.retain(is_content);
        }
        kept
    }
}
