//! How a file can name an exception class, and the import that this needs.

use std::collections::{BTreeMap, BTreeSet};

use jumpscope_syntax::python::{SyntaxKind, ast};
use jumpscope_syntax::{AstNode, TextSize};

use super::range;
use crate::engine::Engine;
use crate::flow::{ScopeId, Signal};
use crate::ide::fixes::{Edit, Text};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Import {
    Module(String),
    From { module: String, name: String },
}

pub(crate) struct Speller<'a> {
    engine: &'a Engine,
    scope: ScopeId,
    tree: &'a ast::Module,
    /// The names that the file's imports bind.
    imported: BTreeSet<String>,
    /// The names that a new import might clash with.
    taken: BTreeSet<String>,
}

impl<'a> Speller<'a> {
    /// The name at `typing` is not yet taken.
    pub(crate) fn new(
        engine: &'a Engine,
        scope: ScopeId,
        tree: &'a ast::Module,
        typing: Option<TextSize>,
    ) -> Speller<'a> {
        let aliases = tree.syntax().descendants().filter_map(ast::Alias::cast);
        let imported =
            aliases.map(|alias| alias.rename().map_or_else(|| alias.name(), |name| name.to_string())).collect();
        let tokens = tree.syntax().descendants_with_tokens().filter_map(|element| element.into_token());
        let names = tokens.filter(|token| {
            token.kind() == SyntaxKind::Name
                && token.prev_token().is_none_or(|before| before.text() != ".")
                && typing.is_none_or(|offset| !token.text_range().contains_inclusive(offset))
        });
        Speller { engine, scope, tree, imported, taken: names.map(|token| token.to_string()).collect() }
    }

    /// `None` for a class that is local to another function.
    pub(crate) fn spell(&self, signal: Signal) -> Option<(String, Option<Import>)> {
        self.spell_named(&self.engine.program.signal_name(signal))
    }

    /// `full` is the class's name as Python prints it.
    pub(super) fn spell_named(&self, full: &str) -> Option<(String, Option<Import>)> {
        let program = &self.engine.program;
        let is_it = |module: Option<&str>, name: &str| {
            program.exception_named(self.scope, module, name).is_some_and(|found| program.signal_name(found) == full)
        };
        // Each way to split the name, with the longest prefix first.
        let splits: Vec<(&str, &str)> =
            full.rmatch_indices('.').map(|(at, _)| (&full[..at], &full[at + 1..])).collect();
        let tails = || splits.iter().map(|&(_, tail)| tail).chain([full]);
        let through_imports = self.imported.iter().flat_map(|name| tails().map(move |tail| format!("{name}.{tail}")));
        let mut at_hand = tails().map(str::to_owned).chain(self.imported.iter().cloned()).chain(through_imports);
        if let Some(name) = at_hand.find(|name| is_it(None, name)) {
            return Some((name, None));
        }
        // The shortest module that has it is its public home.
        let modules = splits.iter().rev().map(|&(module, _)| module);
        let (module, tail) = modules
            .flat_map(|module| tails().map(move |tail| (module, tail)))
            .find(|&(module, tail)| is_it(Some(module), tail))?;
        let name = tail.split('.').next()?;
        Some(match self.taken.contains(name) || program.exception_named(self.scope, None, name).is_some() {
            true => (format!("{module}.{tail}"), Some(Import::Module(module.into()))),
            false => (tail.into(), Some(Import::From { module: module.into(), name: name.into() })),
        })
    }

    /// Adds to an import from the same module, or else after the imports at the top of the file.
    pub(crate) fn import(&self, text: &Text, imports: impl IntoIterator<Item = Import>, before: TextSize) -> Vec<Edit> {
        let (mut lines, mut names) = (BTreeSet::new(), BTreeMap::<String, BTreeSet<String>>::new());
        for import in imports {
            match import {
                Import::Module(module) => lines.insert(format!("import {module}")),
                Import::From { module, name } => names.entry(module).or_default().insert(name),
            };
        }
        let mut edits = Vec::new();
        for (module, names) in names {
            let names = Vec::from_iter(names).join(", ");
            let same = self.tree.imports().find(|it| it.source().as_ref() == Some(&module) && range(it).end() < before);
            match same.and_then(|import| import.aliases().last()).filter(|last| last.name() != "*") {
                Some(last) => edits.push(Edit::insert(range(&last).end(), format!(", {names}"))),
                None => drop(lines.insert(format!("from {module} import {names}"))),
            }
        }
        let has_docstring = self.tree.docstring().is_some();
        let is_preamble = |(at, statement): &(usize, ast::Statement)| {
            (statement.syntax().kind() == SyntaxKind::Import || (*at == 0 && has_docstring))
                && text.line(range(statement).end()).end() < before
        };
        let (newline, lines) = (text.newline(), Vec::from_iter(lines).join(text.newline()));
        edits.extend(match self.tree.statements().enumerate().take_while(is_preamble).last() {
            _ if lines.is_empty() => None,
            Some((_, last)) => Some(Edit::insert(text.line(range(&last).end()).end(), format!("{newline}{lines}"))),
            None => self.tree.statements().next().map(|first| {
                Edit::insert(above_comments(text, range(&first).start()), format!("{lines}{newline}{newline}"))
            }),
        });
        edits
    }
}

/// The start of the comments directly above a statement, which may be its contract, short of a `#!` or `coding` line.
fn above_comments(text: &Text, statement: TextSize) -> TextSize {
    let mut start = text.line(statement).start();
    while let Some(line) = start.checked_sub(1.into()).map(|end| text.line(end)) {
        if !text[line].starts_with('#') || text[line].starts_with("#!") || text[line].contains("coding") {
            break;
        }
        start = line.start();
    }
    start
}
