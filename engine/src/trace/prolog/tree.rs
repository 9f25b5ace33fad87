//! Records the nodes of Prolog's search, with its goals in the user's variable names.

use super::domains::{self, Followed};
use super::edge_of;
use super::ports::Tracer;
use crate::document::{Bindings, ClauseInfo, Detail, Domain, Edge, GoalKind, Leaf, PortKind, Ports, Via};
use crate::limit::Limit;
use crate::options::Limits;
use crate::program::{ClauseId, ClauseList, Part};
use crate::prolog::sld::{
    Arrival, Cell, Decision, Ending, Goals, NodeId, Observer, Scene, Selected, Step, Stub,
};
use crate::record::Recorder;
use crate::syntax::{Printer, Style};
use crate::term::{Term, Terms, atom};
use crate::trace::branch::{Mention, Names, kind_of_goal};
use crate::trace::run::{NODE_BYTES, Task};

/// The fewest characters that a domain needs. It bounds how many domains a node follows, given the length of a goal.
const SHORTEST_DOMAIN: usize = 4;

/// The state of the names at a node, to which its children go back.
#[derive(Default)]
struct Naming {
    /// The variables that its goal shows, and those of `followed`.
    shown: Vec<u32>,
    followed: Vec<Followed>,
    mark: usize,
    top: u32,
}

/// Variables, each with its name and its address.
type Named = Vec<(String, u32)>;

/// The variables whose values an edge shows.
#[derive(Default)]
struct Unifier {
    of_parent: Named,
    of_clause: Named,
}

/// What a text stands for.
#[derive(Clone, Copy)]
enum Form {
    Goal,
    /// The right side of `=`.
    Binding,
    /// A list of words for a grammar.
    Words,
}

pub struct Tree<'a> {
    limits: Limits,
    shows_grammar: bool,
    /// The names of the query's variables.
    query: &'a [Term],
    record: Recorder,
    clauses: ClauseList,
    names: Names,
    /// The naming of each node, indexed by the node's id.
    namings: Vec<Naming>,
    /// The variables of the text that is being written.
    shown: Vec<u32>,
    /// The memory that the record takes, in bytes.
    bytes: usize,
    /// The port trace, if it is wanted.
    tracer: Option<Tracer>,
}

impl<'a> Tree<'a> {
    pub fn new(terms: &mut Terms, task: Task<'a>) -> Self {
        let (record, namings, shown) = Default::default();
        Self {
            limits: task.options.limits,
            shows_grammar: task.options.shows_grammar,
            query: &task.query.names,
            record,
            clauses: ClauseList::new(task.options.shows_grammar),
            names: Names::new(terms),
            namings,
            shown,
            bytes: 0,
            tracer: task.options.lists_ports.then(|| Tracer::new(task.options.limits)),
        }
    }

    /// Ends the recording. A tree has a root even if the node limit is 0.
    pub fn into_parts(mut self) -> (Recorder, Vec<ClauseInfo>, Option<Ports>) {
        if self.record.nodes().is_empty() {
            let root = self.record.add_node(None, 0);
            (self.record[root].goal, self.record[root].leaf) = ("…".into(), Some(Leaf::Cutoff));
        }
        (self.record, self.clauses.listed, self.tracer.map(|tracer| tracer.ports))
    }

    fn reserve(&mut self) -> Result<(), Limit> {
        self.bytes += NODE_BYTES;
        if self.record.nodes().len() >= self.limits.max_nodes as usize {
            Err(Limit::Nodes)
        } else if self.bytes as u64 >> 20 >= self.limits.max_memory.into() {
            Err(Limit::Memory)
        } else {
            Ok(())
        }
    }

    fn text(
        &mut self,
        scene: &mut Scene,
        (stored, variables): (Term, Vec<Cell>),
        form: Form,
        mention: Mention,
    ) -> Result<String, Limit> {
        let (priority, style) = match form {
            Form::Goal => (999, Style::PrologFigure),
            Form::Binding | Form::Words => (699, Style::Term),
        };
        let (printer, mut text) = (Printer { priority, ..scene.printer(style) }, String::new());
        let name = &mut |number: u32, out: &mut String| {
            let address = variables[number as usize].address();
            self.shown.push(address);
            self.names.write(address, mention, printer.terms, out);
        };
        match form {
            Form::Words => scene.program().grammar.write_words(printer, stored, &mut text, name),
            _ => printer.write(stored, &mut text, name),
        }
        self.bytes += text.len();
        scene.spend(text.len())?;
        Ok(text)
    }

