//! The depth-first search. Each node of the current branch has a `Choice`, and each `Choice` has a choice point in
//! the machine, which restores the node's bindings.

use super::constraints::{Child, Decision};
use super::goals::{CallId, Goals, Item, Lists, ListsMark, Selected};
use super::ways::{self, Arrow, Run, Subsidiary, Ways};
use super::{Activation, Arrival, Ending, NodeId, Observer, Scene, Step};
use crate::answers::Solved;
use crate::document::Stopped;
use crate::growth::Store;
use crate::limit::Limit;
use crate::options::Limits;
use crate::program::{Indicator, Program, Query};
use crate::prolog::database::ClauseRef;
use crate::prolog::error::{Raise, Raised, Stop};
use crate::prolog::fd::selection;
use crate::prolog::listing::{Found, Listing};
use crate::prolog::machine::choices::Alternative;
use crate::prolog::machine::{Level, Machine, Started, control, guards, resolve};
use crate::prolog::memory::{Cell, Record, copy};
use crate::prolog::tabling::{self, Delays};
use crate::prolog::{Mode, Runner, report, waiting};
use crate::syntax::{Problem, Span};
use crate::term::{Term, Terms, atom};

/// The memory is measured once in so many steps.
const CHECK_STEPS: u64 = 256;

/// Runs the directives, and then searches for the query's answers. The predicates in `tabled` are tabled as well as
/// the declared ones. `values` is empty, or binds the query's variables from the start.
pub fn walk(
    program: &Program,
    query: &Query,
    values: &[Term],
    terms: &mut Terms,
    limits: Limits,
    tabled: &[Indicator],
    observer: &mut dyn Observer,
) -> Solved {
    let mut runner = Runner::new(program, terms, limits, Mode::Auto, &mut |_| ());
    if let Some(refusal) = runner.refusal(terms) {
        return refusal;
    }
    let mut solved = runner.machine.with_terms(terms, |machine| {
        (machine.findings.mode, machine.is_pinned) = (Mode::Prolog, true);
        machine.memory.has_failed_occurs_check = false;
        machine.mend(tabled);
        let last_step = machine.memory.steps.saturating_add(limits.max_steps);
        machine.allow_steps(last_step);
        let mut search = Search::new(machine, observer, query.shown, query.span, false);
        let end = search.run(query.names.len(), values);
        let mut has_ended = matches!(end, Ok(End::Exhausted));
        let solved = search.finish(end, limits);
        // The loop ends because all these searches spend steps from one budget.
        while has_ended && let Some(atom) = observer.next_to_unfold() {
            machine.allow_steps(last_step);
            has_ended = matches!(
                Search::new(machine, observer, atom, query.span, true).run(0, &[]),
                Ok(End::Exhausted)
            );
        }
        solved
    });
    runner.add_findings(terms, &mut solved);
    solved
}

struct Choice {
    node: NodeId,
    depth: u32,
    lists: ListsMark,
    /// The machine's choice point.
    base: Started,
    selected: Selected,
    rest: Goals,
    ways: Ways,
    delays: Delays,
    /// The call of the selected atom, if the atom is resolved with clauses.
    call: Option<CallId>,
    has_child: bool,
}

impl Choice {
    fn arrival(&self, step: Step) -> Arrival {
        Arrival { parent: self.node, step, after: self.node, depth: self.depth + 1, woken: 0 }
    }
}

/// How the next node is reached, and the goals of that node.
type Next = (Arrival, Goals);

enum End {
    Exhausted,
    Endless(NodeId),
}

struct Search<'s, 'p> {
    scene: Scene<'s, 'p>,
    observer: &'s mut dyn Observer,
    keeps_history: bool,
    /// The number of steps at which the limits are checked next.
    next_check: u64,
    goal: Term,
    span: Span,
    /// The goal is an atom, and is resolved with its clauses although it is tabled.
    unfolds: bool,
    stack: Vec<Choice>,
    /// The node at which a stop of the run is reported.
    latest: Option<NodeId>,
    /// A goal that the latest step wakes takes its place in the program from this goal.
    waker: Option<Selected>,
    listing: Listing,
}

