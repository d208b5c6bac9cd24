//! Looks names up, and says what may have been meant by one that is not declared.

use jumpscope_syntax::lambda::ast;
use jumpscope_syntax::{TextRange, TextSize};

use super::{Resolver, spelling};
use crate::diagnostic::Code;
use crate::lambda::symbols::{Meaning, Space, StructureId, Target};

/// Only so many undeclared names in a file are compared with all that are declared.
const MOST_SUGGESTIONS: usize = 100;

const ABSENT: &str = "ArraySlice BinIO Byte CM CharArray Date Int32 Posix Rand Random Real32 Time Timer Unsafe \
    VectorSlice Word32 Word8 Word8Array Word8Vector";

/// What other languages and the texts write, and what to write here.
fn advice(name: &str, space: Space) -> Option<&'static str> {
    Some(match (space, name) {
        (Space::Value, "==") => "write `=`",
        (Space::Value, "!=" | "/=") => "write `<>`",
        (Space::Value, "&&") => "write `andalso`",
        (Space::Value, "||" | "or") => "write `orelse`",
        (Space::Value, "%") => "write `mod`",
        (Space::Value, "//") => "write `div`",
        (Space::Value, "**") => "write `Math.pow (x, y)`",
        (Space::Value, "++") => "`@` joins lists, and `^` joins strings",
        (Space::Value, "<-") => "`:=` assigns to a reference",
        (Space::Value, "=<") => "write `<=`",
        (Space::Value, "=~" | "+~" | "-~" | "*~" | "::~" | "<~" | ">~" | ":=!" | "=!" | "+!" | "=#" | "^#" | "::#") => {
            "symbols that touch make one name, so put a blank between the two operators"
        }
        (Space::Value, "elif" | "elsif") => "write `else if`",
        (Space::Value, "return") => "a function returns the value of its body",
        (Space::Value, "match") => "write `case e of p => … | q => …`",
        (Space::Value, "fix") => "write a recursive function as `fun f x = …`",
        (Space::Value, "ifz") => "write `case n of 0 => … | n => …`",
        (Space::Value, "to") => "where a file declares `to`, write `throw k v` for `throw v to k`",
        (Space::Value, "use") => "`use \"file.sml\";` stands alone at the top level, with the name written out",
        (Space::Value, _) if name == "\\" || name.starts_with('λ') => "write `fn x => e`, or `λx. e`",
        (Space::Type, "nat") => "write `int`, or declare `datatype nat = z | s of nat`",
        (Space::Type, "float" | "double") => "write `real`",
        (Space::Type, "integer") => "write `int`",
        (Space::Type, "boolean") => "write `bool`",
        (Space::Type, "str") => "write `string`",
        (Space::Structure, _) if ABSENT.split(' ').any(|absent| absent == name) => {
            "this part of the Basis or of SML/NJ's library is not in the prelude"
        }
        _ => return None,
    })
}

/// The candidate that `name` is most likely a misspelling of.
pub(in crate::lambda) fn nearest<'c>(name: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    let (lower, allowed) = (name.to_lowercase(), (name.len() / 3).min(2));
    let close = candidates.filter(|it| *it != name && it.len().abs_diff(name.len()) <= allowed && it.len() < 100);
    let scored = close.map(|it| (strsim::osa_distance(&lower, &it.to_lowercase()), it));
    scored.filter(|&(distance, _)| distance <= allowed && name.starts_with(char::is_alphabetic)).min().map(|it| it.1)
}

impl Resolver {
    /// Looks a name up, and notes the use.
    pub(super) fn refer(&mut self, name: Option<ast::Name>, space: Space) -> Option<Target> {
        Some(self.meaning(name, space)?.target)
    }

    pub(super) fn meaning(&mut self, name: Option<ast::Name>, space: Space) -> Option<Meaning> {
        let (name, range) = spelling(name)?;
        let (mut outer, mut start) = (None::<Meaning>, 0);
        for step in name.split('.') {
            let end = start + step.len();
            let space = if end == name.len() { space } else { Space::Structure };
            let found = match outer {
                Some(Meaning { target: Target::Structure(StructureId::BROKEN), .. }) => return None,
                Some(structure) => self.scopes.member(structure, step, space),
                None => self.scopes.find(step, space),
            };
            let Some(found) = found else {
                self.undeclared(&name, start..end, outer, space, range);
                return None;
            };
            let (is_used, symbol) = (self.file.is_some(), &mut self.scopes.symbols[found.symbol]);
            let at = |offset: usize| range.start() + TextSize::new(offset as u32);
            let own = TextRange::new(at(start), if end == name.len() { range.end() } else { at(end) });
            // A name of the prelude counts as one word.
            match symbol.origin {
                Some(_) => symbol.uses.push(own),
                None => symbol.uses.extend((is_used && end == name.len()).then_some(range)),
            }
            (outer, start) = (Some(found), end + 1);
        }
        outer
    }

    /// `part` of the name is not declared, in the structure `outer` if there is one.
    fn undeclared(
        &mut self,
        name: &str,
        part: std::ops::Range<usize>,
        outer: Option<Meaning>,
        space: Space,
        range: TextRange,
    ) {
        let (path, step) = (&name[..part.start], &name[part]);
        let noun = ["", "the type ", "the structure ", "the signature ", "the functor "][space as usize];
        let is_built_in = outer.is_some_and(|outer| self.scopes.symbols[outer.symbol].origin.is_none());
        let mut message = match outer {
            Some(_) if is_built_in => format!("`{name}` is not in the prelude"),
            Some(_) => format!("{noun}`{step}` is not in `{}`, or its signature hides it", path.trim_end_matches('.')),
            None => format!("{noun}`{step}` is not declared"),
        };
        let members = match outer.map(|outer| outer.target) {
            Some(Target::Structure(structure)) => Some(self.scopes.members(structure)),
            _ => None,
        };
        if let Some(advice) = advice(step, space).filter(|_| outer.is_none()) {
            message += &format!(": {advice}");
            self.outline.misread.push(range);
        } else if self.diagnostics.len() < MOST_SUGGESTIONS {
            let near = match &members {
                Some(members) => nearest(step, members.keys().filter(|key| key.0 == space).map(|key| &*key.1)),
                None => nearest(step, self.scopes.names(space)),
            };
            let meant = near.map(|near| format!("{path}{near}")).or_else(|| self.qualified(step, space, outer));
            message.extend(meant.map(|meant| format!("; did you mean `{meant}`?")));
        }
        self.report(Code::UndeclaredName, range, message);
    }

    /// A visible structure's member of this name: the user's first, then that of `List`.
    fn qualified(&self, name: &str, space: Space, outer: Option<Meaning>) -> Option<String> {
        let owners = self.scopes.names(Space::Structure).filter(|_| outer.is_none()).filter_map(|owner| {
            let structure = self.scopes.find(owner, Space::Structure)?;
            self.scopes.member(structure, name, space)?;
            Some((self.scopes.symbols[structure.symbol].origin.is_none(), owner != "List", owner))
        });
        owners.min().map(|(.., owner)| format!("{owner}.{name}"))
    }
}
