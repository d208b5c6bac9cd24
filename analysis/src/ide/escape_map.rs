//! The escape map as data: origins, the calls between, the construct, and the handlers, in layers.

use indexmap::{IndexMap, IndexSet};

use super::short_name;
use crate::report::{Escape, EscapeKind, Explanation};
use crate::source::Span;
use crate::workspace::Workspace;

/// What still makes a picture that can be read.
const MAX_ESCAPES: usize = 12;
const MAX_CALLS: usize = 6;
const MAX_LANDINGS: usize = 4;
const LONGEST_LABEL: usize = 40;

/// Every edge runs the way an escape travels, from an earlier layer to a later one.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct EscapeMap {
    /// The first is the construct that was asked about.
    pub nodes: Vec<MapNode>,
    pub edges: Vec<MapEdge>,
    /// How many known escapes are left out.
    pub omitted: usize,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MapNode {
    pub role: MapRole,
    pub label: String,
    /// Where a click leads. `None` for [`MapRole::Outside`] and [`MapRole::Gap`].
    pub span: Option<Span>,
    /// From 0, where the farthest origins are.
    pub layer: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum MapRole {
    Origin,
    /// The origin of an implicit escape, or the use of a parameter.
    ImplicitOrigin,
    Call,
    /// Stands for the middle of a long chain of calls.
    Gap,
    Subject,
    Handler,
    /// Where escapes go for which no handler is known.
    Outside,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MapEdge {
    /// Indices of nodes.
    pub from: usize,
    pub to: usize,
    /// The short names of what travels here.
    pub escapes: Vec<String>,
}

#[derive(Default)]
struct Builder {
    /// By role, place, label and the number of edges from the subject: negative before it.
    nodes: IndexSet<(MapRole, Option<Span>, String, isize)>,
    edges: IndexMap<(usize, usize), Vec<String>>,
}

impl Workspace {
    /// The picture of an explanation. For a handler, it shows what arrives there.
    pub fn escape_map(&self, explanation: &Explanation) -> EscapeMap {
        let Explanation { construct, reaches, receives, .. } = explanation;
        let mut map = Builder::default();
        let title =
            construct.name.as_ref().map_or(construct.kind.to_string(), |name| format!("{} {name}", construct.kind));
        let subject = map.node(MapRole::Subject, Some(explanation.span), title, 0);
        let arriving = receives.iter().map(|escape| (escape, None));
        let leaving = reaches.iter().filter(|_| receives.is_empty()).map(|reach| (&reach.escape, Some(reach.leaves)));
        let escapes: Vec<(&Escape, Option<bool>)> = arriving.chain(leaving).collect();
        for &(escape, leaves) in escapes.iter().take(MAX_ESCAPES) {
            let name = short_name(&escape.name);
            let calls: Vec<_> = escape
                .via
                .iter()
                .filter(|step| step.span.range != construct.anchor || step.span.file != explanation.span.file)
                .collect();
            let hidden = (calls.len() + escape.via_omitted).saturating_sub(MAX_CALLS);
            let mut chain: Vec<_> =
                calls.iter().map(|step| (MapRole::Call, Some(step.span), format!("{}()", step.name))).collect();
            if hidden > 0 {
                chain.truncate(MAX_CALLS - 1);
                chain.push((MapRole::Gap, None, format!("{} more calls", hidden + 1)));
            }
            // A `raise` that was asked about is its own origin.
            let is_subject =
                escape.origin.file == explanation.span.file && escape.origin.range.start() == construct.range.start();
            if !(is_subject && construct.kind.is_escape()) {
                let role = if escape.implicit || escape.kind >= EscapeKind::Parameter {
                    MapRole::ImplicitOrigin
                } else {
                    MapRole::Origin
                };
                chain.push((role, Some(escape.origin), self.label(escape.origin)));
            }
            let mut next = subject;
            for (depth, (role, span, label)) in chain.into_iter().enumerate() {
                let node = map.node(role, span, label, -1 - depth as isize);
                map.edge(node, std::mem::replace(&mut next, node), name);
            }
            for &span in escape.lands.iter().take(MAX_LANDINGS) {
                let handler = map.node(MapRole::Handler, Some(span), self.label(span), 1);
                map.edge(subject, handler, name);
            }
            if leaves == Some(true) && escape.lands.is_empty() {
                let outside = map.node(MapRole::Outside, None, "no known handler".into(), 1);
                map.edge(subject, outside, name);
            }
        }
        let first = map.nodes.iter().map(|(.., depth)| *depth).min().unwrap_or(0);
        let node =
            |(role, span, label, depth): (_, _, _, isize)| MapNode { role, label, span, layer: depth.abs_diff(first) };
        EscapeMap {
            nodes: map.nodes.into_iter().map(node).collect(),
            edges: map.edges.into_iter().map(|((from, to), escapes)| MapEdge { from, to, escapes }).collect(),
            omitted: escapes.len().saturating_sub(MAX_ESCAPES) + explanation.omitted.len(),
        }
    }

    /// The first line of the statement, operation or handler at a span.
    fn label(&self, span: Span) -> String {
        let marks = self.engine(span.file).into_iter().flat_map(|engine| engine.file_marks(span.file));
        let here = marks.filter(|(_, mark)| mark.anchor == span.range || mark.keyword == Some(span.range));
        let range =
            here.map(|(_, mark)| mark.range).filter(|it| it.contains_range(span.range)).min_by_key(|it| it.len());
        let text = &self.file(span.file).text[range.unwrap_or(span.range)];
        let mut line = text.chars().take_while(|c| !matches!(c, '\n' | '\r'));
        let start: String = line.by_ref().take(LONGEST_LABEL).collect();
        if line.next().is_some() { start + "…" } else { start.trim_end().trim_end_matches(':').to_owned() }
    }
}

impl Builder {
    fn node(&mut self, role: MapRole, span: Option<Span>, label: String, depth: isize) -> usize {
        self.nodes.insert_full((role, span, label, depth)).0
    }

    fn edge(&mut self, from: usize, to: usize, name: &str) {
        let names = self.edges.entry((from, to)).or_default();
        if names.iter().all(|known| known != name) {
            names.push(name.to_owned());
        }
    }
}