impl<'s, 'p> Search<'s, 'p> {
    fn new(
        machine: &'s mut Machine<'p>,
        observer: &'s mut dyn Observer,
        goal: Term,
        span: Span,
        unfolds: bool,
    ) -> Self {
        let listing = Listing::new(goal, &machine.memory.terms, false);
        let scene = Scene {
            machine,
            lists: Lists::default(),
            opens_phrases: observer.opens_phrases(),
            opens_labeling: observer.opens_labeling(),
            variables: Vec::new(),
        };
        Self {
            scene,
            keeps_history: observer.keeps_history(),
            next_check: 0,
            observer,
            goal,
            span,
            unfolds,
            stack: Vec::new(),
            latest: None,
            waker: None,
            listing,
        }
    }

    /// Runs the search. The given number of variables are made before the goal, so that they are the oldest.
    fn run(&mut self, variables: usize, values: &[Term]) -> Raised<End> {
        let memory = &mut self.scene.machine.memory;
        self.scene.variables = (0..variables).map(|_| memory.variable()).collect();
        let mut within = Vec::new();
        for (variable, &value) in self.scene.variables.iter_mut().zip(values) {
            *variable = copy::import(memory, value, &mut within);
        }
        let body = copy::import(memory, self.goal, &mut self.scene.variables);
        self.scene.lists.query = Some(body);
        let body = control::to_body(memory, body)?;
        let owner = Activation::default();
        let pattern =
            Selected { term: body, owner, proved_in: owner, is_subsidiary: false, level: self.level() };
        let goals = self.push(body, pattern, Goals::default());
        let mut next = self.visit(None, goals)?;
        // Each round builds a node or leaves one. The loop ends because each round spends a step of the budget.
        loop {
            self.spend_step()?;
            if let Some((arrival, goals)) = next {
                next = self.visit(Some(arrival), goals)?;
                continue;
            }
            let Some(choice) = self.stack.last() else { return Ok(End::Exhausted) };
            self.latest = Some(choice.node);
            if let Some(call) = choice.call.filter(|_| !choice.has_child) {
                if let Some(ancestor) = self.scene.lists.endless(&self.scene.machine.memory, call) {
                    return Ok(End::Endless(ancestor));
                }
                if self.scene.lists[call].repeats > self.scene.machine.memory.limits.max_depth {
                    return Err(Limit::Depth.into());
                }
            }
            next = match self.advance().map_err(|raise| *raise) {
                Ok(next) => next,
                Err(Raise::Stop(Stop::Uncaught(ball))) => Some(self.throw(ball)?),
                Err(raise) => return Err(Box::new(raise)),
            };
        }
    }

    fn spend_step(&mut self) -> Result<(), Limit> {
        let machine = &mut *self.scene.machine;
        machine.memory.steps += 1;
        if machine.memory.steps < self.next_check {
            return Ok(());
        }
        let limits = machine.memory.limits;
        self.next_check = (machine.memory.steps + CHECK_STEPS).min(limits.max_steps);
        machine.check_limits()?;
        let bytes = machine.bytes() as u64 + (self.stack.footprint() + self.scene.lists.bytes()) as u64;
        if bytes >> 20 >= limits.max_memory.into() { Err(Limit::Memory) } else { Ok(()) }
    }

    fn finish(mut self, end: Raised<End>, limits: Limits) -> Solved {
        let (program, asked) = (self.scene.program(), self.span);
        let (ending, stop) = match end.map_err(|raise| *raise) {
            Ok(End::Exhausted) => {
                self.observer.exhausted();
                (None, None)
            }
            Ok(End::Endless(ancestor)) => (Some(Ending::Endless(ancestor)), None),
            Err(Raise::Stop(Stop::Halt)) => (Some(Ending::Stopped), None),
            Err(raise) => (Some(Ending::Stopped), control::throw(self.scene.machine, raise).err()),
        };
        if let Some((node, ending)) = self.latest.zip(ending) {
            _ = self.observer.leaf(&mut self.scene, node, ending);
        }
        let machine = self.scene.machine;
        let is_endless = matches!(ending, Some(Ending::Endless(_)));
        let mut solved = self.listing.solved(&machine.memory.terms, stop.is_none() && !is_endless);
        machine.memory.limits = limits;
        if let Some(stop) = stop {
            let (stopped, diagnostic) = report::stopped(machine, stop, asked);
            solved.stop(stopped, diagnostic);
        } else if is_endless {
            let message = "Prolog's search does not finish: a call leads to the same call again and again";
            let hint = "declare the predicate with `:- table`, or choose a method that has tables";
            solved.stop(
                Stopped::Limit,
                program.sources.diagnostic(Problem::warning("would-loop", asked, message, hint)),
            );
        }
        solved
    }

