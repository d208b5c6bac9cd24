//! Which matches are exhaustive, and which handlers can get nothing: Maranget's test of whether a pattern is useful.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ConId, DeclKind, Definition, ExprKind, Literal, PatId, PatKind, Rule, Tree};

/// The steps that one match may take: this many, and some more for each of its rules. A match that takes more, which
/// needs thousands of columns or a contrived pattern, counts as one that can fail.
const FUEL: usize = 200_000;
const FUEL_PER_RULE: usize = 500;
const MAX_COLUMNS: usize = 1_000;

/// A match is named by its first pattern, and a rule by its own.
#[derive(Debug, Default)]
pub(super) struct Coverage {
    partial: FxHashSet<PatId>,
    /// The rules after which no value is left of the exception that they name.
    closing: FxHashSet<PatId>,
    /// Each handler that earlier ones leave nothing for, with the last of those that matter.
    pub(super) shadowed: Vec<(PatId, PatId)>,
}

impl Coverage {
    pub(super) fn new(tree: &Tree) -> Coverage {
        let mut coverage = Coverage::default();
        let patterns = |rules: &[Rule]| rules.iter().map(|rule| rule.pattern).collect::<Vec<_>>();
        for function in &tree.functions {
            coverage.check(tree, function.clauses.iter().map(|clause| &clause.patterns[..]).collect());
            if function.arity() == 1 {
                let firsts: Vec<PatId> = function.clauses.iter().map(|clause| clause.patterns[0]).collect();
                coverage.exceptions(tree, &firsts);
            }
        }
        for expr in &tree.exprs {
            match &expr.kind {
                ExprKind::Case(_, rules) => {
                    coverage.check(tree, rules.iter().map(|rule| std::slice::from_ref(&rule.pattern)).collect());
                    coverage.exceptions(tree, &patterns(rules));
                }
                ExprKind::Try { pattern, .. } => coverage.check(tree, vec![&[*pattern]]),
                _ => {}
            }
            let shadowed = coverage.exceptions(tree, &patterns(expr.kind.handlers()));
            coverage.shadowed.extend(shadowed);
        }
        for decl in &tree.decls {
            if let DeclKind::Val(bindings) = &decl.kind {
                bindings.iter().for_each(|&(pattern, _)| coverage.check(tree, vec![&[pattern]]));
            }
        }
        coverage
    }

    pub(super) fn can_fail(&self, first: PatId) -> bool {
        self.partial.contains(&first)
    }

    pub(super) fn closes(&self, rule: PatId) -> bool {
        self.closing.contains(&rule)
    }

    fn check(&mut self, tree: &Tree, rows: Vec<&[PatId]>) {
        let Some(&first) = rows.first() else { return };
        let row = |patterns: &&[PatId]| patterns.iter().copied().map(Column::Pattern).collect();
        if Search::new(tree, rows.len()).is_useful(rows.iter().map(row).collect(), vec![Column::Any; first.len()], 0) {
            self.partial.insert(first[0]);
        }
    }

    /// Notes which rules close an exception, and returns the shadowed ones.
    fn exceptions(&mut self, tree: &Tree, rules: &[PatId]) -> Vec<(PatId, PatId)> {
        let (mut search, mut shadowed) = (Search::new(tree, rules.len()), Vec::new());
        // For each exception: its last useful rule, and the arguments that it and those before it take.
        let mut taken: FxHashMap<ConId, (PatId, Vec<Row>)> = FxHashMap::default();
        let mut catch_all = None;
        for &rule in rules {
            match (catch_all, tree.tested(rule)) {
                (Some(earlier), _) => shadowed.push((rule, earlier)),
                (_, PatKind::Wildcard | PatKind::Variable(_)) => catch_all = Some(rule),
                (_, &PatKind::Constructor(exception, argument)) if tree[exception].is_exception() => {
                    let row = vec![argument.map_or(Column::Any, Column::Pattern)];
                    let (last, rows) = taken.entry(exception).or_insert((rule, Vec::new()));
                    if search.fuel > 0 && !search.is_useful(rows.clone(), row.clone(), 0) {
                        shadowed.push((rule, *last));
                        continue;
                    }
                    *last = rule;
                    rows.push(row.clone());
                    let all = if search.fuel > 0 { rows.clone() } else { vec![row] };
                    if !search.is_useful(all, vec![Column::Any], 0) {
                        self.closing.insert(rule);
                    }
                }
                _ => {}
            }
        }
        shadowed
    }
}

