//! SVG, laid out here with no help from Graphviz. The type is monospaced, so its width is known.

use std::io::{self, Write};

use super::picture::{self, Picture, Point, Shape};
use super::text::{self, Page};
use crate::base::text::{Emphasis, Line, Role};
use crate::report::{Block, Document, palette};

/// Of a character cell, in pixels.
const CELL: Point = (9.65, 22.0);
const MARGIN: f64 = 12.0;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn text(out: &mut dyn Write, (x, y): Point, anchor: &str, line: &Line) -> io::Result<()> {
    write!(out, r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}" xml:space="preserve">"#, y + 5.0)?;
    for (run, style) in line.runs() {
        let weight =
            if palette::is_bold(style) || style.emphasis != Emphasis::None { r#" font-weight="bold""# } else { "" };
        write!(out, r##"<tspan fill="#{}"{weight}>{}</tspan>"##, palette::on_paper(style.role), escaped(run))?;
    }
    writeln!(out, "</text>")
}

fn draw(out: &mut dyn Write, shape: &Shape, top: f64) -> io::Result<()> {
    let at = |(x, y): Point| (MARGIN + x * CELL.0, MARGIN + (top + y) * CELL.1);
    let path = |points: &[Point]| {
        points.iter().map(|&point| format!("{:.1},{:.1}", at(point).0, at(point).1)).collect::<Vec<_>>().join(" ")
    };
    let ink = palette::on_paper(Role::Faint);
    match shape {
        Shape::Text(_, line) | Shape::Label(_, line) if line.is_empty() => Ok(()),
        Shape::Text(point, line) => text(out, at(*point), "start", line),
        Shape::Label(point, line) => text(out, at(*point), "middle", line),
        Shape::Stroke(points) => {
            writeln!(out, r##"<polyline points="{}" fill="none" stroke="#{ink}"/>"##, path(points))
        }
        Shape::Arrow(points) => writeln!(
            out,
            r##"<polyline points="{}" fill="none" stroke="#{ink}" stroke-width="1.4" marker-end="url(#head)"/>"##,
            path(points)
        ),
        Shape::Frame(from, to) => {
            let ((x, y), (right, bottom)) = (at(*from), at(*to));
            writeln!(
                out,
                r##"<rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}" rx="7" fill="#f7f7fa" stroke="#{ink}"/>"##,
                right - x,
                bottom - y
            )
        }
    }
}

pub(super) fn write(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    const GAP: f64 = 0.6;
    let picture = |block| match block {
        Block::Automaton(table) => Picture::automaton(table),
        Block::Grid(grid) => Picture::grid(&*grid),
        Block::Tree(..) | Block::Syntax(..) | Block::Beside(..) => Picture::forest(picture::trees(&block)),
        block => Picture::lines(text::lines(vec![block], Page::FILE.width)),
    };
    let pictures: Vec<Picture> = super::blocks(document).map(picture).collect();
    let width = 2.0 * MARGIN + CELL.0 * pictures.iter().map(|picture| picture.width).fold(0.0, f64::max);
    let height =
        2.0 * MARGIN + CELL.1 * (pictures.iter().map(|picture| picture.height + GAP).sum::<f64>() - GAP).max(0.0);
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}""#
    )?;
    writeln!(out, r#" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="16">"#)?;
    write!(
        out,
        r#"<defs><marker id="head" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="7" markerHeight="7" orient="auto">"#
    )?;
    writeln!(out, r##"<path d="M0 0L10 5L0 10z" fill="#{}"/></marker></defs>"##, palette::on_paper(Role::Faint))?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    let mut top = 0.0;
    for picture in &pictures {
        picture.shapes.iter().try_for_each(|shape| draw(out, shape, top))?;
        top += picture.height + GAP;
    }
    writeln!(out, "</svg>")
}
