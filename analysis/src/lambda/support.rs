//! Lambda's answers to the shared checks and editor features.

use std::sync::Arc;

use jumpscope_syntax::lambda::{self, SyntaxKind};
use jumpscope_syntax::{TextRange, TextSize};

use crate::diagnostic::Diagnostic;
use crate::ide::fixes::{Context, Fixer};
use crate::ide::{Edit, HandlerCompletion, Typing};
use crate::names::{self, Expected, Table};
use crate::source::FileId;
use crate::support::Support;
use crate::workspace::Workspace;

pub(crate) struct LambdaSupport;

impl Support for LambdaSupport {
    fn handlers_share_keyword(&self) -> bool {
        true
    }

    fn comment(&self, content: &str) -> String {
        format!("(* {content} *)")
    }

    fn handler_completions(&self, workspace: &Workspace, typing: &Typing<'_>) -> Option<Vec<HandlerCompletion>> {
        super::completion::in_rule(workspace, typing)
    }

    fn fixer<'a>(&self, context: &'a Context<'a>) -> Box<dyn Fixer + 'a> {
        Box::new(super::fixes::Lambda::new(context))
    }

    fn table(&self, workspace: &Workspace, file: FileId, text: Arc<str>) -> Option<Table> {
        let compiled = workspace.compile_as(file, &text);
        Some(super::names::table(text, &compiled))
    }

    fn expected_at(&self, text: &str, offset: TextSize) -> Option<(TextRange, Expected)> {
        names::expected_at(&lambda::parse(text), offset)
    }

    fn is_name(&self, text: &str) -> bool {
        names::is_one_name(&lambda::parse(text)) && !text.contains('.')
    }

    fn format(&self, text: &str) -> Result<Vec<Edit>, Diagnostic> {
        crate::format::format::<SyntaxKind>(text)
    }
}
