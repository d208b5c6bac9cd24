//! Python's edits, made on the lossless tree so that comments and layout stay.

mod docstring;
mod handlers;
mod remedies;
pub(crate) mod spelling;
mod wrap;

use std::cell::OnceCell;

use jumpscope_syntax::python::{self, SyntaxKind, ast};
use jumpscope_syntax::{AstNode, TextRange, TextSize};

use crate::diagnostic::{Code, Diagnostic};
use crate::ide::fixes::{CodeAction, Context, Fixer};

pub(super) struct Python<'a> {
    context: &'a Context<'a>,
    tree: OnceCell<ast::Module>,
}

impl Fixer for Python<'_> {
    fn fixes(&self, diagnostic: &Diagnostic) -> Vec<CodeAction> {
        let at = diagnostic.range.start();
        let actions = match diagnostic.code {
            Code::DeadHandler => vec![self.remove_handler(at)],
            Code::ShadowedHandler => vec![self.move_handler_up(diagnostic), self.remove_handler(at)],
            Code::InvalidHandler => vec![self.catch_a_tuple(at)],
            Code::OverreachingHandler => vec![self.narrow_to_else(diagnostic)],
            Code::BrokenContract | Code::UncaughtException => {
                vec![self.wrap(TextRange::empty(at), Some(diagnostic.code))]
            }
            Code::UndocumentedRaise => vec![self.document_raises(diagnostic.range).map(CodeAction::preferred)],
            _ => Vec::new(),
        };
        self.remedy(diagnostic).into_iter().chain(actions.into_iter().flatten()).collect()
    }

    fn refactorings(&self, range: TextRange) -> Vec<CodeAction> {
        [self.wrap(range, None), self.document_raises(range)].into_iter().flatten().collect()
    }

    fn can_comment_at(&self, line_end: TextSize) -> bool {
        !self.is_in_string(line_end)
    }
}

pub(crate) fn parse(text: &str) -> ast::Module {
    python::parse(text).tree(text)
}

fn range(node: &impl AstNode) -> TextRange {
    node.syntax().text_range()
}

impl<'a> Python<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Python<'a> {
        Python { context, tree: OnceCell::new() }
    }

    fn tree(&self) -> &ast::Module {
        self.tree.get_or_init(|| parse(&self.context.source.text))
    }

    /// Whether an offset lies inside a string, where a line's leading space is content.
    fn is_in_string(&self, offset: TextSize) -> bool {
        let mut tokens = self.tree().syntax().token_at_offset(offset);
        let is_string = |token: &python::SyntaxToken| token.kind() == SyntaxKind::String;
        match (tokens.next(), tokens.next()) {
            (Some(only), None) => {
                is_string(&only) && only.text_range().start() < offset && offset < only.text_range().end()
            }
            // Between the parts of an f-string.
            (Some(left), Some(right)) => {
                (is_string(&left) && left.text().ends_with(['\n', '\r']))
                    || (is_string(&right) && right.text().starts_with(['\n', '\r']))
            }
            _ => false,
        }
    }

    /// Whole lines, or a piece of code whose first line is left as it is, at another indentation.
    fn reindented(&self, range: TextRange, from: &str, to: &str) -> String {
        self.context.text.reindented(range, from, to, |start| self.is_in_string(start))
    }

    /// One level of indentation, as the file's first indented suite has it.
    fn indent_unit(&self) -> String {
        let unit = |suite: ast::Suite| {
            let outer = self.context.text.indentation(suite.syntax().parent()?.text_range().start());
            ast::indentation(&suite)?.strip_prefix(outer).filter(|unit| !unit.is_empty()).map(str::to_owned)
        };
        self.tree().syntax().descendants().filter_map(ast::Suite::cast).find_map(unit).unwrap_or_else(|| "    ".into())
    }

    /// The end of the last line of a clause that ends at `end`: the comments that are indented under it are its own.
    fn clause_end(&self, end: TextSize, indentation: &str) -> TextSize {
        let text = &self.context.text;
        let (mut last, mut next) = (text.line(end).end(), text.next_line(end));
        while next < text.end() {
            match text[text.line(next)].trim_start() {
                "" => {}
                line if line.starts_with('#') && text.indentation(next).len() > indentation.len() => {
                    last = text.line(next).end()
                }
                _ => break,
            }
            next = text.next_line(next);
        }
        last
    }
}
