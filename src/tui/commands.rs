//! One table for each view feeds the keys, the footer and the help.

use crossterm::event::KeyCode;

use super::app::{Request, View};
use super::grammar::{editor, transform};
use super::keys::Key;
use super::overlay::Overlay;
use super::{App, find, learn};
use crate::base::text::{Line, Role};
use crate::report::aligned;

#[derive(Clone, Copy)]
pub(super) struct Command {
    pub(super) keys: &'static [Key],
    pub(super) help: &'static str,
    /// Its word in the footer, and how early it is given room there. Neighbours with one word share it.
    pub(super) footer: Option<(&'static str, u8)>,
    pub(super) when: fn(&App) -> bool,
    /// When it is worth a place in the footer.
    pub(super) is_timely: fn(&App) -> bool,
    pub(super) run: Run,
}

#[derive(Clone, Copy)]
pub(super) enum Run {
    Plain(fn(&mut App)),
    /// With the place of the pressed key among the command's.
    Numbered(fn(&mut App, usize)),
}

pub(super) struct Group {
    pub(super) title: &'static str,
    pub(super) commands: &'static [Command],
}

pub(super) const DIGITS: &[Key] = &[
    Key::Char('1'),
    Key::Char('2'),
    Key::Char('3'),
    Key::Char('4'),
    Key::Char('5'),
    Key::Char('6'),
    Key::Char('7'),
    Key::Char('8'),
    Key::Char('9'),
];

impl Command {
    pub(super) const fn new(keys: &'static [Key], help: &'static str, run: fn(&mut App)) -> Self {
        Self { keys, help, footer: None, when: |_| true, is_timely: |_| true, run: Run::Plain(run) }
    }

    pub(super) const fn numbered(help: &'static str, run: fn(&mut App, usize)) -> Self {
        Self { keys: DIGITS, help, footer: None, when: |_| true, is_timely: |_| true, run: Run::Numbered(run) }
    }

    pub(super) const fn footer(self, word: &'static str, rank: u8) -> Self {
        Self { footer: Some((word, rank)), ..self }
    }

    pub(super) const fn when(self, when: fn(&App) -> bool) -> Self {
        Self { when, ..self }
    }

    pub(super) const fn timely(self, is_timely: fn(&App) -> bool) -> Self {
        Self { is_timely, ..self }
    }

    /// Where letters are text, only the other keys work.
    pub(super) fn live_keys(&self, app: &App) -> impl Iterator<Item = Key> {
        let is_typing = app.view.page().typing.is_some();
        self.keys.iter().copied().filter(move |key| !is_typing || !matches!(key, Key::Char(_)))
    }