    /// The values of the given variables, for those that are bound now.
    fn bindings(&mut self, scene: &mut Scene, named: &Named, mention: Mention) -> Result<Bindings, Limit> {
        let (mut bindings, mut room) = (Vec::new(), self.limits.max_goal_length as usize);
        for (name, address) in named {
            let variable = Cell::reference(*address);
            let value = scene.resolve(variable);
            if room > 0 && !(value.is_reference() && value.address() == *address) {
                let exported = scene.export(variable)?;
                let value = self.text(scene, exported, Form::Binding, mention)?;
                if *name != value {
                    room = room.saturating_sub(name.len() + value.len());
                    bindings.push((name.clone(), value));
                }
            }
        }
        Ok(Bindings(bindings))
    }

    /// Pairs each source name with the address of its variable, starting at `first`. Anonymous variables are
    /// left out.
    fn as_written(scene: &mut Scene, first: u32, names: &[Term]) -> Named {
        let named = names.iter().zip(first..).filter(|&(&name, _)| name != atom::ANONYMOUS);
        named.map(|(&name, address)| (scene.terms().text(name).into(), address)).collect()
    }

    /// Records the clause that leads to a node. `None` is a clause that the run has asserted.
    fn set_clause(&mut self, scene: &Scene, node: NodeId, clause: Option<ClauseId>) {
        match clause {
            Some(clause) => {
                self.record[node].clause =
                    self.clauses.index(scene.program(), scene.printer(Style::PrologFigure), clause)
            }
            None => self.record.set_via(node, Via::Asserted),
        }
    }

    /// Records which step leads to a node, where the edge does not say that.
    fn label(&mut self, node: NodeId, step: Step) {
        match step {
            Step::Answer => {
                (self.record[node].label, self.record[node].detail) =
                    (Some("table".into()), Some(Detail::Table))
            }
            Step::Branch(number) => self.record.set_branch(node, number),
            Step::Then => self.record.set_via(node, Via::Then),
            Step::Else => self.record.set_via(node, Via::Else),
            Step::Caught => self.record.set_via(node, Via::Caught),
            Step::Unwrapped => self.record.set_via(node, Via::Unwrapped),
            Step::Collected => self.record.set_via(node, Via::Collected),
            Step::Posted => self.record.set_via(node, Via::Posted),
            Step::Suspended => self.record.set_via(node, Via::Suspended),
            Step::Choice(_) => self.record.set_via(node, Via::Choice),
            Step::Clause(..) | Step::Subsidiary | Step::Negation | Step::Solution | Step::Cut => {}
        }
    }

    /// Records the clause on the edge into a node, and introduces the variables that the edge brings.
    fn edge(
        &mut self,
        scene: &mut Scene,
        node: NodeId,
        Arrival { parent, step, after, .. }: Arrival,
    ) -> Unifier {
        self.names.undo(self.namings[after as usize].mark, self.namings[after as usize].top);
        let mut clause_variables = Vec::new();
        if let Step::Clause(activation, first) = step {
            let (program, source) = (scene.program(), scene.clause(activation).0);
            let names = source.map_or(&[][..], |source| program.names(program.clause(source)));
            self.names.introduce(first, names);
            for (address, &name) in (first..).zip(names) {
                let value = scene.resolve(Cell::reference(address));
                value.is_reference().then(|| self.names.adopt(value.address(), name));
            }
            self.set_clause(scene, node, source);
            let shown = source.map_or(names, |source| program.shown_names(source, self.shows_grammar));
            clause_variables = Self::as_written(scene, first, shown);
        }
        let shown = if matches!(step, Step::Subsidiary) {
            Vec::new()
        } else {
            self.namings[parent as usize].shown.clone()
        };
        let mut named = Vec::new();
        for address in shown {
            if self.names.is_on_edges(address, self.shows_grammar) {
                named.push((self.name(scene, address, Mention::Quotation), address));
            }
            // A variable moves to a new cell when something first waits for it. It keeps its name there.
            let value = scene.resolve(Cell::reference(address));
            if value.is_reference() && value.address() >= self.namings[after as usize].top {
                self.names.pass_on(address, value.address());
            }
        }
        Unifier { of_parent: named, of_clause: clause_variables }
    }

