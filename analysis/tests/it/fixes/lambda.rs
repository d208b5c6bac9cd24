//! Code actions in lambda programs.

use expect_test::{Expect, expect};

use super::check;

fn lambda(text: &str, title: &str, expected: Expect) {
    let start = "exception Io exception Bad of int\nfun get n = if n = 0 then raise Io else n\n";
    let start = format!("{start}fun both n = if n = 1 then raise Bad n else get n\n");
    check("main.lam", &format!("{start}{text}"), title, expected);
}

#[test]
fn lambda_wrap_gives_a_value_of_the_type() {
    lambda(
        "val n = $0get 1\n",
        "Wrap",
        expect![[r#"
        |val n = get 1 handle Io => 0
    "#]],
    );
    lambda(
        "fun f n = 1 + $0both n\n",
        "Wrap",
        expect![[r#"
        |fun f n = 1 + (both n handle Bad _ => 0 | Io => 0)
    "#]],
    );
    lambda(
        "fun f (n, x) = $0if get n = 0 then x else x\n",
        "Wrap",
        expect![[r#"
        |fun f (n, x) = ((if get n = 0 then x else x) handle e as Io => raise e)
    "#]],
    );
    lambda(
        "(* jumpscope: raises Io *)\nfun f n = [$0both n]\n",
        "Wrap",
        expect![[r#"
        |fun f n = [(both n handle Bad _ => 0)]
    "#]],
    );
    lambda(
        "(* jumpscope: abortion-free *)\nfun f n = $0get n\n",
        "Let the contract",
        expect![[r#"
        |(* jumpscope: raises Io *)
    "#]],
    );
    lambda(
        "fun $0f n = both n\n",
        "Add the contract",
        expect![[r#"
        |(* jumpscope: raises Bad, Io *)
    "#]],
    );
    lambda(
        "val n = $0get 1 (* keep *)\n",
        "Ignore",
        expect![[r#"
        |val n = get 1 (* keep *) (* jumpscope: ignore[uncaught-exception] *)
    "#]],
    );
}

#[test]
fn lambda_rules_are_removed_and_reordered() {
    lambda(
        "fun f n = get n (* keep *) handle $0Bad _ => 0\n",
        "Remove",
        expect![[r#"
        |fun f n = get n (* keep *)
    "#]],
    );
    lambda(
        "fun f n = get n handle $0Bad _ => 0 (* keep *) | Io => 1\n",
        "Remove",
        expect![[r#"
        |fun f n = get n handle (* keep *) Io => 1
    "#]],
    );
    lambda(
        "fun f n = try m <= get n in m\n  unless Io => 1\n  | $0Bad _ => 0 end\n",
        "Remove",
        expect![[r#"
        |  unless Io => 1 end
        1 fewer lines
    "#]],
    );
    lambda(
        "fun f n = try n < 1 $0ow false\n",
        "Remove",
        expect![[r#"
            |fun f n = n < 1
        "#]],
    );
    lambda(
        "fun f n = both n handle _ => 0\n  | $0Bad m => case m of 1 => 1 | _ => 2\n",
        "Move",
        expect![[r#"
        |fun f n = both n handle Bad m => (case m of 1 => 1 | _ => 2)
        |  | _ => 0
    "#]],
    );
    lambda("fun f n = get n handle Io => 0 | $0Io => 1\n", "Move", expect!["not offered"]);
}

#[test]
fn lambda_narrows_to_try_in_unless() {
    lambda(
        "fun f x = (get (get x) + 1) handle $0Io => 0\n",
        "Cover",
        expect![[r#"
        |fun f x = try x1 <= get x in get x1 + 1 unless Io => 0 end
    "#]],
    );
    lambda(
        "fun f n = (print \"a\"; get n; (* keep *) get 2) handle $0Io => 0\n",
        "Cover",
        expect![[r#"
        |fun f n = try _ <= (print "a"; get n) in (* keep *) get 2 unless Io => 0 end
    "#]],
    );
    lambda(
        "fun f n = let val a = get n in get a end handle $0Io => 0\n",
        "Cover",
        expect![[r#"
        |fun f n = let val a = get n in get a unless Io => 0 end
    "#]],
    );
    lambda(
        "fun f n = let val a = get n val b = get a in b end handle $0Io => 0\n",
        "Cover",
        expect![[r#"
        |fun f n = let val a = get n in let val b = get a in b end unless Io => 0 end
    "#]],
    );
    lambda("fun f n = (size (Int.toString n) + get n + get 2) handle $0Io => 0\n", "Cover", expect!["not offered"]);
}
