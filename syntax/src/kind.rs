//! The kinds of tokens and nodes of a language that we parse ourselves.

use std::marker::PhantomData;

/// A language's one enum of token and node kinds. It is also that language's marker type for rowan.
pub trait Kind: rowan::Language<Kind = Self> + 'static {
    /// What the parser sees after the last token. It is never in a tree.
    const EOF: Self;
    /// Text that is no token, or a node around tokens that fit nowhere.
    const ERROR: Self;
    const WHITESPACE: Self;
    const COMMENT: Self;

    /// The spelling of a keyword or of punctuation.
    fn text(self) -> Option<&'static str>;
    /// The keyword or punctuation with this spelling.
    fn from_text(text: &str) -> Option<Self>;

    fn is_trivia(self) -> bool {
        self == Self::WHITESPACE || self == Self::COMMENT
    }
}

/// A set of token kinds, made by the kind's `set`.
#[derive(Clone, Copy)]
pub(crate) struct TokenSet<K>(u128, PhantomData<K>);

impl<K: Kind> TokenSet<K> {
    pub(crate) const fn from_bits(bits: u128) -> Self {
        TokenSet(bits, PhantomData)
    }

    pub(crate) const fn union(self, other: Self) -> Self {
        TokenSet::from_bits(self.0 | other.0)
    }

    pub(crate) fn contains(self, kind: K) -> bool {
        self.0.checked_shr(K::kind_to_raw(kind).0.into()).is_some_and(|bits| bits & 1 == 1)
    }
}

/// Declares `SyntaxKind`, with `Eof`, `Error`, `Whitespace` and `Comment` added, and `SyntaxNode` and `SyntaxToken`.
///
/// `fixed` lists the tokens that have one spelling. `other` lists the remaining tokens, then the nodes.
macro_rules! syntax_kinds {
    (fixed { $($fixed:ident = $text:literal,)* } other { $($(#[$doc:meta])* $other:ident,)* }) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u16)]
        pub enum SyntaxKind { Eof, Error, Whitespace, Comment, $($fixed,)* $($(#[$doc])* $other,)* }

        pub type SyntaxNode = rowan::SyntaxNode<SyntaxKind>;
        pub type SyntaxToken = rowan::SyntaxToken<SyntaxKind>;

        impl SyntaxKind {
            pub const ALL: &[SyntaxKind] =
                &[Self::Eof, Self::Error, Self::Whitespace, Self::Comment, $(Self::$fixed,)* $(Self::$other,)*];

            pub(crate) const fn set(mut kinds: &[SyntaxKind]) -> $crate::kind::TokenSet<SyntaxKind> {
                let mut bits = 0;
                while let [kind, rest @ ..] = kinds {
                    bits |= 1 << *kind as u16;
                    kinds = rest;
                }
                $crate::kind::TokenSet::from_bits(bits)
            }
        }

        impl rowan::Language for SyntaxKind {
            type Kind = SyntaxKind;

            fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
                Self::ALL[usize::from(raw.0)]
            }

            fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
                rowan::SyntaxKind(kind as u16)
            }
        }

        impl $crate::kind::Kind for SyntaxKind {
            const EOF: Self = Self::Eof;
            const ERROR: Self = Self::Error;
            const WHITESPACE: Self = Self::Whitespace;
            const COMMENT: Self = Self::Comment;

            fn text(self) -> Option<&'static str> {
                match self { $(Self::$fixed => Some($text),)* _ => None }
            }

            fn from_text(text: &str) -> Option<Self> {
                match text { $($text => Some(Self::$fixed),)* _ => None }
            }
        }
    };
}
pub(crate) use syntax_kinds;