    fn name(&mut self, scene: &mut Scene, address: u32, mention: Mention) -> String {
        let mut name = String::new();
        self.names.write(address, mention, scene.terms(), &mut name);
        name
    }

    /// The label of a choice. Its variable may be bound by now, so the choice cannot be printed as a term.
    fn choice(&mut self, scene: &mut Scene, decision: Decision) -> Result<String, Limit> {
        let (relation, value) = (scene.export(decision.relation)?.0, scene.export(decision.value)?);
        let value = self.text(scene, value, Form::Binding, Mention::Quotation)?;
        let name = self.name(scene, decision.variable.address(), Mention::Quotation);
        Ok(format!("{name} {} {value}", scene.terms().text(relation)))
    }

    /// Records the domains of a node whose goal has just been written, as far as the limit on goals allows.
    fn domains(&mut self, scene: &mut Scene, node: NodeId) -> Result<Vec<Followed>, Limit> {
        let most = self.limits.max_goal_length as usize;
        let parent =
            self.record[node].parent.map_or(&[][..], |parent| &self.namings[parent as usize].followed);
        let followed = domains::follow(scene, &self.shown, parent, most / SHORTEST_DOMAIN + 1)?;
        let (mut listed, mut length) = (Vec::new(), 0);
        for own in domains::shown(&followed) {
            if length > most {
                break;
            }
            let (variable, (values, removed)) =
                (self.name(scene, own.address, Mention::Occurrence), own.texts(most));
            length +=
                variable.len() + " in , ".len() + values.len() + removed.as_ref().map_or(0, String::len);
            listed.push(Domain { variable, values, changed: own.has_changed(), removed });
        }
        self.bytes +=
            length + 2 * size_of_val(&*listed) + followed.iter().map(Followed::bytes).sum::<usize>();
        self.record[node].more_domains = (domains::shown(&followed).count() - listed.len()) as u32;
        self.record[node].domains = listed;
        scene.spend(length).map(|()| followed)
    }

    /// The name of the variable that has no value left at a failure leaf, if the branch has shown that variable.
    fn emptied(&self, scene: &Scene, node: NodeId) -> Option<String> {
        // A conflict inside a negation is not the reason why the negation fails.
        if !matches!(self.record[node].selected_kind, None | Some(GoalKind::Other)) {
            return None;
        }
        let older = scene.emptied().iter().filter(|cell| cell.address() < self.namings[node as usize].top);
        let mut unbound = older.map(|&cell| scene.resolve(cell)).filter(|cell| cell.is_reference());
        unbound.find_map(|variable| self.names.given(variable.address())).map(String::from)
    }

    /// The goals that still wait at an answer, as far as the limit on goals allows.
    fn residual(&mut self, scene: &mut Scene) -> Result<Vec<String>, Limit> {
        let (goals, variables) = scene.residual(&scene.variables.clone())?;
        let (mut texts, mut length) = (Vec::new(), 0);
        for goal in goals {
            if length > self.limits.max_goal_length as usize {
                texts.push("…".into());
                break;
            }
            let text = self.text(scene, (goal, variables.clone()), Form::Goal, Mention::Occurrence)?;
            length += text.len() + 2;
            texts.push(text);
        }
        Ok(texts)
    }

    /// Writes some texts, and writes them again if that has named an anonymous variable.
    fn with_final_names<T>(
        &mut self,
        mut write: impl FnMut(&mut Self) -> Result<T, Limit>,
    ) -> Result<T, Limit> {
        self.names.start_node();
        let written = write(self)?;
        if !self.names.must_rewrite() {
            return Ok(written);
        }
        self.names.start_node();
        write(self)
    }

    /// A goal as a grammar body has it, and the words that remain before it. A nonterminal that `phrase` or `call/N`
    /// has just called stands in no body, but is shown in the same way.
    fn as_in_grammar(scene: &mut Scene, goal: Selected, is_unwrapped: bool) -> Option<(Cell, Option<Cell>)> {
        let Some(Part { written, words }) = scene.grammar_part(goal) else {
            let called = is_unwrapped.then(|| scene.nonterminal(goal.term))??;
            return Some((called.written, Some(called.from)));
        };
        Some((scene.instance(goal.owner, written), words.map(|words| scene.instance(goal.owner, words))))
    }

