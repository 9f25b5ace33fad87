//! Conditional loading: `:- if`, `:- elif`, `:- else` and `:- endif`.

use super::builder::Builder;
use super::imports::{Imports, Origin};
use super::problems::Problems;
use super::{Loaded, condition, directive, head, swi_prolog, unsupported};
use crate::builtin::{self, Builtin, Fault, Host};
use crate::options::Limits;
use crate::program::Condition;
use crate::syntax::{NodeId, Problem, Span, Style, Tree, shortened};
use crate::term::{Heap, Term, Terms, View, atom};

#[derive(Clone, Copy)]
pub enum Mark {
    If(NodeId),
    Elif(NodeId),
    Else,
    Endif,
}

impl Mark {
    /// Returns the mark, if the goal of a directive is `if`, `elif`, `else` or `endif`.
    pub fn of(terms: &Terms, tree: &Tree, goal: NodeId) -> Option<Self> {
        let (name, args) = tree.parts(terms, goal);
        match (terms.text(name), args) {
            ("if", &[test]) => Some(Self::If(test)),
            ("elif", &[test]) => Some(Self::Elif(test)),
            ("else", []) => Some(Self::Else),
            ("endif", []) => Some(Self::Endif),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    /// No branch has been taken so far.
    Searching,
    /// The current branch has been taken, and its clauses are loaded.
    Loading,
    /// An earlier branch has been taken, or the whole section is skipped.
    Done,
}

struct Section {
    start: Span,
    progress: Progress,
    has_else: bool,
}

/// The sections of one file that are open, outermost first.
///
/// Invariant: a section inside a skipped branch is `Done`. So the innermost section alone tells whether
/// clauses are loaded.
#[derive(Default)]
pub struct Sections(Vec<Section>);

impl Sections {
    #[inline]
    pub fn is_loading(&self) -> bool {
        self.0.last().is_none_or(|section| section.progress == Progress::Loading)
    }

    /// Handles a mark. A test is decided only if no earlier branch of its section has been taken. If the
    /// test cannot be decided, no branch of the section is loaded.
    pub fn pass(
        &mut self,
        mark: Mark,
        span: Span,
        decide: impl FnOnce(NodeId) -> Loaded<bool>,
    ) -> Loaded<()> {
        if let Mark::If(_) = mark {
            let progress = if self.is_loading() { Progress::Searching } else { Progress::Done };
            self.0.push(Section { start: span, progress, has_else: false });
        }
        let unmatched =
            |message, hint| Box::new(Problem::error("unmatched-conditional", span, message, hint));
        let Some(section) = self.0.last_mut() else {
            return Err(unmatched(
                "there is no `:- if` before this",
                "start the section with `:- if(Test).`",
            ));
        };
        let test = match mark {
            Mark::Endif => {
                self.0.pop();
                return Ok(());
            }
            _ if section.has_else => {
                return Err(unmatched(
                    "this section already has an `:- else`",
                    "end it with `:- endif.` first",
                ));
            }
            Mark::If(test) | Mark::Elif(test) => Some(test),
            Mark::Else => None,
        };
        section.has_else = test.is_none();
        if std::mem::replace(&mut section.progress, Progress::Done) == Progress::Searching {
            section.progress =
                if test.map_or(Ok(true), decide)? { Progress::Loading } else { Progress::Searching };
        }
        Ok(())
    }

    /// The errors for the sections that are still open at the end of the file.
    pub fn unclosed(self) -> impl Iterator<Item = Problem> {
        let hint = "end the section with `:- endif.`";
        self.0.into_iter().map(move |section| {
            Problem::error("unmatched-conditional", section.start, "this `:- if` has no `:- endif`", hint)
        })
    }
}

/// Decides the tests of `:- if` as SWI-Prolog would while it loads a file. All tests share one budget of
/// steps.
pub struct Judge {
    limits: Limits,
    steps: u64,
}

impl Judge {
    pub fn new(limits: &Limits) -> Self {
        Self { limits: *limits, steps: 0 }
    }

    pub fn decide(
        &mut self,
        terms: &mut Terms,
        builder: &Builder,
        imports: &Imports,
        problems: &mut Problems,
        tree: &Tree,
        test: NodeId,
    ) -> Loaded<bool> {
        let span = tree.span(test);
        let undecided = |why: &str, hint: &str| {
            Box::new(Problem::error(
                "undecided-conditional",
                span,
                format!("this test cannot be decided: {why}"),
                hint,
            ))
        };
        let mut unknown = None;
        let mut leaf = |terms: &mut Terms, node: NodeId| {
            let goal = tree.term(node);
            let found = self.leaf(terms, builder, imports, problems, goal, tree.span(node));
            unknown = unknown.or(found.is_none().then_some(goal));
            found
        };
        let Some(condition) =
            condition::translate(terms, tree, &builder.program.negations, test, 0, &mut leaf)?
        else {
            let goal = builder.program.printer(terms, Style::Term).text(unknown.unwrap_or(atom::NIL));
            let hint = "a test may use built-ins, ground facts above it, `current_predicate/1`, `exists_source/1` and the flags `dialect`, `bounded` and `version`";
            return Err(undecided(&format!("`{}` is not run while loading", shortened(&goal)), hint));
        };
        let mut heap = Heap::new(terms, self.limits);
        heap.steps = self.steps;
        let frame = heap.frame(tree.variables.len() as u32);
        let outcome = builtin::holds(&mut heap, &mut Host::default(), &condition, frame);
        self.steps = heap.steps;
        outcome.map_err(|fault| match fault {
            Fault::Limit(_) => undecided("it reaches a limit", "look for a search that does not finish"),
            Fault::Flounder => undecided("it compares an unbound variable", "bind the variable first"),
            Fault::Error(error) => undecided(&error.message, &error.hint),
        })
    }

    /// Translates one goal of a test to built-ins. Returns `None` if the goal can only be decided by
    /// running the program.
    fn leaf(
        &mut self,
        terms: &mut Terms,
        builder: &Builder,
        imports: &Imports,
        problems: &mut Problems,
        goal: Term,
        span: Span,
    ) -> Option<Condition> {
        let (goal, is_guarded) = without_guard(terms, goal);
        let (indicator, args) = (head::indicator(terms, goal), terms.args(goal).to_vec());
        let known =
            |holds: bool| Some(Condition::Test(if holds { Builtin::True } else { Builtin::Fail }, goal));
        if builder.is_own(indicator) {
            let predicate = builder.find(indicator).map(|id| builder.program.predicate(id));
            let Some(predicate) = predicate else { return known(false) };
            self.steps += predicate.clauses.len() as u64;
            let facts = predicate.clauses.iter().map(|&clause| builder.program.clause(clause).head);
            let is_affordable = self.steps <= self.limits.max_steps;
            return (predicate.facts_only && is_affordable)
                .then(|| one_of(terms, goal, &facts.collect::<Vec<_>>()));
        }
        let name = terms.text(indicator.0);
        match (name, args.as_slice()) {
            _ if !terms.is_callable(goal) || name == "undefined" => None,
            ("current_prolog_flag", &[flag, value]) => {
                let held = flag_value(terms, flag)?;
                Some(one_of(terms, value, &[held]))
            }
            ("current_predicate", &[spec]) => {
                let (name, arity) = directive::indicator(terms, spec)?;
                let is_built_in = swi_prolog::is_system(terms.text(name), arity);
                let exists = is_built_in || builder.is_own((name, arity)) || imports.has((name, arity));
                // An unknown file may define any name.
                known(exists).filter(|_| exists || imports.opaque().is_none())
            }
            ("exists_source", &[file]) => {
                match directive::origin(builder.program.printer(terms, Style::Term), file) {
                    Origin::Library(path) if file.is_ground() => known(swi_prolog::library(&path).is_some()),
                    _ => None,
                }
            }
            _ => match Builtin::named(name, args.len()) {
                Some(builtin) => Some(Condition::Test(builtin, goal)),
                None if name == "!" || unsupported::named(name, indicator.1).is_some() => None,
                None if imports.has(indicator) || imports.opaque().is_some() => None,
                None => {
                    if !is_guarded {
                        let message = format!(
                            "`{}/{}` has no clauses above this test, so it is false",
                            shortened(name),
                            args.len()
                        );
                        problems.add(Problem::warning(
                            "undefined-predicate",
                            span,
                            message,
                            "define it before the test",
                        ));
                    }
                    known(false)
                }
            },
        }
    }
}

/// Removes a `catch(Goal, _, fail)` around a goal. The flag says whether there was one.
fn without_guard(terms: &Terms, goal: Term) -> (Term, bool) {
    match terms.parts(goal) {
        (name, &[inner, ball, recovery])
            if terms.text(name) == "catch"
                && ball.as_var().is_some()
                && matches!(terms.text(recovery), "fail" | "false") =>
        {
            (inner, true)
        }
        _ => (goal, false),
    }
}

/// Builds the test that `term` unifies with one of the ground `candidates`.
fn one_of(terms: &mut Terms, term: Term, candidates: &[Term]) -> Condition {
    let (member, list) = (terms.atom("member"), terms.list(candidates, atom::NIL));
    Condition::Test(Builtin::Member, terms.compound(member, &[term, list]))
}

/// The value of a flag that portable programs use to tell Prolog systems apart. We follow SWI-Prolog, so
/// the values are those of SWI-Prolog.
fn flag_value(terms: &mut Terms, flag: Term) -> Option<Term> {
    let View::Atom(flag) = terms.view(flag) else { return None };
    match flag {
        "dialect" => Some(terms.atom("swi")),
        "bounded" => Some(terms.atom("false")),
        "version" => Some(terms.integer(swi_prolog::version())),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In `marks`, `T` and `F` are an `if` whose test is true or false, and `t` and `f` are the same for
    /// `elif`. `?` is an `if` whose test cannot be decided, `e` is `else`, and `.` is `endif`. `expected`
    /// has one character for each mark: `+` if clauses are loaded after it, `-` if they are not, and `!`
    /// for an error.
    #[track_caller]
    fn check(marks: &str, expected: &str) {
        let (mut sections, span) = (Sections::default(), Span::default());
        let test = Tree::default().leaf(atom::TRUE, span);
        let pass = |letter: char| {
            let mark = match letter {
                'T' | 'F' | '?' => Mark::If(test),
                't' | 'f' => Mark::Elif(test),
                'e' => Mark::Else,
                _ => Mark::Endif,
            };
            let decide = |_| match letter {
                '?' => Err(Box::new(Problem::error("", span, "", ""))),
                _ => Ok(letter.eq_ignore_ascii_case(&'t')),
            };
            sections.pass(mark, span, decide).map_or('!', |()| if sections.is_loading() { '+' } else { '-' })
        };
        assert_eq!(String::from_iter(marks.chars().map(pass)), expected);
    }

    #[test]
    fn the_first_branch_that_holds_is_the_only_one() {
        check("Fftte.", "--+--+");
        check("Ffe.", "--++");
    }

    #[test]
    fn nothing_within_a_skipped_branch_is_tested_or_loaded() {
        check("F?e.eTe..", "----++-++");
    }

    #[test]
    fn a_mark_out_of_place_or_an_undecided_test_is_an_error() {
        check("e.Teet.", "!!+-!!+");
        check("?e.", "!-+");
    }
}
