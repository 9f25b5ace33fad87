//! Records the nodes of Prolog's search, with its goals in the user's variable names.

use crate::document::{Bindings, ClauseInfo, Detail, Edge, Leaf};
use crate::limit::Limit;
use crate::options::Limits;
use crate::program::{ClauseId, ClauseList};
use crate::prolog::sld::{Arrival, Cell, Ending, Goals, NodeId, Observer, Scene, Step, Stub};
use crate::record::{Branch, Recorder};
use crate::syntax::{Printer, Style};
use crate::term::{Term, Terms, atom};
use crate::trace::branch::{Mention, Names};
use crate::trace::run::{NODE_BYTES, Task};

/// The state of the names at a node.
#[derive(Default)]
struct Naming {
    /// The variables that its goal shows.
    shown: Vec<u32>,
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

pub struct Tree<'a> {
    limits: Limits,
    /// Of the query's variables.
    query: &'a [Term],
    record: Recorder,
    clauses: ClauseList,
    names: Names,
    /// By node.
    namings: Vec<Naming>,
    /// The variables of the text that is being written.
    shown: Vec<u32>,
    /// Of the record.
    bytes: usize,
}

impl<'a> Tree<'a> {
    pub fn new(terms: &mut Terms, task: Task<'a>) -> Self {
        let (record, clauses, namings, shown) = Default::default();
        Self {
            limits: task.options.limits,
            query: &task.query.names,
            record,
            clauses,
            names: Names::new(terms),
            namings,
            shown,
            bytes: 0,
        }
    }

    /// Even with no budget at all there is a root.
    pub fn into_parts(mut self) -> (Recorder, Vec<ClauseInfo>) {
        if self.record.nodes().is_empty() {
            let root = self.record.add_node(None, 0);
            (self.record[root].goal, self.record[root].leaf) = ("…".into(), Some(Leaf::Cutoff));
        }
        (self.record, self.clauses.listed)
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
        term: Cell,
        (style, priority): (Style, u16),
        mention: Mention,
    ) -> Result<String, Limit> {
        let (stored, variables) = scene.export(term)?;
        let (printer, mut text) = (Printer { priority, ..scene.printer(style) }, String::new());
        printer.write(stored, &mut text, &mut |number, out| {
            let address = variables[number as usize].address();
            self.shown.push(address);
            self.names.write(address, mention, printer.terms, out);
        });
        self.bytes += text.len();
        scene.spend(text.len())?;
        Ok(text)
    }

    /// The values of those variables that are bound now, under their names.
    fn bindings(&mut self, scene: &mut Scene, named: &Named, mention: Mention) -> Result<Bindings, Limit> {
        let (mut bindings, mut room) = (Vec::new(), self.limits.max_goal_length as usize);
        for (name, address) in named {
            let variable = Cell::reference(*address);
            if room > 0 && scene.resolve(variable) != variable {
                let value = self.text(scene, variable, (Style::Term, 699), mention)?;
                room = room.saturating_sub(name.len() + value.len());
                bindings.extend((*name != value).then(|| (name.clone(), value)));
            }
        }
        Ok(Bindings(bindings))
    }

    /// Variables from an address on, with their names in the text.
    fn as_written(scene: &mut Scene, first: u32, names: &[Term]) -> Named {
        let named = names.iter().zip(first..).filter(|&(&name, _)| name != atom::ANONYMOUS);
        named.map(|(&name, address)| (scene.terms().text(name).into(), address)).collect()
    }

    fn list_clause(&mut self, scene: &Scene, clause: Option<ClauseId>) -> Option<u32> {
        self.clauses.index(scene.program(), scene.printer(Style::PrologFigure), clause?)
    }

    /// Records the clause on the edge into a node, and introduces the variables that the edge brings.
    fn edge(&mut self, scene: &mut Scene, node: NodeId, Arrival { parent, step, after }: Arrival) -> Unifier {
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
            self.record[node].clause = self.list_clause(scene, source);
            self.record[node].label = source.is_none().then(|| ASSERTED.into());
            clause_variables = Self::as_written(scene, first, names);
        }
        let shown = if matches!(step, Step::Subsidiary) {
            Vec::new()
        } else {
            self.namings[parent as usize].shown.clone()
        };
        let mut named = Vec::new();
        for &address in shown.iter().filter(|&&address| !self.names.is_anonymous(address)).collect::<Vec<_>>()
        {
            let mut name = String::new();
            self.names.write(address, Mention::Quotation, scene.terms(), &mut name);
            named.push((name, address));
            // A variable that `dif/2` waits on has moved, and keeps its name.
            let value = scene.resolve(Cell::reference(address));
            if value.is_reference() && value.address() >= self.namings[after as usize].top {
                self.names.pass_on(address, value.address());
            }
        }
        Unifier { of_parent: named, of_clause: clause_variables }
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

