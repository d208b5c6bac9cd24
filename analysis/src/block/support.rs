//! Block's answers to the shared checks and editor features.

use std::sync::Arc;

use jumpscope_syntax::block::{self, SyntaxKind};
use jumpscope_syntax::{TextRange, TextSize};

use crate::diagnostic::Diagnostic;
use crate::ide::Edit;
use crate::ide::fixes::{Context, Fixer};
use crate::names::{self, Expected, Table};
use crate::source::FileId;
use crate::support::Support;
use crate::workspace::Workspace;

pub(crate) struct BlockSupport;

impl Support for BlockSupport {
    fn comment(&self, content: &str) -> String {
        format!("// {content}")
    }

    fn inner_comment(&self, content: &str) -> String {
        format!("{{ {content} }}")
    }

    fn fixer<'a>(&self, context: &'a Context<'a>) -> Box<dyn Fixer + 'a> {
        Box::new(super::fixes::Block(context))
    }

    fn table(&self, _workspace: &Workspace, _file: FileId, text: Arc<str>) -> Option<Table> {
        Some(super::names::table(text))
    }

    fn expected_at(&self, text: &str, offset: TextSize) -> Option<(TextRange, Expected)> {
        names::expected_at(&block::parse(text), offset)
    }

    fn is_name(&self, text: &str) -> bool {
        names::is_one_name(&block::parse(text))
    }

    fn format(&self, text: &str) -> Result<Vec<Edit>, Diagnostic> {
        crate::format::format::<SyntaxKind>(text)
    }
}
