//! Identifiers as 64-bit hashes: comparable without a shared table, and usable as constants.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Symbol(u64);

impl Symbol {
    /// FNV-1a, with each round's high bits folded back in.
    pub(crate) const fn of(text: &str) -> Symbol {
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

    pub(crate) const fn number(number: u32) -> Symbol {
        Symbol(number as u64).and(Symbol(1))
    }

    pub(crate) const fn short(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// A symbol for the pair.
    pub(crate) const fn and(self, other: Symbol) -> Symbol {
        let hash = (self.0.rotate_left(23) ^ other.0).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Symbol(hash ^ (hash >> 32))
    }
}

/// The [`Symbol`] of a literal, computed at compile time.
macro_rules! symbol {
    ($text:literal) => {
        const { $crate::python::index::Symbol::of($text) }
    };
}
