//! LaTeX for pdflatex. Every character is either known to be safe, or is written by its code.

use std::io::{self, Write};

use super::picture::{self, Picture, Point, Shape};
use super::text;
use crate::base::text::{Line, Role};
use crate::report::{Block, Document, Grid, palette};

const PACKAGES: &str = "\\usepackage{graphicx,longtable,tikz}";
/// In characters of the typewriter font.
const PAGE_WIDTH: usize = 96;
/// Larger figures outgrow TeX's arithmetic, and could not be read on one page anyway.
const WIDEST_FIGURE: f64 = 600.0;
const TALLEST_FIGURE: f64 = 250.0;
/// A table of more rows is broken across pages, and so cannot be scaled to fit.
const ROWS_ON_A_PAGE: usize = 45;

fn mathematical(c: char) -> Option<&'static str> {
    Some(match c {
        '→' => "\\rightarrow",
        '⇒' => "\\Rightarrow",
        '•' => "\\bullet",
        '·' => "\\cdot",
        '…' => "\\ldots",
        '▸' => "\\triangleright",
        '⟨' | '‹' => "\\langle",
        '⟩' | '›' => "\\rangle",
        '⋖' => "<\\!\\!\\cdot",
        '⋗' => "\\cdot\\!\\!>",
        '≐' => "\\doteq",
        '∈' => "\\in",
        '≤' => "\\le",
        '≥' => "\\ge",
        '≠' => "\\ne",
        '∧' => "\\wedge",
        '∨' => "\\vee",
        '¬' => "\\neg",
        '×' => "\\times",
        '⁺' => "^+",
        '✓' => "\\surd",
        'ε' => "\\varepsilon",
        'λ' => "\\lambda",
        'α' => "\\alpha",
        'β' => "\\beta",
        'γ' => "\\gamma",
        _ => return None,
    })
}

fn escaped(line: &Line) -> String {
    let mut out = String::new();
    for (run, style) in line.runs() {
        for c in run.chars() {
            match (mathematical(c), palette::ascii(c, style.role)) {
                (Some(math), _) => out += &format!("\\makebox[.525em]{{$\\scriptstyle{math}$}}"),
                (_, ' ') => out += "\\ ",
                (_, c)
                    if c.is_ascii_alphanumeric()
                        || "().,:;+=/@".contains(c)
                        || "àáâäçèéêëìíîïñòóôöùúûüÿÀÁÂÄÇÈÉÊËÖÜßæøå".contains(c) =>
                {
                    out.push(c)
                }
                (_, '\'') => out += "\\symbol{13}",
                (_, '`') => out += "\\symbol{18}",
                (_, c) if c.is_ascii() => out += &format!("\\symbol{{{}}}", u32::from(c)),
                (_, c) => out += &format!("(U+{:04X})", u32::from(c)),
            }
        }
    }
    out
}

/// Shrunk, if it is too large for the page.
fn fitted(out: &mut dyn Write, content: &str) -> io::Result<()> {
    writeln!(out, "\\begin{{center}}\\ttfamily\n\\sbox0{{%\n{content}}}%")?;
    writeln!(out, "\\ifdim\\wd0>\\linewidth\\sbox0{{\\resizebox{{\\linewidth}}{{!}}{{\\usebox0}}}}\\fi")?;
    writeln!(
        out,
        "\\ifdim\\dimexpr\\ht0+\\dp0>.9\\textheight\\resizebox*{{!}}{{.9\\textheight}}{{\\usebox0}}\\else\\usebox0\\fi\n\\end{{center}}"
    )
}

