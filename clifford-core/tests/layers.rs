//! Holds the imports of this crate to the table of layers in ARCHITECTURE.md.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The files that import a later layer. ARCHITECTURE.md says why.
const EXCEPTIONS: [(&str, &str); 2] = [("error.rs", "symbolic"), ("scalar/formula.rs", "symbolic")];

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

/// The row of each module.
fn layers(architecture: &str) -> BTreeMap<&str, usize> {
    let section = architecture.split("\n## ").find(|section| section.starts_with("Core")).unwrap();
    let cells = section.lines().filter_map(|line| line.strip_prefix("| `")?.split("` |").next());
    cells.enumerate().flat_map(|(row, cell)| cell.split("`, `").map(move |x| (x, row))).collect()
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn first_word(text: &str) -> &str {
    text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
}

/// The first word of a path, or of each path in a list in braces.
fn heads(paths: &str) -> Vec<&str> {
    let (mut heads, mut depth) = (vec![first_word(paths)], 0);
    for (place, c) in paths.char_indices() {
        depth += i32::from(c == '{') - i32::from(c == '}');
        match (depth, c) {
            (0, _) => break,
            (1, '{' | ',') => heads.push(first_word(&paths[place + 1..])),
            _ => {}
        }
    }
    heads.retain(|head| !head.is_empty());
    heads
}

/// What the code of a module `depth` levels down takes from the root of the crate.
fn imports(source: &str, depth: usize) -> BTreeSet<String> {
    let code = Vec::from_iter(source.lines().filter(|line| !line.trim_start().starts_with("//")));
    let code = code.join("\n").replace(&"super::".repeat(depth), "crate::");
    let paths = code.match_indices("crate::").map(|(place, root)| &code[place + root.len()..]);
    paths.flat_map(heads).map(String::from).collect()
}

#[test]
fn imports_are_found_in_every_spelling() {
    let source =
        "// crate::no\nuse crate::{A, b::{c, D},\n e};\nsuper::super::f(super::no, $crate::g::no);";
    assert_eq!(Vec::from_iter(imports(source, 2)), ["A", "b", "e", "f", "g"]);
}

#[test]
fn each_module_imports_only_the_layers_before_it() {
    let (architecture, root) = (read("../ARCHITECTURE.md"), read("src/lib.rs"));
    let layers = layers(&architecture);
    let exports = root.lines().filter_map(|line| line.strip_prefix("pub use ")?.split_once("::"));
    let homes = BTreeMap::from_iter(
        exports.flat_map(|(module, names)| heads(names).into_iter().map(move |x| (x, module))),
    );

    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut modules, mut upward) = (BTreeSet::new(), BTreeSet::new());
    for path in files(&sources).into_iter().filter(|path| *path != sources.join("lib.rs")) {
        let file = path.strip_prefix(&sources).unwrap().to_str().unwrap().replace('\\', "/");
        let (module, depth) = (first_word(&file), file.replace("/mod.rs", "").split('/').count());
        let layer = layers.get(module).unwrap_or_else(|| panic!("`{module}` has no layer"));
        modules.insert(module.to_string());
        for name in imports(&read(&path), depth) {
            let home = homes.get(&*name).copied().unwrap_or(&name);
            if layers.get(home).is_some_and(|imported| imported > layer) {
                upward.insert((file.clone(), home.to_string()));
            }
        }
    }
    assert_eq!(Vec::from_iter(modules), Vec::from_iter(layers.into_keys()));
    assert_eq!(Vec::from_iter(upward), EXCEPTIONS.map(|(file, to)| (file.into(), to.into())));
}
