//! LaTeX for pdflatex. A figure or a table that fits is set in one piece, and whatever does not flows across pages.

mod characters;
mod figure;
mod prose;
mod tables;

use std::io::{self, Write};

use self::characters::{definitions, measure};
use super::picture::{self, Picture, Point, SLIDE};
use super::text::{self, Page};
use crate::report::table::{self, Items};
use crate::report::{Block, Document};

const PACKAGES: &str = "\\usepackage{array,graphicx,longtable,tikz}";

/// The largest figure and table that are set in one piece, in characters and lines.
#[derive(Clone, Copy)]
struct Room {
    figure: Point,
    table: Point,
}

impl Room {
    /// What can still be read when it is shrunk to a page.
    const PAGE: Self = Self { figure: (190.0, 64.0), table: (130.0, 45.0) };
    /// What TeX's arithmetic can hold, for something that was asked for alone.
    const ALONE: Self = Self { figure: (2.0 * SLIDE.0, 2.0 * SLIDE.1), table: (300.0, 100.0) };

    fn of(document: &Document<'_>) -> Self {
        if document.len() == 1 { Self::ALONE } else { Self::PAGE }
    }
}

/// The block in one piece, if it is a figure or a table that fits.
fn exhibit(block: &Block<'_>, room: Room) -> Option<String> {
    const MOST_NODES: usize = 5_000;
    let picture = match block {
        Block::Grid(grid) => return tables::tabular(&**grid, room.table),
        Block::Automaton(automaton) => Picture::automaton(automaton, room.figure, measure)?,
        Block::Tree(_, tree, _) | Block::Syntax(_, tree, _) if tree.nodes.len() > MOST_NODES => return None,
        Block::Tree(..) | Block::Syntax(..) | Block::Beside(..) => Picture::forest(picture::trees(block), measure),
        _ => return None,
    };
    (picture.excess(room.figure) <= 1.0).then(|| figure::tikz(&picture))
}

/// Shrunk, if it is too large for the page or the frame.
fn fitted(content: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\\par\\smallskip{{\\centering\n\\sbox0{{%\n{content}}}%")?;
    writeln!(out, "\\ifdim\\wd0>\\linewidth\\sbox0{{\\resizebox{{\\linewidth}}{{!}}{{\\usebox0}}}}\\fi")?;
    writeln!(
        out,
        "\\ifdim\\dimexpr\\ht0+\\dp0>.8\\textheight\\sbox0{{\\resizebox*{{!}}{{.8\\textheight}}{{\\usebox0}}}}\\fi"
    )?;
    writeln!(out, "\\usebox0\\par}}\\medskip")
}

/// On a page of its own size, to place on a slide as it is.
fn cropped(content: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\\sbox0{{%\n{content}}}%")?;
    writeln!(out, "\\pdfpagewidth\\dimexpr\\wd0+16pt\\relax\\pdfpageheight\\dimexpr\\ht0+\\dp0+16pt\\relax")?;
    writeln!(out, "\\hoffset\\dimexpr8pt-1in\\relax\\voffset\\hoffset\\shipout\\box0")
}

fn flowing(block: Block<'_>, out: &mut dyn Write) -> io::Result<()> {
    /// The closures of more states would fill hundreds of pages.
    const MOST_STATES_IN_FULL: usize = 100;
    match block {
        Block::Heading(line) => prose::heading(&line, out),
        Block::Paragraph(line) => prose::lines(vec![line], out),
        Block::Lines(lines) => prose::lines(lines, out),
        Block::Grid(grid) => tables::flowing(&*grid, out),
        Block::Automaton(automaton) => {
            let items = if automaton.states.len() <= MOST_STATES_IN_FULL { Items::All } else { Items::Deciding };
            body(vec![table::states(automaton, items)], out)
        }
        Block::Records(_) => Ok(()),
        block => {
            prose::open_drawing(out)?;
            text::write(vec![block], Page::of_width(prose::PAGE_WIDTH), &mut |line| prose::drawn_line(&line, out))?;
            prose::close(out)
        }
    }
}

fn body(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    let room = Room::of(&document);
    super::blocks(document).try_for_each(|block| match exhibit(&block, room) {
        Some(content) => fitted(&content, out),
        None => flowing(block, out),
    })
}

pub(super) fn fragment(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "% Needs {PACKAGES}\n{}", definitions())?;
    body(document, out)
}

pub(super) fn whole(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\\documentclass{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n{PACKAGES}")?;
    writeln!(out, "{}\\pagestyle{{empty}}\\frenchspacing\n\\begin{{document}}", definitions())?;
    let lone = if let [block] = &document[..] { exhibit(block, Room::ALONE) } else { None };
    match lone {
        Some(content) => cropped(&content, out)?,
        None => body(document, out)?,
    }
    writeln!(out, "\\end{{document}}")
}
