//! From a name to its declaration and its uses.

use jumpscope_syntax::{TextRange, TextSize};

use crate::source::FileId;
use crate::workspace::Workspace;

/// Where one declared name is written in its file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Occurrences {
    /// The one that was asked about.
    pub word: TextRange,
    /// `None` if it is built in.
    pub declaration: Option<TextRange>,
    /// In order, without the declaration.
    pub uses: Vec<TextRange>,
}

impl Workspace {
    /// `None` unless a resolved name of block or lambda is at `offset`.
    pub fn occurrences(&self, file: FileId, offset: TextSize) -> Option<Occurrences> {
        let table = self.table(file)?;
        let (word, index) = table.occurrence_at(offset)?;
        let declaration = table.declarations[index].written.map(|written| written.name);
        let uses = table.occurrences_of(index).filter(|&range| Some(range) != declaration).collect();
        Some(Occurrences { word, declaration, uses })
    }
}
