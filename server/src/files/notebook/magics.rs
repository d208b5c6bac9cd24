//! Turns IPython's own syntax into Python, line for line.

/// A call of nothing known, since a magic can do anything.
const MAGIC: &str = "__magic__()  # ";

/// The cell magics whose body is Python that runs in the notebook's own scope.
const WRAPPERS: [&str; 5] = ["time", "timeit", "capture", "prun", "debug"];

/// Whether a line is one that [`mask`] has rewritten.
pub(crate) fn is_masked(line: &str) -> bool {
    line.contains(MAGIC)
}

/// `%time f()` becomes `__magic__()  # %time f()`. Lines of Python stay as they are, apart from their ends.
pub(crate) fn mask(cell: &str) -> String {
    let cell = cell.replace("\r\n", "\n").replace('\r', "\n");
    let cell_magic = cell.trim_start().strip_prefix("%%").and_then(|rest| rest.split_whitespace().next());
    let is_foreign = cell_magic.is_some_and(|name| !WRAPPERS.contains(&name));
    let (mut scanner, mut in_magic) = (Scanner::default(), false);
    let masked = cell.split('\n').map(|line| {
        let start = scanner.is_between_statements().then(|| magic_in(line)).flatten();
        let masked = match start {
            _ if is_foreign || in_magic => format!("# {line}"),
            Some(start) => format!("{}{MAGIC}{}", &line[..start], &line[start..]),
            None => {
                scanner.pass(line);
                line.to_owned()
            }
        };
        in_magic = (in_magic || start.is_some()) && line.ends_with('\\');
        masked
    });
    masked.collect::<Vec<_>>().join("\n")
}

/// Where the magic starts, in the first line of a statement.
fn magic_in(line: &str) -> Option<usize> {
    let code = line.trim_start();
    let is_made_of = |text: &str, others: &str| text.chars().all(|c| c.is_alphanumeric() || others.contains(c));
    let asks_for_help = code.trim_end().ends_with('?') && is_made_of(code.trim_end(), "_.*?[]");
    // With "automagic", these need no `%`.
    let is_command = code.split_once(' ').is_some_and(|(word, rest)| {
        ["pip", "conda", "cd", "ls", "cat", "mkdir", "matplotlib", "load_ext", "run"].contains(&word)
            && rest.starts_with(|c: char| c.is_alphabetic())
            && !["if", "in", "is", "not", "and", "or"].contains(&rest.split(' ').next().unwrap_or(rest))
    });
    if code.starts_with(['%', '!', '?']) || asks_for_help || is_command {
        return Some(line.len() - code.len());
    }
    let (targets, value) = code.split_once('=')?;
    (is_made_of(targets, "_., ()[]") && value.trim_start().starts_with(['%', '!']))
        .then(|| line.len() - value.trim_start().len())
}

/// Follows brackets, strings and backslashes, within which a line may start with `%` and be Python.
#[derive(Default)]
struct Scanner {
    depth: usize,
    quote: Option<&'static str>,
    is_continued: bool,
}

impl Scanner {
    fn is_between_statements(&self) -> bool {
        self.depth == 0 && self.quote.is_none() && !self.is_continued
    }

    fn pass(&mut self, line: &str) {
        self.is_continued = false;
        let mut rest = line.as_bytes();
        while let Some(&byte) = rest.first() {
            let starts = |quote: &&str| rest.starts_with(quote.as_bytes());
            let mut length = 1;
            match (byte, self.quote) {
                (b'\\', _) => (length, self.is_continued) = (rest.len().min(2), rest.len() == 1),
                (_, Some(quote)) if starts(&quote) => (length, self.quote) = (quote.len(), None),
                (_, Some(_)) => {}
                (b'#', None) => break,
                (b'(' | b'[' | b'{', None) => self.depth += 1,
                (b')' | b']' | b'}', None) => self.depth = self.depth.saturating_sub(1),
                (_, None) => {
                    self.quote = ["\"\"\"", "'''", "\"", "'"].into_iter().find(starts);
                    length = self.quote.map_or(1, str::len);
                }
            }
            rest = &rest[length..];
        }
        self.quote = self.quote.filter(|quote| quote.len() == 3 || self.is_continued);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn magics_become_calls() {
        let masked = |cell: &str| mask(cell).replace(MAGIC, "@");
        assert_eq!(masked("%matplotlib inline\r\nif x:\n  !ls (\nlen?"), "@%matplotlib inline\nif x:\n  @!ls (\n@len?");
        assert_eq!(masked("a, b = !ls \\\n  -l\npip install x"), "a, b = @!ls \\\n#   -l\n@pip install x");
        assert_eq!(masked("%%time\nf()"), "@%%time\nf()");
        assert_eq!(masked("%%bash\necho 'a"), "# %%bash\n# echo 'a");
    }

    #[test]
    fn python_stays() {
        for cell in
            ["x = (a\n  % b\n  != c)", "x = a \\\n % b", "'''\n%s\n\\'''\n!\n'''", "f() # why?", "run if a else b"]
        {
            assert_eq!(mask(cell), cell);
        }
    }

    #[test]
    fn any_cell_keeps_its_number_of_lines() {
        let (mut random, pieces) =
            (fastrand::Rng::with_seed(1), ["%", "%%", "!", "?", "\\", "\n", "'", "(", "=", "é", " "]);
        for _ in 0..2000 {
            let cell: String = (0..12).map(|_| pieces[random.usize(..pieces.len())]).collect();
            assert_eq!(mask(&cell).matches('\n').count(), cell.matches('\n').count(), "{cell:?}");
        }
    }
}
