//! Trouble with input, settings or the environment, as opposed to a diagnostic about a program.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use jumpscope_analysis::{LineColumn, LineIndex, TextSize};

use crate::files::paths;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Problem {
    /// False if the work could be done all the same.
    pub(crate) is_error: bool,
    pub(crate) path: Option<PathBuf>,
    pub(crate) position: Option<LineColumn>,
    pub(crate) message: String,
}

impl Problem {
    pub(crate) fn error(message: impl Into<String>) -> Problem {
        Problem { is_error: true, path: None, position: None, message: message.into() }
    }

    pub(crate) fn warning(message: impl Into<String>) -> Problem {
        Problem { is_error: false, ..Problem::error(message) }
    }

    pub(crate) fn unreadable(path: &Path, error: &io::Error) -> Problem {
        Problem::error(format!("cannot be read: {}", reason(error))).in_file(path)
    }

    pub(crate) fn unwritable(path: &Path, error: &io::Error) -> Problem {
        Problem::error(format!("cannot be written: {}", reason(error))).in_file(path)
    }

    /// `what` is wrong with a JSON file, at the place and for the reason that the parser gives.
    pub(crate) fn in_json(what: &str, error: &serde_json::Error) -> Problem {
        let reason = error.to_string();
        let reason = reason.rsplit_once(" at line ").map_or(&*reason, |(reason, _)| reason);
        let position = LineColumn { line: error.line().max(1) as u32, column: error.column().max(1) as u32 };
        Problem::error(format!("{what}: {reason}")).at(position)
    }

    pub(crate) fn in_file(self, path: &Path) -> Problem {
        Problem { path: Some(path.to_owned()), ..self }
    }

    pub(crate) fn at(self, position: LineColumn) -> Problem {
        Problem { position: Some(position), ..self }
    }

    pub(crate) fn at_offset(self, text: &str, offset: usize) -> Problem {
        self.at(LineIndex::new(text.into()).line_column(TextSize::new(offset as u32)))
    }
}

fn reason(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.path, self.position) {
            (Some(path), Some(LineColumn { line, column })) => {
                write!(formatter, "{}:{line}:{column}: ", paths::display(path))?
            }
            (Some(path), None) => write!(formatter, "{}: ", paths::display(path))?,
            (None, _) => {}
        }
        formatter.write_str(&self.message)
    }
}

/// "; did you mean `x`?" for the candidate nearest to `name`, or a list of them all if none is near.
pub(crate) fn suggest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let candidates: Vec<&str> = candidates.into_iter().collect();
    let name = name.to_lowercase();
    let scored = candidates.iter().map(|candidate| (strsim::jaro_winkler(&name, &candidate.to_lowercase()), candidate));
    match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((score, nearest)) if score > 0.75 => format!("; did you mean `{nearest}`?"),
        Some(_) => format!("; expected one of `{}`", candidates.join("`, `")),
        None => String::new(),
    }
}
