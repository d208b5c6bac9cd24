//! Orders the places of an escape map from top to bottom, so that every escape only ever travels down.

use std::cmp::Reverse;
use std::collections::HashSet;

use jumpscope_analysis::{Aborted, Ending, Escape, EscapeKind, Explanation, Span, Workspace};

use crate::render::{aborted_title, construct_title, counted, escape_title, is_notable, start_of, verdict_words};

const MAX_LINES: usize = 10;
const MAX_CALLS: usize = 5;
const MAX_LANDINGS: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Origin,
    Passed,
    /// The construct that was asked about.
    Subject,
    Landing,
    Uncaught,
}

pub(super) struct Stop {
    pub(super) role: Role,
    pub(super) title: String,
    pub(super) span: Option<Span>,
    /// The escapes that stop here, as indices.
    pub(super) lines: Vec<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stroke {
    Explicit,
    Implicit,
    Unknown,
}

pub(super) struct Routes {
    pub(super) title: String,
    pub(super) lines: Vec<Stroke>,
    pub(super) stops: Vec<Stop>,
    /// What there was no room for.
    pub(super) footnote: Option<String>,
}

/// One escape, whether it leaves the subject or arrives at it.
struct Journey<'a> {
    escape: &'a Escape,
    aborts: &'a [Aborted],
    arrives: bool,
    is_uncaught: bool,
    endings: &'a [Ending],
}

/// The ways into the subject form a tree: witnesses that begin with the same calls share those stops.
struct Branch {
    stop: Stop,
    feeders: Vec<Branch>,
}

pub(super) fn plan(workspace: &Workspace, explanation: &Explanation) -> Routes {
    let (journeys, footnote) = choose(workspace, explanation);
    let construct = &explanation.construct;
    let is_notable = |aborted: &&Aborted| is_notable(workspace, aborted);
    let is_within = |span: Span| span.file == explanation.span.file && construct.range.contains_range(span.range);
    let passed = |aborted: &Aborted| {
        stop(Role::Passed, format!("aborts {}", aborted_title(workspace, aborted)), Some(aborted.span))
    };

    let subject = stop(Role::Subject, construct_title(construct), Some(explanation.span));
    let mut tree = Branch { stop: subject, feeders: Vec::new() };
    let mut below: Vec<Stop> = Vec::new();
    for (line, journey) in journeys.iter().enumerate() {
        let (inner, outer): (Vec<_>, Vec<_>) =
            journey.aborts.iter().filter(is_notable).partition(|aborted| is_within(aborted.span));
        let escape = journey.escape;
        let is_its_own_origin = escape.via.is_empty()
            && escape.origin.file == explanation.span.file
            && escape.origin.range.start() == construct.range.start();
        let way = inner.into_iter().rev().map(passed).chain(way_from_origin(explanation, escape));
        let is_subject = |stop: &Stop| {
            stop.role == Role::Passed
                && stop.span.is_some_and(|span| span.file == explanation.span.file && span.range == construct.anchor)
        };
        tree.add(line, way.filter(|stop| !is_its_own_origin && !is_subject(stop)));
        if !journey.arrives {
            for next in outer.into_iter().map(passed).chain(ends(journey)) {
                stop_at(&mut below, next, |stop| stop, |stop| stop).lines.push(line);
            }
        }
    }
    below.sort_by_cached_key(|stop| {
        let place = stop.span.map(|span| {
            (span.file != explanation.span.file, workspace.file(span.file).path.clone(), start_of(workspace, span))
        });
        // The constructs around the subject start ever earlier.
        (stop.role as u8, Reverse(place.clone().filter(|_| stop.role == Role::Passed)), place.is_none(), place)
    });
    let mut stops = Vec::new();
    tree.flatten(&mut stops);
    stops.extend(below);
    let title = format!("{}: {}", construct_title(construct), verdict_words(construct.verdict));
    Routes { title, lines: number_from_the_top(&mut stops, &journeys), stops, footnote }
}

