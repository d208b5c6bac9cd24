//! The engine's verdicts on generated block programs, against the manual's rules applied naively.

use std::collections::{BTreeSet, HashMap};

use jumpscope_analysis::block::tree::{ExprForm, ExprId, Form, StmtId, Tree, Value};
use jumpscope_analysis::block::{BlockProgram, Variant};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{ClassifyOptions, TextSize, Verdict};

use crate::block_generator;

/// How a construct can be left: `None` by its end, or else to the escape that is declared at an offset.
type Exits = BTreeSet<Option<TextSize>>;

fn exits(tree: &Tree) -> Vec<Exits> {
    let (mut declared, mut bodies) = (HashMap::new(), HashMap::new());
    for id in tree.ids() {
        if let Form::EscBody { name, .. } | Form::ProcBody { name, .. } = tree[id].form {
            declared.insert(name.binding, name.range.start());
            bodies.insert(name.binding, id);
        }
    }
    let may_be = |condition: ExprId, truth: bool| !matches!(tree[condition].form, ExprForm::Literal(Value::Boolean(it)) if it != truth);
    let mut known = vec![Exits::new(); tree.statements.len()];
    loop {
        let of = |id: StmtId| known[id.0 as usize].clone();
        let end = || Exits::from([None]);
        let when = |holds: bool, exits: Exits| if holds { exits } else { Exits::new() };
        let rule = |id: StmtId| match tree[id].form {
            Form::Assignment { .. } | Form::Skip | Form::Broken(_) => end(),
            Form::Escape(name) => Exits::from([Some(declared[&name.binding])]),
            Form::Call { callee, .. } => of(bodies[&callee.binding]),
            Form::Sequence(ref parts) => {
                parts.iter().fold(end(), |before, &part| &(&before - &end()) | &when(before.contains(&None), of(part)))
            }
            Form::Conditional { condition, then, otherwise } => {
                &when(may_be(condition, true), of(then)) | &when(may_be(condition, false), otherwise.map_or(end(), of))
            }
            Form::Loop { condition, body } => {
                &when(may_be(condition, true), &of(body) - &end()) | &when(may_be(condition, false), end())
            }
            Form::EscBlock { name, body, inner } => {
                let own = Some(name.range.start());
                &(&of(inner) | &when(of(inner).contains(&own), of(body))) - &Exits::from([own])
            }
            Form::Program(inner)
            | Form::VarBlock { inner, .. }
            | Form::ProcBlock { inner, .. }
            | Form::ProcBody { inner, .. }
            | Form::EscBody { inner, .. } => of(inner),
        };
        let next: Vec<Exits> = tree.ids().map(rule).collect();
        if next == known {
            return known;
        }
        known = next;
    }
}

#[test]
fn verdicts_follow_the_rules_and_the_dialects_guarantee() {
    for (variant, seed) in Variant::all().flat_map(|variant| (0..20).map(move |seed| (variant, seed))) {
        let text = block_generator::program(variant, seed);
        let Fixture { workspace, file, .. } = Fixture::new("main.esc", &text);
        let program = BlockProgram::new(file, &workspace.file(file));
        assert_eq!(program.errors(), [], "{text}");
        let tree = program.tree();
        let keys = tree.statements.iter().map(|statement| (statement.form.kind(), statement.range));
        let expected: HashMap<_, _> = keys.zip(exits(tree)).collect();
        let constructs = workspace.classify(file, ClassifyOptions { kind: None, landings: true }).constructs;
        assert_eq!(constructs.len(), expected.len(), "{text}");
        for construct in constructs {
            let lands = construct.escapes.iter().flat_map(|escape| &escape.lands);
            let found: Exits =
                lands.map(|span| Some(span.range.start())).chain(construct.completes.then_some(None)).collect();
            assert_eq!(found, expected[&(Some(construct.kind), construct.range)], "{construct:?} in {text}");
            let is_guaranteed = construct.kind_verdict == Some(Verdict::AbortionFree);
            assert!(!is_guaranteed || construct.verdict == Verdict::AbortionFree, "{construct:?} in {text}");
        }
    }
}
