//! Typed views of a block tree. Any part may be missing from text with errors.

use super::{SyntaxKind, SyntaxNode, SyntaxToken};
use crate::kind::Kind;
use crate::view::{view_enums, views};

/// The words that may follow `dialect`.
pub const DIALECTS: [&str; 5] = ["none", "single", "multiple", "any", "unrestricted"];

views! {
    Program { dialect: child(DialectHeader), state: child(StateHeader), body: child(Stmt) }
    DialectHeader { name: token(DialectName), sealed_loops: token(SealedLoopsKw) }
    StateHeader { variables: children(StateVariable) }
    StateVariable { name: child(Name), value: child(Literal) }
    Name {}

    Assignment { target: child(Name), value: child(Expr) }
    Call { callee: child(Name), variables: child(Variables), values: child(Values) }
    Escape { target: child(Name) }
    Sequence { statements: children(Stmt) }
    Skip {}
    Conditional { condition: child(Expr), then: child(Stmt), otherwise: child(Else) }
    Else { body: child(Stmt) }
    Loop { condition: child(Expr), body: child(Stmt) }
    Block { declaration: child(Decl), body: child(Stmt) }
    Broken {}

    VarDecl { name: child(Name), value: child(Expr) }
    ProcDecl { name: child(Name), variables: child(Variables), values: child(Values), body: child(Stmt) }
    EscDecl { name: child(Name), body: child(Stmt) }
    Variables { names: children(Name) }
    /// It holds names in a declaration, and expressions in a call.
    Values { names: children(Name), expressions: children(Expr) }

    Literal { digits: token(Integer), minus: token(Minus), true_keyword: token(TrueKw) }
    Variable { name: child(Name) }
    Parenthesized { inner: child(Expr) }
    Unary { not_keyword: token(NotKw), operand: child(Expr) }
    Binary { left: child(Expr), right: nth(Expr, 1) }
}

view_enums! {
    Stmt { Assignment, Call, Escape, Sequence, Skip, Conditional, Loop, Block, Broken }
    Decl { VarDecl, ProcDecl, EscDecl }
    Expr { Literal, Variable, Parenthesized, Unary, Binary }
}

impl Literal {
    /// `None` for `true`, `false` and an integer that does not fit.
    pub fn integer(&self) -> Option<i64> {
        integer(self.digits()?.text(), self.minus().is_some())
    }
}

impl Binary {
    pub fn operator(&self) -> Option<SyntaxToken> {
        self.0.children_with_tokens().filter_map(|child| child.into_token()).find(|token| !token.kind().is_trivia())
    }
}

pub(super) fn integer(digits: &str, negative: bool) -> Option<i64> {
    let magnitude = i128::from(digits.parse::<u64>().ok()?);
    i64::try_from(if negative { -magnitude } else { magnitude }).ok()
}