    fn goal(&mut self, scene: &mut Scene, node: NodeId, goals: Goals) -> Result<(), Limit> {
        let (most, mut words) = (self.limits.max_goal_length as usize, None);
        self.shown.clear();
        self.record[node].goal.clear();
        self.record[node].literals.clear();
        let members: Vec<_> = scene.shown(goals).take(most / 2 + 2).collect();
        self.record[node].ancestor =
            members.first().filter(|first| !first.is_subsidiary).and_then(|first| scene.caller(first.owner));
        for member in members {
            let length = self.record[node].goal.len();
            let text = if length <= most {
                let mut exported = scene.export_abridged(member.term)?;
                let kind = || kind_of_goal(scene.program(), scene.terms(), exported.0);
                self.record[node].selected_kind.get_or_insert_with(kind);
                let is_unwrapped = length == 0 && self.record[node].via == Some(Via::Unwrapped);
                if self.shows_grammar
                    && let Some((written, before)) = Self::as_in_grammar(scene, member, is_unwrapped)
                {
                    // A hidden list may hold a variable that the user knows, whose binding the next edge must show.
                    self.shown.extend(exported.1.iter().map(|variable| variable.address()));
                    (exported, words) = (scene.export_abridged(written)?, words.or(before));
                }
                self.text(scene, exported, Form::Goal, Mention::Occurrence)?
            } else {
                "…".into()
            };
            let recorded = &mut self.record[node];
            let start = recorded.literals.last().map_or(0, |before| before.1 + 2);
            recorded.literals.push((start, start + text.chars().count() as u32));
            recorded.selected = recorded.literals.first().copied();
            recorded.goal.extend([if length == 0 { "" } else { ", " }, &text]);
            if length > most {
                break;
            }
        }
        if let Some(words) = words {
            let exported = scene.export(words)?;
            self.record[node].words = Some(self.text(scene, exported, Form::Words, Mention::Occurrence)?);
        }
        Ok(())
    }
}

