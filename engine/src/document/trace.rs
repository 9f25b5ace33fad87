use std::fmt::Write;

use serde::{Deserialize, Serialize};

use super::{Answer, Bindings, Counts, Diagnostic, Event, Place, Ports, Stopped, Truth, Verdict};
use crate::options::{Evaluation, Method, Procedure, Rule, named};

/// The result of `trace`. The first six fields are those of a [`Solution`](super::Solution), as
/// reached by the chosen method.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(from = "WrittenTrace")]
#[non_exhaustive]
pub struct Trace {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// The goal as it was read.
    pub query: String,
    /// The outcome of the run, in one word.
    pub verdict: Verdict,
    /// Why the method stopped early. It is `None` if the method ran to its end.
    pub stopped: Option<Stopped>,
    /// True answers, then undefined ones.
    pub answers: Vec<Answer>,
    /// The diagnostics from reading the program, followed by those from the run.
    pub diagnostics: Vec<Diagnostic>,
    /// The method of the first release that is nearest to `procedure`.
    pub method: Method,
    /// The method that built the trees. In JSON, this field is named `method`.
    pub procedure: Procedure,
    /// The selection function.
    pub rule: Rule,
    /// Present when the method's result is not the well-founded one.
    pub departure: Option<Departure>,
    /// The clauses that the trees use; see [`Node::clause`].
    pub clauses: Vec<ClauseInfo>,
    /// The iterations. There is none if the program has an error, and exactly one if the method does not
    /// iterate.
    pub iterations: Vec<Iteration>,
    /// [`Evaluation::Prolog`] if Prolog's evaluation ran. Otherwise JSON leaves out this field and the next
    /// two.
    pub evaluation: Option<Evaluation>,
    /// A sentence that says why Prolog's evaluation ran.
    pub reason: Option<String>,
    /// The text that the program wrote, if any.
    pub output: Option<String>,
    /// The port trace, under `prolog` with [`Options::lists_ports`](crate::Options::lists_ports). Otherwise JSON
    /// leaves the field out.
    pub ports: Option<Ports>,
}

serialize!(Trace {
    version, query, verdict, stopped, answers, diagnostics, procedure as "method", rule, departure, clauses, iterations;
    evaluation, reason, output, ports
});

/// A [`Trace`] as it is serialised, with one field for its method.
#[derive(Deserialize)]
#[serde(rename = "Trace")]
struct WrittenTrace {
    version: u32,
    query: String,
    verdict: Verdict,
    stopped: Option<Stopped>,
    answers: Vec<Answer>,
    diagnostics: Vec<Diagnostic>,
    method: Procedure,
    rule: Rule,
    departure: Option<Departure>,
    clauses: Vec<ClauseInfo>,
    iterations: Vec<Iteration>,
    #[serde(default)]
    evaluation: Option<Evaluation>,
    #[serde(default)]
    reason: Option<String>,
    #[serde(default)]
    output: Option<String>,
    #[serde(default)]
    ports: Option<Ports>,
}

impl From<WrittenTrace> for Trace {
    fn from(mut written: WrittenTrace) -> Self {
        super::upgrade::add_kinds(&mut written.iterations, written.method);
        Self {
            version: written.version,
            query: written.query,
            verdict: written.verdict,
            stopped: written.stopped,
            answers: written.answers,
            diagnostics: written.diagnostics,
            method: written.method.nearest_method(),
            procedure: written.method,
            rule: written.rule,
            departure: written.departure,
            clauses: written.clauses,
            iterations: written.iterations,
            evaluation: written.evaluation,
            reason: written.reason,
            output: written.output,
            ports: written.ports,
        }
    }
}

named! {
    /// A change to the published rules; `docs/semantics.md` has the reasons.
    Repair {
        /// Repair 1: completion follows chains of loops.
        Closure = "closure",
        /// Repair 2: loops use u\* answers too.
        UndefinedAnswers = "undefined-answers",
        /// Repair 3: outdated u\* answers are removed.
        Withdrawal = "withdrawal",
    }
}

