//! One file of the session, with the conversions between the analysis's offsets and the client's positions.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use jumpscope_analysis::{Edit, FileId, LineIndex, Span, TextRange, TextSize, Workspace};
use tower_lsp::lsp_types::*;

use super::document::Encoding;
use super::session::Session;
use crate::settings::Settings;

pub(super) struct View<'s> {
    pub(super) session: &'s Session,
    pub(super) workspace: &'s Workspace,
    pub(super) file: FileId,
    columns: RefCell<HashMap<FileId, Rc<Columns>>>,
}

struct Columns {
    lines: Arc<LineIndex>,
    /// The offsets of the characters that UTF-16 counts twice.
    pairs: Vec<usize>,
}

impl View<'_> {
    pub(super) fn new(session: &Session, file: FileId) -> View<'_> {
        View { session, workspace: &session.workspace, file, columns: RefCell::default() }
    }

    pub(super) fn uri(&self) -> Url {
        self.session.uri(self.file)
    }

    pub(super) fn settings(&self) -> &Settings {
        self.session.roots.settings(&self.workspace.file(self.file).path)
    }

    /// A position past the end of its line, or of the file, stands for that end.
    pub(super) fn offset(&self, position: Position) -> TextSize {
        let lines = self.workspace.line_index(self.file);
        let Some(line) = lines.line_range(position.line.saturating_add(1)) else {
            return TextSize::of(&**lines.text());
        };
        let before = self.session.abilities.encoding.before(position.character, lines.text()[line].chars());
        line.start() + before.map(TextSize::of).sum::<TextSize>()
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
        Location::new(
            self.session.uri(file),
            Range::new(self.position_in(file, range.start()), self.position_in(file, range.end())),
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
        let text_document =
            OptionalVersionedTextDocumentIdentifier { uri: self.uri(), version: self.session.version(self.file) };
        let edit = TextDocumentEdit { text_document, edits: edits.into_iter().map(OneOf::Left).collect() };
        WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(vec![edit])), ..WorkspaceEdit::default() }
    }

    /// A link for Markdown, which counts lines and columns from 1.
    pub(super) fn link(&self, span: Span) -> String {
        let Location { mut uri, range: Range { start, .. } } = self.location(span);
        Url::set_fragment(&mut uri, Some(&format!("L{},{}", start.line + 1, start.character + 1)));
        uri.into()
    }

    fn position_in(&self, file: FileId, offset: TextSize) -> Position {
        let columns =
            self.columns.borrow_mut().entry(file).or_insert_with(|| Columns::new(self.workspace, file)).clone();
        let place = columns.lines.line_column(offset);
        let start = columns.lines.line_range(place.line).unwrap_or_default().start();
        let pairs_before = |offset: TextSize| columns.pairs.partition_point(|&pair| pair < offset.into()) as u32;
        let character = match self.session.abilities.encoding {
            Encoding::Utf8 => (offset - start).into(),
            Encoding::Utf16 => place.column - 1 + pairs_before(offset) - pairs_before(start),
            Encoding::Utf32 => place.column - 1,
        };
        Position::new(place.line - 1, character)
    }
}

impl Columns {
    fn new(workspace: &Workspace, file: FileId) -> Rc<Columns> {
        let lines = workspace.line_index(file);
        let text = if lines.text().is_ascii() { "" } else { lines.text() };
        let pairs = text.char_indices().filter(|(_, character)| character.len_utf16() == 2).map(|(at, _)| at).collect();
        Rc::new(Columns { lines, pairs })
    }
}
