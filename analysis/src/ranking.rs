//! Which escapes a person is told first, and which belong together. It reads summaries only, and searches nothing.

use std::cmp::Reverse;

use indexmap::IndexMap;

use crate::engine::{SignalSet, Solved, Witness};
use crate::flow::{Flow, NodeId, Prominence, Signal};
use crate::program::Program;
use crate::report::EscapeKind;

/// The signals that read the same.
#[derive(Clone)]
pub(crate) struct Ranked {
    pub(crate) rank: Rank,
    pub(crate) name: String,
    /// The one that gives it its rank.
    pub(crate) lead: Signal,
    pub(crate) signals: SignalSet,
    /// The first raise, operation or call from which `lead` leaves.
    pub(crate) source: Option<NodeId>,
}

/// More telling escapes sort first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub(crate) is_incidental: bool,
    pub(crate) tier: Tier,
    home: Home,
    prominence: Reverse<Prominence>,
    is_implicit: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// Written in the construct itself.
    Direct,
    OwnClass,
    /// Written somewhere, and not faded on the way.
    Deliberate,
    Other,
    Parameter,
    Unknown,
}

/// Where a class is declared. A package's own class says more than another's, and that more than `ValueError`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Home {
    SamePackage,
    OtherPackage,
    BuiltIn,
    /// Another package's class that is incidental: hardly anyone has heard of it.
    Remote,
}

impl Solved<'_> {
    /// One entry for each name among `signals` as they leave a node, and one for all unknowns.
    pub(crate) fn ranked(&self, node: NodeId, signals: &SignalSet) -> Vec<Ranked> {
        self.rank(signals, &self.sources(node, signals))
    }

    /// All that leaves a node. It sees only the first exit of each signal, which is much quicker.
    pub(crate) fn ranked_by_first_exits(&self, node: NodeId) -> Vec<Ranked> {
        self.rank(&self.leaving(node), &Vec::from_iter(self.first_exits(node, &self.outcome(node).signals)))
    }

    fn rank(&self, signals: &SignalSet, shares: &[(NodeId, SignalSet)]) -> Vec<Ranked> {
        let program = &self.engine.program;
        // For each signal: its first source, and whether any of its sources is no call.
        let mut sources = vec![(None, false); signals.len()];
        for (source, share) in shares {
            for at in share.iter().filter_map(|signal| signals.binary_search(signal).ok()) {
                sources[at].0.get_or_insert(*source);
                sources[at].1 |= !matches!(self.flow(*source), Flow::Call(_) | Flow::Reraise { .. });
            }
        }
        let library = self.body.scope.map(|scope| self.engine.sources.get(scope.file)).filter(|file| !file.own);
        let is_within = |package: &str| {
            let mut around = library.iter().flat_map(|file| file.path.ancestors());
            around.any(|path| path.file_stem().is_some_and(|name| name == package))
        };
        let mut all: Vec<Ranked> = Vec::with_capacity(signals.len());
        for (&lead, (source, is_direct)) in signals.iter().zip(sources) {
            let name = if lead.is_unknown() { String::new() } else { program.signal_name(lead) };
            let tier = match lead.kind {
                EscapeKind::Unknown => Tier::Unknown,
                EscapeKind::Parameter => Tier::Parameter,
                _ if is_direct && !lead.implicit => Tier::Direct,
                _ if program.is_own_exception(lead) && !lead.is_local() => Tier::OwnClass,
                _ if !lead.implicit && lead.prominence >= Prominence::OFFERED => Tier::Deliberate,
                _ => Tier::Other,
            };
            let home = match name.split_once('.') {
                _ if program.is_own_exception(lead) => Home::SamePackage,
                Some((package, _)) if is_within(package) => Home::SamePackage,
                Some(_) if !lead.is_shown() => Home::Remote,
                Some(_) => Home::OtherPackage,
                None => Home::BuiltIn,
            };
            let rank = Rank {
                is_incidental: !lead.is_shown(),
                tier,
                home,
                prominence: Reverse(lead.prominence),
                is_implicit: lead.implicit,
            };
            all.push(Ranked { rank, name, lead, signals: SignalSet::one(lead), source });
        }
        all.sort_by(|a, b| (a.lead.kind, &a.name, a.rank, a.source).cmp(&(b.lead.kind, &b.name, b.rank, b.source)));
        all.dedup_by(|later, first| {
            let is_same = (later.lead.kind, &later.name) == (first.lead.kind, &first.name);
            is_same.then(|| first.signals = first.signals.union(&later.signals)).is_some()
        });
        let position = |it: &Ranked| it.source.filter(|_| it.rank.tier == Tier::Direct);
        all.sort_by(|a, b| {
            (a.rank, position(a), &a.name, a.lead.kind).cmp(&(b.rank, position(b), &b.name, b.lead.kind))
        });
        all
    }

    /// The best witness of each of some ranked escapes of a node, in their order.
    pub(crate) fn best_witnesses(&self, node: NodeId, ranked: &[Ranked]) -> Vec<Witness> {
        let foremost: SignalSet = ranked.iter().flat_map(Ranked::foremost).collect();
        let all = self.witnesses(node, &foremost, |_| 1);
        let best = |ranked: &Ranked| {
            all.iter().filter(|it| ranked.signals.contains(it.signal)).min_by_key(|it| it.merit()).cloned()
        };
        ranked.iter().filter_map(best).collect()
    }
}

impl Ranked {
    /// The signals among which its best witness is.
    fn foremost(&self) -> impl Iterator<Item = Signal> {
        let alike = self.signals.iter().copied().filter(|it| it.implicit == self.lead.implicit);
        let top = alike.clone().map(|it| it.prominence).max();
        alike.filter(move |it| Some(it.prominence) == top)
    }
}

/// For each of some escapes that may join a family, the nearest base that it shares with its relatives, if they are
/// `least` or more. `None` stands for one that may not.
pub(crate) fn common_bases(
    program: &dyn Program,
    escapes: impl Iterator<Item = Option<Signal>>,
    least: usize,
) -> Vec<Option<Signal>> {
    let lineage = |escape: Option<Signal>| -> Vec<(String, Signal)> {
        let classes = escape.filter(|it| it.kind == EscapeKind::Raise).map(|it| [vec![it], program.bases(it)].concat());
        classes.into_iter().flatten().map(|class| (program.signal_name(class), class)).collect()
    };
    let lineages: Vec<_> = escapes.map(lineage).collect();
    let mut families = IndexMap::<&str, Vec<usize>>::new();
    for (at, (root, _)) in lineages.iter().enumerate().filter_map(|(at, it)| Some((at, it.last()?))) {
        families.entry(root).or_default().push(at);
    }
    let mut bases = vec![None; lineages.len()];
    for members in families.values().filter(|members| members.len() >= least) {
        let is_shared = |name: &str| members.iter().all(|&at| lineages[at].iter().any(|(other, _)| other == name));
        let base = lineages[members[0]].iter().find(|(name, _)| is_shared(name)).map(|&(_, base)| base);
        members.iter().for_each(|&at| bases[at] = base);
    }
    bases
}