/// How a method's result differs from the well-founded one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Departure {
    /// The well-founded verdict.
    pub verdict: Verdict,
    /// Whole sentences that name a difference and its cause.
    pub message: String,
    /// Under `published`, the fewest repairs that give the right result.
    pub repairs: Vec<Repair>,
}

/// A clause of the program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ClauseInfo {
    /// The name of its predicate, as it prints.
    pub predicate: String,
    /// Its position among that predicate's clauses, from 1.
    pub number: u32,
    /// The clause, printed.
    pub text: String,
    /// The place of the clause in the source.
    pub place: Place,
}

/// One generalized tree, and the tables as they stand after it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Iteration {
    /// The number of the iteration, counting from 0.
    pub number: u32,
    /// The nodes, in the order in which they were built. A node's `id` is its index. Under a [`Method`] of
    /// the first release this order is depth first, so the nodes of a sub-tree have consecutive ids.
    pub nodes: Vec<Node>,
    /// The tables after this iteration. A table keeps its index in later iterations.
    pub tables: Vec<Table>,
    /// One sentence on why the iteration goes on or ends.
    pub summary: String,
    /// The u\* answers that repair 3 removed at the end of this iteration.
    pub withdrawn: Vec<String>,
    /// The events that built the iteration, sorted by step. A document of the first release has none.
    #[serde(default)]
    pub events: Vec<Event>,
    /// Under `slg`, the conditional answers that are left. Empty if the run was stopped.
    #[serde(default)]
    pub residual: Vec<ResidualClause>,
}

/// A conditional answer that could not be simplified, written as a clause.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ResidualClause {
    /// The printed clause, such as `p :- ¬q, r`.
    pub text: String,
    /// The `id` of the answer.
    pub node: u32,
}

named! {
    /// How a node follows from its parent.
    Edge {
        /// Resolution with a clause.
        Clause = "clause",
        /// Resolution with a tabled answer.
        Answer = "answer",
        /// The edge from a descendant loop node to its `LOOP` leaf.
        Loop = "loop",
        /// A built-in, or a branch of a disjunction or an if-then-else.
        Builtin = "builtin",
        /// The dotted edge to a subsidiary tree.
        Negative = "negative",
        /// The edge to the child that continues after a negative literal.
        Negation = "negation",
    }
}

named! {
    /// How a branch ends. A leaf may still have a subsidiary tree below it.
    Leaf {
        /// A success leaf, □t.
        Success = "success",
        /// A failure leaf, □f.
        Failure = "failure",
        /// A loop leaf, □loop.
        Loop = "loop",
        /// An undefined leaf: □u\*, or □u under `sls` and `sldnf`.
        Undefined = "undefined",
        /// A flounder leaf, □fl.
        Flounder = "flounder",
        /// A limit or an error ended the branch; nothing is known of the rest.
        Cutoff = "cutoff",
    }
}

named! {
    /// A finer kind for a node's `leaf` or `edge`, where the value of that field is only the nearest fit.
    /// Later releases may add details.
    #[non_exhaustive]
    Detail {
        /// A `failure` leaf whose `goal` is an answer that its table has already.
        Repeat = "repeat",
        /// A `failure` leaf that was left unfinished, because its answer has been proved on another branch.
        Needless = "needless",
        /// A `failure` leaf under a root, which records that the root's table is complete.
        Completed = "completed",
        /// The edge delays a literal.
        Delayed = "delayed",
        /// The edge gives a delayed literal its value.
        Simplified = "simplified",
        /// The edge fails a conditional answer that has no support outside a positive loop.
        Unsupported = "unsupported",
        /// A `failure` leaf for a branch that a cut, a condition or an exception has removed.
        Pruned = "pruned",
        /// A `loop` leaf at which Prolog's branch is infinite.
        Endless = "endless",
        /// A `failure` leaf whose goal raises an exception that is caught.
        Thrown = "thrown",
        /// The edge is a solution of a procedural goal, which is shown as one step.
        Procedure = "procedure",
        /// The edge takes an answer of a declared table, which is shown as one step.
        Table = "table",
    }
}

