//! A picture in TikZ.

use super::characters::set;
use crate::report::formats::picture::{Ink, Picture, Point, Shape};

fn at((x, y): Point) -> String {
    format!("({x:.2},{:.2})", -y)
}

fn path(points: &[Point]) -> String {
    points.iter().copied().map(at).collect::<Vec<_>>().join(" -- ")
}

fn pen(ink: Ink) -> &'static str {
    match ink {
        Ink::Light => "draw=pwF!40",
        Ink::Plain => "draw=pwF",
        Ink::Alert => "draw=pwC,very thick",
    }
}

fn command(shape: &Shape) -> String {
    match shape {
        Shape::Text(_, line) | Shape::Label(_, line) if line.is_empty() => String::new(),
        Shape::Text(point, line) => format!("\\node[anchor=mid west] at {} {{{}}};\n", at(*point), set(line)),
        Shape::Label(point, line) => format!("\\node[anchor=mid] at {} {{{}}};\n", at(*point), set(line)),
        Shape::Stroke(points, ink) => format!("\\draw[{}] {};\n", pen(*ink), path(points)),
        Shape::Arrow(points) => format!("\\draw[pwF,semithick,-latex] {};\n", path(points)),
        Shape::Frame(from, to, ink) => {
            format!("\\draw[{},fill=pwF!5,rounded corners=3pt] {} rectangle {};\n", pen(*ink), at(*from), at(*to))
        }
        Shape::Patch(from, to) => format!("\\fill[white] {} rectangle {};\n", at(*from), at(*to)),
    }
}

pub(super) fn tikz(picture: &Picture) -> String {
    let commands: String = picture.shapes.iter().map(command).collect();
    format!("\\begin{{tikzpicture}}[x=.525em,y=1.25em,inner sep=0pt]\n{commands}\\end{{tikzpicture}}")
}
