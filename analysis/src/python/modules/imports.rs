//! Which file an import means, and what a file's module is called.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::models::{MODEL_ROOT, embedded_listing};
use super::{Modules, Side};
use crate::python::dependencies::{self, Input};
use crate::python::index::{ImportPath, Symbol};
use crate::python::interner::remember;
use crate::source::{FileId, Subproject};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ModuleId(u32);

/// Where a module's parts lie. A module may have a source, a model and a stub, or none of them, as a compiled one may.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Location {
    source: Option<PathBuf>,
    model: Option<PathBuf>,
    stub: Option<PathBuf>,
    folders: Vec<PathBuf>,
    model_folders: Vec<PathBuf>,
    /// The dotted name of a namespace package, some of whose members an editable install maps.
    mapped_namespace: Option<String>,
}

/// A module's model and its source, in the order in which names are looked up.
pub(super) type ModuleFiles = OnceLock<[Option<FileId>; 2]>;

#[derive(Default)]
pub(super) struct Listing {
    /// What a folder has under each importable name.
    entries: FxHashMap<Symbol, Entry>,
    /// The name and version of each distribution that is installed there.
    pub(super) distributions: Vec<(String, String)>,
}

impl Listing {
    fn get(&self, name: &Symbol) -> Option<&Entry> {
        self.entries.get(name)
    }
}

#[derive(Default)]
struct Entry {
    name: String,
    source: bool,
    stub: bool,
    compiled: bool,
    folder: bool,
}

