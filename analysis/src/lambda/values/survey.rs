//! What the text alone says about each function: what it captures, what it makes, and which values matter.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lambda::table::Table;
use crate::lambda::walk::Part;
use crate::lambda::{
    Compiled, ConId, DeclId, DeclKind, ExprId, ExprKind, FunId, PatId, PatKind, Primitive, Tree, TyConId, Type, TypeId,
    VarId,
};

/// A name that has a value at run time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Binder {
    Variable(VarId),
    Exception(ConId),
}

/// What the values of a type can hold of functions, exceptions and continuations.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Nothing,
    /// It is one of those, or a cell.
    Itself,
    Anything,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Profile {
    /// The local names that it needs. A function declared by `fun` is not captured, but built again from its own.
    pub(super) captures: Rc<[Binder]>,
    /// Whether its own body makes an exception, a continuation or a cell that matters.
    pub(super) is_generative: bool,
    /// Whether it is analysed in the same way whoever calls it.
    pub(super) is_plain: bool,
    /// Whether it stands inside a recursive function, and so may come to capture its own closures without end.
    pub(super) may_nest: bool,
    pub(super) size: usize,
}

pub(super) struct Survey<'a> {
    program: &'a Compiled,
    pub(super) functions: Vec<Profile>,
    /// The function that each name of a `fun` stands for.
    pub(super) declared: FxHashMap<VarId, FunId>,
    pub(super) globals: FxHashSet<Binder>,
    /// The functions that stand for functors.
    pub(super) functors: FxHashSet<FunId>,
    /// The function in whose own text each variable is bound.
    pub(super) owners: Vec<Option<FunId>>,
    rich_datatypes: FxHashSet<TyConId>,
    contents: Table<TypeId, Content>,
}

/// A `fn`, or the functions of one `fun`.
#[derive(Default)]
struct Group {
    functions: Vec<FunId>,
    parent: Option<usize>,
    free: IndexSet<Binder>,
    is_recursive: bool,
}

struct Walk<'s, 'a> {
    survey: &'s mut Survey<'a>,
    tree: &'a Tree,
    /// In the order of the text.
    groups: Vec<Group>,
    open: Vec<usize>,
    group_of: FxHashMap<VarId, usize>,
    /// For each name that may be captured, how many groups are open where it is bound.
    depths: FxHashMap<Binder, usize>,
    function: Option<FunId>,
    fuel: &'s mut usize,
}

