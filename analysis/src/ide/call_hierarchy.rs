//! Who calls a function and whom it calls, with the escapes that travel along each call.

use jumpscope_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::is_known;
use crate::engine::{Engine, SignalSet, Solved};
use crate::flow::{BodyId, Flow, NodeId, ScopeId, Signal};
use crate::report::ConstructKind;
use crate::source::{FileId, Span};
use crate::workspace::Workspace;

/// A function, or the top level of a file. The start of its anchor names it in further questions.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Callable {
    pub name: String,
    pub kind: ConstructKind,
    pub anchor: Span,
    /// It holds the anchor.
    pub range: TextRange,
    /// The names of the shown escapes that can leave it, explicit escapes first.
    pub escapes: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CallEdge {
    /// The function at the other end.
    pub other: Callable,
    /// The calls, in the caller's file.
    pub sites: Vec<TextRange>,
    /// The names of the shown escapes that these calls can let out, explicit escapes first.
    pub escapes: Vec<String>,
}

type Edges = FxHashMap<ScopeId, (Vec<TextRange>, SignalSet)>;

impl Workspace {
    /// The function whose name is at `offset`, or those that the call there can reach.
    pub fn callables(&self, file: FileId, offset: TextSize) -> Vec<Callable> {
        let Some(subject) = self.subject_at(file, offset) else { return Vec::new() };
        let (solved, mut edges) = (&subject.solved, Edges::default());
        if subject.kind.is_callable() {
            edges.insert(subject.place.scope, Default::default());
        } else if subject.kind == ConstructKind::Call {
            let own = solved.nodes().filter(|&node| solved.standing(node).home == Some(subject.place));
            own.for_each(|node| add_callees(solved, node, &mut edges));
        }
        finish(solved.engine, edges).into_iter().map(|edge| edge.other).collect()
    }

    /// The callers of a [`Callable`], ordered by path and position.
    pub fn incoming_calls(&self, file: FileId, anchor: TextSize) -> Vec<CallEdge> {
        let Some((engine, scope)) = self.scope_anchored(file, anchor) else { return Vec::new() };
        let (landings, mut edges) = (engine.landings(file), Edges::default());
        let (mut callees, mut callers) = (FxHashMap::default(), FxHashSet::default());
        for holder in landings.holders(scope) {
            let (owner, summary) = engine.summary(holder);
            if owner != Some(scope) {
                callers.insert(holder);
                continue;
            }
            // Bodies without text stand between a call and the functions that it may mean.
            let mut pending = vec![holder];
            while let Some(callee) = pending.pop() {
                let known: &mut Option<SignalSet> = callees.entry(callee).or_default();
                if known.as_ref().is_none_or(|known| !summary.is_subset(known)) {
                    *known = Some(known.take().unwrap_or_default().union(&summary));
                    for caller in landings.callers(callee) {
                        callers.insert(caller);
                        pending.extend(engine.summary(caller).0.is_none().then_some(caller));
                    }
                }
            }
        }
        for solved in callers.into_iter().map(|caller| engine.body(caller)) {
            for node in solved.nodes() {
                let (standing, signals) = (solved.standing(node), &solved.outcome(node).signals);
                let call = match solved.flow(node) {
                    Flow::Call(call) => callees.get(&call.target).and_then(Option::as_ref).zip(standing.place),
                    _ => None,
                };
                if let Some((travelling, place)) = call {
                    add(&mut edges, place.scope, engine.site(place).mark.anchor, &signals.intersection(travelling));
                }
                if let Some(home) = standing.home.filter(|_| inlined_scope(&solved, node) == Some(scope)) {
                    add(
                        &mut edges,
                        home.scope,
                        engine.site(home).mark.anchor,
                        &engine.summary(engine.program.general_body(scope)).1,
                    );
                }
            }
        }
        finish(engine, edges)
    }

