//! Verdicts and escapes, as they are reported.

use jumpscope_syntax::TextRange;

use crate::source::Span;

named_enum! {
    /// Fokkinga, definition 4.1.
    pub enum Verdict {
        AbortionFree = "abortion-free",
        PotentiallyAborted = "potentially-aborted",
    }
}

named_enum! {
    #[derive(PartialOrd, Ord)]
    pub enum EscapeKind {
        Esc = "esc",
        Break = "break",
        Continue = "continue",
        Return = "return",
        Raise = "raise",
        Throw = "throw",
        Parameter = "parameter",
        Unknown = "unknown",
    }
}

named_enum! {
    pub enum ConstructKind {
        // In several languages.
        Program = "program",
        Function = "function",
        Call = "call",
        Assignment = "assignment",
        Sequence = "sequence",
        Conditional = "conditional",
        Loop = "loop",
        Raise = "raise",
        Try = "try",
        Handler = "handler",
        Finally = "finally",
        Match = "match",
        Case = "case",
        Lambda = "lambda",
        Expression = "expression",
        // Block.
        Skip = "skip",
        Escape = "escape",
        VarBlock = "var-block",
        ProcBlock = "proc-block",
        EscBlock = "esc-block",
        ProcBody = "proc-body",
        EscBody = "esc-body",
        // Python.
        Module = "module",
        Class = "class",
        Definition = "definition",
        Elif = "elif",
        Else = "else",
        With = "with",
        Return = "return",
        Break = "break",
        Continue = "continue",
        Assert = "assert",
        Import = "import",
        Delete = "delete",
        Pass = "pass",
        Declaration = "declaration",
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Construct {
    pub kind: ConstructKind,
    pub name: Option<String>,
    pub range: TextRange,
    pub anchor: TextRange,
    pub verdict: Verdict,
    /// Block only: the verdict on any construct of this kind, in this dialect.
    pub kind_verdict: Option<Verdict>,
    pub completes: bool,
    pub escapes: Vec<Escape>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Escape {
    pub kind: EscapeKind,
    pub name: String,
    /// From an `assert`, a built-in operation or a library model.
    pub implicit: bool,
    pub origin: Span,
    /// A shortest chain of calls from the construct to the origin.
    pub via: Vec<Step>,
    pub lands: Vec<Span>,
}

/// One call of a witness.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    pub span: Span,
    pub name: String,
}
