//! Takes the terminal over, runs the event loop, and gives the terminal back whatever happens.

use std::io::{self, BufWriter, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::Request;
use super::{App, rescue};

static IS_TAKEN: AtomicBool = AtomicBool::new(false);
/// Set when something else has written on the screen.
static IS_STALE: AtomicBool = AtomicBool::new(false);

pub(crate) fn is_possible() -> bool {
    // With a grammar piped in, keys come from the controlling terminal.
    let has_keyboard = io::stdin().is_terminal() || cfg!(not(unix)) || std::fs::File::open("/dev/tty").is_ok();
    io::stdout().is_terminal() && has_keyboard && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn take() -> io::Result<()> {
    enable_raw_mode()?;
    IS_TAKEN.store(true, Ordering::SeqCst);
    execute!(io::stdout(), EnterAlternateScreen, EnableMouseCapture)?;
    // The old Windows console has no bracketed paste, and does well enough without.
    _ = execute!(io::stdout(), EnableBracketedPaste);
    Ok(())
}

/// Each part is tried, for the terminal may be half gone.
fn give_back() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        _ = execute!(io::stdout(), DisableBracketedPaste);
        _ = execute!(io::stdout(), DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
        _ = disable_raw_mode();
    }
}

#[cfg(unix)]
mod signals {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    use super::{Duration, IS_STALE, IsTerminal, Ordering, give_back, io, rescue, take};

    /// Lets the signal do what it would, to a terminal in its usual state. Only a stop comes back.
    fn obey(signal: i32) {
        let _no_drawing = io::stdout().lock();
        give_back();
        if signal != SIGTSTP {
            rescue::write();
        }
        _ = emulate_default_handler(signal);
        _ = take();
        IS_STALE.store(true, Ordering::SeqCst);
    }

    pub(super) fn suspend() {
        obey(SIGTSTP);
    }

    /// On threads of their own, because reading from a closed terminal never returns to the event loop.
    pub(super) fn watch() -> io::Result<()> {
        let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
        std::thread::spawn(move || signals.forever().for_each(obey));
        std::thread::spawn(|| {
            while io::stdout().is_terminal() {
                std::thread::sleep(Duration::from_millis(500));
            }
            rescue::write();
            _ = emulate_default_handler(SIGHUP);
        });
        Ok(())
    }
}

pub(crate) fn run(mut app: App) -> io::Result<()> {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        report(panic);
        rescue::write();
        std::process::exit(101);
    }));
    #[cfg(unix)]
    signals::watch()?;
    rescue::remind(&mut app);
    let result = take().and_then(|()| event_loop(&mut app));
    give_back();
    result.inspect_err(|_| rescue::write())
}

fn event_loop(app: &mut App) -> io::Result<()> {
    const FRAME: Duration = Duration::from_millis(16);
    let mut terminal = Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?;
    let mut needs_drawing = true;
    loop {
        if IS_STALE.swap(false, Ordering::SeqCst) {
            terminal.resize(terminal.size()?.into())?;
            needs_drawing = true;
        }
        if needs_drawing {
            rescue::hold(app);
            terminal.draw(|frame| {
                if let Some(place) = app.draw(frame.buffer_mut()) {
                    frame.set_cursor_position(place);
                }
            })?;
        }
        needs_drawing = event::poll(app.patience())?;
        // A burst of events, such as a drag, is drawn once.
        let began = Instant::now();
        while app.request.is_none() && began.elapsed() < FRAME && event::poll(Duration::ZERO)? {
            app.handle(event::read()?);
        }
        needs_drawing |= app.tick(Instant::now());
        if let Some(bytes) = app.clipboard.take() {
            execute!(io::stdout(), CopyToClipboard::to_clipboard_from(bytes))?;
        }
        match app.request.take() {
            Some(Request::Quit) => return Ok(()),
            Some(Request::Redraw) => IS_STALE.store(true, Ordering::SeqCst),
            Some(Request::Suspend) => {
                #[cfg(unix)]
                signals::suspend();
            }
            None => {}
        }
    }
}
