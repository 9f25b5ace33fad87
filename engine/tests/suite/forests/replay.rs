//! Builds a forest again step by step, and asks of each step whether the definition allows it.

use std::collections::{BTreeSet, HashMap};

use sltnf::document::{EventKind, Leaf, Node, Operation, Report, Trace};
use sltnf::record::Forest;

use super::terms::{Clause, apart, variant};
use crate::random::{Atom, Literal, Program};

/// What a delayed literal stands for: the negation of a call, or an answer in the tree of a call.
#[derive(Clone, Debug, PartialEq)]
enum Cause {
    Negation(Atom),
    Answer(Atom, Atom),
}

/// What a child was made with: the clause at an index of the program, an answer, or neither.
#[derive(PartialEq)]
enum Used {
    Clause(usize),
    Answer(Atom),
    Other,
}

struct Seen {
    /// The call of its tree.
    call: Atom,
    /// `None` for `fail` and `complete`.
    clause: Option<Clause>,
    selected: usize,
    causes: Vec<Cause>,
    is_root: bool,
    children: Vec<Used>,
}

struct Replay {
    clauses: Vec<Clause>,
    tabled: BTreeSet<usize>,
    nodes: Vec<Seen>,
    /// By call: whether its tree is complete.
    trees: HashMap<Atom, bool>,
}

/// Panics unless every step is legal and no operation is left at the end.
pub fn check(program: &Program, report: &Report, trace: &Trace) {
    let literal = |literal: &Literal| match literal {
        Literal::Holds(atom) => (false, apart(atom)),
        Literal::Not(atoms) => (true, apart(&atoms[0])),
        other => panic!("{other} is not plain"),
    };
    let clause = |(head, body): &(Atom, Vec<Literal>)| Clause {
        goals: body.iter().map(literal).collect(),
        ..Clause::fact(&apart(head))
    };
    let tabled = report
        .predicates
        .iter()
        .filter(|info| info.tabled.is_some())
        .map(|info| info.name[1..].parse().unwrap());
    let (clauses, tabled) = (program.clauses.iter().map(clause).collect(), tabled.collect());
    let mut replay = Replay { clauses, tabled, nodes: Vec::new(), trees: HashMap::new() };
    let (tree, forest) = (&trace.iterations[0], Forest::new(&trace.iterations[0]));
    for step in 0..=forest.last_step() {
        let built = forest.events_at(step).iter().filter(|event| event.kind == EventKind::Built);
        let built: Vec<&Node> = built.map(|event| &tree.nodes[event.node.unwrap() as usize]).collect();
        match built.first().and_then(|node| node.operation()) {
            Some(Operation::Completion) => replay.check_completion(&built),
            Some(Operation::AnswerCompletion) => replay.check_answer_completion(&built),
            _ => assert!(built.len() <= 1),
        }
        for node in built {
            // Each clause of a random program has a line of its own.
            let clause = node.clause.map(|index| trace.clauses[index as usize].place.line as usize - 1);
            replay.add(node, clause, &program.query);
        }
    }
    assert!(replay.trees.values().all(|&is_complete| is_complete));
    for (seen, node) in replay.nodes.iter().zip(&tree.nodes) {
        assert!(!replay.can_simplify(seen), "N{} could be simplified", node.id);
        let is_left = replay.is_conditional(seen) && replay.value(&seen.own_answer()).is_none();
        assert_eq!(node.leaf == Some(Leaf::Undefined), is_left, "N{}", node.id);
    }
}

impl Seen {
    fn goal(&self) -> Option<&(bool, Atom)> {
        self.clause.as_ref()?.goals.get(self.selected)
    }

    /// The atom of a leaf that has no goals.
    fn answer(&self) -> Option<Atom> {
        self.clause
            .as_ref()
            .filter(|clause| clause.goals.is_empty() && self.children.is_empty())
            .map(|clause| variant(&clause.head))
    }

    fn own_answer(&self) -> Cause {
        Cause::Answer(self.call.clone(), self.answer().unwrap())
    }
}

impl Replay {
    fn tree(&self, call: &Atom) -> impl Iterator<Item = &Seen> {
        self.nodes.iter().filter(move |node| node.call == *call)
    }

    fn is_conditional(&self, node: &Seen) -> bool {
        node.answer().is_some() && !node.causes.is_empty()
    }

