//! The imports that nothing in the project or its environment answers.

use super::Modules;
use crate::python::index::{Expr, StatementKind};
use crate::source::FileId;

/// Standard modules that may have no file: they are built into the interpreter, or belong to another platform.
const WITHOUT_FILE: &str = "array atexit audioop binascii builtins cmath errno faulthandler fcntl gc grp itertools \
    marshal math mmap msvcrt nt posix pwd pyexpat readline resource select spwd sys syslog termios time unicodedata \
    winreg winsound zlib";

impl Modules {
    /// The top packages that a file cannot run without. An import under `try`, `if` or `def` is often optional.
    pub(crate) fn missing_imports(&self, file: FileId) -> Vec<String> {
        let code = &self.module(file).scopes[0].code;
        let steps = code.body.iter().flat_map(|statement| match &statement.kind {
            StatementKind::Simple(steps) => &steps[..],
            _ => &[],
        });
        let imported = steps.filter_map(|&step| match code.expr(step) {
            Expr::Import(import) if import.path.level == 0 => import.path.dotted.split('.').next(),
            _ => None,
        });
        let may_be_built_in = |name: &str| name.starts_with('_') || WITHOUT_FILE.split(' ').any(|it| it == name);
        let is_missing = |name: &&str| !may_be_built_in(name) && self.top_module(Some(file), name).is_none();
        imported.filter(|name| !name.is_empty()).filter(is_missing).map(str::to_owned).collect()
    }
}
