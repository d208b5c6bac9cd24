//! A buffer that is open in the editor.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use jumpscope_analysis::Language;
use ropey::Rope;
use tower_lsp::lsp_types::{Position, TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::files::{self, notebook, paths};

/// What the client's columns count.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub(super) fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
        }
    }

    pub(super) fn from_name(name: &str) -> Option<Encoding> {
        [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32].into_iter().find(|encoding| encoding.name() == name)
    }

    /// The characters of a line that lie wholly before a column. A column past its end stands for that end.
    pub(super) fn before(self, column: u32, line: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
        let mut used = 0;
        line.take_while(move |&character| {
            used += match self {
                Encoding::Utf8 => character.len_utf8(),
                Encoding::Utf16 => character.len_utf16(),
                Encoding::Utf32 => 1,
            };
            used <= column as usize && character != '\n' && character != '\r'
        })
    }
}

pub(super) struct Document {
    /// As the client spells it.
    pub(super) uri: Url,
    pub(super) language: Language,
    pub(super) version: i32,
    pub(super) text: Rope,
    /// A notebook has these in place of a text.
    pub(super) cells: Option<Vec<Document>>,
}

impl Document {
    /// `None` if it is in none of our languages.
    pub(super) fn new(item: TextDocumentItem) -> Option<Document> {
        let language =
            files::language_named(&item.language_id).or_else(|| files::language_of(item.uri.path().as_ref()))?;
        Some(Document { language, version: item.version, text: Rope::from_str(&item.text), uri: item.uri, cells: None })
    }

    /// A cell that is not Python is kept for its place in the count, under any other language.
    pub(super) fn cell(item: TextDocumentItem) -> Document {
        let language = if item.language_id == "python" { Language::Python } else { Language::Block };
        Document { language, version: item.version, text: Rope::from_str(&item.text), uri: item.uri, cells: None }
    }

    /// What the analysis is given.
    pub(super) fn source(&self) -> String {
        let python = |cell: &Document| (cell.language == Language::Python).then(|| String::from(&cell.text));
        match &self.cells {
            Some(cells) => notebook::join(cells.iter().map(python)),
            // A client that knows no notebook documents sends each cell as a file.
            None if self.uri.scheme().contains("notebook") || notebook::is_notebook(self.uri.path().as_ref()) => {
                notebook::mask(&String::from(&self.text))
            }
            None => String::from(&self.text),
        }
    }

    pub(super) fn edit(&mut self, change: &TextDocumentContentChangeEvent, encoding: Encoding) {
        let Some(range) = change.range else {
            self.text = Rope::from_str(&change.text);
            return;
        };
        let (from, to) = (self.character_at(range.start, encoding), self.character_at(range.end, encoding));
        self.text.remove(from.min(to)..from.max(to));
        self.text.insert(from.min(to), &change.text);
    }

    fn character_at(&self, position: Position, encoding: Encoding) -> usize {
        let line = position.line as usize;
        self.text.get_line(line).map_or(self.text.len_chars(), |text| {
            self.text.line_to_char(line) + encoding.before(position.character, text.chars()).count()
        })
    }
}

pub(super) fn path_on_disk(uri: &Url) -> Option<PathBuf> {
    (uri.scheme() == "file").then(|| uri.to_file_path().ok()).flatten().map(|path| paths::absolute(&path))
}

/// The path under which a URI is analysed. An untitled buffer gets one in a folder of its own that does not exist.
pub(super) fn path_of(uri: &Url) -> PathBuf {
    path_on_disk(uri).unwrap_or_else(|| {
        let mut hasher = DefaultHasher::new();
        uri.hash(&mut hasher);
        let name = Path::new(uri.path()).file_name().unwrap_or("untitled".as_ref());
        Path::new(&format!("/jumpscope-buffer-{:x}", hasher.finish())).join(name)
    })
}
