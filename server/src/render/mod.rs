//! Answers as words and pictures, for the terminal and the editor alike.

pub(crate) mod audit;
pub(crate) mod explanation;
pub(crate) mod map;
pub(crate) mod prose;
pub(crate) mod stepper;

use std::borrow::Cow;
use std::path::Path;

use jumpscope_analysis::{
    Aborted, Construct, ConstructKind, Escape, EscapeKind, Language, LineColumn, Span, Verdict, Workspace,
};

use crate::files::{notebook, paths};

/// Users' text on one line, with nothing in it that a terminal would obey or that would reorder what follows.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let is_active = |c: char| {
        c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}')
    };
    if !text.contains(is_active) {
        return text.into();
    }
    text.chars()
        .map(|c| {
            if !is_active(c) {
                c
            } else if c.is_whitespace() {
                ' '
            } else {
                '\u{FFFD}'
            }
        })
        .collect()
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(crate) fn start_of(workspace: &Workspace, span: Span) -> LineColumn {
    workspace.line_index(span.file).line_column(span.range.start())
}

/// `path:line:column`, which terminals and editors can open.
pub(crate) fn full_place(workspace: &Workspace, span: Span) -> String {
    format!("{}:{}", printable(&paths::display_first(&workspace.file(span.file).path)), position(workspace, span))
}

/// `line:column`, or in a notebook `cell 3:line:column`.
pub(crate) fn position(workspace: &Workspace, span: Span) -> String {
    let (cell, LineColumn { line, column }) = notebook::locate(workspace, span.file, span.range.start());
    format!("{}{line}:{column}", cell.map(|cell| format!("cell {cell}:")).unwrap_or_default())
}

/// `stock.py`, or `shop/__init__.py` where the name alone would say nothing.
pub(crate) fn short_path(path: &Path) -> String {
    let mut names = path.iter().rev().map(|name| name.to_string_lossy());
    match (names.next().unwrap_or_default(), names.next()) {
        (name, Some(folder)) if name.starts_with("__") => format!("{folder}/{name}"),
        (name, _) => name.into_owned(),
    }
}

/// `OutOfStock` for `shop.errors.OutOfStock`.
pub(crate) fn short_name(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

fn verdict_words(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::AbortionFree => "abortion-free",
        Verdict::PotentiallyAborted => "potentially aborted",
    }
}

fn construct_title(construct: &Construct) -> String {
    construct.name.as_ref().map_or_else(|| construct.kind.to_string(), |name| format!("{} {name}", construct.kind))
}

/// Python's statements go by their keywords, and the papers' constructs by the papers' names.
fn aborted_title(workspace: &Workspace, aborted: &Aborted) -> String {
    let file = workspace.file(aborted.span.file);
    let keyword = file.text.get(std::ops::Range::<usize>::from(aborted.span.range));
    match (&aborted.name, keyword) {
        (_, Some(keyword @ ("if" | "for" | "while" | "except"))) if file.language == Language::Python => {
            keyword.to_owned()
        }
        (Some(name), _) => format!("{} {name}", aborted.kind),
        (None, _) => aborted.kind.to_string(),
    }
}

/// Python has so many `if`s that they would hide the rest, and a clause is always left together with its `try`.
fn is_notable(workspace: &Workspace, aborted: &Aborted) -> bool {
    workspace.file(aborted.span.file).language != Language::Python
        || !matches!(aborted.kind, ConstructKind::Conditional | ConstructKind::Handler | ConstructKind::Finally)
}

/// As the source would say it: `esc done`, `break`, `raise ValueError`.
pub(crate) fn escape_title(escape: &Escape) -> String {
    match escape.kind {
        kind if escape.name.is_empty() || escape.name == kind.name() => kind.to_string(),
        kind @ (EscapeKind::Break | EscapeKind::Continue | EscapeKind::Return) => kind.to_string(),
        kind => format!("{kind} {}", escape.name),
    }
}
