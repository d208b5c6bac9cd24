//! Code actions: which apply where. The edits themselves are each language's own.

mod contract;
mod safe;
mod silence;
mod text;

use std::sync::Arc;

use jumpscope_syntax::{TextRange, TextSize};

pub(crate) use self::text::Text;
use crate::checks::Check;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Engine, SignalSet};
use crate::flow::{Place, ScopeId, Signal};
use crate::program::Mark;
use crate::report::{ConstructKind, EscapeKind};
use crate::settings::Settings;
use crate::source::{FileId, SourceFile};
use crate::workspace::Workspace;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CodeAction {
    pub title: String,
    /// What it is a quick fix for. Without this it is a refactoring.
    pub fixes: Option<Diagnostic>,
    /// Whether it is the one fix that is safe to apply unseen.
    pub preferred: bool,
    /// In the same file, in order, and not overlapping.
    pub edits: Vec<Edit>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    /// The text after `edits`, which are in order.
    pub fn apply_all(text: &str, edits: &[Edit]) -> String {
        let (mut result, mut done) = (String::new(), 0);
        for edit in edits {
            result.extend([&text[done..edit.range.start().into()], &edit.text]);
            done = edit.range.end().into();
        }
        result + &text[done..]
    }

    pub(crate) fn replace(range: TextRange, text: impl Into<String>) -> Edit {
        Edit { range, text: text.into() }
    }

    pub(crate) fn insert(offset: TextSize, text: impl Into<String>) -> Edit {
        Edit::replace(TextRange::empty(offset), text)
    }

    pub(crate) fn delete(range: TextRange) -> Edit {
        Edit::replace(range, "")
    }
}

impl CodeAction {
    /// Edits at one offset keep their order.
    pub(crate) fn new(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> CodeAction {
        let mut sorted: Vec<Edit> = edits.into_iter().collect();
        sorted.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        let mut edits: Vec<Edit> = Vec::new();
        for edit in sorted {
            match edits.last_mut().filter(|last| last.range.end() == edit.range.start()) {
                Some(last) => {
                    (last.range, last.text) =
                        (last.range.cover(edit.range), std::mem::take(&mut last.text) + &edit.text)
                }
                None => edits.push(edit),
            }
        }
        CodeAction { title: title.into(), fixes: None, preferred: false, edits }
    }

    pub(crate) fn preferred(self) -> CodeAction {
        CodeAction { preferred: true, ..self }
    }

    /// The text of its file afterwards.
    pub fn apply(&self, text: &str) -> String {
        Edit::apply_all(text, &self.edits)
    }
}

/// The file to act on.
pub(crate) struct Context<'a> {
    pub(crate) workspace: &'a Workspace,
    settings: &'a Settings,
    pub(crate) engine: &'a Engine,
    pub(crate) file: FileId,
    pub(crate) source: Arc<SourceFile>,
    pub(crate) text: Text,
    check: Check<'a>,
}

/// The edits that depend on a language's syntax.
pub(crate) trait Fixer {
    fn fixes(&self, diagnostic: &Diagnostic) -> Vec<CodeAction>;
    fn refactorings(&self, range: TextRange) -> Vec<CodeAction>;
    /// Whether a comment can follow the text that ends a line here.
    fn can_comment_at(&self, _line_end: TextSize) -> bool {
        true
    }
}

impl Workspace {
    /// The fixes for the diagnostics that touch `range`, then the refactorings there.
    pub fn code_actions(&self, file: FileId, range: TextRange, settings: &Settings) -> Vec<CodeAction> {
        let range = range.intersect(TextRange::up_to(TextSize::of(&*self.file(file).text)));
        let (Some(context), Some(range)) = (Context::new(self, file, settings), range) else { return Vec::new() };
        let fixer = context.source.language.support().fixer(&context);
        let mut diagnostics = context.check.run();
        // Past a syntax error the tree is a guess, and an edit could make things worse.
        let is_broken = diagnostics.iter().any(|it| matches!(it.code, Code::SyntaxError | Code::LimitExceeded));
        diagnostics.retain(|diagnostic| !is_broken && diagnostic.range.intersect(range).is_some());
        let (mut actions, mut silencers) = (Vec::new(), Vec::new());
        for diagnostic in diagnostics.into_iter().take(MAX_ACTIONS) {
            let of_it = |action| CodeAction { fixes: Some(diagnostic.clone()), ..action };
            let fixes = fixer.fixes(&diagnostic).into_iter().chain(contract::widen(&context, &diagnostic));
            actions.extend(fixes.map(of_it));
            silencers.extend(silence::silence(&context, &*fixer, &diagnostic).map(of_it));
        }
        actions.append(&mut silencers);
        if !is_broken {
            actions.extend(fixer.refactorings(range).into_iter().chain(contract::add(&context, range)));
        }
        let mut distinct: Vec<CodeAction> = Vec::new();
        for action in actions.into_iter().take(MAX_ACTIONS) {
            if distinct.iter().all(|earlier| earlier.edits != action.edits) {
                distinct.push(action);
            }
        }
        distinct
    }
}

