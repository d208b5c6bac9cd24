//! Expressions and annotations.

use ruff_python_ast::{self as ast, UnaryOp};

use super::{Builder, last_name, span};
use crate::python::index::*;
use crate::report::ConstructKind;

/// Longer strings are neither annotations nor the start of a name.
const SHORT_STRING: usize = 200;
/// Longer strings are messages, which no condition asks about.
const LONGEST_CONSTANT: usize = 48;

impl Builder<'_> {
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> ExprId {
        let built = match expr {
            ast::Expr::Name(name) => return self.read(self.symbol(&name.id)),
            ast::Expr::Call(call) => return self.call(call),
            ast::Expr::Lambda(lambda) => return self.lambda(lambda),
            ast::Expr::Attribute(attribute) => {
                let (object, name) = (self.expr(&attribute.value), self.symbol(&attribute.attr));
                if name == symbol!("__dict__") {
                    let value = self.push(Expr::Unknown);
                    self.store_attribute(object, Index::ANY_NAME, StoreEffect::Assign, value);
                }
                let site = self.site(SiteKind::Operation(Verb::Use), span(expr), span(&attribute.attr));
                Expr::Attribute { object, name, site }
            }
            ast::Expr::Subscript(subscript) => Expr::Subscript {
                object: self.expr(&subscript.value),
                index: self.expr(&subscript.slice),
                is_guarded: self.is_guarded(subscript),
                site: self.operation(Verb::Use, expr),
            },
            ast::Expr::Slice(slice) => Expr::Slice(
                [&slice.lower, &slice.upper, &slice.step].into_iter().flatten().map(|e| self.expr(e)).collect(),
            ),
            ast::Expr::BinOp(binary) => {
                let (left, right) = (self.expr(&binary.left), self.expr(&binary.right));
                if let ast::Expr::StringLiteral(text) = &*binary.left {
                    let template = text.value.to_str();
                    let (by_key, site) = (template.contains("%("), self.operation(Verb::Use, expr));
                    let part = match binary.op {
                        ast::Operator::Mod => self.push(Expr::Interpolate { values: right, by_key, site }),
                        _ => right,
                    };
                    return self.formatted(template, vec![part]);
                }
                Expr::Binary {
                    left,
                    operator: binary.op,
                    in_place: false,
                    right,
                    site: self.operation(Verb::Use, expr),
                }
            }
            ast::Expr::UnaryOp(unary) => {
                let method = match (unary.op, &*unary.operand) {
                    (UnaryOp::USub, ast::Expr::NumberLiteral(number)) => match number_literal(&number.value) {
                        Literal::Int(value) => return self.push(Expr::Literal(Literal::Int(-value))),
                        other => return self.push(Expr::Literal(other)),
                    },
                    (UnaryOp::Not, operand) => {
                        let test = self.test(operand);
                        return self.push(Expr::Not(test));
                    }
                    (UnaryOp::USub, _) => symbol!("__neg__"),
                    (UnaryOp::UAdd, _) => symbol!("__pos__"),
                    (UnaryOp::Invert, _) => symbol!("__invert__"),
                };
                let object = self.expr(&unary.operand);
                Expr::Special { object, method, site: self.operation(Verb::Use, expr) }
            }
            ast::Expr::Compare(compare) => return self.compare(compare),
            ast::Expr::BoolOp(either) => self.either(either, Self::expr),
            ast::Expr::If(choice) => {
                let test = self.test(&choice.test);
                let mut side = |value, holds| {
                    self.branch(|this| {
                        this.narrow(&choice.test, holds);
                        this.expr(value)
                    })
                };
                let ((then, one), (otherwise, other)) = (side(&choice.body, true), side(&choice.orelse, false));
                self.open.merge(vec![one, other]);
                Expr::Conditional { test, then, otherwise }
            }
            ast::Expr::Named(named) => {
                let result = self.expr(&named.value);
                self.assign(&named.target, result, &mut Vec::new());
                return result;
            }
            ast::Expr::List(list) => self.display(Collection::List, &list.elts, 0),
            ast::Expr::Tuple(tuple) => self.display(Collection::Tuple, &tuple.elts, 0),
            ast::Expr::Set(set) => {
                let site = self.operation(Verb::Use, set);
                self.display(Collection::Set, &set.elts, site)
            }
            ast::Expr::Dict(dict) => self.dict(dict),
            ast::Expr::Starred(it) => Expr::Starred(self.expr(&it.value), self.operation(Verb::Iterate, &*it.value)),
            ast::Expr::ListComp(it) => self.comprehension(Collection::List, &it.generators, &[&it.elt]),
            ast::Expr::SetComp(it) => self.comprehension(Collection::Set, &it.generators, &[&it.elt]),
            ast::Expr::Generator(it) => self.comprehension(Collection::Generator, &it.generators, &[&it.elt]),
            ast::Expr::DictComp(it) => {
                let results: Vec<&ast::Expr> = it.key.as_deref().into_iter().chain([&*it.value]).collect();
                self.comprehension(Collection::Dict, &it.generators, &results)
            }
            ast::Expr::Await(it) => Expr::Await(self.expr(&it.value), self.operation(Verb::Use, expr)),
            ast::Expr::Yield(it) => {
                let value = it.value.as_ref().map(|value| self.expr(value));
                self.code().yields.extend(value);
                self.open.scope.signature.is_generator = true;
                Expr::Yield(value)
            }
            ast::Expr::YieldFrom(it) => {
                let value = self.expr(&it.value);
                let element = self.push(Expr::Element { iterable: value, is_async: false });
                self.code().yields.push(element);
                self.open.scope.signature.is_generator = true;
                Expr::YieldFrom(value, self.operation(Verb::Iterate, &*it.value))
            }
            ast::Expr::FString(text) => {
                let mut parts = Vec::new();
                text.value.elements().for_each(|element| self.interpolation(element, &mut parts));
                let first =
                    text.value.as_slice().first().and_then(|part| part.as_f_string()?.elements.first()?.as_literal());
                let id = self.formatted(first.map_or("", |literal| &literal.value), parts);
                let pieces = text.value.elements().map(|it| it.as_literal().map_or("\0", |literal| &literal.value));
                let is_plain = text.value.literals().next().is_none();
                return if is_plain { self.spelled(id, pieces) } else { id };
            }
            ast::Expr::TString(text) => {
                let mut parts = Vec::new();
                for element in text.value.elements().filter_map(|element| element.as_interpolation()) {
                    parts.push(self.expr(&element.expression));
                    let nested = element.format_spec.iter().flat_map(|spec| spec.elements.iter());
                    nested.for_each(|nested| self.interpolation(nested, &mut parts));
                }
                Expr::Then { parts: parts.into(), result: self.push(Expr::Unknown) }
            }
            ast::Expr::StringLiteral(text) if text.value.len() <= LONGEST_CONSTANT => {
                Expr::Text(text.value.to_str().into())
            }
            ast::Expr::StringLiteral(text) => {
                let id = self.push(Expr::Literal(Literal::LongStr));
                return self.spelled(id, text.value.iter().map(|part| &*part.value));
            }
            ast::Expr::BytesLiteral(_) => Expr::Literal(Literal::Bytes),
            ast::Expr::NumberLiteral(number) => Expr::Literal(number_literal(&number.value)),
            ast::Expr::BooleanLiteral(truth) => Expr::Literal(Literal::Bool(truth.value)),
            ast::Expr::NoneLiteral(_) => Expr::Literal(Literal::None),
            ast::Expr::EllipsisLiteral(_) => Expr::Literal(Literal::Ellipsis),
            ast::Expr::IpyEscapeCommand(_) => Expr::Unknown,
        };
        self.push(built)
    }

    /// An expression whose truth is asked for.
    pub(super) fn test(&mut self, expr: &ast::Expr) -> ExprId {
        match expr {
            ast::Expr::BoolOp(either) => {
                let either = self.either(either, Self::test);
                self.push(either)
            }
            ast::Expr::Compare(_) | ast::Expr::UnaryOp(_) => self.expr(expr),
            _ if !expr.is_literal_expr() => {
                let (object, site) = (self.expr(expr), self.operation(Verb::Use, expr));
                self.push(Expr::Special { object, method: symbol!("__bool__"), site })
            }
            _ => self.expr(expr),
        }
    }

    /// An expression that is never run and names a type. Quoted parts are parsed.
    pub(super) fn annotation(&mut self, expr: &ast::Expr) -> ExprId {
        let built = match expr {
            ast::Expr::Name(name) => return self.read(self.symbol(&name.id)),
            ast::Expr::Attribute(it) => {
                Expr::Attribute { object: self.annotation(&it.value), name: self.symbol(&it.attr), site: 0 }
            }
            ast::Expr::Subscript(it) if last_name(&it.value) == Some("Literal") => {
                let first = it.slice.as_tuple_expr().and_then(|all| all.elts.first()).unwrap_or(&it.slice);
                let index = if first.is_literal_expr() { self.expr(first) } else { self.push(Expr::Unknown) };
                Expr::Subscript { object: self.annotation(&it.value), index, is_guarded: true, site: 0 }
            }
            ast::Expr::Subscript(it) => Expr::Subscript {
                object: self.annotation(&it.value),
                index: self.annotation(&it.slice),
                is_guarded: true,
                site: 0,
            },
            ast::Expr::BinOp(it) => {
                let (left, right) = (self.annotation(&it.left), self.annotation(&it.right));
                Expr::Binary { left, operator: it.op, in_place: false, right, site: 0 }
            }
            ast::Expr::Tuple(it) => {
                Expr::Display(Collection::Tuple, it.elts.iter().map(|e| self.annotation(e)).collect(), 0)
            }
            ast::Expr::StringLiteral(text) if text.value.len() <= SHORT_STRING => {
                let quoted = jumpscope_syntax::python::parse(text.value.to_str().trim());
                match &quoted.module().body[..] {
                    [ast::Stmt::Expr(only)] if quoted.errors().is_empty() => return self.annotation(&only.value),
                    _ => Expr::Unknown,
                }
            }
            ast::Expr::NoneLiteral(_) => Expr::Literal(Literal::None),
            ast::Expr::EllipsisLiteral(_) => Expr::Literal(Literal::Ellipsis),
            ast::Expr::Call(_) => return self.metadata(expr),
            _ => Expr::Unknown,
        };
        self.push(built)
    }

    fn call(&mut self, call: &ast::ExprCall) -> ExprId {
        let name = last_name(&call.func);
        let first = call.arguments.args.first();
        if let Some(ast::Expr::StringLiteral(text)) = first.filter(|_| self.is_model && name == Some("intrinsic")) {
            return self.push(Intrinsic::from_name(text.value.to_str()).map_or(Expr::Unknown, Expr::Intrinsic));
        }
        let callee = self.expr(&call.func);
        let mut arguments = Vec::with_capacity(call.arguments.len());
        for (index, argument) in call.arguments.args.iter().enumerate() {
            arguments.push(match argument {
                ast::Expr::Starred(_) => Argument { kind: ArgumentKind::Rest, value: self.expr(argument) },
                ast::Expr::StringLiteral(_) if index == 0 && name == Some("cast") => {
                    Argument { kind: ArgumentKind::Positional, value: self.annotation(argument) }
                }
                _ => Argument { kind: ArgumentKind::Positional, value: self.expr(argument) },
            });
        }
        for keyword in &call.arguments.keywords {
            arguments.push(match keyword.arg.as_deref() {
                Some("bound") if name == Some("TypeVar") => {
                    Argument { kind: ArgumentKind::Keyword(symbol!("bound")), value: self.annotation(&keyword.value) }
                }
                _ => self.keyword_argument(keyword),
            });
        }
        let mut is_guarded = false;
        match (&*call.func, name) {
            (ast::Expr::Attribute(method), Some("pop" | "popleft" | "popitem" | "remove" | "clear" | "discard")) => {
                is_guarded = self.is_established(&method.value, first);
                self.retract(&method.value, first);
            }
            (ast::Expr::Attribute(method), Some("setdefault")) if first.is_some() => {
                self.establish(&method.value, first)
            }
            (_, Some("patch" | "object" | "setattr")) => self.note_patch(call),
            _ => {}
        }
        let anchor = call.func.as_attribute_expr().map_or(span(&*call.func), |attribute| span(&attribute.attr));
        let site = self.site(SiteKind::Part(ConstructKind::Call), span(call), anchor);
        let id = self.push(Expr::Unknown);
        self.record_call(id, callee, &arguments);
        self.code().exprs[id.0 as usize] = Expr::Call { callee, arguments: arguments.into(), is_guarded, site };
        match &*call.func {
            ast::Expr::Attribute(method) if name == Some("format") => match &*method.value {
                ast::Expr::StringLiteral(text) => self.formatted(text.value.to_str(), vec![id]),
                _ => id,
            },
            _ => id,
        }
    }

    pub(super) fn keyword_argument(&mut self, keyword: &ast::Keyword) -> Argument {
        let value = self.expr(&keyword.value);
        match &keyword.arg {
            Some(name) => Argument { kind: ArgumentKind::Keyword(Symbol::of(name)), value },
            None => {
                let site = self.operation(Verb::Iterate, &keyword.value);
                Argument { kind: ArgumentKind::Keywords, value: self.push(Expr::DoubleStarred(value, site)) }
            }
        }
    }

    /// A string made from `parts`, which starts as `template` does.
    fn formatted(&mut self, template: &str, parts: Vec<ExprId>) -> ExprId {
        let end = template.find(|character: char| !character.is_alphanumeric() && character != '_');
        let prefix = &template[..end.unwrap_or(template.len())];
        let is_name = prefix.len() <= SHORT_STRING && end.is_none_or(|end| template[end..].starts_with(['%', '{']));
        let result = self.push(Expr::Prefixed(if is_name { prefix.into() } else { "".into() }));
        self.push(Expr::Then { parts: parts.into(), result })
    }

    fn interpolation(&mut self, element: &ast::InterpolatedStringElement, parts: &mut Vec<ExprId>) {
        let Some(element) = element.as_interpolation() else { return };
        let method = match element.conversion {
            ast::ConversionFlag::None if element.debug_text.is_none() || element.format_spec.is_some() => {
                symbol!("__format__")
            }
            ast::ConversionFlag::Str => symbol!("__str__"),
            _ => symbol!("__repr__"),
        };
        let (object, site) = (self.expr(&element.expression), self.operation(Verb::Use, &*element.expression));
        parts.push(self.push(Expr::Special { object, method, site }));
        for nested in element.format_spec.iter().flat_map(|spec| spec.elements.iter()) {
            self.interpolation(nested, parts);
        }
    }

    /// `a < b < c` is `a < b and b < c`.
    fn compare(&mut self, compare: &ast::ExprCompare) -> ExprId {
        let (mut left, site) = (self.expr(&compare.left), self.operation(Verb::Use, compare));
        let mut operands = Vec::new();
        for (&operator, right) in compare.ops.iter().zip(&compare.comparators) {
            if !operands.is_empty() {
                left = self.alias(left);
            }
            let right = self.expr(right);
            operands.push(self.push(Expr::Compare { left, operator, right, site }));
            left = right;
        }
        match operands[..] {
            [only] => only,
            _ => self.push(Expr::Either { operands: operands.into(), is_or: false }),
        }
    }

    /// Names a value again without running its expression again.
    pub(super) fn alias(&mut self, value: ExprId) -> ExprId {
        self.push(Expr::Local(symbol!(""), value))
    }

    /// `and` or `or`, each operand built under what the earlier ones have shown.
    fn either(&mut self, either: &ast::ExprBoolOp, build: fn(&mut Self, &ast::Expr) -> ExprId) -> Expr {
        let (mut values, is_or) = (either.values.iter(), either.op == ast::BoolOp::Or);
        let Some(mut previous) = values.next() else { return Expr::Unknown };
        let mut operands = vec![build(self, previous)];
        let checkpoint = self.open.variables.checkpoint();
        for value in values {
            self.narrow(previous, !is_or);
            operands.push(build(self, value));
            previous = value;
        }
        self.open.variables.rewind(checkpoint);
        self.open.widen(checkpoint);
        Expr::Either { operands: operands.into(), is_or }
    }

    fn display(&mut self, collection: Collection, elements: &[ast::Expr], site: SiteId) -> Expr {
        Expr::Display(collection, elements.iter().map(|element| self.expr(element)).collect(), site)
    }

    fn dict(&mut self, dict: &ast::ExprDict) -> Expr {
        let mut parts = Vec::with_capacity(dict.items.len() * 2);
        for item in &dict.items {
            if let Some(key) = &item.key {
                parts.extend([self.expr(key), self.expr(&item.value)]);
            } else {
                let (other, site) = (self.expr(&item.value), self.operation(Verb::Iterate, &item.value));
                parts.extend([self.push(Expr::DoubleStarred(other, site)), self.push(Expr::Values(other))]);
            }
        }
        Expr::Display(Collection::Dict, parts.into(), self.operation(Verb::Use, dict))
    }

    pub(super) fn iteration(
        &mut self,
        iterable: ExprId,
        source: &ast::Expr,
        target: &ast::Expr,
        is_async: bool,
    ) -> Iteration {
        let (element, mut each) = (self.push(Expr::Element { iterable, is_async }), Vec::new());
        self.assign(target, element, &mut each);
        self.establish(source, Some(target));
        Iteration { iterable, each: each.into(), is_async, site: self.operation(Verb::Iterate, source) }
    }

    fn comprehension(
        &mut self,
        collection: Collection,
        clauses: &[ast::Comprehension],
        results: &[&ast::Expr],
    ) -> Expr {
        let checkpoint = self.open.variables.checkpoint();
        let mut own = Vec::new();
        let mut iterations = Vec::new();
        for clause in clauses {
            let iterable = self.expr(&clause.iter);
            let first = self.code().exprs.len();
            let mut iteration = self.iteration(iterable, &clause.iter, &clause.target, clause.is_async);
            own.push(first..self.code().exprs.len());
            let mut each = iteration.each.into_vec();
            for test in &clause.ifs {
                each.push(self.test(test));
                self.narrow(test, true);
            }
            iteration.each = each.into();
            iterations.push(iteration);
        }
        let results = results.iter().map(|result| self.expr(result)).collect();
        // Only `:=` assigns beyond the comprehension. Its own variables stay known to the lambdas inside it.
        for (name, value) in self.open.variables.discard(checkpoint) {
            if !own.iter().any(|range| range.contains(&(value.0 as usize))) {
                self.open.variables.assign(name, value);
            } else if self.open.scope.is_function() && self.open.captured.contains(&name) {
                self.open.variables.assign(name, value);
                self.open.variables.rewind(checkpoint);
            }
        }
        Expr::Comprehension(Box::new(Comprehension { collection, clauses: iterations.into(), results }))
    }
}

fn number_literal(number: &ast::Number) -> Literal {
    match number {
        ast::Number::Int(value) => value.as_i32().map_or(Literal::LongInt, Literal::Int),
        ast::Number::Float(value) => Literal::Float { is_zero: *value == 0.0 },
        ast::Number::Complex { imag, .. } => Literal::Float { is_zero: *imag == 0.0 },
    }
}
