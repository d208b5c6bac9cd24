//! Closures and their application: which instance a call goes to, and what the primitives do.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::store::Address;
use super::survey::Content;
use super::token::{Age, Caller, Class, Made, Opaque, Site, Token};
use super::value::{Head, Role, Value};
use super::{Activation, Effect, InstanceId};
use crate::lambda::{ExprId, FunId, Primitive};

/// How many instances of one function one call may ask for. Its further arguments share one.
const INSTANCES_PER_CALL: usize = 64;
/// How many instances of one function may know parameters by name: for the calls of their owners, and for other calls.
const INSTANCES_WITH_NAMES: (usize, usize) = (8, 2);
/// A closure of a recursive function that captures its like this deeply is taken to do so without end.
const SELF_NESTING: u8 = 4;

/// The instances other than the general ones.
pub(super) struct Calls {
    instances: FxHashMap<(Class, Option<Vec<Value>>), InstanceId>,
    per_call: FxHashMap<(ExprId, FunId), usize>,
    with_names: FxHashMap<FunId, usize>,
    /// How many more expressions they may have.
    room: usize,
}

impl Calls {
    pub(super) fn with_room(room: usize) -> Calls {
        let (instances, per_call, with_names) = Default::default();
        Calls { instances, per_call, with_names, room }
    }
}

/// How much an instance knows of its inputs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fit {
    Exact,
    /// All but the names of parameters.
    Anonymous,
    /// They are among those of many calls.
    Merged,
}

/// For each token of a callee that is another in its caller: which ones it may be there.
type Renaming = FxHashMap<Token, SmallVec<[Token; 1]>>;

impl Activation<'_, '_> {
    fn captured(&mut self, function: FunId) -> Vec<Value> {
        let profile = self.solver.survey.functions[function.index()].clone();
        self.values().spend(profile.captures.len());
        let capture = |&binder| {
            let (value, values) = (self.look_up(binder), &mut self.solver.values);
            let is_endless = profile.may_nest
                && values.depth(value) >= SELF_NESTING
                && values.holds(value, Head::Closure(function, 0));
            if is_endless { values.soup(value) } else { value }
        };
        profile.captures.iter().map(capture).collect()
    }

    pub(super) fn closure(&mut self, function: FunId) -> Value {
        let captured = self.captured(function);
        self.close(function, 0, &captured)
    }

    /// A closure that has `given` arguments among its inputs.
    fn close(&mut self, function: FunId, given: u32, inputs: &[Value]) -> Value {
        if !self.solver.is_pooled {
            return self.values().one(Head::Closure(function, given), inputs);
        }
        let pool = self.pool(function);
        for (position, &input) in inputs.iter().enumerate() {
            // Nobody will find the cells in it any more.
            self.expose(input, Value::EMPTY);
            let stored = self.values().substitute(input, &|token| match token {
                Token::Opaque(Opaque::Parameter(_)) => [Token::Opaque(Opaque::AnyParameter)].into(),
                _ => [token.aged(|_| false)].into(),
            });
            self.solver.write(Address::Input(pool, position), stored);
        }
        self.values().one(Head::Closure(function, given), &vec![Value::EMPTY; inputs.len()])
    }

    /// The instance that the calls of a function share when they get none of their own.
    fn pool(&mut self, function: FunId) -> InstanceId {
        let key = (Class { function: Some(function), caller: Caller::Any }, None);
        self.solver.calls.instances.get(&key).copied().unwrap_or_else(|| {
            let id = self.solver.add(key.0, None);
            self.solver.calls.instances.insert(key, id);
            id
        })
    }

    /// The general instance of a function captures what the general instance around it has.
    pub(super) fn declare(&mut self, functions: &[FunId]) {
        if !self.is_general() {
            return;
        }
        let own = functions.iter().copied().filter(|&function| self.tree[function].origin.is_some());
        let own: Vec<FunId> = own.collect();
        for &function in &own {
            for (position, value) in self.captured(function).into_iter().enumerate() {
                self.solver.write(Address::Input(InstanceId::general(Some(function)), position), value);
            }
        }
        own.into_iter().for_each(|function| self.solver.start(InstanceId::general(Some(function))));
    }

