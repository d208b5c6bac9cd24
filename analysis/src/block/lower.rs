//! From a [`Tree`] to the flow form: one body for the program, and one for each procedure.

use rustc_hash::FxHashMap;

use super::tree::{BindingId, BindingKind, ExprForm, ExprId, Form, Ident, StmtId, Tree, Value};
use crate::flow::{Body, BodyId, Call, Catch, Flow, Handler, NodeId, Place, ScopeId, Signal, Test, Try};
use crate::program::{Mark, Role};
use crate::report::EscapeKind;
use crate::source::FileId;

/// What a mark stands for.
#[derive(Debug, Clone, Copy)]
pub(super) enum Site {
    Construct(StmtId),
    /// The declared name of this esc-block, where its escapes land.
    Landing(StmtId),
}

/// The constructs, divided among scopes. A scope's body has the scope's number.
pub(super) struct Layout {
    file: FileId,
    /// The marks of each scope, parts before wholes.
    pub(super) scopes: Vec<Vec<Site>>,
    places: Vec<Place>,
    procedures: FxHashMap<BindingId, BodyId>,
    /// Whether a construct follows another in a sequence.
    follows: Vec<bool>,
}

impl Layout {
    pub(super) fn new(file: FileId, tree: &Tree) -> Layout {
        let mut scope_of = vec![0; tree.statements.len()];
        let mut follows = vec![false; tree.statements.len()];
        let mut procedures = FxHashMap::default();
        for (index, statement) in tree.statements.iter().enumerate().rev() {
            if let Form::ProcBody { name: Ident { binding: Some(procedure), .. }, .. } = statement.form {
                scope_of[index] = procedures.len() as u32 + 1;
                procedures.insert(procedure, BodyId(scope_of[index]));
            }
            for (position, part) in statement.form.parts().into_iter().enumerate() {
                scope_of[part.0 as usize] = scope_of[index];
                follows[part.0 as usize] = position > 0 && matches!(statement.form, Form::Sequence(_));
            }
        }
        let mut scopes = vec![Vec::new(); procedures.len() + 1];
        let mut places = Vec::new();
        for (id, index) in tree.ids().zip(scope_of) {
            let sites = &mut scopes[index as usize];
            if let Form::EscBlock { .. } = tree[id].form {
                sites.push(Site::Landing(id));
            }
            places.push(Place { scope: ScopeId { file, index }, mark: sites.len() as u32 });
            sites.push(Site::Construct(id));
        }
        Layout { file, scopes, places, procedures, follows }
    }

    pub(super) fn place(&self, id: StmtId) -> Place {
        self.places[id.0 as usize]
    }

    pub(super) fn site(&self, place: Place) -> Site {
        self.scopes[place.scope.index as usize][place.mark as usize]
    }

    pub(super) fn mark(&self, tree: &Tree, place: Place) -> Mark {
        let (Site::Construct(id) | Site::Landing(id)) = self.site(place);
        let (statement, anchor) = (&tree[id], tree[id].anchor);
        let name = statement.form.name().map(|name| tree[name.symbol].to_owned());
        match self.site(place) {
            Site::Landing(_) => Mark { kind: None, range: anchor, anchor, keyword: None, name, role: Role::Quiet },
            Site::Construct(_) => {
                let kind = statement.form.kind();
                let name = if kind.is_some() { name } else { Some("text with a syntax error".to_owned()) };
                let is_step = self.follows[id.0 as usize] && kind.is_some() && !statement.is_adrift;
                let role = if is_step { Role::Step } else { Role::Quiet };
                Mark { kind, range: statement.range, anchor, keyword: statement.keyword, name, role }
            }
        }
    }

    pub(super) fn lower(&self, tree: &Tree, BodyId(index): BodyId) -> Body {
        let scope = ScopeId { file: self.file, index };
        let body = Body { scope: Some(scope), ..Body::default() };
        let mut lowering = Lowering { tree, layout: self, body, nodes: Vec::new() };
        for (mark, &site) in self.scopes[index as usize].iter().enumerate() {
            let flow = match site {
                Site::Construct(id) => lowering.construct(id),
                Site::Landing(id) => lowering.landing(id),
            };
            let node = lowering.body.push(flow, Some(Place { scope, mark: mark as u32 }));
            lowering.nodes.push(node);
        }
        lowering.body
    }
}

