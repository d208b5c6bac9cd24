# Lambda against real SML/NJ: generated programs, with modules and records, and the examples that are Standard ML
# must print the same.

generated=600

install_part() {
  apt_install smlnj libsmlnj-smlnj
}

run_part() {
  cargo run --quiet --locked --example generate -- "$generated" "$SCRATCH"
  local program name
  for program in examples/lambda/*.lam tests/lambda/*.lam; do
    if grep -qw print "$program" && ! grep -qwE 'try|unless|finally|letcc|fail' "$program"; then
      cp "$program" "$SCRATCH/${program//\//-}"
    fi
  done
  cd "$SCRATCH" || return

  # The compiler keeps quiet, and takes a redundant rule as lambda does.
  cat >all.sml <<'SML'
open SMLofNJ.Cont;
Control.Print.out := {say = fn _ => (), flush = fn () => ()};
Control.MC.matchRedundantError := false;
(* `use` wraps a program's exception in one that has no name here, and keeps it where every exception has its argument. *)
fun ending e =
  if exnName e = "ExnDuringExecution" then "uncaught " ^ exnName (#2 (Unsafe.cast e : string ref * exn * string list))
  else "does not compile";
fun runFile name = (print ("\n== " ^ name ^ "\n"); use (name ^ ".sml") handle e => print (ending e ^ "\n"));
SML
  for program in *.lam; do
    name=${program%.lam}
    # One declaration, since SML/NJ throws to no continuation of an earlier one, and so that no name outlives its file.
    printf 'local\n%s\nin end\n' "$(<"$program")" >"$name.sml"
    echo "runFile \"$name\";" >>all.sml
  done
  echo 'OS.Process.exit OS.Process.success : unit;' >>all.sml
  timeout 600 sml all.sml </dev/null | sed -n '/^== /,$p' >theirs &
  local sml=$!

  for program in *.lam; do
    printf '\n== %s\n' "${program%.lam}"
    "$JUMPSCOPE" run "$program" --steps 10000000 2>error || sed -E 's/.* uncaught exception ([^ ]+).*/uncaught \1/' error
  done | tail -n +2 >ours
  wait "$sml"
  diff -u -F '^== ' theirs ours
  echo "$(grep -c '^== ' ours) programs print the same under SML/NJ; $(grep -c 'uncaught ' ours) end in an uncaught exception"
}
