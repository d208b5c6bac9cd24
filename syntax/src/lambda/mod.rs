//! The syntax of lambda: Standard ML with try-in-unless, `finally`, failures, `letcc`, and the texts' notation.

pub mod ast;
mod declarations;
mod expressions;
mod fixity;
mod grammar;
mod lexer;
mod literal;
mod modules;
mod notation;
mod patterns;

pub use fixity::{Fixity, FixityChange, fixity};
pub use notation::plain_spelling;

use crate::Parse;
use crate::kind::syntax_kinds;

/// Parses any text. The root is an [`ast::Program`].
pub fn parse(text: &str) -> Parse<SyntaxKind> {
    parse_with(text, &[])
}

/// Parses a text in which other files change the fixity of names, in the order given.
pub fn parse_with(text: &str, changes: &[FixityChange]) -> Parse<SyntaxKind> {
    let parse = grammar::program(text, lexer::lex(text), changes);
    if parse.errors().is_empty() || parse.exceeds_limit() {
        return parse;
    }
    // It may be Standard ML that takes one of our keywords for the name of a parameter.
    let mut lexed = lexer::lex(text);
    let released = notation::release_added_keywords(text, &mut lexed);
    let plain = (!released.is_empty()).then(|| grammar::program(text, lexed, changes));
    plain.filter(|plain| plain.errors().is_empty() && notation::binds_all(plain, released)).unwrap_or(parse)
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
        Dot = ".",
        Dots = "...",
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
        Real,
        Word,
        Text,
        Character,
        /// The `<=` of `try`.
        Binds,
        /// The `*` of a tuple type.
        Star,
        /// The name or number of a field.
        Label,
        /// The `\` or `λ` of a function.
        LambdaSign,
        /// A `throw` that `to` answers. In the tree it is a name.
        ThrowKw,
        /// `:>`. This and the next six are names where they are not expected.
        Seal,
        EqtypeKw,
        IncludeKw,
        SharingKw,
        ToKw,
        WhereKw,
        WithKw,

        Program,
        /// A name, perhaps after `op`.
        Name,
        Literal,
        Rule,
        /// `unless` and its rules.
        Unless,
        /// One field of a record, of a record pattern or of a record type.
        Field,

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
        AbstypeDecl,
        OpenDecl,
        StructureDecl,
        StructureBinding,
        SignatureDecl,
        SignatureBinding,
        FunctorDecl,
        FunctorBinding,
        /// An expression among the declarations of a program.
        ExprDecl,

        StructStr,
        NameStr,
        AscribedStr,
        ApplyStr,
        LetStr,
        /// `: SIG` or `:> SIG`.
        Ascription,
        SpecsSig,
        NameSig,
        WhereSig,
        Specs,
        ValSpec,
        ValDescription,
        IncludeSpec,
        SharingSpec,

        NameExpr,
        RecordExpr,
        VectorExpr,
        /// `throw v to k`.
        ThrowExpr,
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
        RecordPat,
        ListPat,
        TypedPat,
        AsPat,
        BrokenPat,

        VariableType,
        NamedType,
        /// In parentheses: one type, or the arguments of a type constructor.
        ParenType,
        TupleType,
        RecordType,
        FunctionType,
        BrokenType,
    }
}
