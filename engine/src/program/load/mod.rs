//! Loads a program from its text, in three passes.
//!
//! 1. The `reader` reads the sources one sentence at a time. It obeys each `directive`, skips what a
//!    `conditional` leaves out, and adds each clause's head to the `builder`. `slips` warns of clauses
//!    that were probably meant as something else. Rules of a `grammar` and `matching` rules become ordinary
//!    clauses, and the tests of `units` are set aside.
//! 2. Bodies are handled only after all heads, because a call can be resolved only when it is known
//!    which predicates the program defines. `locals` finds the local variables of each negation, and
//!    `lower` turns each body into literals. A name that the program does not define is a built-in, a
//!    library predicate, one of the `imports`, or `unsupported`. Any other name has no clauses, and is
//!    false. `goals` finds the calls inside the arguments of library predicates.
//! 3. `lint` checks the finished program.
//!
//! Every pass records its `problems` and continues, so that all of them are reported at once.

mod ban;
mod builder;
mod condition;
mod conditional;
mod constraints;
mod directive;
pub(super) mod goals;
mod grammar;
mod head;
mod imports;
mod lint;
mod locals;
mod lower;
mod matching;
mod problems;
mod reader;
mod renaming;
mod slips;
mod swi_prolog;
mod units;
mod unsupported;

use rustc_hash::{FxHashMap, FxHashSet};

use self::builder::Builder;
pub use self::head::is_reserved;
pub(super) use self::imports::Imports;
use self::problems::Problems;
pub use self::swi_prolog::is_system;
pub(super) use self::unsupported::missing;
use super::{
    Ban, Construct, Directive, Environment, Expansion, Indicator, LiteralKind, PredicateKind, Program, Supply,
};
use crate::options::{Evaluation, Input, Options};
use crate::sorting::sort_by_rank;
use crate::syntax::{NodeId, Problem, Tree};
use crate::term::{Term, Terms, atom};

/// The calls that a tree cannot show in detail. It shows each of them as one step.
#[derive(Default)]
pub struct Opacity {
    pub predicates: FxHashSet<Indicator>,
    pub is_query_opaque: bool,
}

/// What is known before a text is read.
#[derive(Default)]
struct Preset {
    opacity: Opacity,
    environment: Option<Environment>,
    /// The imports of another text, whose query this text is.
    imports: Option<Imports>,
    /// Whether a headless clause that reaches only logic is a constraint, and not a directive.
    reads_constraints: bool,
    /// The helpers of units that must be renamed. An earlier load has found them.
    clashes: FxHashSet<(Term, Indicator)>,
    expansions: Vec<Expansion>,
    /// The program is only used to find its expansions, so it need not repeat their effects.
    is_draft: bool,
    ban: Ban,
}

/// The result of loading a part of the text: its value, or the problem that it has.
type Loaded<T> = Result<T, Box<Problem>>;

/// A body, a goal or a directive that has been read.
struct Body {
    tree: Tree,
    root: NodeId,
}

impl Program {
    /// Loads a program. This never fails: errors are listed in `diagnostics`.
    pub fn load(input: Input, options: &Options, terms: &mut Terms) -> Self {
        Self::load_with_ban(Ban::default(), input, options, terms)
    }

    /// Loads a program that may not call some predicates of the library.
    pub fn load_with_ban(ban: Ban, input: Input, options: &Options, terms: &mut Terms) -> Self {
        Self::load_with(input, options, terms, Preset { ban, ..Preset::default() })
            .with_units_apart(false, options, terms)
    }

    /// Loads a program whose query is read in the environment that its history leaves.
    pub fn load_in(environment: Environment, input: Input, options: &Options, terms: &mut Terms) -> Self {
        Self::load_with(input, options, terms, Preset { environment: Some(environment), ..Preset::default() })
            .with_units_apart(false, options, terms)
    }

    /// Loads the text again if this first load has found that the helpers of a unit must be renamed.
    fn with_units_apart(self, is_draft: bool, options: &Options, terms: &mut Terms) -> Self {
        if self.written.clashes.is_empty() {
            return self;
        }
        self.reload_with(options, terms, Preset { is_draft, ..self.preset() })
    }

