//! Results go to standard output and remarks to standard error, in colour where a terminal shows them.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{Ansi256Color, Effects};

use super::arguments::{Common, Format};
use super::{Failure, Status};
use crate::base::text::{Emphasis, Line};
use crate::notation::Severity;
use crate::report::formats::text::{self, Page};
use crate::report::palette::Theme;
use crate::report::{Document, Part, diagnostics, formats, palette};
use crate::store::Subject;

#[derive(Clone, Copy)]
struct Pen {
    is_coloured: bool,
    is_ascii: bool,
    theme: Theme,
}

impl Pen {
    fn write(self, out: &mut dyn Write, line: &Line) -> io::Result<()> {
        if !self.is_coloured && !self.is_ascii {
            return writeln!(out, "{line}");
        }
        for (text, style) in line.runs() {
            let mut ink = anstyle::Style::new();
            if self.is_coloured {
                let effects = Effects::new()
                    .set(Effects::BOLD, palette::is_bold(style))
                    .set(Effects::UNDERLINE, style.emphasis != Emphasis::None);
                ink = ink
                    .fg_color(self.theme.colour(style.role).map(|colour| Ansi256Color(colour).into()))
                    .effects(effects);
            }
            let text: String =
                text.chars().map(|c| if self.is_ascii { palette::ascii(c, style.role) } else { c }).collect();
            write!(out, "{ink}{text}{ink:#}")?;
        }
        writeln!(out)
    }
}

pub(super) struct Console {
    out: BufWriter<AutoStream<Stdout>>,
    results: Pen,
    remarks: Pen,
    pub(super) page: Page,
    format: Format,
    pub(super) only: Option<Part>,
    is_quiet: bool,
}

impl Console {
    pub(super) fn new(common: &Common, only: Option<Part>) -> Self {
        let pen = |choice: ColorChoice| Pen {
            is_coloured: choice != ColorChoice::Never,
            is_ascii: common.ascii,
            theme: Theme::new(&common.settings.colours),
        };
        let size = io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
        Self {
            out: BufWriter::with_capacity(1 << 16, AutoStream::always_ansi(io::stdout())),
            results: pen(AutoStream::choice(&io::stdout())),
            remarks: pen(AutoStream::choice(&io::stderr())),
            page: size.map_or(Page::FILE, |(width, _)| Page::of_width(usize::from(width).max(40))),
            format: common.format,
            only,
            is_quiet: common.quiet,
        }
    }

    /// Prints a result in the format that was asked for. Only that one is made.
    pub(super) fn report<'a>(
        &mut self,
        document: impl FnOnce() -> Document<'a>,
        json: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let written = match self.format {
            _ if self.is_quiet => Ok(()),
            Format::Json => json(&mut self.out).and_then(|()| writeln!(self.out)),
            _ => self.write(document()),
        };
        // A reader that has seen enough changes nothing about the answer.
        written
            .and_then(|()| self.flush())
            .or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
    }

    fn write(&mut self, mut document: Document<'_>) -> io::Result<()> {
        if let Some(part) = self.only {
            document = part.of(document);
            if document.is_empty() {
                self.warn(format!("this report has no {}; leave out --only to see what it has", part.name()).into());
                return Ok(());
            }
        }
        match self.format {
            Format::Text => text::write(document, self.page, &mut |line| self.results.write(&mut self.out, &line)),
            format => formats::write(format, document, &mut self.out),
        }
    }

    /// Text that is a file in its own right.
    pub(super) fn verbatim(&mut self, text: impl AsRef<[u8]>) -> io::Result<()> {
        self.out.write_all(if self.is_quiet { &[] } else { text.as_ref() }).and_then(|()| self.flush())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    pub(super) fn remark(&self, lines: &[Line]) {
        let mut err = AutoStream::always_ansi(io::stderr()).lock();
        // There is nowhere left to report that standard error is closed.
        _ = lines.iter().try_for_each(|line| self.remarks.write(&mut err, line));
    }

    pub(super) fn warn(&self, text: Line) {
        if !self.is_quiet {
            self.remark(&[diagnostics::message(Severity::Warning, text)]);
        }
    }

    pub(super) fn error(&self, text: Line) {
        self.remark(&[diagnostics::message(Severity::Error, text)]);
    }

    pub(super) fn warn_about(&self, subject: &Subject) {
        if !self.is_quiet {
            self.remark(&diagnostics::all(&subject.source, &subject.warnings, self.page.width));
        }
    }

    pub(super) fn fail(&self, failure: &Failure) -> Status {
        match failure {
            Failure::Open(error) => self.remark(&diagnostics::open_error(error, self.page.width)),
            Failure::WrongCall(why) => self.error(why.as_str().into()),
            Failure::Limit(limit) => self.error(limit.to_string().into()),
            Failure::Output(error) => self.error(format!("cannot write the output: {error}").into()),
        }
        if matches!(failure, Failure::Limit(_)) { Status::NoAnswer } else { Status::WrongCall }
    }
}
