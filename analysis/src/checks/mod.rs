//! The diagnostics that all languages share, and the settings and comments that govern every diagnostic.

mod contracts;
pub(crate) mod directives;
pub(crate) mod handlers;
mod leaks;
mod shorten;
pub(crate) mod trial;
mod unreachable;

use jumpscope_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use self::contracts::Contract;
use self::directives::Directives;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::engine::{Engine, Solved};
use crate::flow::{BodyId, NodeId, Place, ScopeId, Signal};
use crate::line_index::LineIndex;
use crate::program::Mark;
use crate::report::EscapeKind;
use crate::settings::Settings;
use crate::source::{FileId, Language};

/// The check of one file. It is planned first, so that the scopes of many files can be solved together.
pub(crate) struct Check<'a> {
    engine: &'a Engine,
    settings: &'a Settings,
    file: FileId,
    language: Language,
    directives: Directives,
    contracts: FxHashMap<ScopeId, Vec<Contract>>,
    entry_points: FxHashSet<ScopeId>,
    /// The diagnostics that needed no solver, ordered by start.
    statics: Vec<Diagnostic>,
    /// Those whose general bodies are needed.
    scopes: Vec<ScopeId>,
    warning_bodies: Vec<BodyId>,
}

impl<'a> Check<'a> {
    /// `entry_points` are those of the settings, resolved.
    pub(crate) fn plan(engine: &'a Engine, file: FileId, settings: &'a Settings, entry_points: &[Place]) -> Check<'a> {
        let language = engine.sources.get(file).language;
        let mut statics = engine.program.static_diagnostics(file);
        let directives = Directives::read(engine, file, &mut statics);
        let contracts = contracts::attach(engine, file, &directives, &mut statics);
        statics.sort_by_key(|diagnostic| diagnostic.range.start());
        let mut entry_points: FxHashSet<_> = entry_points.iter().map(|place| place.scope).collect();
        if language.support().files_are_programs() || settings.severities.contains_key(&Code::UncaughtException) {
            entry_points.insert(ScopeId { file, index: 0 });
        }
        let mut check = Check {
            engine,
            settings,
            file,
            language,
            directives,
            contracts,
            entry_points,
            statics,
            scopes: Vec::new(),
            warning_bodies: Vec::new(),
        };
        if Code::ALL.iter().any(|code| !BROKEN.contains(code) && check.wants(*code)) {
            check.warning_bodies =
                engine.scopes(file).filter_map(|scope| engine.program.warning_body(engine, scope)).collect();
        }
        let wants_all = [Code::PotentiallyAborted, Code::OverreachingHandler, Code::UndocumentedRaise]
            .map(|code| check.wants(code));
        let is_needed = |scope: &ScopeId| {
            wants_all.contains(&true)
                || check.contracts.contains_key(scope)
                || (check.entry_points.contains(scope) && check.wants(Code::UncaughtException))
        };
        check.scopes = engine.scopes(file).filter(is_needed).collect();
        check
    }

    /// The bodies that [`run`](Self::run) solves.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = BodyId> {
        self.scopes
            .iter()
            .map(|&scope| self.engine.program.general_body(scope))
            .chain(self.warning_bodies.iter().copied())
    }

    pub(crate) fn run(&self) -> Vec<Diagnostic> {
        self.engine.solve(&self.bodies().collect::<Vec<_>>());
        let mut found = self.statics.clone();
        for &body in &self.warning_bodies {
            let solved = self.engine.body(body);
            unreachable::check(self, &solved, &mut found);
            handlers::check(self, &solved, &mut found);
            let wanted = |code| code != Code::UndocumentedRaise && self.wants(code);
            found.extend(self.engine.program.solved_diagnostics(&solved, &wanted));
        }
        for &scope in &self.scopes {
            let solved = self.engine.scope(scope);
            if self.wants(Code::OverreachingHandler) {
                handlers::check_reach(self, &solved, &mut found);
            }
            if self.wants(Code::PotentiallyAborted) {
                leaks::potentially_aborted(&solved, scope, &mut found);
            }
            if self.entry_points.contains(&scope) && self.wants(Code::UncaughtException) {
                leaks::uncaught(self, &solved, scope, &mut found);
                trial::settle(self, &mut found);
            }
            for contract in self.contracts.get(&scope).into_iter().flatten() {
                contract.check(self, &solved, &mut found);
            }
            if self.wants(Code::UndocumentedRaise) {
                found.extend(self.engine.program.solved_diagnostics(&solved, &|code| code == Code::UndocumentedRaise));
            }
        }
        for diagnostic in self.engine.program.probed_diagnostics(self.engine, self.file, &|code| self.wants(code)) {
            handlers::add_cause(self, diagnostic, &mut found);
        }
        found.retain_mut(|diagnostic| {
            let Some(severity) = self.settings.severity(diagnostic.code, self.language) else { return false };
            diagnostic.severity = diagnostic.severity.max(severity);
            (self.settings.hints || diagnostic.severity != Severity::Hint) && !self.directives.silences(diagnostic)
        });
        found.sort_by(|a, b| order(a).cmp(&order(b)));
        found.dedup_by(|a, b| order(a) == order(b));
        let is_cut = |it: &&mut Diagnostic| self.settings.shortens_hints && it.severity == Severity::Hint;
        found.iter_mut().filter(is_cut).for_each(Diagnostic::shorten);
        found
    }

    pub(crate) fn contracts(&self) -> impl Iterator<Item = &Contract> {
        self.contracts.values().flatten()
    }

    /// Whether `uncaught-exception` or `broken-contract` objects to a signal that leaves a scope.
    pub(crate) fn forbids(&self, code: Code, scope: ScopeId, signal: Signal) -> bool {
        if code == Code::BrokenContract {
            return self
                .contracts
                .get(&scope)
                .into_iter()
                .flatten()
                .any(|contract| contract.forbids(self.engine, signal));
        }
        let ends_cleanly = || {
            self.language
                .support()
                .exit_exception()
                .is_some_and(|name| self.engine.program.is_named(scope, signal, name))
        };
        signal.kind == EscapeKind::Raise && !signal.implicit && !ends_cleanly()
    }

    fn wants(&self, code: Code) -> bool {
        self.settings.severity(code, self.language).is_some()
    }

    /// Whether a static diagnostic with one of `codes` starts within `range`, and so may be the cause of what is seen there.
    fn is_explained(&self, range: TextRange, codes: &[Code]) -> bool {
        let rest = &self.statics[self.statics.partition_point(|it| it.range.start() < range.start())..];
        rest.iter().take_while(|it| it.range.start() <= range.end()).any(|it| codes.contains(&it.code))
    }
}

