//! Identifiers as 64-bit hashes: comparable without a shared table, and usable as constants.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Symbol(u64);

impl Symbol {
    /// FNV-1a, with each round's high bits folded back in.
    pub(super) const fn of(text: &str) -> Symbol {
        let bytes = text.as_bytes();
        let mut hash = 0xcbf2_9ce4_8422_2325_u64;
        let mut index = 0;
        while index < bytes.len() {
            hash = (hash ^ bytes[index] as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            hash ^= hash >> 32;
            index += 1;
        }
        Symbol(hash)
    }
}

/// The [`Symbol`] of a literal, computed at compile time.
macro_rules! symbol {
    ($text:literal) => {
        const { $crate::python::symbol::Symbol::of($text) }
    };
}
