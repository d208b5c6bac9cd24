//! Code actions in block programs.

use expect_test::expect;

use super::check;

#[test]
fn block_dialect_contract_and_unused_escape() {
    let program = "new esc a = skip in new var v := 0 in\n  while v = 0 do $0esc a od\nni ni";
    check(
        "main.esc",
        &format!("dialect single, sealed-loops; // keep\n{program}"),
        "Set",
        expect![[r#"
        |dialect any; // keep
    "#]],
    );
    check(
        "main.esc",
        &format!("// keep\n$0{}", program.replace("$0", "")),
        "Set",
        expect![[r#"
        |dialect any;
    "#]],
    );
    check(
        "main.esc",
        "new esc a = skip in\n  new proc $0p() = esc a in p() ni\nni",
        "Add the contract",
        expect![[r#"
        |  // jumpscope: raises a
    "#]],
    );
    let unused = "state x = 0;\nnew esc $0a = skip in // keep\n  x := 1;\n  x := 2\nni";
    check(
        "main.esc",
        unused,
        "Remove",
        expect![[r#"
        |// keep
        |x := 1;
        |x := 2
        1 fewer lines
    "#]],
    );
}

#[test]
fn silence_a_line() {
    check(
        "main.esc",
        "new esc $0a = skip in { keep\n} skip ni",
        "Ignore",
        expect![[r#"
        |new esc a = skip in { jumpscope: ignore[unused-escape] } { keep
    "#]],
    );
}
