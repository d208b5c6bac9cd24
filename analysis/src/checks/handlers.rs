//! `dead-handler`, `unused-escape` and `overreaching-handler`: handlers that receive nothing, or too much.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::{BROKEN, Check};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{SignalSet, Solved};
use crate::flow::{Flow, NodeId, Place, Signal, Test, Try};
use crate::program::Match;
use crate::report::{ConstructKind, EscapeKind};
use crate::source::Language;

pub(super) fn check(check: &Check<'_>, solved: &Solved<'_>, found: &mut Vec<Diagnostic>) {
    // A handler that was lowered to several heads is idle only if all of them are.
    let mut idle = IndexMap::<Place, Option<(Code, NodeId, NodeId)>>::new();
    for node in solved.nodes() {
        let Flow::Try(attempt) = solved.flow(node) else { continue };
        for handler in &attempt.handlers {
            let Some(place) = solved.own_place(handler.catch) else { continue };
            let verdict = idleness(solved, attempt, handler.catch).map(|code| (code, node, attempt.body));
            idle.entry(place).and_modify(|all| *all = all.and(verdict)).or_insert(verdict);
        }
    }
    for (place, (code, attempt, body)) in idle.into_iter().filter_map(|(place, idle)| Some((place, idle?))) {
        let (engine, site) = (check.engine, check.engine.site(place));
        let whole = solved.standing(attempt).home.map_or(site.mark.range, |home| engine.program.mark(home).range);
        if site.mark.kind == Some(ConstructKind::With)
            || check.is_explained(whole, BROKEN)
            || check.is_explained(site.mark.range, &[Code::ShadowedHandler, Code::InvalidHandler])
            || (code == Code::DeadHandler && solved.rests_on_assumption(body))
        {
            continue;
        }
        let message = match (code, &site.mark.name) {
            (Code::UnusedEscape, _) => format!("the escape `{}` is never reached", &site.file.text[site.mark.anchor]),
            (_, Some(name)) => format!("this handler never runs: nothing it covers can raise `{name}`"),
            (_, None) => "this handler never runs: nothing it covers can raise what it catches".to_owned(),
        };
        let mut diagnostic = Diagnostic::new(code, site.mark.anchor, message);
        if let Some(home) = solved.standing(body).home {
            let leaving =
                solved.outcome(body).signals.filter(|it| matches!(it.kind, EscapeKind::Raise | EscapeKind::Esc));
            let message = match leaving.is_empty() {
                true if code == Code::UnusedEscape => "no escape leaves this".to_owned(),
                true => "this raises nothing".to_owned(),
                false => format!("this lets out only {}", engine.listing(&leaving)),
            };
            diagnostic = diagnostic.with_related(engine.site(home).origin(), message);
        }
        found.push(diagnostic);
    }
}

/// The codes that say why a handler gets nothing.
pub(crate) const IDLE: &[Code] =
    &[Code::DeadHandler, Code::MismatchedHandler, Code::DeferredRaise, Code::UngroupedHandler];

/// Adds a diagnostic, unless its handler has one already. A dead handler keeps its code, and gets the better reason.
pub(super) fn add_cause(check: &Check<'_>, cause: Diagnostic, found: &mut Vec<Diagnostic>) {
    let is_same = |it: &&mut Diagnostic| {
        it.range == cause.range && (IDLE.contains(&it.code) || it.code == Code::ShadowedHandler) && check.wants(it.code)
    };
    match found.iter_mut().find(is_same).filter(|_| IDLE.contains(&cause.code)) {
        Some(dead) if dead.code == Code::DeadHandler => *dead = Diagnostic { code: Code::DeadHandler, ..cause },
        Some(_) => {}
        None => found.push(cause),
    }
}

pub(super) fn check_reach(check: &Check<'_>, solved: &Solved<'_>, found: &mut Vec<Diagnostic>) {
    for node in solved.nodes() {
        if let Flow::Try(attempt) = solved.flow(node) {
            found.extend(overreaching(solved, attempt, check.language));
        }
    }
}