    pub(super) fn apply(&mut self, call: ExprId, function: Value, argument: Value) -> Value {
        let (mut results, mut effects) = (Vec::new(), Vec::new());
        let (is_guarded, earlier_escapes) = (self.solver.guarded.contains(&call), self.escapes.len());
        for entry in self.values().entries(function).iter() {
            let mut effect = Effect::Returns;
            results.push(match entry.head {
                Head::Closure(function, given) => {
                    let inputs = [&entry.parts[..], &[argument]].concat();
                    if given as usize + 1 < self.tree[function].arity() {
                        self.close(function, given + 1, &inputs)
                    } else {
                        self.enter(call, function, &inputs, &mut effect)
                    }
                }
                Head::Constructor(name) => self.values().construct(name, argument),
                Head::Named(Role::Tag, token) => self.values().one(Head::Named(Role::Packet, token), &[argument]),
                Head::Select(position) => self.values().part(argument, position),
                Head::Primitive(primitive) => {
                    if let Some(exception) = primitive.raises().filter(|_| !is_guarded) {
                        self.fail(exception);
                        effect = Effect::MayFail(exception);
                    }
                    self.overflows += usize::from(primitive.overflows());
                    self.primitive(call, primitive, argument)
                }
                Head::Named(Role::Opaque, token @ Token::Opaque(opaque)) => {
                    let anything = self.hand_over(argument, token);
                    self.escapes.push(anything);
                    (effect, self.repeats, self.is_resumed) = (Effect::CallsOpaque(opaque), true, true);
                    anything
                }
                _ => continue,
            });
            effects.push(effect);
        }
        if is_guarded {
            self.escapes.truncate(earlier_escapes);
            effects.fill(Effect::Returns);
        }
        effects.dedup();
        self.facts.effects.insert(call, effects);
        self.values().union(results)
    }

    fn primitive(&mut self, call: ExprId, primitive: Primitive, argument: Value) -> Value {
        let part = |this: &mut Self, position| this.values().part(argument, position);
        let initial = match primitive {
            Primitive::Ref => argument,
            Primitive::ArrayMake => part(self, 1),
            Primitive::ArrayFromList => self.values().element(argument),
            Primitive::Deref => return self.load(argument),
            Primitive::ArraySub => {
                let array = part(self, 0);
                return self.load(array);
            }
            Primitive::Assign | Primitive::ArrayUpdate => {
                let (cells, value) = (part(self, 0), part(self, if primitive == Primitive::Assign { 1 } else { 2 }));
                self.assign(cells, value);
                return Value::EMPTY;
            }
            _ => return Value::EMPTY,
        };
        if self.solver.survey.content(self.solver.program.types.of_expr(call)) == Content::Nothing {
            return Value::EMPTY;
        }
        let cell = self.make(Site::Cell(call));
        self.put(cell, initial);
        self.values().named(Role::Cell, Token::Made(cell))
    }

    /// Calls a function that has all its arguments.
    fn enter(&mut self, call: ExprId, function: FunId, inputs: &[Value], effect: &mut Effect) -> Value {
        let (callee, renaming) = match self.solver.survey.functions[function.index()].is_plain {
            true => (InstanceId::general(Some(function)), Renaming::default()),
            false => [Fit::Exact, Fit::Anonymous, Fit::Merged]
                .into_iter()
                .skip(if self.solver.is_pooled { 2 } else { 0 })
                .find_map(|fit| self.instance(call, function, inputs, fit))
                .expect("there is always room for a merged instance"),
        };
        self.solver.start(callee);
        let parameters = renaming.get(&Token::Opaque(Opaque::AnyParameter)).into_iter().flatten();
        let parameters = parameters.filter_map(|token| if let Token::Opaque(it) = token { Some(*it) } else { None });
        *effect = Effect::Calls(callee, parameters.collect());
        self.overflows += usize::from(self.flag(Address::Overflows(callee)));
        if self.flag(Address::Resumed(callee)) {
            (self.repeats, self.is_resumed) = (true, true);
        }
        let [result, escapes] = [Address::Result(callee), Address::Escapes(callee)].map(|address| {
            let (value, back) = (self.read(address), |it| renaming.get(&it).cloned().unwrap_or([it].into()));
            if renaming.is_empty() { value } else { self.values().substitute(value, &back) }
        });
        self.escapes.push(escapes);
        result
    }

