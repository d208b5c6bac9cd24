//! Takes the exceptions of an entry point through its stages, to a handler or to a crash.

use std::rc::Rc;

use super::answers::{self, Answer};
use super::plan::{Catcher, Handler, Stage};
use super::reader::Reader;
use super::rules::Effect;
use crate::audit::Ending;
use crate::engine::{Engine, SignalSet, Solved};
use crate::flow::{BodyId, Flow, NodeId, Place, ScopeId, Signal};
use crate::python::index::{ArgumentKind, SiteId};
use crate::python::lower::Invocation;
use crate::python::values::{Atom, ClassId};

/// A signal, and the node that it leaves.
#[derive(Clone)]
pub(super) struct Flight<'e> {
    pub(super) solved: Rc<Solved<'e>>,
    pub(super) node: NodeId,
    pub(super) signal: Signal,
}

pub(super) struct Fates<'e> {
    reader: &'e Reader<'e>,
    engine: &'e Engine,
    framework: &'static str,
    is_wanted: &'e dyn Fn(Signal) -> bool,
    flying: Vec<Flight<'e>>,
    /// Also what is not known.
    pub(super) crashes: Vec<Flight<'e>>,
    pub(super) handled: Vec<(Flight<'e>, Ending)>,
}

impl<'e> Fates<'e> {
    pub(super) fn new(
        reader: &'e Reader<'e>,
        engine: &'e Engine,
        framework: &'static str,
        is_wanted: &'e dyn Fn(Signal) -> bool,
    ) -> Fates<'e> {
        Fates { reader, engine, framework, is_wanted, flying: Vec::new(), crashes: Vec::new(), handled: Vec::new() }
    }

    pub(super) fn follow(&mut self, track: &[Stage]) {
        for stage in track {
            match stage {
                Stage::Run { body, .. } => self.run(*body, |_| true),
                Stage::Statement(place) => {
                    let solved = Rc::new(self.engine.scope(place.scope));
                    if let Some(node) = solved.node_at(*place) {
                        self.take_off(&solved, node, &solved.outcome(node).signals);
                    }
                }
                Stage::Around { body, scope, sites, is_late } => self.around(*body, *scope, sites, *is_late),
                Stage::Catch(catchers) => {
                    std::mem::take(&mut self.flying).into_iter().for_each(|it| self.catch(catchers, it))
                }
                Stage::Respond => self.crashes.append(&mut self.flying),
            }
        }
        self.crashes.append(&mut self.flying);
    }

    fn take_off(&mut self, solved: &Rc<Solved<'e>>, node: NodeId, signals: &SignalSet) {
        let wanted = signals.iter().filter(|it| it.kind >= crate::report::EscapeKind::Raise && (self.is_wanted)(**it));
        self.flying.extend(wanted.map(|&signal| Flight { solved: solved.clone(), node, signal }));
    }

    fn run(&mut self, body: BodyId, keep: impl FnMut(Signal) -> bool) {
        let solved = Rc::new(self.engine.body(body));
        if let Some(root) = solved.root() {
            self.take_off(&solved, root, &solved.outcome(root).signals.filter(keep));
        }
    }

    /// A response with status 500 is a crash, whoever sends it.
    fn land(&mut self, flight: Flight<'e>, handler: Option<Place>, status: Option<u16>, otherwise: &str) {
        if status == Some(500) {
            return self.crashes.push(flight);
        }
        let effect = status.map_or_else(|| otherwise.to_owned(), |status| format!("becomes a {status}"));
        let handler = handler.map(|place| self.engine.site(place).anchor());
        self.handled.push((flight, Ending { framework: self.framework, handler, effect, is_crash: false }));
    }

    fn around(&mut self, body: BodyId, scope: ScopeId, sites: &[SiteId], is_late: bool) {
        let (db, solved) = (self.reader.db, Rc::new(self.engine.body(body)));
        let Some(root) = solved.root() else { return };
        let inner: Vec<NodeId> = sites.iter().filter_map(|&mark| solved.node_at(Place { scope, mark })).collect();
        let mut entered: Vec<Place> = Vec::new();
        for flight in std::mem::take(&mut self.flying) {
            let journeys: Vec<_> = inner.iter().map(|node| solved.journey(*node, flight.signal)).collect();
            let Some(raised) = db.raised(flight.signal) else {
                self.flying.push(flight);
                continue;
            };
            entered.extend(journeys.iter().flat_map(|it| &it.handlers));
            // A call outside the `try` is mostly for requests that a middleware has no interest in, such as lifespan events.
            match journeys.iter().find(|it| !it.leaves) {
                Some(journey) => {
                    let handler = journey.handlers.last().copied();
                    let status = handler.and_then(|it| answers::status_of_clause(self.reader, it, raised.class));
                    self.land(flight, handler.or(Some(Place { scope, mark: 0 })), status, "is caught");
                }
                None => self.flying.push(flight),
            }
        }
        // The clauses around the inner stages run only for what those let out.
        let mut clauses = Vec::new();
        for node in inner.iter().flat_map(|node| solved.ancestors(*node)) {
            let Some((parent, Flow::Try(attempt))) = solved.standing(node).parent.map(|it| (it, solved.flow(it)))
            else {
                continue;
            };
            let handlers = attempt.handlers.iter().filter(|_| attempt.body == node);
            clauses.extend(handlers.filter_map(|it| Some((parent, it.body, solved.own_place(it.catch)?))));
        }
        let range = |mark: SiteId| db.scope(scope).sites.get(mark as usize).map(|it| it.range).unwrap_or_default();
        let is_inner = |node: NodeId| {
            // The `await` of such a call ends where the call does.
            solved.standing(node).home.is_some_and(|home| {
                sites.iter().any(|it| {
                    *it == home.mark
                        || (range(home.mark).end() == range(*it).end() && range(home.mark).contains_range(range(*it)))
                })
            })
        };
        let mut sources =
            if scope.index == 0 { Vec::new() } else { solved.sources(root, &solved.outcome(root).signals) };
        let is_fed = |node: NodeId| solved.ancestors(node).any(|it| clauses.iter().any(|(_, body, _)| *body == it));
        sources.retain(|(node, _)| !is_inner(*node) && !is_fed(*node));
        let is_after = |node: NodeId| {
            solved
                .standing(node)
                .home
                .is_some_and(|home| sites.iter().all(|it| range(*it).end() <= range(home.mark).start()))
        };
        let in_time = self.flying.len();
        sources
            .extract_if(.., |(node, _)| is_late && is_after(*node))
            .for_each(|(node, signals)| self.take_off(&solved, node, &signals));
        self.crashes.extend(self.flying.drain(in_time..));
        for (attempt, body, _) in clauses.iter().filter(|(.., place)| entered.contains(place)) {
            // An inexact class stands for whatever was caught, which has been followed already.
            let is_new = |it: Signal| db.raised(it).is_none_or(|it| it.exact) && solved.journey(*attempt, it).leaves;
            let exits = solved.exits(*body, &solved.outcome(*body).signals.filter(is_new)).into_iter();
            sources.extend(exits.filter(|(node, _)| solved.flow(*node).is_source()));
        }
        sources.iter().for_each(|(node, signals)| self.take_off(&solved, *node, signals));
    }

    fn catch(&mut self, catchers: &[Catcher], flight: Flight<'e>) {
        let db = self.reader.db;
        let Some(mut class) = db.raised(flight.signal).map(|it| it.class) else { return self.flying.push(flight) };
        for catcher in catchers {
            let (handler, is_asked) = match catcher {
                Catcher::Rule(base, rule) if db.is_subclass(class, *base) => {
                    let effect =
                        if let Effect::Other(effect) = rule.effect { effect } else { "becomes an error response" };
                    return self.land(flight, None, rule.status(db, class), effect);
                }
                Catcher::Rule(..) => continue,
                _ if !db.is_subclass(class, db.builtins().exception) => continue,
                Catcher::Asked(handler) => (handler, true),
                Catcher::Table(table) => {
                    let takers = table.iter().filter(|(base, _)| db.is_subclass(class, *base));
                    let distance = |base: ClassId| {
                        db.class(class).order.iter().position(|it| db.class(*it).name == db.class(base).name)
                    };
                    let Some((_, handler)) = takers.rev().min_by_key(|(base, _)| distance(*base)) else { continue };
                    (handler, false)
                }
            };
            let (answer, place) =
                (answers::answer(self.reader, handler, class), Some(Place { scope: handler.scope, mark: 0 }));
            if !matches!(answer, Answer::Passes(_) if is_asked) {
                self.run_handler(handler, class);
            }
            match answer {
                Answer::Passes(next) if is_asked => class = next,
                Answer::Reraises => break,
                Answer::Responds(status) => return self.land(flight, place, status, "becomes a response"),
                Answer::Passes(_) => return self.land(flight, place, None, "becomes a response"),
                Answer::Replaces => return self.land(flight, place, None, "becomes another exception"),
            }
        }
        self.flying.push(flight);
    }

    fn run_handler(&mut self, handler: &Handler, class: ClassId) {
        let db = self.reader.db;
        let given = handler
            .arguments
            .iter()
            .cloned()
            .chain([Atom::exact(class).into()])
            .chain(std::iter::repeat(Atom::ANY.into()));
        let count = (db.signature(handler.scope).parameters.len() + handler.arguments.len())
            .saturating_sub(handler.parameter as usize);
        let arguments = given.take(count).map(|it| (ArgumentKind::Positional, it)).collect();
        let call = Invocation::Call {
            callee: handler.callee.clone(),
            arguments,
            resumes: db.signature(handler.scope).is_async,
        };
        let body = db.invoked_body(handler.scope, call);
        if self.flying.iter().all(|it| it.solved.id != body) {
            self.run(body, |signal| db.raised(signal).is_none_or(|it| it.class != class));
        }
    }
}
