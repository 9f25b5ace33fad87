//! The operations that give a tree a node with goals: new subgoal, program clause, positive and
//! negative return, and delaying. Steps past built-ins are made here too.

use std::rc::Rc;

use super::agenda::{Awaited, OpenDelay, Point, Subgoal, WaitId, Work};
use super::tables::{AnswerId, Cause, Delayed, Root, Status, Support, TableId};
use super::{Forest, nodes, words};
use crate::builtin::Fault;
use crate::document::{Detail, Edge, EventKind, Leaf, Operation};
use crate::limit::Limit;
use crate::program::{Call, Literal, LiteralKind};
use crate::record::Recorder;
use crate::term::{Term, Value, atom};
use crate::trace::branch::{self, Child, Children, Goal, Parent, Passage, Snapshot, TabledAnswer};

/// A node whose state has not been saved, with its first child and the siblings of that child.
pub type FirstChild<'a> = (Point<'a>, Child<'a>, Children<'a>);

/// A node that has been added, but whose literal has not been selected yet.
struct Bud<'a> {
    node: u32,
    table: TableId,
    goal: Goal<'a>,
    delayed: Vec<OpenDelay<'a>>,
}

impl<'a> Forest<'a> {
    pub(super) fn start_query(&mut self) {
        let (program, query) = (self.run.task.program, self.run.task.query);
        let subgoal = Subgoal {
            call: query.call.goal,
            names: query.names.clone(),
            pattern: query.call,
            shown: query.shown,
            literals: program.literals(&query.body),
            locals: query.locals.clone(),
            text: self.run.query_text(),
        };
        self.new_subgoal(subgoal, None);
    }

    /// Takes a node from the budget. Taking the last node halts the run, so that this node shows where the
    /// forest was cut off. No finished forest is lost by this, because it would need one more node for its
    /// completion.
    fn reserve_node(&mut self) -> bool {
        let has_room = self.run.budget.reserve_node();
        if self.run.budget.nodes_left() == 0 {
            self.run.budget.stop_at(Limit::Nodes);
        }
        has_room
    }

    /// The operation New subgoal. The tree starts on an empty heap, so that saving its nodes is cheap. It
    /// reuses the caller's literal, and binds that literal's variables to a fresh instance of the call.
    pub(super) fn new_subgoal(&mut self, subgoal: Subgoal<'a>, caller: Option<u32>) {
        // The query has a root even if the node limit is 0. That root is then cut off.
        if !self.reserve_node() && caller.is_some() {
            return;
        }
        let Subgoal { call, names, pattern, shown, literals, locals, text } = subgoal;
        let (run, resolver) = (&mut self.run, &mut self.resolver);
        resolver.load(run, &Snapshot::default());
        // Unification binds the younger variable. The call's variables are made first, so they stay unbound
        // and keep their names.
        let instance = Value::new(call, resolver.new_frame(run, &names));
        let frame = resolver.new_frame(run, &locals);
        let (atom, head) = (Value::new(pattern.goal, frame), Value::new(shown, frame));
        if let Err(limit) = run.heap.unify(instance, atom) {
            run.budget.stop_at(limit);
        }
        let node = run.record.add_node(None, 0);
        let table = self.tables.add(Root { node, predicate: pattern.predicate, call, atom, head }, text);
        let source = caller.map(|caller| run.record.origin(caller));
        run.record.write(|record| {
            (record[node].case, record[node].source) = (Some(Operation::NewSubgoal.name().into()), source);
            record.meet_table(node, table.0 as u32);
            record.change_table(EventKind::Opened, node, table.0 as u32);
        });
        self.agenda.add_table(table);
        resolver.start_root();
        caller.inspect(|&caller| self.link(caller, table));
        self.visit(Bud {
            node,
            table,
            goal: Goal::root(literals, frame, None, table.0 as u32, 0),
            delayed: Vec::new(),
        });
    }

    /// The operation Program clause, or a step past a built-in.
    pub(super) fn build_child(&mut self, point: Rc<Point<'a>>, child: Child<'a>, mut rest: Children<'a>) {
        // Once a ground call is proved, the rest of its tree is not built.
        if !self.tables.is_open(point.table) {
            return;
        }
        self.resolver.load(&mut self.run, &point.parent.saved);
        if let Some(next) = self.sibling(&point, &mut rest) {
            self.agenda.push(Work::Child(point.clone(), next, rest));
        }
        self.resolve(&point, child);
    }

    /// As `build_child`, for the node that was built last. Its state is still loaded, and is saved only if the node
    /// has a second child.
    pub(super) fn build_first_child(&mut self, (point, child, mut rest): FirstChild<'a>) {
        let Some(next) = self.sibling(&point, &mut rest) else { return self.resolve(&point, child) };
        let point = self.saved(point);
        self.agenda.push(Work::Child(point.clone(), next, rest));
        self.resolve(&point, child);
    }

