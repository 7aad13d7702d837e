//! Paging through the trees of an ambiguous input, at the step that accepts it.

use crate::parsers::Action;
use crate::parsers::earley::TreeCount;
use crate::report::methods::{MOST_NODES, earley::page};
use crate::report::trees::Finished;
use crate::tui::App;
use crate::tui::commands::{Command, Group};
use crate::tui::keys::Key::Char;
use crate::tui::overlay::Overlay;
use crate::tui::widgets::side_by_side;

pub(super) const TREES: Group = Group {
    title: "Earley's trees",
    commands: &[
        Command::new(&[Char('[')], "the previous tree", |app| turn(app, -1)).when(has_trees).footer("tree", 1),
        Command::new(&[Char(']')], "the next tree", |app| turn(app, 1)).when(has_trees).footer("tree", 1),
        Command::new(&[Char('T')], "this tree and the next side by side", compare)
            .when(has_trees)
            .footer("two trees", 2),
    ],
};

fn has_trees(app: &App) -> bool {
    let accepting = app.parse.walk().filter(|walk| matches!(walk.moment().action, Action::Accept(_)));
    accepting.and_then(|walk| walk.trace.tree_count()).is_some_and(|count| count.has(1))
}

/// It goes round, where there is a last tree to go round by.
fn neighbour(rank: u64, distance: i64, count: &TreeCount) -> u64 {
    match (rank.checked_add_signed(distance), count) {
        (Some(next), _) if count.has(next) => next,
        (None, TreeCount::Finite(count)) => u64::try_from(count).map_or(0, |count| count - 1),
        _ => 0,
    }
}

fn turn(app: &mut App, distance: i64) {
    app.parse.go(|walk| {
        walk.trace.rank = walk.trace.tree_count().map_or(0, |count| neighbour(walk.trace.rank, distance, count))
    });
}

fn compare(app: &mut App) {
    let Some(trace) = app.parse.walk().map(|walk| &walk.trace) else { return };
    let (Some(earley), Some(count)) = (trace.engine.earley(), trace.tree_count()) else { return };
    let ranks = [trace.rank, neighbour(trace.rank, 1, count)];
    let [Some(left), Some(right)] = ranks.map(|rank| earley.sketch(trace.grammar(), rank, MOST_NODES)) else { return };
    let (titles, marks) = (ranks.map(|rank| page(rank, count)), [left.differences(&right), right.differences(&left)]);
    let trees = [left, right];
    app.overlay = Some(Overlay::Picture(Box::new(move |app, canvas, area| {
        let Some(grammar) = app.parse.walk().map(|walk| walk.trace.grammar()) else { return };
        let side = |place: usize| {
            (titles[place].clone().into(), Finished::new(grammar, &trees[place], None).marking(marks[place].clone()))
        };
        side_by_side(canvas, area, [side(0), side(1)]);
        canvas.footnote(area, "[ ] marks what differs".into());
    })));
}
