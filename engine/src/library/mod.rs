//! The library: what each predicate is, and the Prolog text of those that are not written in Rust.
//!
//! A line `%! name(Argument, …) -- description` in one of the files makes a predicate public; without
//! a description it has that of the line before. An argument `N:Goal` is called with `N` more
//! arguments, and `?:Goal` with some. A line `%% kind` gives the [`Kind`] of those that follow. After a
//! line `%% import`, a program has the file's predicates only if it imports them. The editor's
//! completions and `docs/library.md` are made from the same lines. A line that starts
//! with `%$` in place of `%!` lets the engine call a predicate as a goal, and documents nothing.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// The text of a file as `build.rs` has copied it, without its comments and descriptions.
macro_rules! embed {
    ($name:literal) => {
        include_str!(concat!(env!("OUT_DIR"), "/", $name))
    };
}

const SUPPORT: &str = embed!("support.pl");

static FILES: &[&str] = &[
    embed!("control.pl"),
    embed!("errors.pl"),
    embed!("solutions.pl"),
    embed!("terms.pl"),
    embed!("subterms.pl"),
    embed!("lists.pl"),
    embed!("apply.pl"),
    embed!("sets.pl"),
    embed!("assoc.pl"),
    embed!("text.pl"),
    embed!("database.pl"),
    embed!("state.pl"),
    embed!("io.pl"),
    embed!("messages.pl"),
    embed!("listing.pl"),
    embed!("grammar.pl"),
    embed!("basics.pl"),
    embed!("older.pl"),
    embed!("waiting.pl"),
    embed!("constraints.pl"),
    embed!("global_constraints.pl"),
    embed!("labeling.pl"),
    embed!("tables.pl"),
    embed!("units.pl"),
    embed!("expansion.pl"),
];

/// All but the first two are procedural constructs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Pure,
    /// It is logic too, but it may have to wait for its variables, which only the Prolog machine can do.
    Constraint,
    /// It commits to solutions, collects them, or leaves them.
    Control,
    Output,
    Input,
    /// It changes the database or other state, or depends on that state.
    Change,
    /// It reads the count of inferences, which a run keeps from its start only if it must.
    Count,
}

pub struct Listed {
    arity: u32,
    pub kind: Kind,
    /// The arguments that are goals, each with the number of arguments that it is given, if that is known.
    pub goals: Vec<(usize, Option<u32>)>,
    needs_import: bool,
    file: usize,
}

impl Listed {
    pub fn is_procedural(&self) -> bool {
        !matches!(self.kind, Kind::Pure | Kind::Constraint)
    }
}

/// Read on first use.
static CATALOGUE: LazyLock<FxHashMap<&str, Vec<Listed>>> = LazyLock::new(|| {
    let mut catalogue: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (file, text) in FILES.iter().enumerate() {
        let (mut kind, mut needs_import) = (Kind::Pure, false);
        for line in text.lines() {
            if line == "%% import" {
                needs_import = true;
            } else if let Some(name) = line.strip_prefix("%% ") {
                let kinds = [
                    ("constraint", Kind::Constraint),
                    ("control", Kind::Control),
                    ("output", Kind::Output),
                    ("input", Kind::Input),
                    ("change", Kind::Change),
                    ("count", Kind::Count),
                ];
                kind = kinds.iter().find(|(own, _)| *own == name).map_or(Kind::Pure, |&(_, kind)| kind);
            } else if let Some(entry) = line.strip_prefix("%! ").or(line.strip_prefix("%$ ")) {
                let head = entry.split(" -- ").next().unwrap_or(entry);
                let (name, arguments) = head.split_once('(').unwrap_or((head, ""));
                let arguments = arguments.split_terminator(", ");
                let goal =
                    |(at, argument): (usize, &str)| Some((at, argument.split_once(':')?.0.parse().ok()));
                let goals = arguments.clone().enumerate().filter_map(goal).collect();
                catalogue.entry(name).or_default().push(Listed {
                    arity: arguments.count() as u32,
                    kind,
                    goals,
                    needs_import,
                    file,
                });
            }
        }
    }
    catalogue
});

/// The start of a second name for a predicate. The hidden clauses of an exercise call a forbidden predicate by it.
pub const ALIAS: &str = "$library:";

/// The real name, if this name is an alias.
pub fn alias(name: &str) -> Option<&str> {
    name.strip_prefix(ALIAS)
}

/// A predicate that every program has.
pub fn find(name: &str, arity: u32) -> Option<&'static Listed> {
    find_for(name, arity, false)
}

/// As `find`. If the program has imported the name, it also finds a predicate that needs an import.
pub fn find_for(name: &str, arity: u32, is_imported: bool) -> Option<&'static Listed> {
    let (name, is_imported) = alias(name).map_or((name, is_imported), |real| (real, true));
    // `call` takes any number of arguments.
    let arity = if name == "call" { arity.min(1) } else { arity };
    CATALOGUE.get(name)?.iter().find(|listed| listed.arity == arity && (is_imported || !listed.needs_import))
}

/// The number and the text of the file that has a predicate's clauses.
pub fn file_of(name: &str, arity: u32) -> (usize, &'static str) {
    find_for(name, arity, true).map_or((FILES.len(), SUPPORT), |listed| (listed.file, FILES[listed.file]))
}

/// The predicates that every program has.
pub fn names() -> impl Iterator<Item = (&'static str, u32)> {
    CATALOGUE.iter().flat_map(|(&name, all)| {
        all.iter().filter(|listed| !listed.needs_import).map(move |listed| (name, listed.arity))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Limits;
    use crate::syntax::{Operators, Parser, Read};
    use crate::term::{Terms, atom};

    /// All files share one name space, so a second definition would add its clauses to the first.
    #[test]
    fn no_predicate_has_clauses_in_two_files() {
        let (mut terms, mut files) = (Terms::default(), FxHashMap::default());
        let mut operators = Operators::standard(&mut terms);
        for (file, text) in FILES.iter().chain([&SUPPORT]).enumerate() {
            let (mut parser, mut problems) = (Parser::new(text, 0, &Limits::default()), Vec::new());
            while let Read::Clause(root) = parser.clause(&mut terms, &operators, &mut problems) {
                let clause = parser.tree.term(root);
                if let (atom::NECK, &[declaration]) = terms.parts(clause) {
                    let &[priority, kind, names] = terms.args(declaration) else { continue };
                    let (listed, single) = terms.items(names);
                    for name in listed.into_iter().chain([single]).filter(|&name| name != atom::NIL) {
                        operators.adopt(name, priority.as_small().unwrap() as u16, terms.text(kind));
                    }
                    continue;
                }
                let head = if let (atom::NECK, &[head, _]) = terms.parts(clause) { head } else { clause };
                let (name, args) = terms.parts(head);
                assert_eq!(*files.entry((name, args.len())).or_insert(file), file, "{}", terms.text(name));
            }
            assert!(problems.is_empty(), "{}", problems[0].message);
        }
    }
}