    fn saved(&mut self, mut point: Point<'a>) -> Rc<Point<'a>> {
        point.parent.saved = self.resolver.snapshot(&mut self.run, &point.parent.goal);
        Rc::new(point)
    }

    fn sibling(&mut self, Point { parent, .. }: &Point<'a>, rest: &mut Children<'a>) -> Option<Child<'a>> {
        rest.next(&mut self.run, &parent.goal.body, parent.atom).unwrap_or_else(|fault| {
            self.run.halt(parent.node, &parent.goal.body, fault);
            None
        })
    }

    fn resolve(&mut self, point: &Point<'a>, child: Child<'a>) {
        let operation = matches!(child, Child::Clause(..)).then_some(Operation::ProgramClause);
        self.extend(point, child, operation, None);
    }

    /// Gives a waiting node its next child, if it can have one now. Otherwise the wait ends, or sleeps until
    /// its table changes.
    pub(super) fn resume(&mut self, id: WaitId) {
        let Some(on) = self.agenda.wait(id).map(|wait| wait.on) else { return };
        let has_acted = match on {
            Awaited::Answers(table) => self.positive_return(id, table),
            Awaited::Value(cause) => self.negative_return(id, cause),
        };
        match on.table().map(|table| (table, self.tables[table].status)) {
            _ if has_acted => {}
            Some((table, Status::Stuck)) => {
                let (own, cause) = (self.agenda[id].point.table, self.tables[table].flounder.clone());
                self.tables[own].flounder = self.tables[own].flounder.take().or(cause);
                self.end_wait_in_own_step(id, Leaf::Flounder);
            }
            Some((_, Status::Complete(_))) if matches!(on, Awaited::Answers(_)) => {
                self.end_wait_in_own_step(id, Leaf::Failure)
            }
            _ => self.agenda.sleep(id),
        }
    }

    /// The operation Positive return. Returns `false` if the table has no answer that the node has not taken
    /// yet.
    fn positive_return(&mut self, id: WaitId, table: TableId) -> bool {
        let (wait, tables) = (&mut self.agenda[id], &self.tables);
        let mut arrivals = tables[table].arrivals[wait.seen..].iter().inspect(|_| wait.seen += 1);
        let is_due = |&&(answer, is_first): &&(AnswerId, bool)| match (tables[answer].stands(), is_first) {
            (true, _) => is_first || wait.skipped.remove(&answer),
            (false, _) => {
                wait.skipped.extend(is_first.then_some(answer));
                false
            }
        };
        let Some(&(next, _)) = arrivals.find(is_due) else { return false };
        wait.has_child = true;
        let (point, answer) = (wait.point.clone(), &tables[next]);
        let origin = self.run.record.origin(tables.node_of(answer));
        // For a conditional answer, the node delays the selected atom and does not copy the answer's delayed
        // literals. This keeps the nodes small.
        let delay = answer.proof.is_none().then_some(Cause::Answer(next));
        let answer =
            TabledAnswer { atom: answer.atom, text: answer.text.clone(), origin, is_undefined: false };
        self.agenda.push(Work::Resume(id));
        self.resolver.load(&mut self.run, &point.parent.saved);
        self.extend(&point, Child::Answer(answer), Some(Operation::PositiveReturn), delay);
        true
    }

    /// The operation Negative return. Returns `false` if the negation's value is not known yet.
    fn negative_return(&mut self, id: WaitId, cause: Cause) -> bool {
        let Some((holds, evidence)) = self.tables.value(cause) else { return false };
        let point = self.agenda.end_wait(id).point;
        let child = if holds {
            self.resolver.load(&mut self.run, &point.parent.saved);
            self.extend(
                &point,
                Child::Pass(Edge::Negation, Passage::Holds),
                Some(Operation::NegativeReturn),
                None,
            )
        } else {
            self.run.budget.reserve_node().then(|| {
                self.run.record.write(Recorder::start_step);
                nodes::add_failure(
                    &mut self.run,
                    (point.parent.node, point.parent.goal.depth),
                    Operation::NegativeReturn,
                )
            })
        };
        if let Some(child) = child {
            let source = Some(self.run.record.origin(evidence));
            self.run.record.write(|record| {
                let label = words::returned(&record[point.parent.node].selected_text(), holds);
                (record[child].label, record[child].source) = (Some(label), source);
            });
        }
        true
    }

