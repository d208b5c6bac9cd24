//! From the syntax tree to a [`Tree`], resolving names on the way.

use jumpscope_syntax::block::{SyntaxKind, SyntaxNode, ast};
use jumpscope_syntax::{AstNode, Kind, Parse, SyntaxError, TextRange};

use super::scopes::Scopes;
use super::tree::{BindingKind, Expr, ExprForm, ExprId, Form, Ident, Operator, Stmt, StmtId, Tree, Value};
use crate::diagnostic::Diagnostic;
use crate::source::FileId;

pub(crate) fn resolve(file: FileId, parse: &Parse<SyntaxKind>) -> (Tree, Vec<Diagnostic>) {
    let mut resolver = Resolver { scopes: Scopes::new(file), errors: parse.errors(), unclosed: 0 };
    let root = parse.syntax();
    let range = root.children().map(|child| child.text_range()).reduce(TextRange::cover).unwrap_or_default();
    let program = ast::Program::cast(root).filter(|_| !parse.exceeds_limit());
    if let Some(state) = program.as_ref().and_then(ast::Program::state) {
        resolver.state(&state, range);
    }
    let body = resolver.statement(program.as_ref().and_then(ast::Program::body), range);
    let header = program.and_then(|program| token(program.dialect()?.syntax(), SyntaxKind::DialectKw));
    resolver.push(Form::Program(body), range, header.unwrap_or(TextRange::empty(range.start())), None);
    (resolver.scopes.tree, resolver.scopes.diagnostics)
}

struct Resolver<'a> {
    scopes: Scopes,
    errors: &'a [SyntaxError],
    /// How many of the open constructs lack their closing keyword.
    unclosed: usize,
}

fn token(node: &SyntaxNode, kind: SyntaxKind) -> Option<TextRange> {
    node.children_with_tokens().find(|child| child.kind() == kind).map(|child| child.text_range())
}

fn first_token(node: &SyntaxNode) -> TextRange {
    node.first_token().map_or(node.text_range(), |token| token.text_range())
}

fn literal(literal: &ast::Literal) -> Option<Value> {
    match literal.digits() {
        Some(_) => literal.integer().map(Value::Integer),
        None => Some(Value::Boolean(literal.true_keyword().is_some())),
    }
}