    /// Loads the same text again, with other expansions. See [`Self::into_draft`] for `is_draft`.
    pub fn with_expansions(
        self,
        expansions: Vec<Expansion>,
        is_draft: bool,
        options: &Options,
        terms: &mut Terms,
    ) -> Self {
        let preset = Preset { expansions, is_draft, ..Preset::default() };
        self.reload_with(options, terms, preset).with_units_apart(is_draft, options, terms)
    }

    /// Makes every predicate dynamic, so that the hooks for expansion see only the clauses above a sentence.
    pub fn into_draft(mut self) -> Self {
        for predicate in self.predicates.iter_mut().filter(|own| own.is_user() && !own.clauses.is_empty()) {
            (predicate.is_dynamic, predicate.is_closed) = (true, false);
        }
        self
    }

    /// What this load has found out about the text, for the next load.
    fn preset(&self) -> Preset {
        let (clashes, expansions) = (self.written.clashes.clone(), self.written.expansions.clone());
        Preset { clashes, expansions, ..Preset::default() }
    }

    /// Reads a query for this program, which is already running. The result is a program that has nothing but
    /// the query and its diagnostics, so the time does not depend on the number of clauses.
    pub fn read_query(
        &self,
        text: &str,
        environment: Environment,
        options: &Options,
        terms: &mut Terms,
    ) -> Self {
        let (environment, imports) = (Some(environment), Some(self.imports.clone()));
        let preset = Preset { environment, imports, ..Preset::default() };
        Self::load_with(Input::default().with_query(text), options, terms, preset)
    }

    /// Loads the same text again, and treats the calls in `opacity` as procedural.
    pub fn reload(&self, options: &Options, terms: &mut Terms, opacity: Opacity) -> Self {
        self.reload_with(options, terms, Preset { opacity, ..self.preset() })
    }

    /// Loads the same text again, with its headless clauses as constraints. Returns `None` if it has no such clause.
    pub fn with_constraints(&self, options: &Options, terms: &mut Terms) -> Option<Self> {
        let preset = Preset { reads_constraints: true, ..self.preset() };
        self.has_headless_clauses.then(|| self.reload_with(options, terms, preset))
    }

    fn reload_with(&self, options: &Options, terms: &mut Terms, preset: Preset) -> Self {
        let (goal, sources): (Vec<_>, _) =
            self.sources.texts().cloned().partition(|source| source.name == Input::QUERY);
        let input =
            Input { sources, query: goal.into_iter().next().map(|goal| goal.text), ..Input::default() };
        let preset = Preset { environment: self.environment.clone(), ban: self.ban.clone(), ..preset };
        let program = Self::load_with(input, options, terms, preset);
        Self { input: self.input.clone(), history: self.history.clone(), ..program }
    }

    /// The predicates that have a cut which is not part of a guard.
    pub fn cutting_predicates(&self) -> FxHashSet<Indicator> {
        let mut cuts: Vec<bool> = Vec::new();
        // Helpers are handled first. A helper comes after the helpers that it calls, but it may also come
        // after the user's predicate that calls it.
        for is_user in [false, true] {
            cuts.resize(self.predicates.len(), false);
            for (id, predicate) in
                self.predicates.iter().enumerate().filter(|(_, own)| own.is_user() == is_user)
            {
                cuts[id] = self.literals_of(predicate).any(|literal| {
                    let mut helpers = literal
                        .calls()
                        .filter(|call| self.predicate(call.predicate).kind != PredicateKind::User);
                    matches!(literal.kind, LiteralKind::Procedural(Construct::Cut, _)) && !literal.is_guard
                        || helpers.any(|call| cuts[call.predicate.0 as usize])
                });
            }
        }
        self.ids.iter().filter(|(_, id)| cuts[id.0 as usize]).map(|(&indicator, _)| indicator).collect()
    }

