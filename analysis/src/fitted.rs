//! Lists that are kept for long, without the room that they grew with.

/// `shrink_to_fit` would not do: the allocator leaves a block as it is unless over half of it is given back.
pub(crate) fn fitted<T>(mut items: Vec<T>) -> Vec<T> {
    if items.len() == items.capacity() {
        return items;
    }
    let mut exact = Vec::with_capacity(items.len());
    exact.append(&mut items);
    exact
}
