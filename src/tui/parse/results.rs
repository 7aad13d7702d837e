//! Other ways to see a finished parse: as a derivation, and beside its abstract syntax tree.

use ratatui::layout::{Constraint, Layout, Rect};

use crate::base::text::{Line, Role};
use crate::grammar::Tree;
use crate::report::aligned;
use crate::report::derivation::{self, Order};
use crate::report::trees::{Finished, Foliage, Syntax};
use crate::tui::App;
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
