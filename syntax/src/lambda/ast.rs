//! Typed views of a lambda tree. Any part may be missing from text with errors.

use super::{SyntaxKind, SyntaxNode, SyntaxToken, literal};
use crate::view::{view_enums, views};

views! {
    Program { declarations: children(Decl) }
    Name { token: token(Ident), op_keyword: token(OpKw) }
    Literal {}
    Rule { pattern: child(Pat), arrow: token(FatArrow), body: child(Expr) }
    Unless { keyword: token(UnlessKw), rules: children(Rule) }

    Declarations { declarations: children(Decl) }
    ValDecl { parameters: child(TypeParameters), rec_keyword: token(RecKw), bindings: children(ValBinding) }
    ValBinding { pattern: child(Pat), value: child(Expr) }
    FunDecl { parameters: child(TypeParameters), functions: children(Function) }
    Function { clauses: children(Clause) }
    /// In `a ++ b = …` the name stands between two patterns. In `(a ++ b) c = …` it is inside the first.
    Clause { name: child(Name), patterns: children(Pat), result: child(Type), body: child(Expr) }
    DatatypeDecl { bindings: children(DatatypeBinding) }
    DatatypeBinding { parameters: child(TypeParameters), name: child(Name), constructors: children(ConstructorBinding) }
    ConstructorBinding { name: child(Name), argument: child(Type) }
    TypeDecl { bindings: children(TypeBinding) }
    TypeBinding { parameters: child(TypeParameters), name: child(Name), definition: child(Type) }
    TypeParameters { variables: children(VariableType) }
    ExceptionDecl { bindings: children(ExceptionBinding) }
    /// `exception name of argument`, or `exception name = original`.
    ExceptionBinding { name: child(Name), argument: child(Type), original: nth(Name, 1) }
    LocalDecl { hidden: child(Declarations), shown: nth(Declarations, 1) }
    FixityDecl { names: children(Name) }
    ExprDecl { value: child(Expr) }

    NameExpr { name: child(Name) }
    SelectExpr { position: token(Integer) }
    ParenExpr { inner: child(Expr) }
    TupleExpr { parts: children(Expr) }
    ListExpr { elements: children(Expr) }
    /// It holds no parentheses of its own.
    SequenceExpr { steps: children(Expr) }
    ApplyExpr { function: child(Expr), argument: nth(Expr, 1) }
    InfixExpr { left: child(Expr), operator: child(Name), right: nth(Expr, 1) }
    TypedExpr { inner: child(Expr), annotation: child(Type) }
    LogicalExpr { left: child(Expr), andalso_keyword: token(AndalsoKw), right: nth(Expr, 1) }
    FnExpr { rules: children(Rule) }
    IfExpr { condition: child(Expr), then: nth(Expr, 1), otherwise: nth(Expr, 2) }
    WhileExpr { condition: child(Expr), body: nth(Expr, 1) }
    CaseExpr { subject: child(Expr), rules: children(Rule) }
    LetExpr { declarations: child(Declarations), body: child(Expr), unless: child(Unless) }
    RaiseExpr { exception: child(Expr) }
    HandleExpr { body: child(Expr), keyword: token(HandleKw), rules: children(Rule) }
    FinallyExpr { body: child(Expr), cleanup: nth(Expr, 1) }
    TryExpr { pattern: child(Pat), bound: child(Expr), body: nth(Expr, 1), unless: child(Unless) }
    /// `try body ow fallback`, or `try body ow rule`.
    OwExpr { body: child(Expr), keyword: token(OwKw), fallback: nth(Expr, 1), rule: child(Rule) }
    LetccExpr { name: child(Name), body: child(Expr) }
    BrokenExpr {}

    WildcardPat {}
    LiteralPat { literal: child(Literal) }
    /// A variable, or a constructor if one of that name is in scope.
    NamePat { name: child(Name) }
    ApplyPat { constructor: child(Name), argument: child(Pat) }
    InfixPat { left: child(Pat), constructor: child(Name), right: nth(Pat, 1) }
    ParenPat { inner: child(Pat) }
    TuplePat { parts: children(Pat) }
    ListPat { elements: children(Pat) }
    TypedPat { inner: child(Pat), annotation: child(Type) }
    AsPat { variable: child(Pat), inner: nth(Pat, 1) }
    BrokenPat {}

    VariableType { token: token(TypeVariable) }
    NamedType { argument: child(Type), name: child(Name) }
    ParenType { parts: children(Type) }
    TupleType { parts: children(Type) }
    FunctionType { argument: child(Type), result: nth(Type, 1) }
    BrokenType {}
}

view_enums! {
    Decl { ValDecl, FunDecl, DatatypeDecl, TypeDecl, ExceptionDecl, LocalDecl, FixityDecl, ExprDecl }
    Expr {
        Literal, NameExpr, SelectExpr, ParenExpr, TupleExpr, ListExpr, SequenceExpr, ApplyExpr, InfixExpr, TypedExpr,
        LogicalExpr, FnExpr, IfExpr, WhileExpr, CaseExpr, LetExpr, RaiseExpr, HandleExpr, FinallyExpr, TryExpr, OwExpr,
        LetccExpr, BrokenExpr,
    }
    Pat { WildcardPat, LiteralPat, NamePat, ApplyPat, InfixPat, ParenPat, TuplePat, ListPat, TypedPat, AsPat, BrokenPat }
    Type { VariableType, NamedType, ParenType, TupleType, FunctionType, BrokenType }
}

/// What a literal stands for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Constant {
    Integer(i64),
    String(Vec<u8>),
    Character(u8),
}

impl Literal {
    /// `None` if it has an error.
    pub fn value(&self) -> Option<Constant> {
        let token: SyntaxToken = self.0.first_token()?;
        match token.kind() {
            SyntaxKind::Integer => literal::integer(token.text()).map(Constant::Integer),
            SyntaxKind::Text => literal::string(token.text()).ok().map(Constant::String),
            _ => literal::character(token.text()).ok().map(Constant::Character),
        }
    }
}
