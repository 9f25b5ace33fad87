//! The engine's top-level modules import one another in no circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The code of a file or a folder, without comments and unit tests.
fn code(path: &Path) -> String {
    if path.is_dir() {
        return path.read_dir().unwrap().map(|entry| code(&entry.unwrap().path())).collect();
    }
    if path.extension().is_none_or(|extension| extension != "rs") {
        return String::new();
    }
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
    lines
        .map(|line| line.split("// ").next().unwrap())
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect::<Vec<_>>()
        .join("\n")
}

/// For each module, the first names of the paths by which it leaves itself.
fn imports() -> BTreeMap<String, BTreeSet<String>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let paths = root.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let named = paths.map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path));
    let modules = named.filter(|(name, _)| !["lib", "bin"].contains(&&**name));
    let of_module = |(name, path): (String, std::path::PathBuf)| {
        let top = code(&if path.is_dir() { path.join("mod.rs") } else { path.clone() });
        assert!(!top.contains("super::"), "`{name}` must name other modules by `crate::`");
        let first_name = |rest: &str| rest.chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
        let used =
            code(&path).split("crate::").skip(1).map(first_name).filter(|used| *used != name).collect();
        (name, used)
    };
    modules.map(of_module).collect()
}

#[test]
fn no_modules_import_one_another_in_a_circle() {
    let mut left = imports();
    assert!(left.len() > 15);
    for (name, used) in &left {
        let hidden: Vec<_> = used.iter().filter(|used| !left.contains_key(*used)).collect();
        assert!(
            hidden.is_empty(),
            "`{name}` must import {hidden:?} from its own module, not from the crate's root"
        );
    }
    // Each round removes the modules that import none of those that are left.
    while !left.is_empty() {
        let before = left.clone();
        left.retain(|_, used| used.iter().any(|used| before.contains_key(used)));
        assert!(left.len() < before.len(), "some of these import one another in a circle: {left:#?}");
    }
}

#[test]
fn the_lower_parts_know_nothing_of_the_evaluators() {
    let imports = imports();
    for (name, allowed) in [
        ("growth", ""),
        ("term", "growth limit options"),
        ("options", "choices"),
        ("plan", "options program"),
        ("solve", "answers builtin document graph growth limit options program syntax term"),
    ] {
        let others: Vec<_> =
            imports[name].iter().filter(|used| !allowed.split(' ').any(|own| own == *used)).collect();
        assert!(others.is_empty(), "`{name}` imports {others:?}");
    }
}
