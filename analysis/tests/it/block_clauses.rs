//! Definition 9.2 and lemma 9.5 on the paper's definitions, and what the hover makes of them.

use expect_test::expect;
use jumpscope_analysis::block::clauses::{Clause, Definition, Fit, Flaw, Term, Var};
use jumpscope_analysis::block::{Dialect, Variant};
use jumpscope_analysis::fixture::Fixture;

fn definition(name: &str) -> Definition {
    Definition::of(name.parse().unwrap())
}

fn unsuited(definition: &Definition, language: Variant) -> Vec<&'static str> {
    let fits = definition.judge(language).into_iter();
    fits.filter(|(_, fit)| !matches!(fit, Fit::Suited(_))).map(|(kind, _)| kind.name()).collect()
}

#[test]
fn each_definition_is_suited_for_its_own_language_and_no_other() {
    for (own, other) in Variant::all().flat_map(|own| Variant::all().map(move |other| (own, other))) {
        let is_same = own.includes(other) && other.includes(own);
        assert_eq!(unsuited(&Definition::of(own), other).is_empty(), is_same, "{own} for {other}");
    }
}

#[test]
fn the_widest_definition_hides_five_guarantees_of_single() {
    let found = unsuited(&definition("unrestricted"), Dialect::Single.into());
    assert_eq!(found, ["var-block", "proc-block", "esc-block", "call", "proc-body"]);
}

#[test]
fn repair_succeeds_exactly_for_the_languages_that_a_definition_describes() {
    for (own, other) in Variant::all().flat_map(|own| Variant::all().map(move |other| (own, other))) {
        let remaining = Definition::of(own).repaired(other).map(|repaired| unsuited(&repaired, other));
        assert_eq!(remaining, own.includes(other).then(Vec::new), "{own} for {other}");
    }
}

/// Each term that results from applying `damage` at one place.
fn damaged(term: &Term, damage: fn(&Term) -> Option<Term>) -> Vec<Term> {
    let mut results = Vec::from_iter(damage(term));
    for (index, part) in term.clone().parts_mut().into_iter().enumerate() {
        for part in damaged(part, damage) {
            let mut whole = term.clone();
            *whole.parts_mut()[index] = part;
            results.push(whole);
        }
    }
    results
}

/// Damages each suited clause of `single,sealed-loops` in every possible place, and lists what the check then finds.
fn findings(damage: fn(&Term) -> Option<Term>) -> Vec<(&'static str, Vec<Flaw>)> {
    let (sound, mut findings) = (definition("single,sealed-loops"), Vec::new());
    for (index, clause) in sound.clauses.iter().enumerate().filter(|(_, clause)| clause.flaws().is_empty()) {
        for term in damaged(&clause.term, damage) {
            let mut definition = sound.clone();
            definition.clauses[index] = Clause { term, ..clause.clone() };
            assert_eq!(unsuited(&definition, sound.language), [clause.construct.name()]);
            findings.push((clause.construct.name(), definition.clauses[index].flaws()));
        }
    }
    findings
}

#[test]
fn dropping_any_hiding_fails_the_check() {
    let found = findings(|term| if let Term::Hide(environment) = term { Some((**environment).clone()) } else { None });
    assert_eq!(found.len(), 7);
    assert!(found.contains(&("var-block", vec![Flaw::VisibleEscapes(Some(Var::Newe))])));
    assert!(found.contains(&("call", vec![Flaw::VisibleEscapes(None)])));
}

#[test]
fn moving_the_continuation_inward_fails_the_check() {
    let found = findings(|term| (*term == Term::Nullc).then_some(Term::Var(Var::C)));
    assert!(found.contains(&("loop", vec![Flaw::InnerContinuation(None)])));
    assert!(found.contains(&("esc-block", vec![Flaw::InnerContinuation(Some(Var::F))])));
    // The paper's own example: `nullc` in front changes no meaning, but spoils the form.
    let found = findings(|term| match term {
        Term::Apply(function, _) if **function == Term::Var(Var::C) => {
            Some(Term::Apply(Term::Nullc.into(), vec![term.clone()]))
        }
        _ => None,
    });
    assert!(found.contains(&("skip", vec![Flaw::NoOuterContinuation, Flaw::InnerContinuation(None)])));
}