named! {
    /// An operation of SLG-resolution. Under `slg`, a node's `case` names the one that made it.
    #[non_exhaustive]
    Operation {
        /// Starts a tree for a selected call that has no tree yet.
        NewSubgoal = "new-subgoal",
        /// Resolves a root, or an untabled atom, with a clause.
        ProgramClause = "program-clause",
        /// Resolves a selected atom with an answer.
        PositiveReturn = "positive-return",
        /// Decides a selected negation by its atom's tree.
        NegativeReturn = "negative-return",
        /// Moves a selected negation to the delayed literals.
        Delaying = "delaying",
        /// Closes a tree that can get no more answers.
        Completion = "completion",
        /// Removes a delayed literal that is true, or fails an answer whose delayed literal is false.
        Simplification = "simplification",
        /// Fails conditional answers that only support one another.
        AnswerCompletion = "answer-completion",
    }
}

named! {
    /// What kind of goal a node has selected. Later releases may add kinds.
    #[non_exhaustive]
    GoalKind {
        /// A negation, or `forall/2`, which Prolog runs as a negation.
        Negation = "negation",
        /// The cut.
        Cut = "cut",
        /// The built-in `undefined`.
        Undefined = "undefined",
        /// `findall/3`.
        Findall = "findall",
        /// An atom of the program, a disjunction, an if-then-else or any other built-in.
        Other = "other",
    }
}

named! {
    /// Which step leads to a node, where its `edge` does not say that. Later releases may add steps.
    #[non_exhaustive]
    Via {
        /// The then-branch of an if-then-else.
        Then = "then",
        /// The else-branch of an if-then-else.
        Else = "else",
        /// A branch of a disjunction.
        Branch = "branch",
        /// The remaining solutions of a built-in, which a cut has removed.
        Others = "others",
        /// A clause that the run has asserted.
        Asserted = "asserted",
        /// The goal inside `call/N`, `catch/3`, `phrase`, `freeze/2` or `when/2` takes the place of the selected one.
        Unwrapped = "unwrapped",
        /// `findall/3` has collected the solutions of its subsidiary tree.
        Collected = "collected",
        /// `catch/3` has caught an exception.
        Caught = "caught",
        /// Under `slg`, an operation has shown that the parent fails.
        Refuted = "refuted",
        /// Under `prolog`, a constraint is posted.
        Posted = "posted",
        /// Under `prolog`, the goal of `freeze/2` or `when/2` starts to wait.
        Suspended = "suspended",
        /// Under `prolog`, a choice of labeling, which is the node's `label`.
        Choice = "choice",
    }
}

/// Start and exclusive end within a text, in Unicode code points.
pub type TextRange = (u32, u32);

