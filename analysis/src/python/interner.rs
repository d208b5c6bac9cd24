//! Numbers equal values alike, from any thread.

use std::hash::Hash;
use std::sync::Arc;

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

pub(crate) type SharedMap<K, V> = DashMap<K, V, FxBuildHasher>;

/// The numbers depend on which thread came first, so nothing may be ordered by them. `Extra` is kept beside each value.
pub(crate) struct Interner<T, Extra = ()> {
    ids: SharedMap<Arc<T>, u32>,
    items: boxcar::Vec<(Arc<T>, Extra)>,
}

impl<T: Eq + Hash, Extra> Default for Interner<T, Extra> {
    fn default() -> Self {
        Interner { ids: SharedMap::default(), items: boxcar::Vec::new() }
    }
}

impl<T: Eq + Hash, Extra> Interner<T, Extra> {
    pub(crate) fn intern_with(&self, item: T, extra: impl FnOnce(&T) -> Extra) -> u32 {
        if let Some(id) = self.ids.get(&item) {
            return *id;
        }
        let extra = extra(&item);
        let item = Arc::new(item);
        *self.ids.entry(item.clone()).or_insert_with(|| self.items.push((item, extra)) as u32)
    }

    pub(crate) fn intern(&self, item: T) -> u32
    where
        Extra: Default,
    {
        self.intern_with(item, |_| Extra::default())
    }

    /// Copies the item only if it is new.
    pub(crate) fn intern_ref(&self, item: &T) -> u32
    where
        T: Clone,
        Extra: Default,
    {
        self.ids.get(item).map(|id| *id).unwrap_or_else(|| self.intern(item.clone()))
    }

    pub(crate) fn len(&self) -> usize {
        self.items.count()
    }

    pub(crate) fn extra_mut(&mut self, id: u32) -> Option<&mut Extra> {
        self.items.get_mut(id as usize).map(|(_, extra)| extra)
    }

    pub(crate) fn get(&self, id: u32) -> &T {
        &self.items[id as usize].0
    }

    pub(crate) fn extra(&self, id: u32) -> &Extra {
        &self.items[id as usize].1
    }
}

/// Looks `key` up, or computes and stores its value. No lock is held meanwhile, so `compute` may use the map.
pub(crate) fn remember<K: Eq + Hash, V: Clone>(map: &SharedMap<K, V>, key: K, compute: impl FnOnce() -> V) -> V {
    if let Some(known) = map.get(&key) {
        return known.clone();
    }
    let value = compute();
    map.entry(key).or_insert(value).clone()
}
