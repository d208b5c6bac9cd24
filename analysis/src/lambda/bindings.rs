//! Makes a program say what each of its top-level declarations binds, as the top level of Standard ML does.
//!
//! After `val x = M` comes `val _ = print ("val x = " ^ Basis.show x ^ " : int\n")`, so every machine can run it.

use super::symbols::{Meaning, Space};
use super::{
    Compiled, ConId, Decl, DeclId, DeclKind, Definition, ExprId, ExprKind, Literal, PatKind, Primitive, SymbolKind,
    Target, TyConId, Type, TypeId, VarId,
};

impl Compiled {
    /// The same program, printing its bindings as it goes. Its final expression becomes `val it`.
    pub fn with_bindings(mut self) -> Compiled {
        for (decl, meanings) in std::mem::take(&mut self.outline.bindings) {
            let last = |(at, meaning): &(usize, &Meaning)| {
                let key = |it: &Meaning| (&self.symbols[it.symbol].name, Space::of(self.symbols[it.symbol].kind));
                meanings[at + 1..].iter().all(|later| key(later) != key(meaning))
            };
            let shown: Vec<Meaning> = meanings.iter().enumerate().filter(last).map(|(_, it)| *it).collect();
            let original = self.tree.add(self.tree[decl].clone());
            let reports = shown.into_iter().filter_map(|meaning| self.report(meaning)).collect();
            self.tree.decls[decl.index()].kind = DeclKind::Local(vec![original], reports);
        }
        if let Some(result) = self.tree.result.take() {
            let ty = self.types.of_expr(result);
            let it = self.add_variable("it", ty);
            let binding = (self.add_pat(PatKind::Variable(it), ty), result);
            let decls =
                [self.tree.add(Decl { kind: DeclKind::Val(vec![binding]), origin: None }), self.value("it", it)];
            self.tree.top_level.extend(decls);
        }
        self
    }

    fn report(&mut self, Meaning { symbol, target }: Meaning) -> Option<DeclId> {
        let symbol = &self.symbols[symbol];
        let name = symbol.name.rsplit('.').next().unwrap_or_default().to_owned();
        let line = match (symbol.kind, target) {
            (_, Target::Variable(variable)) => return Some(self.value(&name, variable)),
            (SymbolKind::Exception, Target::Constructor(id)) => format!("exception {}", self.constructor(&name, id)),
            (_, Target::Type(id)) => self.type_declaration(&name, id),
            (SymbolKind::Structure, _) => format!("structure {name}"),
            (SymbolKind::Signature, _) => format!("signature {name}"),
            (SymbolKind::Functor, _) => format!("functor {name}"),
            _ => return None,
        };
        let line = self.text(line + "\n");
        Some(self.print(line))
    }

    fn constructor(&self, name: &str, id: ConId) -> String {
        let &Type::Function(argument, result) = self.types.get(self.types.of_constructor(id)) else {
            return name.into();
        };
        let parameters = if let Type::Constructor(_, all) = self.types.get(result) { &all[..] } else { &[] };
        format!("{name} of {}", self.show_after(parameters, argument))
    }

    fn type_declaration(&self, name: &str, id: TyConId) -> String {
        let mut declared = self.tree[id].clone();
        declared.parameters =
            (0..declared.parameters.len()).map(|at| format!("'{}", super::show::letter(at))).collect();
        let head = declared.applied_to_parameters(name);
        match &declared.definition {
            Definition::Datatype(all) if !self.outline.abstypes.values().any(|hidden| hidden.contains(&id)) => {
                let all: Vec<String> = all.iter().map(|&it| self.constructor(&self.tree[it].name, it)).collect();
                format!("datatype {head} = {}", all.join(" | "))
            }
            _ if let Some((parameters, meaning)) = self.types.abbreviations.get(&id) => {
                format!("type {head} = {}", self.show_after(parameters, *meaning))
            }
            _ => format!("type {head}"),
        }
    }

    fn value(&mut self, name: &str, variable: VarId) -> DeclId {
        let ty = self.types.of_variable(variable);
        let shown = match self.types.get(ty) {
            _ if self.is_abstract(ty) => self.text("-".into()),
            Type::Function(..) => self.text("fn".into()),
            _ => {
                // `open` may have brought in a signature's name for it.
                let own = self.outline.values.get(&variable).map(|&own| self.tree[own].kind.clone());
                let value = self.add_expr(own.unwrap_or(ExprKind::Variable(variable)), ty);
                self.operate(Primitive::Show, vec![value])
            }
        };
        let (start, end) = (self.text(format!("val {name} = ")), self.text(format!(" : {}\n", self.show(ty))));
        let rest = self.operate(Primitive::Concat, vec![shown, end]);
        let line = self.operate(Primitive::Concat, vec![start, rest]);
        self.print(line)
    }

    fn text(&mut self, text: String) -> ExprId {
        self.untyped(ExprKind::Literal(Literal::String(text.into_bytes())))
    }

    fn operate(&mut self, primitive: Primitive, operands: Vec<ExprId>) -> ExprId {
        let argument = if let [only] = operands[..] { only } else { self.untyped(ExprKind::Tuple(operands)) };
        let function = self.untyped(ExprKind::Primitive(primitive));
        self.untyped(ExprKind::Apply(function, argument))
    }

    fn print(&mut self, line: ExprId) -> DeclId {
        let binding = (self.add_pat(PatKind::Wildcard, self.types.any()), self.operate(Primitive::Print, vec![line]));
        self.tree.add(Decl { kind: DeclKind::Val(vec![binding]), origin: None })
    }

    fn untyped(&mut self, kind: ExprKind) -> ExprId {
        self.add_expr(kind, self.types.any())
    }

    /// Names the variables of `parameters` first.
    fn show_after(&self, parameters: &[TypeId], id: TypeId) -> String {
        let mut printer = self.printer();
        parameters.iter().for_each(|&parameter| _ = printer.show(parameter));
        printer.show(id)
    }
}