/// A node of a generalized tree. Other nodes are named by their `id` in the same iteration.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Node {
    /// The node's index in its iteration. A figure shows it as the subscript of N.
    pub id: u32,
    /// The `id` of the parent, or `None` at a root.
    pub parent: Option<u32>,
    /// The edge from the parent.
    pub edge: Option<Edge>,
    /// The printed goal, such as `¬s, r`, `r, u*` or `LOOP`. It is empty at a success leaf, and under `slg`
    /// it reads `Head :- Delayed | Goals`. Each variable of a branch has its own name: a name that the
    /// branch has used before gets a subscript, as in `Z₁`.
    pub goal: String,
    /// The kind of leaf, if the branch ends here.
    pub leaf: Option<Leaf>,
    /// The case of Definition 3.1 that applies, such as `2b-i`; under `sls`, the case of Definition 2.3. It
    /// is `None` if the definition has no case for the node, as at a built-in or a node that is cut off.
    /// Under `live` and `slt` it is a word, and under `slg` the name of an [`Operation`].
    pub case: Option<String>,
    /// The root of the tree that the node belongs to.
    pub tree: u32,
    /// The selected literal within `goal`.
    pub selected: Option<TextRange>,
    /// Under `sls`, the skipped literals within `goal`.
    pub skipped: Vec<TextRange>,
    /// On a `clause` edge, the index in [`Trace::clauses`].
    pub clause: Option<u32>,
    /// The text on the edge. On an `answer` edge it is the answer, followed by ` (u*)` for a u\* answer. On
    /// a `builtin` edge it names the branch that is taken, if there was a choice. Under `slg` it may also
    /// say what happens to a literal.
    pub label: Option<String>,
    /// The values that the edge gives to the variables of the parent's goal.
    pub bindings: Bindings,
    /// The values that the edge gives to the clause's own variables. The keys are the names in the text of
    /// the clause, and not those of the branch. Together with `bindings`, this is the whole unifier.
    pub clause_bindings: Bindings,
    /// The node of the nearest ancestor of the selected literal. Following this field from node to node
    /// gives all its ancestors.
    pub ancestor: Option<u32>,
    /// At a descendant loop node and at its leaf, the ancestor loop node. At a negative loop, the root whose
    /// goal is the negated atom.
    pub loops_to: Option<u32>,
    /// If this node's `leaf` or `case` is only known later, the last node that is built before that. At a
    /// negation, it is the last node of the subsidiary tree.
    pub decided_at: Option<u32>,
    /// The index of the selected atom's table.
    pub table: Option<u32>,
    /// The new tabled answers whose sub-derivations end here.
    pub found: Vec<Found>,
    /// Whether the previous iteration lacked this node. It is never set in iteration 0.
    pub fresh: bool,
    /// The finer kind of the `leaf`, or of the `edge` if the leaf has none.
    #[serde(default)]
    pub detail: Option<Detail>,
    /// Under `slg`, the delayed literals within `goal`.
    #[serde(default)]
    pub delayed: Vec<TextRange>,
    /// The node that found the answer which this node takes, or that decided its literal. At a root under
    /// `slg`, it is the node that first made the call. At a pruned branch under `prolog`, it is the node
    /// that removed the branch.
    #[serde(default)]
    pub source: Option<Origin>,
    /// At a `repeat`, the node that found the answer first.
    #[serde(default)]
    pub repeats: Option<Origin>,
    /// The node at which the clauses for the selected atom's table were tried, if that is another node.
    #[serde(default)]
    pub producer: Option<Origin>,
    /// Under `prolog`, the text that its selected goal writes.
    #[serde(default)]
    pub output: Option<String>,
    /// Under `prolog`, at a leaf that answers the query: the values of its variables, if it binds any.
    #[serde(default)]
    pub answer: Option<Bindings>,
    /// The literals within `goal` that are yet to be resolved. A `…` stands for those that are left out.
    #[serde(default)]
    pub literals: Vec<TextRange>,
    /// The indexes of the `literals` that a user may select with [`Choices`](crate::Choices). It is empty
    /// unless there are several.
    #[serde(default)]
    pub selectable: Vec<u32>,
    /// The kind of the selected literal, if there is one.
    #[serde(default)]
    pub selected_kind: Option<GoalKind>,
    /// The step from the parent, where `edge` does not say which it is.
    #[serde(default)]
    pub via: Option<Via>,
    /// Whether `goal` ends in u\*.
    #[serde(default)]
    pub starred: bool,
    /// With [`Options::shows_grammar`](crate::Options::shows_grammar), the words that remain before the first part
    /// of a grammar body in `goal`. They are a list, a string if they are characters, or a variable if they are not
    /// known yet.
    #[serde(default)]
    pub words: Option<String>,
    /// At a failure leaf: whether only the occurs check keeps the selected atom and the head of some clause, or the
    /// two sides of the selected equation, from unifying.
    #[serde(default)]
    pub fails_occurs_check: bool,
    /// Under `prolog`, the domains that the step to this node has changed, and then those of the goal's other variables.
    #[serde(default)]
    pub domains: Vec<Domain>,
    /// How many further domains the limit on the length of a goal has left out.
    #[serde(default)]
    pub more_domains: u32,
    /// Under `prolog`, at a failure leaf: the variable for which the constraints leave no value.
    #[serde(default)]
    pub emptied: Option<String>,
    /// Under `prolog`, how many waiting goals the step to this node has woken. They are the first literals of `goal`.
    #[serde(default)]
    pub woken: u32,
    /// Under `prolog`, at a leaf that answers the query: the constraints and waiting goals that the answer depends on.
    /// A last `…` stands for those that are left out.
    #[serde(default)]
    pub residual: Vec<String>,
}

