//! Generates the expressions that raise, handle, seize and throw.

use super::{Entry, Generator, Type};

impl Generator {
    /// A visible exception, with the type of its argument.
    pub(super) fn exception(&mut self) -> (String, Option<Type>) {
        let exception =
            |(name, entry)| if let Entry::Exception(argument) = entry { Some((name, argument)) } else { None };
        let all: Vec<_> = self.visible().into_iter().filter_map(exception).collect();
        let recent = if self.one_in(4) { 0 } else { all.len().saturating_sub(3) };
        self.pick(&all[recent..]).unwrap_or(("Size".to_owned(), None))
    }

    pub(super) fn exception_value(&mut self, size: usize) -> String {
        match self.exception() {
            (name, None) => name,
            (name, Some(argument)) => format!("({name} {})", self.expression(&argument, size / 2)),
        }
    }

    fn handlers(&mut self, result: &Type, size: usize) -> String {
        let handlers = self.rules(&Type::Exn, result, size);
        if self.one_in(8) { format!("{handlers} | other => (print \"!\"; raise other)") } else { handlers }
    }

    pub(super) fn exceptional(&mut self, result: &Type, size: usize) -> Option<String> {
        let (other, half, third) = (self.any_type(1), size / 2, size / 3);
        Some(match self.below(if self.features.added_forms { 17 } else { 10 }) {
            0 => format!("(raise {}) : {result}", self.expression(&Type::Exn, half)),
            1 => {
                let (test, exception) = (self.expression(&Type::Bool, third), self.expression(&Type::Exn, third));
                format!("if {test} then raise {exception} else {}", self.expression(result, third))
            }
            2..=5 => format!("{} handle {}", self.expression(result, 2 * third), self.handlers(result, third)),
            6 if self.one_in(2) => format!("hd {}", self.expression(&result.list(), size - 1)),
            6 => format!("valOf {}", self.expression(&Type::Option(result.clone().into()), size - 1)),
            7 => {
                let action = self.expression(&other.to(&Type::Unit), third);
                format!("app {action} {}; {}", self.expression(&other.list(), third), self.expression(result, third))
            }
            // One activation's exception passes, or does not pass, another's handler.
            8 => {
                let (catcher, fallback) = (self.word(&["one", "two"]), self.expression(result, third));
                let body = self.under(&[("escape", &Type::Unit.to(&Type::Unit))], result, half);
                format!(
                    "let val (escape, one) = channel () val (_, two) = channel () in {catcher} (fn () => {body}, {fallback}) end"
                )
            }
            9 => format!(
                "while spend () andalso !fuel mod 3 > 0 do {}; {}",
                self.expression(&Type::Unit, third),
                self.expression(result, half)
            ),
            10..=12 => {
                let bound = self.expression(&other, third);
                let (pattern, body) = self.scoped(|this| {
                    let may_fail = this.one_in(6);
                    (this.pattern(&other, may_fail, this.scope.len()), this.expression(result, third))
                });
                match self.below(5) {
                    0 => format!("try {pattern} <= {bound} in {body} end"),
                    1 => format!("try {pattern} <= {bound} unless {} in {body} end", self.handlers(result, third)),
                    _ => format!("try {pattern} <= {bound} in {body} unless {} end", self.handlers(result, third)),
                }
            }
            13 => {
                let (declarations, body) = self.scoped(|this| {
                    let declarations: Vec<String> = (0..=this.below(3)).map(|_| this.declaration(size / 4)).collect();
                    (declarations.join(" "), this.expression(result, third))
                });
                format!("let {declarations} in {body} unless {} end", self.handlers(result, third))
            }
            14 => format!("{} finally {}", self.expression(result, half), self.expression(&Type::Unit, half)),
            15 if self.one_in(2) => {
                format!("if {} then fail else {}", self.expression(&Type::Bool, half), self.expression(result, half))
            }
            15 => format!("try {} ow {}", self.expression(result, half), self.expression(result, half)),
            _ => {
                let (name, body) = (self.name(), self.expression(result, half));
                format!("try {body} ow {name} => {}", self.under(&[(name, &Type::Exn)], result, half))
            }
        })
    }

    pub(super) fn jump(&mut self, result: &Type, size: usize) -> Option<String> {
        let (name, continuation) = (self.name(), Type::Cont(result.clone().into()));
        // No parameter is ever called `out`, so a throw of that name is known to be to a `letcc`.
        let own = if self.one_in(3) { name } else { "out" };
        Some(match self.below(6) {
            0 => format!("callcc {}", self.expression(&continuation.to(result), size - 1)),
            // A point that `rewind` comes back to, perhaps from a later declaration.
            1 => format!("callcc (fn {own} => saved := SOME {own}); {}", self.expression(result, size - 1)),
            2 => format!("rewind (); {}", self.expression(result, size - 1)),
            3 if self.features.added_forms => {
                format!("letcc {own} in ({} : {result})", self.under(&[(own, &continuation)], result, size - 1))
            }
            _ => format!(
                "callcc (fn {name} : {continuation} => {})",
                self.under(&[(name, &continuation)], result, size - 1)
            ),
        })
    }
}