impl Observer for Tree<'_> {
    fn opens_labeling(&self) -> bool {
        true
    }

    fn node(&mut self, scene: &mut Scene, arrival: Option<Arrival>, goals: Goals) -> Result<NodeId, Limit> {
        self.reserve()?;
        let node = self.record.add_node(arrival.map(|arrival| (arrival.parent, edge_of(arrival.step))), 0);
        arrival.inspect(|arrival| self.label(node, arrival.step));
        let unifier = match arrival {
            Some(arrival) => self.edge(scene, node, arrival),
            None => {
                let first = scene.variables.first().map_or(0, |first| first.address());
                self.names.introduce_query(first, self.query, scene.terms());
                Unifier::default()
            }
        };
        self.record[node].woken = arrival.map_or(0, |arrival| arrival.woken);
        let decision =
            arrival.and_then(|arrival| if let Step::Choice(own) = arrival.step { Some(own) } else { None });
        let mut followed = Vec::new();
        let written = self.with_final_names(|tree| {
            if let Some(decision) = decision {
                tree.record[node].label = Some(tree.choice(scene, decision)?);
            }
            tree.record[node].bindings = tree.bindings(scene, &unifier.of_parent, Mention::Occurrence)?;
            tree.record[node].clause_bindings =
                tree.bindings(scene, &unifier.of_clause, Mention::Quotation)?;
            tree.goal(scene, node, goals)?;
            tree.domains(scene, node).map(|found| followed = found)
        });
        self.shown.extend(followed.iter().map(|own| own.address));
        let mut seen = rustc_hash::FxHashSet::default();
        let shown = self.shown.iter().copied().filter(|&address| seen.insert(address)).collect();
        self.namings.push(Naming { shown, followed, mark: self.names.mark(), top: scene.top() });
        if written.is_err() {
            self.record[node].goal.push('…');
            self.record[node].leaf = Some(Leaf::Cutoff);
        }
        if let Some(tracer) = self.tracer.as_mut().filter(|_| written.is_ok()) {
            let is_caught = arrival.is_some_and(|arrival| matches!(arrival.step, Step::Caught));
            let port = if is_caught { PortKind::Exception } else { PortKind::Fail };
            tracer.go_to(arrival.map(|arrival| arrival.parent), port, self.record.latest_step());
            let selected = (!self.shows_grammar).then(|| self.record[node].selected_text());
            if !decision.is_some_and(|decision| decision.fails) {
                tracer.arrive(scene, &self.names, node, goals, selected);
            }
        }
        written.map(|()| node)
    }

    fn tests(&mut self, scene: &mut Scene, node: NodeId, condition: Cell, holds: Option<bool>) {
        let kind = holds.map_or(PortKind::Call, |holds| if holds { PortKind::Exit } else { PortKind::Fail });
        if let Some(tracer) = &mut self.tracer {
            tracer.test(scene, &self.names, node, condition, kind);
        }
    }

    fn exhausted(&mut self) {
        if let Some(tracer) = &mut self.tracer {
            tracer.go_to(None, PortKind::Fail, self.record.latest_step());
        }
    }

    fn leaf(&mut self, scene: &mut Scene, node: NodeId, ending: Ending) -> Result<(), Limit> {
        let (leaf, detail) = match ending {
            Ending::Success | Ending::Answer(.., false) => (Leaf::Success, None),
            Ending::Answer(.., true) => (Leaf::Undefined, None),
            Ending::Failure => (Leaf::Failure, None),
            Ending::Thrown => (Leaf::Failure, Some(Detail::Thrown)),
            Ending::Endless(ancestor) => {
                self.record[node].loops_to = Some(ancestor);
                (Leaf::Loop, Some(Detail::Endless))
            }
            Ending::Stopped => (Leaf::Cutoff, None),
        };
        // A node that already has children does not become a leaf. Only the trace's `stopped` field, or the
        // pruned branches, show that it was interrupted.
        let has_child = self.record.nodes()[node as usize..]
            .iter()
            .any(|other| other.parent == Some(node) && other.edge != Some(Edge::Negative));
        if matches!(ending, Ending::Stopped | Ending::Thrown) && has_child {
            return Ok(());
        }
        let emptied = matches!(ending, Ending::Failure).then(|| self.emptied(scene, node)).flatten();
        let recorded = &mut self.record[node];
        recorded.emptied = emptied;
        (recorded.leaf, recorded.detail) = (Some(leaf), detail.or(recorded.detail));
        if matches!(ending, Ending::Answer(..)) && recorded.tree == 0 {
            let first = scene.variables.first().map_or(0, |first| first.address());
            let named = Self::as_written(scene, first, self.query);
            let (answer, residual) = self.with_final_names(|tree| {
                Ok((tree.bindings(scene, &named, Mention::Occurrence)?, tree.residual(scene)?))
            })?;
            self.record[node].residual = residual;
            self.record[node].answer = Some(answer).filter(|answer| !answer.0.is_empty());
        }
        Ok(())
    }

    fn pruned(
        &mut self,
        scene: &mut Scene,
        (parent, _): (NodeId, u32),
        stub: Stub,
        by: NodeId,
    ) -> Result<(), Limit> {
        self.reserve()?;
        let edge = if let Stub::Clause(_) = stub { Edge::Clause } else { Edge::Builtin };
        let node = self.record.add_node_to_step(Some((parent, edge)), 0);
        match stub {
            Stub::Clause(clause) => self.set_clause(scene, node, clause),
            Stub::Branch(number) => self.record.set_branch(node, number),
            Stub::Solutions => self.record.set_via(node, Via::Others),
        }
        let source = Some(self.record.origin(by));
        let stub = &mut self.record[node];
        (stub.leaf, stub.detail, stub.source) = (Some(Leaf::Failure), Some(Detail::Pruned), source);
        self.namings.push(Naming::default());
        Ok(())
    }

    fn decided(&mut self, node: NodeId) {
        if self.record[node].decided_at.is_none() {
            self.record.decide(node);
        }
    }

    fn wrote(&mut self, node: NodeId, text: &str) {
        let output = self.record[node].output.get_or_insert_default();
        output.extend(text.chars().take((self.limits.max_goal_length as usize).saturating_sub(output.len())));
    }
}