impl<'a> Survey<'a> {
    pub(super) fn new(program: &'a Compiled, fuel: &mut usize) -> Survey<'a> {
        let tree = &program.tree;
        let (functions, owners) = (vec![Profile::default(); tree.functions.len()], vec![None; tree.variables.len()]);
        let (declared, globals, functors, rich_datatypes, contents) = Default::default();
        let mut survey = Survey { program, functions, declared, globals, functors, owners, rich_datatypes, contents };
        survey.find_rich_datatypes();
        let (groups, open, group_of, depths) = Default::default();
        let mut walk = Walk { survey: &mut survey, tree, groups, open, group_of, depths, function: None, fuel };
        tree.prelude.iter().chain(&tree.top_level).for_each(|&decl| walk.declaration(decl, true));
        tree.result.into_iter().for_each(|result| walk.part(Part::Expr(result)));
        walk.close_captures();
        survey
    }

    fn find_rich_datatypes(&mut self) {
        let (tree, types) = (&self.program.tree, &self.program.types);
        let (mut rich, mut users) = (vec![TyConId::EXN, TyConId::CONT], FxHashMap::<_, Vec<_>>::default());
        for (constructor, id) in tree.constructors.iter().zip(0..).filter(|(it, _)| !it.is_exception()) {
            let &Type::Function(argument, _) = types.get(types.of_constructor(ConId(id))) else { continue };
            let (mut pending, mut seen) = (vec![argument], FxHashSet::default());
            while let Some(ty) = pending.pop() {
                match types.get(ty) {
                    _ if !seen.insert(ty) => {}
                    Type::Function(..) => rich.push(constructor.owner),
                    Type::Tuple(parts) => pending.extend(parts),
                    Type::Constructor(name, arguments) => {
                        users.entry(*name).or_default().push(constructor.owner);
                        pending.extend(arguments);
                    }
                    Type::Variable { .. } => {}
                }
            }
        }
        while let Some(datatype) = rich.pop() {
            self.rich_datatypes.insert(datatype);
            rich.extend(users.remove(&datatype).unwrap_or_default());
        }
    }

    pub(super) fn content(&mut self, ty: TypeId) -> Content {
        let program = self.program;
        if !program.diagnostics.is_empty() {
            return Content::Anything;
        }
        if let Some(known) = self.contents.get(ty) {
            return known;
        }
        let content = match program.types.get(ty) {
            Type::Variable { .. } => Content::Anything,
            Type::Function(..) | Type::Constructor(TyConId::EXN | TyConId::CONT, _) => Content::Itself,
            Type::Constructor(name, _) if self.rich_datatypes.contains(name) => Content::Anything,
            Type::Constructor(_, parts) | Type::Tuple(parts)
                if parts.iter().all(|&part| self.content(part) == Content::Nothing) =>
            {
                Content::Nothing
            }
            Type::Constructor(TyConId::REF | TyConId::ARRAY, _) => Content::Itself,
            _ => Content::Anything,
        };
        self.contents.insert(ty, content);
        content
    }

    pub(super) fn matters(&mut self, variable: VarId) -> bool {
        self.content(self.program.types.of_variable(variable)) != Content::Nothing
    }
}

impl Walk<'_, '_> {
    fn profile(&mut self) -> Option<&mut Profile> {
        self.function.map(|function| &mut self.survey.functions[function.index()])
    }

    fn generates(&mut self) {
        self.profile().into_iter().for_each(|profile| profile.is_generative = true);
    }

    fn bind(&mut self, binder: Binder, is_global: bool) {
        if let Binder::Variable(variable) = binder {
            self.survey.owners[variable.index()] = self.function;
            if !self.survey.matters(variable) {
                return;
            }
        }
        if is_global {
            self.survey.globals.insert(binder);
        } else {
            self.depths.insert(binder, self.open.len());
        }
    }

    fn refer(&mut self, binder: Binder) {
        let own = if let Binder::Variable(variable) = binder { self.group_of.get(&variable).copied() } else { None };
        if let Some(group) = own.filter(|group| self.open.binary_search(group).is_ok()) {
            self.groups[group].is_recursive = true;
        }
        let Some(&depth) = self.depths.get(&binder) else { return };
        for &group in self.open.iter().skip(depth).rev() {
            if Some(group) == own || *self.fuel == 0 || !self.groups[group].free.insert(binder) {
                break;
            }
            *self.fuel -= 1;
        }
    }

    fn pattern(&mut self, id: PatId, is_global: bool) {
        match &self.tree[id].kind {
            PatKind::Wildcard | PatKind::Literal(_) => {}
            &PatKind::Variable(variable) => self.bind(Binder::Variable(variable), is_global),
            &PatKind::As(variable, inner) => {
                self.bind(Binder::Variable(variable), is_global);
                self.pattern(inner, is_global);
            }
            &PatKind::Constructor(name, argument) => {
                self.refer(Binder::Exception(name));
                argument.into_iter().for_each(|argument| self.pattern(argument, is_global));
            }
            &(PatKind::Ref(inner) | PatKind::Typed(inner, _)) => self.pattern(inner, is_global),
            PatKind::Tuple(parts) | PatKind::List(parts) | PatKind::Error(parts) => {
                parts.iter().for_each(|&part| self.pattern(part, is_global));
            }
        }
    }

