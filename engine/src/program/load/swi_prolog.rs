//! The names that SWI-Prolog has, so that none of them is silently false here.
//!
//! `scripts/swi-prolog-names` writes `swi_prolog.txt`. Each line is a kind, a library or `system`,
//! and words:
//!
//! | kind | words |
//! |---|---|
//! | `version` | the value of the flag `version` |
//! | `library` | none; the library exists |
//! | `visible` | `name/arity` of predicates that need no import: built in, or autoloaded |
//! | `exported` | `name/arity` of the other predicates that an import gives |
//! | `operators` | `name/type/priority` |

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

/// The name under which the built-in predicates and operators are listed.
pub const SYSTEM: &str = "system";

const LIST: &str = include_str!("swi_prolog.txt");

type Name = (&'static str, u32);

#[derive(Default)]
pub struct Library {
    /// The predicates that it exports, including those that are autoloaded.
    pub predicates: Vec<Name>,
    /// The name, type and priority of each operator that it exports.
    pub operators: Vec<(&'static str, &'static str, u16)>,
}

#[derive(Default)]
struct Names {
    version: i64,
    /// The predicates that need no import, each with the name of its library.
    visible: FxHashMap<Name, &'static str>,
    libraries: FxHashMap<&'static str, Library>,
    system: Library,
}

/// The list is parsed when it is first needed. Most programs never need it.
static NAMES: LazyLock<Names> = LazyLock::new(|| {
    let mut names = Names::default();
    let mut is_past_system = false;
    for line in LIST.lines().filter(|line| !line.starts_with('#')) {
        let mut words = line.split(' ');
        let (Some(kind), Some(source)) = (words.next(), words.next()) else { continue };
        // One of the libraries is also called `system`. It is listed after the first `library` line.
        is_past_system |= kind == "library";
        let library =
            if is_past_system { names.libraries.entry(source).or_default() } else { &mut names.system };
        for word in words {
            if kind == "version" {
                names.version = word.parse().unwrap_or_default();
            } else if kind == "operators" {
                library.operators.extend(operator(word));
            } else if let Some(name) = predicate(word) {
                library.predicates.push(name);
                if kind == "visible" {
                    names.visible.entry(name).or_insert(source);
                }
            }
        }
    }
    names
});

/// The built-in predicates alone. Every program is checked against them, so they are read apart from
/// the much longer lists of the libraries.
static BUILT_IN: LazyLock<FxHashSet<Name>> = LazyLock::new(|| {
    let words = LIST.lines().find_map(|line| line.strip_prefix("visible system "));
    words.unwrap_or_default().split(' ').filter_map(predicate).collect()
});

fn predicate(word: &'static str) -> Option<Name> {
    let (name, arity) = word.rsplit_once('/')?;
    Some((name, arity.parse().ok()?))
}

fn operator(word: &'static str) -> Option<(&'static str, &'static str, u16)> {
    let (rest, priority) = word.rsplit_once('/')?;
    let (name, kind) = rest.rsplit_once('/')?;
    Some((name, kind, priority.parse().ok()?))
}

pub fn version() -> i64 {
    NAMES.version
}

/// Where a predicate that needs no import comes from: [`SYSTEM`], or the library that is autoloaded.
pub fn source_of(name: &str, arity: u32) -> Option<&'static str> {
    let visible: &FxHashMap<(&str, u32), &'static str> = &NAMES.visible;
    // `call` takes any number of arguments, though only some are listed.
    visible.get(&(name, arity)).copied().or((name == "call" && arity > 0).then_some(SYSTEM))
}

/// Whether a predicate is built into SWI-Prolog, and does not come from one of its libraries.
pub fn is_system(name: &str, arity: u32) -> bool {
    let built_in: &FxHashSet<(&str, u32)> = &BUILT_IN;
    built_in.contains(&(name, arity)) || name == "call" && arity > 0
}

/// Finds a library by its path, such as `dcg/basics`. SWI-Prolog searches the folder `clp` too, so
/// `clp/clpfd` and `clpfd` are the same library.
pub fn library(path: &str) -> Option<&'static Library> {
    NAMES.libraries.get(path.strip_prefix("clp/").unwrap_or(path))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Operators;
    use crate::term::Terms;

    #[test]
    fn names_are_found_with_their_sources() {
        let sources = [("name", 2), ("is_set", 1), ("call", 12), ("is_set", 2)]
            .map(|(name, arity)| source_of(name, arity));
        assert_eq!(sources, [Some(SYSTEM), Some("lists"), Some(SYSTEM), None]);
        assert!(NAMES.visible.keys().all(|&(name, arity)| {
            is_system(name, arity) == NAMES.system.predicates.contains(&(name, arity))
        }));
        assert!(library("dcg/basics").unwrap().predicates.contains(&("digit", 3)));
        assert!(library("clp/clpfd").unwrap().operators.contains(&("#\\/", "yfx", 740)));
        assert!(library("tabling").is_some() && library("clpz").is_none() && version() >= 90_000);
    }

    #[test]
    fn our_operators_are_swi_prologs() {
        let mut terms = Terms::default();
        let ours = Operators::standard(&mut terms);
        assert!(NAMES.system.operators.len() > 60);
        // The dot of a dict and the bar are tokens of their own; `docs/language.md` says how they are read.
        for &(name, kind, priority) in
            NAMES.system.operators.iter().filter(|(name, ..)| !matches!(*name, "." | "|"))
        {
            let roles = ours.roles(terms.atom(name));
            let operator = if kind.len() == 3 { roles.infix } else { roles.prefix };
            let operator = operator.unwrap_or_else(|| panic!("`{name}` is missing"));
            let sides = [operator.left, operator.right].map(|side| side == priority);
            assert_eq!(
                (operator.priority, sides),
                (priority, [kind.starts_with('y'), kind.ends_with('y')]),
                "{name}"
            );
        }
    }
}
