//! Every sentence is true of the step that it tells. The truths are worked out from the trees and the tables,
//! not from the cases by which the engine picks its words, and a sentence that is not among them fails.

use sltnf::document::{Detail, Edge, EventKind, Iteration, Leaf, Node, Origin, Stopped, Table, Trace, Truth};
use sltnf::narrate::{self, name};
use sltnf::record::Forest;
use sltnf::{Input, Procedure, Rule};

use crate::random::{Program, Shape};
use crate::support::{options, programs, seeds};

/// In a pattern, any text.
const ANY: char = '§';

fn matches(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once(ANY) else { return pattern == text };
    text.strip_prefix(start)
        .is_some_and(|text| text.char_indices().any(|(at, _)| matches(rest, &text[at..])) || rest.is_empty())
}

/// A sentence may shorten a long text.
fn short(text: &str) -> String {
    text.char_indices().nth(24).map_or_else(|| text.into(), |(at, _)| format!("{}{ANY}", &text[..at]))
}

/// A node's selected literal, and its atom.
fn selected(node: &Node) -> (String, String) {
    let literal = short(&node.selected_text());
    (literal.clone(), literal.strip_prefix('¬').unwrap_or(&literal).into())
}

struct Step<'t> {
    trace: &'t Trace,
    tree: &'t Iteration,
    forest: &'t Forest,
    step: u32,
    /// Patterns, without the full stop.
    truths: Vec<String>,
}

macro_rules! truths {
    ($step:ident; $($holds:expr => $pattern:literal,)*) => {
        $(if $holds { $step.truths.push(format!($pattern)); })*
    };
}

