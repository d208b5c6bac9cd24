//! The layout of lambda: a declaration or clause to a line, and each `|` under the keyword that its rules follow.

use jumpscope_syntax::lambda::SyntaxKind::{self, *};
use jumpscope_syntax::lambda::{self, SyntaxNode, ast};
use jumpscope_syntax::{AstNode, Parse};
use rowan::SyntaxElement;

use crate::format::Space::*;
use crate::format::{Gap, Rules};

type Part = SyntaxElement<SyntaxKind>;

impl Rules for SyntaxKind {
    fn parse(text: &str) -> Parse<Self> {
        lambda::parse(text)
    }

    fn is_spliced(node: &SyntaxNode) -> bool {
        let parent = || node.parent().filter(|parent| parent.kind() == node.kind());
        match node.kind() {
            Declarations | Function | Clause | ValBinding | TypeBinding | DatatypeBinding | Rule | Unless => true,
            StructureBinding | SignatureBinding | FunctorBinding | Ascription | Specs | StructStr | SpecsSig
            | WhereSig => true,
            IfExpr => parent().is_some() && node.next_sibling().is_none(),
            InfixExpr | InfixPat => parent().is_some_and(|parent| operator(&parent) == operator(node)),
            FunctionType => parent().is_some(),
            _ => false,
        }
    }

    fn is_aligned(node: &SyntaxNode) -> bool {
        match node.kind() {
            FnExpr => has_several(node, Rule),
            ParenExpr => !is_plain_fn(node),
            TupleExpr | ListExpr | TuplePat | ListPat | ParenPat | ParenType => true,
            RecordExpr | RecordPat | RecordType | LetStr => true,
            IfExpr | WhileExpr | CaseExpr | LetExpr | TryExpr | OwExpr | LetccExpr => true,
            _ => false,
        }
    }

    fn gap(node: &SyntaxNode, before: &Part, after: &Part) -> Gap {
        match (node.kind(), before.kind(), after.kind()) {
            // Standard ML takes `*)` for the end of a comment.
            (_, _, RightParen) if last_text(before).ends_with('*') => Gap(Blank, 0),
            (_, _, Comma | Semicolon | RightParen | RightBracket | RightBrace | Dot) => Gap(Nothing, 0),
            (SelectExpr, ..) if last_text(after).starts_with(char::is_alphanumeric) => Gap(Nothing, 0),
            (VectorExpr, ..) | (_, LambdaSign, _) => Gap(Nothing, 0),
            _ if let Some(gap) = module(node, before, after) => gap,
            (RecordExpr | RecordType, Comma, _) => Gap(Line, 1),
            (Field, Equal, _) | (_, Dot, _) => Gap(Fill, 2),
            (_, LeftParen | LeftBracket | LeftBrace, _) => Gap(Nothing, u8::from(!is_plain_fn(node))),
            (TupleExpr | ListExpr, Comma, kind) if !matches!(kind, Literal | NameExpr) => Gap(Line, 1),
            (_, Comma, _) => Gap(Fill, 1),
            (ExceptionDecl, _, AndKw) => Gap(Line, 0),
            (Program, ..) | (_, _, AndKw) => Gap(NewLine, 0),
            (SequenceExpr, ..) => Gap(Line, 0),
            (LetExpr | TryExpr | LocalDecl | LetStr, ..) if let Some(gap) = bracketing(before, after) => gap,
            (FunDecl | ValDecl | TypeDecl | DatatypeDecl, ..) => binding(node, before, after),
            _ if let Some(gap) = rules(node, before, after) => gap,
            (ApplyExpr, ..) => argument(before, after),
            (InfixExpr, Name, _) if last_text(before) == ":=" => Gap(Fill, 2),
            (InfixExpr, _, Name) if last_text(after) == ":=" => Gap(Blank, 0),
            (InfixExpr | InfixPat, _, Name) | (_, _, AndalsoKw | OrelseKw | Arrow | Star) => Gap(Fill, 0),
            (_, _, ElseKw | HandleKw | FinallyKw | OwKw) => Gap(Line, 0),
            (_, ElseKw, IfKw) => Gap(Blank, 0),
            (_, ThenKw | ElseKw | DoKw | InKw, _) => Gap(Fill, 2),
            (_, IfKw | WhileKw | CaseKw | TryKw | FinallyKw | OwKw | Binds, _) => Gap(Blank, 2),
            _ => Gap(Blank, 0),
        }
    }

    fn ends_heading(part: &Part) -> bool {
        part.kind() == InKw && part.parent().is_some_and(|parent| parent.kind() == TryExpr)
    }
}