    /// The level for a cut in a body that starts at the latest node.
    fn level(&self) -> Level {
        Level { height: self.stack.len(), delays: self.scene.machine.delays }
    }

    fn push(&mut self, body: Cell, pattern: Selected, rest: Goals) -> Goals {
        self.scene.lists.push_body(&mut self.scene.machine.memory, body, pattern, rest)
    }

    /// A goal as a body. One that is not valid raises its error when it is selected.
    fn body_of(&mut self, goal: Cell) -> Cell {
        let memory = &mut self.scene.machine.memory;
        control::to_body(memory, goal).unwrap_or_else(|_| memory.structure(atom::CALL, &[goal]))
    }

    /// Builds a node. It becomes the latest choice, unless it has no goal left.
    fn visit(&mut self, arrival: Option<Arrival>, goals: Goals) -> Raised<Option<Next>> {
        let (mut goals, woken) = self.after_ready_goals(goals);
        let arrival = arrival.map(|arrival| Arrival { woken, ..arrival });
        self.scene.forget_emptied();
        // The loop ends because each round takes one item off the list.
        let first = loop {
            let machine = &mut *self.scene.machine;
            match self.scene.lists.split(goals) {
                Some((Item::Exit(call), rest)) => {
                    self.scene.lists.exit(call);
                    goals = rest;
                }
                Some((Item::LeaveCatch(flag), rest)) => {
                    machine.memory.bind(flag, Cell::NIL);
                    goals = rest;
                }
                other => break other,
            }
            machine.memory.steps += 1;
        };
        let node = self.observer.node(&mut self.scene, arrival, goals)?;
        self.latest = Some(node);
        let depth = arrival.map_or(0, |arrival| arrival.depth);
        let (selected, rest) = match first {
            Some((Item::Goal(selected), rest)) => (selected, rest),
            Some((Item::End(height), _)) => return self.prove(node, height),
            _ => return self.answer(node).map(|()| None),
        };
        let ways = ways::of(&mut self.scene, node, selected, rest, self.unfolds && arrival.is_none())?;
        let machine = &mut *self.scene.machine;
        let (base, delays) = (Started(machine.choices.height()), machine.delays);
        machine.push_choice(Alternative::Base, &[]);
        let call = if let Ways::Clauses(call, _) = ways { Some(call) } else { None };
        let lists = self.scene.lists.mark();
        self.stack.put(Choice {
            node,
            depth,
            lists,
            base,
            selected,
            rest,
            ways,
            delays,
            call,
            has_child: false,
        });
        Ok(None)
    }

    /// Puts the goals that the latest step has woken in front of the others, and counts them.
    fn after_ready_goals(&mut self, goals: Goals) -> (Goals, u32) {
        let ready = self.scene.machine.memory.take_ready();
        let Some(waker) = self.waker else { return (goals, 0) };
        (ready.iter().rfold(goals, |rest, &goal| self.push(goal, waker, rest)), ready.len() as u32)
    }

    fn answer(&mut self, node: NodeId) -> Raised<()> {
        let machine = &mut *self.scene.machine;
        let template = machine.memory.structure(atom::COMMA, &self.scene.variables);
        let found = Found::of(&mut machine.memory, template, machine.delays != Delays::NONE)?;
        self.listing.add(&machine.memory.terms, &machine.memory.limits, found)?;
        let ending = Ending::Answer(found.row, found.residual, found.is_undefined);
        self.observer.leaf(&mut self.scene, node, ending)?;
        if self.observer.has_enough() {
            self.prune(0, node)?;
        }
        Ok(())
    }

