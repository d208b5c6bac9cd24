//! The arguments of a call, and which of them goes to each parameter.

use smallvec::SmallVec;

use super::Eval;
use crate::python::context::ContextId;
use crate::python::ir::*;
use crate::python::symbol::Symbol;
use crate::python::value::{Atom, Value};

/// An argument, evaluated only if the callee has a use for it.
#[derive(Clone)]
pub(in crate::python) enum Operand {
    Written(ContextId, ExprId),
    Known(Value),
}

#[derive(Clone, Default)]
pub(in crate::python) struct Arguments(pub(in crate::python) SmallVec<[(ArgumentKind, Operand); 2]>);

impl Arguments {
    pub(in crate::python) fn written(context: ContextId, arguments: &[Argument]) -> Arguments {
        Arguments(arguments.iter().map(|it| (it.kind, Operand::Written(context, it.value))).collect())
    }

    pub(in crate::python) fn from_operands(operands: impl IntoIterator<Item = Operand>) -> Arguments {
        Arguments(operands.into_iter().map(|operand| (ArgumentKind::Positional, operand)).collect())
    }

    pub(in crate::python) fn of(values: impl IntoIterator<Item = Value>) -> Arguments {
        Arguments::from_operands(values.into_iter().map(Operand::Known))
    }

    pub(in crate::python) fn after(mut self, first: impl IntoIterator<Item = (ArgumentKind, Value)>) -> Arguments {
        self.0.insert_many(0, first.into_iter().map(|(kind, value)| (kind, Operand::Known(value))));
        self
    }
}

/// A call's arguments with `*` and `**` opened as far as they are known.
#[derive(Default)]
pub(super) struct Spread {
    positional: SmallVec<[Operand; 3]>,
    keywords: SmallVec<[(Symbol, Operand); 1]>,
    /// What any further positional, and any further keyword argument, may be.
    more_positional: Value,
    more_keywords: Value,
    pub(super) has_more: bool,
}

impl Eval<'_> {
    pub(super) fn spread(&mut self, arguments: &Arguments) -> Spread {
        let project = self.project;
        let mut spread = Spread::default();
        for (kind, operand) in &arguments.0 {
            match kind {
                ArgumentKind::Positional if spread.more_positional.is_empty() => {
                    spread.positional.push(operand.clone())
                }
                ArgumentKind::Positional => spread.more_positional.extend(self.operand(operand)),
                ArgumentKind::Keyword(name) => spread.keywords.push((*name, operand.clone())),
                ArgumentKind::Rest => {
                    if let Operand::Written(context, expr) = *operand
                        && let Expr::Starred(inner, _) = self.code(project.context(context).scope).expr(expr)
                        && let [Atom::Tuple(items)] = self.value(context, *inner)[..]
                        && spread.more_positional.is_empty()
                    {
                        spread.positional.extend(project.items(items).cloned().map(Operand::Known));
                    } else {
                        spread.has_more = true;
                        spread.more_positional.extend(self.operand(operand));
                    }
                }
                ArgumentKind::Keywords => {
                    spread.has_more = true;
                    let mapping = self.operand(operand);
                    spread.more_keywords.extend(self.held(&mapping, 1));
                }
            }
        }
        spread
    }

    /// The argument at a position or under a name, and whether it surely was given.
    pub(super) fn argument_for(
        &mut self,
        given: &Spread,
        position: Option<usize>,
        name: Option<Symbol>,
    ) -> (Value, bool) {
        if let Some(operand) = given.find(position, name) {
            return (self.operand(operand), true);
        }
        let positional = position.map(|_| given.more_positional.clone()).unwrap_or_default();
        (positional.with(name.map(|_| given.more_keywords.clone()).unwrap_or_default()), false)
    }

    /// What a call passes for one parameter, its default included.
    pub(super) fn argument(&mut self, function: ContextId, given: &Spread, index: usize) -> Value {
        let value = self.argument_as_written(function, given, index);
        if self.project.is_model(self.project.context(function).scope) {
            value
        } else {
            self.project.map_deep(&value, &Atom::variable)
        }
    }

    fn argument_as_written(&mut self, function: ContextId, given: &Spread, index: usize) -> Value {
        let (project, builtins) = (self.project, self.project.builtins());
        let parameters = &project.scope(project.context(function).scope).signature.parameters;
        let parameter = &parameters[index];
        match parameter.kind {
            ParameterKind::Rest => {
                let items: Vec<_> = given.positional.iter().skip(index).map(|it| self.operand(it)).collect();
                if given.more_positional.is_empty() && items.len() <= 8 {
                    return Atom::Tuple(project.list(items)).into();
                }
                project
                    .container(builtins.tuple, [given.more_positional.clone().with(items.into_iter().flatten())])
                    .into()
            }
            ParameterKind::Keywords => {
                let mut values = given.more_keywords.clone();
                for (_, operand) in
                    given.keywords.iter().filter(|(name, _)| parameters.iter().all(|it| it.name != *name))
                {
                    values.extend(self.operand(operand));
                }
                project.container(builtins.dict, [Atom::exact(builtins.str).into(), values]).into()
            }
            _ => {
                let (position, name) = address(parameter, index);
                let (value, is_given) = self.argument_for(given, position, name);
                match parameter.default.filter(|_| !is_given) {
                    Some(default) => value.with(self.value(project.parent_context(function), default)),
                    None => value.or_unknown(),
                }
            }
        }
    }
}

impl Spread {
    pub(super) fn find(&self, position: Option<usize>, name: Option<Symbol>) -> Option<&Operand> {
        let by_name = || self.keywords.iter().rfind(|(keyword, _)| Some(*keyword) == name).map(|(_, operand)| operand);
        position.and_then(|position| self.positional.get(position)).or_else(by_name)
    }
}

/// The position and the name under which a parameter can be given.
pub(super) fn address(parameter: &Parameter, index: usize) -> (Option<usize>, Option<Symbol>) {
    let position = Some(index).filter(|_| parameter.kind != ParameterKind::KeywordOnly);
    (position, Some(parameter.name).filter(|_| parameter.kind != ParameterKind::PositionalOnly))
}
