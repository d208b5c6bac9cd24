//! What the call sites in sight pass to a function. They are found by name, then confirmed by resolving them.
//!
//! A library's function has only those of its own file in sight, so no caller's argument reaches another's answer.

use super::{Arguments, Atom, Eval, OpenParameters, Operand, Target, Value};
use crate::flow::ScopeId;
use crate::python::bounds::SITES;
use crate::python::index::*;

impl Eval<'_> {
    pub(super) fn compute_passed(&mut self, function: ScopeId, index: u32) -> Value {
        let db = self.db;
        let mut passed = Value::default();
        if self.starved() {
            return passed;
        }
        for (scope, call) in self.call_sites(function) {
            let declared = db.uniform_context(scope, OpenParameters::Declared);
            let hands_on = db.code(scope).forwards.iter().any(|(_, it)| *it == call);
            let context = if hands_on { db.uniform_context(scope, OpenParameters::Passed) } else { declared };
            let (callee, arguments) = match self.db.code(scope).expr(call) {
                Expr::Call { callee, arguments, .. } => (*callee, Arguments::written(context, arguments)),
                Expr::Decorate { decorator, function, .. } => {
                    (*decorator, Arguments::from_operands([Operand::Written(context, *function)]))
                }
                _ => continue,
            };
            let callee = self.value(declared, callee);
            let mut targets = self.targets(&callee, &arguments);
            while let Some(target) = targets.pop() {
                match target {
                    Target::Function { function: found, arguments, .. }
                    | Target::Manager { generator: found, arguments }
                        if db.context(found).scope == function =>
                    {
                        let given = self.spread(&arguments);
                        let argument = self.argument(found, &given, index as usize);
                        passed.extend(
                            self.widened(&argument, Tested::No, false).into_iter().filter(|it| !it.is_opaque()),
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
        let db = self.db;
        let name = |scope: ScopeId| Symbol::of(&db.scope(scope).name);
        let mut names = vec![name(function)];
        match db.parent(function).map(|parent| (parent, db.scope(parent).kind)) {
            Some((class, ScopeKind::Class)) if names[0] == symbol!("__init__") => {
                let subclasses = db.descendants(db.class_id(class)).iter().take(SITES);
                names = subclasses.map(|it| name(db.class(*it).scope)).collect();
                names.insert(0, name(class));
            }
            // A function that another one returns is called as `outer(…)(…)`.
            Some((outer, ScopeKind::Function)) => names.push(name(outer)),
            _ => {}
        }
        let mut sites = Vec::new();
        if let Some(class) = db
            .parent(function)
            .filter(|_| name(function) == symbol!("__init__") && db.signature(function).receiver != Receiver::None)
        {
            for subclass in db.descendants(db.class_id(class)).iter().take(SITES / 2) {
                for init in self.member(*subclass, symbol!("__init__")) {
                    let Atom::Function(init) = init else { continue };
                    let scope = db.context(init).scope;
                    sites.extend(
                        self.db
                            .code(scope)
                            .initialisers
                            .iter()
                            .filter(|_| scope != function)
                            .map(|call| (scope, *call)),
                    );
                }
            }
        }
        for name in names {
            let everywhere: Vec<_> = db.calls_of(name, function.file).take(SITES + 1).collect();
            match everywhere.len() > SITES {
                true => sites.extend(db.calls_in(function.file, name)),
                false => sites.extend(everywhere),
            }
        }
        sites.truncate(SITES);
        sites
    }
}
