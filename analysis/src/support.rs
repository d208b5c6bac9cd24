//! What the shared checks and editor features ask of a language, apart from any one program in it.

use std::sync::Arc;

use jumpscope_syntax::{TextRange, TextSize};

use crate::diagnostic::Diagnostic;
use crate::engine::Engine;
use crate::ide::fixes::{Context, Fixer};
use crate::ide::{Edit, HandlerCompletion, Typing};
use crate::names::{Expected, Table};
use crate::source::{FileId, Language};
use crate::workspace::Workspace;
use crate::{block, lambda, python};

impl Language {
    pub(crate) fn support(self) -> &'static dyn Support {
        match self {
            Language::Block => &block::BlockSupport,
            Language::Lambda => &lambda::LambdaSupport,
            Language::Python => &python::PythonSupport,
        }
    }
}

impl Engine {
    pub(crate) fn support(&self, file: FileId) -> &'static dyn Support {
        self.sources.get(file).language.support()
    }
}

/// The defaults suit a language whose files are whole programs, and whose only editor support is ours.
pub(crate) trait Support: Sync {
    /// Whether the top level of every file is an entry point, even if no setting asks for `uncaught-exception`.
    fn files_are_programs(&self) -> bool {
        true
    }

    /// The exception that ends a program without being a crash.
    fn exit_exception(&self) -> Option<&'static str> {
        None
    }

    /// Whether a step, for `overreaching-handler`, is a whole statement. Otherwise it is any operation.
    fn steps_are_statements(&self) -> bool {
        false
    }

    /// How to keep later steps out of a handler's reach.
    fn overreach_remedy(&self) -> &'static str {
        "use `try … in … unless`"
    }

    /// Whether the keyword of a `try` or `letcc` stands for all of its handlers, which have none of their own.
    fn handlers_share_keyword(&self) -> bool {
        false
    }

    /// Whether names and operators belong to another tool, such as the user's type checker.
    fn leaves_names_to_others(&self) -> bool {
        false
    }

    /// Whether the first mark of a scope covers all its others.
    fn first_mark_covers_scope(&self) -> bool {
        false
    }

    /// Whether prominence says which escapes matter. Otherwise the explicit ones do.
    fn grades_escapes(&self) -> bool {
        false
    }

    /// Whether a handler of this name takes nearly everything.
    fn is_broad_handler(&self, _name: Option<&str>) -> bool {
        false
    }

    /// A comment that may end a line.
    fn comment(&self, content: &str) -> String;

    /// A comment that other text may follow on its line.
    fn inner_comment(&self, content: &str) -> String {
        self.comment(content)
    }

    /// What stands between code and the comment after it.
    fn gap_before_comment(&self) -> &'static str {
        " "
    }

    fn fixer<'a>(&self, context: &'a Context<'a>) -> Box<dyn Fixer + 'a>;

    /// `None` unless the head of a handler is being typed.
    fn handler_completions(&self, _workspace: &Workspace, _typing: &Typing<'_>) -> Option<Vec<HandlerCompletion>> {
        None
    }

    /// The names of a text that stands in a file's place, if they are ours to serve.
    fn table(&self, _workspace: &Workspace, _file: FileId, _text: Arc<str>) -> Option<Table> {
        None
    }

    /// The word that starts or goes on at `offset`, and what may stand there.
    fn expected_at(&self, _text: &str, _offset: TextSize) -> Option<(TextRange, Expected)> {
        None
    }

    /// Whether a declaration may be given this name.
    fn is_name(&self, _text: &str) -> bool {
        false
    }

    fn format(&self, _text: &str) -> Result<Vec<Edit>, Diagnostic> {
        Ok(Vec::new())
    }
}
