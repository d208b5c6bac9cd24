//! The arguments of a call, and which of them goes to each parameter.

use smallvec::SmallVec;

use super::query::Query;
use super::{Atom, ContextId, Eval, Value};
use crate::python::bounds;
use crate::python::index::*;

/// An argument, evaluated only if the callee has a use for it.
#[derive(Clone)]
pub(crate) enum Operand {
    Written(ContextId, ExprId),
    Known(Value),
}

#[derive(Clone, Default)]
pub(crate) struct Arguments(pub(crate) SmallVec<[(ArgumentKind, Operand); 2]>);

impl Arguments {
    pub(crate) fn written(context: ContextId, arguments: &[Argument]) -> Arguments {
        Arguments(arguments.iter().map(|it| (it.kind, Operand::Written(context, it.value))).collect())
    }

    pub(crate) fn from_operands(operands: impl IntoIterator<Item = Operand>) -> Arguments {
        Arguments(operands.into_iter().map(|operand| (ArgumentKind::Positional, operand)).collect())
    }

    pub(crate) fn of(values: impl IntoIterator<Item = Value>) -> Arguments {
        Arguments::from_operands(values.into_iter().map(Operand::Known))
    }

    pub(crate) fn after(&self, first: impl IntoIterator<Item = (ArgumentKind, Value)>) -> Arguments {
        let first = first.into_iter().map(|(kind, value)| (kind, Operand::Known(value)));
        Arguments(first.chain(self.0.iter().cloned()).collect())
    }
}

/// A call's arguments with `*` and `**` opened as far as they are known.
#[derive(Default)]
pub(crate) struct Spread {
    positional: SmallVec<[Operand; 3]>,
    keywords: SmallVec<[(Symbol, Operand); 1]>,
    /// What any further positional, and any further keyword argument, may be.
    more_positional: Value,
    more_keywords: Value,
}

impl Eval<'_> {
    pub(crate) fn spread(&mut self, arguments: &Arguments) -> Spread {
        let db = self.db;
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
                        && let Expr::Starred(inner, _) = self.db.code(db.context(context).scope).expr(expr)
                        && let [Atom::Tuple(items)] = self.value(context, *inner)[..]
                        && spread.more_positional.is_empty()
                    {
                        spread.positional.extend(db.items(items).cloned().map(Operand::Known));
                    } else {
                        spread.more_positional.extend(self.operand(operand).with([Atom::Unseen]));
                    }
                }
                ArgumentKind::Keywords => {
                    let mapping = self.operand(operand);
                    let [Atom::Keywords(entries)] = mapping[..] else {
                        spread.more_keywords.extend(self.held(&mapping, 1).with([Atom::Unseen]));
                        continue;
                    };
                    for (kind, value) in db.entries(entries) {
                        if let ArgumentKind::Keyword(name) = kind {
                            spread.keywords.push((*name, Operand::Known(db.stored(*value).clone())));
                        }
                    }
                }
            }
        }
        spread
    }

    /// The argument at a position or under a name, and whether it surely was given.
    pub(crate) fn argument_for(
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
        let (db, builtins) = (self.db, self.db.builtins());
        let parameters = &db.signature(db.context(function).scope).parameters;
        let Some(parameter) = parameters.get(index) else { return Atom::UNKNOWN.into() };
        match parameter.kind {
            ParameterKind::Rest => {
                let items: Vec<_> = given.positional.iter().skip(index).map(|it| self.operand(it)).collect();
                if given.more_positional.is_empty() && items.len() <= bounds::ITEMS {
                    return Atom::Tuple(db.list(items)).into();
                }
                db.container(builtins.tuple, [given.more_positional.clone().with(items.into_iter().flatten())]).into()
            }
            ParameterKind::Keywords => {
                let is_further = |name: &Symbol| {
                    parameters.iter().all(|it| {
                        it.name != *name || it.kind != ParameterKind::Ordinary && it.kind != ParameterKind::KeywordOnly
                    })
                };
                let further = given.keywords.iter().filter(|(name, _)| is_further(name));
                let entries: Vec<_> =
                    further.map(|(name, it)| (ArgumentKind::Keyword(*name), self.operand(it))).collect();
                if given.more_keywords.is_empty() && entries.len() <= bounds::ITEMS {
                    return Atom::Keywords(db.keyed_list(entries)).into();
                }
                let values = given.more_keywords.clone().with(entries.into_iter().flat_map(|(_, value)| value));
                db.container(builtins.dict, [Atom::open(builtins.str).into(), values]).into()
            }
            _ => {
                let (position, name) = address(parameter, index);
                let (value, is_given) = self.argument_for(given, position, name);
                match parameter.has_default && !is_given {
                    true => value.joined(self.ask(Query::Default(function, index as u32))),
                    false => value.or_unknown(),
                }
            }
        }
    }

    pub(super) fn compute_default(&mut self, function: ContextId, index: u32) -> Value {
        let header = self.db.header(self.db.context(function).scope);
        let default = header.parameters.get(index as usize).and_then(|it| it[1]);
        self.union(self.db.parent_context(function), default)
    }

    pub(crate) fn operand(&mut self, operand: &Operand) -> Value {
        match operand {
            Operand::Known(value) => value.clone(),
            Operand::Written(context, expr) => self.value(*context, *expr),
        }
    }
}

impl Spread {
    /// Whether `*` or `**` may give more than is known.
    pub(super) fn has_more(&self) -> bool {
        !self.more_positional.is_empty() || !self.more_keywords.is_empty()
    }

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