struct Lowering<'a> {
    tree: &'a Tree,
    layout: &'a Layout,
    body: Body,
    /// The node of each mark so far.
    nodes: Vec<NodeId>,
}

impl Lowering<'_> {
    fn node(&self, id: StmtId) -> NodeId {
        self.nodes[self.layout.place(id).mark as usize]
    }

    fn signal(&self, name: Ident) -> Option<Signal> {
        self.tree.bound_as(name, BindingKind::Escape).map(|binding| Signal::new(EscapeKind::Esc, binding.0))
    }

    fn landing(&self, block: StmtId) -> Flow {
        let Form::EscBlock { name, inner, .. } = self.tree[block].form else {
            unreachable!("only esc-blocks have one")
        };
        let test = Test::Exactly(self.signal(name).expect("an esc-block declares an escape"));
        Flow::Catch(Catch { from: self.node(inner), test, assumed: false })
    }

    fn construct(&mut self, id: StmtId) -> Flow {
        let unknown = Flow::MayEscape(Signal::UNKNOWN);
        match &self.tree[id].form {
            Form::Assignment { .. } | Form::Skip => Flow::Sequence([].into()),
            Form::Escape(name) => self.signal(*name).map_or(unknown, Flow::Escape),
            Form::Call { callee, .. } => match callee.binding.and_then(|callee| self.layout.procedures.get(&callee)) {
                Some(&target) => Flow::Call(Call::to(target)),
                None => unknown,
            },
            Form::Sequence(parts) => Flow::Sequence(parts.iter().map(|&part| self.node(part)).collect()),
            &Form::Conditional { condition, then, otherwise } => self.choice(condition, self.node(then), otherwise),
            &Form::Loop { condition, body } if self.truth(condition) == Some(true) => Flow::Loop(self.node(body)),
            // Further rounds add no way out that the first does not have.
            &Form::Loop { condition, body } => self.choice(condition, self.node(body), None),
            &Form::EscBlock { body, inner, .. } => {
                let catch = *self.nodes.last().expect("the landing place comes just before its block");
                let handlers = [Handler { catch, body: self.node(body) }].into();
                Flow::Try(Box::new(Try { body: self.node(inner), success: None, handlers, reentrant: true }))
            }
            &(Form::Program(inner)
            | Form::VarBlock { inner, .. }
            | Form::ProcBlock { inner, .. }
            | Form::ProcBody { inner, .. }
            | Form::EscBody { inner, .. }) => Flow::Sequence([self.node(inner)].into()),
            Form::Broken(parts) => {
                let unknown = self.body.push(unknown, None);
                Flow::Branch(parts.iter().map(|&part| self.node(part)).chain([unknown]).collect())
            }
        }
    }

    fn truth(&self, condition: ExprId) -> Option<bool> {
        match self.tree[condition].form {
            ExprForm::Literal(Value::Boolean(truth)) => Some(truth),
            _ => None,
        }
    }

    /// An arm that a literal condition rules out stays in the graph, behind a node that never completes.
    fn choice(&mut self, condition: ExprId, then: NodeId, otherwise: Option<StmtId>) -> Flow {
        let otherwise = match otherwise {
            Some(otherwise) => self.node(otherwise),
            None => self.body.push(Flow::Sequence([].into()), None),
        };
        let mut arms = [otherwise, then];
        if let Some(truth) = self.truth(condition) {
            let ruled_out = &mut arms[usize::from(!truth)];
            let never = self.body.push(Flow::Branch([].into()), None);
            *ruled_out = self.body.push(Flow::Sequence([never, *ruled_out].into()), None);
        }
        arms.reverse();
        Flow::Branch(arms.into())
    }
}