    /// The functions that a [`Callable`] calls, ordered by path and position.
    pub fn outgoing_calls(&self, file: FileId, anchor: TextSize) -> Vec<CallEdge> {
        let Some((engine, scope)) = self.scope_anchored(file, anchor) else { return Vec::new() };
        let (solved, mut edges) = (engine.scope(scope), Edges::default());
        solved.nodes().for_each(|node| add_callees(&solved, node, &mut edges));
        finish(engine, edges)
    }

    fn scope_anchored(&self, file: FileId, anchor: TextSize) -> Option<(&Engine, ScopeId)> {
        let engine = self.engine(file)?;
        let is_body = |kind: ConstructKind| kind.is_callable() || kind == ConstructKind::Class;
        let mut marks = engine.file_marks(file);
        let named = marks.find(|(_, mark)| mark.kind.is_some_and(is_body) && mark.anchor.contains(anchor));
        Some((engine, named.map_or(ScopeId { file, index: 0 }, |(place, _)| place.scope)))
    }
}

/// The scope whose code starts to be inlined at a node.
fn inlined_scope(solved: &Solved<'_>, node: NodeId) -> Option<ScopeId> {
    let (standing, parent) = (solved.standing(node), solved.standing(solved.standing(node).parent?));
    // The head of a handler can stand in another scope too: there lands a throw to a `letcc` that has ended.
    let is_code = !matches!(solved.flow(node), Flow::Catch(_));
    (is_code && standing.place != standing.home && parent.place == parent.home).then_some(standing.place?.scope)
}

fn add_callees(solved: &Solved<'_>, node: NodeId, edges: &mut Edges) {
    let (engine, standing) = (solved.engine, solved.standing(node));
    let Some(home) = standing.home else { return };
    let mut pending: Vec<BodyId> = match solved.flow(node) {
        Flow::Call(call) if standing.place == standing.home => vec![call.target],
        _ => Vec::new(),
    };
    if let Some(scope) = inlined_scope(solved, node) {
        add(edges, scope, engine.site(home).mark.anchor, &engine.summary(engine.program.general_body(scope)).1);
    }
    let mut seen = FxHashSet::default();
    while let Some(callee) = pending.pop() {
        match engine.summary(callee) {
            (Some(scope), signals) => {
                add(edges, scope, engine.site(home).mark.anchor, &signals.intersection(&solved.outcome(node).signals));
            }
            (None, _) => pending.extend(engine.callees(callee).into_iter().filter(|&next| seen.insert(next))),
        }
    }
}

fn add(edges: &mut Edges, other: ScopeId, site: TextRange, signals: &SignalSet) {
    let (sites, travelling) = edges.entry(other).or_default();
    sites.push(site);
    *travelling = travelling.union(signals);
}

fn is_listed(signal: Signal) -> bool {
    is_known(signal) && signal.is_shown()
}

fn finish(engine: &Engine, edges: Edges) -> Vec<CallEdge> {
    let edge = |(scope, (mut sites, signals)): (ScopeId, (Vec<TextRange>, SignalSet))| {
        let solved = engine.scope(scope);
        let root = solved.root()?;
        let site = engine.site(solved.standing(root).home?);
        let kind = site.mark.kind?;
        let file_name =
            site.file.path.file_name().filter(|_| scope.index == 0).map(|name| name.to_string_lossy().into());
        let other = Callable {
            name: site.mark.name.clone().or(file_name).unwrap_or_else(|| kind.to_string()),
            kind,
            anchor: site.anchor(),
            range: site.mark.range.cover(site.mark.anchor),
            escapes: engine.names(&solved.outcome(root).signals.filter(is_listed)),
        };
        sites.sort_by_key(|site| (site.start(), site.end()));
        sites.dedup();
        Some((site, CallEdge { other, sites, escapes: engine.names(&signals.filter(is_listed)) }))
    };
    let mut edges: Vec<_> = edges.into_iter().filter_map(edge).collect();
    edges.sort_by(|(a, _), (b, _)| a.cmp(b));
    edges.into_iter().map(|(_, edge)| edge).collect()
}
