//! Wrapping statements in a handler for exactly what leaves them.

use jumpscope_syntax::python::{SyntaxKind, ast};
use jumpscope_syntax::{AstNode, TextRange, TextSize};

use super::spelling::Speller;
use super::{Python, range};
use crate::diagnostic::Code;
use crate::ide::fixes::{CodeAction, Edit, listed};

impl Python<'_> {
    /// As the fix for a diagnostic, it catches only what that is about.
    pub(super) fn wrap(&self, selection: TextRange, fixing: Option<Code>) -> Option<CodeAction> {
        let (engine, text) = (self.context.engine, &self.context.text);
        let statements = self.statements_in(selection)?;
        let (first, last) = (range(statements.first()?), range(statements.last()?));
        let (scope, signals) = self.context.raised_by(first.cover(last), fixing)?;
        let speller = Speller::new(engine, scope, self.tree(), None);
        let spellings = engine.widest(scope, &signals).into_iter().map(|signal| speller.spell(signal));
        let (mut names, imports): (Vec<String>, Vec<_>) = spellings.collect::<Option<_>>()?;
        names.sort();
        let class = match &names[..] {
            [] => return None,
            [only] => only.clone(),
            _ => format!("({})", names.join(", ")),
        };

        let (newline, unit, old) = (text.newline(), self.indent_unit(), text.indentation(first.start()));
        let mut whole = TextRange::new(first.start(), text.line(last.end()).end());
        let (mut lead, mut outer) = (String::new(), old.to_owned());
        if !text.starts_line(first.start()) {
            // A suite on the line of its header moves to lines of its own.
            let header = statements[0].syntax().parent()?.parent()?.text_range().start();
            let gap = TextSize::of(text[TextRange::new(header, first.start())].trim_end());
            (whole, outer) = (TextRange::new(header + gap, whole.end()), [text.indentation(header), &unit].concat());
            lead = [newline, &outer].concat();
        }
        let inner = [outer.as_str(), &unit].concat();
        let body = self.reindented(TextRange::new(first.start(), whole.end()), old, &inner);
        let wrapped = format!("{lead}try:{newline}{inner}{body}{newline}{outer}except {class}:{newline}{inner}pass");
        let imports = speller.import(text, imports.into_iter().flatten(), first.start());
        let title = format!("Wrap in `try` and catch {}", listed(&names));
        Some(CodeAction::new(title, imports.into_iter().chain([Edit::replace(whole, wrapped)])))
    }

    /// The statements of one suite that a selection touches, with those that share their lines.
    fn statements_in(&self, selection: TextRange) -> Option<Vec<ast::Statement>> {
        let text = &self.context.text;
        let line = text.line(selection.start());
        let under_cursor = || self.tree().find_at::<ast::Statement>(selection.start()).map(|it| range(&it).start());
        let selection = match selection.is_empty() {
            true => {
                TextRange::new(under_cursor().filter(|&start| line.contains(start)).unwrap_or(line.start()), line.end())
            }
            false => selection,
        };
        let content = text[selection].trim_start();
        let selection = TextRange::at(selection.end() - TextSize::of(content), TextSize::of(content.trim_end()));
        let start = self
            .tree()
            .find_at::<ast::Statement>(selection.start())
            .filter(|_| !content.starts_with('#') && !content.is_empty())?;
        let holds_end = |it: &ast::Statement| {
            it.syntax().parent().is_some_and(|suite| text.line(suite.text_range().end()).end() >= selection.end())
        };
        let start = start.syntax().ancestors().filter_map(ast::Statement::cast).find(holds_end)?;
        let mut siblings: Vec<_> = start.syntax().parent()?.children().filter_map(ast::Statement::cast).collect();
        let shares_line = |pair: &[ast::Statement]| text.line(range(&pair[0]).end()).contains(range(&pair[1]).start());
        let mut first = siblings.iter().position(|it| *it == start)?;
        let mut last = siblings.iter().rposition(|it| range(it).start() < selection.end())?.max(first);
        first -= siblings[..=first].windows(2).rev().take_while(|pair| shares_line(pair)).count();
        last += siblings[last..].windows(2).take_while(|pair| shares_line(pair)).count();
        let statements: Vec<_> = siblings.drain(first..=last).collect();
        statements
            .iter()
            .all(|it| !matches!(it.syntax().kind(), SyntaxKind::Function | SyntaxKind::Class))
            .then_some(statements)
    }
}