    /// Handles a leaf that solves the goal of a subsidiary tree. The tree belongs to the choice at `height`.
    fn prove(&mut self, leaf: NodeId, height: usize) -> Raised<Option<Next>> {
        let (machine, choice) = (&mut *self.scene.machine, &mut self.stack[height]);
        let (node, is_certain) = (choice.node, !machine.is_uncertain_since(choice.delays));
        let Ways::Subsidiary(_, subsidiary) = &mut choice.ways else {
            unreachable!("its tree is being built")
        };
        let (arrow, then) = match &mut **subsidiary {
            Subsidiary::Condition { arrow: Arrow::Negation, .. } if !is_certain => {
                // Only a table can tell whether the negation is false or undefined.
                choice.ways = Ways::MACHINE;
                self.observer.leaf(&mut self.scene, leaf, Ending::Answer(atom::NIL, atom::NIL, true))?;
                self.prune(height + 1, leaf)?;
                self.observer.decided(node);
                return Ok(None);
            }
            _ if !is_certain => return Err(tabling::uncertain(machine, choice.delays)),
            Subsidiary::FindAll { template, found, places, .. } => {
                places.push(found.add(&mut machine.memory, *template)?);
                return Ok(self.observer.leaf(&mut self.scene, leaf, Ending::Success).map(|()| None)?);
            }
            Subsidiary::Condition { arrow, then, is_proved, .. } => {
                *is_proved = true;
                (*arrow, *then)
            }
        };
        self.observer.leaf(&mut self.scene, leaf, Ending::Success)?;
        if arrow != Arrow::Soft {
            self.prune(height + 1, leaf)?;
        }
        self.observer.decided(node);
        Ok((arrow != Arrow::Negation).then(|| {
            let (arrival, goals) = self.child(height, Step::Then, then);
            (Arrival { after: leaf, ..arrival }, goals)
        }))
    }

    /// Removes the untried alternatives of all choices at `height` and above.
    fn prune(&mut self, height: usize, by: NodeId) -> Raised<()> {
        self.clean_up(height, None, by)?;
        self.scene.spend(self.stack.len().saturating_sub(height) / 4)?;
        for choice in self.stack.iter_mut().skip(height).rev() {
            for stub in choice.ways.prune(self.scene.machine) {
                self.observer.pruned(&mut self.scene, (choice.node, choice.depth), stub, by)?;
            }
        }
        Ok(())
    }

    /// Runs the cleanups of the machine's goals at `height` and above, which a cut or an exception is about to remove.
    fn clean_up(&mut self, height: usize, ball: Option<&Record>, node: NodeId) -> Raised<()> {
        let Some(choice) = self.stack.get(height) else { return Ok(()) };
        let machine = &mut *self.scene.machine;
        let before = machine.world.written().len();
        let outcome = guards::run_pruned(machine, choice.base.0, ball, self.span);
        if machine.world.written().len() > before {
            self.observer.wrote(node, &machine.world.written()[before..]);
        }
        outcome
    }

    /// Makes a child in which a body replaces the selected goal. A cut in the body acts as a cut in the place of
    /// that goal would.
    fn child(&mut self, height: usize, step: Step, body: Option<Cell>) -> Next {
        let choice = &mut self.stack[height];
        choice.has_child = true;
        let (arrival, selected, rest) = (choice.arrival(step), choice.selected, choice.rest);
        (arrival, body.map_or(rest, |body| self.push(body, selected, rest)))
    }

    /// Like `child`, but a cut in the body is local to the body.
    fn enclosed(&mut self, step: Step, body: Cell, rest: Goals) -> Next {
        let top = self.stack.len() - 1;
        let (selected, is_subsidiary) = (self.stack[top].selected, matches!(step, Step::Subsidiary));
        // Only a subsidiary tree leaves its parent a child that a cut could remove. Any other parent may be taken off
        // the stack, and the choices of the body then start at its height.
        let level = Level { height: top + usize::from(is_subsidiary), ..self.level() };
        self.stack[top].has_child |= !is_subsidiary;
        let pattern = Selected { level, is_subsidiary: selected.is_subsidiary || is_subsidiary, ..selected };
        (self.stack[top].arrival(step), self.push(body, pattern, rest))
    }

