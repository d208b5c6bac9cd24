//! The syntax of lambda: core Standard ML with try-in-unless, `finally`, failures and `letcc`.

pub mod ast;
mod declarations;
mod expressions;
mod fixity;
mod grammar;
mod lexer;
mod literal;
mod patterns;

pub use fixity::{Fixity, fixity};

use crate::Parse;
use crate::kind::syntax_kinds;

/// Parses any text. The root is an [`ast::Program`].
pub fn parse(text: &str) -> Parse<SyntaxKind> {
    grammar::program(text, lexer::lex(text))
}

syntax_kinds! {
    fixed {
        LeftParen = "(",
        RightParen = ")",
        LeftBracket = "[",
        RightBracket = "]",
        LeftBrace = "{",
        RightBrace = "}",
        Comma = ",",
        Semicolon = ";",
        Colon = ":",
        Underscore = "_",
        Bar = "|",
        Equal = "=",
        FatArrow = "=>",
        Arrow = "->",
        Hash = "#",
        AbstypeKw = "abstype",
        AndKw = "and",
        AndalsoKw = "andalso",
        AsKw = "as",
        CaseKw = "case",
        DatatypeKw = "datatype",
        DoKw = "do",
        ElseKw = "else",
        EndKw = "end",
        ExceptionKw = "exception",
        FinallyKw = "finally",
        FnKw = "fn",
        FunKw = "fun",
        FunctorKw = "functor",
        HandleKw = "handle",
        IfKw = "if",
        InKw = "in",
        InfixKw = "infix",
        InfixrKw = "infixr",
        LetKw = "let",
        LetccKw = "letcc",
        LocalKw = "local",
        NonfixKw = "nonfix",
        OfKw = "of",
        OpKw = "op",
        OpenKw = "open",
        OrelseKw = "orelse",
        OwKw = "ow",
        RaiseKw = "raise",
        RecKw = "rec",
        SigKw = "sig",
        SignatureKw = "signature",
        StructKw = "struct",
        StructureKw = "structure",
        ThenKw = "then",
        TryKw = "try",
        TypeKw = "type",
        UnlessKw = "unless",
        ValKw = "val",
        WhileKw = "while",
        WithtypeKw = "withtype",
    }
    other {
        /// Alphanumeric, symbolic or qualified: `x'`, `::`, `List.map`.
        Ident,
        TypeVariable,
        Integer,
        /// A real or a word, which lambda does not have.
        OtherNumber,
        Text,
        Character,
        /// The `<=` of `try`.
        Binds,
        /// The `*` of a tuple type.
        Star,

        Program,
        /// A name, perhaps after `op`.
        Name,
        Literal,
        Rule,
        /// `unless` and its rules.
        Unless,

        Declarations,
        ValDecl,
        ValBinding,
        FunDecl,
        Function,
        Clause,
        DatatypeDecl,
        DatatypeBinding,
        ConstructorBinding,
        TypeDecl,
        TypeBinding,
        TypeParameters,
        ExceptionDecl,
        ExceptionBinding,
        LocalDecl,
        FixityDecl,
        /// An expression among the declarations of a program.
        ExprDecl,

        NameExpr,
        SelectExpr,
        ParenExpr,
        TupleExpr,
        ListExpr,
        SequenceExpr,
        ApplyExpr,
        InfixExpr,
        TypedExpr,
        /// `andalso` or `orelse`.
        LogicalExpr,
        FnExpr,
        IfExpr,
        WhileExpr,
        CaseExpr,
        LetExpr,
        RaiseExpr,
        HandleExpr,
        FinallyExpr,
        TryExpr,
        OwExpr,
        LetccExpr,
        /// Stands where an expression is missing or could not be read.
        BrokenExpr,

        WildcardPat,
        LiteralPat,
        NamePat,
        ApplyPat,
        InfixPat,
        ParenPat,
        TuplePat,
        ListPat,
        TypedPat,
        AsPat,
        BrokenPat,

        VariableType,
        NamedType,
        /// In parentheses: one type, or the arguments of a type constructor.
        ParenType,
        TupleType,
        FunctionType,
        BrokenType,
    }
}
