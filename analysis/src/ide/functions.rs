//! Where a file's functions are, without solving any.

use jumpscope_syntax::TextRange;

use crate::report::ConstructKind;
use crate::source::FileId;
use crate::workspace::Workspace;

impl Workspace {
    /// The extent and name of each function or procedure that has a name.
    pub fn functions(&self, file: FileId) -> Vec<(TextRange, String)> {
        let marks = self.engine(file).into_iter().flat_map(|engine| engine.file_marks(file)).map(|(_, mark)| mark);
        let functions = marks.filter(|it| matches!(it.kind, Some(ConstructKind::Function | ConstructKind::ProcBody)));
        functions.filter_map(|mark| Some((mark.range, mark.name?))).collect()
    }
}