    fn goal(&mut self, scene: &mut Scene, node: NodeId, goals: Goals) -> Result<(), Limit> {
        let most = self.limits.max_goal_length as usize;
        self.shown.clear();
        self.record[node].goal.clear();
        self.record[node].literals.clear();
        let members: Vec<_> = scene.shown(goals).take(most / 2 + 2).collect();
        self.record[node].ancestor =
            members.first().filter(|first| !first.is_subsidiary).and_then(|first| scene.caller(first.owner));
        for member in members {
            let length = self.record[node].goal.len();
            let text = if length <= most {
                self.text(scene, member.term, (Style::PrologFigure, 999), Mention::Occurrence)?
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
        Ok(())
    }
}

pub const ASSERTED: &str = "asserted";
pub const CAUGHT: &str = "caught";

impl Observer for Tree<'_> {
    fn node(&mut self, scene: &mut Scene, arrival: Option<Arrival>, goals: Goals) -> Result<NodeId, Limit> {
        self.reserve()?;
        let (edge, label) = match arrival.map(|arrival| arrival.step) {
            Some(Step::Clause(..)) => (Edge::Clause, None),
            Some(Step::Answer) => (Edge::Answer, Some("table".into())),
            Some(Step::Subsidiary) => (Edge::Negative, None),
            Some(Step::Negation) => (Edge::Negation, None),
            Some(Step::Branch(number)) => (Edge::Builtin, Some(Branch::Disjunct(number).label())),
            Some(Step::Then) => (Edge::Builtin, Some(Branch::Then.label())),
            Some(Step::Else) => (Edge::Builtin, Some(Branch::Else.label())),
            Some(Step::Caught) => (Edge::Builtin, Some(CAUGHT.into())),
            Some(Step::Solution | Step::Cut | Step::Unwrapped | Step::Collected) | None => {
                (Edge::Builtin, None)
            }
        };
        let node = self.record.add_node(arrival.map(|arrival| (arrival.parent, edge)), 0);
        (self.record[node].label, self.record[node].detail) =
            (label, (edge == Edge::Answer).then_some(Detail::Table));
        let unifier = match arrival {
            Some(arrival) => self.edge(scene, node, arrival),
            None => {
                let first = scene.variables.first().map_or(0, |first| first.address());
                self.names.introduce_query(first, self.query, scene.terms());
                Unifier::default()
            }
        };
        let written = self.with_final_names(|tree| {
            tree.record[node].bindings = tree.bindings(scene, &unifier.of_parent, Mention::Occurrence)?;
            tree.record[node].clause_bindings =
                tree.bindings(scene, &unifier.of_clause, Mention::Quotation)?;
            tree.goal(scene, node, goals)
        });
        let mut seen = rustc_hash::FxHashSet::default();
        let shown = self.shown.iter().copied().filter(|&address| seen.insert(address)).collect();
        self.namings.push(Naming { shown, mark: self.names.mark(), top: scene.top() });
        if written.is_err() {
            self.record[node].goal.push('…');
            self.record[node].leaf = Some(Leaf::Cutoff);
        }
        written.map(|()| node)
    }

    fn leaf(&mut self, scene: &mut Scene, node: NodeId, ending: Ending) -> Result<(), Limit> {
        let (leaf, detail) = match ending {
            Ending::Success | Ending::Answer(_, false) => (Leaf::Success, None),
            Ending::Answer(_, true) => (Leaf::Undefined, None),
            Ending::Undecided => (Leaf::Flounder, None),
            Ending::Failure => (Leaf::Failure, None),
            Ending::Thrown => (Leaf::Failure, Some(Detail::Thrown)),
            Ending::Endless(ancestor) => {
                self.record[node].loops_to = Some(ancestor);
                (Leaf::Loop, Some(Detail::Endless))
            }
            Ending::Stopped => (Leaf::Cutoff, None),
        };
        // A node that has children shows that more were to come by the state of the run alone.
        let has_child = self.record.nodes()[node as usize..]
            .iter()
            .any(|other| other.parent == Some(node) && other.edge != Some(Edge::Negative));
        if matches!(ending, Ending::Stopped | Ending::Thrown) && has_child {
            return Ok(());
        }
        let recorded = &mut self.record[node];
        (recorded.leaf, recorded.detail) = (Some(leaf), detail.or(recorded.detail));
        if matches!(ending, Ending::Answer(..)) && recorded.tree == 0 {
            let first = scene.variables.first().map_or(0, |first| first.address());
            let named = Self::as_written(scene, first, self.query);
            let answer = self.with_final_names(|tree| tree.bindings(scene, &named, Mention::Occurrence))?;
            self.record[node].answer = Some(answer).filter(|answer| !answer.0.is_empty());
        }
        Ok(())
    }

    fn pruned(&mut self, scene: &mut Scene, parent: NodeId, stub: Stub, by: NodeId) -> Result<(), Limit> {
        self.reserve()?;
        let (edge, clause, label) = match stub {
            Stub::Clause(clause) => {
                (Edge::Clause, self.list_clause(scene, clause), clause.is_none().then(|| ASSERTED.into()))
            }
            Stub::Branch(number) => (Edge::Builtin, None, Some(Branch::Disjunct(number).label())),
            Stub::Solutions => (Edge::Builtin, None, Some(Branch::Others.label())),
        };
        let (node, source) =
            (self.record.add_node_to_step(Some((parent, edge)), 0), Some(self.record.origin(by)));
        let stub = &mut self.record[node];
        (stub.leaf, stub.detail, stub.clause, stub.label, stub.source) =
            (Some(Leaf::Failure), Some(Detail::Pruned), clause, label, source);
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
