//! Diagnostics, as plain data.

use jumpscope_syntax::{SyntaxError, SyntaxErrorKind, TextRange};

use crate::source::{Language, Span};

named_enum! {
    pub enum Code {
        PotentiallyAborted = "potentially-aborted",
        SyntaxError = "syntax-error",
        LimitExceeded = "limit-exceeded",
        IllegalEscape = "illegal-escape",
        UndeclaredName = "undeclared-name",
        WrongKind = "wrong-kind",
        GlobalVariable = "global-variable",
        DuplicateName = "duplicate-name",
        ArityMismatch = "arity-mismatch",
        TypeError = "type-error",
        UnreachableCode = "unreachable-code",
        UnusedEscape = "unused-escape",
        ShadowedHandler = "shadowed-handler",
        RedundantRule = "redundant-rule",
        IncompleteMatch = "incomplete-match",
        DeadHandler = "dead-handler",
        OverreachingHandler = "overreaching-handler",
        UncaughtException = "uncaught-exception",
        JumpOutOfFinally = "jump-out-of-finally",
        InvalidHandler = "invalid-handler",
        BrokenContract = "broken-contract",
        UndocumentedRaise = "undocumented-raise",
        InvalidDirective = "invalid-directive",
        NonstandardSyntax = "nonstandard-syntax",
    }
}

named_enum! {
    #[derive(PartialOrd, Ord)]
    pub enum Severity {
        Error = "error",
        Warning = "warning",
        Hint = "hint",
    }
}

impl Code {
    /// `None` if the diagnostic is off until a setting turns it on.
    pub fn default_severity(self, language: Language) -> Option<Severity> {
        match self {
            Code::PotentiallyAborted | Code::OverreachingHandler | Code::IncompleteMatch => Some(Severity::Hint),
            Code::UncaughtException if !language.support().files_are_programs() => None,
            Code::UndocumentedRaise => None,
            Code::UnreachableCode
            | Code::UnusedEscape
            | Code::ShadowedHandler
            | Code::RedundantRule
            | Code::DeadHandler
            | Code::UncaughtException
            | Code::JumpOutOfFinally
            | Code::InvalidHandler
            | Code::NonstandardSyntax
            | Code::InvalidDirective => Some(Severity::Warning),
            Code::SyntaxError
            | Code::LimitExceeded
            | Code::IllegalEscape
            | Code::UndeclaredName
            | Code::WrongKind
            | Code::GlobalVariable
            | Code::DuplicateName
            | Code::ArityMismatch
            | Code::TypeError
            | Code::BrokenContract => Some(Severity::Error),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    /// Set from the settings before the diagnostic leaves this crate, unless it is lower already.
    pub severity: Severity,
    pub message: String,
    pub range: TextRange,
    pub related: Vec<Related>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic { code, severity: Severity::Error, message: message.into(), range, related: Vec::new() }
    }

    pub(crate) fn with_related(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.related.push(Related { span, message: message.into() });
        self
    }
}

impl From<&SyntaxError> for Diagnostic {
    fn from(error: &SyntaxError) -> Diagnostic {
        let code = match error.kind {
            SyntaxErrorKind::Invalid => Code::SyntaxError,
            SyntaxErrorKind::Nonstandard => Code::NonstandardSyntax,
            SyntaxErrorKind::LimitExceeded => Code::LimitExceeded,
        };
        Diagnostic::new(code, error.range, &error.message)
    }
}
