//! Numbers equal values alike, from any thread.

use std::borrow::Borrow;
use std::hash::{BuildHasher, Hash};

use dashmap::DashMap;
use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

pub(crate) type SharedMap<K, V> = DashMap<K, V, FxBuildHasher>;

const SHARDS: usize = 32;

/// Each number, with some bits of its item's hash. They spare a look at the item when the table grows.
type Shard = Mutex<HashTable<(u32, u32)>>;

/// The numbers depend on which thread came first, so nothing may be ordered by them. `Extra` is kept beside each value.
pub(crate) struct Interner<T, Extra = ()> {
    shards: Box<[Shard]>,
    items: boxcar::Vec<(T, Extra)>,
}

impl<T, Extra> Default for Interner<T, Extra> {
    fn default() -> Self {
        Interner { shards: (0..SHARDS).map(|_| Mutex::default()).collect(), items: boxcar::Vec::new() }
    }
}

fn spread(bits: u32) -> u64 {
    u64::from(bits).wrapping_mul(0x1_0000_0001)
}

impl<T: Eq + Hash, Extra> Interner<T, Extra> {
    /// `make` is called under a lock, so it may read from an interner but not add to one.
    pub(crate) fn find_or_add<Key>(&self, item: &Key, make: impl FnOnce() -> (T, Extra)) -> u32
    where
        Key: Eq + Hash + ?Sized,
        T: Borrow<Key>,
    {
        let hash = FxBuildHasher.hash_one(item);
        let (mut shard, bits) = (self.shards[(hash >> 40) as usize % SHARDS].lock(), hash as u32);
        if let Some(&(id, _)) = shard.find(spread(bits), |&(id, other)| other == bits && self.get(id).borrow() == item)
        {
            return id;
        }
        let id = self.items.push(make()) as u32;
        shard.insert_unique(spread(bits), (id, bits), |&(_, bits)| spread(bits));
        id
    }

    /// Copies the item only if it is new.
    pub(crate) fn intern_with(&self, item: &T, extra: impl FnOnce(&T) -> Extra) -> u32
    where
        T: Clone,
    {
        self.find_or_add(item, || (item.clone(), extra(item)))
    }

    pub(crate) fn intern(&self, item: &T) -> u32
    where
        T: Clone,
        Extra: Default,
    {
        self.intern_with(item, |_| Extra::default())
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

impl Interner<Box<str>> {
    pub(crate) fn intern_text(&self, text: &str) -> u32 {
        self.find_or_add(text, || (text.into(), ()))
    }
}