/// The integers that a variable may still be. Sets are written as for `in/2`, such as `1..3\/7`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Domain {
    /// The variable's name on its branch.
    pub variable: String,
    /// The values that are left.
    pub values: String,
    /// Whether the domain is new at this node, or smaller than at its parent.
    pub changed: bool,
    /// The values that the step to this node has removed, if the variable had a domain before.
    pub removed: Option<String>,
}

/// Writes the domain as `X in 2..4`, or as `X in 2..4 (removed 1)`.
impl std::fmt::Display for Domain {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} in {}", self.variable, self.values)?;
        self.removed.iter().try_for_each(|removed| write!(f, " (removed {removed})"))
    }
}

/// A new tabled answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Found {
    /// The index of its table.
    pub table: u32,
    /// The answer, printed as in its table.
    pub answer: String,
    /// True, or undefined for a u\* answer.
    pub truth: Truth,
}

/// A node of some iteration, such as the one that first produced an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Origin {
    /// The iteration's `number`.
    pub iteration: u32,
    /// The node's `id` in that iteration.
    pub node: u32,
}

/// The answers of a call and its variants.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Table {
    /// The call, as it was first selected.
    pub call: String,
    /// Whether the table has all the answers of its call.
    pub complete: bool,
    /// True answers, in the order found.
    pub answers: Vec<String>,
    /// u\* answers, or under `slg` conditional ones, in the order found.
    pub undefined: Vec<String>,
    /// For each of `answers`, the node that found it.
    pub origins: Vec<Origin>,
    /// For each of `undefined`, the node that found it.
    pub undefined_origins: Vec<Origin>,
    /// The iteration that completed it.
    pub completed_in: Option<u32>,
    /// One sentence on why it is or is not complete.
    pub reason: String,
}

/// The size of a derivation, over all iterations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cost {
    /// The number of nodes in all trees.
    pub nodes: usize,
    /// The number of iterations. It is 1 for a method that does not iterate.
    pub iterations: usize,
    /// The number of steps that resolve an atom with a clause of the program.
    pub resolutions: usize,
}

/// What a depth-first search finds before the first branch that was cut off, which may be endless.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reach {
    /// The leaf at which that branch was cut off.
    pub last: u32,
    /// The number of success leaves of the top tree that come before that leaf.
    pub successes: usize,
    /// The verdict that follows from those success leaves.
    pub verdict: Verdict,
}

impl Trace {
    /// Whether the trace ends in a leaf at which Prolog's branch is infinite, so that a higher limit would
    /// not help.
    pub fn is_endless(&self) -> bool {
        self.iterations
            .iter()
            .flat_map(|tree| tree.nodes.last())
            .any(|node| node.detail == Some(Detail::Endless))
    }

    /// Under `sldnf`, how far a depth-first search gets, if that is less than the tree shows.
    pub fn reach(&self) -> Option<Reach> {
        let nodes = &self.iterations.first().filter(|_| self.procedure == Procedure::Sldnf)?.nodes;
        let last =
            nodes.iter().position(|node| node.leaf == Some(Leaf::Cutoff) && node.decided_at.is_none())?;
        let is_answer = |node: &&Node| node.tree == 0 && node.leaf == Some(Leaf::Success);
        let successes = nodes[..last].iter().filter(is_answer).count();
        let verdict = if successes > 0 { Verdict::True } else { Verdict::Unknown };
        (self.stopped != Some(Stopped::Error)).then_some(Reach { last: last as u32, successes, verdict })
    }