    /// Returns the next child of the latest choice. If there is no further child, the search leaves that choice.
    fn advance(&mut self) -> Raised<Option<Next>> {
        let top = self.stack.len() - 1;
        let (machine, choice) = (&mut *self.scene.machine, &mut self.stack[top]);
        let (node, selected, rest) = (choice.node, choice.selected, choice.rest);
        self.waker = Some(selected);
        if !matches!(choice.ways, Ways::Machine { started: Some(_), .. }) {
            machine.unwind_to(choice.base.0);
        }
        self.scene.lists.undo(choice.lists);
        if !self.keeps_history {
            self.scene.lists.forget(choice.lists);
        }
        let next = match &mut choice.ways {
            Ways::Cut => {
                choice.ways = Ways::None;
                if machine.is_uncertain_since(selected.level.delays) {
                    return Err(tabling::uncertain(machine, selected.level.delays));
                }
                self.prune(selected.level.height, node)?;
                Some(self.child(top, Step::Cut, None))
            }
            &mut Ways::Clauses(call, ref mut clauses) => match clauses.pop() {
                Some(clause) => Some(self.resolve(call, clause)?),
                None => None,
            },
            &mut Ways::Machine { run, started } => {
                let solved = self.solve(selected.term, run, started.map(|(started, _)| started), true)?;
                self.stack[top].ways = solved.map_or(Ways::None, |_| Ways::Machine { run, started: solved });
                match run {
                    Run::Whole(step) => solved.map(|_| self.child(top, step, None)),
                    Run::Unfolded { result, .. } => {
                        // The search for a best cost has failures of its own, which belong to no node.
                        self.scene.forget_emptied();
                        match solved.map(|_| self.unfolded(result)).transpose()? {
                            // The node has got a failure leaf, and may have further children.
                            Some(None) => return Ok(None),
                            next => next.flatten(),
                        }
                    }
                }
            }
            Ways::Branches(branches, taken) => {
                *taken += 1;
                let step = Step::Branch(*taken);
                branches.pop_front().map(|branch| self.child(top, step, Some(branch)))
            }
            &mut Ways::Test { condition, then, otherwise } => {
                choice.ways = Ways::None;
                self.observer.tests(&mut self.scene, node, condition, None);
                let holds = self.solve(condition, Run::Whole(Step::Solution), None, false)?.is_some();
                self.observer.tests(&mut self.scene, node, condition, Some(holds));
                let branch =
                    if holds { Some((Step::Then, then)) } else { otherwise.map(|body| (Step::Else, body)) };
                branch.map(|(step, body)| self.child(top, step, Some(body)))
            }
            &mut Ways::Unwrap(body) => {
                choice.ways = Ways::None;
                Some(self.enclosed(Step::Unwrapped, body, rest))
            }
            &mut Ways::Catch { ref mut goal, flag, catcher, recovery } => goal
                .take()
                .map(|body| {
                    // The machine looks for this choice point when it meets an unknown predicate.
                    self.scene.machine.push_choice(Alternative::Catch, &[flag, catcher, recovery]);
                    self.scene.machine.world.has_catches = true;
                    let rest = self.scene.lists.push(Item::LeaveCatch(flag), rest);
                    (body, rest)
                })
                .map(|(body, rest)| self.enclosed(Step::Unwrapped, body, rest)),
            Ways::Subsidiary(goal @ Some(_), _) => {
                let (body, end) = (
                    goal.take().unwrap_or(Cell::NIL),
                    self.scene.lists.push(Item::End(top), Goals::default()),
                );
                Some(self.enclosed(Step::Subsidiary, body, end))
            }
            Ways::Subsidiary(None, _) => self.conclude(top)?,
            Ways::None => None,
        };
        if next.is_none() {
            self.leave()?;
        } else if !self.keeps_history && self.stack[top].ways.is_exhausted() {
            // The last child takes the place of its parent. A cut that goes back to the parent's height still removes
            // exactly the choices that were made after it.
            let machine = &mut *self.scene.machine;
            self.stack.pop().inspect(|parent| machine.choices.cut(&mut machine.memory, parent.base.0));
        }
        Ok(next)
    }

