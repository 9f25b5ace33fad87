//! The libraries and files that the program imports. We never load them. So a predicate that an import
//! would have defined must be an error when it is called, and must not count as false.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Indicator, swi_prolog};
use crate::options::Input;
use crate::syntax::{Operators, Problem, Span, shortened};
use crate::term::{Term, Terms};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// A library of SWI-Prolog, named by its path, such as `dcg/basics`.
    Library(String),
    /// A file or, in XSB, a module.
    File(String),
}

/// The advice for a predicate that a student cannot write in plain Prolog.
pub const DO_WITHOUT: &str = "change the program so that it does not need this; the manual lists the available predicates under \"The library\"";

/// The libraries whose predicates are plain Prolog, and short enough for a student to write.
const PLAIN_LIBRARIES: &str = "aggregate apply assoc ctypes dcg/high_order gensym hashtable heaps lists main \
                               occurs option ordsets oset pairs random rbtrees sort terms ugraphs varnumbers";

impl Origin {
    /// What to do about a predicate that would come from here.
    pub fn advice(&self) -> &'static str {
        match self {
            Self::Library(path) if PLAIN_LIBRARIES.split_whitespace().any(|plain| plain == path) => {
                "define it in the program"
            }
            Self::Library(_) => DO_WITHOUT,
            Self::File(_) => "paste the clauses of that file into the program",
        }
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Library(path) => write!(f, "`library({})`", shortened(path)),
            Self::File(name) => write!(f, "`{}`", shortened(name)),
        }
    }
}

/// How much of an import the program needs and we do not have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lack {
    Nothing,
    /// The program calls some of its predicates that we do not have.
    Predicates,
    /// We do not even know which predicates it defines.
    Everything,
}

#[derive(Clone)]
struct Import {
    origin: Origin,
    span: Span,
    lack: Lack,
}

/// Each origin is in `imports` once. The values of the maps are indexes in `imports`.
#[derive(Clone, Default)]
pub struct Imports {
    /// The names of the given sources, without folders and extensions. An import of one of these files is
    /// already satisfied.
    given: FxHashSet<String>,
    imports: Vec<Import>,
    by_origin: FxHashMap<Origin, usize>,
    predicates: FxHashMap<Indicator, usize>,
    operators: FxHashMap<Term, usize>,
    /// The first import whose predicates are unknown. Any undefined name might come from it.
    opaque: Option<usize>,
}

/// A file's name without its folders and its extension.
fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

impl Imports {
    pub fn new(input: &Input) -> Self {
        Self {
            given: input.sources.iter().map(|source| stem(&source.name).to_owned()).collect(),
            ..Self::default()
        }
    }

    /// Records an import of the predicates in `only`, or of all predicates. If the origin is a library of
    /// SWI-Prolog, its operators are declared.
    pub fn add(
        &mut self,
        terms: &mut Terms,
        operators: &mut Operators,
        origin: Origin,
        only: Option<&[Indicator]>,
        span: Span,
    ) {
        let library = match &origin {
            Origin::Library(path) => swi_prolog::library(path),
            Origin::File(name) if self.given.contains(stem(name)) => return,
            Origin::File(_) => None,
        };
        let index = *self.by_origin.entry(origin.clone()).or_insert(self.imports.len());
        if index == self.imports.len() {
            self.imports.push(Import { origin, span, lack: Lack::Nothing });
        }
        for &(name, kind, priority) in library.iter().flat_map(|library| &library.operators) {
            let name = terms.atom(name);
            operators.adopt(name, priority, kind);
            self.operators.insert(name, index);
        }
        match (only, library) {
            (Some(only), _) => self.predicates.extend(only.iter().map(|&indicator| (indicator, index))),
            (None, Some(library)) => {
                let all = library.predicates.iter().map(|&(name, arity)| ((terms.atom(name), arity), index));
                self.predicates.extend(all);
            }
            (None, None) => self.make_opaque(index),
        }
    }

