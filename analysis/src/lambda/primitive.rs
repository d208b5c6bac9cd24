//! The operations that the prelude cannot write in lambda.

use super::{ConId, TyConId};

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
    /// This and the next three compare numbers, strings or characters.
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
    RealAdd = "Real.+",
    RealSubtract = "Real.-",
    RealMultiply = "Real.*",
    RealDivide = "/",
    RealNegate = "Real.~",
    RealAbs = "Real.abs",
    RealEqual = "Real.==",
    RealFromInt = "Real.fromInt",
    RealFloor = "Real.realFloor",
    RealCeil = "Real.realCeil",
    RealTrunc = "Real.realTrunc",
    RealRound = "Real.realRound",
    RealRem = "Real.rem",
    RealToString = "Real.toString",
    Sqrt = "Math.sqrt",
    Sin = "Math.sin",
    Cos = "Math.cos",
    Tan = "Math.tan",
    Asin = "Math.asin",
    Acos = "Math.acos",
    Atan = "Math.atan",
    Atan2 = "Math.atan2",
    Exp = "Math.exp",
    Pow = "Math.pow",
    Ln = "Math.ln",
    Log10 = "Math.log10",
    Sinh = "Math.sinh",
    Cosh = "Math.cosh",
    Tanh = "Math.tanh",
    WordAdd = "Word.+",
    WordSubtract = "Word.-",
    WordMultiply = "Word.*",
    WordNegate = "Word.~",
    WordAnd = "Word.andb",
    WordOr = "Word.orb",
    WordXor = "Word.xorb",
    WordShiftLeft = "Word.<<",
    WordShiftRight = "Word.>>",
    WordShiftSigned = "Word.~>>",
    WordFromInt = "Word.fromInt",
    WordToInt = "Word.toIntX",

    // These are not in Standard ML. The prelude tests their operands first, so they need not raise.
    /// The nearest integer towards zero that there is.
    RealToInt = "Basis.realToInt",
    /// From `#"E"`, `#"F"` or `#"G"`, a number of digits, and the real.
    RealFormat = "Basis.formatReal",
    /// The real that the text starts with, or NaN.
    RealParse = "Basis.parseReal",
    /// By zero, it gives zero.
    WordQuotient = "Basis.divideWords",
    /// The part of a string from a position, of a length, or what there is of it.
    Slice = "Basis.slice",
    /// Any value, as `run` prints it.
    Show = "Basis.show",
    /// Ends the run with a status.
    Exit = "Basis.exit",
    /// `"+"` and all of the file of this name, or `""` if it cannot be read.
    ReadFile = "Basis.readFile",
    /// The next line of standard input, or `""` at its end. It ignores its operand.
    ReadLine = "Basis.readLine",
    /// Adds text to the file of this name, which is emptied first on `true`. Says whether that worked.
    WriteFile = "Basis.writeFile",
    /// Writes to standard error, and gives its operand back.
    PrintError = "Basis.printError",
}

impl Primitive {
    /// The types of its operands and of its result, unless it is polymorphic or has lists.
    pub fn signature(self) -> Option<(&'static [TyConId], TyConId)> {
        use Primitive::*;
        const INT: TyConId = TyConId::INT;
        const REAL: TyConId = TyConId::REAL;
        const WORD: TyConId = TyConId::WORD;
        const STRING: TyConId = TyConId::STRING;
        Some(match self {
            Add | Subtract | Multiply | Div | Mod => (&[INT, INT], INT),
            Negate => (&[INT], INT),
            Concat => (&[STRING, STRING], STRING),
            IntToString => (&[INT], STRING),
            StringSize => (&[STRING], INT),
            StringSub => (&[STRING, INT], TyConId::CHAR),
            Ord => (&[TyConId::CHAR], INT),
            Chr => (&[INT], TyConId::CHAR),
            ExnName => (&[TyConId::EXN], STRING),
            RealAdd | RealSubtract | RealMultiply | RealDivide | RealRem | Atan2 | Pow => (&[REAL, REAL], REAL),
            RealNegate | RealAbs | RealFloor | RealCeil | RealTrunc | RealRound => (&[REAL], REAL),
            Sqrt | Sin | Cos | Tan | Asin | Acos | Atan | Exp | Ln | Log10 | Sinh | Cosh | Tanh => (&[REAL], REAL),
            RealEqual => (&[REAL, REAL], TyConId::BOOL),
            RealFromInt => (&[INT], REAL),
            RealToInt => (&[REAL], INT),
            RealToString => (&[REAL], STRING),
            RealFormat => (&[TyConId::CHAR, INT, REAL], STRING),
            RealParse => (&[STRING], REAL),
            WordAdd | WordSubtract | WordMultiply | WordQuotient | WordAnd | WordOr | WordXor => (&[WORD, WORD], WORD),
            WordShiftLeft | WordShiftRight | WordShiftSigned => (&[WORD, WORD], WORD),
            WordNegate => (&[WORD], WORD),
            WordFromInt => (&[INT], WORD),
            WordToInt => (&[WORD], INT),
            Slice => (&[STRING, INT, INT], STRING),
            Exit => (&[INT], INT),
            ReadFile | ReadLine | PrintError => (&[STRING], STRING),
            WriteFile => (&[STRING, TyConId::BOOL, STRING], TyConId::BOOL),
            _ => return None,
        })
    }

    /// The operator of arithmetic that stands for it, if that is not its name.
    pub fn operator(self) -> Option<&'static str> {
        let (_, operator) = self.name().split_once('.')?;
        matches!(operator, "+" | "-" | "*" | "~").then_some(operator)
    }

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