impl<'t> Step<'t> {
    fn node(&self, id: u32) -> &'t Node {
        &self.tree.nodes[id as usize]
    }

    fn nodes(&self, kind: EventKind) -> Vec<&'t Node> {
        let events = self.forest.events_at(self.step).iter().filter(|event| event.kind == kind);
        events.filter_map(|event| Some(self.node(event.node?))).collect()
    }

    fn tables(&self, kind: EventKind) -> Vec<(u32, String)> {
        let events = self.forest.events_at(self.step).iter().filter(|event| event.kind == kind);
        events
            .filter_map(|event| event.table)
            .map(|at| (at, short(&self.tree.tables[at as usize].call)))
            .collect()
    }

    fn has_happened(&self, kind: EventKind, table: Option<u32>) -> bool {
        self.forest.events_through(self.step).iter().any(|event| (event.kind, event.table) == (kind, table))
    }

    fn children(&self, node: &Node) -> Vec<&'t Node> {
        let all = self.forest.children(node.id).iter().map(|&id| self.node(id));
        all.filter(|child| child.detail != Some(Detail::Completed)).collect()
    }

    fn has_child(&self, node: &Node, edge: Edge) -> bool {
        self.children(node).iter().any(|child| child.edge == Some(edge))
    }

    fn origin(&self, origin: Option<Origin>) -> Option<&'t Node> {
        origin.map(|at| &self.trace.iterations[at.iteration as usize].nodes[at.node as usize])
    }

    /// The table of a node's atom, as the iteration leaves it.
    fn table(&self, node: &Node) -> Option<&'t Table> {
        node.table.map(|at| &self.tree.tables[at as usize])
    }

    /// When the iteration began.
    fn was_complete(&self, node: &Node) -> bool {
        self.table(node).and_then(|table| table.completed_in).is_some_and(|at| at < self.tree.number)
    }

    fn is_complete(&self, node: &Node) -> bool {
        self.was_complete(node) || self.has_happened(EventKind::Completed, node.table)
    }

    fn is_refuted(&self, node: &Node) -> bool {
        self.is_complete(node) && self.table(node).is_some_and(|table| table.answers.is_empty())
    }

    fn is_proved(&self, node: &Node) -> bool {
        self.table(node).is_some_and(|table| !table.answers.is_empty())
    }

    fn is_stopped(&self) -> bool {
        matches!(self.trace.stopped, Some(Stopped::Limit | Stopped::Error))
    }

    /// Whether the subsidiary tree of a node has such a leaf.
    fn tree_has(&self, node: &Node, leaf: Leaf) -> bool {
        let root = self.children(node).into_iter().find(|child| child.edge == Some(Edge::Negative));
        self.tree.nodes.iter().any(|one| Some(one.tree) == root.map(|root| root.id) && one.leaf == Some(leaf))
    }

    fn of_edge(&mut self, node: &Node) {
        let (number, call, source) =
            (self.tree.number, self.tables(EventKind::Opened), self.origin(node.source));
        let from = source.map(|source| name(source.id)).unwrap_or_default();
        let Some(parent) = node.parent.map(|id| self.node(id)) else {
            let (table, call) = call.first().cloned().unwrap_or_default();
            truths! { self;
                node.id == 0 => "Iteration {number} starts from the query",
                node.id == 0 => "The search starts from the query",
                node.id == 0 => "The forest starts with a tree for the query, {call}",
                source.is_some_and(|source| source.table == Some(table)) => "New subgoal: {from} calls {call}, which gets its own tree",
            }
            return;
        };
        let ((called, atom), at, edge) = (selected(parent), name(parent.id), node.edge.unwrap());
        let with = if node.bindings.0.is_empty() {
            String::new()
        } else {
            format!(", with {}", short(&node.bindings.to_string()))
        };
        let label = short(node.label.as_deref().unwrap_or_default());
        if let Some(clause) = node.clause.map(|index| &self.trace.clauses[index as usize]) {
            let clause = format!("{} of {}", clause.number, short(&clause.predicate));
            truths! { self;
                !node.is_pruned() => "Clause {clause} resolves {called}{with}",
                !node.is_pruned() => "Prolog uses clause {clause} for {called}{with}",
                node.is_pruned() => "Clause {clause} is not tried for {called}, because an earlier clause has reached its cut",
            }
        }
        let is_found =
            source.is_some_and(|source| source.found.iter().any(|found| Some(found.table) == parent.table));
        let (is_answer, is_builtin, is_dotted) =
            (edge == Edge::Answer, edge == Edge::Builtin, edge == Edge::Negative);
        let is_negation = parent.selected_text().starts_with(['¬', '\\'])
            || ["not(", "tnot(", "forall("].iter().any(|start| called.starts_with(start));
        let (has_failed, is_delayed) =
            (node.leaf == Some(Leaf::Failure), node.delayed.len() > parent.delayed.len());
        let is_later = self
            .children(parent)
            .iter()
            .any(|child| child.id < node.id && child.edge != Some(Edge::Negative));
        truths! { self;
            is_later => "Prolog backtracks: it goes back to {at}",
            node.is_pruned() && node.clause.is_none() => "The other answers of {called} are not tried, because the cut after it has been reached",
            edge == Edge::Clause && node.clause.is_none() => "Prolog uses an asserted clause for {called}{with}",
            is_answer => "The tabled answer {label} resolves {called}{with}",
            is_answer => "The table of {called} gives an answer{with}",
            is_answer && is_found => "The answer {label}, found at {from}§ resolves {called}{with}",
            is_answer && is_found => "Positive return to {at}: the answer {label}, from {from}, resolves {called}",
            is_answer && source.is_some_and(Node::is_conditional_answer) => "That answer is conditional, so its atom is delayed",
            is_dotted && is_negation => "To decide {called}, a subsidiary tree tries to prove {atom}",
            is_dotted && is_negation => "To decide {called}, a subsidiary tree looks for an answer that makes it fail",
            is_dotted && called.starts_with("findall(") => "A subsidiary tree looks for all the answers that are to be collected",
            is_dotted && (parent.goal.contains("->") || called.starts_with("once(") || called.starts_with("ignore(")) => "A subsidiary tree tries to prove the condition",
            edge == Edge::Negation => "The branch continues after {called}",
            edge == Edge::Negation && !self.tree_has(parent, Leaf::Success) => "The subsidiary tree has no answer, so {called} holds at {at}",
            has_failed && self.is_proved(parent) => "Negative return to {at}: {atom} is proved at {from}, so {called} fails",
            self.is_refuted(parent) => "Negative return to {at}: the tree of {atom} is complete and has no answer, so {called} holds",
            is_delayed && is_builtin => "Delaying: {called} is neither true nor false, so it is delayed, and will never be decided",
            node.detail == Some(Detail::Delayed) || node.repeats.is_some() || is_delayed => "Delaying: nothing else can be done here and {atom} is still undecided, so {called} is delayed and the branch of {at} continues",
            parent.is_conditional_answer() && has_failed && label.ends_with(['e', ANY]) => "Simplification: {label}, so the answer at {at} fails",
            parent.is_conditional_answer() && node.delayed.len() < parent.delayed.len() => "Simplification: {label}, so it is removed from the answer at {at}",
            is_builtin && label == "then" => "The condition holds, so the then-branch is taken",
            is_builtin && label == "else" => "The condition does not hold, so the else-branch is taken",
            is_builtin && parent.goal.contains(';') && !label.is_empty() => "The disjunction continues with its branch §",
            is_builtin && called == "undefined" => "The goal undefined is neither true nor false, so it stays undecided",
            is_builtin && called == "!" => "The cut succeeds",
            is_builtin && node.detail == Some(Detail::Procedure) => "Prolog solves {called} in one step{with}",
            is_builtin && !node.is_pruned() => "{called} holds{with}",
            is_builtin && called.starts_with("catch(") && !label.is_empty() => "The catch/3 at {at} catches the exception{with}, and runs its recovery goal next",
            is_builtin && called.starts_with("findall(") => "The answers are collected at {at}{with}",
            is_builtin && called.starts_with(['c', 'p']) => "The search continues with the goal that {called} calls",
        }
        if parent.decided_at.is_some() && !is_dotted {
            self.of_subsidiary_tree(parent, Some(node));
        }
    }

    fn of_leaf(&mut self, node: &Node) {
        let is = |leaf| node.leaf == Some(leaf);
        let ((literal, _), target, goal) =
            (selected(node), name(node.loops_to.unwrap_or_default()), short(&node.goal));
        let (is_done, is_last) =
            (node.selected.is_none(), self.tree.number as usize + 1 == self.trace.iterations.len());
        let answer = node.answer.as_ref().map(|answer| short(&answer.to_string()));
        let bindings = answer.clone().unwrap_or_default();
        let found = node.found.first().map_or_else(|| "this".into(), |found| short(&found.answer));
        let first =
            self.origin(node.repeats).filter(|first| !first.found.is_empty()).map(|first| name(first.id));
        let is_repeat = first.is_some() && is(Leaf::Failure);
        let first = first.unwrap_or_default();
        let is_error = self.trace.stopped == Some(Stopped::Error);
        let proviso = match &node.residual[..] {
            [] => String::new(),
            goals => format!(", provided that this holds: {}", short(&goals.join(", "))),
        };
        truths! { self;
            is(Leaf::Success) && is_done => "Nothing is left to prove, so the branch succeeds",
            is(Leaf::Success) && node.delayed.is_empty() => "Nothing is left to prove, so {found} is an answer",
            is(Leaf::Success) && node.tree != 0 => "No goal is left, so the subsidiary tree succeeds",
            is(Leaf::Success) && node.tree == 0 && answer.is_some() => "No goal is left, so {bindings} is an answer{proviso}",
            is(Leaf::Success) && node.tree == 0 => "No goal is left, so the query succeeds{proviso}",
            is(Leaf::Undefined) && node.goal == "u*" => "Only u* is left, so the branch neither succeeds nor fails",
            is(Leaf::Undefined) && !node.skipped.is_empty() => "Only skipped literals are left, so the branch is undefined",
            is(Leaf::Undefined) && is_done => "No goal is left, but the branch depends on an undefined answer",
            node.is_conditional_answer() => "Only delayed literals are left, so {found} is a conditional answer",
            node.is_conditional_answer() => "The answer is still conditional",
            is(Leaf::Flounder) && node.selected_text().contains(|c: char| c.is_uppercase() || c == '_') => "{literal} has an unbound variable and cannot be decided, so the branch flounders",
            is(Leaf::Loop) && !is_last => "The loop back to {target} stops here; in the next iteration, the repeated call can use the answers that are found now",
            is(Leaf::Loop) && !self.trace.procedure.has_live_tables() => "The loop back to {target} stops here; the repeated call can use only answers from earlier iterations",
            is(Leaf::Loop) => "The loop back to {target} stops here; the repeated call can use only tabled answers",
            is(Leaf::Loop) && self.trace.is_endless() => "{literal} repeats the call at {target}, and would repeat it infinitely often, so Prolog's search does not finish",
            is_repeat => "That gives {goal}, which {first}§has given already, so the branch ends",
            is_repeat => "Its table has that answer already, from {first}",
            is(Leaf::Failure) && node.fails_occurs_check => "A unification for {literal} fails only because of the occurs check, which SWI-Prolog omits",
            node.detail == Some(Detail::Thrown) => "{literal} raises an exception",
            is(Leaf::Cutoff) && is_error => "An error stops the branch here; the branch has not failed",
            is(Leaf::Cutoff) && !is_error => "A limit stops the branch here; the branch has not failed",
            is(Leaf::Cutoff) && literal.starts_with("halt") => "{literal} ends the run",
        }
    }

    /// What a step does to constraints is worked out from the goals, and from the domains of the node and its parent.
    fn of_constraints(&mut self, node: &Node) {
        let Some(parent) = node.parent.map(|id| self.node(id)) else { return };
        let ((called, _), (literal, _), whole) = (selected(parent), selected(node), parent.selected_text());
        let starts = |text: &str, starts: &[&str]| starts.iter().any(|start| text.starts_with(start));
        let is_labeling = starts(&whole, &["label(", "labeling(", "indomain("]);
        let is_constraint = whole.contains('#')
            || [" in ", " ins "].iter().any(|operator| whole.contains(operator))
            || starts(&whole, &["dif(", "all_different(", "all_distinct("]);
        let choice = node.label.clone().unwrap_or_default();
        let bindings = node.bindings.0.iter().map(|(name, value)| format!("{name} = {value}"));
        let given = bindings.into_iter().find(|binding| *binding != choice);
        let with = if node.bindings.0.is_empty() {
            String::new()
        } else {
            format!(", with {}", short(&node.bindings.to_string()))
        };
        let (has_failed, is_waiting) =
            (node.leaf == Some(Leaf::Failure), starts(&literal, &["freeze(", "when("]));
        let woken = node.literals.len() + 1 - parent.literals.len().min(node.literals.len() + 1);
        let (emptied, count) = (node.emptied.clone().unwrap_or_default(), node.woken);
        let had_values = parent.domains.iter().chain(&node.domains).any(|domain| domain.variable == emptied);
        truths! { self;
            is_constraint => "The constraint {called} is posted{with}",
            starts(&whole, &["freeze(", "when("]) && node.bindings.0.is_empty() => "{called} cannot run yet, and waits for a binding",
            is_labeling && given.is_none() => "Labeling chooses {choice}",
            is_labeling && has_failed && node.goal.is_empty() => "That violates a constraint, so the branch fails",
            is_labeling && has_failed && had_values => "No value is left for {emptied}, so the branch fails",
            has_failed && had_values => "{literal} leaves no value for {emptied}, so the branch fails",
            is_waiting && woken > 0 => "A binding wakes {literal}, which was waiting and now runs before the other goals",
            is_waiting && woken >= count as usize => "A binding wakes {count} goals, which were waiting and now run before the other goals",
            starts(&whole, &["freeze(", "when(", "labeling("]) => "The search continues with the goal that {called} calls",
        }
        if let Some(given) = given {
            truths! { self; is_labeling => "Labeling chooses {choice}, and the constraints then give {given}§", }
        }
        for domain in &node.domains {
            let (variable, values) = (&domain.variable, short(&domain.values));
            let before = parent.domains.iter().find(|before| before.variable == *variable);
            let is_different = before.is_none_or(|before| before.values != domain.values);
            let removed = short(domain.removed.as_deref().unwrap_or_default());
            truths! { self;
                is_different && before.is_none() => "The domains now include {variable} in {values}§",
                is_different => "That removes {removed} from {variable}§",
            }
        }
    }

    fn of_selection(&mut self, node: &Node) {
        let ((literal, atom), children) = (selected(node), self.children(node));
        let (target, opener) = (node.loops_to.map(|id| self.node(id)), self.origin(node.producer));
        let (at, opened) = (name(target.map_or(0, |node| node.id)), name(opener.map_or(0, |node| node.id)));
        // Under SLT-resolution, ancestors reach across negations.
        let above =
            |node: &Node| if self.trace.procedure == Procedure::Slt { node.parent } else { node.ancestor };
        let mut ancestors = std::iter::successors(above(node), |&id| above(self.node(id)));
        let is_loop =
            target.is_some_and(|target| target.table == node.table && ancestors.any(|id| id == target.id));
        let is_root = target
            .is_some_and(|root| root.tree == root.id && (short(&root.goal) == atom || atom.starts_with('(')));
        let is_opened = opener.is_some_and(|opener| {
            let opening = (EventKind::Opened, Some(opener.id), node.table);
            self.forest
                .events_through(self.step)
                .iter()
                .any(|event| (event.kind, event.node, event.table) == opening)
        });
        let (is_dead, goes_on) =
            (children.is_empty() && node.leaf == Some(Leaf::Failure), node.leaf.is_none());
        let (has_clause, has_answer) =
            (self.has_child(node, Edge::Clause), self.has_child(node, Edge::Answer));
        let next = children.first().filter(|next| next.edge == Some(Edge::Negation));
        // Under live tables the next node may be a repeat, which shows the answer in place of its goal.
        let is_starred =
            next.is_some_and(|next| next.goal.ends_with("u*") || next.repeats.is_some()) || self.is_stopped();
        let (is_complete, is_refuted, is_proved) =
            (self.is_complete(node), self.is_refuted(node), self.is_proved(node));
        let has_tree = self.has_child(node, Edge::Negative) || self.is_stopped();
        let wrote = node.output.is_some();
        truths! { self;
            !wrote => "{literal} is selected",
            !wrote => "Prolog now works on {literal}",
            wrote => "Prolog now works on {literal}, which writes §",
            goes_on && !has_answer && (has_clause || self.is_stopped()) => "{literal} is selected, and its clauses are tried",
            node.parent.is_none() => "Its clauses are tried",
            children.first().is_some_and(|first| first.edge == Some(Edge::Answer)) => "{literal} is selected; its tabled answers are tried first, then its clauses",
            !self.tables(EventKind::Opened).is_empty() => "{literal} is selected and opens its table; any answers in the table are tried first, then the clauses",
            is_dead => "Nothing resolves {literal}, so the branch fails",
            is_dead => "{literal} cannot be proved, so the branch fails",
            is_complete && has_answer && !has_clause => "The table of {literal} is complete, so only its answers are used, and no clause is tried",
            is_refuted && is_dead => "The table of {literal} is complete and empty, so the branch fails",
            is_loop && !has_clause => "{literal} is a variant of its ancestor at {at}, so its clauses are not used again",
            is_loop && goes_on => "{literal} is a variant of its ancestor at {at}, so it gets its tabled answers and only those clauses that no such ancestor is using",
            is_loop && is_dead => "{literal} is a variant of its ancestor at {at}, and has no tabled answer and no unused clause that matches, so the branch fails",
            is_opened && has_answer && !has_clause => "The table of {literal} was already opened at {opened}, so only its tabled answers are used",
            is_opened && is_dead => "The table of {literal} was already opened at {opened} and has no answer yet, so the branch ends",
            is_opened => "{literal} is selected, and depends on the tree at {opened}",
            is_opened && literal == atom => "{literal} is selected, and takes its answers from the tree at {opened}",
            opener.is_some_and(|root| root.id > node.id) => "{literal} is selected, and {atom} has no tree yet",
            has_tree => "{literal} is selected, and needs a subsidiary tree",
            has_tree => "Prolog now works on {literal}, which needs a subsidiary tree",
            is_refuted && goes_on => "The table of {atom} is complete and empty, so {literal} holds",
            is_refuted && goes_on => "{atom} is recorded as false, so {literal} holds",
            is_proved && is_dead => "{atom} is true in its table, so {literal} fails",
            is_proved && is_dead => "{atom} is a tabled answer, so {literal} fails",
            is_root && is_starred => "{atom} is already being proved at the root {at}; this is a negative loop, so {literal} is replaced by u* (undefined so far)",
            is_root && goes_on => "{atom} is already being proved at the root {at}; this is a negative loop, so {literal} is skipped as undefined",
            is_opened && !is_complete && is_starred => "The table of {atom} was opened at {opened} and is not complete, so {literal} is replaced by u* (undefined so far)",
        }
    }

    /// `next` is the child that follows that tree.
    fn of_subsidiary_tree(&mut self, node: &Node, next: Option<&Node>) {
        let ((literal, atom), at) = (selected(node), name(node.id));
        let [has_success, has_undefined, has_flounder, has_cutoff] =
            [Leaf::Success, Leaf::Undefined, Leaf::Flounder, Leaf::Cutoff]
                .map(|leaf| self.tree_has(node, leaf));
        let (has_failed, is_open) = (node.leaf == Some(Leaf::Failure), next.is_some() && !has_success);
        let is_starred =
            is_open && next.is_some_and(|next| next.goal.ends_with("u*") || next.repeats.is_some());
        let is_skipped = is_open
            && next.is_some_and(|next| next.skipped.len() > node.skipped.len() || next.goal.contains('…'));
        truths! { self;
            has_failed => "So {literal} fails at {at}",
            has_failed && has_success => "The tree for {atom} has a success leaf, so {literal} fails at {at}",
            has_failed && self.is_proved(node) => "{atom} is true, so {literal} fails at {at}",
            !has_success && node.leaf == Some(Leaf::Flounder) && (has_flounder || node.table.is_some()) => "The tree for {atom} has floundered, so {at} flounders too",
            node.leaf == Some(Leaf::Cutoff) => "{literal} at {at} is not decided, because the search was stopped",
            is_open && !(has_undefined || has_flounder || has_cutoff) => "Every branch for {atom} fails, so {literal} holds",
            is_open && !has_undefined => "The tree for {atom} has no success leaf, no u* leaf and no loop with a new answer, so {literal} holds",
            is_open && self.is_refuted(node) => "The table of {atom} is complete and empty, so {literal} holds",
            is_starred => "The tree for {atom} does not prove it, and does not yet show that it is false, so {literal} is replaced by u*",
            is_starred && !self.is_complete(node) => "The table of {atom} has no true answer and is not complete, so {literal} is replaced by u*",
            is_starred && !self.was_complete(node) => "The tree for {atom} has no success leaf, but {atom} is not recorded as false, so {literal} is replaced by u*",
            is_skipped && has_undefined => "The tree for {atom} is undefined, so {literal} is skipped",
            is_open && self.tree.nodes[node.id as usize..].iter().any(|node| node.leaf == Some(Leaf::Cutoff)) => "The tree for {atom} was stopped early, so {literal} is skipped, and its value is unknown",
        }
    }

    fn of_tables(&mut self) {
        for node in self.nodes(EventKind::Built) {
            for found in &node.found {
                let (answer, is_true) = (short(&found.answer), found.truth == Truth::True);
                let before =
                    self.tree.number.checked_sub(1).map(|before| &self.trace.iterations[before as usize]);
                let table = before.and_then(|before| before.tables.get(found.table as usize));
                let is_new = table.is_none_or(|table| !table.answers.contains(&found.answer));
                truths! { self;
                    is_new && is_true => "{answer} is a new answer for its table",
                    is_new && !is_true => "{answer} is a new u* answer for its table",
                }
            }
        }
        for found in self.nodes(EventKind::Retracted).into_iter().flat_map(|node| &node.found) {
            let (answer, table) = (short(&found.answer), &self.tree.tables[found.table as usize]);
            truths! { self; !table.answers.iter().chain(&table.undefined).any(|held| *held == found.answer) => "{answer} has no derivation left, so it is removed from its table", }
        }
        for (node, (_, call)) in self.nodes(EventKind::Missed).into_iter().zip(self.tables(EventKind::Missed))
        {
            let at = name(node.id);
            truths! { self; self.forest.built_at(node.id) < self.step => "This answer comes too late for {at}, so the table of {call} has missed an answer", }
        }
        let completed = self.tables(EventKind::Completed);
        for (index, call) in &completed {
            let (table, is_alone) = (&self.tree.tables[*index as usize], completed.len() == 1);
            let is_proved = table.answers.len() == 1;
            let tables = if is_alone {
                format!("the table of {call} is")
            } else {
                format!("the tables of {call}§ are")
            };
            truths! { self;
                is_proved => "{call} binds no variable, so its table is complete immediately",
                is_proved => "Completion: {call} binds no variable and is proved at §, so its tree is complete",
                is_alone => "Completion: the tree of {call} can get no further answer",
                !is_alone => "Completion: the trees of {call}§ wait only for one another, and can get no further answer",
                self.tables(EventKind::Done).is_empty() => "The tree is finished, and no further answer is possible, so {tables} complete",
                !self.has_happened(EventKind::Missed, Some(*index)) => "§o answer has been missed, so {tables} complete",
                !self.has_happened(EventKind::Missed, Some(*index)) && is_alone => "No answer has been missed, so the table is complete",
            }
        }
        for (index, call) in self.tables(EventKind::Done) {
            let is_open = completed.iter().all(|(other, _)| *other != index);
            let has_floundered = self.tree.nodes.iter().any(|node| node.leaf == Some(Leaf::Flounder));
            let has_starred =
                !self.tree.tables[index as usize].undefined.is_empty() || !self.tree.withdrawn.is_empty();
            let is_upgraded =
                self.tree.nodes.iter().flat_map(|node| &node.found).any(|found| found.table == index);
            truths! { self;
                self.has_happened(EventKind::Opened, Some(index)) => "The last branch for {call} is finished, so its table is done",
                is_open && self.has_happened(EventKind::Missed, Some(index)) => "The table has missed an answer, so it is not complete",
                is_open && (has_starred || is_upgraded) => "The table has a u* answer, so it is not complete",
                is_open => "The table is not complete, because it may still get an answer",
                is_open && has_floundered => "Nothing more can be done for {call}§ but a floundered branch may hide answers, so completion does not apply",
            }
        }
    }

    /// Of the nodes that a step removes, fails or settles, beside the one that it builds.
    fn of_others(&mut self) {
        let built = self.nodes(EventKind::Built);
        if let [node, stub, ..] = built[..] {
            let (stub, is_cut) = (name(stub.id), node.selected_text() == "!");
            let are_stubs = built[1..].iter().all(|node| node.is_pruned());
            truths! { self;
                are_stubs && is_cut => "The cut removes the branch§ {stub}§",
                are_stubs && node.detail == Some(Detail::Thrown) => "The exception removes the branch§ {stub}§",
                are_stubs && node.tree != 0 && node.selected.is_none() => "One answer is enough, so Prolog removes the branch§ {stub}§",
            }
        }
        for parent in built
            .iter()
            .filter(|node| node.detail == Some(Detail::Unsupported))
            .filter_map(|node| node.parent)
        {
            let (at, is_conditional) = (name(parent), self.node(parent).is_conditional_answer());
            truths! { self;
                is_conditional && built.len() == 1 => "Answer completion: the conditional answer at {at} depends on itself, so it fails",
                is_conditional && built.len() > 1 => "Answer completion: the conditional answers at {at}§ depend on one another and have no other derivation, so they fail",
            }
        }
        for node in self.nodes(EventKind::Decided) {
            let (at, is) = (name(node.id), |leaf| node.leaf == Some(leaf));
            truths! { self;
                node.detail == Some(Detail::Needless) => "The search no longer needs {at}§",
                is(Leaf::Undefined) => "No operation applies any more",
                is(Leaf::Undefined) && node.is_conditional_answer() => "Each answer that is still conditional, at {at}§ is undefined",
                is(Leaf::Flounder) => "The result of {at}§ depends on a floundered branch, and is not known",
                is(Leaf::Cutoff) && self.is_stopped() => "The run is stopped, so it is not known what follows {at}§",
                is(Leaf::Failure) && self.children(node).is_empty() => "No answer has been returned to {at}§ and no answer is possible, so the search fails there",
            }
            self.of_subsidiary_tree(node, None);
        }
    }

    /// The cases that a sentence may cite.
    fn cases(&self) -> Vec<&'t str> {
        let built = self.nodes(EventKind::Built);
        let parents = built
            .iter()
            .filter_map(|node| node.parent)
            .map(|id| self.node(id))
            .filter(|parent| parent.decided_at.is_some());
        let nodes = built.iter().copied().chain(parents).chain(self.nodes(EventKind::Decided));
        nodes.filter_map(|node| node.case.as_deref()).collect()
    }
}