    fn make_opaque(&mut self, index: usize) {
        self.imports[index].lack = Lack::Everything;
        self.opaque.get_or_insert(index);
    }

    /// Records a directive that is not a known declaration. If its name is an operator of a library, such
    /// as `chr_constraint` or `record`, it would have defined predicates whose names we do not know.
    pub fn skip_directive(&mut self, name: Term) {
        if let Some(&index) = self.operators.get(&name) {
            self.make_opaque(index);
        }
    }

    /// The library that has declared an operator.
    pub fn of_operator(&self, name: Term) -> Option<&Origin> {
        self.operators.get(&name).map(|&index| &self.imports[index].origin)
    }

    /// Whether a predicate is known to be imported.
    pub fn has(&self, indicator: Indicator) -> bool {
        self.predicates.contains_key(&indicator)
    }

    /// Whether a predicate is imported from a library of SWI-Prolog, and not from a file.
    pub fn has_from_library(&self, indicator: Indicator) -> bool {
        matches!(self.of_predicate(indicator), Some(Origin::Library(_)))
    }

    pub fn of_predicate(&self, indicator: Indicator) -> Option<&Origin> {
        self.predicates.get(&indicator).map(|&index| &self.imports[index].origin)
    }

    /// Notes that the program calls a predicate which we lack.
    pub fn note_missing(&mut self, indicator: Indicator) {
        if let Some(&index) = self.predicates.get(&indicator) {
            self.imports[index].lack = self.imports[index].lack.max(Lack::Predicates);
        }
    }

    /// An import whose predicates are unknown, if there is one.
    pub fn opaque(&self) -> Option<&Origin> {
        self.opaque.map(|index| &self.imports[index].origin)
    }

    pub fn warnings(&self) -> impl Iterator<Item = Problem> {
        self.imports.iter().filter(|import| import.lack > Lack::Nothing).map(
            |Import { origin, span, lack }| {
                let (code, message, hint) = match origin {
                    Origin::Library(_) if *lack == Lack::Everything => (
                        "missing-library",
                        format!("{origin} is not available here"),
                        "check the library's name, or remove the directive if the program does not need it"
                            .into(),
                    ),
                    Origin::Library(_) => (
                        "missing-library",
                        format!("the program uses predicates of {origin} that are not available here"),
                        format!("a call of such a predicate is an error; {}", origin.advice()),
                    ),
                    Origin::File(_) => (
                        "missing-file",
                        format!("{origin} is not loaded"),
                        "paste its clauses into the program, or give it as another file on the command line"
                            .into(),
                    ),
                };
                Problem::warning(code, *span, message, hint)
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn imported(origin: Origin, only: Option<&[Indicator]>, terms: &mut Terms) -> Imports {
        let mut imports = Imports::new(&Input::default().with_source("week1/facts.pl", ""));
        let mut operators = Operators::standard(terms);
        imports.add(terms, &mut operators, origin, only, Span::default());
        imports
    }

    #[test]
    fn a_known_library_is_missed_only_once_it_is_used() {
        let mut terms = Terms::default();
        let mut imports = imported(Origin::Library("clpfd".into()), None, &mut terms);
        assert!(imports.opaque().is_none() && imports.of_operator(terms.atom("ins")).is_some());
        let warnings = [7, 1].map(|arity| {
            imports.note_missing((terms.atom("label"), arity));
            imports.warnings().count()
        });
        assert_eq!(warnings, [0, 1]);
    }

    #[test]
    fn an_unknown_file_may_have_any_name_unless_they_are_listed_or_it_is_given() {
        let mut terms = Terms::default();
        let listed = [(terms.atom("edge"), 2)];
        let mut is_opaque =
            |name: &str, only| imported(Origin::File(name.into()), only, &mut terms).opaque().is_some();
        assert_eq!(
            [is_opaque("graph", None), is_opaque("graph", Some(&listed)), is_opaque("../facts", None)],
            [true, false, false]
        );
    }
}
