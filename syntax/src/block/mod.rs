//! The syntax of block, Fokkinga's language.

pub mod ast;
mod expressions;
mod grammar;
mod lexer;

use crate::Parse;
use crate::kind::syntax_kinds;

/// Parses any text. The root is an [`ast::Program`].
pub fn parse(text: &str) -> Parse<SyntaxKind> {
    grammar::program(text, lexer::lex(text))
}

syntax_kinds! {
    fixed {
        Semicolon = ";",
        Comma = ",",
        Colon = ":",
        Becomes = ":=",
        LeftParen = "(",
        RightParen = ")",
        Plus = "+",
        Minus = "-",
        Star = "*",
        Equal = "=",
        NotEqual = "<>",
        Less = "<",
        LessEqual = "<=",
        Greater = ">",
        GreaterEqual = ">=",
        AndKw = "and",
        DivKw = "div",
        DoKw = "do",
        ElseKw = "else",
        EscKw = "esc",
        FalseKw = "false",
        FiKw = "fi",
        IfKw = "if",
        InKw = "in",
        ModKw = "mod",
        NewKw = "new",
        NiKw = "ni",
        NotKw = "not",
        OdKw = "od",
        OrKw = "or",
        ProcKw = "proc",
        SkipKw = "skip",
        ThenKw = "then",
        TrueKw = "true",
        VarKw = "var",
        WhileKw = "while",
    }
    other {
        Ident,
        Integer,
        /// `dialect`, `state`, `sealed-loops` and the dialects' names are keywords in the header only.
        DialectKw,
        StateKw,
        SealedLoopsKw,
        DialectName,

        Program,
        DialectHeader,
        StateHeader,
        StateVariable,
        Name,
        Assignment,
        Call,
        Escape,
        Sequence,
        Skip,
        Conditional,
        Else,
        Loop,
        Block,
        /// A statement that could not be read.
        Broken,
        VarDecl,
        ProcDecl,
        EscDecl,
        /// The parameters or arguments before the colon.
        Variables,
        /// The colon and what follows it.
        Values,
        Literal,
        Variable,
        Parenthesized,
        Unary,
        Binary,
    }
}
