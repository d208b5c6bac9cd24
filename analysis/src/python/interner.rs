//! Numbers equal values alike, from any thread.

use std::hash::Hash;
use std::sync::Arc;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

pub(super) type SharedMap<K, V> = DashMap<K, V, FxBuildHasher>;

/// The numbers depend on which thread came first, so nothing may be ordered by them. `Extra` is kept beside each value.
pub(super) struct Interner<T, Extra = ()> {
    ids: SharedMap<Arc<T>, u32>,
    items: boxcar::Vec<(Arc<T>, Extra)>,
}

impl<T: Eq + Hash, Extra> Default for Interner<T, Extra> {
    fn default() -> Self {
        Interner { ids: SharedMap::default(), items: boxcar::Vec::new() }
    }
}

impl<T: Eq + Hash, Extra> Interner<T, Extra> {
    pub(super) fn intern_with(&self, item: T, extra: impl FnOnce(&T) -> Extra) -> u32 {
        if let Some(id) = self.ids.get(&item) {
            return *id;
        }
        let extra = extra(&item);
        let item = Arc::new(item);
        *self.ids.entry(item.clone()).or_insert_with(|| self.items.push((item, extra)) as u32)
    }

    pub(super) fn intern(&self, item: T) -> u32
    where
        Extra: Default,
    {
        self.intern_with(item, |_| Extra::default())
    }

    pub(super) fn get(&self, id: u32) -> &T {
        &self.items[id as usize].0
    }

    pub(super) fn extra(&self, id: u32) -> &Extra {
        &self.items[id as usize].1
    }
}

/// Looks `key` up, or computes and stores its value. No lock is held meanwhile, so `compute` may use the map.
pub(super) fn remember<K: Eq + Hash, V: Clone>(map: &SharedMap<K, V>, key: K, compute: impl FnOnce() -> V) -> V {
    if let Some(known) = map.get(&key) {
        return known.clone();
    }
    let value = compute();
    map.entry(key).or_insert(value).clone()
}