/// The code to report if it is proven that a handler receives nothing.
fn idleness(solved: &Solved<'_>, attempt: &Try, node: NodeId) -> Option<Code> {
    let Flow::Catch(catch) = solved.flow(node) else { return None };
    let takes = |&(signal, _): &(Signal, NodeId)| catch.test.matches(&solved.engine.program, signal) != Match::Never;
    if solved.outcome(node).completes || solved.idle_reraises(attempt.body).iter().any(takes) {
        return None;
    }
    match catch.test {
        Test::Pattern(_) => Some(Code::DeadHandler),
        Test::Exactly(signal) => {
            let is_known =
                solved.outcome(attempt.body).signals.last().is_none_or(|last| last.kind < EscapeKind::Parameter);
            (signal.kind == EscapeKind::Esc && is_known).then_some(Code::UnusedEscape)
        }
    }
}

/// A handler that gets one exception both from the first step that can raise and from a later one.
pub(crate) struct Overreach {
    pub(crate) first: NodeId,
    pub(crate) later: NodeId,
    pub(crate) signals: SignalSet,
}

/// Benton and Kennedy, section 3.1.
pub(crate) fn overreach(solved: &Solved<'_>, attempt: &Try, catch: NodeId, language: Language) -> Option<Overreach> {
    let received = solved.received(catch).filter(|signal| signal.kind == EscapeKind::Raise);
    let classes = |step: NodeId| solved.outcome(step).signals.intersection(&received);
    let (mut pending, mut seen, mut first) = (vec![attempt.body], FxHashSet::default(), None);
    while let Some(step) = pending.pop().filter(|_| !received.is_empty()) {
        match (solved.flow(step), first) {
            _ if solved.outcome(step).signals.is_empty() || !seen.insert(step) => {}
            (Flow::Sequence(_), None)
                if !language.support().steps_are_statements() || solved.own_place(step).is_none() =>
            {
                let start = pending.len();
                solved.children(step, |child, runs| pending.extend(runs.then_some(child)));
                pending[start..].reverse();
            }
            (_, None) if classes(step).is_empty() => return None,
            (_, None) => first = Some(step),
            (_, Some(first)) => {
                let again = |it: Signal| [true, false].map(|implicit| Signal { implicit, ..it });
                let later = classes(step);
                let signals =
                    classes(first).filter(|signal| again(signal).iter().any(|&it| !later.levels_of(it).is_empty()));
                if !signals.is_empty() {
                    return Some(Overreach { first, later: step, signals });
                }
            }
        }
    }
    None
}

fn overreaching(solved: &Solved<'_>, attempt: &Try, language: Language) -> Option<Diagnostic> {
    let engine = solved.engine;
    attempt.handlers.iter().find_map(|handler| {
        let mark = solved.mark(handler.catch).filter(|mark| mark.kind != Some(ConstructKind::With))?;
        // A handler that always passes the exception on is a cleanup: it is meant to cover every step.
        if !solved.outcome(handler.body).completes && reraises(solved, handler.catch, handler.body) {
            return None;
        }
        let Overreach { first, later, signals } = overreach(solved, attempt, handler.catch, language)?;
        let remedy = language.support().overreach_remedy();
        let message = format!(
            "this handler gets {} from the first step and from later ones; if only the first is meant, {remedy}",
            engine.listing(&signals)
        );
        let site = |node| solved.standing(node).home.map(|home| engine.site(home).origin());
        let diagnostic = Diagnostic::new(Code::OverreachingHandler, mark.anchor, message);
        Some(diagnostic.with_related(site(first)?, "the first step").with_related(site(later)?, "a later step"))
    })
}

fn reraises(solved: &Solved<'_>, catch: NodeId, body: NodeId) -> bool {
    let exits = solved.exits(body, &solved.received(catch));
    exits.iter().any(|(exit, _)| matches!(solved.flow(*exit), Flow::Reraise { catch: from, .. } if *from == catch))
}