    fn leave(&mut self) -> Result<(), Limit> {
        let Some(Choice { node, base, call, has_child, .. }) = self.stack.pop() else { return Ok(()) };
        self.scene.machine.close(base);
        if !has_child {
            self.observer.leaf(&mut self.scene, node, Ending::Failure)?;
        }
        self.scene.forget_emptied();
        let has_succeeded = call.map_or(has_child, |call| self.scene.lists[call].last_exit.is_some());
        self.observer.left(&mut self.scene, node, has_succeeded)
    }

    /// The child that follows a subsidiary tree which has been searched to its end.
    fn conclude(&mut self, top: usize) -> Raised<Option<Next>> {
        let (memory, choice) = (&mut self.scene.machine.memory, &mut self.stack[top]);
        let Ways::Subsidiary(_, subsidiary) = std::mem::replace(&mut choice.ways, Ways::None) else {
            return Ok(None);
        };
        let child = match *subsidiary {
            Subsidiary::Condition { is_proved: true, .. } => return Ok(None),
            Subsidiary::Condition { arrow, otherwise, has_else, .. } => has_else
                .then_some((if arrow == Arrow::Negation { Step::Negation } else { Step::Else }, otherwise)),
            Subsidiary::FindAll { list, found, places, .. } => {
                let base = found.paste(memory);
                let items: Vec<Cell> = places.iter().map(|place| memory.at(base + place)).collect();
                let items = memory.list(&items, Cell::NIL);
                (memory.unify(list, items)? && waiting::settle(memory)?).then_some((Step::Collected, None))
            }
        };
        self.observer.decided(choice.node);
        Ok(child.map(|(step, body)| self.child(top, step, body)))
    }

    fn resolve(&mut self, call: CallId, clause: ClauseRef) -> Raised<Next> {
        let (machine, top) = (&mut *self.scene.machine, self.stack.len() - 1);
        let (choice, source) = (&mut self.stack[top], ways::source(machine, clause));
        let memory = &mut machine.memory;
        let (first, count) =
            (memory.top(), source.map_or(0, |source| machine.program.clause(source).variables()));
        let mut variables = (0..count).map(|_| memory.variable()).collect();
        let (head, written) = resolve::instantiate(memory, &machine.database[clause].text, &mut variables);
        let (body, goal) =
            (control::to_body(memory, written)?, memory.unqualified(memory.resolve(choice.selected.term)));
        let unifies = memory.unify(head, goal)? && waiting::settle(memory)?;
        debug_assert!(unifies, "the head was tried when the node was built");
        let owner =
            self.scene.lists.activate(call, source, memory.structure(atom::NECK, &[head, written]), first);
        choice.has_child = true;
        let (arrival, level) =
            (choice.arrival(Step::Clause(owner, first)), Level { height: top, delays: choice.delays });
        let exit = self.scene.lists.push(Item::Exit(call), choice.rest);
        let pattern = Selected { term: body, owner, proved_in: owner, is_subsidiary: false, level };
        self.waker = Some(Selected { proved_in: choice.selected.proved_in, ..pattern });
        let is_fact = body == Cell::constant(atom::TRUE);
        let goals = if is_fact {
            exit
        } else {
            self.scene.lists.enter(call);
            self.push(body, pattern, exit)
        };
        Ok((arrival, goals))
    }