fn order(diagnostic: &Diagnostic) -> impl Ord {
    (diagnostic.range.start(), diagnostic.range.end(), diagnostic.code.name(), &diagnostic.message)
}

/// The errors after which a program's flow is a guess.
const BROKEN: &[Code] =
    &[Code::SyntaxError, Code::LimitExceeded, Code::UndeclaredName, Code::WrongKind, Code::TypeError];

impl Solved<'_> {
    /// The mark of a node's own place, unless it has none or is inlined.
    pub(crate) fn mark(&self, node: NodeId) -> Option<Mark> {
        self.own_place(node).map(|place| self.engine.program.mark(place))
    }
}

impl Engine {
    /// The names of signals, once each: explicit ones first, of those the project's own first, then by the alphabet.
    pub(crate) fn names(&self, signals: &[Signal]) -> Vec<String> {
        let name = |&signal: &Signal| match signal.kind {
            EscapeKind::Unknown => ((true, true), "unknown".to_owned()),
            _ if signal.is_explicit() => {
                ((false, !self.program.is_own_exception(signal)), self.program.signal_name(signal))
            }
            _ => ((true, true), self.program.signal_name(signal)),
        };
        let mut names: Vec<_> = signals.iter().map(name).collect();
        names.sort();
        let mut seen = FxHashSet::default();
        names.into_iter().map(|(_, name)| name).filter(|name| seen.insert(name.clone())).collect()
    }

    /// As in "`A`, `B` and `C`". See [`Diagnostic::shorten`].
    pub(crate) fn listing(&self, signals: &[Signal]) -> String {
        self.remember_listing(signals, || {
            let mut parts: Vec<String> = self.names(signals).iter().map(|name| format!("`{name}`")).collect();
            match parts.pop() {
                Some(last) if !parts.is_empty() => format!("{} and {last}", parts.join(", ")),
                last => last.unwrap_or_default(),
            }
        })
    }

    fn lines(&self, file: FileId) -> LineIndex {
        LineIndex::new(self.sources.get(file).text.clone())
    }
}
