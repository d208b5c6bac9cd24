//! What the user may choose about a query.

use std::collections::HashMap;

use crate::diagnostic::{Code, Severity};
use crate::report::ConstructKind;
use crate::source::Language;

/// Which diagnostics are wanted.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Settings {
    /// Overrides [`Code::default_severity`]; `None` turns a code off.
    pub severities: HashMap<Code, Option<Severity>>,
    /// Dotted names of Python functions or modules that no explicit raise should leave. They turn on
    /// `uncaught-exception`; giving that a severity checks the top level of every module too.
    pub entry_points: Vec<String>,
    /// Whether diagnostics of severity `hint` are wanted. They need every function solved.
    pub hints: bool,
    /// Whether hints come [shortened](crate::Diagnostic::shorten). Whole, they can outweigh all else in memory.
    pub shortens_hints: bool,
}

impl Settings {
    /// `None` if the diagnostic is not wanted.
    pub fn severity(&self, code: Code, language: Language) -> Option<Severity> {
        let default = match code {
            Code::UncaughtException if !self.entry_points.is_empty() => Some(Severity::Warning),
            _ => code.default_severity(language),
        };
        let severity = self.severities.get(&code).copied().unwrap_or(default);
        severity.filter(|&severity| self.hints || severity != Severity::Hint)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ClassifyOptions {
    /// Only constructs of this kind.
    pub kind: Option<ConstructKind>,
    /// Whether to fill in [`Escape::lands`](crate::Escape::lands), which needs the whole project solved.
    pub landings: bool,
}

impl Default for ClassifyOptions {
    fn default() -> ClassifyOptions {
        ClassifyOptions { kind: None, landings: true }
    }
}

/// Told how many items are done, and of how many. It is called from several threads.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);
