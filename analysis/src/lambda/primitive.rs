//! The operations that the prelude cannot write in lambda.

use super::ConId;

macro_rules! primitives {
    ($($(#[$doc:meta])* $primitive:ident = $name:literal,)*) => {
        /// A built-in function of one argument, which may be a tuple. None calls a function.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Primitive { $($(#[$doc])* $primitive,)* }

        impl Primitive {
            pub const ALL: &[Primitive] = &[$(Primitive::$primitive,)*];

            /// Its name in a program, and in Standard ML, which also gives its meaning.
            pub fn name(self) -> &'static str {
                match self { $(Primitive::$primitive => $name,)* }
            }
        }
    };
}

primitives! {
    Add = "+",
    Subtract = "-",
    Multiply = "*",
    /// Rounds down.
    Div = "div",
    /// Has the divisor's sign.
    Mod = "mod",
    Negate = "~",
    /// By structure, except that references and arrays are compared by identity.
    Equal = "=",
    NotEqual = "<>",
    /// This and the next three compare integers, strings or characters.
    Less = "<",
    LessEqual = "<=",
    Greater = ">",
    GreaterEqual = ">=",
    Concat = "^",
    Ref = "ref",
    Deref = "!",
    Assign = ":=",
    Print = "print",
    IntToString = "Int.toString",
    StringSize = "String.size",
    StringSub = "String.sub",
    Implode = "String.implode",
    Explode = "String.explode",
    Ord = "Char.ord",
    Chr = "Char.chr",
    ExnName = "exnName",
    /// From a length and an element.
    ArrayMake = "Array.array",
    ArrayFromList = "Array.fromList",
    ArrayLength = "Array.length",
    ArraySub = "Array.sub",
    ArrayUpdate = "Array.update",
}

impl Primitive {
    /// Whether it can raise `Overflow`, which no verdict counts.
    pub fn overflows(self) -> bool {
        matches!(self, Primitive::Add | Primitive::Subtract | Primitive::Multiply | Primitive::Div | Primitive::Negate)
    }

    /// The one other exception that it can raise.
    pub fn raises(self) -> Option<ConId> {
        match self {
            Primitive::Div | Primitive::Mod => Some(ConId::DIV),
            Primitive::StringSub | Primitive::ArraySub | Primitive::ArrayUpdate => Some(ConId::SUBSCRIPT),
            Primitive::ArrayMake => Some(ConId::SIZE),
            Primitive::Chr => Some(ConId::CHR),
            _ => None,
        }
    }
}
