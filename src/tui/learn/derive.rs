//! Deriving by hand: the user picks a nonterminal and a rule, and the tree grows towards the input.

use std::sync::Arc;

use crossterm::event::KeyCode;
use ratatui::layout::{Constraint, Layout, Rect};

use crate::base::text::{Emphasis, Line, Role};
use crate::base::words::counted;
use crate::grammar::{Grammar, NonterminalId, RuleId, Spaced, Symbol, Tree, TreeIndex, TreeNode, say};
use crate::parsers::{Input, Position, Reach, reach};
use crate::report::derivation::Order;
use crate::report::narration::token;
use crate::report::trees::Finished;
use crate::tui::app::{Page, View};
use crate::tui::canvas::{Canvas, padded, size};
use crate::tui::commands::{Command, Group};
use crate::tui::job::{Pace, Task};
use crate::tui::keys::Key::{self, Char, Code};
use crate::tui::overlay::Prompt;
use crate::tui::widgets::{List, Motion, framed_tree, moves, wrapped};
use crate::tui::{App, why};

#[derive(Default)]
pub(in crate::tui) struct Deriving {
    /// The tree after each step.
    trees: Vec<Tree>,
    /// `None` leaves the user free.
    order: Option<Order>,
    /// Among the nonterminals of the form, and among the rules of the one in hand.
    place: usize,
    rule: usize,
    hints: usize,
    outlook: Task<Outlook>,
}

struct Outlook {
    input: Arc<Input>,
    reach: Reach,
    /// How many steps must be taken back to bring the target within reach.
    astray: usize,
}

impl Deriving {
    pub(in crate::tui) fn reset(&mut self, grammar: &Grammar) {
        let root = Tree::from_preorder(grammar, vec![TreeNode::Leaf(grammar.start.into())]);
        *self = Self {
            order: if self.trees.is_empty() { Some(Order::Leftmost) } else { self.order },
            trees: vec![root],
            ..Self::default()
        };
    }

    pub(in crate::tui) fn is_finished(&self) -> bool {
        self.in_hand().is_none() && matches!(self.outlook.result(), Some(Outlook { reach: Reach::Within(_), .. }))
    }

    /// Whether no step has passed over a nonterminal on that side.
    pub(in crate::tui) fn keeps_to(&self, order: Order) -> bool {
        self.trees.windows(2).all(|pair| {
            let (old, new) = (&pair[0].nodes.raw, &pair[1].nodes.raw);
            let replaced = old.iter().zip(new).take_while(|(old, new)| old == new).count();
            let passed = if order == Order::Leftmost { &old[..replaced] } else { &old[replaced + 1..] };
            !passed.iter().any(|node| matches!(node, TreeNode::Leaf(Symbol::Nonterminal(_))))
        })
    }

    /// Each nonterminal of the form: its place among the leaves, its node and itself.
    fn open(&self) -> Vec<(usize, TreeIndex, NonterminalId)> {
        let nodes = self.trees.last().into_iter().flat_map(|tree| tree.nodes.iter_enumerated());
        let leaves = nodes
            .filter_map(|(node, kind)| if let TreeNode::Leaf(symbol) = *kind { Some((node, symbol)) } else { None });
        leaves.enumerate().filter_map(|(leaf, (node, symbol))| Some((leaf, node, symbol.nonterminal()?))).collect()
    }

    fn in_hand(&self) -> Option<(usize, TreeIndex, NonterminalId)> {
        let open = self.open();
        match self.order {
            Some(Order::Leftmost) => open.first(),
            Some(Order::Rightmost) => open.last(),
            None => open.get(self.place).or(open.last()),
        }
        .copied()
    }

    fn moved(&mut self) {
        (self.rule, self.hints, self.outlook) = Default::default();
    }
}

pub(in crate::tui) const PAGE: Page = Page { tick, ..Page::new("Learn", &[COMMANDS, moves!(shift, "rule", 3)], draw) };

