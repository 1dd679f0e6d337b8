//! The shape of the workspace's source: imports run one way, and libraries neither print nor exit.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};

use crate::folder::repository;

/// A module's path within its crate.
type Name = Vec<String>;

#[derive(Default)]
struct Module {
    source: String,
    /// Every path that it imports or spells out, with whether that is a re-export.
    paths: Vec<(Name, bool)>,
}

impl Module {
    fn add_tree(&mut self, mut prefix: Name, tree: &syn::UseTree, is_export: bool) {
        match tree {
            syn::UseTree::Path(path) => {
                prefix.push(path.ident.to_string());
                return self.add_tree(prefix, &path.tree, is_export);
            }
            syn::UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|tree| self.add_tree(prefix.clone(), tree, is_export));
            }
            syn::UseTree::Name(syn::UseName { ident })
            | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
                prefix.push(ident.to_string());
            }
            syn::UseTree::Glob(_) => {}
        }
        self.paths.push((prefix, is_export));
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(Name::new(), &item.tree, !matches!(item.vis, syn::Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths
                .push((path.segments.iter().map(|part| part.ident.to_string()).collect(), false));
        }
        visit::visit_path(self, path);
    }

    /// Unit tests may use anything.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

struct Crate(BTreeMap<Name, Module>);

impl Crate {
    fn read(name: &str) -> Self {
        let mut modules = Self(BTreeMap::new());
        modules.add_folder(&repository().join("crates").join(name).join("src"), &[]);
        modules
    }

    fn add_folder(&mut self, folder: &Path, parent: &[String]) {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let stem = path.file_stem().unwrap().to_str().unwrap();
            let root = if folder.join("lib.rs").exists() { "lib" } else { "main" };
            let own = (stem != root && stem != "mod").then(|| stem.to_owned());
            let name = [parent, own.as_slice()].concat();
            if path.is_dir() {
                self.add_folder(&path, &name);
                continue;
            }
            if path.extension().is_none_or(|extension| extension != "rs") {
                continue;
            }
            let mut module = Module::default();
            let source = fs::read_to_string(&path).unwrap();
            module.visit_file(&syn::parse_file(&source).unwrap());
            self.0.insert(name, Module { source, ..module });
        }
    }

    /// The module that defines what `path` names in `from`, past any re-exports.
    fn definer(&self, from: &Name, path: &[String]) -> Name {
        let child = |name: &String| [&from[..], std::slice::from_ref(name)].concat();
        match path {
            [first, rest @ ..] if first == "crate" => self.definer(&Name::new(), rest),
            [first, rest @ ..] if first == "super" => {
                self.definer(&from[..from.len() - 1].to_vec(), rest)
            }
            [first, rest @ ..] if self.0.contains_key(&child(first)) => {
                self.definer(&child(first), rest)
            }
            [first, ..] => {
                let mut exports = self.0[from]
                    .paths
                    .iter()
                    .filter(|(path, is_export)| *is_export && path.len() > 1);
                let export = exports.find(|(path, _)| path.last() == Some(first));
                export.map_or(from.clone(), |(path, _)| self.definer(from, path))
            }
            [] => from.clone(),
        }
    }

    /// Strikes off each module that imports none of those left. Any that stay are in or above a cycle.
    fn tangled(&self) -> BTreeMap<String, BTreeSet<String>> {
        let imports = |(name, module): (&Name, &Module)| {
            let used = module.paths.iter().filter(|(_, is_export)| !is_export);
            let others =
                used.map(|(path, _)| self.definer(name, path)).filter(|other| other != name);
            (name.join("::"), others.map(|other| other.join("::")).collect::<BTreeSet<_>>())
        };
        let mut left: BTreeMap<_, _> = self.0.iter().map(imports).collect();
        while let Some(free) =
            left.iter().find(|(_, imports)| imports.is_empty()).map(|(name, _)| name.clone())
        {
            left.remove(&free);
            left.values_mut().for_each(|imports| _ = imports.remove(&free));
        }
        left
    }
}

#[test]
fn no_files_import_each_other() {
    for entry in fs::read_dir(repository().join("crates")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert_eq!(Crate::read(&name).tangled(), BTreeMap::new(), "{name}");
    }
    let mut dictc = Crate::read("dictc");
    let limits = dictc.0.get_mut(&vec!["limits".to_owned()]).unwrap();
    limits.paths.push((vec!["crate".into(), "Builder".into()], false));
    assert!(dictc.tangled().contains_key("builder"), "a cycle through a re-export went unseen");
}

#[test]
fn dictio_has_no_import_upward() {
    let dictio = Crate::read("dictio");
    let declared = dictio.0[&Name::new()].source.lines();
    let layers = Vec::from_iter(
        declared.filter_map(|line| line.strip_suffix(';')?.split_once("mod ")).map(|it| it.1),
    );
    let layer =
        |name: &Name| name.first().map(|top| layers.iter().position(|own| own == top).unwrap());
    let mut imports = 0;
    for (name, module) in dictio.0.iter().filter(|(name, _)| !name.is_empty()) {
        for (path, _) in &module.paths {
            let other = dictio.definer(name, path);
            assert!(layer(&other) <= layer(name), "{name:?} imports {other:?}");
            imports += usize::from(layer(&other) < layer(name));
        }
    }
    assert!(imports > 100, "{imports}");
}

#[test]
fn no_job_names_a_format() {
    for (name, module) in
        Crate::read("dictrun").0.iter().filter(|it| it.0.starts_with(&["jobs".into()]))
    {
        let is_of_a_format =
            |part: &String| ["formats", "csv", "Kind", "Spelling"].contains(&part.as_str());
        assert!(!module.paths.iter().any(|(path, _)| path.iter().any(is_of_a_format)), "{name:?}");
    }
}

#[test]
fn only_the_lab_and_the_server_reach_into_dictcore() {
    for (name, module) in ["dictcli", "dictrun"].into_iter().flat_map(|name| Crate::read(name).0) {
        let may = name.first().is_some_and(|top| top == "lab" || top == "server");
        assert!(may || !module.source.contains("dictcore::internal"), "{name:?}");
    }
}

#[test]
fn libraries_neither_print_nor_exit() {
    for (name, module) in
        ["dictio", "dictcore", "dictc", "dictrun"].into_iter().flat_map(|name| Crate::read(name).0)
    {
        let mut code = module.source.lines().filter(|line| !line.trim_start().starts_with("//"));
        let is_output = |line: &&str| {
            ["print!", "println!", "process::exit", "io::stdout", "io::stderr"]
                .iter()
                .any(|call| line.contains(call))
        };
        assert_eq!(code.find(is_output), None, "{name:?}");
    }
}
