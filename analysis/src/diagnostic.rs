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
        MismatchedHandler = "mismatched-handler",
        DeferredRaise = "deferred-raise",
        UngroupedHandler = "ungrouped-handler",
        SwallowedRaise = "swallowed-raise",
        UnboundAfterHandler = "unbound-after-handler",
        StopIterationLeak = "stop-iteration-leak",
        UnraisedException = "unraised-exception",
        IncompleteHandler = "incomplete-handler",
        SkippedCleanup = "skipped-cleanup",
        StaleRaises = "stale-raises",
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
            Code::PotentiallyAborted
            | Code::OverreachingHandler
            | Code::IncompleteMatch
            | Code::IncompleteHandler
            | Code::SkippedCleanup => Some(Severity::Hint),
            Code::UncaughtException if !language.support().files_are_programs() => None,
            Code::UndocumentedRaise | Code::StaleRaises => None,
            Code::UnreachableCode
            | Code::UnusedEscape
            | Code::ShadowedHandler
            | Code::RedundantRule
            | Code::DeadHandler
            | Code::UncaughtException
            | Code::JumpOutOfFinally
            | Code::InvalidHandler
            | Code::NonstandardSyntax
            | Code::MismatchedHandler
            | Code::DeferredRaise
            | Code::UngroupedHandler
            | Code::SwallowedRaise
            | Code::UnboundAfterHandler
            | Code::StopIterationLeak
            | Code::UnraisedException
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
    pub(crate) remedy: Option<Box<Remedy>>,
}

/// The change that a rule has in mind. The language's fixer makes the edits. Classes go by their full names.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Remedy {
    Replace {
        title: &'static str,
        range: TextRange,
        text: &'static str,
    },
    Surround {
        title: &'static str,
        range: TextRange,
        before: &'static str,
        after: &'static str,
    },
    /// One more argument.
    Pass {
        call: TextRange,
        argument: &'static str,
    },
    /// The handler at the diagnostic is to take this class.
    Catch {
        class: String,
        replaces: bool,
    },
    /// The handler at the diagnostic is not to get this class.
    LetPass {
        class: String,
    },
    /// These statements are to run however those before them end.
    Finally {
        covered: TextRange,
        cleanup: TextRange,
    },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, range: TextRange, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            severity: Severity::Error,
            message: message.into(),
            range,
            related: Vec::new(),
            remedy: None,
        }
    }

    pub(crate) fn hint_if(self, is_hint: bool) -> Diagnostic {
        Diagnostic { severity: if is_hint { Severity::Hint } else { self.severity }, ..self }
    }

    pub(crate) fn with_remedy(self, remedy: Remedy) -> Diagnostic {
        Diagnostic { remedy: Some(Box::new(remedy)), ..self }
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