fn figure(picture: &Picture) -> Option<String> {
    let at = |(x, y): Point| format!("({x:.2},{:.2})", -y);
    let path = |points: &[Point]| points.iter().copied().map(at).collect::<Vec<_>>().join(" -- ");
    let draw = |shape: &Shape| match shape {
        Shape::Text(point, line) => format!("\\node[anchor=mid west] at {} {{{}}};\n", at(*point), escaped(line)),
        Shape::Label(point, line) => format!("\\node[anchor=mid] at {} {{{}}};\n", at(*point), escaped(line)),
        Shape::Stroke(points) => format!("\\draw {};\n", path(points)),
        Shape::Arrow(points) => format!("\\draw[-stealth] {};\n", path(points)),
        Shape::Frame(from, to) => format!("\\draw[rounded corners=2pt] {} rectangle {};\n", at(*from), at(*to)),
    };
    let is_drawable = picture.width <= WIDEST_FIGURE && picture.height <= TALLEST_FIGURE;
    is_drawable.then(|| {
        format!(
            "\\begin{{tikzpicture}}[x=.525em,y=1.25em,inner sep=0pt]\n{}\\end{{tikzpicture}}",
            picture.shapes.iter().map(draw).collect::<String>()
        )
    })
}

fn tabular(grid: &dyn Grid, environment: &str, out: &mut dyn Write) -> io::Result<()> {
    let columns: String =
        (0..grid.columns()).map(|column| if grid.divider() == Some(column) { "|l" } else { "l" }).collect();
    let row = |label: Line, cell: &dyn Fn(usize) -> Line| {
        (0..grid.columns()).fold(escaped(&label), |row, column| row + " & " + &escaped(&cell(column)))
    };
    let repeat = if environment == "longtable" { "\\endhead" } else { "" };
    writeln!(
        out,
        "\\begin{{{environment}}}{{r|{columns}}}\n{} \\\\ \\hline{repeat}",
        row(grid.corner(), &|column| grid.header(column))
    )?;
    (0..grid.rows())
        .try_for_each(|place| writeln!(out, "{} \\\\", row(grid.label(place), &|column| grid.cell(place, column))))?;
    write!(out, "\\end{{{environment}}}")
}

/// About how many characters wide it is, going by its first rows.
fn breadth(grid: &dyn Grid) -> usize {
    let widest = |column| {
        (0..grid.rows().min(200))
            .map(|row| grid.cell(row, column).width())
            .fold(grid.header(column).width(), usize::max)
    };
    (0..grid.columns()).map(|column| widest(column) + 2).sum::<usize>() + 6
}

fn lines(block: Block<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{{\\ttfamily\\small\\parindent0pt\\parskip0pt")?;
    text::write(vec![block], text::Page::of_width(PAGE_WIDTH), &mut |line| {
        writeln!(out, "\\mbox{{}}{}\\par", escaped(&line))
    })?;
    writeln!(out, "}}\\medskip\n")
}

fn body(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    const MOST_STATES: usize = 40;
    for block in super::blocks(document) {
        match block {
            Block::Heading(line) => writeln!(
                out,
                "\\subsubsection*{{\\normalfont\\ttfamily\\large {}}}",
                escaped(&line.tinted(Role::Strong).clipped(PAGE_WIDTH))
            )?,
            Block::Automaton(table) if table.states.len() <= MOST_STATES => {
                figure(&Picture::automaton(table)).iter().try_for_each(|drawn| fitted(out, drawn))?
            }
            Block::Automaton(_) => {}
            Block::Grid(grid) if grid.rows() <= ROWS_ON_A_PAGE && breadth(&*grid) <= 2 * PAGE_WIDTH => {
                let mut table = Vec::new();
                tabular(&*grid, "tabular", &mut table)?;
                fitted(out, &String::from_utf8_lossy(&table))?;
            }
            Block::Grid(grid) if !grid.may_unfold() || breadth(&*grid) <= PAGE_WIDTH => {
                writeln!(out, "{{\\ttfamily\\scriptsize\\setlength\\tabcolsep{{3pt}}")?;
                tabular(&*grid, "longtable", out)?;
                writeln!(out, "}}\n")?;
            }
            block => match Some(picture::trees(&block))
                .filter(|trees| !trees.is_empty())
                .and_then(|trees| figure(&Picture::forest(trees)))
            {
                Some(drawn) => fitted(out, &drawn)?,
                None => lines(block, out)?,
            },
        }
    }
    Ok(())
}

pub(super) fn fragment(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "% Needs {PACKAGES}")?;
    body(document, out)
}

pub(super) fn whole(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "\\documentclass{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n{PACKAGES}\n\\pagestyle{{empty}}\n\\begin{{document}}"
    )?;
    body(document, out)?;
    writeln!(out, "\\end{{document}}")
}
