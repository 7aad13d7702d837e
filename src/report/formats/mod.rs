//! Writers that turn a document into one format each. In every one, the user's text stays text.

pub(crate) mod csv;
mod dot;
mod latex;
mod markdown;
mod passages;
mod picture;
mod sparse;
mod svg;
pub(crate) mod text;

use std::io::{self, Write};

use self::text::Page;
use super::{Block, Document, Grid, Part};
use crate::base::text::Line;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    #[value(alias = "md")]
    Markdown,
    Csv,
    /// A whole document
    #[value(alias = "tex")]
    Latex,
    /// To paste into your own
    LatexFragment,
    /// The automaton or the trees, for Graphviz
    Dot,
    /// The automaton or the trees; otherwise the report
    Svg,
}

impl Format {
    /// Those that any document can be written in, with their names and their files' endings.
    pub(crate) const EXPORTS: &[(Self, &str, &str)] = &[
        (Self::Text, "Text", "txt"),
        (Self::Markdown, "Markdown", "md"),
        (Self::Csv, "CSV", "csv"),
        (Self::Latex, "LaTeX, a whole document", "tex"),
        (Self::LatexFragment, "LaTeX, a fragment to paste", "tex"),
        (Self::Dot, "DOT", "dot"),
        (Self::Svg, "SVG", "svg"),
    ];
}

/// Every block, with those that stand for several opened up.
fn blocks<'a>(document: Document<'a>) -> impl Iterator<Item = Block<'a>> {
    let mut open: Vec<Box<dyn Iterator<Item = Block<'a>> + 'a>> = vec![Box::new(document.into_iter())];
    std::iter::from_fn(move || {
        loop {
            match open.last_mut()?.next() {
                Some(Block::Each(inner)) => open.push(inner),
                Some(Block::Part(_, inner)) => open.push(Box::new(inner.into_iter())),
                Some(block) => return Some(block),
                None => _ = open.pop(),
            }
        }
    })
}

/// Only the blocks of one kind, if the document has any.
fn preferring<'a>(document: Document<'a>, is_wanted: fn(&Block<'a>) -> bool) -> Document<'a> {
    let opened = |block| if let Block::Part(_, inner) = block { inner } else { vec![block] };
    let mut document: Document<'a> = document.into_iter().flat_map(opened).collect();
    if document.iter().any(is_wanted) {
        document.retain(is_wanted);
    }
    document
}

/// Only the automaton or the trees, if the document has either.
fn figures(document: Document<'_>) -> Document<'_> {
    if document.iter().any(|block| matches!(block, Block::Beside(..))) {
        return Part::Trees.of(document);
    }
    preferring(document, |block| matches!(block, Block::Automaton(_) | Block::Tree(..) | Block::Syntax(..)))
}

/// The corner, and then the headers.
fn headers(grid: &dyn Grid) -> impl Iterator<Item = Line> {
    std::iter::once(grid.corner()).chain((0..grid.columns()).map(|column| grid.header(column)))
}

/// The label, and then the cells.
fn row(grid: &dyn Grid, row: usize) -> impl Iterator<Item = Line> {
    std::iter::once(grid.label(row)).chain((0..grid.columns()).map(move |column| grid.cell(row, column)))
}

/// JSON is each command's own affair, so asking for it here gives text.
pub(crate) fn write(format: Format, document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Text | Format::Json => text::write(document, Page::FILE, &mut |line| writeln!(out, "{line}")),
        Format::Markdown => markdown::write(document, out),
        Format::Csv => csv::write(document, out),
        Format::Latex => latex::whole(document, out),
        Format::LatexFragment => latex::fragment(document, out),
        Format::Dot => dot::write(figures(document), out),
        Format::Svg => svg::write(figures(document), out),
    }
}