const COMMANDS: Group = Group {
    title: "Deriving",
    commands: &[
        Command::numbered("apply that rule", apply).footer("apply", 1),
        Command::new(&[Key::ENTER], "apply the selected rule", |app| apply(app, app.deriving.rule)),
        Command::new(&[Code(KeyCode::Backspace), Char('u')], "take the last step back", take_back).footer("back", 2),
        Command::new(&[Code(KeyCode::Left), Char('h')], "the nonterminal to the left; the order is then free", |app| {
            pick(app, -1)
        })
        .footer("pick", 3),
        Command::new(&[Code(KeyCode::Right), Char('l')], "the nonterminal to the right", |app| pick(app, 1))
            .footer("pick", 3),
        Command::new(&[Char('m')], "leftmost, rightmost or free", next_order).footer("order", 2),
        Command::new(&[Char('H')], "a hint; again for a plainer one", |app| app.deriving.hints += 1).footer("hint", 1),
        Command::new(&[Char('w')], "why: the sets of the nonterminal in hand", ask_why),
        Command::new(&[Char('i')], "type another target", ask_for_target).footer("target", 4),
        Command::new(&[Code(KeyCode::Home), Char('0')], "start again", open),
        Command::new(&[Key::ESC], "back", super::open),
    ],
};

pub(in crate::tui) fn open(app: &mut App) {
    if let Some(subject) = &app.subject {
        app.deriving.reset(&subject.analysis.grammar);
        app.show(View::Derive);
    }
}

fn tick(app: &mut App) -> Pace {
    let Some(subject) = app.subject.clone().filter(|_| !app.deriving.trees.is_empty()) else { return Pace::Still };
    let needed = app.deriving.outlook.is_idle().then(|| (app.deriving.trees.clone(), app.parse.text.clone()));
    let (trees, text) = needed.unwrap_or_default();
    app.deriving.outlook.pursue(&app.limits, move |limits| {
        let (grammar, input) = (&subject.analysis.grammar, Arc::new(Input::scan(&subject.analysis.grammar, &text)));
        let look = |tree: &Tree| reach(grammar, &Vec::from_iter(tree.leaves()), &input, limits);
        let reach = trees.last().map_or(Reach::Unknown, look);
        let is_lost = |reach: &Reach| matches!(reach, Reach::Lost(_));
        let astray =
            if is_lost(&reach) { trees.len() - trees.partition_point(|tree| !is_lost(&look(tree))) } else { 0 };
        Outlook { input, reach, astray }
    })
}

fn ask_why(app: &mut App) {
    match app.deriving.in_hand() {
        Some((_, _, head)) => why::offer_sets(app, head, rules(app).get(app.deriving.rule).copied()),
        None => app.notify("No nonterminal is left to ask about. W takes a typed question."),
    }
}

fn rules(app: &App) -> &[RuleId] {
    app.subject
        .as_ref()
        .zip(app.deriving.in_hand())
        .map_or(&[], |(subject, (_, _, head))| subject.analysis.grammar.rules_of(head))
}

fn shift(app: &mut App, motion: Motion) {
    app.deriving.rule = motion.apply(app.deriving.rule, rules(app).len());
}

fn apply(app: &mut App, place: usize) {
    let (Some(&rule), Some((_, node, _)), Some(subject), Some(tree)) =
        (rules(app).get(place), app.deriving.in_hand(), &app.subject, app.deriving.trees.last())
    else {
        return;
    };
    let (grammar, mut nodes) = (&subject.analysis.grammar, tree.nodes.raw.clone());
    nodes.splice(
        node.index()..=node.index(),
        std::iter::once(TreeNode::Rule(rule)).chain(grammar.body(rule).iter().copied().map(TreeNode::Leaf)),
    );
    app.deriving.trees.push(Tree::from_preorder(grammar, nodes));
    app.deriving.moved();
}

fn take_back(app: &mut App) {
    app.deriving.trees.truncate(app.deriving.trees.len().max(2) - 1);
    app.deriving.moved();
}