    /// The leaves that give an answer of a call.
    fn leaves(&self, call: &Atom, answer: &Atom) -> Vec<&Seen> {
        self.tree(call).filter(|node| node.answer().as_ref() == Some(answer)).collect()
    }

    fn value(&self, cause: &Cause) -> Option<bool> {
        match cause {
            Cause::Negation(call) => {
                self.value(&Cause::Answer(call.clone(), call.clone())).map(|is_true| !is_true)
            }
            Cause::Answer(call, answer) => match &self.leaves(call, answer)[..] {
                [] => (self.trees.get(call) == Some(&true)).then_some(false),
                leaves => leaves.iter().any(|leaf| leaf.causes.is_empty()).then_some(true),
            },
        }
    }

    /// The call whose tree a node's selected literal depends on, unless clauses resolve that.
    fn awaited(&self, node: &Seen) -> Option<Atom> {
        let (is_negated, atom) = node.goal()?;
        (!node.is_root && (*is_negated || self.tabled.contains(&atom.0))).then(|| variant(atom))
    }

    fn is_suspended_negation(&self, node: &Seen) -> bool {
        node.goal().is_some_and(|goal| goal.0) && node.children.is_empty()
    }

    fn can_simplify(&self, node: &Seen) -> bool {
        let is_needed = self.is_conditional(node) && self.value(&node.own_answer()).is_none();
        is_needed && node.causes.iter().any(|cause| self.value(cause).is_some())
    }

    /// Whether an operation other than delaying and completion applies at a node of an open tree.
    fn can_go_on(&self, node: &Seen) -> bool {
        let Some(((is_negated, _), clause)) = node.goal().zip(node.clause.as_ref()) else {
            return self.can_simplify(node);
        };
        match self.awaited(node) {
            None => self.clauses.iter().enumerate().any(|(index, with)| {
                clause.resolvent(node.selected, with, false).is_some()
                    && !node.children.contains(&Used::Clause(index))
            }),
            Some(call) if !self.trees.contains_key(&call) => true,
            Some(call) if *is_negated => {
                node.children.is_empty() && self.value(&Cause::Negation(call)).is_some()
            }
            Some(call) => self
                .tree(&call)
                .filter_map(Seen::answer)
                .any(|answer| !node.children.contains(&Used::Answer(answer))),
        }
    }

    /// The open trees that some depend on, directly or not, and those themselves.
    fn reach(&self, mut calls: Vec<Atom>) -> Vec<Atom> {
        let mut next = 0;
        while let Some(call) = calls.get(next).cloned() {
            let waiting = self
                .tree(&call)
                .filter(|node| node.goal().is_some_and(|goal| !goal.0) || self.is_suspended_negation(node));
            for other in waiting.filter_map(|node| self.awaited(node)) {
                if self.trees.get(&other) == Some(&false) && !calls.contains(&other) {
                    calls.push(other);
                }
            }
            next += 1;
        }
        calls
    }

    fn parent(&self, node: &Node) -> &Seen {
        &self.nodes[node.parent.unwrap() as usize]
    }

    fn check_completion(&self, built: &[&Node]) {
        assert!(built.iter().all(|node| self.parent(node).is_root));
        let calls: Vec<Atom> = built.iter().map(|node| self.parent(node).call.clone()).collect();
        if let [call] = &calls[..]
            && *call == apart(call)
            && self.value(&Cause::Negation(call.clone())) == Some(false)
        {
            return;
        }
        assert_eq!(self.reach(calls.clone()), calls, "they depend on another open tree");
        let mut nodes = calls.iter().flat_map(|call| self.tree(call));
        assert!(nodes.all(|node| !self.can_go_on(node) && !self.is_suspended_negation(node)));
    }

    fn check_answer_completion(&self, built: &[&Node]) {
        let failed: Vec<&Seen> = built.iter().map(|node| self.parent(node)).collect();
        let is_lost = |cause: &Cause| match cause {
            Cause::Answer(call, answer) if self.trees[call] => self
                .leaves(call, answer)
                .iter()
                .all(|&leaf| failed.iter().any(|&other| std::ptr::eq(leaf, other))),
            _ => false,
        };
        assert!(failed.iter().all(|node| self.is_conditional(node)
            && self.trees[&node.call]
            && node.causes.iter().any(is_lost)));
    }

