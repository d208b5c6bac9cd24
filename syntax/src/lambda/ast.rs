//! Typed views of a lambda tree. Any part may be missing from text with errors.

use super::{SyntaxKind, SyntaxNode, SyntaxToken, literal};
use crate::view::{view_enums, views};

views! {
    Program { declarations: children(Decl) }
    Name { token: token(Ident), op_keyword: token(OpKw) }
    Literal {}
    Rule { pattern: child(Pat), arrow: token(FatArrow), body: child(Expr) }
    Unless { keyword: token(UnlessKw), rules: children(Rule) }
    /// In a pattern such as `{name, age : int}` there is no label, and the variable is taken for it.
    Field { label: token(Label), value: child(Expr), pattern: child(Pat), annotation: child(Type) }

    Declarations { declarations: children(Decl) }
    ValDecl { parameters: child(TypeParameters), rec_keyword: token(RecKw), bindings: children(ValBinding) }
    ValBinding { pattern: child(Pat), value: child(Expr) }
    FunDecl { parameters: child(TypeParameters), functions: children(Function) }
    Function { clauses: children(Clause) }
    /// In `a ++ b = …` the name stands between two patterns. In `(a ++ b) c = …` it is inside the first.
    Clause { name: child(Name), patterns: children(Pat), result: child(Type), body: child(Expr) }
    DatatypeDecl { bindings: children(DatatypeBinding), withtype: children(TypeBinding) }
    /// With constructors, or `datatype name = datatype original`.
    DatatypeBinding {
        parameters: child(TypeParameters), name: child(Name), original: nth(Name, 1),
        constructors: children(ConstructorBinding),
    }
    ConstructorBinding { name: child(Name), argument: child(Type) }
    TypeDecl { eqtype_keyword: token(EqtypeKw), bindings: children(TypeBinding) }
    TypeBinding { parameters: child(TypeParameters), name: child(Name), definition: child(Type) }
    TypeParameters { variables: children(VariableType) }
    ExceptionDecl { bindings: children(ExceptionBinding) }
    /// `exception name of argument`, or `exception name = original`.
    ExceptionBinding { name: child(Name), argument: child(Type), original: nth(Name, 1) }
    LocalDecl { hidden: child(Declarations), shown: nth(Declarations, 1) }
    FixityDecl { names: children(Name) }
    ExprDecl { value: child(Expr) }
    AbstypeDecl { datatypes: child(DatatypeDecl), body: child(Declarations) }
    OpenDecl { names: children(Name) }
    StructureDecl { bindings: children(StructureBinding) }
    /// In a signature it has no body.
    StructureBinding { name: child(Name), ascription: child(Ascription), body: child(Str) }
    SignatureDecl { bindings: children(SignatureBinding) }
    SignatureBinding { name: child(Name), body: child(Sig) }
    FunctorDecl { bindings: children(FunctorBinding) }
    /// `name (parameter : signature)`, or `name (specs)`.
    FunctorBinding {
        name: child(Name), parameter: nth(Name, 1), signature: child(Sig), specs: child(Specs),
        ascription: child(Ascription), body: child(Str),
    }

    StructStr { declarations: child(Declarations) }
    NameStr { name: child(Name) }
    AscribedStr { inner: child(Str), ascription: child(Ascription) }
    /// `functor (argument)`, or `functor (declarations)`.
    ApplyStr { functor: child(Name), argument: child(Str), declarations: child(Declarations) }
    LetStr { declarations: child(Declarations), body: child(Str) }
    Ascription { seal: token(Seal), signature: child(Sig) }
    SpecsSig { specs: child(Specs) }
    NameSig { name: child(Name) }
    WhereSig { inner: child(Sig), bindings: children(TypeBinding) }
    Specs { specs: children(Spec) }
    ValSpec { descriptions: children(ValDescription) }
    ValDescription { name: child(Name), annotation: child(Type) }
    IncludeSpec { signatures: children(Sig) }
    SharingSpec { type_keyword: token(TypeKw), names: children(Name) }

    NameExpr { name: child(Name) }
    SelectExpr { label: token(Label) }
    RecordExpr { fields: children(Field) }
    VectorExpr { elements: child(ListExpr) }
    ThrowExpr { keyword: child(Name), value: child(Expr), target: nth(Expr, 1) }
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
    LetccExpr { name: child(Name), annotation: child(Type), body: child(Expr) }
    BrokenExpr {}

    WildcardPat {}
    LiteralPat { literal: child(Literal) }
    /// A variable, or a constructor if one of that name is in scope.
    NamePat { name: child(Name) }
    ApplyPat { constructor: child(Name), argument: child(Pat) }
    InfixPat { left: child(Pat), constructor: child(Name), right: nth(Pat, 1) }
    ParenPat { inner: child(Pat) }
    TuplePat { parts: children(Pat) }
    RecordPat { fields: children(Field), dots: token(Dots) }
    ListPat { elements: children(Pat) }
    TypedPat { inner: child(Pat), annotation: child(Type) }
    AsPat { variable: child(Pat), inner: nth(Pat, 1) }
    BrokenPat {}

    VariableType { token: token(TypeVariable) }
    NamedType { argument: child(Type), name: child(Name) }
    ParenType { parts: children(Type) }
    TupleType { parts: children(Type) }
    RecordType { fields: children(Field) }
    FunctionType { argument: child(Type), result: nth(Type, 1) }
    BrokenType {}
}

view_enums! {
    Decl {
        ValDecl, FunDecl, DatatypeDecl, TypeDecl, ExceptionDecl, LocalDecl, FixityDecl, ExprDecl, AbstypeDecl, OpenDecl,
        StructureDecl, SignatureDecl, FunctorDecl,
    }
    /// A structure.
    Str { StructStr, NameStr, AscribedStr, ApplyStr, LetStr }
    Sig { SpecsSig, NameSig, WhereSig }
    /// What a signature asks for.
    Spec { ValSpec, TypeDecl, DatatypeDecl, ExceptionDecl, StructureDecl, IncludeSpec, SharingSpec }
    Expr {
        Literal, NameExpr, SelectExpr, ParenExpr, TupleExpr, ListExpr, SequenceExpr, ApplyExpr, InfixExpr, TypedExpr,
        LogicalExpr, FnExpr, IfExpr, WhileExpr, CaseExpr, LetExpr, RaiseExpr, HandleExpr, FinallyExpr, TryExpr, OwExpr,
        LetccExpr, RecordExpr, VectorExpr, ThrowExpr, BrokenExpr,
    }
    Pat {
        WildcardPat, LiteralPat, NamePat, ApplyPat, InfixPat, ParenPat, TuplePat, RecordPat, ListPat, TypedPat, AsPat,
        BrokenPat,
    }
    Type { VariableType, NamedType, ParenType, TupleType, RecordType, FunctionType, BrokenType }
}

/// What a literal stands for.
#[derive(Debug, Clone, PartialEq)]
pub enum Constant {
    Integer(i64),
    Real(f64),
    Word(u64),
    String(Vec<u8>),
    Character(u8),
}

impl Literal {
    /// `None` if it has an error.
    pub fn value(&self) -> Option<Constant> {
        let token: SyntaxToken = self.0.first_token()?;
        match token.kind() {
            SyntaxKind::Integer => literal::integer(token.text()).map(Constant::Integer),
            SyntaxKind::Real => literal::real(token.text()).map(Constant::Real),
            SyntaxKind::Word => literal::word(token.text()).map(Constant::Word),
            SyntaxKind::Text => literal::string(token.text()).ok().map(Constant::String),
            _ => literal::character(token.text()).ok().map(Constant::Character),
        }
    }
}
