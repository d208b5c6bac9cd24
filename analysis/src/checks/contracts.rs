//! `broken-contract`: a function lets out more than its comment allows.

use jumpscope_syntax::TextRange;
use rustc_hash::FxHashMap;

use super::directives::Directives;
use super::{Check, leaks};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::engine::{Engine, Solved};
use crate::flow::{Place, ScopeId, Signal};
use crate::report::ConstructKind;
use crate::source::{FileId, Span};

pub(crate) struct Contract {
    pub(crate) function: Place,
    pub(crate) comment: TextRange,
    /// Empty for `abortion-free`.
    allowed: Vec<String>,
}

/// Gives each contract to the function whose header it is in, or directly above.
pub(super) fn attach(
    engine: &Engine,
    file: FileId,
    directives: &Directives,
    errors: &mut Vec<Diagnostic>,
) -> FxHashMap<ScopeId, Vec<Contract>> {
    let mut contracts: FxHashMap<ScopeId, Vec<Contract>> = FxHashMap::default();
    let Some(lines) = directives.lines.as_ref().filter(|_| !directives.contracts.is_empty()) else { return contracts };
    let (mut headers, mut above) = (FxHashMap::default(), FxHashMap::default());
    for scope in engine.scopes(file) {
        let marks: Vec<_> = engine.marks(scope).filter(|(_, mark)| mark.kind.is_some()).collect();
        let mut starts: Vec<_> = marks.iter().map(|(_, mark)| mark.range.start()).collect();
        starts.sort_unstable();
        for (place, mark) in &marks {
            if let Some(ConstructKind::Function | ConstructKind::ProcBody) = mark.kind {
                let (first, name) =
                    (lines.line(mark.range.start().min(mark.anchor.start())), lines.line(mark.anchor.start()));
                let body = starts.get(starts.partition_point(|&start| start < mark.anchor.end()));
                let last = body.map_or(name, |&start| name.max(lines.line(start.min(mark.range.end())) - 1));
                for line in first..=last {
                    headers.entry(line).or_insert(*place);
                }
                for line in (1..first).rev().take_while(|line| directives.comment_lines.contains(line)) {
                    above.entry(line).or_insert(*place);
                }
            }
        }
    }
    for (comment, allowed) in directives.contracts.iter().cloned() {
        let line = lines.line(comment.start());
        let Some(&function) = above.get(&line).or(headers.get(&line)) else {
            let message = "a contract belongs on the header of a function, or on the line above it";
            errors.push(Diagnostic::new(Code::InvalidDirective, comment, message));
            continue;
        };
        // A long list may go on in a second comment.
        let of_scope = contracts.entry(function.scope).or_default();
        match of_scope.last_mut().filter(|earlier| earlier.function == function) {
            Some(earlier) => earlier.allowed.extend(allowed),
            None => of_scope.push(Contract { function, comment, allowed }),
        }
    }
    contracts
}

impl Contract {
    pub(crate) fn forbids(&self, engine: &Engine, signal: Signal) -> bool {
        signal.is_explicit()
            && !self.allowed.iter().any(|name| engine.program.is_named(self.function.scope, signal, name))
    }

    /// An explicit escape breaks a contract. What is implicit or unknown only leaves `abortion-free` unconfirmed.
    pub(super) fn check(&self, check: &Check<'_>, solved: &Solved<'_>, found: &mut Vec<Diagnostic>) {
        let Some(node) = solved.node_at(self.function).filter(|_| check.wants(Code::BrokenContract)) else { return };
        let (engine, signals) = (check.engine, &solved.outcome(node).signals);
        let name = engine.site(self.function).name();
        let promise = match self.allowed.is_empty() {
            true => "be abortion-free".to_owned(),
            false => format!("raise only `{}`", self.allowed.join("`, `")),
        };
        let broken = signals.filter(|signal| self.forbids(engine, signal));
        let mut diagnostics = leaks::on_statements(solved, node, &broken, Code::BrokenContract, |leaked| {
            format!("{} can leave `{name}`, which promises to {promise}", engine.listing(leaked))
        });
        if self.allowed.is_empty() && broken.is_empty() && check.settings.hints {
            diagnostics = leaks::on_statements(solved, node, signals, Code::BrokenContract, |leaked| {
                let known: Vec<Signal> = leaked.iter().copied().filter(|signal| !signal.is_unknown()).collect();
                match known.is_empty() {
                    true => format!("`{name}` promises to {promise}, but what this can raise is not known"),
                    false => format!("`{name}` promises to {promise}, but this may let out {}", engine.listing(&known)),
                }
            });
            diagnostics.iter_mut().for_each(|diagnostic| diagnostic.severity = Severity::Hint);
        }
        let comment = Span { file: check.file, range: self.comment };
        found.extend(diagnostics.into_iter().map(|diagnostic| diagnostic.with_related(comment, "the contract")));
    }
}
