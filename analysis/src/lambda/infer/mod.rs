//! Infers the types of a [`Tree`], with let-polymorphism under the value restriction.
//!
//! The type that the context expects is passed down, so that an error lands on the smallest part that is wrong.

mod declarations;
mod expressions;
mod primitives;
mod unify;

use jumpscope_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use self::unify::{Clash, Demand, Head, MAX_TYPE_DEPTH, MAX_TYPE_SIZE, Term, Unifier, Unknown};
use super::resolve::Outline;
use super::show::Printer;
use super::{DeclId, ExprId, Literal, Origin, PatId, PatKind, Tree, TyConId, TypeId, Types, VarId};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};

/// How many terms inference may visit: this many, and some more for each node.
const FUEL: usize = 1_000_000;
const FUEL_PER_NODE: usize = 200;

/// What has been inferred so far. That of the prelude is where each program starts.
#[derive(Debug, Clone, Default)]
pub(super) struct Inferred {
    unifier: Unifier,
    types: Types,
    /// For each variable.
    polymorphic: Vec<bool>,
    /// Each abbreviation's parameters, and what it stands for.
    abbreviations: FxHashMap<TyConId, (Vec<TypeId>, TypeId)>,
}

impl Inferred {
    /// Types the declarations and the expression, which are new in `tree`.
    pub(super) fn extend(
        &mut self,
        file: FileId,
        (tree, outline): (&Tree, &Outline),
        decls: &[DeclId],
        result: Option<ExprId>,
    ) -> Vec<Diagnostic> {
        let unknown = self.unifier.generic();
        self.unifier.fuel = FUEL + FUEL_PER_NODE * (tree.exprs.len() + tree.pats.len() + tree.annotations.len());
        self.types.exprs.resize(tree.exprs.len(), unknown);
        self.types.pats.resize(tree.pats.len(), unknown);
        self.types.variables.resize(tree.variables.len(), unknown);
        self.types.constructors.resize(tree.constructors.len(), unknown);
        self.polymorphic.resize(tree.variables.len(), true);
        let mut checker = Checker {
            file,
            tree,
            outline,
            unifier: &mut self.unifier,
            types: &mut self.types,
            polymorphic: &mut self.polymorphic,
            abbreviations: &mut self.abbreviations,
            type_variables: FxHashMap::default(),
            undecided: Vec::new(),
            bound: Vec::new(),
            diagnostics: Vec::new(),
            refused: FxHashSet::default(),
            gave_up: false,
        };
        decls.iter().for_each(|&decl| checker.declaration(decl));
        if let Some(result) = result {
            let found = checker.infer(result);
            checker.unifier.generalise(found);
            checker.check_limits(tree[result].origin);
        }
        checker.require_decided();
        checker.diagnostics
    }

    /// Nothing that is inferred later changes the types so far, so every program can share them.
    pub(super) fn share(&mut self) {
        self.types.shared = self.unifier.ids().map(|id| self.unifier.view(id)).collect();
    }

    pub(super) fn finish(mut self) -> Types {
        self.types.terms = self.unifier.ids().skip(self.types.shared.len()).map(|id| self.unifier.view(id)).collect();
        self.types
    }
}

struct Checker<'a> {
    file: FileId,
    tree: &'a Tree,
    outline: &'a Outline,
    unifier: &'a mut Unifier,
    types: &'a mut Types,
    polymorphic: &'a mut Vec<bool>,
    abbreviations: &'a mut FxHashMap<TyConId, (Vec<TypeId>, TypeId)>,
    /// The written type variables that are in scope.
    type_variables: FxHashMap<&'a str, TypeId>,
    /// The operands of `<` and `#n`. Nothing is polymorphic in those: later text must decide them.
    undecided: Vec<(TypeId, Origin)>,
    /// The variables of the patterns seen, from which each `val` takes its own.
    bound: Vec<VarId>,
    diagnostics: Vec<Diagnostic>,
    /// The operand types of comparisons that have been reported, so that the second operand is not.
    refused: FxHashSet<TypeId>,
    gave_up: bool,
}

/// The type that a context wants, and the text that is the reason.
#[derive(Debug, Clone, Copy)]
struct Expected {
    ty: TypeId,
    because: Option<(TextRange, &'static str)>,
}

impl Expected {
    fn because(ty: TypeId, origin: Origin, reason: &'static str) -> Expected {
        Expected { ty, because: origin.map(|range| (range, reason)) }
    }

    fn part(self, ty: TypeId) -> Expected {
        Expected { ty, ..self }
    }
}

impl From<TypeId> for Expected {
    fn from(ty: TypeId) -> Expected {
        Expected { ty, because: None }
    }
}

impl Checker<'_> {
    fn base(&mut self, name: TyConId) -> TypeId {
        self.unifier.named(name, &[])
    }

    fn literal(&mut self, literal: &Literal) -> TypeId {
        self.base(match literal {
            Literal::Int(_) => TyConId::INT,
            Literal::String(_) => TyConId::STRING,
            Literal::Char(_) => TyConId::CHAR,
        })
    }

    fn instance(&mut self, scheme: TypeId) -> TypeId {
        self.unifier.instantiate(scheme, &mut FxHashMap::default(), 0)
    }

    fn report(&mut self, origin: Origin, message: String) {
        if !self.unifier.exhausted {
            self.diagnostics.push(Diagnostic::new(Code::TypeError, origin.unwrap_or_default(), message));
        }
    }