#[test]
fn each_step_changes_only_the_clauses_whose_meaning_changes() {
    let changed = |from, to| {
        definition(from).changes(&definition(to)).iter().map(|change| change.construct.name()).collect::<Vec<_>>()
    };
    assert_eq!(changed("single", "multiple"), ["esc-block"]);
    assert_eq!(changed("multiple", "any"), ["var-block", "proc-block"]);
    assert_eq!(changed("any", "unrestricted"), ["proc-block", "call", "proc-body"]);
    assert_eq!(changed("any", "any,sealed-loops"), ["loop"]);
    assert!(changed("any", "any").is_empty());
}

fn notes(text: &str) -> String {
    let fixture = Fixture::new("main.esc", text);
    let notes = fixture.workspace.hover(fixture.file, fixture.offset).unwrap().notes;
    notes.into_iter().flat_map(|note| [note.text].into_iter().chain(note.code)).map(|line| line + "\n").collect()
}

#[test]
fn a_hover_shows_the_clause_and_judges_its_form() {
    let hovers =
        ["multiple", "any", "none"].map(|dialect| notes(&format!("dialect {dialect}; $0new var x := 1 in skip ni")));
    expect![[r#"
        In dialect multiple, every var-block is abortion-free.
        Its clause guarantees termination: it has the form c (…), with no c and no visible escape inside.
        Ms⟦new var id := expr in stmnt ni⟧ c e s = c (Ms stmnt nullc newe news)[id ← s id]
          where newe = e[esc: ← udef!][id ← udef!]
                news = s[id ← val (Me expr s)]

        Dialect any does not guarantee that every var-block is abortion-free; multiple does.
        Its clause does not guarantee termination: it does not have the form c (…); c occurs in newc; the escapes of e are not hidden in newe.
        Ms⟦new var id := expr in stmnt ni⟧ c e s = Ms stmnt newc newe news
          where newc = rest id s c
                newe = e[esc k: ← rest id s k][id ← udef!]
                news = s[id ← val (Me expr s)]

        In dialect none, every var-block is abortion-free.
        Its clause guarantees termination: it has no continuation to discard.
        Ms⟦new var id := expr in stmnt ni⟧ e s = (Ms stmnt newe news)[id ← s id]
          where newe = e[id ← udef!]
                news = s[id ← val (Me expr s)]
    "#]].assert_eq(&hovers.join("\n"));
}

#[test]
fn the_headers_hover_names_the_strictest_dialect_that_would_do() {
    let hovers = [
        "dialect $0any; new esc a = skip in esc a ni",
        "dialect $0any; skip",
        "$0dialect none; skip",
        "dialect $0single; new esc a = skip in while true do esc a od ni",
        "dialect single, $0sealed-loops; new esc a = skip in new var x := 0 in esc a ni ni",
    ];
    expect![[r#"
        In dialect any (section 7), every program, assignment, skip, call and proc-body is abortion-free.
        Dialect single,sealed-loops would do, and would guarantee that of every loop, var-block, proc-block and esc-block too.

        In dialect any (section 7), every program, assignment, skip, call and proc-body is abortion-free.
        Dialect none would do, and would guarantee that of every construct.

        In dialect none (section 3), every construct is abortion-free.
        No stricter dialect allows this program.

        In dialect single (section 5), every program, assignment, skip, var-block, proc-block, esc-block, call and proc-body is abortion-free.
        No stricter dialect allows this program.

        In dialect single,sealed-loops (section 5), every program, assignment, skip, loop, var-block, proc-block, esc-block, call and proc-body is abortion-free.
        This program needs dialect any,sealed-loops.
    "#]].assert_eq(&hovers.map(notes).join("\n"));
}