    /// The operation Delaying. The caller must have checked that no other operation applies.
    pub(super) fn delay(&mut self, id: WaitId, cause: Cause) {
        let point = self.agenda.end_wait(id).point;
        self.resolver.load(&mut self.run, &point.parent.saved);
        let edge = if cause == Cause::Undefined { Edge::Builtin } else { Edge::Negation };
        if let Some(child) =
            self.extend(&point, Child::Pass(edge, Passage::Holds), Some(Operation::Delaying), Some(cause))
        {
            self.run.record.write(|record| {
                let label = words::delayed(&record[point.parent.node].selected_text());
                let child = &mut record[child];
                (child.label, child.detail) = (Some(label), child.detail.or(Some(Detail::Delayed)));
            });
        }
    }

    /// Ends a wait, as part of the latest step. If the node has no child, it becomes a leaf.
    pub(super) fn end_wait(&mut self, id: WaitId, leaf: Leaf, detail: Option<Detail>) {
        let wait = self.agenda.end_wait(id);
        if !wait.has_child {
            nodes::decide(&mut self.run, wait.point.parent.node, leaf, detail);
        }
    }

    fn end_wait_in_own_step(&mut self, id: WaitId, leaf: Leaf) {
        if !self.agenda[id].has_child {
            self.run.record.write(Recorder::start_step);
        }
        self.end_wait(id, leaf, None);
    }

    /// Builds a child of a node, whose state must have been loaded. If `delay` is given, the node's selected
    /// literal is delayed.
    fn extend(
        &mut self,
        point: &Point<'a>,
        child: Child<'a>,
        operation: Option<Operation>,
        delay: Option<Cause>,
    ) -> Option<u32> {
        if !self.reserve_node() {
            return None;
        }
        let (parent, body) = (&point.parent, &point.parent.goal.body);
        let link = parent.link(child.identity().0);
        if let Child::Pruned(clause) = child {
            return Some(branch::prune(&mut self.run, link, 0, clause));
        }
        let node = self.run.record.add_node(Some(link), 0);
        self.run.record.edit(node, |node| node.case = operation.map(|operation| operation.name().into()));
        let mut goal = parent.goal;
        match self.resolver.step(&mut self.run, parent, &mut goal, (node, child), [None; 2]) {
            Ok(()) => {
                // A forest has no u*: an undefined solution of a built-in is delayed instead.
                let delay = delay.or(std::mem::take(&mut goal.is_starred).then_some(Cause::Undefined));
                let delay = delay.map(|cause| (cause, body.literal(), body.frame));
                let mut delayed = point.delayed.clone();
                delayed.extend(delay);
                self.visit(Bud { node, table: point.table, goal, delayed });
            }
            Err(fault) => self.fault(node, point.table, &parent.goal, fault),
        }
        Some(node)
    }

    fn visit(&mut self, mut bud: Bud<'a>) {
        if let Err(fault) = self.expand(&mut bud) {
            self.fault(bud.node, bud.table, &bud.goal, fault);
        }
        self.run.charge_node(bud.node);
    }

    /// Writes a node's text. If no goal is left, the node becomes an answer; otherwise the work for its
    /// children is put on the agenda.
    fn expand(&mut self, Bud { node, table, goal, delayed }: &mut Bud<'a>) -> Result<(), Fault> {
        let (node, table) = (*node, *table);
        self.resolver.skip_finished_bodies(goal);
        let has_literal = self.resolver.select(&mut self.run, node, goal)?;
        let texts = self.resolver.write_goal(&mut self.run, |writer| {
            let root = &self.tables[table].root;
            let head = writer.head(root.predicate, root.head)?;
            let write = |&(cause, literal, frame): &OpenDelay| {
                Ok(Delayed { cause, text: writer.literal(literal, frame)? })
            };
            let written = delayed.iter().map(write).collect::<Result<Vec<_>, Limit>>()?;
            Ok((head, written, writer.goal(goal, has_literal)?))
        })?;
        let texts = texts.map(|(head, written, goals)| {
            nodes::write(&mut self.run, node, &head, &written, &goals);
            (head, written)
        });
        self.check()?;
        if self.run.budget.is_halted() {
            self.set_leaf(node, Leaf::Cutoff);
        } else if has_literal {
            let parent = Parent::new(&self.run, node, *goal, Snapshot::default());
            self.expand_literal(Point { table, parent, delayed: std::mem::take(delayed) })?;
        } else {
            let Root { atom, predicate, .. } = self.tables[table].root;
            let atom = self.run.heap.variant(atom)?;
            let answer = self.tables.answer(table, atom, || self.run.atom_text(predicate, atom));
            let unwritten = |&(cause, ..): &OpenDelay| Delayed { cause, text: String::new() };
            let (head, delayed) =
                texts.unwrap_or_else(|| (String::new(), delayed.iter().map(unwritten).collect()));
            let found = Support { answer, node, depth: goal.depth, head, delayed };
            self.simplifier.add_answer(&mut self.run, &mut self.tables, found);
        }
        Ok(())
    }

