//! The files of a project and of its libraries: which one an import means, and on which side of the line it lies.
//!
//! [`Modules`] is the way in. It knows names and text, and nothing of values.

mod changes;
mod definitions;
mod files;
mod imports;
mod missing;
mod models;
mod project;

use std::path::PathBuf;
use std::sync::Arc;

pub(super) use self::definitions::{Definition, Global};
pub(super) use self::files::Side;
pub(super) use self::imports::ModuleId;
use self::imports::{Listing, Location, ModuleFiles};
use super::index::{Symbol, Versions};
use super::interner::{Interner, SharedMap};
use crate::source::{FileId, Host, PythonEnvironment, Sources};

pub(crate) struct Modules {
    pub(super) sources: Arc<Sources>,
    host: Arc<dyn Host>,
    pub(super) environment: PythonEnvironment,
    versions: Versions,
    /// Whether reads are recorded, for edits to come.
    pub(super) expects_edits: bool,
    files: files::Files,
    project: project::ProjectFiles,
    locations: Interner<Location, ModuleFiles>,
    cache: Cache,
}

/// What holds until a file is added or removed.
#[derive(Default)]
struct Cache {
    loaded: SharedMap<PathBuf, Option<FileId>>,
    listings: SharedMap<PathBuf, Arc<Listing>>,
    /// By the importer's base folder, or the root of its library, and the name.
    top_modules: SharedMap<(Option<PathBuf>, bool, Symbol), Option<ModuleId>>,
    submodules: SharedMap<(ModuleId, Symbol), Option<ModuleId>>,
    imports: SharedMap<(FileId, u32, Symbol), Option<ModuleId>>,
    /// The model and the source of the module that a file is one of the two for.
    counterparts: SharedMap<FileId, Option<FileId>>,
}

impl Modules {
    pub(super) fn new(
        sources: Arc<Sources>,
        host: Arc<dyn Host>,
        environment: PythonEnvironment,
        expects_edits: bool,
    ) -> Modules {
        let (files, project, locations, cache) = Default::default();
        let versions = Versions::new(environment.version, environment.oldest_version);
        Modules { sources, host, environment, versions, expects_edits, files, project, locations, cache }
    }
}
