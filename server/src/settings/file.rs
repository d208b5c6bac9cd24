//! Reads `jumpscope.toml`, or `[tool.jumpscope]` in `pyproject.toml`.

use std::path::{Path, PathBuf};

use serde_json::Value;
use toml::de::DeTable;

use super::{Settings, Spelling};
use crate::files;
use crate::problem::Problem;

const PYPROJECT: &str = "pyproject.toml";
pub(crate) const FILE_NAMES: [&str; 2] = ["jumpscope.toml", PYPROJECT];

/// The settings file in this folder, or in the nearest one above it.
pub(crate) fn nearest(folder: &Path) -> Option<PathBuf> {
    folder.ancestors().find_map(in_folder)
}

pub(super) fn in_folder(folder: &Path) -> Option<PathBuf> {
    let mut candidates = FILE_NAMES.iter().map(|name| folder.join(name));
    candidates.find(|path| if path.ends_with(PYPROJECT) { has_our_table(path) } else { path.is_file() })
}

/// A broken `pyproject.toml` is our business only if it seems to hold our table.
fn has_our_table(path: &Path) -> bool {
    let Some(text) = files::read_if_present(path, None).filter(|text| text.contains("jumpscope")) else { return false };
    match parse(&with_line_feeds(text)) {
        Ok(document) => document.pointer("/tool/jumpscope").is_some(),
        Err(_) => true,
    }
}

/// TOML has no lone CR.
fn with_line_feeds(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

fn parse(text: &str) -> Result<Value, toml::de::Error> {
    toml::from_str(text)
}

impl Settings {
    /// What is right in the file is applied, whatever else is wrong in it.
    pub(crate) fn from_file(path: &Path, problems: &mut Vec<Problem>) -> Settings {
        let mut settings = Settings::new(path.parent().unwrap_or(path));
        match files::read(path, None) {
            Ok(decoded) => {
                let table: &[&str] = if path.ends_with(PYPROJECT) { &["tool", "jumpscope"] } else { &[] };
                let mistakes = settings.apply_toml(&with_line_feeds(decoded.text), table);
                problems.extend(decoded.doubt.into_iter().chain(mistakes).map(|problem| problem.in_file(path)));
            }
            Err(problem) => problems.push(problem),
        }
        settings
    }

    fn apply_toml(&mut self, text: &str, table: &[&str]) -> Vec<Problem> {
        let document = match parse(text) {
            Ok(document) => document,
            Err(error) => {
                let span = error.span().unwrap_or_default();
                let cause = text.get(span.start..).and_then(lookalike).unwrap_or_default();
                let problem = Problem::error(format!("invalid TOML: {}{cause}", error.message()));
                return vec![problem.at_offset(text, span.start)];
            }
        };
        let located = |message: String, keys: &[String]| {
            let keys = table.iter().copied().chain(keys.iter().map(String::as_str));
            Problem::error(message).at_offset(text, offset_of(text, keys).unwrap_or(0))
        };
        let layer = table.iter().fold(&document, |value, key| &value[key]);
        if !layer.is_object() {
            return vec![located("expected the table `[tool.jumpscope]`".into(), &[])];
        }
        let mistakes = self.apply(layer, Spelling::Kebab).into_iter();
        let mut problems: Vec<Problem> = mistakes.map(|mistake| located(mistake.message, &mistake.keys)).collect();
        problems.sort_by_key(|problem| problem.position);
        problems
    }
}

/// Text pasted from a web page or a word processor can look right, and not be.
fn lookalike(rest: &str) -> Option<String> {
    rest.lines().next()?.chars().find_map(|character| {
        let kind = match character {
            '‘' | '’' | '“' | '”' | '„' => "a typographic quote",
            '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => "an invisible character",
            _ if character.is_whitespace() && !character.is_ascii() => "a special space",
            _ => return None,
        };
        Some(format!("; this line holds {kind}, U+{:04X}", character as u32))
    })
}

/// Where the last of these nested keys is written.
fn offset_of<'a>(text: &str, keys: impl Iterator<Item = &'a str>) -> Option<usize> {
    let document = DeTable::parse(text).ok()?;
    let (mut table, mut offset) = (Some(document.get_ref()), None);
    for key in keys {
        let (name, value) = table?.iter().find(|(name, _)| name.get_ref() == key)?;
        (table, offset) = (value.get_ref().as_table(), Some(name.span().start));
    }
    offset
}
