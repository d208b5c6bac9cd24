//! What a framework's metaclass finds by looking at classes: their members, their names, and who refers to them.

use super::query::Query;
use super::{Arguments, Atom, ClassId, Constant, Eval, Instance, OpenParameters, State, Value};
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::index::*;

/// The class that an atom is, or is an instance of.
fn class_in(atom: &Atom) -> Option<ClassId> {
    match *atom {
        Atom::Instance(Instance { class, .. }) | Atom::Class { class, .. } => Some(class),
        _ => None,
    }
}

impl Eval<'_> {
    /// `members_of(owner, "prefix")`, `members_of(owner, ("name", …))` and `members_of(owner, Kind)`.
    pub(super) fn members(&mut self, owners: &Value, arguments: &Arguments) -> Value {
        let (db, selector) = (self.db, self.positional(arguments, 1));
        if self.starved() {
            return Atom::UNKNOWN.into();
        }
        let mut found = Value::from(Atom::NONE);
        for (owner, class) in owners.iter().filter_map(|it| Some((it, class_in(it)?))) {
            // The framework's own classes declare nothing.
            let declaring = db.class(class).order.iter().filter(|it| !db.bodies(**it).any(|body| db.is_model(body)));
            for body in declaring.map(|it| db.class(*it).scope) {
                match selector[..] {
                    [selector @ (Atom::Constant(Constant::Str(_)) | Atom::Tuple(_))] => {
                        let is_selected = |name: &&str| match selector {
                            Atom::Constant(Constant::Str(prefix)) => name.starts_with(db.text(prefix)),
                            Atom::Tuple(names) => db.items(names).any(|it| it.contains(&db.string(name))),
                            _ => false,
                        };
                        for name in db.code(body).functions.iter().map(|it| &**it).filter(is_selected) {
                            found.extend(self.attribute(&(*owner).into(), Symbol::of(name)));
                        }
                    }
                    [Atom::Class { class: kind, .. }] => self.members_of_kind(class, body, kind, &mut found),
                    _ => found.add(Atom::UNKNOWN),
                }
            }
        }
        found
    }

    /// The instances of `kind` that `body` binds for `class`, or that its annotations speak of.
    fn members_of_kind(&mut self, class: ClassId, body: ScopeId, kind: ClassId, found: &mut Value) {
        let (db, code) = (self.db, self.db.code(body));
        let mut bindings: Vec<_> = code.bindings.iter().collect();
        bindings.sort_unstable_by_key(|(_, it)| it.annotation.or(it.value).map(|expr| expr.0));
        for (&name, binding) in bindings {
            let is_made =
                binding.value.is_some_and(|it| matches!(code.expr(it), Expr::Call { .. } | Expr::Decorate { .. }));
            let mut pending = Vec::new();
            if is_made && db.owner(class, name).is_some_and(|(_, owner)| owner == body) {
                pending.extend(self.ask(Query::Binding(body, name)));
            }
            pending.extend(binding.annotation.into_iter().flat_map(|it| self.declared(body, it)));
            while let Some(atom) = pending.pop() {
                match atom {
                    Atom::Instance(it) if db.is_subclass(it.class, kind) => found.add(atom),
                    Atom::Instance(Instance { state: State::Holds(items), .. }) | Atom::Tuple(items) => {
                        pending.extend(db.items(items).flat_map(|item| item.iter().copied()));
                    }
                    _ => {}
                }
            }
        }
    }

    /// `names_unique(owner, keywords)`: whether some keyword surely names a field that no two rows share a value of.
    pub(super) fn names_unique(&self, owners: &Value, keywords: &Value) -> bool {
        let db = self.db;
        let [Atom::Keywords(entries)] = keywords[..] else { return false };
        let is_unique = |class: ClassId, name: Symbol| {
            let code = db.code(db.owner(class, name)?.1);
            let Expr::Call { callee, arguments, .. } = code.definition(code.bindings.get(&name)?.value?) else {
                return None;
            };
            let says_so = |it: &Argument| {
                [symbol!("unique"), symbol!("primary_key")].map(ArgumentKind::Keyword).contains(&it.kind)
                    && *code.expr(it.value) == Expr::Literal(Literal::Bool(true))
            };
            Some(code.last_name(*callee) == Some(symbol!("OneToOneField")) || arguments.iter().any(says_so))
        };
        let has_one = |class: ClassId| {
            let mut kinds = db.entries(entries).iter().map(|(kind, _)| *kind);
            kinds.any(|kind| matches!(kind, ArgumentKind::Keyword(name) if is_unique(class, name) == Some(true)))
        };
        !owners.is_inert() && owners.operands().iter().all(|owner| class_in(owner).is_some_and(has_one))
    }

    /// `class_named(name, Base, otherwise)`. What is a class already stays one.
    pub(super) fn class_named(&mut self, names: &Value, arguments: &Arguments) -> Value {
        let (db, base) = (self.db, self.positional(arguments, 1));
        let mut found = Value::default();
        for atom in names.iter().copied() {
            let (Atom::Constant(Constant::Str(text)), [Atom::Class { class: base, .. }]) = (atom, &base[..]) else {
                found.extend(matches!(atom, Atom::Class { .. }).then_some(atom));
                continue;
            };
            let (package, name) = db.text(text).rsplit_once('.').unwrap_or(("", db.text(text)));
            let fits = |it: &ClassId| {
                let is_named = db.scope(db.class(*it).scope).name.eq_ignore_ascii_case(name);
                (is_named || name == "*") && db.is_subclass(*it, *base) && (is_named || db.descendants(*it).is_empty())
            };
            let mut classes: Vec<_> = db.own_classes().iter().copied().filter(fits).collect();
            if classes.len() > 1 {
                classes.retain(|it| db.class(*it).name.split('.').any(|part| part == package));
            }
            if let [class] = classes[..] {
                found.add(Atom::Class { class, exact: true });
            }
        }
        if found.is_empty() { self.positional(arguments, 2).or_unknown() } else { found }
    }

    /// `referring(owner, name, "keyword", "suffix", "Callee", …)`: the classes in whose body stands
    /// `Callee(Owner, keyword=name)`. Without the keyword, `name` is that class's name in lower case, and the suffix.
    pub(super) fn referring(&mut self, owners: &Value, arguments: &Arguments) -> Value {
        let db = self.db;
        let texts: Option<Vec<_>> = (1..arguments.0.len()).map(|at| self.text_argument(arguments, at)).collect();
        let Some([name, keyword, suffix, callees @ ..]) = texts.as_deref() else { return Atom::NONE.into() };
        let (keyword, mut found) = (ArgumentKind::Keyword(Symbol::of(keyword)), Value::default());
        found.extend(owners.iter().any(Atom::is_opaque).then_some(Atom::UNKNOWN));
        for owner in owners.iter().filter_map(class_in) {
            let home = db.class(owner).scope;
            let files = [Some(home.file), db.own_files().first().copied().filter(|_| !db.is_project(home))];
            let sites = files
                .into_iter()
                .flatten()
                .flat_map(|file| callees.iter().flat_map(move |callee| db.calls_of(Symbol::of(callee), file)));
            for (body, call) in sites.filter(|(body, _)| db.scope(*body).kind == ScopeKind::Class) {
                let code = db.code(body);
                let Expr::Call { arguments: given, .. } = code.expr(call) else { continue };
                let is_named = match given.iter().find(|it| it.kind == keyword) {
                    Some(stated) => match code.expr(stated.value) {
                        Expr::Text(text) => **text == **name,
                        _ => code.last_name(stated.value) == Some(Symbol::of(name)),
                    },
                    None => name.strip_suffix(suffix).is_some_and(|it| db.scope(body).name.eq_ignore_ascii_case(it)),
                };
                let is_target = |it: &&Argument| {
                    it.kind == ArgumentKind::Positional || it.kind == ArgumentKind::Keyword(symbol!("to"))
                };
                if is_named && given.iter().find(is_target).is_some_and(|it| self.may_name(body, it.value, owner)) {
                    found.add(Atom::Class { class: db.class_id(body), exact: true });
                }
            }
        }
        if found.is_empty() { Atom::NONE.into() } else { found }
    }

    /// Whether an expression in a class's body may stand for `class` or one of its bases, as itself or by name.
    fn may_name(&mut self, body: ScopeId, expr: ExprId, class: ClassId) -> bool {
        let db = self.db;
        self.value(db.uniform_context(body, OpenParameters::Declared), expr).iter().any(|atom| match *atom {
            Atom::Class { class: named, .. } => db.is_subclass(class, named),
            Atom::Constant(Constant::Str(text)) => match db.text(text).rsplit('.').next().unwrap_or_default() {
                "self" => db.is_subclass(class, db.class_id(body)),
                name => {
                    db.class(class).order.iter().any(|it| db.scope(db.class(*it).scope).name.eq_ignore_ascii_case(name))
                }
            },
            _ => !atom.is_inert(),
        })
    }

    /// `made_from(cls)`: `x`, for the nearest ancestor that is written `class C(factory(x))`.
    pub(super) fn made_from(&mut self, classes: &Value) -> Value {
        let db = self.db;
        let argument = |class: &ClassId| {
            let scope = db.class(*class).scope;
            let parent = db.parent(scope)?;
            db.header(scope).bases.iter().find_map(|base| match db.code(parent).definition(*base) {
                Expr::Call { arguments, .. } => Some((parent, arguments.first()?.value)),
                _ => None,
            })
        };
        let each = classes.iter().filter_map(class_in).filter_map(|it| db.class(it).order.iter().find_map(argument));
        each.flat_map(|(scope, expr)| self.value(db.uniform_context(scope, OpenParameters::Declared), expr)).collect()
    }

    /// `nested_class(owner, name, Base, …)`. A name may come in parts: `(attribute, "Missing")`.
    pub(super) fn nested_classes(&mut self, owners: &Value, arguments: &Arguments) -> Value {
        let db = self.db;
        let text = |value: &Value| match value[..] {
            [Atom::Constant(Constant::Str(text))] => Some(db.text(text)),
            _ => None,
        };
        let name = self.positional(arguments, 1);
        let name = match name[..] {
            [Atom::Tuple(parts)] => db.items(parts).map(text).collect::<Option<Vec<_>>>().map(|it| it.join(".")),
            _ => text(&name).map(str::to_owned),
        };
        let more: Vec<_> = (3..arguments.0.len()).flat_map(|at| self.positional(arguments, at)).collect();
        let mut found = Value::default();
        for base in self.positional(arguments, 2).iter().filter_map(class_in).take(bounds::INSTANCES) {
            let bases: Vec<_> = [base].into_iter().chain(more.iter().filter_map(class_in)).collect();
            found.extend(owners.operands().into_iter().map(|owner| match (owner, &name) {
                (Atom::Class { class, .. }, Some(name)) => {
                    Atom::Class { class: db.nested_class(class, name, &bases), exact: true }
                }
                _ => Atom::Class { class: base, exact: false },
            }));
        }
        found.or_unknown()
    }
}