    /// Asks the machine for the first solution of a goal of the latest choice, or for the next solution if
    /// `started` is given. The boolean says whether there may be a further solution. With `shows_woken`, the goals
    /// that the end of the goal wakes are left ready for the next node. Any others run within the goal.
    fn solve(
        &mut self,
        goal: Cell,
        run: Run,
        started: Option<Started>,
        shows_woken: bool,
    ) -> Raised<Option<(Started, bool)>> {
        let Choice { node, selected, .. } = self.stack[self.stack.len() - 1];
        let span = match self.scene.clause(selected.owner).0 {
            Some(clause) => self.scene.program().clause(clause).span,
            None => self.span,
        };
        let machine = &mut *self.scene.machine;
        let started = started.unwrap_or_else(|| match run {
            Run::Whole(_) => machine.start(goal, Cell::NIL, span),
            Run::Unfolded { unfolder, result } => machine.start_in_library(unfolder, &[goal, result], span),
        });
        machine.handed_over = shows_woken.then(Vec::new);
        let (before, solved) = (machine.world.written().len(), machine.solve());
        machine.handed_over.take().into_iter().flatten().for_each(|goal| machine.memory.make_ready(goal));
        if machine.world.written().len() > before {
            self.observer.wrote(node, &machine.world.written()[before..]);
        }
        Ok(solved?.then(|| (started, machine.choices.height() > started.0 + 1)))
    }

    /// The child of the latest choice that the library has described. It is `None` if the child has failed immediately.
    fn unfolded(&mut self, result: Cell) -> Raised<Option<Next>> {
        let top = self.stack.len() - 1;
        match Child::read(&self.scene.machine.memory, result) {
            Child::Done(step) => Ok(Some(self.child(top, step, None))),
            Child::Call(goal) => {
                let body = self.body_of(goal);
                Ok(Some(self.enclosed(Step::Unwrapped, body, self.stack[top].rest)))
            }
            Child::Choice(decision, labeling) => self.choose(decision, labeling),
        }
    }

    /// Makes a choice of labeling. If propagation refutes it, this builds its failure leaf and returns `None`.
    fn choose(&mut self, decision: Decision, labeling: Cell) -> Raised<Option<Next>> {
        let (machine, top) = (&mut *self.scene.machine, self.stack.len() - 1);
        let before = Started(machine.choices.height());
        machine.push_choice(Alternative::Base, &[]);
        if selection::choose(&mut machine.memory, decision.relation, decision.variable, decision.value)? {
            machine.choices.cut(&mut machine.memory, before.0);
            // A labeling without a variable has nothing left to do, and gets no node.
            let is_done = machine.memory.is_ground(labeling)?;
            return Ok(Some(self.child(top, Step::Choice(decision), (!is_done).then_some(labeling))));
        }
        machine.close(before);
        let (arrival, _) = self.child(top, Step::Choice(Decision { fails: true, ..decision }), None);
        let leaf = self.observer.node(&mut self.scene, Some(arrival), Goals::default())?;
        self.observer.leaf(&mut self.scene, leaf, Ending::Failure)?;
        Ok(None)
    }

    /// Goes to the recovery of the `catch/3` that catches an exception of the latest node.
    fn throw(&mut self, ball: Record) -> Raised<Next> {
        let thrower = self.stack[self.stack.len() - 1].node;
        for height in (0..self.stack.len()).rev() {
            let machine = &mut *self.scene.machine;
            let Choice { base, rest, lists, ways: Ways::Catch { flag, catcher, recovery, .. }, .. } =
                self.stack[height]
            else {
                continue;
            };
            if !machine.memory.resolve(flag).is_reference()
                || !control::takes(&mut machine.memory, catcher, &ball)?
            {
                continue;
            }
            self.clean_up(height, Some(&ball), thrower)?;
            let machine = &mut *self.scene.machine;
            machine.unwind_to(base.0);
            self.scene.lists.undo(lists);
            let thrown = ball.thaw(&mut machine.memory);
            machine.memory.unify(catcher, thrown)?;
            let recovery =
                if waiting::settle(&mut machine.memory)? { recovery } else { Cell::constant(atom::FAIL) };
            let body = self.body_of(recovery);
            self.observer.leaf(&mut self.scene, thrower, Ending::Thrown)?;
            self.prune(height + 1, thrower)?;
            self.stack.truncate(height + 1);
            (self.stack[height].ways, self.waker) = (Ways::None, Some(self.stack[height].selected));
            return Ok(self.enclosed(Step::Caught, body, rest));
        }
        self.clean_up(0, Some(&ball), thrower)?;
        Err(Stop::Uncaught(ball).into())
    }
}