/// A selection of a whole file can touch any number of diagnostics.
const MAX_ACTIONS: usize = 100;

impl<'a> Context<'a> {
    /// `None` unless the file is the user's own.
    fn new(workspace: &'a Workspace, file: FileId, settings: &'a Settings) -> Option<Context<'a>> {
        let source = Some(workspace.file(file)).filter(|source| source.own)?;
        let (engine, text) = (workspace.engine(file)?, Text(workspace.line_index(file)));
        let check = Check::plan(engine, file, settings, &workspace.entry_points(settings, &[file]));
        Some(Context { workspace, settings, engine, file, source, text, check })
    }

    /// The function whose keyword or name is on the first line of `range`, if it is the first there.
    pub(crate) fn function_at(&self, range: TextRange) -> Option<(Place, Mark)> {
        let line = self.text.line(range.start());
        let is_function = |mark: &Mark| matches!(mark.kind, Some(ConstructKind::Function | ConstructKind::ProcBody));
        let on_line = self
            .engine
            .file_marks(self.file)
            .filter(|(_, mark)| is_function(mark) && line.contains(mark.anchor.start()));
        on_line.min_by_key(|(_, mark)| mark.anchor.start())
    }

    /// The exceptions that leave the outermost constructs within a range, and the scope that those are in: those
    /// that a diagnostic objects to, or else the notable ones, or else the shown ones.
    pub(crate) fn raised_by(&self, whole: TextRange, fixing: Option<Code>) -> Option<(ScopeId, SignalSet)> {
        use ConstructKind::*;
        let engine = self.engine;
        let is_inside = |mark: &Mark| {
            whole.contains_range(mark.range)
                && mark.kind.is_some_and(|kind| !matches!(kind, Module | Program | Lambda | Function | Class))
        };
        let mut marks: Vec<_> = engine.file_marks(self.file).filter(|(_, mark)| is_inside(mark)).collect();
        marks.sort_by_key(|(_, mark)| (mark.range.start(), std::cmp::Reverse(mark.range.end())));
        let scope = marks.first()?.0.scope;
        let (solved, mut raised, mut covered) = (engine.scope(scope), SignalSet::default(), whole.start());
        for (place, mark) in marks {
            if let Some(node) = solved.node_at(place).filter(|_| mark.range.start() >= covered) {
                raised = raised.union(&solved.outcome(node).signals.filter(|signal| signal.kind == EscapeKind::Raise));
                covered = mark.range.end();
            }
        }
        let signals = match fixing {
            Some(code) => raised.filter(|signal| self.check.forbids(code, scope, signal)),
            None => Some(super::notable(&solved, &raised))
                .filter(|it| !it.is_empty())
                .unwrap_or_else(|| raised.filter(Signal::is_shown)),
        };
        Some((scope, signals))
    }

    /// The diagnostics that the file would have with this text. For a language whose files need no others.
    pub(crate) fn diagnostics_with(&self, text: &str) -> Vec<Diagnostic> {
        let mut copy = self.workspace.sibling();
        let file = copy.set_file(&self.source.path, self.source.language, text.into());
        copy.diagnostics(file, &Settings { hints: false, ..self.settings.clone() })
    }

    fn comment(&self, content: &str) -> String {
        self.source.language.support().comment(content)
    }
}

/// As in a title: "`A`, `B`", or "5 exceptions".
pub(crate) fn listed(names: &[String]) -> String {
    if names.len() > 3 { format!("{} exceptions", names.len()) } else { format!("`{}`", names.join("`, `")) }
}
