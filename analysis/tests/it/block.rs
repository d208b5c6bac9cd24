//! Block programs: verdicts in every dialect, and every diagnostic.

use expect_test::{Expect, expect};
use jumpscope_analysis::block::{KINDS, Variant};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{Classification, ClassifyOptions, Code, ConstructKind, Settings, Severity, Span, Verdict};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn fixture(text: &str) -> Fixture {
    Fixture::new("main.esc", text)
}

fn classify(text: &str) -> Classification {
    let fixture = fixture(text);
    fixture.workspace.classify(fixture.file, ClassifyOptions::default())
}

/// Without hints.
fn codes(text: &str) -> Vec<Code> {
    let fixture = fixture(text);
    let diagnostics = fixture.workspace.diagnostics(fixture.file, &Settings::default());
    diagnostics.iter().filter(|found| found.severity != Severity::Hint).map(|found| found.code).collect()
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&fixture(text).diagnostics(&Settings::default()));
}

/// Lists the constructs that have an escape or cannot complete.
fn check_flow(text: &str, expected: Expect) {
    let fixture = fixture(text);
    let mut report = String::new();
    for construct in classify(text).constructs.iter().filter(|found| !found.completes || !found.escapes.is_empty()) {
        report +=
            &format!("{} {}", fixture.position(Span { file: fixture.file, range: construct.range }), construct.kind);
        report += if construct.completes { "" } else { ", never completes" };
        for escape in &construct.escapes {
            let lands: Vec<String> = escape.lands.iter().map(|&span| fixture.position(span)).collect();
            report += &format!(", {} {} -> {}", escape.kind, escape.name, lands.join(" "));
        }
        report += "\n";
    }
    expected.assert_eq(&report);
}

/// The kinds that are always abortion-free in each dialect, beside `assignment`, `skip` and `program`.
const ALWAYS_FREE: [(&str, &str); 5] = [
    ("none", "escape sequence conditional loop esc-body esc-block var-block proc-block call proc-body"),
    ("single", "esc-block var-block proc-block call proc-body"),
    ("multiple", "var-block proc-block call proc-body"),
    ("any", "call proc-body"),
    ("unrestricted", ""),
];

/// For each kind, a program in which one such construct is aborted if any can be, and the least dialect that has it.
const WITNESSES: [(&str, &str, &str); 13] = [
    ("program", "none", "skip"),
    ("skip", "none", "skip"),
    ("assignment", "none", "x := 1"),
    ("escape", "single", "new esc a = skip in esc a ni"),
    ("sequence", "single", "new esc a = skip in skip; esc a ni"),
    ("conditional", "single", "new esc a = skip in if x = 0 then esc a fi ni"),
    ("loop", "single", "new esc a = skip in while x = 0 do esc a od ni"),
    ("esc-body", "single", "new esc a = if x = 0 then esc a fi in esc a ni"),
    ("esc-block", "multiple", "new esc a = skip in new esc b = esc a in esc b ni ni"),
    ("var-block", "any", "new esc a = skip in new var v := 0 in esc a ni ni"),
    ("proc-block", "any", "new esc a = skip in new proc p() = skip in p(); esc a ni ni"),
    ("call", "unrestricted", "new esc a = skip in new proc p() = esc a in p() ni ni"),
    ("proc-body", "unrestricted", "new esc a = skip in new proc p() = esc a in p() ni ni"),
];

#[test]
fn every_kind_in_every_dialect() {
    for variant in Variant::all() {
        let (_, free) = ALWAYS_FREE.iter().find(|row| row.0 == variant.dialect.name()).unwrap();
        for kind in KINDS {
            let &(_, least, program) = WITNESSES.iter().find(|row| row.0 == kind.name()).unwrap();
            let never_aborted = least == "none";
            let always_free = never_aborted
                || free.split(' ').any(|name| name == kind.name())
                || variant.sealed_loops && kind == ConstructKind::Loop;
            let text = format!("dialect {variant}; state x = 0; {program}");
            let classification = classify(&text);
            assert_eq!(classification.least_dialect.as_deref(), Some(least), "{text}");
            let of_kind = || classification.constructs.iter().filter(|construct| construct.kind == kind);
            let expected = if always_free { Verdict::AbortionFree } else { Verdict::PotentiallyAborted };
            assert_eq!(of_kind().next().unwrap().kind_verdict, Some(expected), "{kind} in {text}");
            assert_eq!(of_kind().all(|construct| construct.verdict == Verdict::AbortionFree), never_aborted, "{text}");
            let illegal = always_free && !never_aborted;
            let mut codes = codes(&text);
            codes.dedup();
            assert_eq!(codes, Vec::from_iter(illegal.then_some(Code::IllegalEscape)), "{kind} in {text}");
        }
    }
}

