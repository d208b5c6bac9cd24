//! The formatter: its layout and its limits. `semantics/tests/formatting.rs` has its properties.

use expect_test::{Expect, expect};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{Code, Diagnostic, Edit};

fn format(name: &str, text: &str) -> Result<String, Diagnostic> {
    let Fixture { workspace, file, .. } = Fixture::new(name, text);
    Ok(Edit::apply_all(&workspace.file(file).text, &workspace.format(file)?))
}

fn check(name: &str, text: &str, expected: Expect) {
    let formatted = format(name, text).unwrap();
    expected.assert_eq(&formatted);
    assert_eq!(format(name, &formatted).unwrap(), formatted);
}

#[test]
fn block_has_a_statement_to_a_line() {
    check(
        "a.esc",
        "dialect any ,sealed-loops;state x=- 1,y=0;new proc p ( a,b:n )=a:=-( n+1 )*2;b:=not a<b;in new esc out=skip in
        new var v:=1 in while x<3 do p(x,y:1);if x=2 then esc out else q( :1,2) fi od ni ni ni",
        expect![[r#"
            dialect any, sealed-loops;
            state x = -1, y = 0;
            new proc p(a, b : n) =
              a := -(n + 1) * 2;
              b := not a < b;
            in
              new esc out = skip in
                new var v := 1 in
                  while x < 3 do
                    p(x, y : 1);
                    if x = 2 then esc out else q(: 1, 2) fi
                  od
                ni
              ni
            ni
        "#]],
    );
}

#[test]
fn block_keeps_the_authors_breaks_and_adds_those_that_are_needed() {
    let long = ["a_rather_long_name"; 7];
    let text = format!(
        "state {} = 0;\n\n\n\nif x then\nskip else skip fi;\n\nx\n:=\n1;if x then y := {} fi; p({})",
        long.join(" = 0, "),
        long.join(" + "),
        long.join(", ")
    );
    check(
        "a.esc",
        &text,
        expect![[r#"
        state a_rather_long_name = 0, a_rather_long_name = 0, a_rather_long_name = 0,
              a_rather_long_name = 0, a_rather_long_name = 0, a_rather_long_name = 0,
              a_rather_long_name = 0;

        if x then
          skip
        else
          skip
        fi;

        x := 1;
        if x then
          y := a_rather_long_name + a_rather_long_name + a_rather_long_name + a_rather_long_name
              + a_rather_long_name + a_rather_long_name + a_rather_long_name
        fi;
        p(a_rather_long_name, a_rather_long_name, a_rather_long_name, a_rather_long_name,
            a_rather_long_name, a_rather_long_name, a_rather_long_name)
    "#]],
    );
}

#[test]
fn block_comments_stay_with_their_code() {
    check(
        "a.esc",
        "
  // first

{ two
    lines }
state x = 0;   // beside
if {inline}x = 0 then // why
// before
x := // broken
1
// last in the body
fi { after };skip
// the end",
        expect![[r#"
            // first

            { two
                lines }
            state x = 0; // beside
            if {inline} x = 0 then // why
              // before
              x := // broken
                1
              // last in the body
            fi { after };
            skip
            // the end
        "#]],
    );
}

#[test]
fn lambda_declarations() {
    check(
        "a.lam",
        "datatype 'a tree=Leaf|Node of 'a tree*'a*'a tree and ('a,'b) pair=
Pair of 'a*'b|Neither exception Bad of string and Worse;type t=int->int infix 5 ++
fun a++b=a fun size Leaf=0|size(Node(l,_,r)):int=size l+1+size r and other x=
x local val a= ~1 val b= ! (ref(#1(a,op* ))) in val c= !r::[ a,b ] end",
        expect![[r#"
            datatype 'a tree =
                Leaf
              | Node of 'a tree * 'a * 'a tree
            and ('a, 'b) pair =
                Pair of 'a * 'b
              | Neither
            exception Bad of string and Worse;
            type t = int -> int
            infix 5 ++
            fun a ++ b = a
            fun size Leaf = 0
              | size (Node (l, _, r)) : int = size l + 1 + size r
            and other x =
              x
            local
              val a = ~1
              val b = ! (ref (#1 (a, op * )))
            in
              val c = !r :: [a, b]
            end
        "#]],
    );
}

#[test]
fn lambda_expressions() {
    check(
        "a.lam",
        "
fun a x = case x of [] => 0
| [y] => (print \"one\";
y) | _ => if x = [] then 1
else if true andalso false then 2 else raise Fail \"no\"
fun b k = callcc (fn k =>
let val x = 1 val y = 2 in throw k (x + y) end)
fun c x = f x handle A => 1
| B => 2
fun d x = try y <= f x in
g y unless A => 1 | B =>
2 end
val e = (fn 0 => 1
| n => n, try f 1 ow 2, letcc k in f 1 finally g 2)
val f = let val x = 1 in x unless A => 2 end
val g = a_rather_long_function_name (another_long_function_name argument) (a_long_argument ^ one_more_of_them ^ \"!\") last",
        expect![[r#"
            fun a x =
              case x of
                  [] => 0
                | [y] =>
                    (print "one";
                     y)
                | _ =>
                    if x = [] then 1
                    else if true andalso false then 2
                    else raise Fail "no"
            fun b k =
              callcc (fn k =>
                let
                  val x = 1
                  val y = 2
                in
                  throw k (x + y)
                end)
            fun c x =
              f x
              handle A => 1
                   | B => 2
            fun d x =
              try y <= f x in
                g y
              unless A => 1
                   | B =>
                       2
              end
            val e =
              (fn 0 => 1
                | n => n,
               try f 1 ow 2,
               letcc k in f 1 finally g 2)
            val f = let val x = 1 in x unless A => 2 end
            val g =
              a_rather_long_function_name (another_long_function_name argument)
                (a_long_argument ^ one_more_of_them ^ "!") last
        "#]],
    );
}

#[test]
fn lambda_comments_stay_with_their_code() {
    check(
        "a.lam",
        "
(* a (* nested *) one *)
fun f 0 = 1 (* zero *)
(* the rest *)
| f n = let
(* twice *)
val m = (* inline *) 2 * n in m(*tight*)
(* done *)
end",
        expect![[r#"
            (* a (* nested *) one *)
            fun f 0 = 1 (* zero *)
              (* the rest *)
              | f n =
                  let
                    (* twice *)
                    val m = (* inline *) 2 * n
                  in
                    m(*tight*)
                    (* done *)
                  end
        "#]],
    );
}

#[test]
fn files_keep_their_mark_and_their_line_ends() {
    assert_eq!(format("a.esc", "\u{feff}skip; // é\r\n\tskip").unwrap(), "\u{feff}skip; // é\r\nskip\r\n");
    assert_eq!(format("a.lam", "val a = 1\r\r\rval b = 2").unwrap(), "val a = 1\r\rval b = 2\r");
    assert_eq!(format("a.lam", " \n").unwrap(), "");
    assert_eq!(format("a.lam", " (* alone *) ").unwrap(), "(* alone *)\n");
    assert_eq!(format("a.py", "x  =  1").unwrap(), "x  =  1");
}

#[test]
fn the_block_examples_are_formatted() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/block")).unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        assert_eq!(format("a.esc", &text).unwrap(), text);
    }
}

#[test]
fn mistakes_and_limits_are_refused_and_depth_is_not() {
    let test = || {
        let code = |name, text: &str| format(name, text).unwrap_err().code;
        assert_eq!([code("a.esc", "if x then"), code("a.lam", "val x =")], [Code::SyntaxError; 2]);
        let loops = |depth| format!("{}skip{}", "while true do ".repeat(depth), " od".repeat(depth));
        let brackets = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
        let sum = |terms| format!("1{}", " + 1".repeat(terms));
        assert_eq!(code("a.esc", &loops(6_000)), Code::LimitExceeded);
        for (name, start) in [("a.esc", "x := "), ("a.lam", "val x = ")] {
            for expression in [&brackets as &dyn Fn(usize) -> String, &sum] {
                assert_eq!(code(name, &(start.to_owned() + &expression(6_000))), Code::LimitExceeded);
                assert!(format(name, &(start.to_owned() + &expression(4_900))).is_ok());
            }
        }
        assert!(format("a.esc", &loops(4_900)).unwrap().lines().all(|line| line.len() < 120));
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn modules_and_records_are_laid_out() {
    let text = "signature S = sig type t val make:{a:int,b:int}->t include T end where type t=int
functor F(X:S):>S=struct open X fun make{a,...}= #a{a=a,b= #[1]} structure E=struct end end
structure A=F(type t=int val make=λ x . x)and B=let val y=1 in F(A)end
abstype t=C with val c=C end";
    let fixture = Fixture::new("a.lam", text);
    let formatted = jumpscope_analysis::Edit::apply_all(text, &fixture.workspace.format(fixture.file).unwrap());
    expect![[r#"
        signature S = sig
          type t
          val make : {a : int, b : int} -> t
          include T
        end where type t = int
        functor F (X : S) :> S = struct
          open X
          fun make {a, ...} = #a {a = a, b = #[1]}
          structure E = struct end
        end
        structure A = F (type t = int val make = λx. x)
        and B = let val y = 1 in F (A) end
        abstype t = C with
          val c = C
        end
    "#]]
    .assert_eq(&formatted);
}
