//! One lambda file, as the engine sees it.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use jumpscope_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::coverage::Coverage;
use super::layout::{Item, Layout};
use super::signals::{self, ANY_CALL, ANY_THROW, Takes};
use super::values::{Analysis, FUEL_PER_NODE, InstanceId};
use super::{Compiled, ConId, PatId, Surroundings, SymbolKind, Target, VarId, compile_file, lower, notes, wrappers};
use crate::checks::trial::Trial;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Engine, Solved};
use crate::flow::{Body, BodyId, Flow, Place, ScopeId, Signal};
use crate::program::{Mark, Match, Program, Topic};
use crate::report::{EscapeKind, Note};
use crate::source::{FileId, Host, Language, SourceFile, Sources};

pub(crate) struct LambdaProgram {
    pub(super) file: FileId,
    pub(super) text: Arc<str>,
    pub(crate) compiled: Compiled,
    pub(super) coverage: Coverage,
    pub(super) layout: Layout,
    pub(super) analysis: Analysis,
    letccs: FxHashSet<VarId>,
    host: Option<Arc<dyn Host>>,
    trial: OnceLock<Option<Trial<ConId>>>,
}

impl LambdaProgram {
    pub(crate) fn new(file: FileId, source: &SourceFile, read: &dyn Fn(&Path) -> Option<Arc<str>>) -> LambdaProgram {
        let compiled = compile_file(file, &source.text, Surroundings { path: &source.path, read });
        LambdaProgram::of(file, source.text.clone(), compiled)
    }

    fn of(file: FileId, text: Arc<str>, mut compiled: Compiled) -> LambdaProgram {
        wrappers::add(&mut compiled);
        let (coverage, layout) = (Coverage::new(&compiled.tree), Layout::new(file, &compiled));
        let mut analysis = Analysis::new(&compiled, &coverage);
        // What is thrown through a functor's copy is thrown through the text that the user sees.
        let shown = analysis.thrown_through.iter().filter_map(|&id| Some(layout.item(layout.place(Item::Expr(id))?)));
        let shown: Vec<_> = shown.filter_map(|item| if let Item::Expr(id) = item { Some(id) } else { None }).collect();
        analysis.thrown_through.extend(shown);
        let letccs = compiled.symbols.iter().filter_map(|symbol| match (symbol.kind, symbol.target) {
            (SymbolKind::Continuation, Target::Variable(variable)) => Some(variable),
            _ => None,
        });
        let (letccs, host, trial) = (letccs.collect(), None, OnceLock::new());
        LambdaProgram { file, text, letccs, compiled, coverage, layout, analysis, host, trial }
    }

    /// Lets a run decide whether an exception is left uncaught.
    pub(crate) fn run_by(self, host: &Arc<dyn Host>) -> LambdaProgram {
        LambdaProgram { host: Some(host.clone()), ..self }
    }

    /// Whether a signal stands for a parameter that means nothing in a scope.
    pub(super) fn is_foreign(&self, signal: Signal, scope: u32) -> bool {
        let variable = VarId(signal.id);
        match signal.kind {
            _ if signal == ANY_CALL || signal == ANY_THROW => true,
            EscapeKind::Throw if self.letccs.contains(&variable) => false,
            EscapeKind::Throw | EscapeKind::Parameter => {
                self.analysis.is_foreign(&self.compiled.tree, variable, self.layout.function(scope))
            }
            _ => false,
        }
    }
}

impl Program for LambdaProgram {
    fn own_files(&self) -> Vec<FileId> {
        vec![self.file]
    }

    fn scopes(&self, file: FileId) -> Vec<ScopeId> {
        (0..self.layout.scopes.len() as u32).map(|index| ScopeId { file, index }).collect()
    }

    fn mark_count(&self, scope: ScopeId) -> u32 {
        self.layout.scopes[scope.index as usize].len() as u32
    }

    fn mark(&self, place: Place) -> Mark {
        self.layout.mark(&self.compiled, &self.text, self.layout.item(place))
    }

    fn general_body(&self, scope: ScopeId) -> BodyId {
        BodyId(InstanceId::general(self.layout.function(scope.index)).0)
    }

    fn lower(&self, body: BodyId) -> Body {
        lower::lower(self, body)
    }

    fn catches(&self, pattern: u32, signal: Signal) -> Match {
        Takes::from_pattern(pattern).answer(signal, |scope| self.is_foreign(signal, scope))
    }

    fn signal_name(&self, signal: Signal) -> String {
        let tree = &self.compiled.tree;
        match signal.kind {
            EscapeKind::Raise => tree[ConId(signal.id)].name.clone(),
            _ => tree.variables.get(signal.id as usize).map_or("a parameter", |variable| &variable.name).to_owned(),
        }
    }

    /// An exception also goes by the second names that `exception E = F` gives it.
    fn is_named(&self, _scope: ScopeId, signal: Signal, name: &str) -> bool {
        let is_alias = |target| signal.kind == EscapeKind::Raise && target == Target::Constructor(ConId(signal.id));
        !signal.is_unknown()
            && (self.signal_name(signal) == name
                || self.compiled.symbols.iter().any(|symbol| is_alias(symbol.target) && symbol.name == name))
    }