    /// The types as text, with one naming of their variables.
    fn show<const N: usize>(&mut self, types: [TypeId; N]) -> [String; N] {
        let unifier = &mut *self.unifier;
        let mut printer = Printer::new(self.tree, |id| {
            let name = match unifier.term(id) {
                Term::Variable(Unknown { demand: Demand::Rigid(name), .. }) => Some(name.clone()),
                Term::Variable(Unknown { demand: Demand::Parts(known), .. }) => {
                    let last = known.iter().map(|part| part.0).max().unwrap_or(0);
                    Some(format!("(a tuple with a part #{})", last + 1))
                }
                _ => None,
            };
            (unifier.view(id), name)
        });
        printer.reserve_names(&types);
        types.map(|id| printer.show(id))
    }

    /// Demands that what stands at `origin` has the expected type.
    fn expect(&mut self, origin: Origin, found: TypeId, expected: Expected) {
        let Err(clash) = self.unifier.unify(found, expected.ty) else { return };
        let culprit = match clash {
            Clash::TooLarge => return,
            Clash::NoEquality(_) | Clash::NoOrder(_) if !self.refused.insert(self.unifier.find(expected.ty)) => return,
            Clash::NoEquality(culprit) | Clash::NoOrder(culprit) => culprit,
            Clash::Different | Clash::Circular => found,
        };
        let [wanted, found, culprit] = self.show([expected.ty, found, culprit]);
        let detail = match clash {
            Clash::Circular => ": no type can contain itself".to_owned(),
            Clash::NoEquality(_) => format!(": `=` cannot compare values of type `{culprit}`"),
            Clash::NoOrder(_) => ": only integers, strings and characters are ordered".to_owned(),
            _ if wanted == found => ": these are two types of one name".to_owned(),
            _ => String::new(),
        };
        self.report(origin, format!("expected `{wanted}`, found `{found}`{detail}"));
        if let Some((range, reason)) = expected.because.filter(|_| !self.unifier.exhausted) {
            let span = Span { file: self.file, range };
            let last = self.diagnostics.pop().map(|last| last.with_related(span, reason));
            self.diagnostics.extend(last);
        }
    }

    /// The parts of the expected type, or new variables if it is not known to have this shape.
    fn parts_or_fresh(&mut self, expected: Expected, head: Head, count: usize) -> Vec<TypeId> {
        let known = self.unifier.parts(expected.ty, head).filter(|parts| parts.len() == count);
        known.unwrap_or_else(|| (0..count).map(|_| self.unifier.fresh()).collect())
    }

    fn bind(&mut self, variable: VarId, ty: TypeId) {
        self.types.variables[variable.index()] = ty;
        self.polymorphic[variable.index()] = false;
        self.bound.push(variable);
    }

    fn pattern(&mut self, id: PatId, expected: Expected) {
        self.types.pats[id.index()] = expected.ty;
        let origin = self.tree[id].origin;
        let found = match &self.tree[id].kind {
            PatKind::Wildcard => return,
            PatKind::Variable(variable) => return self.bind(*variable, expected.ty),
            PatKind::As(variable, inner) => {
                self.bind(*variable, expected.ty);
                return self.pattern(*inner, expected);
            }
            PatKind::Error(inner) => {
                for &part in inner {
                    let unknown = self.unifier.fresh();
                    self.pattern(part, unknown.into());
                }
                return;
            }
            PatKind::Literal(literal) => self.literal(literal),
            PatKind::Constructor(constructor, None) => self.instance(self.types.of_constructor(*constructor)),
            PatKind::Constructor(constructor, Some(argument)) => {
                let function = self.instance(self.types.of_constructor(*constructor));
                let parts = self.parts_or_fresh(function.into(), Head::Function, 2);
                self.expect(origin, parts[1], expected);
                return self.pattern(*argument, parts[0].into());
            }
            PatKind::Tuple(patterns) => {
                let parts = self.parts_or_fresh(expected, Head::Tuple, patterns.len());
                patterns.iter().zip(&parts).for_each(|(&pattern, &part)| self.pattern(pattern, expected.part(part)));
                self.unifier.tuple(&parts)
            }
            PatKind::List(patterns) => {
                let element = self.parts_or_fresh(expected, Head::Named(TyConId::LIST), 1);
                patterns.iter().for_each(|&pattern| self.pattern(pattern, expected.part(element[0])));
                self.unifier.named(TyConId::LIST, &element)
            }
            PatKind::Ref(inner) => {
                let content = self.parts_or_fresh(expected, Head::Named(TyConId::REF), 1);
                self.pattern(*inner, expected.part(content[0]));
                self.unifier.named(TyConId::REF, &content)
            }
            PatKind::Typed(inner, annotation) => {
                let annotated = self.annotated(*annotation);
                self.pattern(*inner, annotated);
                annotated.ty
            }
        };
        self.expect(origin, found, expected);
    }

    fn check_limits(&mut self, origin: Origin) {
        if self.unifier.exhausted && !std::mem::replace(&mut self.gave_up, true) {
            let message = format!(
                "the types grow too large here: the limits are {MAX_TYPE_SIZE} parts and {MAX_TYPE_DEPTH} levels in \
                 one type, and {FUEL_PER_NODE} steps of inference for each node of the program"
            );
            self.diagnostics.push(Diagnostic::new(Code::LimitExceeded, origin.unwrap_or_default(), message));
        }
    }

    fn require_decided(&mut self) {
        // An earlier error may be why a type stayed open.
        if !self.diagnostics.is_empty() {
            return;
        }
        let mut reported = FxHashSet::default();
        for (operand, origin) in std::mem::take(&mut self.undecided) {
            if matches!(self.unifier.term(operand), Term::Variable(Unknown { demand: Demand::Parts(_), .. }))
                && reported.insert(self.unifier.find(operand))
            {
                self.report(origin, "nothing says how many parts this tuple has; give it a type".into());
            }
        }
    }
}
