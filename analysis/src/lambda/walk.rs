//! The direct parts of a node, for passes that treat most kinds of node alike.

use super::{DeclId, ExprId, ExprKind, FunId, PatId, PatKind, Rule, Tree, VarId};

/// Whatever declares a name comes before the parts that can use it.
#[derive(Debug, Clone, Copy)]
pub(super) enum Part {
    Expr(ExprId),
    Pattern(PatId),
    Decl(DeclId),
    Function(FunId),
    Handler(Rule),
    Continuation(VarId),
}

impl Tree {
    pub(super) fn parts(&self, id: ExprId) -> Vec<Part> {
        use Part::{Expr, Pattern};
        let covered = |parts: Vec<Part>, handlers: &[Rule]| {
            parts.into_iter().chain(handlers.iter().copied().map(Part::Handler)).collect()
        };
        match &self[id].kind {
            ExprKind::Literal(_)
            | ExprKind::Variable(_)
            | ExprKind::Constructor(_)
            | ExprKind::Primitive(_)
            | ExprKind::Select(_)
            | ExprKind::Error => Vec::new(),
            ExprKind::Tuple(all) | ExprKind::List(all) | ExprKind::Sequence(all) => {
                all.iter().copied().map(Expr).collect()
            }
            &ExprKind::Fn(function) => vec![Part::Function(function)],
            &(ExprKind::Typed(inner, _) | ExprKind::Raise(inner)) => vec![Expr(inner)],
            &(ExprKind::Apply(first, second)
            | ExprKind::AndAlso(first, second)
            | ExprKind::OrElse(first, second)
            | ExprKind::While(first, second)
            | ExprKind::Finally(first, second)
            | ExprKind::Throw(first, second)) => vec![Expr(first), Expr(second)],
            &ExprKind::If(condition, then, otherwise) => vec![Expr(condition), Expr(then), Expr(otherwise)],
            ExprKind::Case(subject, rules) => {
                let rules = rules.iter().flat_map(|rule| [Pattern(rule.pattern), Expr(rule.body)]);
                [Expr(*subject)].into_iter().chain(rules).collect()
            }
            ExprKind::Let { decls, body, handlers } => {
                covered(decls.iter().copied().map(Part::Decl).chain([Expr(*body)]).collect(), handlers)
            }
            ExprKind::Handle(body, handlers) => covered(vec![Expr(*body)], handlers),
            ExprKind::Try { pattern, bound, body, handlers } => {
                covered(vec![Expr(*bound), Pattern(*pattern), Expr(*body)], handlers)
            }
            &ExprKind::Letcc(variable, body) => vec![Part::Continuation(variable), Expr(body)],
        }
    }

    /// The variables that a pattern binds.
    pub(super) fn variables_of(&self, pattern: PatId) -> Vec<VarId> {
        let (mut pending, mut variables) = (vec![pattern], Vec::new());
        while let Some(pattern) = pending.pop() {
            match &self[pattern].kind {
                PatKind::Wildcard | PatKind::Literal(_) => {}
                PatKind::Variable(variable) => variables.push(*variable),
                PatKind::As(variable, inner) => {
                    variables.push(*variable);
                    pending.push(*inner);
                }
                PatKind::Constructor(_, argument) => pending.extend(argument),
                PatKind::Ref(inner) | PatKind::Typed(inner, _) => pending.push(*inner),
                PatKind::Tuple(parts) | PatKind::List(parts) | PatKind::Error(parts) => pending.extend(parts),
            }
        }
        variables
    }

    /// What a pattern tests, without the annotations and names around it.
    pub(super) fn tested(&self, mut pattern: PatId) -> &PatKind {
        while let PatKind::As(_, inner) | PatKind::Typed(inner, _) = self[pattern].kind {
            pattern = inner;
        }
        &self[pattern].kind
    }

    /// The variable that a pattern binds to all that it matches.
    pub(super) fn name_of(&self, pattern: PatId) -> Option<VarId> {
        match self[pattern].kind {
            PatKind::Variable(variable) | PatKind::As(variable, _) => Some(variable),
            PatKind::Typed(inner, _) => self.name_of(inner),
            _ => None,
        }
    }

    /// The value restriction: whether evaluating it does nothing but build a value.
    pub(super) fn is_value(&self, id: ExprId) -> bool {
        match &self[id].kind {
            ExprKind::Literal(_)
            | ExprKind::Variable(_)
            | ExprKind::Constructor(_)
            | ExprKind::Primitive(_)
            | ExprKind::Select(_)
            | ExprKind::Fn(_)
            | ExprKind::Error => true,
            ExprKind::Tuple(parts) | ExprKind::List(parts) => parts.iter().all(|&part| self.is_value(part)),
            ExprKind::Typed(inner, _) => self.is_value(*inner),
            ExprKind::Apply(function, argument) => {
                matches!(self[*function].kind, ExprKind::Constructor(_)) && self.is_value(*argument)
            }
            _ => false,
        }
    }

    /// An expression without the annotations around it.
    pub(super) fn bare(&self, mut expr: ExprId) -> &ExprKind {
        while let ExprKind::Typed(inner, _) = self[expr].kind {
            expr = inner;
        }
        &self[expr].kind
    }
}

impl ExprKind {
    /// The rules of a `handle` or an `unless`.
    pub(super) fn handlers(&self) -> &[Rule] {
        match self {
            ExprKind::Handle(_, handlers) | ExprKind::Let { handlers, .. } | ExprKind::Try { handlers, .. } => handlers,
            _ => &[],
        }
    }
}
