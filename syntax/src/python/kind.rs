//! The kinds of node and token in a Python tree, and which of ruff's they stand for.

use ruff_python_ast::NodeKind;
use ruff_python_ast::token::TokenKind;

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident $(= $($ruff:ident)|+)?,)*) => {
        /// The kind of a node or token.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum SyntaxKind {
            $($(#[$doc])* $kind,)*
        }

        impl SyntaxKind {
            const ALL: &[Self] = &[$(Self::$kind,)*];

            /// The kind that names exactly this node of ruff's, if any does.
            pub(super) fn of_node(kind: NodeKind) -> Option<Self> {
                match kind {
                    $($($(NodeKind::$ruff)|+ => Some(Self::$kind),)?)*
                    _ => None,
                }
            }
        }
    };
}

kinds! {
    /// Indentation, spaces, a backslash with its line break, or a byte-order mark.
    Whitespace,
    Newline,
    Comment,
    Name,
    Keyword,
    Number,
    /// A string or bytes literal, or a piece of an f-string or t-string.
    String,
    Punctuation,
    /// Text that is no token, or all the text of a file past a limit.
    Unknown,

    Module,
    /// The body of a statement or clause, from its first statement to its last.
    Suite,
    /// The `else` of an `if`, a loop or a `try`.
    ElseClause,
    FinallyClause,
    ElifClause = ElifElseClause,
    ExceptClause = ExceptHandlerExceptHandler,
    CaseClause = MatchCase,
    Decorator = Decorator,
    Parameters = Parameters,
    Arguments = Arguments,
    Alias = Alias,

    Function = StmtFunctionDef,
    Class = StmtClassDef,
    If = StmtIf,
    For = StmtFor,
    While = StmtWhile,
    With = StmtWith,
    Match = StmtMatch,
    Try = StmtTry,
    Raise = StmtRaise,
    Return = StmtReturn,
    Break = StmtBreak,
    Continue = StmtContinue,
    Assert = StmtAssert,
    Pass = StmtPass,
    Import = StmtImport | StmtImportFrom,
    Assignment = StmtAssign | StmtAugAssign | StmtAnnAssign,
    ExpressionStatement = StmtExpr,
    OtherStatement,

    Call = ExprCall,
    Lambda = ExprLambda,
    Tuple = ExprTuple,
    BooleanOperation = ExprBoolOp,
    Attribute = ExprAttribute,
    Variable = ExprName,
    StringLiteral = ExprStringLiteral,
    OtherExpression,
}

impl SyntaxKind {
    pub(super) fn of_token(kind: TokenKind) -> Self {
        use TokenKind as T;
        match kind {
            T::Indent | T::Dedent | T::EndOfFile => Self::Whitespace,
            T::Newline | T::NonLogicalNewline => Self::Newline,
            T::Comment => Self::Comment,
            T::Name => Self::Name,
            T::Int | T::Float | T::Complex => Self::Number,
            T::String | T::FStringStart | T::FStringMiddle | T::FStringEnd => Self::String,
            T::TStringStart | T::TStringMiddle | T::TStringEnd => Self::String,
            T::Unknown | T::IpyEscapeCommand => Self::Unknown,
            _ if kind.is_keyword() => Self::Keyword,
            _ => Self::Punctuation,
        }
    }

    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::Newline | Self::Comment)
    }

    pub fn is_statement(self) -> bool {
        (Self::Function..=Self::OtherStatement).contains(&self)
    }

    pub fn is_expression(self) -> bool {
        (Self::Call..=Self::OtherExpression).contains(&self)
    }
}

/// Python, as rowan knows it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Python {}

impl rowan::Language for Python {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Python>;
pub type SyntaxToken = rowan::SyntaxToken<Python>;
