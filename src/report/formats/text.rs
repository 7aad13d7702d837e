//! A document as lines of styled text, laid out for a page of some width.

use std::io;

use crate::base::text::{Line, Role};
use crate::grammar::Grammar;
use crate::report::table::{self, Items};
use crate::report::trees::{self, Finished, Syntax};
use crate::report::{Block, Document, Grid, Side};

pub(crate) type Sink<'a> = dyn FnMut(Line) -> io::Result<()> + 'a;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Page {
    pub(crate) width: usize,
    /// A grid wider than this is written a row at a time.
    pub(crate) widest_grid: usize,
}

impl Page {
    /// For output that no terminal shows.
    pub(crate) const FILE: Self = Self { width: 100, widest_grid: 240 };

    pub(crate) fn of_width(width: usize) -> Self {
        Self { width, widest_grid: width }
    }
}

struct Writer<'a, 'b> {
    page: Page,
    sink: &'a mut Sink<'b>,
    /// Whether the next block needs a blank line above it.
    is_after_block: bool,
}

pub(crate) fn write(document: Document<'_>, page: Page, sink: &mut Sink<'_>) -> io::Result<()> {
    let mut writer = Writer { page, sink, is_after_block: false };
    writer.all(document)
}

pub(crate) fn lines(document: Document<'_>, width: usize) -> Vec<Line> {
    let mut lines = Vec::new();
    // Collecting cannot fail.
    _ = write(document, Page::of_width(width), &mut |line| {
        lines.push(line);
        Ok(())
    });
    lines
}

/// Two trees side by side or, if they are too wide for that, one above the other.
fn beside(grammar: &Grammar, sides: &[Side; 2], width: usize) -> Option<Vec<Line>> {
    const TALLEST: usize = 16;
    let drawn = |width: usize| {
        let [left, right] = sides.each_ref().map(|side| {
            let tree = Finished::new(grammar, &side.tree, None).marking(side.marked.clone());
            let mut lines = trees::whole(&tree, width)?;
            lines.insert(0, side.title.clone().clipped(width));
            Some(lines).filter(|lines| lines.len() <= TALLEST)
        });
        left.zip(right)
    };
    let Some((left, right)) = drawn(width.saturating_sub(8) / 2) else {
        let (upper, lower) = drawn(width.saturating_sub(4))?;
        let lines = upper.into_iter().chain([Line::default()]).chain(lower);
        return Some(lines.map(|line| Line::from("    ").then(line).trimmed()).collect());
    };
    let widest = left.iter().map(Line::width).max().unwrap_or(0);
    let row = |row: usize| {
        let line = Line::from("    ").then(left.get(row).cloned().unwrap_or_default());
        right.get(row).map_or(line.clone(), |rest| line.padded(widest + 8).then(rest.clone()))
    };
    Some((0..left.len().max(right.len())).map(row).collect())
}

impl Writer<'_, '_> {
    fn all(&mut self, document: Document<'_>) -> io::Result<()> {
        super::blocks(document).try_for_each(|block| self.block(block))
    }

    fn block(&mut self, block: Block<'_>) -> io::Result<()> {
        let block = match block {
            Block::Beside(grammar, sides) => match beside(grammar, &sides, self.page.width) {
                Some(lines) => Block::Lines(lines),
                None => return Ok(()),
            },
            Block::Automaton(automaton) => return self.all(vec![table::states(automaton, Items::All)]),
            Block::Records(_) => return Ok(()),
            other => other,
        };
        if std::mem::replace(&mut self.is_after_block, !matches!(block, Block::Heading(_))) {
            (self.sink)(Line::default())?;
        }
        match block {
            Block::Heading(line) => self.wrapped(&line.tinted(Role::Strong), 0),
            Block::Paragraph(line) => self.wrapped(&line, 0),
            Block::Lines(lines) => lines.iter().try_for_each(|line| {
                let indent = line.as_str().len() - line.as_str().trim_start().len();
                self.wrapped(line, indent + 4)
            }),
            Block::Grid(grid) => self.grid(&*grid),
            Block::Tree(grammar, tree, input) => {
                trees::write(&Finished::new(grammar, &tree, input), self.page.width, self.sink)
            }
            Block::Syntax(grammar, tree, input) => {
                trees::write(&Syntax::new(&Finished::new(grammar, &tree, Some(input))), self.page.width, self.sink)
            }
            Block::Beside(..) | Block::Automaton(_) | Block::Records(_) | Block::Part(..) | Block::Each(_) => Ok(()),
        }
    }

    fn wrapped(&mut self, line: &Line, hang: usize) -> io::Result<()> {
        line.wrapped(self.page.width, hang).into_iter().try_for_each(&mut *self.sink)
    }

    /// The width of each column, unless they add up to more than the page can take.
    fn widths(&self, grid: &dyn Grid, labels: usize) -> Option<Vec<usize>> {
        let mut widths: Vec<usize> = (0..grid.columns()).map(|column| grid.header(column).width()).collect();
        let fits =
            |widths: &[usize]| labels + widths.iter().map(|width| width + 2).sum::<usize>() <= self.page.widest_grid;
        // A long trace has columns of bounded width, so a sample of its rows measures it well enough.
        let stride = if grid.may_unfold() { 1 } else { grid.rows() / 20_000 + 1 };
        for row in (0..grid.rows()).step_by(stride) {
            if grid.may_unfold() && !fits(&widths) {
                return None;
            }
            grid.filled(row)
                .into_iter()
                .for_each(|column| widths[column] = widths[column].max(grid.cell(row, column).width()));
        }
        (fits(&widths) || !grid.may_unfold()).then_some(widths)
    }

    fn grid(&mut self, grid: &dyn Grid) -> io::Result<()> {
        let labels = (0..grid.rows()).map(|row| grid.label(row).width()).max().unwrap_or(0).max(grid.corner().width());
        let Some(widths) = self.widths(grid, labels) else { return self.unfolded(grid) };
        let gap = |column: usize| if grid.divider() == Some(column) { " │ " } else { "  " };
        let join = |label: Line, cell: &dyn Fn(usize) -> Line| {
            let is_number = label.as_str().starts_with(|c: char| c.is_ascii_digit());
            let mut line = if is_number { label.right_aligned(labels) } else { label.padded(labels) };
            for (column, &width) in widths.iter().enumerate() {
                line.push(gap(column), Role::Faint);
                line.append(&cell(column).padded(width));
            }
            line.trimmed()
        };
        (self.sink)(join(grid.corner(), &|column| grid.header(column)).tinted(Role::Strong))?;
        let rule =
            |(column, &width): (usize, &usize)| gap(column).replace(' ', "─").replace('│', "┼") + &"─".repeat(width);
        (self.sink)(Line::styled(
            "─".repeat(labels) + &widths.iter().enumerate().map(rule).collect::<String>(),
            Role::Faint,
        ))?;
        (0..grid.rows()).try_for_each(|row| (self.sink)(join(grid.label(row), &|column| grid.cell(row, column))))
    }

    fn unfolded(&mut self, grid: &dyn Grid) -> io::Result<()> {
        for row in 0..grid.rows() {
            let corner = grid.corner();
            (self.sink)(
                if corner.is_empty() { corner } else { corner.then(" ") }.then(grid.label(row)).tinted(Role::Strong),
            )?;
            let cells = grid.filled(row).into_iter().map(|column| (grid.header(column), grid.cell(row, column)));
            crate::report::aligned(cells)
                .into_iter()
                .try_for_each(|line| self.wrapped(&Line::from("  ").then(line), 6))?;
        }
        Ok(())
    }
}