    /// Its first `count` keys.
    pub(super) fn key_names(&self, app: &App, count: usize) -> String {
        match self.run {
            Run::Numbered(_) => "1-9".to_owned(),
            Run::Plain(_) => self
                .live_keys(app)
                .flat_map(|key| app.keys_for(key))
                .take(count)
                .map(|key| key.to_string())
                .collect::<Vec<_>>()
                .join(" "),
        }
    }
}

const EVERYWHERE: Group = Group {
    title: "Everywhere",
    commands: &[
        Command::new(&[Key::Char('P')], "the Parse view", |app| app.show(View::Parse)).when(App::is_studying),
        Command::new(&[Key::Char('G')], "the Grammar view", |app| app.show(View::Grammar)).when(App::is_studying),
        Command::new(&[Key::Char('A')], "the Automaton view", |app| app.show(View::Automaton)).when(App::is_studying),
        Command::new(&[Key::Char('c')], "step through a construction: sets, states or a table", super::construct::ask)
            .when(App::is_studying),
        Command::new(&[Key::Char('C')], "the Conflicts view", |app| app.show(View::Conflicts)).when(App::is_studying),
        Command::new(&[Key::Char('L')], "the Learn view: lessons, and ways to practise", learn::open)
            .timely(|app| app.view == View::Gallery)
            .footer("lessons", 1),
        Command::new(&[Key::Char('v')], "the next view", next_view).when(App::is_studying).footer("view", 3),
        Command::new(&[Key::Char('/')], "find a symbol, a rule or a state", |app| {
            find::ask(app, "Find", app.view.page().find)
        })
        .when(App::is_studying)
        .footer("find", 6),
        Command::new(&[Key::Char('W')], "why: type a question", super::why::ask).when(App::is_studying),
        Command::new(&[Key::Char('e')], "edit the grammar", editor::open).when(App::is_studying),
        Command::new(&[Key::Char('t')], "transform the grammar", transform::offer)
            .when(App::is_studying)
            .timely(|app| app.view == View::Grammar)
            .footer("transform", 2),
        Command::new(&[Key::Char('u')], "undo the last change to the grammar", App::undo)
            .when(|app| app.draft.can_undo())
            .footer("undo", 2),
        Command::new(&[Key::Char('U')], "make the undone change again", App::redo).when(|app| app.draft.can_redo()),
        Command::new(&[Key::Ctrl('s')], "save the grammar", App::save)
            .when(App::is_studying)
            .timely(|app| app.draft.is_modified() && !matches!(app.view, View::Editor | View::Fill))
            .footer("save", 2),
        Command::new(&[Key::Char('X')], "export the pane, to a file or the clipboard", super::export::ask)
            .when(App::is_studying),
        Command::new(&[Key::Char('o')], "open another grammar: the gallery, or a file", |app| app.show(View::Gallery))
            .when(App::is_studying),
        Command::new(&[Key::Char('?'), Key::Code(KeyCode::F(1))], "these keys", show_help).footer("help", 0),
        Command::new(&[Key::Ctrl('l')], "draw the screen afresh", |app| app.request = Some(Request::Redraw)),
        Command::new(&[Key::Ctrl('z')], "suspend", |app| app.request = Some(Request::Suspend)),
        Command::new(&[Key::Char('q'), Key::Ctrl('c')], "quit", App::quit).footer("quit", 0),
    ],
};

const VISITING: Group = Group {
    title: "On a visit",
    commands: &[Command::new(&[Key::ESC], "back to where you came from", |app| {
        app.visited_from.into_iter().for_each(|view| app.show(view))
    })
    .footer("back", 1)],
};

/// The view's own, then those that work everywhere.
pub(super) fn groups(app: &App) -> impl Iterator<Item = &'static Group> + use<> {
    (app.visited_from.map(|_| &VISITING).into_iter())
        .chain(app.view.page().commands)
        .chain(app.learning.playing.as_ref().map(|_| &learn::lesson::COMMANDS))
        .chain([&EVERYWHERE])
}

pub(super) fn available(app: &App) -> impl Iterator<Item = &'static Command> {
    groups(app)
        .flat_map(|group| group.commands)
        .filter(|command| (command.when)(app) && command.live_keys(app).next().is_some())
}

fn next_view(app: &mut App) {
    let place = View::TABS.iter().position(|tab| tab.page().title == app.view.page().title).unwrap_or(0);
    app.show_tab(View::TABS[(place + 1) % View::TABS.len()]);
}

/// Says whether the key is a command's.
pub(super) fn dispatch(app: &mut App, key: Key) -> bool {
    let found =
        available(app).find_map(|command| Some((command.run, command.live_keys(app).position(|own| own == key)?)));
    match found {
        Some((Run::Plain(run), _)) => run(app),
        Some((Run::Numbered(run), place)) => run(app, place),
        None => return false,
    }
    true
}

fn show_help(app: &mut App) {
    let (mut rows, mut taken) = (Vec::new(), Vec::new());
    for group in groups(app) {
        rows.push((Line::styled(group.title, Role::Strong), Line::default()));
        let row = |command: &Command| {
            (Line::styled(format!("  {}", command.key_names(app, usize::MAX)), Role::Focus), command.help.into())
        };
        // A view may give one of the usual keys another meaning.
        let works = |command: &&Command| command.live_keys(app).any(|key| !taken.contains(&key));
        rows.extend(group.commands.iter().filter(works).map(row));
        let overriding = group.commands.iter().flat_map(|command| command.keys);
        taken.extend(overriding.filter(|key| matches!(key, Key::Ctrl(_) | Key::Code(KeyCode::Home | KeyCode::End))));
        rows.push(Default::default());
    }
    let mut lines = aligned(rows);
    lines
        .push(Line::styled("The mouse works too: click what you see, turn the wheel, drag the timeline.", Role::Faint));
    app.overlay = Some(Overlay::pager("Keys", lines));
}