fn choose<'a>(workspace: &Workspace, explanation: &'a Explanation) -> (Vec<Journey<'a>>, Option<String>) {
    let is_own = workspace.file(explanation.span.file).own;
    // What a handler raises again is one line, which runs through it.
    let goes_on = |escape: &Escape| {
        explanation
            .reaches
            .iter()
            .any(|reach| (&reach.escape.name, reach.escape.origin) == (&escape.name, escape.origin))
    };
    let is_known = |escape: &Escape| escape.kind != EscapeKind::Unknown;
    let arriving = explanation
        .receives
        .iter()
        .filter(|escape| is_known(escape) && !goes_on(escape))
        .map(|escape| Journey { escape, aborts: &[], arrives: true, is_uncaught: false, endings: &[] });
    let leaving = explanation.reaches.iter().map(|reach| {
        let is_uncaught =
            is_own && reach.leaves && reach.escape.kind == EscapeKind::Raise && reach.escape.lands.is_empty();
        Journey { escape: &reach.escape, aborts: &reach.aborts, arrives: false, is_uncaught, endings: &reach.endings }
    });
    let mut journeys: Vec<Journey> = arriving.chain(leaving).collect();
    // Only explicit escapes get a line for each origin, and only while there is room.
    let (is_crowded, mut seen) = (journeys.len() > MAX_LINES, HashSet::new());
    journeys.retain(|Journey { escape, arrives, .. }| {
        let is_explicit = !escape.implicit && escape.kind < EscapeKind::Parameter;
        seen.insert((*arrives, escape.kind, &escape.name)) || (is_explicit && !is_crowded)
    });
    let name = |journey: Journey| match journey.escape.kind {
        EscapeKind::Parameter => escape_title(journey.escape),
        _ => public_name(explanation, journey.escape).to_owned(),
    };
    let mut left_out: Vec<String> = journeys.drain(MAX_LINES.min(journeys.len())..).map(name).collect();
    let (leaving, received) = (&explanation.leaving, &explanation.received);
    let unwitnessed = [
        leaving.shown_without(explanation.construct.escapes.iter()),
        received.shown_without(explanation.receives.iter()),
    ];
    left_out.extend(unwitnessed.concat().iter().map(|name| name.public_name.clone()));
    let incidental: HashSet<&str> = leaving.incidental.iter().chain(&received.incidental).map(|it| &*it.name).collect();
    let notes = [
        (!left_out.is_empty())
            .then(|| format!("{} not drawn: {}", counted(left_out.len(), "more escape"), left_out.join(", "))),
        (!incidental.is_empty()).then(|| format!("{} not drawn", counted(incidental.len(), "incidental escape"))),
    ];
    let unknown = explanation.construct.escapes.iter().map(|escape| (escape, false));
    let unknown = unknown.chain(explanation.receives.iter().map(|escape| (escape, true)));
    let nearest = unknown.filter(|(it, _)| it.kind == EscapeKind::Unknown).min_by_key(|(it, _)| it.via.len());
    journeys.extend(nearest.map(|(escape, arrives)| Journey {
        escape,
        aborts: &[],
        arrives,
        is_uncaught: false,
        endings: &[],
    }));
    (journeys, notes.into_iter().flatten().reduce(|first, second| format!("{second}; {first}")))
}

fn public_name<'a>(explanation: &'a Explanation, escape: &'a Escape) -> &'a str {
    let name = explanation.leaving.find(escape).or_else(|| explanation.received.find(escape));
    name.map_or(&escape.name, |name| &name.public_name)
}

