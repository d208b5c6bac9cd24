//! Sorted sets of signals that are cheap to copy, and that share their storage where they can.

use std::ops::Deref;
use std::sync::Arc;

use crate::flow::{Fading, Prominence, Signal};
use crate::report::EscapeKind;

/// The order follows the languages' numbering, so no output may depend on it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct SignalSet(Storage);

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
enum Storage {
    #[default]
    Empty,
    One(Signal),
    Many(Arc<[Signal]>),
}

/// The order of [`Signal`], in one comparison.
fn key(signal: Signal) -> u64 {
    (signal.kind as u64) << 41
        | u64::from(signal.implicit) << 40
        | u64::from(signal.id) << 8
        | u64::from(signal.prominence.0)
}

impl SignalSet {
    pub(crate) fn one(signal: Signal) -> SignalSet {
        SignalSet(Storage::One(signal))
    }

    fn from_sorted(signals: &[Signal]) -> SignalSet {
        SignalSet(match *signals {
            [] => Storage::Empty,
            [signal] => Storage::One(signal),
            _ => Storage::Many(signals.into()),
        })
    }

    pub(crate) fn contains(&self, signal: Signal) -> bool {
        self.binary_search_by_key(&key(signal), |&other| key(other)).is_ok()
    }

    /// Of a member.
    pub(super) fn position(&self, signal: Signal) -> usize {
        self.partition_point(|&other| key(other) < key(signal))
    }

    /// The members that differ from `signal` in prominence at most, the least prominent first.
    pub(crate) fn levels_of(&self, signal: Signal) -> &[Signal] {
        let least = key(signal.at(Prominence::INCIDENTAL));
        let rest = &self[self.partition_point(|&other| key(other) < least)..];
        &rest[..rest.iter().take_while(|&&other| key(other) >> 8 == least >> 8).count()]
    }

    pub(super) fn faded(&self, fading: Fading) -> SignalSet {
        match self.iter().all(|&signal| fading.apply(signal) == signal) {
            true => self.clone(),
            false => self.iter().map(|&signal| fading.apply(signal)).collect(),
        }
    }

    pub(crate) fn of_kind(&self, kind: EscapeKind) -> &[Signal] {
        &self[self.partition_point(|signal| signal.kind < kind)..self.partition_point(|signal| signal.kind <= kind)]
    }

    pub(crate) fn without_kind(&self, kind: EscapeKind) -> SignalSet {
        let before = &self[..self.partition_point(|signal| signal.kind < kind)];
        SignalSet::from_sorted(&[before, &self[before.len() + self.of_kind(kind).len()..]].concat())
    }

    pub(crate) fn filter(&self, mut keep: impl FnMut(Signal) -> bool) -> SignalSet {
        let Some(first_lost) = self.iter().position(|&signal| !keep(signal)) else { return self.clone() };
        let mut kept = self[..first_lost].to_vec();
        kept.extend(self[first_lost + 1..].iter().filter(|&&signal| keep(signal)));
        SignalSet::from_sorted(&kept)
    }

    pub(crate) fn is_subset(&self, other: &SignalSet) -> bool {
        if self.len() > other.len() {
            false
        } else if std::ptr::eq::<[Signal]>(&**self, &**other) {
            true
        } else if self.len() * 8 < other.len() {
            self.iter().all(|&signal| other.contains(signal))
        } else {
            let mut rest = other.iter().map(|&signal| key(signal));
            self.iter().all(|&signal| rest.find(|&other| other >= key(signal)) == Some(key(signal)))
        }
    }

    pub(crate) fn intersection(&self, other: &SignalSet) -> SignalSet {
        let (small, large) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if small.is_subset(large) { small.clone() } else { small.filter(|signal| large.contains(signal)) }
    }

    pub(crate) fn union(&self, other: &SignalSet) -> SignalSet {
        let (small, large) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if small.is_subset(large) {
            return large.clone();
        }
        let mut merged = Vec::with_capacity(small.len() + large.len());
        let mut rest = &large[..];
        for &signal in small.iter() {
            let before = rest.iter().take_while(|&&other| key(other) < key(signal)).count();
            merged.extend_from_slice(&rest[..before]);
            merged.push(signal);
            rest = &rest[before + usize::from(rest.get(before) == Some(&signal))..];
        }
        merged.extend_from_slice(rest);
        SignalSet::from_sorted(&merged)
    }

    /// Empties `sets`. They are merged in pairs, so that many small ones do not cost the square of their number.
    pub(crate) fn union_of(sets: &mut Vec<SignalSet>) -> SignalSet {
        while sets.len() > 1 {
            let half = sets.len().div_ceil(2);
            for at in half..sets.len() {
                sets[at - half] = sets[at - half].union(&sets[at]);
            }
            sets.truncate(half);
        }
        sets.pop().unwrap_or_default()
    }
}

impl Deref for SignalSet {
    type Target = [Signal];

    fn deref(&self) -> &[Signal] {
        match &self.0 {
            Storage::Empty => &[],
            Storage::One(signal) => std::slice::from_ref(signal),
            Storage::Many(signals) => signals,
        }
    }
}

impl FromIterator<Signal> for SignalSet {
    fn from_iter<I: IntoIterator<Item = Signal>>(signals: I) -> SignalSet {
        let mut signals: Vec<Signal> = signals.into_iter().collect();
        signals.sort_by_key(|&signal| key(signal));
        signals.dedup();
        SignalSet::from_sorted(&signals)
    }
}