    /// The instance that fits a call so closely, unless it would be a new one that the budgets have no room for.
    fn instance(
        &mut self,
        call: ExprId,
        function: FunId,
        inputs: &[Value],
        fit: Fit,
    ) -> Option<(InstanceId, Renaming)> {
        let profile = &self.solver.survey.functions[function.index()];
        let (is_generative, size) = (profile.is_generative, profile.size);
        let caller = match self.class == Class::TOP && !self.repeats && self.loops == 0 {
            _ if !is_generative || fit == Fit::Merged => Caller::Any,
            true => Caller::OnceAt(call),
            false => Caller::At(call),
        };
        let class = Class { function: Some(function), caller };
        let inward = |token| match token {
            Token::Made(made) if made.maker == class && made.age != Age::Only && made.age != Age::Old => {
                Token::Made(Made { age: Age::Outer, ..made })
            }
            Token::Opaque(Opaque::Parameter(_)) if fit != Fit::Exact => Token::Opaque(Opaque::AnyParameter),
            _ => token,
        };
        let mut tokens: Vec<Token> =
            inputs.iter().flat_map(|&input| self.values().relative_tokens(input)).map(|(_, token)| token).collect();
        tokens.sort_unstable();
        tokens.dedup();
        let (mut renaming, mut inputs) = (Renaming::default(), inputs.to_vec());
        if tokens.iter().any(|&token| inward(token) != token) {
            tokens.iter().for_each(|&token| renaming.entry(inward(token)).or_default().push(token));
            inputs.iter_mut().for_each(|input| *input = self.values().substitute(*input, &|it| [inward(it)].into()));
        }
        let key = (class, (fit != Fit::Merged).then(|| inputs.clone()));
        let most_named = if self.is_general() { INSTANCES_WITH_NAMES.0 } else { INSTANCES_WITH_NAMES.1 };
        let calls = &mut self.solver.calls;
        let id = match calls.instances.get(&key) {
            Some(&id) => id,
            None => {
                if fit != Fit::Merged {
                    let has_names = tokens.iter().any(|&it| matches!(inward(it), Token::Opaque(Opaque::Parameter(_))));
                    let has_names = has_names && !is_generative;
                    let (count, named) = (
                        calls.per_call.entry((call, function)).or_default(),
                        calls.with_names.entry(function).or_default(),
                    );
                    if *count >= INSTANCES_PER_CALL || (has_names && *named >= most_named) || calls.room < size {
                        return None;
                    }
                    (*count, *named, calls.room) = (*count + 1, *named + usize::from(has_names), calls.room - size);
                }
                let id = self.solver.add(class, key.1.clone());
                // Cells of its own would make each round of a recursion ask for one more instance.
                self.solver.instances[id.0 as usize].has_own_cells =
                    !tokens.iter().any(|token| matches!(token, Token::Made(made) if made.maker == class));
                self.solver.calls.instances.insert(key, id);
                id
            }
        };
        for (position, input) in inputs.into_iter().enumerate().filter(|_| fit == Fit::Merged) {
            self.solver.write(Address::Input(id, position), input);
            self.solver.store.holds_parameters |= tokens.iter().any(|token| matches!(token, Token::Opaque(_)));
        }
        Some((id, renaming))
    }
}
