//! The standard streams of a command, and its exit status.

use std::io::{self, BufWriter, ErrorKind, Stdout, Write};

use anstream::AutoStream;
use clap::ColorChoice;
use clap::builder::styling::{AnsiColor, Style};
use jumpscope_analysis::Severity;

use crate::problem::Problem;
use crate::render::printable;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Clean = 0,
    /// Errors or warnings were found, or the program that was run failed.
    Findings = 1,
    /// Wrong usage or unreadable input.
    Trouble = 2,
}

/// Why a command stopped early.
pub(super) enum Failure {
    Problem(Problem),
    /// Standard output could not be written.
    Output(io::Error),
}

pub(super) type Outcome = Result<Status, Failure>;

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Failure {
        Failure::Problem(problem)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Failure {
        Failure::Output(error.into())
    }
}

/// Writing to it goes to standard output, buffered.
pub(super) struct Console {
    out: BufWriter<Stdout>,
    /// Whether standard output takes colours.
    pub(super) colour: bool,
    status: Status,
}

impl Console {
    pub(super) fn new(choice: ColorChoice) -> Console {
        match choice {
            ColorChoice::Auto => {}
            ColorChoice::Always => anstream::ColorChoice::Always.write_global(),
            ColorChoice::Never => anstream::ColorChoice::Never.write_global(),
        }
        let colour = AutoStream::auto(io::stdout()).current_choice() == anstream::ColorChoice::AlwaysAnsi;
        Console { out: BufWriter::with_capacity(1 << 16, io::stdout()), colour, status: Status::Clean }
    }

    /// Prints a problem on standard error. If it is an error, the exit status will be 2.
    pub(super) fn report(&mut self, problem: &Problem) {
        let severity = if problem.is_error { Severity::Error } else { Severity::Warning };
        let style = severity_style(severity);
        self.note(&format!("{style}{severity}{style:#}: {}\n", printable(&problem.to_string())));
        if problem.is_error {
            self.raise_status(Status::Trouble);
        }
    }

    /// Prints on standard error, after the output so far. Colours are dropped unless that is a terminal.
    pub(super) fn note(&mut self, text: &str) {
        let _ = (self.out.flush(), anstream::stderr().write_all(text.as_bytes()));
    }

    /// Makes the exit status at least this, even if the reader of the output goes away.
    pub(super) fn raise_status(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    /// Whether an error has been reported.
    pub(super) fn has_trouble(&self) -> bool {
        self.status == Status::Trouble
    }

    /// Standard output, for `serde_json` to write to.
    pub(super) fn json(&mut self) -> impl Write {
        super::json::Escaping(self)
    }

    pub(super) fn finish(&mut self, outcome: Outcome) -> Status {
        let flushed = self.out.flush().map(|()| Status::Clean).map_err(Failure::Output);
        for outcome in [outcome, flushed] {
            match outcome {
                Ok(status) => self.raise_status(status),
                Err(Failure::Problem(problem)) => self.report(&problem),
                Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {}
                Err(Failure::Output(error)) => {
                    self.report(&Problem::error(format!("cannot write the output: {error}")));
                    break;
                }
            }
        }
        self.status
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

pub(super) fn severity_style(severity: Severity) -> Style {
    let colour = match severity {
        Severity::Error => AnsiColor::BrightRed,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Hint => AnsiColor::BrightCyan,
    };
    colour.on_default().bold()
}
