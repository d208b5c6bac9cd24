//! Reads one file named on the command line, or standard input.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jumpscope_analysis::Language;

use crate::files::{self, notebook, paths};
use crate::problem::Problem;

/// The `--language` flag, for a command to flatten into its arguments.
#[derive(clap::Args, Clone, Copy)]
pub(super) struct LanguageFlag {
    /// The language of standard input and of the files given by name, whatever their extension
    #[arg(long, value_parser = super::one_of(&files::LANGUAGES, files::language_name))]
    pub(super) language: Option<Language>,
}

pub(super) struct Input {
    /// Absolute. Standard input is `<stdin>` in the working directory.
    pub(super) path: PathBuf,
    pub(super) language: Language,
    pub(super) text: Arc<str>,
    /// A warning to report, if the encoding had to be guessed.
    pub(super) doubt: Option<Problem>,
}

pub(super) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The path under which an argument is analysed.
pub(super) fn path_of(argument: &Path) -> PathBuf {
    paths::absolute(if is_stdin(argument) { "<stdin>".as_ref() } else { argument })
}

impl Input {
    /// `-` is standard input. Without a `language`, the extension or a `#!` line decides.
    pub(super) fn read(argument: &Path, language: Option<Language>) -> Result<Input, Problem> {
        let path = path_of(argument);
        if notebook::is_notebook(&path) {
            let decoded = files::read(&path, None)?;
            let text = notebook::python_in(&decoded.text).map_err(|problem| problem.in_file(&path))?.into();
            return Ok(Input { path, language: Language::Python, text, doubt: decoded.doubt });
        }
        let language = language.or_else(|| files::language_of_named(&path));
        let decoded = match language {
            None if is_stdin(argument) => {
                return Err(Problem::error("standard input needs --language block, lambda or python"));
            }
            _ if is_stdin(argument) => files::read_from(io::stdin().lock(), 0, &path, language)?,
            _ => files::read(&path, language.or(Some(Language::Python)))?,
        };
        let first_line = decoded.text.split(['\n', '\r']).next().unwrap_or_default();
        let is_script =
            first_line.starts_with("#!") && (first_line.contains("python") || first_line.contains("uv run"));
        let language = language.or(is_script.then_some(Language::Python)).ok_or_else(|| {
            Problem::error("is not a .py, .pyw, .esc, .lam or .sml file; name its language with --language")
                .in_file(&path)
        })?;
        Ok(Input { path, language, text: decoded.text.into(), doubt: decoded.doubt })
    }
}
