//! Python's answers to the shared checks and editor features.

use crate::ide::fixes::{Context, Fixer};
use crate::ide::{HandlerCompletion, Typing};
use crate::support::Support;
use crate::workspace::Workspace;

pub(crate) struct PythonSupport;

impl Support for PythonSupport {
    fn files_are_programs(&self) -> bool {
        false
    }

    fn exit_exception(&self) -> Option<&'static str> {
        Some("SystemExit")
    }

    fn steps_are_statements(&self) -> bool {
        true
    }

    fn overreach_remedy(&self) -> &'static str {
        "move those to `else`"
    }

    fn leaves_names_to_others(&self) -> bool {
        true
    }

    fn first_mark_covers_scope(&self) -> bool {
        true
    }

    fn grades_escapes(&self) -> bool {
        true
    }

    fn is_broad_handler(&self, name: Option<&str>) -> bool {
        name.is_none_or(|name| {
            name.split(|c: char| !c.is_alphanumeric()).any(|it| matches!(it, "Exception" | "BaseException"))
        })
    }

    fn comment(&self, content: &str) -> String {
        format!("# {content}")
    }

    fn gap_before_comment(&self) -> &'static str {
        "  "
    }

    fn fixer<'a>(&self, context: &'a Context<'a>) -> Box<dyn Fixer + 'a> {
        Box::new(super::fixes::Python::new(context))
    }

    fn handler_completions(&self, workspace: &Workspace, typing: &Typing<'_>) -> Option<Vec<HandlerCompletion>> {
        super::completion::after_except(workspace, typing)
    }
}
