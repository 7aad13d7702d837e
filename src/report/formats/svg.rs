//! SVG, laid out here with no help from Graphviz. The type is monospaced, so its width is known.

use std::io::{self, Write};

use super::picture::{self, CELL, Ink, Picture, Point, SLIDE, Shape};
use super::text::{self, Page};
use crate::base::text::{Emphasis, Line, Role};
use crate::report::{Block, Document, palette};

const MARGIN: f64 = 12.0;

fn measure(line: &Line) -> f64 {
    line.width() as f64
}

fn pen(ink: Ink) -> String {
    let (role, width, opacity) = match ink {
        Ink::Light => (Role::Faint, 1.0, 0.3),
        Ink::Plain => (Role::Faint, 1.3, 1.0),
        Ink::Alert => (Role::Conflict, 3.0, 1.0),
    };
    format!(r##"stroke="#{}" stroke-width="{width}" stroke-opacity="{opacity}""##, palette::on_paper(role))
}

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
    let rectangle = |from: Point, to: Point| {
        let ((x, y), (right, bottom)) = (at(from), at(to));
        format!(r#"<rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}""#, right - x, bottom - y)
    };
    match shape {
        Shape::Text(_, line) | Shape::Label(_, line) if line.is_empty() => Ok(()),
        Shape::Text(point, line) => text(out, at(*point), "start", line),
        Shape::Label(point, line) => text(out, at(*point), "middle", line),
        Shape::Stroke(points, ink) => {
            writeln!(out, r#"<polyline points="{}" fill="none" {}/>"#, path(points), pen(*ink))
        }
        Shape::Arrow(points) => {
            writeln!(
                out,
                r#"<polyline points="{}" fill="none" {} marker-end="url(#head)"/>"#,
                path(points),
                pen(Ink::Plain)
            )
        }
        Shape::Frame(from, to, ink) => {
            writeln!(out, r##"{} rx="6" fill="#f7f7fa" {}/>"##, rectangle(*from, *to), pen(*ink))
        }
        Shape::Patch(from, to) => writeln!(out, r#"{} fill="white"/>"#, rectangle(*from, *to)),
    }
}

pub(super) fn write(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    const GAP: f64 = 0.6;
    let picture = |block| match block {
        Block::Automaton(table) => {
            Picture::automaton(table, SLIDE, measure).unwrap_or_else(|| Picture::states(table, measure))
        }
        Block::Grid(grid) => Picture::grid(&*grid, measure),
        Block::Tree(..) | Block::Syntax(..) | Block::Beside(..) => Picture::forest(picture::trees(&block), measure),
        block => Picture::lines(text::lines(vec![block], Page::FILE.width), measure),
    };
    let pictures: Vec<Picture> = super::blocks(document).map(picture).collect();
    let width = 2.0 * MARGIN + CELL.0 * pictures.iter().map(|picture| picture.width).fold(0.0, f64::max);
    let height =
        2.0 * MARGIN + CELL.1 * (pictures.iter().map(|picture| picture.height + GAP).sum::<f64>() - GAP).max(0.0);
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}""#)?;
    write!(out, r#" viewBox="0 0 {width:.0} {height:.0}""#)?;
    writeln!(out, r#" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="16">"#)?;
    write!(out, r#"<defs><marker id="head" viewBox="0 0 10 10" refX="10" refY="5""#)?;
    write!(out, r#" markerWidth="7" markerHeight="7" orient="auto">"#)?;
    writeln!(out, r##"<path d="M0 0L10 5L0 10z" fill="#{}"/></marker></defs>"##, palette::on_paper(Role::Faint))?;
    writeln!(out, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    let mut top = 0.0;
    for picture in &pictures {
        picture.shapes.iter().try_for_each(|shape| draw(out, shape, top))?;
        top += picture.height + GAP;
    }
    writeln!(out, "</svg>")
}
