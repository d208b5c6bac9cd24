//! Infers the types of a [`Tree`], with let-polymorphism under the value restriction.
//!
//! The type that the context expects is passed down, so that an error lands on the smallest part that is wrong.

mod declarations;
mod expressions;
mod primitives;
mod signatures;
mod unify;

use jumpscope_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use self::unify::{Clash, Demand, Head, MAX_TYPE_DEPTH, MAX_TYPE_SIZE, Term, Unifier, Unknown};
use super::overloads::ORDERED;
use super::resolve::Outline;
use super::show::Printer;
use super::{DeclId, ExprId, ExprKind, Literal, Origin, PatId, PatKind, Tree, TyConId, Type, TypeId, Types, VarId};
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
}

impl Inferred {
    /// Types the declarations and the expression, which are new in `tree`.
    pub(super) fn extend(
        &mut self,
        file: FileId,
        (tree, outline, text): (&Tree, &Outline, &str),
        decls: &[DeclId],
        result: Option<ExprId>,
    ) -> Vec<Diagnostic> {
        let (first, unknown) = (self.unifier.ids().len(), self.unifier.generic());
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
            text,
            unsealed_from: u32::MAX,
            advice: None,
            is_in_result: false,
            unifier: &mut self.unifier,
            types: &mut self.types,
            polymorphic: &mut self.polymorphic,
            type_variables: FxHashMap::default(),
            undecided: Vec::new(),
            bound: Vec::new(),
            diagnostics: Vec::new(),
            refused: FxHashSet::default(),
            gave_up: false,
        };
        checker.records();
        decls.iter().for_each(|&decl| checker.declaration(decl));
        if let Some(result) = result {
            checker.is_in_result = true;
            let found = checker.infer(result);
            checker.unifier.generalise(found);
            checker.check_limits(tree[result].origin);
        }
        checker.require_decided();
        checker.find_representations(first);
        checker.diagnostics
    }

    /// Nothing that is inferred later changes the types so far, so every program can share them.
    pub(super) fn share(&mut self) {
        self.types.shared = self.unifier.ids().map(|id| self.unifier.view(id)).collect();
    }

    pub(super) fn finish(mut self) -> Types {
        for id in self.unifier.ids().skip(self.types.shared.len()) {
            let hidden = self.unifier.representation(id);
            let name = self.unifier.alias(id).or_else(|| hidden.map(|_| self.unifier.view(id)));
            self.types.names.extend(name.map(|name| (id, name)));
            self.types.sealed.extend(hidden.map(|_| id));
            self.types.terms.push(self.unifier.view(hidden.unwrap_or(id)));
        }
        self.types
    }
}