fn pick(app: &mut App, distance: isize) {
    let (deriving, open) = (app.deriving.in_hand(), app.deriving.open());
    let place = open.iter().position(|&entry| Some(entry) == deriving).unwrap_or(0);
    let next = Motion::By(distance).apply(place, open.len());
    if next == place {
        return app.notify("No other nonterminal stands on that side. Backspace takes a step back.");
    }
    if app.deriving.order.take().is_some() {
        app.notify("The order is now free. m makes it leftmost again.");
    }
    (app.deriving.place, app.deriving.rule) = (next, 0);
}

fn next_order(app: &mut App) {
    app.deriving.rule = 0;
    app.deriving.order = match app.deriving.order {
        Some(Order::Leftmost) => Some(Order::Rightmost),
        Some(Order::Rightmost) => None,
        None => Some(Order::Leftmost),
    };
}

fn ask_for_target(app: &mut App) {
    let submit = |app: &mut App, text: &str| {
        app.walk_through(text.to_owned());
        open(app);
        Ok(())
    };
    Prompt::new("The sentence to derive", Vec::new(), submit).holding(&app.parse.text).open(app);
}

/// Why a form cannot become the input, given the first token that it cannot agree with.
fn mismatch(grammar: &Grammar, form: &[Symbol], input: &Input, at: Position) -> Line {
    let (wanted, number) = (token(grammar, input, at), at.index() + 1);
    let settled = form.iter().take_while(|symbol| symbol.terminal().is_some()).count();
    match form.get(at.index()) {
        _ if at == input.end() => "Whatever this form derives is longer than the target, or differs from it.".into(),
        Some(own) if at.index() < settled => {
            say!(grammar, "As token {}, the form has {} where the target has {}.", number, own, wanted)
        }
        None if settled == form.len() => say!(grammar, "The form is finished, but the target goes on with {}.", wanted),
        _ if number == 1 => say!(grammar, "Nothing that this form derives starts with {}.", wanted),
        _ => say!(
            grammar,
            "Nothing that this form derives begins as the target does, with {} as token {}.",
            wanted,
            number
        ),
    }
}

fn advice(app: &App, grammar: &Grammar) -> (Line, Role, Line) {
    let deriving = &app.deriving;
    let Some(Outlook { input, reach, astray }) = deriving.outlook.result() else {
        return ("Looking ahead…".into(), Role::Faint, Line::default());
    };
    match (reach, deriving.in_hand()) {
        (Reach::Lost(_), _) if *astray == deriving.trees.len() => {
            ("Out of reach".into(), Role::Error, "The target is no sentence of this grammar. i takes another.".into())
        }
        (Reach::Lost(_), _) if deriving.hints > 0 => {
            let (step, back) = (deriving.trees.len() - astray, counted(*astray, "step"));
            (
                "Out of reach".into(),
                Role::Error,
                format!("Step {step} lost it. Take {back} back with Backspace.").into(),
            )
        }
        (Reach::Lost(at), _) => {
            let form = deriving.trees.last().into_iter().flat_map(Tree::leaves).collect::<Vec<_>>();
            (
                "Out of reach".into(),
                Role::Error,
                mismatch(grammar, &form, input, *at).then(" Backspace takes a step back."),
            )
        }
        (Reach::Within(_), None) => {
            let kind = match [Order::Leftmost, Order::Rightmost].map(|order| deriving.keeps_to(order)) {
                [true, true] => "both leftmost and rightmost",
                [true, false] => "leftmost, and not rightmost",
                [false, true] => "rightmost, and not leftmost",
                [false, false] => "neither leftmost nor rightmost",
            };
            let steps = counted(deriving.trees.len() - 1, "step");
            (
                "Derived".into(),
                Role::Accept,
                format!("That is the target, in {steps}. The derivation is {kind}.").into(),
            )
        }
        (Reach::Within(plan), Some((leaf, _, head))) => {
            let line = match (deriving.hints, plan[leaf].map(|rule| (rule, grammar.body(rule)))) {
                (0, _) | (_, None) => say!(grammar, "The target is still within reach. Pick a rule for {}.", head),
                (1, Some((_, []))) => say!(grammar, "Does this {} have to give any token at all?", head),
                (1, Some((_, body))) => say!(
                    grammar,
                    "Find the part of the target that this {} stands for. A body of {} fits it.",
                    head,
                    counted(body.len(), "symbol")
                ),
                (_, Some((rule, _))) => say!(grammar, "{} leads there.", rule),
            };
            ("Your move".into(), Role::Focus, line)
        }
        (Reach::Unknown, _) => {
            ("Your move".into(), Role::Focus, "The target is too long to tell whether it is within reach.".into())
        }
    }
}

fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    const SHOWN: usize = 60;
    let (deriving, Some(subject), Some(tree)) = (&app.deriving, &app.subject, app.deriving.trees.last()) else {
        return;
    };
    let (grammar, in_hand) = (&subject.analysis.grammar, deriving.in_hand());
    let [top, bottom] = Layout::vertical([Constraint::Fill(1), Constraint::Length(4)]).areas(area);
    let [left, right] = Layout::horizontal([Constraint::Fill(1); 2]).areas(top);
    let [steps, choices] = Layout::vertical([Constraint::Fill(3), Constraint::Fill(2)]).areas(left);

    let title = match deriving.order {
        Some(Order::Leftmost) => "Leftmost derivation",
        Some(Order::Rightmost) => "Rightmost derivation",
        None => "Derivation, in any order",
    };
    let inside = padded(canvas.frame(steps, title.into(), Role::Faint));
    let first = deriving.trees.len().saturating_sub(size(inside).1.saturating_sub(1));
    let form = |(step, tree): (usize, &Tree)| {
        let is_in_hand = |leaf| step + 1 == deriving.trees.len() && in_hand.is_some_and(|own| own.0 == leaf);
        let from = in_hand.map_or(0, |own| own.0.saturating_sub(size(inside).0 / 5));
        let symbol = |(leaf, symbol): (usize, Symbol)| {
            if is_in_hand(leaf) {
                say!(grammar, "[{}]", symbol).emphasised(Emphasis::Selected)
            } else {
                grammar.show(symbol)
            }
        };
        let symbols: Vec<Line> = tree.leaves().enumerate().skip(from).take(SHOWN).map(symbol).collect();
        if step == 0 { Line::from("  ") } else { say!(grammar, "⇒ {}", if from > 0 { "… " } else { "" }) }
            .then(grammar.show(Spaced(&symbols)))
    };
    let target: String = app.parse.text.split_whitespace().take(SHOWN).collect::<Vec<_>>().join(" ");
    let mut lines = vec![
        Line::styled("target ", Role::Faint)
            .then(Line::styled(if target.is_empty() { grammar.signs.epsilon } else { &target }, Role::Terminal)),
    ];
    lines.extend(deriving.trees.iter().enumerate().skip(first).map(form));
    canvas.lines(inside, &lines);

    let (inside, rules) = (canvas.frame(choices, "Rules".into(), Role::Focus), rules(app));
    let line = |place: usize| {
        Line::styled(if place < 9 { format!("{} ", place + 1) } else { "  ".to_owned() }, Role::Focus)
            .then(grammar.show(rules[place]))
            .then(Line::styled(format!("  (rule {})", rules[place]), Role::Faint))
    };
    List { length: rules.len(), centre: deriving.rule, selected: Some(deriving.rule) }
        .draw(canvas, choices, inside, line, apply);

    let node = in_hand.map(|own| own.1);
    framed_tree(
        canvas,
        right,
        "Parse tree".into(),
        &Finished::new(grammar, tree, None).marking(node.into_iter().collect()),
        &tree.path_to(node.unwrap_or(Tree::ROOT)),
    );

    let (title, role, line) = advice(app, grammar);
    let inside = padded(canvas.frame(bottom, title, role));
    canvas.lines(inside, &wrapped(&[line], size(inside).0));
}
