//! Other ways to see a finished parse: as a derivation, and beside its abstract syntax tree.

use ratatui::layout::{Constraint, Layout, Rect};

use super::Pane;
use crate::base::text::{Line, Role};
use crate::grammar::Tree;
use crate::report::derivation::{self, Order};
use crate::report::methods::presenter;
use crate::report::trees::{self, Finished, Foliage, Growing, Syntax};
use crate::report::{Block, aligned, analysis, parse};
use crate::tui::App;
use crate::tui::export::Export;
use crate::tui::overlay::{Entry, Menu, Overlay};
use crate::tui::widgets::framed_tree;

const MOST_FORMS: usize = 2_000;

fn accepted(app: &mut App) -> Option<Tree> {
    let tree = app.parse.walk().and_then(|walk| walk.tree());
    if tree.is_none() {
        app.notify("That needs a tree, and this branch does not accept.");
    }
    tree
}

/// The table, the tree or the trace, by the pane that has the focus.
pub(super) fn export(app: &App) -> Option<Export<'_>> {
    let walk = app.parse.walk()?;
    let (trace, moment) = (&walk.trace, walk.moment());
    Some(match (app.parse.focus.pane, walk.tree()) {
        (Pane::Table, _) => {
            let presenter = presenter(&trace.engine);
            ("table", vec![Block::Grid(presenter.fixed_grid().unwrap_or_else(|| presenter.grid(moment)))])
        }
        (Pane::Rules, _) => ("rules", vec![Block::Lines(analysis::rules(trace.grammar()))]),
        (Pane::Items, _) => (
            "items",
            super::table::details(&app.parse, moment)
                .map(|(title, lines)| vec![Block::Heading(title), Block::Lines(lines)])?,
        ),
        (Pane::Tree, Some(tree)) => ("tree", vec![Block::Tree(trace.grammar(), tree, Some(&trace.input))]),
        (Pane::Tree, None) => (
            "tree",
            vec![Block::Lines(trees::draw(&Growing::new(moment), &Growing::new(moment).path(), 100, 200).lines)],
        ),
        (Pane::Stack | Pane::Input | Pane::Steps, _) => (
            "trace",
            parse::document(trace, walk.branch).into_iter().filter(|block| !matches!(block, Block::Tree(..))).collect(),
        ),
    })
}

pub(super) fn menu(app: &mut App) {
    let entries = vec![
        Entry::new("its leftmost derivation", |app| derive(app, Order::Leftmost)),
        Entry::new("its rightmost derivation, with the handles", |app| derive(app, Order::Rightmost)),
        Entry::new("its abstract syntax tree, beside the parse tree", abstract_tree),
    ];
    Menu::open(app, "Show this parse as", entries, 0);
}

fn derive(app: &mut App, order: Order) {
    let (Some(tree), Some(subject)) = (accepted(app), &app.subject) else { return };
    let mut forms = derivation::forms(&subject.analysis.grammar, tree, order);
    let mut lines = aligned(forms.by_ref().take(MOST_FORMS));
    lines.extend(forms.next().map(|_| Line::styled("… `parsewalk parse --derivation` prints the rest.", Role::Faint)));
    app.overlay = Some(Overlay::pager(order.title(), lines));
}

fn abstract_tree(app: &mut App) {
    let Some(tree) = accepted(app) else { return };
    app.overlay = Some(Overlay::Picture(Box::new(move |app, canvas, area| {
        let Some(trace) = app.parse.walk().map(|walk| &walk.trace) else { return };
        let [left, right]: [Rect; 2] = Layout::horizontal([Constraint::Fill(1); 2]).areas(area);
        let parse = Finished::new(trace.grammar(), &tree, Some(&trace.input));
        framed_tree(canvas, left, "Parse tree".into(), &parse, &[Tree::ROOT]);
        let syntax = Syntax::new(&parse);
        framed_tree(canvas, right, "Abstract syntax tree".into(), &syntax, &syntax.roots());
    })));
}
