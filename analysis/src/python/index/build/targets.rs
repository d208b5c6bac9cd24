//! The left sides of assignments, and the record of what is stored where.

use ruff_python_ast as ast;

use super::{Builder, span};
use crate::python::index::*;

impl Builder<'_> {
    /// Gives `value` to `target`, and adds the operations that this takes to `effects`.
    pub(super) fn assign(&mut self, target: &ast::Expr, value: ExprId, effects: &mut Vec<ExprId>) {
        match target {
            ast::Expr::Name(name) => self.bind(&name.id, value),
            ast::Expr::Attribute(attribute) => {
                let (object, name) = (self.expr(&attribute.value), self.symbol(&attribute.attr));
                let site = self.site(SiteKind::Operation(Verb::Use), span(target), span(&attribute.attr));
                self.store_attribute(object, name, StoreEffect::Assign, value);
                effects.push(self.push(Expr::SetAttribute { object, name, value, site }));
            }
            ast::Expr::Subscript(subscript) => {
                let (object, index) = (self.expr(&subscript.value), self.expr(&subscript.slice));
                let site = self.operation(Verb::Use, target);
                let effect = if subscript.slice.is_slice_expr() { StoreEffect::Extend } else { StoreEffect::Insert };
                self.feed(object, effect, value);
                effects.push(self.push(Expr::SetItem { object, index, value, site }));
                self.establish(&subscript.value, Some(&subscript.slice));
            }
            ast::Expr::Tuple(ast::ExprTuple { elts, .. }) | ast::Expr::List(ast::ExprList { elts, .. }) => {
                let star = elts.iter().position(ast::Expr::is_starred_expr);
                let site = self.operation(Verb::Iterate, target);
                let count = elts.len() as u32;
                effects.push(self.push(Expr::Unpack { value, count, starred: star.is_some(), site }));
                for (index, part) in elts.iter().enumerate() {
                    let item = match star {
                        Some(star) if index == star => {
                            let element = self.push(Expr::Element { iterable: value, is_async: false });
                            Expr::Display(Collection::List, [element].into(), 0)
                        }
                        Some(star) if index > star => Expr::Item(value, index as i32 - count as i32),
                        _ => Expr::Item(value, index as i32),
                    };
                    let item = self.push(item);
                    self.assign(part, item, effects);
                }
            }
            ast::Expr::Starred(starred) => self.assign(&starred.value, value, effects),
            _ => {}
        }
    }

    pub(super) fn delete(&mut self, target: &ast::Expr, effects: &mut Vec<ExprId>) {
        match target {
            ast::Expr::Attribute(attribute) => {
                let (object, name) = (self.expr(&attribute.value), self.symbol(&attribute.attr));
                let site = self.site(SiteKind::Operation(Verb::Use), span(target), span(&attribute.attr));
                effects.push(self.push(Expr::DeleteAttribute { object, name, site }));
            }
            ast::Expr::Subscript(subscript) => {
                let (object, index) = (self.expr(&subscript.value), self.expr(&subscript.slice));
                let site = self.operation(Verb::Use, target);
                effects.push(self.push(Expr::Delete { object, index, is_guarded: self.is_guarded(subscript), site }));
                self.retract(&subscript.value, Some(&subscript.slice));
                self.feed_local(object, StoreEffect::Remove, index);
            }
            ast::Expr::Tuple(ast::ExprTuple { elts, .. }) | ast::Expr::List(ast::ExprList { elts, .. }) => {
                elts.iter().for_each(|part| self.delete(part, effects));
            }
            _ => {}
        }
    }

    /// `mock.patch("sys.exit")`, `patch.object(sys, "exit")` and `monkeypatch.setattr(…)` replace `exit`.
    pub(super) fn note_patch(&mut self, call: &ast::ExprCall) {
        let is_builtin = call.func.as_name_expr().is_some_and(|name| &*name.id != "patch");
        let target = call.arguments.args.iter().take(2).find_map(|it| it.as_string_literal_expr());
        if let Some(name) = target.filter(|_| !is_builtin).and_then(|it| it.value.to_str().rsplit('.').next()) {
            let value = self.push(Expr::Unknown);
            self.store(Symbol::of(name), StoreTarget::Patched, StoreEffect::Assign, value);
        }
    }

    pub(super) fn store(&mut self, name: Symbol, target: StoreTarget, effect: StoreEffect, value: ExprId) {
        let store = Store { scope: self.open.index, target, effect, is_sure: self.open.blocks == 1, value };
        self.index.stores.entry(name).or_default().push(store);
    }

    pub(super) fn store_attribute(&mut self, object: ExprId, name: Symbol, effect: StoreEffect, value: ExprId) {
        let scope = &self.open.scope;
        let is_own = scope.signature.receiver != Receiver::None && *scope.code.definition(object) == Expr::Parameter(0);
        let mut target =
            scope.parent.filter(|_| is_own).map_or(StoreTarget::Attribute(object), StoreTarget::OwnAttribute);
        if let (Expr::Call { site, .. }, StoreEffect::Assign) = (scope.code.definition(object), effect)
            && self.text[scope.sites[*site as usize].anchor].trim_start_matches('_').starts_with(char::is_uppercase)
        {
            let call = scope.code.definition_id(object);
            target = StoreTarget::Fresh(object);
            self.code().altered.push(call);
        }
        let scope = &self.open.scope;
        if let (true, StoreEffect::Assign, &Expr::Parameter(index)) = (is_own, effect, scope.code.definition(value)) {
            self.open.scope.signature.parameters[index as usize].field = Some(name);
        }
        self.store(name, target, effect, value);
    }

    /// Records that `value` goes into the container that `container` names.
    pub(super) fn feed(&mut self, container: ExprId, effect: StoreEffect, value: ExprId) {
        match *self.code().expr(container) {
            Expr::Local(name, _) => self.code().feeds.entry(name).or_default().push((effect, value)),
            Expr::Free(name) => self.store(name, StoreTarget::Outer, effect, value),
            Expr::Attribute { object, name, .. } => self.store_attribute(object, name, effect, value),
            // `table[key].append(x)` and `table.setdefault(key, []).append(x)` put a list of `x` into the table.
            Expr::Subscript { object, .. } => self.feed_nested(object, effect, value),
            Expr::Call { callee, .. } => {
                if let Expr::Attribute { object, name, .. } = *self.code().expr(callee)
                    && name == symbol!("setdefault")
                {
                    self.feed_nested(object, effect, value);
                }
            }
            _ => {}
        }
    }

    fn feed_local(&mut self, container: ExprId, effect: StoreEffect, value: ExprId) {
        let code = &self.open.scope.code;
        let may_be_container =
            !matches!(code.definition(container), Expr::Literal(_) | Expr::Text(_) | Expr::Then { .. });
        if matches!(code.expr(container), Expr::Local(..)) && may_be_container && self.open.scope.is_function() {
            self.feed(container, effect, value);
        }
    }

    fn feed_nested(&mut self, container: ExprId, effect: StoreEffect, value: ExprId) {
        let element = if effect == StoreEffect::Extend {
            self.push(Expr::Element { iterable: value, is_async: false })
        } else {
            value
        };
        let inner = self.push(Expr::Display(Collection::List, [element].into(), 0));
        self.feed(container, StoreEffect::Insert, inner);
    }

    /// Notes a call in the index, with what it stores if it is `setattr` or adds to a container.
    pub(super) fn record_call(&mut self, call: ExprId, callee: ExprId, arguments: &[Argument]) {
        let mut head = callee;
        while let Expr::Call { callee, .. } = self.code().expr(head) {
            head = *callee;
        }
        let (Expr::Free(name) | Expr::Local(name, _) | Expr::Attribute { name, .. }) = *self.code().expr(head) else {
            return;
        };
        if !arguments.is_empty() {
            self.index.calls.entry(name).or_default().push((self.open.index, call));
        }
        if let (true, [object, attribute, value]) =
            (name == symbol!("setattr") || name == symbol!("__setattr__"), arguments)
        {
            let attribute = match self.code().expr(attribute.value) {
                Expr::Text(text) => Symbol::of(text),
                _ => Index::ANY_NAME,
            };
            self.store_attribute(object.value, attribute, StoreEffect::Assign, value.value);
        }
        // Only a container that is made here, or entered here, is followed into the calls that get it.
        let receiver = if let Expr::Attribute { object, .. } = *self.code().expr(callee) { Some(object) } else { None };
        for container in arguments.iter().map(|it| it.value).chain(receiver.filter(|_| !arguments.is_empty())) {
            let is_fresh = match self.code().definition(container) {
                Expr::Display(collection, ..) => *collection != Collection::Tuple && Some(container) != receiver,
                Expr::Entered { .. } => true,
                _ => false,
            };
            if is_fresh {
                self.feed_local(container, StoreEffect::Pass, call);
            }
        }
        let Expr::Attribute { object, .. } = *self.code().expr(callee) else { return };
        const INSERTS: [Symbol; 6] = [
            Symbol::of("append"),
            Symbol::of("appendleft"),
            Symbol::of("add"),
            Symbol::of("insert"),
            Symbol::of("setdefault"),
            Symbol::of("put"),
        ];
        if name == symbol!("__init__") {
            self.code().initialisers.push(call);
        } else if INSERTS.contains(&name) {
            arguments.last().iter().for_each(|last| self.feed(object, StoreEffect::Insert, last.value));
        } else if [symbol!("pop"), symbol!("popitem"), symbol!("clear")].contains(&name) {
            self.feed_local(object, StoreEffect::Remove, call);
        } else if name == symbol!("extend") || name == symbol!("update") {
            for argument in arguments {
                let is_single = matches!(argument.kind, ArgumentKind::Keyword(_));
                self.feed(object, if is_single { StoreEffect::Insert } else { StoreEffect::Extend }, argument.value);
            }
        }
    }
}
