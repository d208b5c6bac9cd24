//! Finding, reading and decoding files.

pub(crate) mod cache;
pub(crate) mod decode;
mod git;
pub(crate) mod notebook;
pub(crate) mod paths;
pub(crate) mod patterns;
pub(crate) mod walk;
pub(crate) mod write;

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jumpscope_analysis::lambda::{Compiled, ConId};
use jumpscope_analysis::{Host, Language, Trial};

use crate::problem::Problem;
use decode::Decoded;

/// Reading stops here, so that a device or a stray archive cannot fill the memory.
const MAX_BYTES: u64 = 256 << 20;

/// A file as the analysis is given it.
pub(crate) type Text = (PathBuf, Language, Arc<str>);

pub(crate) const LANGUAGES: [Language; 3] = [Language::Block, Language::Lambda, Language::Python];

pub(crate) fn language_of(path: &Path) -> Option<Language> {
    match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
        "esc" => Some(Language::Block),
        "lam" | "sml" => Some(Language::Lambda),
        "py" | "pyw" => Some(Language::Python),
        _ => None,
    }
}

/// For a file that the user has named. Other things than Standard ML end in `.sig` and `.fun`, so no walk takes those.
pub(crate) fn language_of_named(path: &Path) -> Option<Language> {
    language_of(path).or_else(|| is_standard_ml(path).then_some(Language::Lambda))
}

pub(crate) fn is_standard_ml(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ["sml", "sig", "fun"].iter().any(|it| ending.eq_ignore_ascii_case(it)))
}

/// The name in `--language`, in JSON and as an LSP language id.
pub(crate) fn language_name(language: Language) -> &'static str {
    match language {
        Language::Block => "block",
        Language::Lambda => "lambda",
        Language::Python => "python",
    }
}

pub(crate) fn language_named(name: &str) -> Option<Language> {
    LANGUAGES
        .into_iter()
        .find(|&language| language_name(language) == name)
        .or((name == "sml").then_some(Language::Lambda))
}

/// The folder from which the modules in this one are imported.
pub(crate) fn above_packages(folder: &Path) -> &Path {
    folder.ancestors().find(|folder| !folder.join("__init__.py").is_file()).unwrap_or(folder)
}

/// Reads a text file. `language` is `None` for settings and the like.
pub(crate) fn read(path: &Path, language: Option<Language>) -> Result<Decoded, Problem> {
    let file = File::open(path).map_err(|error| Problem::unreadable(path, &error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_from(file, size, path, language)
}

pub(crate) fn read_from(
    source: impl Read,
    expected_size: u64,
    path: &Path,
    language: Option<Language>,
) -> Result<Decoded, Problem> {
    let too_large = || Problem::error(format!("limit exceeded: larger than {} MiB", MAX_BYTES >> 20)).in_file(path);
    if expected_size > MAX_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(expected_size as usize + 1);
    source.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| Problem::unreadable(path, &error))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(too_large());
    }
    let decoded = decode::decode(bytes, language == Some(Language::Python)).map_err(|error| error.in_file(path))?;
    Ok(Decoded { doubt: decoded.doubt.map(|doubt| doubt.in_file(path)), ..decoded })
}

/// The text of a file that nobody asked for by name, so that its absence is no problem. Never waits on a pipe.
pub(crate) fn read_if_present(path: &Path, language: Option<Language>) -> Option<String> {
    path.is_file().then(|| read(path, language).ok()).flatten().map(|decoded| decoded.text)
}

/// Lets the analysis read imported modules from disk.
pub(crate) struct Disk;

impl Host for Disk {
    fn read(&self, path: &Path) -> Option<String> {
        read_if_present(path, language_of_named(path).or(Some(Language::Python)))
    }

    fn run_lambda(&self, program: &Compiled) -> Option<Trial<ConId>> {
        jumpscope_semantics::lambda::trial(program)
    }

    fn list(&self, folder: &Path) -> (Vec<String>, Vec<String>) {
        let (mut files, mut folders) = (Vec::new(), Vec::new());
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let (Ok(kind), Ok(name)) = (entry.file_type(), entry.file_name().into_string()) else { continue };
            let is_folder = kind.is_dir() || kind.is_symlink() && entry.path().is_dir();
            if is_folder { &mut folders } else { &mut files }.push(name);
        }
        files.sort_unstable();
        folders.sort_unstable();
        (files, folders)
    }
}