    fn declaration(&mut self, id: DeclId, is_global: bool) {
        match &self.tree[id].kind {
            DeclKind::Val(bindings) => {
                for &(pattern, value) in bindings {
                    self.expression(value);
                    self.pattern(pattern, is_global);
                }
            }
            DeclKind::Fun(functions) => {
                self.survey.functors.extend(functions.iter().filter(|_| self.tree.functors.contains(&id)));
                self.group(functions, is_global);
            }
            DeclKind::Exception(exceptions) => {
                self.generates();
                exceptions.iter().for_each(|&exception| self.bind(Binder::Exception(exception), is_global));
            }
            DeclKind::Local(hidden, shown) => {
                hidden.iter().chain(shown).for_each(|&it| self.declaration(it, is_global))
            }
            DeclKind::Datatype(_) | DeclKind::Type(_) => {}
        }
    }

    fn group(&mut self, functions: &[FunId], is_global: bool) {
        let (group, outer) = (self.groups.len(), self.function);
        for &function in functions {
            let Some(name) = self.tree[function].name else { continue };
            self.bind(Binder::Variable(name), is_global);
            self.group_of.insert(name, group);
            self.survey.declared.insert(name, function);
        }
        self.groups.push(Group {
            functions: functions.to_vec(),
            parent: self.open.last().copied(),
            ..Group::default()
        });
        self.open.push(group);
        for &function in functions {
            self.function = Some(function);
            for clause in &self.tree[function].clauses {
                clause.patterns.iter().for_each(|&pattern| self.pattern(pattern, false));
                self.expression(clause.body);
            }
        }
        self.open.pop();
        self.function = outer;
    }

    fn part(&mut self, part: Part) {
        match part {
            Part::Expr(id) => self.expression(id),
            Part::Pattern(id) => self.pattern(id, false),
            Part::Decl(id) => self.declaration(id, false),
            Part::Function(id) => self.group(&[id], false),
            Part::Handler(rule) => {
                self.pattern(rule.pattern, false);
                self.expression(rule.body);
            }
            Part::Continuation(variable) => {
                self.generates();
                self.bind(Binder::Variable(variable), false);
            }
        }
    }

    fn expression(&mut self, id: ExprId) {
        self.profile().into_iter().for_each(|profile| profile.size += 1);
        match self.tree[id].kind {
            ExprKind::Variable(variable) => self.refer(Binder::Variable(variable)),
            ExprKind::Constructor(name) => self.refer(Binder::Exception(name)),
            ExprKind::Apply(function, _)
                if let ExprKind::Primitive(Primitive::Ref | Primitive::ArrayMake | Primitive::ArrayFromList) =
                    self.tree[function].kind
                    && self.survey.content(self.survey.program.types.of_expr(id)) != Content::Nothing =>
            {
                self.generates();
            }
            _ => {}
        }
        self.tree.parts(id).into_iter().for_each(|part| self.part(part));
    }

    /// Replaces each function that a group needs by what that one captures. Groups only need earlier ones.
    fn close_captures(&mut self) {
        let mut is_within_recursion = Vec::new();
        for group in &self.groups {
            let mut captures = IndexSet::new();
            for binder in group.free.iter().take_while(|_| *self.fuel > 0).copied().collect::<Vec<_>>() {
                let needed = match binder {
                    Binder::Variable(name) if let Some(function) = self.survey.declared.get(&name) => {
                        &self.survey.functions[function.index()].captures[..]
                    }
                    _ => &[binder],
                };
                *self.fuel = self.fuel.saturating_sub(needed.len());
                captures.extend(needed.iter().copied().filter(|_| *self.fuel > 0));
            }
            let captures: Rc<[Binder]> = captures.into_iter().collect();
            let may_nest = group.parent.is_some_and(|parent| is_within_recursion[parent]);
            is_within_recursion.push(may_nest || group.is_recursive);
            for &function in &group.functions {
                let patterns = self.tree[function].clauses.iter().flat_map(|clause| &clause.patterns);
                let mut parameters = patterns.flat_map(|&pattern| self.tree.variables_of(pattern));
                let takes_nothing = captures.is_empty() && !parameters.any(|it| self.survey.matters(it));
                let profile = &mut self.survey.functions[function.index()];
                profile.is_plain = takes_nothing && !profile.is_generative;
                (profile.captures, profile.may_nest) = (captures.clone(), may_nest);
            }
        }
    }
}
