//! Imports point down the layers, and no files import each other, however long the circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// From the top down. The other files directly in `src/` serve them all.
const LAYERS: [&[&str]; 9] = [
    &["ffi"],
    &["standards"],
    &["receiver", "shards", "par2"],
    &["layout"],
    &["list", "soft", "permutation", "collaborative"],
    &["rm", "rs", "bch", "golay", "convolutional", "linear"],
    &["textbook"],
    &["hadamard", "poly", "field"],
    &["simd"],
];

type Modules = BTreeMap<String, String>;
type Graph = BTreeMap<String, BTreeSet<String>>;

fn read(path: &Path, name: &str, modules: &mut Modules) {
    for entry in std::fs::read_dir(path)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        match entry.file_stem().unwrap().to_str().unwrap() {
            stem if entry.is_dir() => read(&entry, &format!("{name}::{stem}"), modules),
            stem => {
                let name = if ["mod", "lib"].contains(&stem) {
                    name.into()
                } else {
                    format!("{name}::{stem}")
                };
                modules.insert(name, std::fs::read_to_string(entry).unwrap());
            }
        }
    }
}

/// The full path of everything that a module's `use` lines name.
fn imports(name: &str, modules: &Modules) -> Vec<String> {
    let lines = modules[name]
        .lines()
        .filter(|line| !line.trim().starts_with(['/', '#']));
    let code = lines.collect::<Vec<_>>().join(" ");
    let mut paths = Vec::new();
    for statement in code.split(';').filter_map(|statement| {
        format!(" {statement}")
            .rsplit_once(" use ")
            .map(|(_, tree)| tree.replace(' ', ""))
    }) {
        let mut prefixes = vec![String::new()];
        for part in statement.split_inclusive(['{', '}', ',']) {
            let path = prefixes.last().unwrap().clone() + part.trim_end_matches(['{', '}', ',']);
            match part.chars().last() {
                Some('{') => prefixes.push(path),
                last => {
                    paths.extend((part.len() > 1).then_some(path));
                    prefixes.truncate(prefixes.len() - usize::from(last == Some('}')));
                }
            }
        }
    }
    let absolute = |path: &String| match path.split_once("::")? {
        ("crate", _) => Some(path.clone()),
        ("super", rest) => Some(format!("{}::{rest}", name.rsplit_once("::")?.0)),
        (child, _) => modules
            .contains_key(&format!("{name}::{child}"))
            .then(|| format!("{name}::{path}")),
    };
    paths.iter().filter_map(absolute).collect()
}

/// The module that defines an item, past any re-exports.
fn home(path: &str, modules: &Modules) -> String {
    let Some((parent, item)) = path
        .rsplit_once("::")
        .filter(|_| !modules.contains_key(path))
    else {
        return path.into();
    };
    let module = home(parent, modules);
    let exports = |source: &&String| match source.rsplit_once("::").unwrap() {
        (child, "*") => ["struct", "type", "fn", "const"].iter().any(|kind| {
            modules[child]
                .split(&format!("{kind} {item}"))
                .skip(1)
                .any(|rest| rest.starts_with([' ', '(', ':']))
        }),
        (_, last) => last == item,
    };
    imports(&module, modules)
        .iter()
        .find(exports)
        .map_or(module, |source| home(source, modules))
}

/// For each module of the crate in `folder`, the other modules that it imports from.
fn graph(folder: &str) -> Graph {
    let mut modules = Modules::new();
    read(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join(folder),
        "crate",
        &mut modules,
    );
    let sources = |name: &String| {
        imports(name, &modules)
            .iter()
            .map(|path| home(path, &modules))
            .filter(|source| source != name)
            .collect()
    };
    modules
        .keys()
        .map(|name| (name.clone(), sources(name)))
        .collect()
}

fn assert_no_circle(mut left: Graph) {
    while let Some((leaf, _)) = left
        .iter()
        .find(|(_, sources)| sources.iter().all(|source| !left.contains_key(source)))
    {
        left.remove(&leaf.clone());
    }
    assert!(
        left.is_empty(),
        "these are in a circle, or import from one: {:?}",
        left.keys()
    );
}

/// Takes the modules at the top of a crate as wholes. The crate's root only re-exports them.
fn by_folder(graph: &Graph) -> Graph {
    let top = |name: &String| name.split("::").nth(1).map(str::to_owned);
    let mut folders = Graph::new();
    for (folder, sources) in graph
        .iter()
        .filter_map(|(name, sources)| Some((top(name)?, sources)))
    {
        let others = sources
            .iter()
            .filter_map(top)
            .filter(|other| *other != folder);
        folders.entry(folder.clone()).or_default().extend(others);
    }
    folders
}

#[test]
fn the_commands_imports_make_no_circle() {
    let files = graph("cli/src");
    let folders = by_folder(&files);
    assert!(files["crate::mend::trap"].contains("crate::mend::mended"));
    assert!(folders["create"].contains("args"));
    assert_no_circle(files);
    assert_no_circle(folders);
}

#[test]
fn imports_point_down_and_make_no_circle() {
    let files = graph("src");
    assert!(files["crate::rs::decode::word::forney"].contains("crate::field::vector::lanes"));

    let layer = |name: &str| {
        LAYERS
            .iter()
            .position(|layer| layer.contains(&name.split("::").nth(1).unwrap_or("")))
    };
    for (name, source) in files
        .iter()
        .flat_map(|(name, sources)| sources.iter().map(move |source| (name, source)))
    {
        assert!(
            layer(name)
                .zip(layer(source))
                .is_none_or(|(own, other)| own <= other),
            "{name} imports {source}"
        );
    }
    for (name, sources) in files
        .iter()
        .filter(|(name, _)| name.starts_with("crate::textbook"))
    {
        let allowed = [
            "crate::textbook",
            "crate::field::finite",
            "crate::error",
            "crate::limits",
        ];
        for source in sources {
            assert!(
                allowed.iter().any(|start| source.starts_with(start)),
                "{name} imports {source}"
            );
        }
    }
    assert_no_circle(files);
}