    fn comments(&self, _file: FileId) -> Vec<TextRange> {
        self.compiled.parse.comments()
    }

    fn static_diagnostics(&self, _file: FileId) -> Vec<Diagnostic> {
        let limit = self.analysis.is_exhausted.then(|| {
            let message = format!(
                "too many functions and exceptions flow together in this program to follow them: the limit is \
                 {FUEL_PER_NODE} steps for each expression, so what its calls let out is not known"
            );
            Diagnostic::new(Code::LimitExceeded, TextRange::default(), message)
        });
        let of_matches = self.shadowed_handlers().chain(self.redundant_rules()).chain(self.incomplete_matches());
        let doubts = self.compiled.parse.doubts().iter().map(Diagnostic::from);
        // A functor's copies repeat what is said of it.
        let mut seen = FxHashSet::default();
        let of_matches = of_matches.filter(|it| seen.insert((it.code, it.range)));
        self.compiled.diagnostics.iter().cloned().chain(doubts).chain(of_matches).chain(limit).collect()
    }

    fn solved_diagnostics(&self, solved: &Solved<'_>, wanted: &dyn Fn(Code) -> bool) -> Vec<Diagnostic> {
        if wanted(Code::InvalidHandler) { self.misspelt_exceptions(solved) } else { Vec::new() }
    }

    fn trial(&self) -> Option<Trial<Signal>> {
        let host = self.host.as_ref().filter(|_| self.compiled.diagnostics.is_empty())?;
        Some(match (*self.trial.get_or_init(|| host.run_lambda(&self.compiled)))? {
            Trial::EndsWell => Trial::EndsWell,
            Trial::Crashes { exception, during, raised_at } => {
                Trial::Crashes { exception: signals::raise(exception, false), during, raised_at }
            }
        })
    }

    fn exception_named(&self, _scope: ScopeId, _module: Option<&str>, name: &str) -> Option<Signal> {
        self.compiled.symbols.iter().rev().find_map(|symbol| match (symbol.kind, symbol.target) {
            (SymbolKind::Exception, Target::Constructor(id)) if symbol.name == name => Some(signals::raise(id, false)),
            _ => None,
        })
    }

    fn is_own_exception(&self, signal: Signal) -> bool {
        signal.kind != EscapeKind::Raise || self.compiled.tree[ConId(signal.id)].origin.is_some()
    }

    fn notes(&self, place: Place) -> Vec<Note> {
        notes::construct(self, self.layout.item(place))
    }

    fn topic(&self, _file: FileId, offset: TextSize) -> Option<Topic> {
        notes::name_at(self, offset).or_else(|| notes::unless_at(self, offset))
    }

    fn explain_further(&self, engine: &Engine, diagnostic: &mut Diagnostic) {
        let cause = (diagnostic.code == Code::DeadHandler).then(|| self.namesake(engine, diagnostic.range));
        diagnostic.message.extend(cause.flatten());
    }
}

impl Compiled {
    /// The patterns of the user's handlers that are proven to receive nothing, in any run.
    pub fn idle_handlers(&self) -> FxHashSet<PatId> {
        let (sources, text) = (Arc::<Sources>::default(), Arc::<str>::from(self.parse.syntax().to_string()));
        let source = SourceFile { path: "".into(), text: text.clone(), language: Language::Lambda, own: true };
        let file = sources.set(source);
        let concrete = Engine::new(sources, LambdaProgram::of(file, text, self.clone()));
        let (engine, mut idle): (&Engine, _) = (&concrete, FxHashSet::default());
        for scope in engine.scopes(file) {
            let solved = engine.scope(scope);
            for node in solved.nodes().filter(|&node| !solved.outcome(node).completes) {
                if let (Flow::Catch(_), Some(place)) = (solved.flow(node), solved.own_place(node))
                    && let Item::Handler(pattern) = concrete.program.layout.item(place)
                {
                    idle.insert(pattern);
                }
            }
        }
        idle
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_fuel_the_limit_is_reported_and_calls_are_unknown() {
        let text = "exception E\nfun f () = raise E\nval x = map (fn g => g () handle Div => 0) [f]";
        let mut exhausted = 0;
        for fuel in (0..400).step_by(7) {
            let sources = Arc::<Sources>::default();
            let file =
                sources.set(SourceFile { path: "".into(), text: text.into(), language: Language::Lambda, own: true });
            let mut program = LambdaProgram::new(file, &sources.get(file), &|_| None);
            program.analysis = Analysis::attempt(&program.compiled, &program.coverage, fuel, false);
            let codes: Vec<Code> = program.static_diagnostics(file).iter().map(|it| it.code).collect();
            let engine: &Engine = &Engine::new(sources, program);
            let names = engine.names(&engine.summary(BodyId(0)).1);
            assert_eq!(names, [if codes == [Code::LimitExceeded] { "unknown" } else { "E" }], "{fuel}");
            exhausted += codes.len();
        }
        assert!(exhausted > 5);
    }
}
