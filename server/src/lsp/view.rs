//! One file of the session, with the conversions between the analysis's offsets and the client's positions.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use jumpscope_analysis::{Edit, FileId, LineIndex, Span, TextRange, TextSize, Workspace};
use tower_lsp::lsp_types::*;

use super::document::{Document, Encoding};
use super::session::Session;
use crate::files::notebook::{self, Cell};
use crate::settings::Settings;

pub(super) struct View<'s> {
    pub(super) session: &'s Session,
    pub(super) workspace: &'s Workspace,
    pub(super) file: FileId,
    /// The part of a notebook that was asked about.
    cell: Option<Cell>,
    columns: RefCell<HashMap<FileId, Rc<Columns>>>,
}

struct Columns {
    lines: Arc<LineIndex>,
    /// The offsets of the characters that UTF-16 counts twice.
    pairs: Vec<usize>,
    cells: Vec<Cell>,
}

impl View<'_> {
    pub(super) fn new(session: &Session, file: FileId) -> View<'_> {
        View { session, workspace: &session.workspace, file, cell: None, columns: RefCell::default() }
    }

    /// `None` if the cell holds no Python.
    pub(super) fn of_cell(self, index: usize) -> Option<Self> {
        let cell = *self.columns(self.file).cells.iter().find(|cell| cell.number as usize == index + 1)?;
        Some(View { cell: Some(cell), ..self })
    }

    /// Whether a range of the file is in the document that was asked about, and reads there as it does here.
    pub(super) fn shows(&self, range: TextRange) -> bool {
        let lines = self.workspace.line_index(self.file);
        let line = |offset| lines.line_range(lines.line(offset)).unwrap_or_default();
        self.cell.is_none_or(|cell| cell.range.contains_range(range))
            && !notebook::is_masked(&lines.text()[line(range.start()).cover(line(range.end()))])
    }

    /// The part of a range that is in the document that was asked about.
    pub(super) fn within(&self, range: TextRange) -> Option<TextRange> {
        self.cell.map_or(Some(range), |cell| cell.range.intersect(range))
    }

    pub(super) fn cell_uri(&self, file: FileId, offset: TextSize) -> Option<Url> {
        self.document_of(file, notebook::cell_at(&self.columns(file).cells, offset)?).map(|cell| cell.uri.clone())
    }

    fn document_of(&self, file: FileId, cell: Cell) -> Option<&Document> {
        self.session.cells(&self.workspace.file(file).path).get((cell.number as usize).checked_sub(1)?)
    }

    pub(super) fn uri(&self) -> Url {
        let cell = self.cell.and_then(|cell| self.document_of(self.file, cell));
        cell.map_or_else(|| self.session.uri(self.file), |cell| cell.uri.clone())
    }

    pub(super) fn settings(&self) -> &Settings {
        let path = &self.workspace.file(self.file).path;
        self.session.roots.settings(path).of(path)
    }

    /// A position past the end of its line, or of the file, stands for that end.
    pub(super) fn offset(&self, position: Position) -> TextSize {
        let lines = self.workspace.line_index(self.file);
        let whole = self.cell.map_or(TextRange::up_to(TextSize::of(&**lines.text())), |cell| cell.range);
        let Some(line) = lines.line_range(position.line.saturating_add(lines.line(whole.start()))) else {
            return whole.end();
        };
        let before = self.session.abilities.encoding.before(position.character, lines.text()[line].chars());
        whole.end().min(line.start() + before.map(TextSize::of).sum::<TextSize>())
    }

    pub(super) fn text_range(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(super) fn position(&self, offset: TextSize) -> Position {
        self.position_in(self.file, offset)
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub(super) fn location(&self, Span { file, range }: Span) -> Location {
        // A range ends with the cell that it starts in.
        let end = notebook::cell_at(&self.columns(file).cells, range.start()).map_or(range.end(), |it| it.range.end());
        Location::new(
            self.cell_uri(file, range.start()).unwrap_or_else(|| self.session.uri(file)),
            Range::new(self.position_in(file, range.start()), self.position_in(file, end.min(range.end()))),
        )
    }

    pub(super) fn edit(&self, edit: &Edit) -> TextEdit {
        TextEdit::new(self.range(edit.range), edit.text.clone())
    }

    /// With the file's version where the client can check it, so that late edits cannot damage a changed buffer.
    pub(super) fn workspace_edit(&self, edits: Vec<TextEdit>) -> WorkspaceEdit {
        if !self.session.abilities.versioned_edits {
            return WorkspaceEdit::new([(self.uri(), edits)].into());
        }
        let of_cell = self.cell.and_then(|cell| self.document_of(self.file, cell)).map(|cell| cell.version);
        let version = of_cell.or_else(|| self.session.version(self.file));
        let text_document = OptionalVersionedTextDocumentIdentifier { uri: self.uri(), version };
        let edit = TextDocumentEdit { text_document, edits: edits.into_iter().map(OneOf::Left).collect() };
        WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(vec![edit])), ..WorkspaceEdit::default() }
    }

    /// A link for Markdown, which counts lines and columns from 1.
    pub(super) fn link(&self, span: Span) -> String {
        let Location { mut uri, range: Range { start, .. } } = self.location(span);
        Url::set_fragment(&mut uri, Some(&format!("L{},{}", start.line + 1, start.character + 1)));
        uri.into()
    }

    fn columns(&self, file: FileId) -> Rc<Columns> {
        self.columns.borrow_mut().entry(file).or_insert_with(|| Columns::new(self.session, file)).clone()
    }

    /// In a notebook, within the cell that holds the offset.
    fn position_in(&self, file: FileId, offset: TextSize) -> Position {
        let columns = self.columns(file);
        let cell = notebook::cell_at(&columns.cells, offset);
        let offset = cell.map_or(offset, |cell| offset.clamp(cell.range.start(), cell.range.end()));
        let place = columns.lines.line_column(offset);
        let start = columns.lines.line_range(place.line).unwrap_or_default().start();
        let pairs_before = |offset: TextSize| columns.pairs.partition_point(|&pair| pair < offset.into()) as u32;
        let character = match self.session.abilities.encoding {
            Encoding::Utf8 => (offset - start).into(),
            Encoding::Utf16 => place.column - 1 + pairs_before(offset) - pairs_before(start),
            Encoding::Utf32 => place.column - 1,
        };
        Position::new(place.line - cell.map_or(1, |cell| columns.lines.line(cell.range.start())), character)
    }
}

impl Columns {
    fn new(session: &Session, file: FileId) -> Rc<Columns> {
        let workspace = &session.workspace;
        let has_cells = !session.cells(&workspace.file(file).path).is_empty();
        let cells = if has_cells { notebook::cells(workspace, file) } else { Vec::new() };
        let lines = workspace.line_index(file);
        let text = if lines.text().is_ascii() { "" } else { lines.text() };
        let pairs = text.char_indices().filter(|(_, character)| character.len_utf16() == 2).map(|(at, _)| at).collect();
        Rc::new(Columns { lines, pairs, cells })
    }
}