    fn load_with(mut input: Input, options: &Options, terms: &mut Terms, preset: Preset) -> Self {
        let has_own_imports = preset.imports.is_none();
        let mut imports = preset.imports.unwrap_or_else(|| Imports::new(&input));
        let (mut builder, mut problems) = (Builder::new(terms, preset.opacity), Problems::default());
        let text = std::mem::take(&mut input.input).into();
        builder.program.input =
            Supply { text, is_open: input.waits_for_input, is_echoed: input.echoes_input };
        builder.program.ignores_time = options.evaluation == Evaluation::WellFounded;
        builder.program.history = std::mem::take(&mut input.history);
        let Preset { environment, clashes, expansions, is_draft, .. } = preset;
        let known = reader::Known { environment, clashes, expansions, is_draft };
        let mut pending =
            reader::read(input, known, &options.limits, terms, &mut builder, &mut imports, &mut problems);

        let bodies =
            pending.rules.iter().map(|(_, body)| body).chain(&pending.goal).chain(&pending.directives);
        for goal in bodies.map(|body| body.tree.term(body.root)).chain(pending.test_goals.iter().copied()) {
            goals::each_asserted(terms, goal, &mut |indicator| builder.note_asserted(terms, indicator));
        }
        ban::apply(preset.ban, terms, &mut builder, &mut pending);
        for (clause, body) in pending.rules {
            problems.note(lower::rule(terms, &mut builder, &mut imports, clause, body));
        }
        for goal in pending.test_goals {
            let reach = goals::reach(terms, &mut builder, &mut imports, goal, false);
            builder.program.written.test_reaches.push(reach);
        }
        builder.program.has_headless_clauses = !pending.directives.is_empty();
        if preset.reads_constraints {
            let (bodies, others) = constraints::split(terms, &mut builder, &mut imports, pending.directives);
            pending.directives = others;
            for body in bodies {
                problems.note(constraints::add(terms, &mut builder, &mut imports, body));
            }
        }
        let (run, skipped) = lint::sort_directives(&builder, terms, pending.directives, options.evaluation);
        add_directives(terms, &mut builder, &mut imports, &run, &pending.clauses_above);
        // A file with a goal directive needs no query. It gets the query `true`.
        if let Some(last) = run.last().filter(|_| pending.goal.is_none()) {
            let mut tree = Tree::default();
            let root = tree.leaf(atom::TRUE, last.tree.span(last.root));
            pending.goal = Some(Body { tree, root });
        }
        if let Some(goal) = pending.goal.or(pending.declaration) {
            problems.note(lower::query(terms, &mut builder, &mut imports, goal));
        }
        builder.program.classify(terms);
        builder.program.classify_words(terms);

        problems.extend(crate::setting::warnings(&builder.program.sources));
        if has_own_imports {
            problems.extend(imports.warnings());
        }
        problems.extend(skipped);
        problems.extend(lint::undefined_predicates(&builder, terms, &pending.unread));
        let floundering = lint::floundering(&builder.program, terms, options);
        lint::agree_on_singletons(&builder.program, &floundering, problems.warnings());
        problems.extend(floundering);
        let diagnostics = problems.into_diagnostics(&builder.program.sources);
        Self { diagnostics, imports, ..builder.program }
    }
}

/// Stores the goal directives in the order in which they run: `initialization` goals come last.
fn add_directives(
    terms: &Terms,
    builder: &mut Builder,
    imports: &mut Imports,
    directives: &[Body],
    clauses_above: &FxHashMap<u32, u32>,
) {
    let mut all: Vec<Directive> = Vec::new();
    for Body { tree, root } in directives {
        let (written, span) = (tree.term(*root), builder.program.sources.written(tree.span(*root)));
        let (is_deferred, goal) = match terms.parts(written) {
            (name, &[goal] | &[goal, _]) if terms.text(name) == "initialization" => (true, goal),
            _ => (false, written),
        };
        let reach = goals::reach(terms, builder, imports, goal, false);
        all.push(Directive {
            goal,
            span,
            clauses_above: clauses_above[&tree.span(*root).start],
            is_deferred,
            reach,
        });
    }
    sort_by_rank(&mut all, |directive| directive.is_deferred.into());
    builder.program.directives = all;
}
