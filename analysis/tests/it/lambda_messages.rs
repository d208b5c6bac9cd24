//! What lambda and block say of common slips, and of structures that do not fit their signatures.

use expect_test::{Expect, expect};
use jumpscope_analysis::Settings;
use jumpscope_analysis::fixture::Fixture;

fn check(file: &str, programs: &[&str], expected: Expect) {
    let lines = |text: &&str| {
        let fixture = Fixture::new(file, text);
        let found = fixture.workspace.diagnostics(fixture.file, &Settings { hints: false, ..Settings::default() });
        let found = found
            .iter()
            .map(|it| format!("    {} {} on `{}`: {}\n", it.severity, it.code, &text[it.range], it.message));
        format!("{text}\n{}", found.collect::<String>())
    };
    expected.assert_eq(&programs.iter().map(lines).collect::<String>());
}

#[test]
fn slips_get_advice() {
    let programs = [
        "fun g n = 1 div n fun f 0 = g 0 handle Div => 1 | f n = 2",
        "fun f x = case x of 0 => (1 div x) handle Div => 1 | 1 => 2",
        "fun f x = try 1 div x with Div -> 0",
        "fun f x = try 1 div x catch Div => 0",
        "fun f x = try 1 div x handle Div => 0",
        "exception Oops of int fun f () = raise Oops",
        "callcc (fn k => k 1)",
        "exception Empty fun f l = hd l handle Empty => 0",
        "exception E fun f () = raise E exception E fun g () = f () handle E => 0",
        "fun len x::xs = 1",
        "val x = -1",
        "fun f x = if x == 1 then 1 else 2",
        "fun f x = x != 1 && x % 2 = 0",
        "val x = True",
        "val x = lenght [1]",
        "val x = (List.lenght [1], Lsit.length [1], filter, Math.sqr)",
        "val x = foldl (+) 0",
        "val x = let y = 1 in y end",
        "val x : nat = 1",
        "val x = Word8.fromInt 1",
        "fun f (1 | 2) = 1",
        "val x = 1 / 2.0",
        "val x = 1 + 2.0",
        "val x = 1.0 = 2.0",
        "fun f r = #name r",
        "val x = #age {name = 1}",
        "val x = {a = 1, a = 2}",
        "val x = use \"a.sml\" :: []",
        "fun f (a : real) = Math.sqrt a + real (Word.toInt (Word.andb (0w1, 0w3)))",
    ];
    check(
        "main.lam",
        &programs,
        expect![[r#"
            fun g n = 1 div n fun f 0 = g 0 handle Div => 1 | f n = 2
                error syntax-error on `|`: expected a rule, found the next clause of `f`: the `handle`, `case` or `fn` before it takes every `|` that follows, so put brackets around that
            fun f x = case x of 0 => (1 div x) handle Div => 1 | 1 => 2
                error type-error on `1`: expected `exn`, found `int`: if this rule belongs to the match further out, put brackets around the `handle` or `case` before it
            fun f x = try 1 div x with Div -> 0
                error syntax-error on `try`: expected an expression, found `try`: write `e handle Div => …`, with no `try` before it
            fun f x = try 1 div x catch Div => 0
                error syntax-error on `try`: expected an expression, found `try`: write `e handle Div => …`, with no `try` before it
            fun f x = try 1 div x handle Div => 0
                error syntax-error on `try`: expected an expression, found `try`: write `e handle Div => …`, with no `try` before it
            exception Oops of int fun f () = raise Oops
                error type-error on `Oops`: expected `exn`, found `int -> exn`: `Oops` takes an argument, so write `Oops (…)`
            callcc (fn k => k 1)
                error type-error on `k`: expected a function, as an argument follows, found `'a cont`: write `throw k 1`
            exception Empty fun f l = hd l handle Empty => 0
                warning dead-handler on `Empty`: this handler never runs: nothing it covers can raise `Empty`; it raises the built-in `Empty`, which yours hides
            exception E fun f () = raise E exception E fun g () = f () handle E => 0
                warning dead-handler on `E`: this handler never runs: nothing it covers can raise `E`; it raises another `E`, since each declaration makes a new exception
            fun len x::xs = 1
                error syntax-error on `::`: expected `=`, found `::`: put brackets around a pattern with an operator, as in `(x :: xs)`
            val x = -1
                error syntax-error on `-`: expected an expression, found `-`: the minus sign is `~`, so write `~1`
            fun f x = if x == 1 then 1 else 2
                error undeclared-name on `==`: `==` is not declared: write `=`
            fun f x = x != 1 && x % 2 = 0
                error undeclared-name on `!=`: `!=` is not declared: write `<>`
                error undeclared-name on `&&`: `&&` is not declared: write `andalso`
                error undeclared-name on `%`: `%` is not declared: write `mod`
            val x = True
                error undeclared-name on `True`: `True` is not declared; did you mean `true`?
            val x = lenght [1]
                error undeclared-name on `lenght`: `lenght` is not declared; did you mean `length`?
            val x = (List.lenght [1], Lsit.length [1], filter, Math.sqr)
                error undeclared-name on `List.lenght`: `List.lenght` is not in the prelude; did you mean `List.length`?
                error undeclared-name on `Lsit.length`: the structure `Lsit` is not declared; did you mean `List`?
                error undeclared-name on `filter`: `filter` is not declared; did you mean `List.filter`?
                error undeclared-name on `Math.sqr`: `Math.sqr` is not in the prelude; did you mean `Math.sqrt`?
            val x = foldl (+) 0
                error syntax-error on `+`: expected an expression, found `+`: to use an operator as a function, write `op +`
            val x = let y = 1 in y end
                error syntax-error on `y`: expected a declaration or `in`, found `y`: write `val y = …`
            val x : nat = 1
                error undeclared-name on `nat`: the type `nat` is not declared: write `int`, or declare `datatype nat = z | s of nat`
            val x = Word8.fromInt 1
                error undeclared-name on `Word8.fromInt`: the structure `Word8` is not declared: this part of the Basis or of SML/NJ's library is not in the prelude
            fun f (1 | 2) = 1
                error syntax-error on `|`: expected `)`, found `|`: a pattern has no alternatives, so give each its own rule
            val x = 1 / 2.0
                error type-error on `1`: expected `real`, found `int`: `/` divides reals, and `div` divides integers
            val x = 1 + 2.0
                error type-error on `2.0`: expected `int`, found `real`: `real n` makes a real of an integer, and `round x` an integer of a real
            val x = 1.0 = 2.0
                error type-error on `1.0`: expected `''a`, found `real`: `=` cannot compare reals; use `Real.==`, or `<`
            fun f r = #name r
                error type-error on `#name`: nothing says which fields this record has; give it a type
            val x = #age {name = 1}
                error type-error on `{name = 1}`: expected `{age, ...}`, found `{name : int}`
            val x = {a = 1, a = 2}
                error duplicate-name on `a = 2`: the field `a` is given twice
            val x = use "a.sml" :: []
                error undeclared-name on `use`: `use` is not declared: `use "file.sml";` stands alone at the top level, with the name written out
            fun f (a : real) = Math.sqrt a + real (Word.toInt (Word.andb (0w1, 0w3)))
        "#]],
    );
}

#[test]
fn what_standard_ml_refuses_is_a_warning_and_what_it_takes_is_clean() {
    let programs =
        ["fun f () = 1 + raise Div", "fun o x y = x", "type $ = int val x : $ = 1", "datatype t = datatype option"];
    check(
        "main.lam",
        &programs,
        expect![[r#"
        fun f () = 1 + raise Div
            warning nonstandard-syntax on `raise`: Standard ML needs parentheses around a `raise` after an operator
        fun o x y = x
            warning nonstandard-syntax on `o`: `o` is infix, so Standard ML needs `op o` here
        type $ = int val x : $ = 1
        datatype t = datatype option
    "#]],
    );
}

#[test]
fn block_has_advice_too() {
    let programs = [
        "new esc l = skip in goto l ni",
        "new var y := 1, z := 2 in y := 3 ni",
        "state x = true; if x then x := true + 1 fi",
        "state x = 0; while x + 1 do x := 0 od",
    ];
    check(
        "main.esc",
        &programs,
        expect![[r#"
        new esc l = skip in goto l ni
            error syntax-error on `goto`: expected a statement, found `goto`: write `esc l`
        new var y := 1, z := 2 in y := 3 ni
            error syntax-error on `,`: expected `in`, found `,`: a block has one declaration, so nest them, as in `new … in new … in … ni ni`
        state x = true; if x then x := true + 1 fi
            warning type-error on `true`: expected an integer, found a truth value: a run that gets here fails
        state x = 0; while x + 1 do x := 0 od
            warning type-error on `x + 1`: expected a truth value, found an integer: a run that gets here fails
    "#]],
    );
}

#[test]
fn a_structure_must_fit_its_signature() {
    let programs = [
        "structure A : sig type 'a t val x : int exception E of int end = struct type t = int exception E end",
        "structure A : sig val x : int end = struct val x = true end",
        "structure A : sig val f : 'a -> 'a end = struct fun f n = n + 1 end",
        "structure A : sig val r : 'a list ref end = struct val r = ref [] end",
        "structure A : sig eqtype t end = struct type t = real end",
        "structure A : sig type t = int end = struct type t = bool end",
        "structure A : sig datatype t = C of int end = struct datatype t = C of bool end",
        "structure A : sig datatype t = C end = struct datatype t = C | D end",
        "structure A :> sig type t val x : t end = struct type t = int val x = 1 end val y = A.x + 1",
        "structure A :> sig type t val x : t end = struct type t = int val x = 1 end val y = A.x = A.x",
        "structure A : sig type t val x : t end = struct type t = int val x = 1 val z = 2 end val y = A.x + A.z",
        "functor F (type t val x : t) = struct val y = x + 1 end structure A = F (type t = int val x = 1)",
        "functor F () = struct val y = z end structure A = F () structure B = F ()",
        "functor F () = struct datatype t = C end structure A = F () and B = F () val x = A.C = B.C",
        "functor F (type a type b sharing type a = b) = struct end structure A = F (type a = int type b = bool)",
        "signature S = sig type t = int end where type t = bool",
        "signature S = sig fun f : int end",
        "open Nowhere val x = anything structure A : NONE = Nowhere val y = A.x",
        "abstype t = C with val c = C end val x = C",
    ];
    check(
        "main.lam",
        &programs,
        expect![[r#"
            structure A : sig type 'a t val x : int exception E of int end = struct type t = int exception E end
                error type-error on `sig`: the structure lacks what the signature asks for: `type 'a t`, `val x`, `exception E of …`
            structure A : sig val x : int end = struct val x = true end
                error type-error on `sig`: `x` has the type `bool`, but the signature asks for `int`
            structure A : sig val f : 'a -> 'a end = struct fun f n = n + 1 end
                error type-error on `sig`: `f` has the type `int -> int`, but the signature asks for `'a -> 'a`
            structure A : sig val r : 'a list ref end = struct val r = ref [] end
                error type-error on `sig`: `r` is not polymorphic, but the signature asks for `'a list ref`: make it a `fun`
            structure A : sig eqtype t end = struct type t = real end
                error type-error on `sig`: `t` is `real`, which `=` cannot compare, but the signature asks for an `eqtype`
            structure A : sig type t = int end = struct type t = bool end
                error type-error on `sig`: `t` is `bool`, but the signature asks for `int`
            structure A : sig datatype t = C of int end = struct datatype t = C of bool end
                error type-error on `sig`: `C` has the type `bool -> A.t`, but the signature asks for `int -> A.t`
            structure A : sig datatype t = C end = struct datatype t = C | D end
                error type-error on `sig`: the structure lacks what the signature asks for: `datatype t` of exactly `C`
            structure A :> sig type t val x : t end = struct type t = int val x = 1 end val y = A.x + 1
                error type-error on `A.x`: expected `int`, found `A.t`
            structure A :> sig type t val x : t end = struct type t = int val x = 1 end val y = A.x = A.x
                error type-error on `A.x`: expected `''a`, found `A.t`: `=` cannot compare values of type `A.t`
            structure A : sig type t val x : t end = struct type t = int val x = 1 val z = 2 end val y = A.x + A.z
                error undeclared-name on `A.z`: `z` is not in `A`, or its signature hides it
            functor F (type t val x : t) = struct val y = x + 1 end structure A = F (type t = int val x = 1)
                error type-error on `x`: expected `int`, found `t`
            functor F () = struct val y = z end structure A = F () structure B = F ()
                error undeclared-name on `z`: `z` is not declared
            functor F () = struct datatype t = C end structure A = F () and B = F () val x = A.C = B.C
                error type-error on `B.C`: expected `A.t`, found `B.t`
            functor F (type a type b sharing type a = b) = struct end structure A = F (type a = int type b = bool)
                error type-error on `F`: `b` is `bool`, but the signature asks for `int`
            signature S = sig type t = int end where type t = bool
                error wrong-kind on `t`: `t` is no type that the signature leaves open
            signature S = sig fun f : int end
                error syntax-error on `fun`: expected a specification, found `fun`: a signature gives a function as `val f : t -> u`
            open Nowhere val x = anything structure A : NONE = Nowhere val y = A.x
                error undeclared-name on `Nowhere`: the structure `Nowhere` is not declared
            abstype t = C with val c = C end val x = C
                error undeclared-name on `C`: `C` is not declared; did you mean `c`?
        "#]],
    );
}

#[test]
fn a_functor_is_judged_once_for_all_arguments() {
    let programs = [
        "functor F (val f : int -> int) = struct fun g n = f n handle Div => 0 end structure A = F (fun f n = n)",
        "functor F () = struct fun g n = n + 1 handle Div => 0 end structure A = F () and B = F ()",
        "functor F () = struct exception E fun f () = raise E end structure A = F () and B = F () fun g () = A.f () handle B.E => 0",
        "functor F (val n : int) = struct val x = if n < 0 then raise Domain else n end structure A = F (val n = ~1)",
    ];
    check(
        "main.lam",
        &programs,
        expect![[r#"
        functor F (val f : int -> int) = struct fun g n = f n handle Div => 0 end structure A = F (fun f n = n)
        functor F () = struct fun g n = n + 1 handle Div => 0 end structure A = F () and B = F ()
            warning dead-handler on `Div`: this handler never runs: nothing it covers can raise `Div`
        functor F () = struct exception E fun f () = raise E end structure A = F () and B = F () fun g () = A.f () handle B.E => 0
            warning dead-handler on `B.E`: this handler never runs: nothing it covers can raise `E`; it raises another `E`, since each declaration makes a new exception
        functor F (val n : int) = struct val x = if n < 0 then raise Domain else n end structure A = F (val n = ~1)
            warning uncaught-exception on `F (val n = ~1)`: `Domain` can leave the program uncaught
    "#]],
    );
}

#[test]
fn functors_that_double_exceed_the_limit_once() {
    let next =
        |n| format!("functor F{n} () = struct structure A = F{0} () and B = F{0} () (*{1:2000}*) end\n", n - 1, "");
    let text = format!("functor F0 () = struct end\n{}", (1..40).map(next).collect::<String>());
    let codes: Vec<_> = jumpscope_analysis::lambda::compile(&text).diagnostics.iter().map(|it| it.code).collect();
    assert_eq!(codes, [jumpscope_analysis::Code::LimitExceeded]);
}

#[test]
fn hovers_keep_the_names_of_types_and_cover_every_keyword() {
    let cases = [
        ("main.lam", "type card = int * int fun $0rank (c : card) = #1 c"),
        ("main.lam", "type 'a pair = 'a * 'a fun twin (x : 'a) : 'a pair = (x, x) val $0p = twin 1"),
        (
            "main.lam",
            "structure S :> sig type t val x : t end = struct type t = int val x = 1 end val $0y = {at = S.x}",
        ),
        ("main.lam", "fun f n = try x <= 1 div n in x $0unless Div => 0 end"),
        ("main.lam", "fun f n = let val x = 1 div n in x $0unless Div => 0 end"),
        ("main.esc", "new $0var x := 1 in skip ni"),
    ];
    let line = |(file, text)| {
        let fixture = Fixture::new(file, text);
        let hover = fixture.workspace.hover(fixture.file, fixture.offset).unwrap();
        format!(
            "{}: {}\n",
            hover.construct.kind,
            hover.notes.iter().find(|it| it.text == "Type").and_then(|it| it.code.as_deref()).unwrap_or("-")
        )
    };
    expect![[r#"
        function: rank : card -> int
        declaration: p : int pair
        declaration: y : {at : S.t}
        try: int
        try: int
        var-block: -
    "#]]
    .assert_eq(&cases.map(line).concat());
}
