//! Lambda's scoping and types.

use expect_test::{Expect, expect};
use jumpscope_analysis::Code;
use jumpscope_analysis::lambda::{Target, compile};

/// The types of the top-level names, or else the errors with the text that they point at.
fn check(text: &str, expected: Expect) {
    let program = compile(text);
    let mut lines = String::new();
    for error in &program.diagnostics {
        lines += &format!("{} at `{}`: {}\n", error.code, &text[error.range], error.message);
        for related in &error.related {
            lines += &format!("  `{}`: {}\n", &text[related.span.range], related.message);
        }
    }
    for symbol in program.symbols.iter().filter(|_| program.diagnostics.is_empty()) {
        if let (Target::Variable(variable), Some(_)) = (symbol.target, symbol.origin)
            && usize::from(symbol.scope.end()) == text.len()
        {
            lines += &format!("{} : {}\n", symbol.name, program.show(program.types.of_variable(variable)));
        }
    }
    expected.assert_eq(&lines);
}

#[test]
fn standard_ml_gets_its_types() {
    check(
        r#"
fun compose (f, g) x = f (g x)
fun member (x, []) = false | member (x, y :: ys) = x = y orelse member (x, ys)
val rec even : int -> bool = fn 0 => true | n => odd (n - 1) and odd = fn 0 => false | n => even (n - 1)
fun larger (a, b) = if a > b then a else b
fun earlier (a, b) = if a < b then a else b ^ ""
fun swap (pair : 'a * 'b) = (#2 pair, #1 pair)
val pairs = let val id = fn x => x in (id 1, id "\065\n", id #"c", ~0x1F) end
type 'a table = (string * 'a) list
fun keys (table : 'v table) = map #1 table
datatype ('a, 'b) sum = Left of 'a | Right of 'b
fun either f _ (Left x) = f x | either _ g (Right y) = g y
infixr 5 +++
fun xs +++ ys = xs @ ys
infix 1 >>
fun (f >> g) x = g (f x)
local val count = ref 0 in fun next () = !count before count := !count + 1 end
fun twice (all as first :: _) = first :: all
fun peek (ref x) = x
exception E of int exception F = E
fun spin n = while n > 0 do raise F (foldl op + 0 [n])
val cell = ref []
val () = cell := [1]
"#,
        expect![[r#"
            compose : ('a -> 'b) * ('c -> 'a) -> 'c -> 'b
            member : ''a * ''a list -> bool
            even : int -> bool
            odd : int -> bool
            larger : int * int -> int
            earlier : string * string -> string
            swap : 'a * 'b -> 'b * 'a
            pairs : int * string * char * int
            keys : 'a table -> string list
            either : ('a -> 'b) -> ('c -> 'b) -> ('a, 'c) sum -> 'b
            +++ : 'a list * 'a list -> 'a list
            >> : ('a -> 'b) * ('b -> 'c) -> 'a -> 'c
            next : unit -> int
            twice : 'a list -> 'a list
            peek : 'a ref -> 'a
            spin : int -> unit
            cell : int list ref
        "#]],
    );
}

#[test]
fn added_forms_get_their_types() {
    check(
        r#"
fun a f = try x <= f () in x + 1 unless Div => 0 end
fun b f = try (x, y) <= f () unless Div => "" in x ^ y end
fun c f = let val x = f () in [x] unless _ => [] end
fun d f g = f () finally g ()
fun e x = letcc k in 1 + throw k x
fun f x = try x <= 1 ow fail
fun g x = try Int.toString x ow e => exnName e
val h = callcc and i = throw
"#,
        expect![[r#"
            a : (unit -> int) -> int
            b : (unit -> string * string) -> string
            c : (unit -> 'a) -> 'a list
            d : (unit -> 'a) -> (unit -> unit) -> 'a
            e : int -> int
            f : int -> bool
            g : int -> string
            h : ('a cont -> 'a) -> 'a
            i : 'a cont -> 'a -> 'b
        "#]],
    );
}

#[test]
fn added_keywords_are_names_where_they_are_declared() {
    check(
        "fun try f fail = f () handle _ => fail\nfun guard (body, finally) = try body finally\n",
        expect![[r#"
        try : (unit -> 'a) -> 'a -> 'a
        guard : (unit -> 'a) * 'a -> 'a
    "#]],
    );
}

#[test]
fn type_errors_point_at_the_cause() {
    check(
        r#"
val a = 1 + "two"
val b = if true then 1 else "one"
val c = [1, 2, "three"]
fun d f = f f
val e = (fn x => x) = (fn x => x)
val f = [1] < [2]
val g = 1 2
fun h (x : 'a) : int = x
val i = raise 3
val j = 1 handle Div => "none"
val k = letcc k in 1 + throw k (1 finally 2)
val l = let val r = ref [] in r := [1]; r := [true] end
val m = #3 (1, 2)
datatype t = T of int -> int
fun n (x : t) = x = x
val o' = case 1 of "one" => 1
"#,
        expect![[r#"
            type-error at `"two"`: expected `int`, found `string`: `^` joins strings
              `+`: this function asks for that type
            type-error at `"one"`: expected `int`, found `string`
              `1`: the other branch has that type
            type-error at `"three"`: expected `int`, found `string`
              `1`: the first element has that type
            type-error at `f`: expected `'a`, found `'a -> 'b`: no type can contain itself
              `f`: this function asks for that type
            type-error at `fn x => x`: expected `''a`, found `'b -> 'b`: `=` cannot compare values of type `'b -> 'b`
              `=`: this function asks for that type
            type-error at `[1]`: expected `int`, found `int list`: only numbers, strings and characters are ordered
              `<`: this function asks for that type
            type-error at `1`: expected a function, as an argument follows, found `int`
            type-error at `x`: expected `int`, found `'a`
              `int`: the annotation asks for that type
            type-error at `3`: expected `exn`, found `int`
            type-error at `"none"`: expected `int`, found `string`
              `1`: a handler must have the type of this
            type-error at `2`: expected `unit`, found `int`
            type-error at `true`: expected `int`, found `bool`
              `:=`: this function asks for that type
            type-error at `(1, 2)`: expected `(a tuple with a part #3)`, found `int * int`
              `#3`: this function asks for that type
            type-error at `x`: expected `''a`, found `t`: `=` cannot compare values of type `t`
              `=`: this function asks for that type
            type-error at `"one"`: expected `int`, found `string`
              `1`: this is matched
        "#]],
    );
}

#[test]
fn a_selector_needs_its_tuple_type() {
    check(
        "fun first pair = #1 pair\n",
        expect![[r#"
        type-error at `#1`: nothing says how many parts this tuple has; give it a type
    "#]],
    );
}

#[test]
fn names_are_checked() {
    check(
        "
val a = missing + List.missing
fun b (x, x) = x
fun c 0 = 1 | c 1 2 = 3
fun d 0 = 1 | other n = 2
fun e SOME = 1
fun f (NONE x) = x
fun g (print x) = x
val h : (int, int) list = []
datatype t = A of 'a | A
exception E = SOME
val i = let val x = 1 in 2 unless _ => x end
",
        expect![[r#"
            undeclared-name at `missing`: `missing` is not declared
            undeclared-name at `List.missing`: `List.missing` is not in the prelude
            duplicate-name at `x`: `x` is declared twice here
              `x`: first declared here
            arity-mismatch at `c 1 2 = 3`: expected as many patterns as in the first clause, 1, found 2
            syntax-error at `other`: expected a clause of `d`, found `other`
            arity-mismatch at `SOME`: `SOME` takes an argument; write `_` after it to match any
            arity-mismatch at `NONE`: `NONE` takes no argument
            wrong-kind at `print`: `print` is not a constructor, so a pattern cannot apply it
            arity-mismatch at `list`: the type `list` takes 1 argument, not 2
            undeclared-name at `'a`: the type variable `'a` is not declared
            duplicate-name at `A`: `A` is declared twice here
              `A`: first declared here
            wrong-kind at `SOME`: `SOME` is not an exception
            undeclared-name at `x`: `x` is not declared
        "#]],
    );
}

#[test]
fn growth_exceeds_the_limits_once() {
    const N: usize = 200_000;
    let doubling =
        |first: &str, next: &dyn Fn(usize) -> String| first.to_owned() + &(1..60).map(next).collect::<String>();
    let texts = [
        format!("{}1{}", "(".repeat(N), ")".repeat(N)),
        format!("{}1", "1 + ".repeat(N)),
        doubling("val x0 = 1\n", &|n| format!("val x{n} = (x{0}, x{0})\n", n - 1)),
        doubling("fun f0 x = (x, x)\n", &|n| format!("fun f{n} x = f{0} (f{0} x)\n", n - 1)),
        doubling("fun f0 x = [x]\n", &|n| format!("fun f{n} x = f{0} (f{0} x)\n", n - 1)),
        doubling("type t0 = int\n", &|n| format!("type t{n} = t{0} * t{0}\n", n - 1)),
    ];
    let check = move || {
        for text in texts {
            let codes: Vec<Code> = compile(&text).diagnostics.iter().map(|error| error.code).collect();
            assert_eq!(codes, [Code::LimitExceeded], "{}", &text[..40]);
        }
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(check).unwrap().join().unwrap();
}