    fn add(&mut self, node: &Node, program_clause: Option<usize>, query: &Atom) {
        let (clause, selected) = Clause::read(node).unzip();
        let (made, selected) = (clause.clone().map(Clause::renamed), selected.unwrap_or_default());
        let Some(parent) = node.parent else {
            let call = variant(&made.as_ref().unwrap().head);
            let caller = node.source.map(|caller| self.awaited(&self.nodes[caller.node as usize]).unwrap());
            assert_eq!(
                (node.operation(), caller.unwrap_or(variant(query))),
                (Some(Operation::NewSubgoal), call.clone())
            );
            assert_eq!(made, Some(Clause { goals: vec![(false, call.clone())], ..Clause::fact(&call) }));
            assert_eq!(self.trees.insert(call.clone(), false), None);
            return self.nodes.push(Seen {
                call,
                clause,
                selected,
                causes: Vec::new(),
                is_root: true,
                children: Vec::new(),
            });
        };
        let (expected, causes, used) = self.child(node, program_clause, made.as_ref());
        assert_eq!(made, expected, "N{}", node.id);
        let parent = &mut self.nodes[parent as usize];
        assert!(!parent.children.contains(&used), "N{} is made twice", node.id);
        parent.children.push(used);
        let call = parent.call.clone();
        if node.operation() == Some(Operation::Completion) {
            self.trees.insert(call.clone(), true);
        }
        self.nodes.push(Seen { call, clause, selected, causes, is_root: false, children: Vec::new() });
    }

    /// The child that a node's operation makes, if it is legal: its clause, its causes and what it uses.
    fn child(
        &self,
        node: &Node,
        program_clause: Option<usize>,
        made: Option<&Clause>,
    ) -> (Option<Clause>, Vec<Cause>, Used) {
        let (parent, operation) = (self.parent(node), node.operation().unwrap());
        let (clause, mut causes, awaited) =
            (parent.clause.as_ref().unwrap(), parent.causes.clone(), self.awaited(parent));
        let is_on_answer = matches!(operation, Operation::Simplification | Operation::AnswerCompletion);
        assert!(is_on_answer || !self.trees[&parent.call], "a complete tree grows");
        let past =
            |delays| clause.resolvent(parent.selected, &Clause::fact(&parent.goal().unwrap().1), delays);
        match operation {
            Operation::ProgramClause => {
                let index = program_clause.unwrap();
                assert_eq!(awaited, None);
                (
                    Some(clause.resolvent(parent.selected, &self.clauses[index], false).unwrap()),
                    causes,
                    Used::Clause(index),
                )
            }
            Operation::PositiveReturn => {
                let source = &self.nodes[node.source.unwrap().node as usize];
                assert!(Some(&source.call) == awaited.as_ref() && !parent.goal().unwrap().0);
                let (answer, delays) = (source.answer().unwrap(), !source.causes.is_empty());
                causes.extend(delays.then(|| source.own_answer()));
                (
                    clause.resolvent(parent.selected, &Clause::fact(&apart(&answer)), delays),
                    causes,
                    Used::Answer(answer),
                )
            }
            Operation::NegativeReturn => {
                assert!(self.is_suspended_negation(parent));
                (
                    past(false).filter(|_| self.value(&Cause::Negation(awaited.unwrap())).unwrap()),
                    causes,
                    Used::Other,
                )
            }
            Operation::Delaying => {
                let component = self.reach(vec![parent.call.clone()]);
                assert!(self.is_suspended_negation(parent));
                assert!(
                    component.iter().all(|call| self.reach(vec![call.clone()]).contains(&parent.call)),
                    "another could be completed"
                );
                assert!(!component.iter().flat_map(|call| self.tree(call)).any(|node| self.can_go_on(node)));
                causes.push(Cause::Negation(awaited.unwrap()));
                (past(true), causes, Used::Other)
            }
            Operation::Simplification => {
                assert!(self.is_conditional(parent));
                let index =
                    causes.iter().position(|cause| self.value(cause) == Some(made.is_some())).unwrap();
                let mut simplified = clause.clone();
                simplified.delayed.remove(index);
                causes.remove(index);
                (made.map(|_| simplified.renamed()), causes, Used::Other)
            }
            Operation::Completion | Operation::AnswerCompletion => (None, Vec::new(), Used::Other),
            other => panic!("{other} makes no child"),
        }
    }
}
