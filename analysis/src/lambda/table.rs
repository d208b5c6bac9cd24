//! A map for ids that count up from zero. Unlike a hash map's, its lookups stay in the cache on large programs.

use std::marker::PhantomData;

const PAGE: usize = 64;

#[derive(Debug, Clone)]
pub(crate) struct Table<K, V> {
    /// Made on demand, so that the prelude's ids take no room where only the user's are keys.
    pages: Vec<Option<Box<[Option<V>; PAGE]>>>,
    key: PhantomData<K>,
}

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Table { pages: Vec::new(), key: PhantomData }
    }
}

impl<K: Into<usize>, V: Copy> Table<K, V> {
    pub(crate) fn get(&self, key: K) -> Option<V> {
        let index = key.into();
        self.pages.get(index / PAGE)?.as_ref()?[index % PAGE]
    }

    pub(crate) fn insert(&mut self, key: K, value: V) {
        let index = key.into();
        self.pages.resize(self.pages.len().max(index / PAGE + 1), None);
        self.pages[index / PAGE].get_or_insert_with(|| Box::new([None; PAGE]))[index % PAGE] = Some(value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holds_the_last_value_of_each_key_and_nothing_else() {
        let mut table = Table::<usize, char>::default();
        for (key, value) in [(3 * PAGE, 'a'), (PAGE - 1, 'b'), (3 * PAGE, 'c')] {
            table.insert(key, value);
        }
        let held: Vec<_> = (0..5 * PAGE).filter_map(|key| Some((key, table.get(key)?))).collect();
        assert_eq!(held, [(PAGE - 1, 'b'), (3 * PAGE, 'c')]);
    }
}
