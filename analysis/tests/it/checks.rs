//! The diagnostics that the languages share, and the comments and settings that govern them.

use expect_test::{Expect, expect};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{Code, Settings, Severity};

fn check(name: &str, text: &str, expected: Expect) {
    expected.assert_eq(&Fixture::new(name, text).diagnostics(&Settings::default()));
}

#[test]
fn one_cause_of_unreachable_code_is_reported_once() {
    let text = "new esc a = skip in\n  new var v := 0 in esc a; v := 1; esc a; v := 2 ni;\n  skip\nni";
    check(
        "main.esc",
        text,
        expect![[r#"
        2:28 unreachable-code: this code is never reached
          2:21 control always leaves here
    "#]],
    );
}

#[test]
fn contracts_on_and_above_the_header() {
    check(
        "main.esc",
        "
new esc a = skip in new esc b = skip in
  // jumpscope: raises a
  new proc p(: n) =
    if n = 0 then esc a fi;
    if n = 1 then esc b fi
  in
    new proc q() = { jumpscope: abortion-free }
      p(: 2)
    in q() ni
  ni
ni ni
// jumpscope: abortion-free
",
        expect![[r#"
            5:19 broken-contract: `b` can leave `p`, which promises to raise only `a`
              2:3 the contract
            8:7 broken-contract: `a` and `b` can leave `q`, which promises to be abortion-free
              4:19 `a` starts here
              5:19 `b` starts here
              7:20 the contract
            12:1 invalid-directive: a contract belongs on the header of a function, or on the line above it
        "#]],
    );
}

#[test]
fn settings_and_comments_choose_what_is_reported() {
    let text = "new esc a = skip in\nnew esc b = skip in // jumpscope: ignore[syntax-error, unused-escape]\nnew esc c = skip in esc a ni ni ni";
    let fixture = Fixture::new("main.esc", text);
    let found = |severities: &[_], hints| {
        let settings = Settings { severities: severities.iter().copied().collect(), hints, ..Settings::default() };
        fixture.workspace.diagnostics(fixture.file, &settings).iter().map(|it| it.severity).collect::<Vec<_>>()
    };
    assert_eq!(found(&[], false), [Severity::Warning]);
    assert_eq!(found(&[(Code::UnusedEscape, Some(Severity::Error))], false), [Severity::Error]);
    assert_eq!(found(&[(Code::UnusedEscape, Some(Severity::Hint))], false), []);
    assert_eq!(found(&[(Code::UnusedEscape, None)], true), [Severity::Hint, Severity::Hint]);
    expect![[r#"
        2:9 potentially-aborted: the block of `b` is potentially aborted by `a`
          3:21 `a` can leave from here
        3:9 potentially-aborted: the block of `c` is potentially aborted by `a`
          3:21 `a` can leave from here
        3:9 unused-escape: the escape `c` is never reached
          3:21 this lets out only `a`
    "#]]
    .assert_eq(&fixture.diagnostics(&Settings { hints: true, ..Settings::default() }));
}
