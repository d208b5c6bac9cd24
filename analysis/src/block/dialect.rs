//! The paper's five languages, and section 9's restriction on loops.

use std::fmt;
use std::str::FromStr;

use crate::report::ConstructKind;

named_enum! {
    /// Each allows all that the ones before it allow.
    #[derive(PartialOrd, Ord)]
    pub enum Dialect {
        None = "none",
        Single = "single",
        Multiple = "multiple",
        Any = "any",
        Unrestricted = "unrestricted",
    }
}

/// Every kind of construct in a block program.
pub const KINDS: [ConstructKind; 13] = {
    use ConstructKind::*;
    [
        Program,
        Assignment,
        Skip,
        Escape,
        Sequence,
        Conditional,
        Loop,
        VarBlock,
        ProcBlock,
        EscBlock,
        Call,
        ProcBody,
        EscBody,
    ]
};

impl Dialect {
    /// The section of the paper that defines it.
    pub fn section(self) -> u8 {
        match self {
            Dialect::None => 3,
            Dialect::Single => 5,
            Dialect::Multiple => 6,
            Dialect::Any => 7,
            Dialect::Unrestricted => 8,
        }
    }
}

/// A dialect, with or without `sealed-loops`: all that a header can say.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variant {
    pub dialect: Dialect,
    pub sealed_loops: bool,
}

impl Variant {
    pub fn all() -> impl Iterator<Item = Variant> {
        Dialect::ALL.iter().flat_map(|&dialect| [false, true].map(|sealed_loops| Variant { dialect, sealed_loops }))
    }

    /// Whether every program of `other` is one of this language.
    pub fn includes(self, other: Variant) -> bool {
        self.dialect >= other.dialect && (!self.sealed_loops || other.sealed_loops || other.dialect == Dialect::None)
    }
}

impl From<Dialect> for Variant {
    fn from(dialect: Dialect) -> Variant {
        Variant { dialect, sealed_loops: false }
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.dialect, if self.sealed_loops { ",sealed-loops" } else { "" })
    }
}

impl FromStr for Variant {
    type Err = String;

    fn from_str(text: &str) -> Result<Variant, String> {
        let (name, option) = text.split_once(',').map_or((text, None), |(name, option)| (name, Some(option.trim())));
        match (Dialect::from_name(name.trim()), option) {
            (Some(dialect), None | Some("sealed-loops")) => Ok(Variant { dialect, sealed_loops: option.is_some() }),
            _ => Err("expected none, single, multiple, any or unrestricted, perhaps followed by ,sealed-loops".into()),
        }
    }
}
