//! What a language supplies to the engine: its lowering, its callees and its rule for matching a handler.

use jumpscope_syntax::{TextRange, TextSize};

use crate::audit::Frameworks;
use crate::checks::trial::Trial;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Engine, Solved};
use crate::flow::{Body, BodyId, Place, ScopeId, Signal};
use crate::report::{ConstructKind, Note, Verdict};
use crate::source::FileId;

/// A piece of text that a flow node stands for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Mark {
    /// `None` for a place that is no construct, such as an operator that can fail.
    pub(crate) kind: Option<ConstructKind>,
    pub(crate) range: TextRange,
    /// Its name or keyword.
    pub(crate) anchor: TextRange,
    /// Its leading keyword, where that is not the anchor.
    pub(crate) keyword: Option<TextRange>,
    /// A declared or called name; for an operation, a short description that names an unknown escape.
    pub(crate) name: Option<String>,
    pub(crate) role: Role,
}

/// How a mark takes part in the search for unreachable code.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Reported when it follows, in a sequence, something that never completes.
    Step,
    /// Never reported: a part of an expression, or an idiom such as `yield` after `return`.
    Quiet,
}

/// Whether a handler takes a signal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Match {
    Never,
    /// It may be received and may pass.
    Maybe,
    Always,
}

/// What a change of text did to the bodies of a program.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Stale {
    /// Bodies and signals are numbered anew.
    All,
    /// These must be lowered again, or are the general bodies of new scopes. Every other number, and every answer of `catches`, stays as it was.
    Bodies(Vec<BodyId>),
}

/// A word that has a hover without being a construct's keyword or name, such as a header or a variable.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Topic {
    pub(crate) range: TextRange,
    /// The construct whose verdict is shown.
    pub(crate) place: Place,
    /// Shown in place of [`Program::notes`].
    pub(crate) notes: Vec<Note>,
}

/// A whole program: one block or lambda file, or a Python project with its libraries.
///
/// Every answer depends on the texts alone, never on the order of the questions or the thread that asks.
pub(crate) trait Program: Send + Sync {
    /// The user's own files, ordered by path.
    fn own_files(&self) -> Vec<FileId>;
    /// In source order, the top level (index 0) first.
    fn scopes(&self, file: FileId) -> Vec<ScopeId>;
    fn mark_count(&self, scope: ScopeId) -> u32;
    fn mark(&self, place: Place) -> Mark;

    /// That of the [`mark`](Self::mark), for a language that can tell it without making names.
    fn kind(&self, place: Place) -> Option<ConstructKind> {
        self.mark(place).kind
    }
    /// The body that assumes nothing of its callers. It has a node for each construct of the scope.
    fn general_body(&self, scope: ScopeId) -> BodyId;
    /// Called for each body that a question reaches: once, unless two questions get there at the same time.
    fn lower(&self, body: BodyId) -> Body;
    /// Called while the solver holds its lock, so it must not wait for other threads. The signal's prominence makes
    /// no difference to the answer.
    fn catches(&self, pattern: u32, signal: Signal) -> Match;
    /// The name of a label, class or parameter. An unknown escape is named by the mark at its origin instead.
    fn signal_name(&self, signal: Signal) -> String;
    /// Whether the signal is the exception that a contract names, or a subclass of it.
    fn is_named(&self, scope: ScopeId, signal: Signal, name: &str) -> bool;
    /// The comments of a file, for `jumpscope:` directives.
    fn comments(&self, file: FileId) -> Vec<TextRange>;
    /// The diagnostics that need no solver: syntax, scoping, types.
    fn static_diagnostics(&self, file: FileId) -> Vec<Diagnostic>;

    /// What a [`Flow::Convert`](crate::flow::Flow::Convert) makes of a signal. Called under the same lock as `catches`.
    fn convert(&self, _conversion: u32, signal: Signal) -> Signal {
        signal
    }

