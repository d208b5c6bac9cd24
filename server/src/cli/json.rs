//! The JSON forms of constructs, escapes and diagnostics. Fields may be added, but never renamed or removed.

use std::cell::RefCell;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::rc::Rc;
use std::sync::Arc;

use jumpscope_analysis::{self as analysis, FileId, LineColumn, LineIndex, Span, TextSize, Workspace};
use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

use crate::files::{notebook, paths};

pub(super) const VERSION: u32 = 1;

#[derive(Serialize)]
pub(super) struct Position {
    /// In a notebook, where `line` counts within the cell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cell: Option<u32>,
    pub(super) line: u32,
    pub(super) column: u32,
}

#[derive(Serialize)]
pub(super) struct Place {
    #[serde(serialize_with = "shared_text")]
    path: Rc<str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cell: Option<u32>,
    line: u32,
    column: u32,
}

#[derive(Serialize)]
pub(super) struct Extent {
    #[serde(serialize_with = "shared_text")]
    pub(super) path: Rc<str>,
    pub(super) start: Position,
    pub(super) end: Position,
}

#[derive(Serialize)]
pub(super) struct Construct<'a> {
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    start: Position,
    end: Position,
    anchor: Position,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind_verdict: Option<&'static str>,
    completes: bool,
    escapes: Vec<Escape<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    decorated: Option<Decorated<'a>>,
}

#[derive(Serialize)]
struct Decorated<'a> {
    escapes: Vec<Escape<'a>>,
}

#[derive(Serialize)]
pub(super) struct Escape<'a> {
    kind: &'static str,
    name: &'a str,
    implicit: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    incidental: bool,
    origin: Place,
    via: Vec<Step<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    via_omitted: Option<NonZeroUsize>,
    lands: Vec<Place>,
}

#[derive(Serialize)]
struct Step<'a> {
    #[serde(flatten)]
    place: Place,
    name: &'a str,
}

#[derive(Serialize)]
pub(super) struct Diagnostic<'a> {
    #[serde(flatten)]
    extent: Extent,
    code: &'static str,
    severity: &'static str,
    message: &'a str,
    related: Vec<Related<'a>>,
}

#[derive(Serialize)]
struct Related<'a> {
    #[serde(flatten)]
    extent: Extent,
    message: &'a str,
}

fn shared_text<S: Serializer>(text: &Rc<str>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(text)
}

/// Escapes the C1 controls in the JSON that passes through it. JSON allows them, but a terminal would obey them.
pub(super) struct Escaping<W>(pub(super) W);

impl<W: Write> Write for Escaping<W> {
    /// `serde_json` never splits a character between two writes.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut done = 0;
        for at in memchr::memchr_iter(0xC2, bytes) {
            if let Some(control @ 0x80..=0x9F) = bytes.get(at + 1) {
                self.0.write_all(&bytes[done..at])?;
                write!(self.0, "\\u{control:04x}")?;
                done = at + 2;
            }
        }
        self.0.write_all(&bytes[done..]).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Turns spans into paths, lines and columns, looking each file up once.
pub(super) struct Locator<'w> {
    workspace: &'w Workspace,
    files: RefCell<FxHashMap<FileId, KnownFile>>,
}

/// Its path, and its lines unless it is a notebook.
type KnownFile = (Rc<str>, Option<Arc<LineIndex>>);

impl Locator<'_> {
    pub(super) fn new(workspace: &Workspace) -> Locator<'_> {
        Locator { workspace, files: RefCell::default() }
    }

    fn locate(&self, file: FileId, offset: TextSize) -> (Rc<str>, Position) {
        let look_up = || {
            let path = &self.workspace.file(file).path;
            (paths::display(path).into(), (!notebook::is_notebook(path)).then(|| self.workspace.line_index(file)))
        };
        let mut files = self.files.borrow_mut();
        let (path, lines) = files.entry(file).or_insert_with(look_up);
        let (cell, LineColumn { line, column }) = match lines {
            Some(lines) => (None, lines.line_column(offset)),
            None => notebook::locate(self.workspace, file, offset),
        };
        (path.clone(), Position { cell, line, column })
    }

    pub(super) fn place(&self, span: Span) -> Place {
        let (path, Position { cell, line, column }) = self.locate(span.file, span.range.start());
        Place { path, cell, line, column }
    }

    pub(super) fn extent(&self, span: Span) -> Extent {
        let (path, start) = self.locate(span.file, span.range.start());
        Extent { path, start, end: self.locate(span.file, span.range.end()).1 }
    }

    pub(super) fn construct<'a>(&self, file: FileId, construct: &'a analysis::Construct) -> Construct<'a> {
        let position = |offset| self.locate(file, offset).1;
        let escapes = |escapes: &'a [analysis::Escape]| escapes.iter().map(|escape| self.escape(escape)).collect();
        Construct {
            kind: construct.kind.name(),
            name: construct.name.as_deref(),
            start: position(construct.range.start()),
            end: position(construct.range.end()),
            anchor: position(construct.anchor.start()),
            verdict: construct.verdict.name(),
            kind_verdict: construct.kind_verdict.map(|verdict| verdict.name()),
            completes: construct.completes,
            escapes: escapes(&construct.escapes),
            decorated: construct.decorated.as_deref().map(|it| Decorated { escapes: escapes(it) }),
        }
    }

    pub(super) fn escape<'a>(&self, escape: &'a analysis::Escape) -> Escape<'a> {
        Escape {
            kind: escape.kind.name(),
            name: &escape.name,
            implicit: escape.implicit,
            incidental: escape.incidental,
            origin: self.place(escape.origin),
            via: escape.via.iter().map(|step| Step { place: self.place(step.span), name: &step.name }).collect(),
            via_omitted: NonZeroUsize::new(escape.via_omitted),
            lands: escape.lands.iter().map(|&span| self.place(span)).collect(),
        }
    }

    pub(super) fn diagnostic<'a>(&self, file: FileId, diagnostic: &'a analysis::Diagnostic) -> Diagnostic<'a> {
        let related = diagnostic.related.iter();
        Diagnostic {
            extent: self.extent(Span { file, range: diagnostic.range }),
            code: diagnostic.code.name(),
            severity: diagnostic.severity.name(),
            message: &diagnostic.message,
            related: related
                .map(|related| Related { extent: self.extent(related.span), message: &related.message })
                .collect(),
        }
    }
}