impl Modules {
    pub(super) fn listing(&self, folder: &Path) -> Arc<Listing> {
        remember(&self.cache.listings, folder.to_owned(), || {
            let (mut files, mut folders) = embedded_listing(folder).unwrap_or_else(|| self.host.list(folder));
            if let Some((own_files, own_folders)) = self.project.folders.get(folder) {
                files.extend(own_files.iter().cloned());
                folders.extend(own_folders.iter().cloned());
            }
            let mut listing = Listing::default();
            fn entry<'a>(listing: &'a mut Listing, name: &str) -> &'a mut Entry {
                listing
                    .entries
                    .entry(Symbol::of(name))
                    .or_insert_with(|| Entry { name: name.to_owned(), ..Entry::default() })
            }
            let installed = folders.iter().filter_map(|name| name.strip_suffix(".dist-info")?.split_once('-'));
            listing.distributions = installed.map(|(name, version)| (name.to_owned(), version.to_owned())).collect();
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
            let stub = entry.stub.then(|| inside.with_extension("pyi"));
            let init = entry.folder.then(|| self.listing(&inside));
            if let Some(init) = init.as_ref().and_then(|it| it.get(&symbol!("__init__"))) {
                let (source, stub) =
                    (init.source.then(|| inside.join("__init__.py")), init.stub.then(|| inside.join("__init__.pyi")));
                return Some(Location { source, stub, ..Location::package(inside) });
            } else if entry.source {
                return Some(Location { source: Some(inside.with_extension("py")), stub, ..Location::default() });
            } else if entry.compiled || entry.stub {
                return Some(Location { stub, ..Location::default() });
            } else if entry.folder {
                portions.push(inside);
            }
        }
        (!portions.is_empty()).then(|| Location { folders: portions, ..Location::default() })
    }

    /// Adds the model of that name, if there is one. The built-in models never apply to a project's own modules.
    fn with_model(
        &self,
        found: Option<Location>,
        model_folders: &[PathBuf],
        name: Symbol,
        is_top: bool,
    ) -> Option<ModuleId> {
        let source = found.as_ref().and_then(|found| found.source.as_deref());
        let shadows_library = source.is_some_and(|source| self.library_root(source).is_none());
        let (mut model, mut inner) = (None, Vec::new());
        for folder in model_folders.iter().filter(|folder| !(shadows_library && folder.starts_with(MODEL_ROOT))) {
            let listing = self.listing(folder);
            let Some(entry) = listing.get(&name) else { continue };
            let inside = folder.join(&entry.name);
            let has_init = || entry.folder && self.listing(&inside).get(&symbol!("__init__")).is_some();
            let path = entry
                .stub
                .then(|| inside.with_extension("pyi"))
                .or_else(|| has_init().then(|| inside.join("__init__.pyi")));
            let installed =
                found.as_ref().map(|it| it.folders.first().or(it.source.as_ref()).map_or(Path::new(""), |it| it));
            if is_top && path.as_ref().is_some_and(|path| !self.model_applies(path, installed)) {
                continue;
            }
            model = model.or(path);
            inner.extend(entry.folder.then_some(inside));
        }
        if found.is_none() && model.is_none() && inner.is_empty() {
            return None;
        }
        let location = Location { model, model_folders: inner, ..found.unwrap_or_default() };
        Some(ModuleId(self.locations.intern(&location)))
    }

    fn library_roots(&self) -> impl Iterator<Item = &PathBuf> {
        self.environment.standard_library.iter().chain(&self.environment.packages)
    }

    pub(super) fn library_root(&self, path: &Path) -> Option<&PathBuf> {
        self.library_roots().filter(|root| path.starts_with(root)).max_by_key(|root| root.as_os_str().len())
    }

    fn project_roots(&self) -> impl Iterator<Item = PathBuf> {
        let roots = self.environment.roots.iter().filter(|root| !self.is_package(root));
        roots.flat_map(|root| [root.clone(), root.join("src")])
    }

    /// The folders in the project's roots that are no regular packages.
    pub(super) fn plain_top_folders(&self) -> impl Iterator<Item = Symbol> {
        self.project_roots().flat_map(move |root| {
            let folders = self.project.folders.get(&root).into_iter().flat_map(|(_, folders)| folders);
            folders.filter(move |name| !self.is_package(&root.join(name))).map(|name| Symbol::of(name))
        })
    }

    /// The folder above a file's top package: the one that is searched first when it runs.
    fn base_folder(&self, path: &Path) -> PathBuf {
        self.base_of_folder(path.parent().unwrap_or(Path::new("")))
    }

    pub(super) fn base_of_folder(&self, folder: &Path) -> PathBuf {
        // A plain folder directly inside a package is a namespace package within it.
        let inside_package =
            |folder: &&Path| self.is_package(folder) || folder.parent().is_some_and(|it| self.is_package(it));
        let base = folder.ancestors().find(|folder| !inside_package(folder));
        base.unwrap_or(folder).to_owned()
    }

    fn depend_on_layout(&self, file: Option<FileId>) {
        if self.expects_edits && file.is_none_or(|file| self.file(file).side == Side::Project) {
            dependencies::read(&Input::Layout);
        }
    }

    pub(crate) fn top_module(&self, importer: Option<FileId>, name: &str) -> Option<ModuleId> {
        self.depend_on_layout(importer);
        let symbol = Symbol::of(name);
        let in_library = importer.is_some_and(|file| self.file(file).side != Side::Project);
        let base = importer.and_then(|file| match (in_library, &self.sources.get(file).path) {
            (true, path) => self.library_root(path).cloned(),
            (false, path) => Some(self.base_folder(path)).filter(|base| !self.is_namespace_over(base, path, symbol)),
        });
        remember(&self.cache.top_modules, (base.clone(), in_library, symbol), || {
            let folders = self.search_path(base.as_ref(), in_library);
            let found = self.locate(&folders, symbol).filter(|found| found.source.is_some());
            let found = found.or_else(|| self.editable(name, &folders));
            let models: Vec<PathBuf> = self.model_roots().map(PathBuf::from).collect();
            let is_modelled = self.listing(Path::new(MODEL_ROOT)).get(&symbol).is_some();
            let found = found
                .or_else(|| self.nearest_in_project(base.as_deref(), symbol).filter(|_| !in_library && !is_modelled));
            self.with_model(found.or_else(|| self.locate(&folders, symbol)), &models, symbol, true)
        })
    }

    /// Whether the base folder of a package's file is rather a namespace package, since it would hide a standard
    /// module: `import json` in `poetry/utils/cache.py` does not mean `poetry/json`.
    fn is_namespace_over(&self, base: &Path, importer: &Path, name: Symbol) -> bool {
        importer.parent() != Some(base)
            && self.listing(base).get(&name).is_some()
            && self.environment.standard_library.iter().any(|it| self.listing(it).get(&name).is_some())
            && !base.ends_with("src")
            && self.environment.subprojects.iter().all(|it| it.folder != base)
    }

    /// Where a file looks for a top package. `base` is its base folder, or the root of its library.
    fn search_path(&self, base: Option<&PathBuf>, in_library: bool) -> Vec<PathBuf> {
        let holds = |subproject: &&Subproject| match in_library {
            true => base.is_some_and(|root| subproject.packages.contains(root)),
            false => base.is_some_and(|base| base.starts_with(&subproject.folder)),
        };
        let mut around: Vec<&Subproject> = self.environment.subprojects.iter().filter(holds).collect();
        let mut folders = Vec::new();
        if !in_library {
            around.sort_by_key(|it| std::cmp::Reverse(it.folder.as_os_str().len()));
            let tops = around.iter().map(|it| &it.folder).filter(|top| !self.is_package(top));
            let tops = tops.flat_map(|top| [top.clone(), top.join("src")]);
            folders.extend(base.cloned().into_iter().chain(tops).chain(self.project_roots()));
        }
        let standard = self.environment.standard_library.iter();
        folders.extend(standard.flat_map(|it| [it.clone(), it.join("lib-dynload"), it.with_file_name("DLLs")]));
        folders.extend(around.iter().flat_map(|it| &it.packages).chain(&self.environment.packages).cloned());
        indexmap::IndexSet::<_>::from_iter(folders).into_iter().collect()
    }

    /// What an editable install maps a dotted name to. If it maps only `acme.lib`, then `acme` is a namespace package,
    /// which may have further parts in `folders`.
    fn editable(&self, name: &str, folders: &[PathBuf]) -> Option<Location> {
        let mapped = &self.environment.editable;
        let exact = mapped.iter().find(|(module, _)| module == name).map(|(_, path)| Location::editable(path));
        exact.or_else(|| {
            mapped.iter().find(|(module, _)| module.strip_prefix(name).is_some_and(|rest| rest.starts_with('.')))?;
            let parts = self.locate(folders, Symbol::of(name.rsplit('.').next()?)).unwrap_or_default();
            Some(Location { mapped_namespace: Some(name.to_owned()), ..parts })
        })
    }

    fn editable_inside(&self, parent: &Location, name: Symbol) -> Option<Location> {
        let namespace = parent.mapped_namespace.as_deref()?;
        let inner = self.environment.editable.iter().filter_map(|(module, _)| module.strip_prefix(namespace));
        let name =
            inner.filter_map(|rest| rest.strip_prefix('.')?.split('.').next()).find(|it| Symbol::of(it) == name)?;
        self.editable(&format!("{namespace}.{name}"), &parent.folders)
    }

    /// A top package anywhere in the project. In a monorepo, the one that shares the most folders with the importer
    /// is meant; if that leaves several, none is known.
    fn nearest_in_project(&self, importer: Option<&Path>, name: Symbol) -> Option<Location> {
        let shared =
            |base: &Path| base.iter().zip(importer.unwrap_or(Path::new(""))).take_while(|(a, b)| a == b).count();
        let regular = |base: &PathBuf| {
            Some((shared(base), self.locate(std::slice::from_ref(base), name).filter(|it| it.source.is_some())?))
        };
        let mut found: Vec<_> = self.project.bases.iter().filter_map(regular).collect();
        found.sort_by_key(|(shared, _)| *shared);
        let (best, location) = found.pop()?;
        found.last().is_none_or(|(second, _)| *second < best).then_some(location)
    }

    pub(crate) fn submodule(&self, parent: ModuleId, name: Symbol) -> Option<ModuleId> {
        let location = self.locations.get(parent.0);
        if self.expects_edits && location.folders.first().is_some_and(|it| self.project.folders.contains_key(it)) {
            dependencies::read(&Input::Layout);
        }
        if location.folders.is_empty() && location.model_folders.is_empty() && location.mapped_namespace.is_none() {
            return None;
        }
        remember(&self.cache.submodules, (parent, name), || {
            let found = self.editable_inside(location, name).or_else(|| self.locate(&location.folders, name));
            self.with_model(found, &location.model_folders, name, false)
        })
    }

    pub(crate) fn import(&self, importer: FileId, path: &ImportPath) -> Option<ModuleId> {
        self.depend_on_layout(Some(importer));
        remember(&self.cache.imports, (importer, path.level, Symbol::of(&path.dotted)), || {
            let mut names = path.dotted.split('.').filter(|name| !name.is_empty());
            let first = match path.level {
                0 => self.top_module(Some(importer), names.next()?)?,
                level => self.package_at(importer, self.sources.get(importer).path.ancestors().nth(level as usize)?),
            };
            names.try_fold(first, |module, name| self.submodule(module, Symbol::of(name)))
        })
    }

    fn package_at(&self, importer: FileId, folder: &Path) -> ModuleId {
        let root = self.library_root(folder).filter(|_| !self.is_own(importer));
        let named = root.and_then(|root| self.module_named(Some(importer), &dotted(folder.strip_prefix(root).ok()?)));
        named.filter(|module| self.locations.get(module.0).folders.iter().any(|it| it == folder)).unwrap_or_else(|| {
            let mut location = Location::package(folder.to_owned());
            location.source = location.source.filter(|_| self.is_package(folder));
            ModuleId(self.locations.intern(&location))
        })
    }

    /// The module that `importer`, or any file of the project, would get by this dotted name.
    pub(crate) fn module_named(&self, importer: Option<FileId>, name: &str) -> Option<ModuleId> {
        let mut names = name.split('.');
        let top = self.top_module(importer, names.next()?)?;
        names.try_fold(top, |module, name| self.submodule(module, Symbol::of(name)))
    }

    pub(crate) fn module_files(&self, module: ModuleId) -> [Option<FileId>; 2] {
        let location = self.locations.get(module.0);
        let load = |path: &Option<PathBuf>| self.load(path.as_ref()?);
        *self.locations.extra(module.0).get_or_init(|| [load(&location.model), load(&location.source)])
    }

    pub(crate) fn stub_of(&self, module: ModuleId) -> Option<FileId> {
        self.load(self.locations.get(module.0).stub.as_ref()?)
    }

    /// The model that overrides names in a library's file, or the source of a model's module.
    pub(crate) fn counterpart(&self, file: FileId) -> Option<FileId> {
        if self.file(file).side == Side::Project || file == self.builtins_scope().file {
            return None;
        }
        remember(&self.cache.counterparts, file, || {
            let module = self.module_named(Some(file), &self.module_name(file))?;
            match self.module_files(module) {
                [Some(model), source] if model == file => source.or_else(|| self.stub_of(module)),
                [model, source] => model.filter(|_| source.or_else(|| self.stub_of(module)) == Some(file)),
            }
        })
    }

    /// Whether there is a model for any part of the top package that a file belongs to.
    pub(crate) fn has_modelled_package(&self, file: FileId) -> bool {
        let package = self.file(file).package;
        self.file(file).side != Side::Project
            && self.model_roots().any(|root| self.listing(root).get(&package).is_some())
    }

    /// The module's `__name__`.
    pub(crate) fn module_name(&self, file: FileId) -> String {
        self.depend_on_layout(Some(file));
        let path = self.sources.get(file).path.with_extension("");
        let root = self.model_root(&path).filter(|_| self.file(file).side == Side::Model).map(PathBuf::from);
        let root = root.or_else(|| self.library_root(&path).cloned()).unwrap_or_else(|| {
            // Plain folders above the top package are namespace packages if the project imports them.
            let base = self.base_folder(&path);
            let is_imported = |root: &PathBuf| {
                let top = base.strip_prefix(root).ok().and_then(|inside| inside.iter().next()?.to_str());
                top.is_some_and(|top| self.project.imported.contains(&Symbol::of(top)))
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
