//! The audit: a project's entry points, each with what crashes it and what is handled.

use rustc_hash::FxHashSet;

use crate::engine::Engine;
use crate::flow::{Place, ScopeId, Signal};
use crate::report::Escape;
use crate::settings::Progress;
use crate::source::{FileId, Span};
use crate::workspace::Workspace;

named_enum! {
    #[derive(PartialOrd, Ord)]
    pub enum EntryKind {
        Route = "route",
        Command = "command",
        Task = "task",
        Main = "main",
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct AuditOptions {
    /// Whether incidental escapes are listed too.
    pub incidental: bool,
    /// The name of each installed script, and the dotted name of its function.
    pub scripts: Vec<(String, String)>,
    /// As in [`Settings::entry_points`](crate::Settings::entry_points).
    pub entry_points: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EntryPoint {
    pub kind: EntryKind,
    pub framework: &'static str,
    /// Dotted. For a method that a view inherits from a library, it is named after the view.
    pub function: String,
    pub anchor: Span,
    /// Empty for any method.
    pub methods: Vec<String>,
    /// A route's path, or the name of a command or task.
    pub name: String,
    /// One for each class, the most telling first.
    pub crashes: Vec<Crash>,
    pub handled: Vec<Handled>,
    /// Some of the calls and operations that are not known. With any, more may crash it.
    pub unresolved: Vec<Escape>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Crash {
    pub escape: Escape,
    /// As users import it.
    pub public_name: String,
    /// Whether the project declares the class.
    pub is_own: bool,
    /// Whether it says something about this entry point. A lost database does not, nor what any use of a shared
    /// middleware or dependency can meet.
    pub is_specific: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Handled {
    pub escape: Escape,
    pub ending: Ending,
}

/// What becomes of an exception that leaves an entry point's function.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ending {
    pub framework: &'static str,
    /// The project's handler, unless the framework's own takes it.
    pub handler: Option<Span>,
    /// Such as "becomes a 404".
    pub effect: String,
    pub is_crash: bool,
}

/// What a language knows of the code that calls a program from outside.
pub(crate) trait Frameworks: Sync {
    /// The entry points that are defined in `files`, by path and position.
    fn audit(
        &self,
        engine: &Engine,
        files: &[FileId],
        options: &AuditOptions,
        named: &[Place],
        progress: Progress<'_>,
    ) -> Vec<EntryPoint>;
    /// The user's own functions whose dotted names pass a test, in the order of the text.
    fn functions(&self, is_wanted: &dyn Fn(&str) -> bool) -> Vec<Place>;
    /// For each function of a file that a framework calls: the [specific](Crash::is_specific) crashes, the most telling first.
    fn crashes_in(&self, engine: &Engine, file: FileId) -> Vec<(ScopeId, Vec<Signal>)>;
    /// What frameworks make of an exception that leaves each of the scopes that `left` gives.
    fn endings(&self, engine: &Engine, signal: Signal, left: &dyn Fn() -> FxHashSet<ScopeId>) -> Vec<Ending>;
}

impl Workspace {
    /// The entry points that are defined in `files`, by path and position.
    pub fn audit(&self, files: &[FileId], options: &AuditOptions, progress: Progress<'_>) -> Vec<EntryPoint> {
        let engine = self.python_engine();
        let named: Vec<Place> = options.entry_points.iter().flat_map(|name| self.resolve_pattern(name)).collect();
        engine.program.frameworks().map_or_else(Vec::new, |it| it.audit(engine, files, options, &named, progress))
    }

    /// Whether a dotted name, or a glob of such names, stands for anything.
    pub fn has_entry_point(&self, pattern: &str) -> bool {
        !self.resolve_pattern(pattern).is_empty()
    }

    pub(crate) fn resolve_pattern(&self, pattern: &str) -> Vec<Place> {
        match self.python_engine().program.frameworks().filter(|_| pattern.contains(['*', '?'])) {
            Some(frameworks) => frameworks.functions(&|name| fits(pattern, name)),
            None => Vec::from_iter(self.resolve(pattern)),
        }
    }
}

/// `*` and `?` stay within one part of a dotted name, and `**` does not.
fn fits(pattern: &str, name: &str) -> bool {
    let name: Vec<char> = name.chars().collect();
    // Whether the pattern so far fits the name's start of each length.
    let mut fitting: Vec<bool> = (0..=name.len()).map(|length| length == 0).collect();
    let mut rest = pattern.chars().peekable();
    while let Some(next) = rest.next() {
        if next == '*' {
            let is_deep = rest.next_if_eq(&'*').is_some();
            (0..name.len()).for_each(|at| fitting[at + 1] |= fitting[at] && (is_deep || name[at] != '.'));
        } else {
            let is_same = |at: usize| name[at] == next || (next == '?' && name[at] != '.');
            (0..name.len()).rev().for_each(|at| fitting[at + 1] = fitting[at] && is_same(at));
            fitting[0] = false;
        }
    }
    fitting[name.len()]
}

#[cfg(test)]
mod tests {
    #[test]
    fn globs_respect_the_dots() {
        let fitting = ["jobs.*", "jobs.run_*", "**.run_?", "*.*"].map(|it| super::fits(it, "jobs.run_a"));
        assert_eq!(fitting, [true; 4]);
        let fitting =
            ["jobs.*", "*.run_a", "jobs?daily.run_a", "jobs.**"].map(|it| super::fits(it, "jobs.daily.run_a"));
        assert_eq!(fitting, [false, false, false, true]);
    }
}
