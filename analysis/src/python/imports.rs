//! Which file an import means, and what a file's module is called.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::Project;
use super::files::{MODEL_ROOT, MODELS};
use super::interner::remember;
use super::ir::ImportPath;
use super::symbol::Symbol;
use crate::source::FileId;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ModuleId(u32);

/// Where a module's parts lie. A module may have a source, a model, both, or neither, as a compiled one does.
#[derive(Default, PartialEq, Eq, Hash)]
pub(super) struct Location {
    source: Option<PathBuf>,
    model: Option<PathBuf>,
    folders: Vec<PathBuf>,
    model_folders: Vec<PathBuf>,
}

/// A module's model and its source, in the order in which names are looked up.
pub(super) type ModuleFiles = OnceLock<[Option<FileId>; 2]>;

/// What a folder has under each importable name.
pub(super) type Listing = FxHashMap<Symbol, Entry>;

#[derive(Default)]
pub(super) struct Entry {
    name: String,
    source: bool,
    stub: bool,
    compiled: bool,
    folder: bool,
}

impl Project {
    fn listing(&self, folder: &Path) -> Arc<Listing> {
        remember(&self.tables.listings, folder.to_owned(), || {
            let (mut files, mut folders) = match folder.strip_prefix(MODEL_ROOT) {
                Ok(inside) => model_listing(inside),
                Err(_) => self.host.list(folder),
            };
            if let Some((own_files, own_folders)) = self.own.folders.get(folder) {
                files.extend(own_files.iter().cloned());
                folders.extend(own_folders.iter().cloned());
            }
            let mut listing = Listing::default();
            fn entry<'a>(listing: &'a mut Listing, name: &str) -> &'a mut Entry {
                listing.entry(Symbol::of(name)).or_insert_with(|| Entry { name: name.to_owned(), ..Entry::default() })
            }
            folders.iter().for_each(|name| entry(&mut listing, name).folder = true);
            for (name, ending) in files.iter().filter_map(|file| file.split_once('.')) {
                match ending {
                    "py" => entry(&mut listing, name).source = true,
                    "pyi" => entry(&mut listing, name).stub = true,
                    _ if ending.ends_with("so") || ending.ends_with("pyd") => entry(&mut listing, name).compiled = true,
                    _ => {}
                }
            }
            Arc::new(listing)
        })
    }

    fn is_package(&self, folder: &Path) -> bool {
        self.listing(folder).get(&symbol!("__init__")).is_some_and(|entry| entry.source)
    }

    /// Python's own search: the first regular module or package wins, and plain folders make a namespace package.
    fn locate(&self, folders: &[PathBuf], name: Symbol) -> Option<Location> {
        let mut portions = Vec::new();
        for folder in folders {
            let listing = self.listing(folder);
            let Some(entry) = listing.get(&name) else { continue };
            let inside = folder.join(&entry.name);
            if entry.folder && self.is_package(&inside) {
                return Some(Location::package(inside));
            } else if entry.source {
                return Some(Location { source: Some(inside.with_extension("py")), ..Location::default() });
            } else if entry.compiled {
                return Some(Location::default());
            } else if entry.folder {
                portions.push(inside);
            }
        }
        (!portions.is_empty()).then(|| Location { folders: portions, ..Location::default() })
    }

    /// Adds the model of that name, if there is one. The built-in models never apply to a project's own modules.
    fn with_model(&self, found: Option<Location>, model_folders: &[PathBuf], name: Symbol) -> Option<ModuleId> {
        let source = found.as_ref().and_then(|found| found.source.as_deref());
        let shadows_library = source.is_some_and(|source| self.library_root(source).is_none());
        let (mut model, mut inner) = (None, Vec::new());
        for folder in model_folders.iter().filter(|folder| !(shadows_library && folder.starts_with(MODEL_ROOT))) {
            let listing = self.listing(folder);
            let Some(entry) = listing.get(&name) else { continue };
            let inside = folder.join(&entry.name);
            if entry.stub {
                model.get_or_insert(inside.with_extension("pyi"));
            } else if entry.folder && self.listing(&inside).contains_key(&symbol!("__init__")) {
                model.get_or_insert(inside.join("__init__.pyi"));
            }
            inner.extend(entry.folder.then_some(inside));
        }
        if found.is_none() && model.is_none() && inner.is_empty() {
            return None;
        }
        let location = Location { model, model_folders: inner, ..found.unwrap_or_default() };
        Some(ModuleId(self.tables.modules.intern(location)))
    }

    fn library_roots(&self) -> impl Iterator<Item = &PathBuf> {
        self.environment.standard_library.iter().chain(&self.environment.packages)
    }

    fn library_root(&self, path: &Path) -> Option<&PathBuf> {
        self.library_roots().filter(|root| path.starts_with(root)).max_by_key(|root| root.as_os_str().len())
    }

    fn project_roots(&self) -> impl Iterator<Item = PathBuf> {
        let roots = self.environment.roots.iter().filter(|root| !self.is_package(root));
        roots.flat_map(|root| [root.clone(), root.join("src")])
    }

    /// The folder above a file's top package: the one that is searched first when it runs.
    pub(super) fn base_folder(&self, path: &Path) -> PathBuf {
        let folder = path.parent().unwrap_or(Path::new(""));
        // A plain folder directly inside a package is a namespace package within it.
        let inside_package =
            |folder: &&Path| self.is_package(folder) || folder.parent().is_some_and(|it| self.is_package(it));
        let base = folder.ancestors().find(|folder| !inside_package(folder));
        base.unwrap_or(folder).to_owned()
    }

    pub(super) fn top_module(&self, importer: Option<FileId>, name: &str) -> Option<ModuleId> {
        let symbol = Symbol::of(name);
        let path = importer.map(|file| self.sources.get(file).path.clone());
        let in_library = importer.zip(path.as_ref()).is_some_and(|(file, path)| {
            self.module(file).is_model || (!self.is_own(file) && self.library_root(path).is_some())
        });
        let base = path.filter(|_| !in_library).map(|path| self.base_folder(&path));
        remember(&self.tables.top_modules, (base.clone(), in_library, symbol), || {
            let mut folders: Vec<PathBuf> = base.into_iter().collect();
            folders.extend(self.project_roots().filter(|_| !in_library));
            folders
                .extend(self.environment.standard_library.iter().flat_map(|it| [it.clone(), it.join("lib-dynload")]));
            folders.extend(self.environment.packages.iter().cloned());
            let editable = self.environment.editable.iter().filter(|(module, _)| module == name);
            let found = self.locate(&folders, symbol).filter(|found| found.source.is_some());
            let found = found.or_else(|| editable.map(|(_, path)| Location::editable(path)).next());
            let models: Vec<_> = self.environment.models.iter().cloned().chain([MODEL_ROOT.into()]).collect();
            let is_modelled = self.listing(Path::new(MODEL_ROOT)).contains_key(&symbol);
            folders.extend(self.own.bases.iter().filter(|_| !in_library && !is_modelled).cloned());
            self.with_model(found.or_else(|| self.locate(&folders, symbol)), &models, symbol)
        })
    }

    pub(super) fn submodule(&self, parent: ModuleId, name: Symbol) -> Option<ModuleId> {
        let location = self.tables.modules.get(parent.0);
        if location.folders.is_empty() && location.model_folders.is_empty() {
            return None;
        }
        remember(&self.tables.submodules, (parent, name), || {
            self.with_model(self.locate(&location.folders, name), &location.model_folders, name)
        })
    }

    pub(super) fn import(&self, importer: FileId, path: &ImportPath) -> Option<ModuleId> {
        remember(&self.tables.imports, (importer, path.level, Symbol::of(&path.dotted)), || {
            let mut names = path.dotted.split('.').filter(|name| !name.is_empty());
            let first = match path.level {
                0 => self.top_module(Some(importer), names.next()?)?,
                level => self.package_at(self.sources.get(importer).path.ancestors().nth(level as usize)?),
            };
            names.try_fold(first, |module, name| self.submodule(module, Symbol::of(name)))
        })
    }

    fn package_at(&self, folder: &Path) -> ModuleId {
        let named =
            self.library_root(folder).and_then(|root| self.module_named(&dotted(folder.strip_prefix(root).ok()?)));
        named.filter(|module| self.tables.modules.get(module.0).folders.iter().any(|it| it == folder)).unwrap_or_else(
            || {
                let mut location = Location::package(folder.to_owned());
                location.source = location.source.filter(|_| self.is_package(folder));
                ModuleId(self.tables.modules.intern(location))
            },
        )
    }

    pub(super) fn module_named(&self, name: &str) -> Option<ModuleId> {
        let mut names = name.split('.');
        let top = self.top_module(None, names.next()?)?;
        names.try_fold(top, |module, name| self.submodule(module, Symbol::of(name)))
    }

    pub(super) fn module_files(&self, module: ModuleId) -> [Option<FileId>; 2] {
        let location = self.tables.modules.get(module.0);
        let load = |path: &Option<PathBuf>| self.load(path.as_ref()?);
        *self.tables.modules.extra(module.0).get_or_init(|| [load(&location.model), load(&location.source)])
    }

    /// The model that overrides names in a library's file.
    pub(super) fn model_of(&self, file: FileId) -> Option<FileId> {
        if self.is_own(file) || self.module(file).is_model {
            return None;
        }
        remember(&self.tables.overlays, file, || {
            let [model, source] = self.module_files(self.module_named(&self.module_name(file))?);
            model.filter(|_| source == Some(file))
        })
    }

    /// The module's `__name__`.
    pub(super) fn module_name(&self, file: FileId) -> String {
        let path = self.sources.get(file).path.with_extension("");
        let model_roots = self.environment.models.iter().cloned().chain([MODEL_ROOT.into()]);
        let root = model_roots.filter(|_| self.module(file).is_model).find(|root| path.starts_with(root));
        let root = root.or_else(|| self.library_root(&path).cloned()).unwrap_or_else(|| {
            // Plain folders above the top package are namespace packages if the project imports them.
            let base = self.base_folder(&path);
            let is_imported = |root: &PathBuf| {
                let top = base.strip_prefix(root).ok().and_then(|inside| inside.iter().next()?.to_str());
                top.is_some_and(|top| self.own.imported.contains(&Symbol::of(top)))
            };
            self.project_roots().filter(is_imported).last().unwrap_or(base)
        });
        let name = dotted(path.strip_prefix(&root).unwrap_or(&path));
        name.strip_suffix(".__init__").map_or(name.clone(), str::to_owned)
    }
}

impl Location {
    fn package(folder: PathBuf) -> Location {
        Location { source: Some(folder.join("__init__.py")), folders: vec![folder], ..Location::default() }
    }

    fn editable(path: &Path) -> Location {
        match path.extension().is_some_and(|ending| ending == "py") {
            true => Location { source: Some(path.to_owned()), ..Location::default() },
            false => Location::package(path.to_owned()),
        }
    }
}

fn dotted(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join(".")
}

fn model_listing(folder: &Path) -> (Vec<String>, Vec<String>) {
    let Some(folder) = (if folder.as_os_str().is_empty() { Some(&MODELS) } else { MODELS.get_dir(folder) }) else {
        return Default::default();
    };
    let name = |path: &Path| Some(path.file_name()?.to_str()?.to_owned());
    (
        folder.files().filter_map(|it| name(it.path())).collect(),
        folder.dirs().filter_map(|it| name(it.path())).collect(),
    )
}