/// The calls from the subject inwards, then the origin.
fn way_from_origin(explanation: &Explanation, escape: &Escape) -> Vec<Stop> {
    let title = |name: &str| if name.starts_with("with ") { name.to_owned() } else { format!("call {name}") };
    let mut way: Vec<Stop> =
        escape.via.iter().map(|step| stop(Role::Passed, title(&step.name), Some(step.span))).collect();
    if way.len() > MAX_CALLS {
        // Where the witness itself was cut short, its last step is not the last call.
        let skipped = MAX_CALLS - 2..way.len() - usize::from(escape.via_omitted == 0);
        let gap = stop(
            Role::Passed,
            format!("… {}", counted(skipped.len() + escape.via_omitted, "more call")),
            way[skipped.start].span,
        );
        way.splice(skipped, [gap]);
    }
    let public = Escape { name: public_name(explanation, escape).to_owned(), ..escape.clone() };
    let title = escape_title(&public) + if escape.implicit { " (implicit)" } else { "" };
    way.push(stop(Role::Origin, title, Some(escape.origin)));
    way
}

fn ends(journey: &Journey) -> Vec<Stop> {
    let lands = if journey.escape.kind == EscapeKind::Unknown { &[] } else { &journey.escape.lands[..] };
    let mut ends: Vec<Stop> =
        lands.iter().take(MAX_LANDINGS).map(|&span| stop(Role::Landing, "lands".to_owned(), Some(span))).collect();
    ends.extend(
        (lands.len() > MAX_LANDINGS).then(|| stop(Role::Landing, "lands in further handlers".to_owned(), None)),
    );
    let endings =
        journey.endings.iter().filter(|it| it.handler.is_none_or(|it| !lands.contains(&it))).take(MAX_LANDINGS);
    ends.extend(
        endings.map(|it| stop(if it.is_crash { Role::Uncaught } else { Role::Landing }, it.effect.clone(), it.handler)),
    );
    ends.extend(
        (journey.is_uncaught && journey.endings.is_empty())
            .then(|| stop(Role::Uncaught, "no handler found".to_owned(), None)),
    );
    ends
}

fn stop(role: Role, title: String, span: Option<Span>) -> Stop {
    Stop { role, title, span, lines: Vec::new() }
}

/// The item for this stop, which is added if it is not there yet.
fn stop_at<T>(items: &mut Vec<T>, stop: Stop, get: impl Fn(&T) -> &Stop, new: impl Fn(Stop) -> T) -> &mut T {
    let is_same = |other: &Stop| (other.role, other.span, &other.title) == (stop.role, stop.span, &stop.title);
    let index = items.iter().position(|item| is_same(get(item))).unwrap_or(items.len());
    if index == items.len() {
        items.push(new(stop));
    }
    &mut items[index]
}

impl Branch {
    fn add(&mut self, line: usize, mut way: impl Iterator<Item = Stop>) {
        self.stop.lines.push(line);
        if let Some(next) = way.next() {
            stop_at(&mut self.feeders, next, |branch| &branch.stop, |stop| Branch { stop, feeders: Vec::new() })
                .add(line, way);
        }
    }

    fn flatten(self, stops: &mut Vec<Stop>) {
        self.feeders.into_iter().for_each(|feeder| feeder.flatten(stops));
        stops.push(self.stop);
    }
}

/// Renumbers the lines in the order in which they start, so that those of one call lie side by side.
fn number_from_the_top(stops: &mut [Stop], journeys: &[Journey]) -> Vec<Stroke> {
    let mut order: Vec<usize> = Vec::new();
    for line in stops.iter_mut().flat_map(|stop| &mut stop.lines) {
        *line = order.iter().position(|seen| seen == line).unwrap_or_else(|| {
            order.push(*line);
            order.len() - 1
        });
    }
    let stroke = |escape: &Escape| match escape.kind {
        EscapeKind::Unknown | EscapeKind::Parameter => Stroke::Unknown,
        _ if escape.implicit => Stroke::Implicit,
        _ => Stroke::Explicit,
    };
    order.into_iter().map(|line| stroke(journeys[line].escape)).collect()
}
