//! Records. Each set of labels is a datatype of one constructor, both named `{a,b}`, which takes the fields in order.

use jumpscope_syntax::lambda::{SyntaxKind, ast};
use jumpscope_syntax::{AstNode, TextRange};

use super::{Binder, Resolver, range_of};
use crate::diagnostic::Code;
use crate::lambda::{
    Annotation, AnnotationKind, ConId, Constructor, Definition, ExprId, ExprKind, PatId, PatKind, Rule,
    TypeConstructor, Variable,
};

/// A field's label, and its place among the fields as they are written.
type Order = Vec<(String, usize)>;

impl Resolver {
    /// The fields in Standard ML's order: numbers, then names. `None` if one has no label, or two have the same.
    fn order(&mut self, fields: &[ast::Field]) -> Option<Order> {
        let label = |field: &ast::Field| {
            let token = field.syntax().first_token()?;
            matches!(token.kind(), SyntaxKind::Label | SyntaxKind::Ident).then(|| token.text().to_owned())
        };
        let mut order: Order = fields.iter().zip(0..).map(|(it, at)| Some((label(it)?, at))).collect::<Option<_>>()?;
        order.sort_by_cached_key(|(label, _)| (label.parse().unwrap_or(usize::MAX), label.clone()));
        if let Some([_, (label, at)]) = order.array_windows().find(|[this, next]| this.0 == next.0) {
            self.report(Code::DuplicateName, range_of(&fields[*at]), format!("the field `{label}` is given twice"));
            return None;
        }
        Some(order)
    }

    /// `None` for the labels of a tuple.
    fn record_constructor(&mut self, order: &Order) -> Option<ConId> {
        if order.len() != 1 && order.iter().zip(1..).all(|((label, _), position)| label.parse() == Ok(position)) {
            return None;
        }
        let name = format!("{{{}}}", order.iter().map(|(label, _)| label.as_str()).collect::<Vec<_>>().join(","));
        if let Some(&known) = self.records.get(&name) {
            return Some(known);
        }
        let parameters: Vec<String> = (0..order.len()).map(|position| format!("'a{position}")).collect();
        let mut written = |kind| self.tree.add(Annotation { kind, origin: None });
        let parts: Vec<_> = parameters.iter().map(|it| written(AnnotationKind::Variable(it.clone()))).collect();
        let argument = Some(if let [only] = parts[..] { only } else { written(AnnotationKind::Tuple(parts)) });
        let definition = Definition::Datatype(vec![ConId(self.tree.constructors.len() as u32)]);
        let owner = TypeConstructor { name: name.clone(), structure: None, parameters, definition, origin: None };
        let owner = self.tree.add(owner);
        let id = self.tree.add(Constructor { name: name.clone(), owner, argument, origin: None });
        self.records.insert(name, id);
        Some(id)
    }

    pub(super) fn record(&mut self, record: &ast::RecordExpr) -> ExprKind {
        let (range, fields): (_, Vec<ast::Field>) = (range_of(record), record.fields().collect());
        let values: Vec<ExprId> = fields.iter().map(|field| self.expression(field.value())).collect();
        let Some(order) = self.order(&fields) else { return ExprKind::Error };
        let acting = order.iter().map(|&(_, at)| at).filter(|&at| !self.tree.is_value(values[at]));
        if acting.is_sorted() {
            return self.fields_in_order(&order, &values, range);
        }
        // The fields are evaluated as they are written: `case (f (), g ()) of (b, a) => {a = a, b = b}`.
        let (mut patterns, mut variables) = (values.iter().map(|_| None).collect::<Vec<_>>(), values.clone());
        let nowhere = TextRange::empty(range.start());
        for (label, at) in &order {
            let name = if label.starts_with(char::is_alphabetic) { label.clone() } else { "field".to_owned() };
            let variable = self.tree.add(Variable { name, alias: None, origin: self.origin(nowhere) });
            patterns[*at] = Some(self.add_pattern(PatKind::Variable(variable), nowhere));
            variables[*at] = self.add(ExprKind::Variable(variable), nowhere);
        }
        let pattern = self.add_pattern(PatKind::Tuple(patterns.into_iter().flatten().collect()), nowhere);
        let body = self.fields_in_order(&order, &variables, nowhere);
        let rule = Rule { pattern, body: self.add(body, nowhere) };
        ExprKind::Case(self.add(ExprKind::Tuple(values), nowhere), vec![rule])
    }

    fn fields_in_order(&mut self, order: &Order, values: &[ExprId], range: TextRange) -> ExprKind {
        let parts: Vec<ExprId> = order.iter().map(|&(_, at)| values[at]).collect();
        let Some(constructor) = self.record_constructor(order) else { return ExprKind::Tuple(parts) };
        let nowhere = TextRange::empty(range.start());
        let argument = if let [only] = parts[..] { only } else { self.add(ExprKind::Tuple(parts), nowhere) };
        ExprKind::Apply(self.add(ExprKind::Constructor(constructor), nowhere), argument)
    }

    pub(super) fn record_pattern(&mut self, record: &ast::RecordPat, binders: &mut Vec<Binder>) -> PatId {
        let (range, fields): (_, Vec<ast::Field>) = (range_of(record), record.fields().collect());
        let written: Vec<PatId> = fields.iter().map(|field| self.pattern(field.pattern(), binders)).collect();
        let Some(order) = self.order(&fields) else { return self.add_pattern(PatKind::Error(written), range) };
        let parts: Vec<PatId> = order.iter().map(|&(_, at)| written[at]).collect();
        if record.dots().is_some() {
            let id = self.add_pattern(PatKind::Error(parts), range);
            self.outline.flexible.insert(id, order.into_iter().map(|(label, _)| label).collect());
            return id;
        }
        let Some(constructor) = self.record_constructor(&order) else {
            return self.add_pattern(PatKind::Tuple(parts), range);
        };
        let argument = if let [only] = parts[..] { only } else { self.add_pattern(PatKind::Tuple(parts), range) };
        self.add_pattern(PatKind::Constructor(constructor, Some(argument)), range)
    }

    pub(super) fn record_type(&mut self, record: &ast::RecordType) -> AnnotationKind {
        let fields: Vec<ast::Field> = record.fields().collect();
        let written: Vec<_> = fields.iter().map(|field| self.annotation(field.annotation())).collect();
        let Some(order) = self.order(&fields) else { return AnnotationKind::Error };
        let parts = order.iter().map(|&(_, at)| written[at]).collect();
        match self.record_constructor(&order) {
            Some(constructor) => AnnotationKind::Constructor(self.tree[constructor].owner, parts),
            None => AnnotationKind::Tuple(parts),
        }
    }
}