struct Checker<'a> {
    file: FileId,
    tree: &'a Tree,
    outline: &'a Outline,
    text: &'a str,
    /// The types from this number on are seen through, although `:>` hides them.
    unsealed_from: u32,
    /// What to add to an error in the pattern that is being checked.
    advice: Option<&'static str>,
    /// In the final expression, where a `let` is as far out as a declaration at the top level.
    is_in_result: bool,
    unifier: &'a mut Unifier,
    types: &'a mut Types,
    polymorphic: &'a mut Vec<bool>,
    /// The written type variables that are in scope.
    type_variables: FxHashMap<&'a str, TypeId>,
    /// The operands of `<`, `+` and `#n`. Nothing is polymorphic in those: later text must decide them.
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
            Literal::Real(_) => TyConId::REAL,
            Literal::Word(_) => TyConId::WORD,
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
                    let positions: Option<Vec<usize>> = known.iter().map(|part| part.0.parse().ok()).collect();
                    Some(match positions.and_then(|positions| positions.into_iter().max()) {
                        Some(last) => format!("(a tuple with a part #{last})"),
                        None => {
                            format!("{{{}...}}", known.iter().map(|part| format!("{}, ", part.0)).collect::<String>())
                        }
                    })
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
        let advice = self.advice.map(str::to_owned).or_else(|| self.advise(origin, found, expected));
        let culprit = match clash {
            Clash::TooLarge => return,
            Clash::NoEquality(_) | Clash::NoOrder(_) if !self.refused.insert(self.unifier.find(expected.ty)) => return,
            Clash::NoEquality(culprit) | Clash::NoOrder(culprit) => culprit,
            Clash::Different | Clash::Circular => found,
        };
        let [wanted, found, culprit] = self.show([expected.ty, found, culprit]);
        let detail = match clash {
            Clash::Circular => ": no type can contain itself".to_owned(),
            Clash::NoEquality(_) if culprit == "real" => ": `=` cannot compare reals; use `Real.==`, or `<`".to_owned(),
            Clash::NoEquality(_) => format!(": `=` cannot compare values of type `{culprit}`"),
            Clash::NoOrder(_) => ": only numbers, strings and characters are ordered".to_owned(),
            _ if wanted == found => ": these are two types of one name".to_owned(),
            _ => advice.map(|advice| format!(": {advice}")).unwrap_or_default(),
        };
        self.report(origin, format!("expected `{wanted}`, found `{found}`{detail}"));
        if let Some((range, reason)) = expected.because.filter(|_| !self.unifier.exhausted) {
            let span = Span { file: self.file, range };
            let last = self.diagnostics.pop().map(|last| last.with_related(span, reason));
            self.diagnostics.extend(last);
        }
    }

    /// A short piece of the user's text.
    fn quote(&self, origin: Origin) -> Option<&str> {
        let text = self.text.get(std::ops::Range::<usize>::from(origin?))?;
        (!text.is_empty() && text.len() <= 30 && !text.contains(|it: char| it.is_control() || it == '`'))
            .then_some(text)
    }

    /// What to do about a common mismatch.
    fn advise(&mut self, origin: Origin, found: TypeId, expected: Expected) -> Option<String> {
        let operator = self.quote(expected.because.map(|because| because.0)).map(str::to_owned);
        let advice = match (self.unifier.view(found), self.unifier.view(expected.ty), operator.as_deref()) {
            (Type::Function(..), Type::Constructor(..), _) => {
                let is_here = |it: &&super::Expr| it.origin == origin && matches!(it.kind, ExprKind::Constructor(_));
                let name = self.quote(origin).filter(|_| self.diagnostics.len() < 100)?;
                self.tree.exprs.iter().find(is_here)?;
                return Some(format!("`{name}` takes an argument, so write `{name} (…)`"));
            }
            (Type::Constructor(found, _), Type::Constructor(wanted, _), operator) => match (found, wanted, operator) {
                (TyConId::INT, TyConId::REAL, Some("/")) => "`/` divides reals, and `div` divides integers",
                (TyConId::REAL, TyConId::INT, Some("div")) => "`div` divides integers, and `/` divides reals",
                (TyConId::INT, TyConId::REAL, _) => "`real n` makes a real of an integer, and `1.0` is one",
                (TyConId::REAL, TyConId::INT, _) => {
                    "`real n` makes a real of an integer, and `round x` an integer of a real"
                }
                (TyConId::STRING, TyConId::INT, Some("+")) => "`^` joins strings",
                (TyConId::LIST, TyConId::INT, Some("+")) => "`@` joins lists",
                (TyConId::INT, TyConId::STRING, Some("print" | "^")) => "`Int.toString` writes an integer",
                (TyConId::STRING, TyConId::EXN, _) => "raise an exception that carries it, as in `raise Fail \"…\"`",
                (TyConId::REF, TyConId::INT | TyConId::BOOL, _) => "`!r` reads a reference",
                _ => return None,
            },
            _ => return None,
        };
        Some(advice.to_owned())
    }

    /// A tuple or a record of which only some parts are known yet.
    fn partly_known(&mut self, labels: &[String], origin: Origin) -> (TypeId, Vec<TypeId>) {
        let parts: Vec<TypeId> = labels.iter().map(|_| self.unifier.fresh()).collect();
        let known = labels.iter().map(|label| label.as_str().into()).zip(parts.iter().copied()).collect();
        let whole = self.unifier.variable(false, Demand::Parts(known));
        self.undecided.push((whole, origin));
        (whole, parts)
    }

    /// Arithmetic is on integers, unless its own declaration at the top level says otherwise.
    fn default_numbers(&mut self, from: usize) {
        for at in from..self.undecided.len() {
            let operand = self.undecided[at].0;
            if matches!(self.unifier.term(operand), Term::Variable(Unknown { demand: Demand::Among(all), .. }) if *all != ORDERED)
            {
                let int = self.base(TyConId::INT);
                _ = self.unifier.unify(operand, int);
            }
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
            PatKind::Error(inner) if let Some(labels) = self.outline.flexible.get(&id) => {
                let (whole, parts) = self.partly_known(labels, origin);
                self.expect(origin, whole, expected);
                return inner.iter().zip(parts).for_each(|(&pattern, part)| self.pattern(pattern, part.into()));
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
            if let Term::Variable(Unknown { demand: Demand::Parts(known), .. }) = self.unifier.term(operand).clone()
                && reported.insert(self.unifier.find(operand))
            {
                let is_tuple = !known.is_empty() && known.iter().all(|part| part.0.parse::<usize>().is_ok());
                let question = if is_tuple { "how many parts this tuple has" } else { "which fields this record has" };
                self.report(origin, format!("nothing says {question}; give it a type"));
            }
        }
    }
}