    /// The size of the derivation.
    pub fn cost(&self) -> Cost {
        let nodes = || self.iterations.iter().flat_map(|iteration| &iteration.nodes);
        Cost {
            nodes: nodes().count(),
            iterations: self.iterations.len(),
            resolutions: nodes().filter(|node| node.edge == Some(Edge::Clause) && !node.is_pruned()).count(),
        }
    }

    /// All that [`count`](crate::count()) reports, worked out from the trees.
    pub fn counts(&self) -> Counts {
        let deepest = |iteration: &Iteration| {
            let mut depths: Vec<u32> = Vec::with_capacity(iteration.nodes.len());
            for node in &iteration.nodes {
                let above = node.parent.and_then(|parent| depths.get(parent as usize));
                depths.push(above.map_or(0, |depth| depth + 1));
            }
            depths.into_iter().max()
        };
        let (cost, tables) = (self.cost(), self.iterations.last().into_iter().flat_map(|last| &last.tables));
        Counts {
            nodes: cost.nodes as u64,
            iterations: cost.iterations as u32,
            resolutions: cost.resolutions as u64,
            tabled_answers: tables.map(|table| (table.answers.len() + table.undefined.len()) as u64).sum(),
            depth: self.iterations.iter().filter_map(deepest).max().unwrap_or(0),
        }
    }

    /// Keeps only the iteration with this number.
    pub fn keep_iteration(&mut self, number: usize) {
        self.iterations.retain(|iteration| iteration.number as usize == number);
    }
}

impl Node {
    /// Under `slg`, the operation that made the node. It is `None` for a step past a built-in.
    pub fn operation(&self) -> Option<Operation> {
        Operation::from_name(self.case.as_deref()?)
    }

    /// Whether it is an answer of `slg` that has delayed literals.
    pub fn is_conditional_answer(&self) -> bool {
        !self.delayed.is_empty() && self.selected.is_none()
    }

    /// Whether the node stands for a branch that was pruned before it was tried.
    pub fn is_pruned(&self) -> bool {
        self.detail == Some(Detail::Pruned)
    }

    /// Whether it is the failure leaf of a choice of labeling that propagation has refuted. Such a node has no goal.
    pub fn is_refuted_choice(&self) -> bool {
        self.via == Some(Via::Choice) && self.selected.is_none() && self.leaf == Some(Leaf::Failure)
    }

    /// The `bindings`, without the one that the label of a choice states already.
    pub fn further_bindings(&self) -> impl Iterator<Item = &(String, String)> {
        let label = self.label.as_deref().filter(|_| self.via == Some(Via::Choice)).unwrap_or_default();
        let is_chosen = |name: &str| label.strip_prefix(name).is_some_and(|rest| rest.starts_with(" = "));
        self.bindings.0.iter().filter(move |(name, _)| !is_chosen(name))
    }

    /// The `domains` as one text, such as `X in 2..4 (removed 1), Y in 1..4`. It also counts those that are left out.
    pub fn domains_text(&self) -> String {
        let mut text = String::new();
        for domain in &self.domains {
            _ = write!(text, "{}{domain}", if text.is_empty() { "" } else { ", " });
        }
        if self.more_domains > 0 {
            _ = write!(text, " and {} more", self.more_domains);
        }
        text
    }

    /// The selected literal; empty if there is none.
    pub fn selected_text(&self) -> String {
        self.text(self.selected.unwrap_or_default())
    }

    /// A part of the goal.
    pub fn text(&self, (start, end): TextRange) -> String {
        self.goal.chars().take(end as usize).skip(start as usize).collect()
    }
}