/// `struct` and `sig` end the line of their heading, and `end` stands under its start.
fn module(node: &SyntaxNode, before: &Part, after: &Part) -> Option<Gap> {
    let is_module = matches!(node.kind(), StructureDecl | SignatureDecl | FunctorDecl | IncludeSpec | AbstypeDecl);
    let is_item = |part: &Part| ast::Decl::can_cast(part.kind()) || ast::Spec::can_cast(part.kind());
    // Declarations directly in the parentheses of a functor.
    let is_listed = |part: &Part| {
        part.parent().and_then(|list| list.parent()).is_some_and(|it| matches!(it.kind(), ApplyStr | FunctorBinding))
    };
    Some(match (before.kind(), after.kind()) {
        _ if !is_module && !matches!(node.kind(), ApplyStr | AscribedStr) => return None,
        (LeftParen, _) => Gap(Nothing, 2),
        (StructKw | SigKw, EndKw) => Gap(Blank, 0),
        (_, EndKw) => Gap(NewLine, 0),
        _ if is_item(after) => Gap(if is_listed(after) { Fill } else { NewLine }, 2),
        (_, AndKw) if matches!(after.parent()?.kind(), StructureDecl | SignatureDecl | FunctorDecl) => Gap(NewLine, 0),
        (_, WhereKw) | (Equal, LetStr | ApplyStr) => Gap(Fill, 2),
        _ => Gap(Blank, 0),
    })
}

/// The keywords of `let`, `local` and `try`, and the declarations between them.
fn bracketing(before: &Part, after: &Part) -> Option<Gap> {
    Some(match (before.kind(), after.kind()) {
        (_, InKw | UnlessKw | EndKw) => Gap(Line, 0),
        (LetKw | LocalKw | InKw, _) => Gap(Line, 2),
        (_, kind) if ast::Decl::can_cast(kind) => Gap(NewLine, 2),
        _ => return None,
    })
}

fn binding(node: &SyntaxNode, before: &Part, after: &Part) -> Gap {
    let is_one_of_several =
        || before.parent().and_then(|clause| clause.parent()).is_some_and(|it| has_several(&it, Clause));
    match (node.kind(), before.kind(), after.kind()) {
        (FunDecl, _, Bar) => Gap(NewLine, 2),
        (FunDecl, Equal, _) if is_one_of_several() => Gap(Fill, 6),
        (DatatypeDecl, Equal, _) => Gap(Line, 4),
        (DatatypeDecl, _, Bar) => Gap(Line, 2),
        (_, Equal, _) => Gap(Fill, 2),
        _ => Gap(Blank, 0),
    }
}

/// The rules of `case`, `fn`, `handle` and `unless`.
fn rules(node: &SyntaxNode, before: &Part, after: &Part) -> Option<Gap> {
    let bar = match node.kind() {
        FnExpr => 1,
        CaseExpr => 2,
        _ => 5,
    };
    Some(match (before.kind(), after.kind()) {
        (OfKw, _) if node.kind() == CaseExpr => Gap(Line, if has_several(node, Rule) { bar + 2 } else { 2 }),
        (_, Bar) => Gap(Line, bar),
        (FatArrow, _) if has_several(&before.parent()?.parent()?, Rule) => Gap(Fill, bar + 4),
        (FatArrow, _) => Gap(Fill, if node.kind() == CaseExpr { 4 } else { 2 }),
        _ => return None,
    })
}

fn argument(function: &Part, argument: &Part) -> Gap {
    if function.kind() == NameExpr && matches!(&*last_text(function), "!" | "~") {
        Gap(AsWritten, 0)
    } else if argument.as_node().is_some_and(is_plain_fn) {
        Gap(Blank, 0)
    } else {
        Gap(Fill, 2)
    }
}

/// `(fn x => body)`, which starts on the line of the function that takes it, and whose body is indented from that line.
fn is_plain_fn(node: &SyntaxNode) -> bool {
    node.kind() == ParenExpr && node.first_child().is_some_and(|it| it.kind() == FnExpr && !has_several(&it, Rule))
}

fn has_several(node: &SyntaxNode, kind: SyntaxKind) -> bool {
    node.children().filter(|child| child.kind() == kind).nth(1).is_some()
}

fn operator(infix: &SyntaxNode) -> Option<String> {
    infix.children().find(|child| child.kind() == Name).map(|name| name.to_string())
}

fn last_text(part: &Part) -> String {
    let token = part.as_node().map_or_else(|| part.as_token().cloned(), SyntaxNode::last_token);
    token.map_or_else(String::new, |token| token.text().to_owned())
}