#[test]
fn only_the_first_of_two_escapes_counts() {
    check_flow(
        "new esc a = skip in new esc b = skip in\nesc a; esc b\nni ni",
        expect![[r#"
        1:21 esc-block, never completes, esc a -> 1:9
        2:1 sequence, never completes, esc a -> 1:9
        2:1 escape, never completes, esc a -> 1:9
        2:8 escape, never completes, esc b -> 1:29
    "#]],
    );
}

#[test]
fn literal_conditions_go_one_way() {
    check_flow(
        "new esc a = skip in\nif false then esc a fi;\nwhile false do esc a od;\nwhile true do skip od\nni",
        expect![[r#"
        1:1 program, never completes
        1:1 esc-block, never completes
        2:1 sequence, never completes
        2:15 escape, never completes, esc a -> 1:9
        3:16 escape, never completes, esc a -> 1:9
        4:1 loop, never completes
    "#]],
    );
}

#[test]
fn bodies_count_only_when_entered() {
    check_flow(
        "new esc a = skip in\nnew esc b = esc a in\nnew proc p() = esc b in skip ni ni ni",
        expect![[r#"
        2:13 esc-body, never completes, esc a -> 1:9
        2:13 escape, never completes, esc a -> 1:9
        3:16 proc-body, never completes, esc b -> 2:9
        3:16 escape, never completes, esc b -> 2:9
    "#]],
    );
}

#[test]
fn an_escape_body_may_escape_to_itself_forever() {
    check_flow(
        "new esc a = esc a in\nesc a ni",
        expect![[r#"
        1:1 program, never completes
        1:1 esc-block, never completes
        1:13 esc-body, never completes, esc a -> 1:9
        1:13 escape, never completes, esc a -> 1:9
        2:1 escape, never completes, esc a -> 1:9
    "#]],
    );
}

#[test]
fn escapes_pass_through_recursion_and_land_lexically() {
    check_flow(
        "
new esc a = skip in
new proc p(: n) = if n = 0 then esc a fi; p(: n - 1) in
new esc a = skip in p(: 3) ni
ni ni",
        expect![[r#"
            2:1 proc-block, never completes, esc a -> 1:9
            2:19 proc-body, never completes, esc a -> 1:9
            2:19 sequence, never completes, esc a -> 1:9
            2:19 conditional, esc a -> 1:9
            2:33 escape, never completes, esc a -> 1:9
            2:43 call, never completes, esc a -> 1:9
            3:1 esc-block, never completes, esc a -> 1:9
            3:21 call, never completes, esc a -> 1:9
        "#]],
    );
}

#[test]
fn what_is_broken_or_undeclared_is_not_abortion_free() {
    check_flow(
        "p();\nesc a;\n?",
        expect![[r#"
        1:1 program, unknown a -> , unknown p -> , unknown text with a syntax error -> 
        1:1 sequence, unknown a -> , unknown p -> , unknown text with a syntax error -> 
        1:1 call, unknown p -> 
        2:1 escape, unknown a -> 
    "#]],
    );
}

#[test]
fn scoping_mistakes() {
    check(
        "
state x = 0, x = 1;
new var v := v in
new proc p(a : a) = a := x in
p := 1;
x();
p(v, v);
p(v : p)
ni ni",
        expect![[r#"
            1:14 duplicate-name: `x` occurs twice among the state's variables, which must be distinct
              1:7 first here
            2:14 undeclared-name: `v` is not declared here; declare it with `new var`, or in the `state` header
            3:16 duplicate-name: `a` occurs twice among the parameters, which must be distinct
              3:12 first here
            3:26 global-variable: a procedure body cannot see the outer variable `x`; pass it as a parameter
              1:14 `x` is declared here
            4:1 wrong-kind: `p` is a procedure, but a variable is needed here
              3:10 `p` is declared here
            5:1 wrong-kind: `x` is a variable, but a procedure is needed here
              1:14 `x` is declared here
            6:1 arity-mismatch: `p` takes 1 variable before the `:` and 1 value after it, but this call has 2 and 0
              3:10 `p` is declared here
            6:6 duplicate-name: `v` occurs twice among the variable arguments, which must be distinct
              6:3 first here
            7:7 wrong-kind: `p` is a procedure, but a variable is needed here
              3:10 `p` is declared here
        "#]],
    );
}

#[test]
fn an_inner_name_hides_an_outer_one_of_any_kind() {
    assert_eq!(codes("new proc p() = skip in new var p := 1 in p := 2 ni; p() ni"), []);
    assert_eq!(codes("new proc p(p) = p(p) in skip ni"), [Code::WrongKind]);
    assert_eq!(codes("state x = 0; new esc a = x := 1 in esc a ni"), []);
}

#[test]
fn an_illegal_escape_names_the_dialect_it_needs_and_is_followed() {
    check(
        "dialect single;\nnew esc a = skip in new var v := 0 in\nesc a\nni; skip ni",
        expect![[r#"
        3:1 illegal-escape: `esc a` leaves the var-block `v`, which dialect `single` forbids; `any` would allow it
          2:29 it leaves this
          2:9 it lands here
          1:1 the dialect is set here
        4:5 unreachable-code: this code is never reached
          3:1 control always leaves here
    "#]],
    );
}

#[test]
fn a_declaration_alone_needs_single() {
    check(
        "dialect none;\nnew esc a = skip in skip ni",
        expect![[r#"
        2:9 illegal-escape: dialect `none` has no escapes; `single` would allow this declaration
          1:1 the dialect is set here
        2:9 unused-escape: the escape `a` is never reached
          2:21 no escape leaves this
    "#]],
    );
}

#[test]
fn a_sealed_loop_may_not_be_left_through_calls() {
    let program = |inner| {
        format!(
            "dialect unrestricted, sealed-loops;\nnew esc a = skip in new proc p() = esc a in new proc q() = p() in
{inner}\nni ni ni"
        )
    };
    check(
        &program("while 1 < 2 do q() od"),
        expect![[r#"
        3:16 illegal-escape: `esc a` leaves a loop through this call, which `sealed-loops` forbids; `unrestricted` without `sealed-loops` would allow it
          2:36 the escape starts here
          3:1 it leaves this loop
          2:9 it lands here
          1:1 the dialect is set here
    "#]],
    );
    assert_eq!(codes(&program("while 1 < 2 do new esc b = skip in new proc r() = esc b in r() ni ni od; q()")), []);
}

#[test]
fn a_syntax_error_has_no_echoes() {
    for text in [
        "state x = 0; new var := 1 in y := 2 ni",
        "state x 0; x := 1",
        "new proc p(a b) = a := b in p() ni",
        "state x = 0; new proc p(a) = skip in p(x ni",
        "new esc a = skip in esc ni",
        "new esc a = skip in if 1 < 2 then esc a; skip ni",
    ] {
        assert_eq!(codes(text), [Code::SyntaxError], "{text}");
    }
    assert_eq!(codes("state x = 0; x := ; x := 1; y := 2"), [Code::SyntaxError, Code::UndeclaredName]);
}

#[test]
fn hovers_say_what_the_dialect_guarantees() {
    let hover = |text| {
        let fixture = fixture(text);
        let hover = fixture.workspace.hover(fixture.file, fixture.offset).unwrap();
        format!("{}: {}\n", hover.construct.kind, hover.notes[0].text)
    };
    let hovers = [
        "dialect any; new proc $0p() = skip in p() ni",
        "dialect any; $0new proc p() = skip in p() ni",
        "dialect any; $0while true do skip od",
        "new esc a = skip in esc $0a ni",
    ];
    expect![[r#"
        proc-body: In dialect any, every proc-body is abortion-free.
        proc-block: Dialect any does not guarantee that every proc-block is abortion-free; multiple does.
        loop: Dialect any does not guarantee that every loop is abortion-free; any,sealed-loops does.
        escape: Dialect unrestricted does not guarantee that every escape is abortion-free.
    "#]]
    .assert_eq(&hovers.map(hover).concat());
}

#[test]
fn each_example_needs_the_dialect_it_shows() {
    for (dialect, _) in ALWAYS_FREE {
        let path = format!("{}/../examples/block/{dialect}.esc", env!("CARGO_MANIFEST_DIR"));
        let text = std::fs::read_to_string(path).unwrap();
        assert_eq!(codes(&text), [], "{dialect}");
        assert_eq!(classify(&text).least_dialect.as_deref(), Some(dialect));
    }
    assert_eq!(codes(include_str!("../../../examples/block/sealed-loops.esc")), []);
    check(
        include_str!("../../../examples/block/warnings.esc"),
        expect![[r#"
        5:11 unused-escape: the escape `frozen` is never reached
          6:5 this lets out only `overdrawn`
        9:9 unreachable-code: this code is never reached
          8:9 `refuse` never returns
    "#]],
    );
}

#[test]
fn deep_and_long_programs_are_answered() {
    let test = || {
        let nested = |depth| format!("{}skip{}", "while 1 < 2 do ".repeat(depth), " od".repeat(depth));
        assert_eq!(codes(&nested(4_900)), []);
        assert_eq!(codes(&nested(200_000)), [Code::LimitExceeded]);
        assert_eq!(codes(&"skip;".repeat(200_000)), []);
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(test).unwrap().join().unwrap();
}

const EDITED: &str = include_str!("../../../examples/block/unrestricted.esc");

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1977), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn half_typed_programs_are_classified(start in 0..EDITED.len(), lost in 0..60usize) {
        let text = format!("{}{}", &EDITED[..start], EDITED.get(start + lost..).unwrap_or(""));
        let program = &classify(&text).constructs[0];
        prop_assert_eq!(program.kind, ConstructKind::Program);
        let has_error = codes(&text).iter().any(|code| !matches!(code, Code::UnreachableCode | Code::UnusedEscape));
        prop_assert!(has_error || program.verdict == Verdict::AbortionFree);
    }
}