/// A pattern. `[a, b]` is read as `a :: b :: nil`.
#[derive(Clone, Copy)]
enum Column<'t> {
    Any,
    Pattern(PatId),
    List(&'t [PatId]),
    /// The argument of `::`.
    Pair(PatId, &'t [PatId]),
}

/// Its last column is tested first.
type Row<'t> = Vec<Column<'t>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Test<'t> {
    /// A tuple or a reference.
    Product,
    Constructor(ConId),
    Literal(&'t Literal),
}

struct Search<'t> {
    tree: &'t Tree,
    fuel: usize,
}

impl<'t> Search<'t> {
    fn new(tree: &'t Tree, rules: usize) -> Search<'t> {
        Search { tree, fuel: FUEL + FUEL_PER_RULE * rules }
    }

    /// A column's test and its parts, unless it matches everything.
    fn split(&self, column: Column<'t>) -> Option<(Test<'t>, Row<'t>)> {
        Some(match column {
            Column::Any => return None,
            Column::List([]) => (Test::Constructor(ConId::NIL), Vec::new()),
            Column::List([first, rest @ ..]) => (Test::Constructor(ConId::CONS), vec![Column::Pair(*first, rest)]),
            Column::Pair(first, rest) => (Test::Product, vec![Column::Pattern(first), Column::List(rest)]),
            Column::Pattern(pattern) => match self.tree.tested(pattern) {
                PatKind::Literal(literal) => (Test::Literal(literal), Vec::new()),
                PatKind::Constructor(name, argument) => {
                    (Test::Constructor(*name), argument.map(Column::Pattern).into_iter().collect())
                }
                PatKind::Tuple(parts) => (Test::Product, parts.iter().copied().map(Column::Pattern).collect()),
                PatKind::Ref(inner) => (Test::Product, vec![Column::Pattern(*inner)]),
                PatKind::List(elements) => return self.split(Column::List(elements)),
                _ => return None,
            },
        })
    }

    /// How many tests there are of a test's type, if they can all be written.
    fn family(&self, test: Test<'_>) -> Option<usize> {
        match test {
            Test::Product => Some(1),
            Test::Constructor(name) => match &self.tree[self.tree[name].owner].definition {
                Definition::Datatype(all) => Some(all.len()),
                _ => None,
            },
            Test::Literal(Literal::Char(_)) => Some(256),
            Test::Literal(_) => None,
        }
    }

    /// Whether some value matches `wanted` and none of `rows`. Without fuel, the answer is yes.
    fn is_useful(&mut self, rows: Vec<Row<'t>>, mut wanted: Row<'t>, depth: usize) -> bool {
        self.fuel = self.fuel.saturating_sub((rows.len() + 1) * (wanted.len() + 1));
        if rows.iter().any(|row| row.iter().all(|&column| self.split(column).is_none())) {
            return false;
        }
        let Some(column) = wanted.pop().filter(|_| !rows.is_empty() && self.fuel > 0 && depth < MAX_COLUMNS) else {
            return true;
        };
        // The rows by the test in this column, with the number of its parts, and the rows that have none.
        let (mut tested, mut others) = (IndexMap::<Test<'t>, (usize, Vec<Row<'t>>)>::new(), Vec::new());
        for mut row in rows {
            let Some((test, mut parts)) = row.pop().and_then(|column| self.split(column)) else {
                others.push(row);
                continue;
            };
            let (width, rows) = tested.entry(test).or_insert((parts.len(), Vec::new()));
            parts.resize(*width, Column::Any);
            rows.push([row, parts].concat());
        }
        let cases = match self.split(column) {
            Some((test, parts)) => vec![(parts, tested.swap_remove(&test).unwrap_or_default().1)],
            None if tested.keys().next().and_then(|&test| self.family(test)).is_none_or(|all| tested.len() < all) => {
                return self.is_useful(others, wanted, depth + 1);
            }
            None => tested.into_values().map(|(width, rows)| (vec![Column::Any; width], rows)).collect(),
        };
        cases.into_iter().any(|(parts, mut rows)| {
            rows.extend(others.iter().map(|row| [row.clone(), vec![Column::Any; parts.len()]].concat()));
            self.is_useful(rows, [wanted.clone(), parts].concat(), depth + 1)
        })
    }
}