impl Resolver<'_> {
    fn has_error(&self, range: TextRange) -> bool {
        let first = self.errors.partition_point(|error| error.range.start() < range.start());
        self.errors.get(first).is_some_and(|error| error.range.start() <= range.end())
    }

    fn push(&mut self, form: Form, range: TextRange, anchor: TextRange, keyword: Option<TextRange>) -> StmtId {
        self.scopes.tree.statements.push(Stmt { form, range, anchor, keyword, is_adrift: self.unclosed > 0 });
        self.scopes.tree.root()
    }

    fn state(&mut self, header: &ast::StateHeader, program: TextRange) {
        let range = header.syntax().text_range();
        self.scopes.damaged += usize::from(self.has_error(range));
        for variable in header.variables() {
            let Some(name) = variable.name() else { continue };
            let scope = TextRange::new(range.end(), program.end());
            let name = self.scopes.declare(&name, BindingKind::Variable, variable.syntax().text_range(), scope);
            let value = variable.value().as_ref().and_then(literal).unwrap_or(Value::Integer(0));
            self.scopes.tree.state.push((name, value));
        }
        let names: Vec<Ident> = self.scopes.tree.state.iter().map(|(name, _)| *name).collect();
        self.scopes.require_distinct(names, "state's variables");
    }

    /// A missing statement stands at the end of `parent`.
    fn statement(&mut self, statement: Option<ast::Stmt>, parent: TextRange) -> StmtId {
        let Some(statement) = statement else {
            let range = TextRange::empty(parent.end());
            return self.push(Form::Broken([].into()), range, range, None);
        };
        let node = statement.syntax();
        let range = node.text_range();
        let (mut anchor, mut keyword) = (first_token(node), None);
        let closer = match statement {
            ast::Stmt::Conditional(_) => Some(SyntaxKind::FiKw),
            ast::Stmt::Loop(_) => Some(SyntaxKind::OdKw),
            ast::Stmt::Block(_) => Some(SyntaxKind::NiKw),
            _ => None,
        };
        let unclosed = usize::from(closer.is_some_and(|closer| token(node, closer).is_none()));
        self.unclosed += unclosed;
        let form = match &statement {
            ast::Stmt::Skip(_) => Some(Form::Skip),
            ast::Stmt::Assignment(assignment) => assignment.target().map(|target| {
                keyword = token(node, SyntaxKind::Becomes);
                let target = self.scopes.refer(&target, BindingKind::Variable);
                Form::Assignment { target, value: self.expression(assignment.value(), range) }
            }),
            ast::Stmt::Escape(escape) => {
                anchor = range;
                escape.target().map(|target| Form::Escape(self.scopes.refer(&target, BindingKind::Escape)))
            }
            ast::Stmt::Call(call) => self.call(call),
            ast::Stmt::Sequence(sequence) => {
                (anchor, keyword) = (TextRange::empty(range.start()), token(node, SyntaxKind::Semicolon));
                Some(Form::Sequence(sequence.statements().map(|part| self.statement(Some(part), range)).collect()))
            }
            ast::Stmt::Conditional(conditional) => Some(Form::Conditional {
                condition: self.expression(conditional.condition(), range),
                then: self.statement(conditional.then(), range),
                otherwise: conditional.otherwise().map(|otherwise| self.statement(otherwise.body(), range)),
            }),
            ast::Stmt::Loop(repetition) => Some(Form::Loop {
                condition: self.expression(repetition.condition(), range),
                body: self.statement(repetition.body(), range),
            }),
            ast::Stmt::Block(block) => {
                let form = self.block(block);
                if let Some(name) = form.name() {
                    (anchor, keyword) = (name.range, Some(anchor));
                }
                Some(form)
            }
            ast::Stmt::Broken(_) => None,
        };
        self.unclosed -= unclosed;
        self.push(form.unwrap_or(Form::Broken([].into())), range, anchor, keyword)
    }

    fn call(&mut self, call: &ast::Call) -> Option<Form> {
        let range = call.syntax().text_range();
        let is_sound = !self.has_error(range) && token(call.syntax(), SyntaxKind::RightParen).is_some();
        let callee = self.scopes.refer(&call.callee()?, BindingKind::Procedure);
        let names = call.variables().into_iter().flat_map(|variables| variables.names());
        let variables: Box<[Ident]> = names.map(|name| self.scopes.refer(&name, BindingKind::Variable)).collect();
        let values = call.values().into_iter().flat_map(|values| values.expressions());
        let values: Box<[ExprId]> = values.map(|value| self.expression(Some(value), range)).collect();
        if is_sound {
            self.scopes.require_distinct(variables.iter().copied(), "variable arguments");
            self.scopes.require_arity(callee, range, (variables.len(), values.len()));
        }
        Some(Form::Call { callee, variables, values })
    }

    fn block(&mut self, block: &ast::Block) -> Form {
        let range = block.syntax().text_range();
        let declaration = block.declaration();
        let name =
            declaration.as_ref().and_then(|declaration| declaration.syntax().children().find_map(ast::Name::cast));
        let (Some(declaration), Some(name)) = (&declaration, name) else {
            self.scopes.damaged += 1;
            let body = declaration.and_then(|declaration| declaration.syntax().children().find_map(ast::Stmt::cast));
            let parts = [body, block.body()].into_iter().flatten().map(|part| self.statement(Some(part), range));
            let form = Form::Broken(parts.collect());
            self.scopes.damaged -= 1;
            return form;
        };
        let declared = declaration.syntax().text_range();
        let damaged = usize::from(self.has_error(TextRange::new(range.start(), name.syntax().text_range().end())));
        self.scopes.damaged += damaged;
        let after_name = TextRange::new(name.syntax().text_range().end(), range.end());
        let form = match declaration {
            ast::Decl::VarDecl(variable) => {
                let value = self.expression(variable.value(), declared);
                let scope = TextRange::new(declared.end(), range.end());
                let name = self.scopes.declare(&name, BindingKind::Variable, declared, scope);
                Form::VarBlock { name, value, inner: self.statement(block.body(), range) }
            }
            ast::Decl::EscDecl(escape) => {
                let name = self.scopes.declare(&name, BindingKind::Escape, declared, after_name);
                let inner = self.statement(escape.body(), declared);
                let body = self.body(Form::EscBody { name, inner }, inner, name, escape.syntax());
                Form::EscBlock { name, body, inner: self.statement(block.body(), range) }
            }
            ast::Decl::ProcDecl(procedure) => {
                let name = self.scopes.declare(&name, BindingKind::Procedure, declared, after_name);
                let (variables, values, body) = self.procedure(procedure, name);
                Form::ProcBlock { name, variables, values, body, inner: self.statement(block.body(), range) }
            }
        };
        self.scopes.damaged -= damaged;
        form.name().into_iter().for_each(|name| self.scopes.leave(name));
        form
    }

    /// A body spans its statement.
    fn body(&mut self, form: Form, inner: StmtId, name: Ident, declaration: &SyntaxNode) -> StmtId {
        self.push(form, self.scopes.tree[inner].range, name.range, Some(first_token(declaration)))
    }

    fn procedure(&mut self, procedure: &ast::ProcDecl, name: Ident) -> (Box<[Ident]>, Box<[Ident]>, StmtId) {
        let node = procedure.syntax();
        let range = node.text_range();
        let heading_end = token(node, SyntaxKind::Equal).map_or(range.end(), TextRange::start);
        let is_damaged = self.has_error(TextRange::new(range.start(), heading_end));
        self.scopes.level += 1;
        self.scopes.damaged += usize::from(is_damaged);
        let scope = TextRange::new(heading_end, range.end());
        let mut declare =
            |name: ast::Name| self.scopes.declare(&name, BindingKind::Parameter, name.syntax().text_range(), scope);
        let variables: Box<[Ident]> =
            procedure.variables().iter().flat_map(|list| list.names()).map(&mut declare).collect();
        let values: Box<[Ident]> = procedure.values().iter().flat_map(|list| list.names()).map(&mut declare).collect();
        let formals = || variables.iter().chain(&values).copied();
        if !is_damaged {
            self.scopes.require_distinct(formals(), "parameters");
            self.scopes.set_arity(name, (variables.len(), values.len()));
        }
        let inner = self.statement(procedure.body(), range);
        formals().for_each(|formal| self.scopes.leave(formal));
        self.scopes.level -= 1;
        self.scopes.damaged -= usize::from(is_damaged);
        let body = self.body(Form::ProcBody { name, inner }, inner, name, node);
        (variables, values, body)
    }

    fn expression(&mut self, expression: Option<ast::Expr>, parent: TextRange) -> ExprId {
        let range = expression.as_ref().map_or(parent, |expression| expression.syntax().text_range());
        let form = match expression {
            None => None,
            Some(ast::Expr::Parenthesized(parenthesized)) => return self.expression(parenthesized.inner(), range),
            Some(ast::Expr::Literal(written)) => literal(&written).map(ExprForm::Literal),
            Some(ast::Expr::Variable(variable)) => {
                variable.name().map(|name| ExprForm::Variable(self.scopes.refer(&name, BindingKind::Variable)))
            }
            Some(ast::Expr::Unary(unary)) => {
                let operand = self.expression(unary.operand(), range);
                Some(if unary.not_keyword().is_some() { ExprForm::Not(operand) } else { ExprForm::Negate(operand) })
            }
            Some(ast::Expr::Binary(binary)) => {
                let (left, right) = (self.expression(binary.left(), range), self.expression(binary.right(), range));
                let operator = binary.operator().and_then(|token| Operator::from_name(token.kind().text()?));
                operator.map(|operator| ExprForm::Binary(operator, left, right))
            }
        };
        let expressions = &mut self.scopes.tree.expressions;
        expressions.push(Expr { form: form.unwrap_or(ExprForm::Broken), range });
        ExprId(expressions.len() as u32 - 1)
    }
}
