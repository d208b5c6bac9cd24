//! Verdicts and escapes, as they are reported.

use jumpscope_syntax::TextRange;

use crate::audit::Ending;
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
        // Lambda.
        Let = "let",
        Letcc = "letcc",
        Throw = "throw",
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
    /// For a function whose decorators change the answer: what its callers get.
    pub decorated: Option<Vec<Escape>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Escape {
    pub kind: EscapeKind,
    pub name: String,
    /// From an `assert`, a built-in operation or a library model.
    pub implicit: bool,
    /// Possible, but not something that a caller would handle. It is the same for all escapes of one name.
    pub incidental: bool,
    pub origin: Span,
    /// A shortest chain of calls from the construct to the origin.
    pub via: Vec<Step>,
    /// How many more calls the chain has than are listed.
    pub via_omitted: usize,
    pub lands: Vec<Span>,
}

/// One call of a witness.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    pub span: Span,
    pub name: String,
}

/// The constructs of a file, by start, outer ones first.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Classification {
    /// Block only: the dialect in force, as a header would write it.
    pub dialect: Option<String>,
    /// Block only: the least dialect that allows the program.
    pub least_dialect: Option<String>,
    pub constructs: Vec<Construct>,
}

/// How much of an [`Explanation`] is worked out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// One witness for each of the first few shown escapes. It does not wait for the project to be indexed.
    Hover,
    /// The witnesses of as many shown escapes as fit on a screen.
    Shown,
    /// The witnesses of every escape.
    All,
}

/// What a hover or `explain` says about one construct.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Explanation {
    /// The keyword or name that was asked about.
    pub span: Span,
    /// For the first line, and for JSON. It lists the escapes that have witnesses.
    pub construct: Construct,
    pub leaving: Overview,
    /// One for each witness that is not of an unknown, the most telling first.
    pub reaches: Vec<Reach>,
    /// Some of the calls and operations that are not known.
    pub unknown: Vec<Step>,
    /// For a function whose decorators change the answer: what its callers get.
    pub decorated: Option<Overview>,
    /// For a handler or a declared escape: what arrives there.
    pub received: Overview,
    /// The witnesses of that, the most telling first.
    pub receives: Vec<Escape>,
    /// Whether it is a handler for nearly everything that goes on as if nothing had happened.
    pub swallows: bool,
    /// What the language adds: a type, or what the dialect guarantees.
    pub notes: Vec<Note>,
    /// Landing places in other files are missing, because the project is not indexed yet.
    pub partial: bool,
}

/// The names of some escapes, whether they have witnesses or not. Each list has the most telling first.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Overview {
    pub shown: Vec<EscapeName>,
    pub incidental: Vec<EscapeName>,
    /// Whether something is not known, and that is worth showing.
    pub has_unknown: bool,
    pub has_incidental_unknown: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EscapeName {
    pub kind: EscapeKind,
    /// As in [`Escape::name`].
    pub name: String,
    /// As users import it.
    pub public_name: String,
    /// The public name of the base under which it is listed with its relatives.
    pub base: Option<String>,
}

impl Overview {
    /// `None` for an unknown.
    pub fn find(&self, escape: &Escape) -> Option<&EscapeName> {
        self.shown.iter().chain(&self.incidental).find(|it| it.is_of(escape))
    }

    /// The shown names that none of `escapes` has.
    pub fn shown_without<'a>(&self, escapes: impl Iterator<Item = &'a Escape> + Clone) -> Vec<&EscapeName> {
        self.shown.iter().filter(|name| !escapes.clone().any(|escape| name.is_of(escape))).collect()
    }
}

impl EscapeName {
    fn is_of(&self, escape: &Escape) -> bool {
        self.kind == escape.kind && self.name == escape.name
    }
}

/// An escape, and what it cuts short.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reach {
    pub escape: Escape,
    /// The compound constructs that it can leave within this function, innermost first.
    pub aborts: Vec<Aborted>,
    /// Whether it can leave this function, or the program if the construct is in none.
    pub leaves: bool,
    /// What frameworks make of it, where it leaves a route, a command or a task.
    pub endings: Vec<Ending>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Aborted {
    pub kind: ConstructKind,
    pub name: Option<String>,
    /// Its name or keyword.
    pub span: Span,
}

/// One more line of a hover: plain text, then perhaps a piece of code.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Note {
    pub text: String,
    pub code: Option<String>,
}
