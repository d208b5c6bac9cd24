//! Seeded, well-typed programs, as text, for testing the machines, the rewrites and the analysis.
//!
//! Names come from small pools, so that declarations often hide each other. Reading a reference and throwing to a
//! continuation spend fuel first, so that nearly every program ends, and soon.

mod control;
mod declarations;
mod modules;
mod values;

use std::rc::Rc;

use fastrand::Rng;

/// What a generated program may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Features {
    /// Forms that Standard ML lacks, and a final expression.
    pub added_forms: bool,
    pub continuations: bool,
    /// Exceptions, references, arrays and output. Without them and continuations, a program is pure.
    pub effects: bool,
}

impl Features {
    pub const ALL: Features = Features { added_forms: true, continuations: true, effects: true };
    pub const WITHOUT_CONTINUATIONS: Features = Features { continuations: false, ..Features::ALL };
    pub const STANDARD_ML: Features = Features { added_forms: false, ..Features::ALL };
    pub const PURE: Features = Features { added_forms: true, continuations: false, effects: false };
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Type {
    Int,
    Bool,
    String,
    Unit,
    Exn,
    /// `datatype action`, which holds functions.
    Action,
    List(Rc<Type>),
    Option(Rc<Type>),
    Ref(Rc<Type>),
    Cont(Rc<Type>),
    Pair(Rc<Type>, Rc<Type>),
    /// `{q : _, p : _}`, whose fields are written out of order.
    Record(Rc<Type>, Rc<Type>),
    Function(Rc<Type>, Rc<Type>),
}

impl Type {
    fn to(&self, result: &Type) -> Type {
        Type::Function(self.clone().into(), result.clone().into())
    }

    fn list(&self) -> Type {
        Type::List(self.clone().into())
    }
}

impl std::fmt::Display for Type {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Type::List(inner) => write!(formatter, "{inner} list"),
            Type::Option(inner) => write!(formatter, "{inner} option"),
            Type::Ref(inner) => write!(formatter, "{inner} ref"),
            Type::Cont(inner) => write!(formatter, "{inner} cont"),
            Type::Pair(left, right) => write!(formatter, "({left} * {right})"),
            Type::Record(q, p) => write!(formatter, "{{q : {q}, p : {p}}}"),
            Type::Function(from, to) => write!(formatter, "({from} -> {to})"),
            base => formatter.write_str(&format!("{base:?}").to_lowercase()),
        }
    }
}

#[derive(Clone)]
enum Entry {
    Variable(Type),
    /// With the type of its argument.
    Exception(Option<Type>),
    /// A polymorphic identity function.
    Identity,
    /// In scope, but not to be used.
    Hidden,
}

struct Generator {
    random: Rng,
    features: Features,
    scope: Vec<(String, Entry)>,
    /// How many compound expressions have been made.
    compounds: usize,
}

/// The same seed and features give the same program.
pub fn generate(seed: u64, features: Features) -> String {
    Generator { random: Rng::with_seed(seed), features, scope: Vec::new(), compounds: 0 }.program()
}

impl Generator {
    fn below(&mut self, count: usize) -> usize {
        self.random.u32(..count as u32) as usize
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| choices[self.below(choices.len())].clone())
    }

    fn word(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    /// Among them are the names that rewrites like to invent.
    fn name(&mut self) -> &'static str {
        self.word(&["a", "b", "c", "e", "f", "g", "h", "k", "v", "x", "y", "k2", "v2", "run", "loop"])
    }

    /// What is in scope and not hidden by a later declaration.
    fn visible(&self) -> Vec<(String, Entry)> {
        let is_last = |index: usize, name: &String| self.scope[index + 1..].iter().all(|(later, _)| later != name);
        self.scope
            .iter()
            .enumerate()
            .filter(|(index, (name, _))| is_last(*index, name))
            .map(|(_, entry)| entry.clone())
            .collect()
    }

    /// A visible variable whose type `fits` finds something in.
    fn variable<T: Clone>(&mut self, fits: impl Fn(&Type) -> Option<T>) -> Option<(String, T)> {
        let found = |(name, entry)| if let Entry::Variable(own) = entry { Some((name, fits(&own)?)) } else { None };
        let found: Vec<_> = self.visible().into_iter().filter_map(found).collect();
        self.pick(&found)
    }

    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let made = make(self);
        self.scope.truncate(outer);
        made
    }

    /// An expression that may use these variables too.
    fn under(&mut self, variables: &[(&str, &Type)], result: &Type, size: usize) -> String {
        self.scoped(|this| {
            this.scope.extend(variables.iter().map(|&(name, own)| (name.to_owned(), Entry::Variable(own.clone()))));
            this.expression(result, size)
        })
    }

    fn any_type(&mut self, depth: usize) -> Type {
        match self.below(if depth == 0 { 8 } else { 17 }) {
            0..=3 => Type::Int,
            4 => Type::Bool,
            5 => Type::String,
            6 if self.features.effects => Type::Exn,
            6 | 7 => Type::Unit,
            8 => Type::Action,
            9 => self.any_type(depth - 1).list(),
            10 => Type::Option(self.any_type(depth - 1).into()),
            11 => Type::Pair(self.any_type(depth - 1).into(), self.any_type(depth - 1).into()),
            16 => Type::Record(self.any_type(depth - 1).into(), self.any_type(depth - 1).into()),
            12 if self.features.effects => Type::Ref(self.any_type(depth).into()),
            _ => self.any_type(depth - 1).to(&self.any_type(depth - 1)),
        }
    }

    /// An atomic expression of about `size` nodes.
    fn expression(&mut self, result: &Type, size: usize) -> String {
        if size <= 1 {
            let variable = self.variable(|own| (own == result).then_some(())).filter(|_| !self.one_in(5));
            return variable.map_or_else(|| self.introduction(result, 0), |(name, ())| name);
        }
        loop {
            let made = match self.below(20) {
                0..=3 => Some(self.introduction(result, size)),
                4..=7 => self.use_of_variable(result, size),
                8..=12 => self.elimination(result, size),
                13..=17 if self.features.effects => self.exceptional(result, size),
                18.. if self.features.continuations => self.jump(result, size),
                _ => None,
            };
            if let Some(made) = made {
                // Some announce themselves, so that the output shows the way that control took.
                self.compounds += 1;
                let is_marked = self.features.effects && self.compounds.is_multiple_of(4);
                return if is_marked {
                    format!("(print \"@{} \"; ({made}))", self.compounds)
                } else {
                    format!("({made})")
                };
            }
        }
    }

    /// `risky` while there is fuel, and after that a plain value.
    fn fuelled(&mut self, risky: &str, result: &Type) -> String {
        match self.features.effects {
            true => format!("(if spend () then {risky} else {})", self.expression(result, 0)),
            false => format!("({risky})"),
        }
    }
}