/// The summary says whether another iteration follows.
fn check_ending(trace: &Trace, tree: &Iteration) {
    let is_last = tree.number as usize + 1 == trace.iterations.len();
    let is_stopped = matches!(trace.stopped, Some(Stopped::Limit | Stopped::Error));
    assert!(tree.summary.contains("another iteration follows") != is_last || is_stopped, "{}", tree.summary);
    assert!(tree.summary.ends_with('.'));
}

fn check(text: &str, method: Procedure, rule: Rule) {
    let mut options = options(method, rule);
    (options.limits.max_nodes, options.limits.max_steps) = (300, 2_000_000);
    let trace = sltnf::trace(Input::new(text), &options);
    for (number, tree) in trace.iterations.iter().enumerate() {
        let forest = Forest::new(tree);
        check_ending(&trace, tree);
        for step in 0..=forest.last_step() {
            let mut at = Step { trace: &trace, tree, forest: &forest, step, truths: Vec::new() };
            if let Some(&node) = at.nodes(EventKind::Built).first() {
                at.of_edge(node);
                at.of_leaf(node);
                at.of_selection(node);
                at.of_constraints(node);
            }
            at.of_tables();
            at.of_others();
            truths! { at; step == forest.last_step() => "That was the last branch", }
            let whole = narrate::events(&trace, number, &forest, step);
            let ending = if step == forest.last_step() { &*tree.summary } else { "" };
            let told = whole.strip_suffix(ending).expect("the last step says why it is the last").trim_end();
            for sentence in told.strip_suffix('.').unwrap().split(". ") {
                let cited =
                    at.cases().into_iter().find_map(|case| sentence.strip_suffix(&format!(" (case {case})")));
                let is_true = at.truths.iter().any(|truth| matches(truth, cited.unwrap_or(sentence)));
                assert!(is_true, "{method}, {rule}, iteration {number}, step {step}: {sentence}\n{text}");
            }
        }
    }
}

#[test]
fn every_sentence_on_a_random_program_is_true() {
    for seed in seeds(600) {
        let text = Program::new(seed, Shape { predicates: 5, clauses: 10, rich: seed % 2 == 0, careless: 4 })
            .to_string();
        Procedure::ALL.iter().for_each(|&method| check(&text, method, Rule::ALL[seed as usize / 2 % 4]));
    }
}

#[test]
fn every_sentence_on_a_procedural_program_is_true() {
    for seed in seeds(300) {
        let text = crate::prolog::random_program(seed);
        Procedure::ALL.iter().for_each(|&method| check(&text, method, Rule::Leftmost));
    }
}

#[test]
fn every_sentence_on_constraints_is_true() {
    for text in crate::constraints::trees::examples() {
        check(&text, Procedure::Prolog, Rule::Leftmost);
    }
}

#[test]
fn every_sentence_on_a_lesson_is_true() {
    for (_, text) in programs("static/lessons") {
        Procedure::ALL.iter().for_each(|&method| check(&text, method, Rule::Leftmost));
    }
}
