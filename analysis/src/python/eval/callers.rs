//! What the project's call sites pass to a function. They are found by name, then confirmed by resolving them.

use super::{Arguments, Eval, Operand, Target};
use crate::flow::ScopeId;
use crate::python::context::Others;
use crate::python::incremental::Dependency;
use crate::python::ir::*;
use crate::python::symbol::Symbol;
use crate::python::value::{Atom, Value};

impl Eval<'_> {
    pub(super) fn compute_passed(&mut self, function: ScopeId, index: u32) -> Value {
        let project = self.project;
        let mut passed = Value::default();
        if self.starved() {
            return passed;
        }
        for (scope, call) in self.call_sites(function) {
            let context = project.uniform_context(scope, Others::Callers);
            let (callee, arguments) = match self.code(scope).expr(call) {
                Expr::Call { callee, arguments, .. } => (*callee, Arguments::written(context, arguments)),
                Expr::Decorate { decorator, function, .. } => {
                    (*decorator, Arguments::from_operands([Operand::Written(context, *function)]))
                }
                _ => continue,
            };
            let callee = self.value(context, callee);
            let mut targets = self.targets(&callee, &arguments);
            while let Some(target) = targets.pop() {
                match target {
                    Target::Function { function: found, arguments, .. }
                    | Target::Manager { generator: found, arguments }
                        if project.context(found).scope == function =>
                    {
                        let given = self.spread(&arguments);
                        passed.extend(
                            self.argument(found, &given, index as usize).into_iter().filter(|it| !it.is_opaque()),
                        );
                    }
                    Target::Construct { class, exact, arguments } => {
                        let init = self.overloads(
                            &if exact { Atom::exact(class) } else { Atom::open(class) }.into(),
                            symbol!("__init__"),
                        );
                        targets.extend(
                            self.targets(&init, &arguments)
                                .into_iter()
                                .filter(|it| matches!(it, Target::Function { .. })),
                        );
                    }
                    _ => {}
                }
            }
        }
        passed
    }

    /// The calls that go by a name under which `function` is known.
    fn call_sites(&mut self, function: ScopeId) -> Vec<(ScopeId, ExprId)> {
        let project = self.project;
        let name = |scope: ScopeId| Symbol::of(&project.scope(scope).name);
        let mut names = vec![name(function)];
        match project.parent(function).map(|parent| (parent, project.scope(parent).kind)) {
            Some((class, ScopeKind::Class)) if names[0] == symbol!("__init__") => {
                let subclasses =
                    project.descendants(project.class_id(class)).iter().take(self.project.bounds.call_sites);
                names = subclasses.map(|it| name(project.class_scope(*it))).collect();
                names.insert(0, name(class));
            }
            // A function that another one returns is called as `outer(…)(…)`.
            Some((outer, ScopeKind::Function)) => names.push(name(outer)),
            _ => {}
        }
        let mut sites = Vec::new();
        if let Some(class) = project.parent(function).filter(|_| {
            name(function) == symbol!("__init__") && project.scope(function).signature.receiver != Receiver::None
        }) {
            for subclass in project.descendants(project.class_id(class)).iter().take(self.project.bounds.call_sites / 2)
            {
                for init in self.member(*subclass, true, symbol!("__init__")) {
                    let Atom::Function(init) = init else { continue };
                    let scope = project.context(init).scope;
                    sites.extend(
                        self.code(scope).initialisers.iter().filter(|_| scope != function).map(|call| (scope, *call)),
                    );
                }
            }
        }
        for name in names {
            self.depend(Dependency::Name(name));
            let in_file = |file| {
                let calls = project.module(file).index.calls.get(&name).into_iter().flatten();
                calls.map(move |(index, call)| (ScopeId { file, index: *index }, *call))
            };
            let everywhere: Vec<_> = project
                .files_calling(name, function.file)
                .flat_map(in_file)
                .take(self.project.bounds.call_sites + 1)
                .collect();
            match everywhere.len() > self.project.bounds.call_sites {
                true => sites.extend(in_file(function.file)),
                false => sites.extend(everywhere),
            }
        }
        sites.truncate(self.project.bounds.call_sites);
        sites
    }
}
