//! The editor's features that rest on names and syntax alone, for block and lambda. Python has none of them.
//!
//! Each language fills a [`Table`], and each feature is written once, on that.

mod completion;
mod folding;
mod navigation;
mod rename;
mod symbols;
mod table;
mod tokens;

use std::sync::Arc;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

pub use self::completion::NameCompletion;
pub(crate) use self::completion::{Expected, expected_at};
pub use self::folding::Fold;
pub use self::navigation::Occurrences;
pub(crate) use self::rename::is_one_name;
pub use self::symbols::DeclaredSymbol;
pub(crate) use self::table::{Declaration, Grammar, Table, Written};
pub use self::tokens::{Token, TokenKind};
use crate::source::FileId;
use crate::workspace::Workspace;

/// What a declared name stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NameKind {
    Variable,
    Parameter,
    /// Also a procedure.
    Function,
    Escape,
    Exception,
    Continuation,
    Constructor,
    Type,
    /// A structure or a functor.
    Module,
    Signature,
}

pub(crate) type Tables = DashMap<FileId, Arc<Table>, FxBuildHasher>;

impl Workspace {
    fn table(&self, file: FileId) -> Option<Arc<Table>> {
        let source = Some(self.file(file)).filter(|source| source.own)?;
        let is_current = |table: &Table| Arc::ptr_eq(&table.text, &source.text) && table.language == source.language;
        if let Some(table) = self.tables.get(&file).filter(|table| is_current(table)) {
            return Some(table.clone());
        }
        let table = Arc::new(source.language.support().table(self, file, source.text.clone())?);
        self.tables.insert(file, table.clone());
        Some(table)
    }
}