    fn expand_literal(&mut self, point: Point<'a>) -> Result<(), Fault> {
        let (program, body) = (self.run.task.program, point.parent.goal.body);
        let (literal, root) = (body.literal(), &self.tables[point.table].root);
        let is_own_call = root.node == point.parent.node && program.predicate(root.predicate).is_user();
        let mut children = match &literal.kind {
            LiteralKind::Call(call) if program.predicate(call.predicate).tabled.is_some() && !is_own_call => {
                return self.call(point, *call, std::slice::from_ref(literal));
            }
            LiteralKind::Call(call) if program.predicate(call.predicate).is_user() => {
                self.run
                    .record
                    .edit(point.parent.node, |node| node.table = is_own_call.then_some(point.table.0 as u32));
                Children::Clauses(self.run.index.candidates(
                    program,
                    &mut self.run.heap,
                    call.predicate,
                    body.shown(),
                )?)
            }
            LiteralKind::Not(call, literals) => return self.call(point, *call, program.literals(literals)),
            LiteralKind::Undefined => {
                self.wait(point, Awaited::Value(Cause::Undefined));
                return Ok(());
            }
            _ => Children::of_builtin(&mut self.run, literal)?,
        };
        match children.next(&mut self.run, &body, body.shown())? {
            Some(first) => self.first_child = Some((point, first, children)),
            None => self.set_leaf(point.parent.node, Leaf::Failure),
        }
        Ok(())
    }

    /// Makes a node wait for the tree of its selected atom, or of the atom that it negates. If there is no
    /// such tree yet, one is started.
    fn call(&mut self, point: Point<'a>, pattern: Call, literals: &'a [Literal]) -> Result<(), Fault> {
        let (node, body) = (point.parent.node, point.parent.goal.body);
        let (literal, call) = (body.literal(), self.run.heap.variant(Value::new(pattern.goal, body.frame))?);
        if literal.is_negation() && !call.is_ground() {
            return Err(Fault::Flounder);
        }
        let known = self.tables.id(call);
        // A new tree is started before anything else is done, so it gets the next number.
        let table = known.unwrap_or(TableId(self.tables.all.len()));
        let on = if literal.is_negation() {
            Awaited::Value(Cause::Negation(table))
        } else {
            Awaited::Answers(table)
        };
        match known.map(|table| self.tables[table].status) {
            Some(Status::Complete(_))
                if !literal.is_negation() && self.tables.standing(table).next().is_none() =>
            {
                self.set_leaf(node, Leaf::Failure)
            }
            Some(status) => {
                self.wait(point, on);
                if status == Status::Open {
                    self.agenda.join(table);
                }
            }
            None => {
                self.wait(point, on);
                let (names, locals) = (self.resolver.frozen_names(&self.run), self.locals(pattern));
                let text = match literal.is_negation() {
                    true => self.run.atom_text(pattern.predicate, call),
                    false => self.run.call_text(node, pattern.predicate, call),
                };
                let subgoal = Subgoal { call, names, pattern, shown: literal.shown, literals, locals, text };
                self.agenda.push(Work::Subgoal(Box::new(subgoal), node));
            }
        }
        known.inspect(|&table| self.link(node, table));
        Ok(())
    }

    fn wait(&mut self, point: Point<'a>, on: Awaited) {
        let point = self.saved(point);
        self.agenda.add_wait(point, on);
    }

    /// Records the tree that a node waits on.
    fn link(&mut self, node: u32, table: TableId) {
        let producer = Some(self.run.record.origin(self.tables[table].root.node));
        self.run.record.edit(node, |node| (node.table, node.producer) = (Some(table.0 as u32), producer));
    }

    fn set_leaf(&mut self, node: u32, leaf: Leaf) {
        self.run.record.edit(node, |node| node.leaf = Some(leaf));
    }

    /// Names for the variables of a caller's atom. Only the variables that are local to a conjunction are
    /// ever shown, so the others are anonymous.
    fn locals(&self, pattern: Call) -> Vec<Term> {
        let program = self.run.task.program;
        let predicate = program.predicate(pattern.predicate);
        if !predicate.is_user() {
            return program.names(program.clause(predicate.clauses[0])).to_vec();
        }
        let mut count = 0;
        self.run.heap.terms.each_var(pattern.goal, |number| count = count.max(number + 1));
        vec![atom::ANONYMOUS; count as usize]
    }

    /// Makes a node a flounder leaf, or cuts it off and halts the run.
    fn fault(&mut self, node: u32, table: TableId, goal: &Goal, fault: Fault) {
        if let Fault::Flounder = fault {
            self.tables[table].flounder.get_or_insert_with(|| self.run.flounder(node, &goal.body));
            self.set_leaf(node, Leaf::Flounder);
        } else {
            self.run.halt(node, &goal.body, fault);
            self.set_leaf(node, Leaf::Cutoff);
        }
    }
}