    /// For a decorated function: a body, in the function's scope, for what its callers get.
    fn decorated_body(&self, _scope: ScopeId) -> Option<BodyId> {
        None
    }

    /// The body on which warnings are proven, or `None` if the scope has none. It may be the general body with any
    /// parts replaced by unknowns, which can be far cheaper to solve.
    fn warning_body(&self, _engine: &Engine, scope: ScopeId) -> Option<BodyId> {
        Some(self.general_body(scope))
    }

    /// The language's own diagnostics on a solved body: `undocumented-raise` on a general one, others on a warning body.
    fn solved_diagnostics(&self, _solved: &Solved<'_>, _wanted: &dyn Fn(Code) -> bool) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Whether the author plainly knows that the code at `dead` is never reached.
    fn is_dead_on_purpose(&self, _engine: &Engine, _scope: ScopeId, _dead: TextRange) -> bool {
        false
    }

    /// Adds to a shared check's diagnostic what only the language knows of its cause.
    fn explain_further(&self, _engine: &Engine, _diagnostic: &mut Diagnostic) {}

    /// The language's own diagnostics that choose for themselves what they need solved.
    fn probed_diagnostics(&self, _engine: &Engine, _file: FileId, _wanted: &dyn Fn(Code) -> bool) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// The exception that a dotted name means in a scope, or in a module that the scope's file could import.
    fn exception_named(&self, _scope: ScopeId, _module: Option<&str>, _name: &str) -> Option<Signal> {
        None
    }

    /// Whether the user's own code declares the exception.
    fn is_own_exception(&self, _signal: Signal) -> bool {
        true
    }

    /// How the program ends, if it has no input and a short run tells.
    fn trial(&self) -> Option<Trial<Signal>> {
        None
    }

    /// An exception's name as users import it, such as `httpx.ReadTimeout`.
    fn public_name(&self, signal: Signal) -> String {
        self.signal_name(signal)
    }

    /// The bases of an exception under which it may be listed with its relatives, nearest first.
    fn bases(&self, _signal: Signal) -> Vec<Signal> {
        Vec::new()
    }

    /// The user's own scopes whose code may call or inline a scope, directly or by handing it to other code. Naming too
    /// many only costs time. `None` for any scope at all.
    fn possible_callers(&self, _scope: ScopeId) -> Option<Vec<ScopeId>> {
        None
    }

    /// Without lowering it: `false` only if the body is no copy of a `wanted` scope, and was handed nothing by which
    /// it could call one. It spares lowering all that [`possible_callers`](Self::possible_callers) call.
    fn can_reach(&self, _body: BodyId, _wanted: &dyn Fn(ScopeId) -> bool) -> bool {
        true
    }

    /// What the language knows of the frameworks that call the program.
    fn frameworks(&self) -> Option<&dyn Frameworks> {
        None
    }

    /// The dialect in force, and the least one that allows the program.
    fn dialects(&self) -> Option<(String, String)> {
        None
    }

    /// The verdict on any construct of this kind, whatever its parts.
    fn kind_verdict(&self, _kind: ConstructKind) -> Option<Verdict> {
        None
    }

    /// More lines for the hover on a construct.
    fn notes(&self, _place: Place) -> Vec<Note> {
        Vec::new()
    }

    /// Asked before the marks are searched for a hover.
    fn topic(&self, _file: FileId, _offset: TextSize) -> Option<Topic> {
        None
    }
}

/// A program of many files that outlives their edits.
pub(crate) trait Incremental: Program {
    /// Called after the sources have changed.
    fn update(&mut self, changed: &[FileId], removed: &[FileId]) -> Stale;
    /// Does now what the next update would have to do first.
    fn expect_edits(&mut self);
    /// The function, class or module that a dotted name stands for.
    fn resolve_name(&self, dotted: &str) -> Option<Place>;
    /// The top packages that a file needs and that were not found.
    fn missing_imports(&self, file: FileId) -> Vec<String>;
}
