//! The code that chooses the clauses of a static procedure: a decision tree, grown on demand.
//!
//! A node holds the clauses that the tests on its path have not ruled out. When a call first reaches
//! a node, the node gets its code: the switch that rules out most clauses for that call, or a chain
//! that tries the clauses in order if no switch helps. As a result, any argument that calls bind is
//! indexed, and a comparison that rules out all other clauses leaves no choice point.
//! The idea is that of Santos Costa, Sagonas and Lopes, "Demand-driven
//! indexing of Prolog clauses", 2007.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::demands::{self, Demand, Demands, Outcome, Test};
use super::first_goal;
use crate::prolog::code::{Address, Case, CaseId, Code, FAIL, Instruction, PerfectHash, Register};
use crate::prolog::database::{ClauseRef, ProcedureId, Text};
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Place, Relation, Tag};
use crate::term::atom;

/// Tests are proposed by a sample of at most this many clauses.
const FEW: usize = 8;
/// A switch with at most this many keys gets a perfect hash function.
const MOST_PERFECT: usize = 16;
/// A chain of up to this many clauses is always left as it is.
const MANY: usize = 48;
/// The largest number of switches on a path of the tree.
const DEEPEST: usize = 12;
/// The first `SPECULATIVE` switches of a path are made even if they rule out no clause for the current
/// call, because they may help later calls.
const SPECULATIVE: usize = 3;

/// A case of a switch that no call has taken yet.
struct Node {
    switch: Rc<Switch>,
    case: CaseId,
    /// The outcome that leads to this case, or `None` if the test must be made again for it.
    outcome: Option<Outcome>,
    /// The clauses of this case only. The switch holds those that every case has.
    own: SmallVec<[ClauseRef; 4]>,
}

struct Switch {
    address: Address,
    procedure: ProcedureId,
    test: Test,
    /// The outcomes of the tests on the path to this switch.
    known: Vec<(Test, Outcome)>,
    /// The clauses that belong to every case.
    shared: Vec<ClauseRef>,
}

/// The nodes that `Select` instructions stand for.
#[derive(Default)]
pub struct Selection {
    nodes: Vec<Option<Node>>,
    listed_clauses: usize,
}

impl Selection {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.nodes) + self.listed_clauses * size_of::<ClauseRef>()
    }
}

/// Emits the root of a procedure's tree, and returns its address. The arguments of the first call to the
/// procedure must be in the registers.
pub fn root(machine: &mut Machine, procedure: ProcedureId) -> Address {
    let clauses = machine.database.alive(procedure);
    Grower { machine, procedure, clauses, known: Vec::new() }.code()
}

/// Emits the code of a node that a call has reached for the first time, and returns its address.
pub fn grow(machine: &mut Machine, node: u32) -> Address {
    let node =
        machine.selection.nodes[node as usize].take().expect("its case leads elsewhere once it is grown");
    let Switch { procedure, test, ref known, ref shared, .. } = *node.switch;
    let known = known.iter().copied().chain(node.outcome.map(|outcome| (test, outcome))).collect();
    let clauses = machine.database.merged(&node.own, shared);
    let address = Grower { machine, procedure, clauses, known }.code();
    machine.code.cases[node.case as usize].target = address;
    if let Some(Outcome::Key(key)) = node.outcome {
        fuse(&mut machine.code, node.switch.address, key, address);
    }
    address
}

/// Puts an `Unpack` before a switch, if the code for this key starts by taking apart the term that the
/// switch looks at. One instruction then does both.
fn fuse(code: &mut Code, switch: Address, key: Cell, case: Address) {
    let general = code.instructions[switch as usize];
    if let Instruction::SwitchOnKey { place, .. } = general
        && let Instruction::GetVariables(term, header, parts)
        | Instruction::GetPair { term, header, parts, .. } = code.instructions[case as usize]
        && (header, term, 0) == (key, place.argument.into(), place.inner)
    {
        let otherwise = code.emit(general);
        code.instructions[switch as usize] =
            Instruction::Unpack { term, header, parts, then: case + 1, otherwise };
    }
}

struct Grower<'g, 'p> {
    machine: &'g mut Machine<'p>,
    procedure: ProcedureId,
    /// The clauses that have not been ruled out, in the order of the text.
    clauses: Vec<ClauseRef>,
    known: Vec<(Test, Outcome)>,
}

/// A case's key, its outcome and its own clauses.
type Branch = (Cell, Option<Outcome>, SmallVec<[ClauseRef; 4]>);

/// Makes room for the cases of a switch. Returns its instruction, and the case of each branch. The last two
/// branches of a switch on keys are for a variable, and for any key that has no branch.
fn add_cases(code: &mut Code, test: Test, branches: &[Branch]) -> (Instruction, Vec<CaseId>) {
    let cases = code.cases.len() as CaseId;
    let mut ids: Vec<CaseId> = (cases..).take(branches.len()).collect();
    let mut count = branches.len();
    let instruction = match test {
        Test::Key(place) => {
            let keys: Vec<Cell> = branches[..count - 1].iter().map(|&(key, ..)| key).collect();
            if let Some(hash) = (keys.len() <= MOST_PERFECT).then(|| PerfectHash::find(&keys)).flatten() {
                ids = keys.iter().map(|&key| cases + 1 + hash.slot(key) as CaseId).chain([cases]).collect();
                count = 1 + hash.slots();
                Instruction::SwitchOnKey { place, hash, cases: cases + 1 }
            } else {
                code.hashed.push(keys.into_iter().zip(cases..).collect());
                Instruction::SwitchOnHash {
                    place,
                    other: ids[count - 1],
                    table: code.hashed.len() as u32 - 1,
                }
            }
        }
        Test::Tag(place) => Instruction::SwitchOnTag { place, cases },
        Test::Pair(left, right) => Instruction::SwitchOnPair { left, right, cases },
        Test::Integer(left, right) => Instruction::SwitchOnInteger { left, right, cases },
    };
    // The key of a variable has a slot of its own, so it can mark the empty slots.
    code.cases.resize(cases as usize + count, Case { key: Cell::ANY, target: FAIL });
    (instruction, ids)
}

impl Grower<'_, '_> {
    fn code(mut self) -> Address {
        self.machine.memory.steps += self.clauses.len() as u64 / 2;
        if self.clauses.len() > 1 && !self.known.is_empty() {
            // A clause that is sure to reach its cut needs no choice point, since the others are never tried.
            let first = self.code_of(self.clauses[0]);
            if let Instruction::Commit { .. } = self.machine.code.instructions[first as usize] {
                return first;
            }
        }
        let Some(test) = self.best_test() else {
            return match self.needs_database() {
                true => self.machine.code.emit(Instruction::Search(self.procedure)),
                false => self.chain(),
            };
        };
        let (branches, shared) = match test {
            Test::Key(place) => self.by_key(place),
            Test::Tag(_) => (self.by_outcome(test, Tag::ALL.map(Outcome::Tag)), Vec::new()),
            _ => (self.by_outcome(test, Relation::ALL.map(Outcome::Relation)), Vec::new()),
        };
        let Self { machine, procedure, known, .. } = self;
        // Each key would get its own chain of all the shared clauses, which takes quadratic space.
        if branches.len().min(shared.len()) > 2 * FEW {
            return machine.code.emit(Instruction::Search(procedure));
        }
        let (code, selection) = (&mut machine.code, &mut machine.selection);
        selection.listed_clauses += shared.len();
        let (instruction, ids) = add_cases(code, test, &branches);
        let address = code.emit(instruction);
        let switch = Rc::new(Switch { address, procedure, test, known, shared });
        for (case, (key, outcome, own)) in ids.into_iter().zip(branches) {
            let mut target = FAIL;
            if !(own.is_empty() && switch.shared.is_empty()) {
                target = code.emit(Instruction::Select(selection.nodes.len() as u32));
                selection.listed_clauses += own.len();
                selection.nodes.push(Some(Node { switch: switch.clone(), case, outcome, own }));
            }
            code.cases[case as usize] = Case { key, target };
        }
        address
    }

    /// Whether many clauses are left, and the call has what only the database can index: a float, a large integer
    /// or the inner parts of a structure.
    fn needs_database(&self) -> bool {
        let Machine { memory, registers, database, .. } = &*self.machine;
        let arguments = &registers[..database[self.procedure].arity as usize];
        self.clauses.len() > MANY && arguments.iter().any(|&argument| memory.resolve(argument).is_block())
    }

    fn demands(&self, clause: ClauseRef) -> Demands {
        let Text::Stored(head, body, _) = self.machine.database[clause].text else { return Demands::new() };
        demands::of(self.machine.program, &self.machine.memory.terms, head, body, &self.known)
    }

    fn starts_with_cut(&self, clause: ClauseRef) -> bool {
        let Text::Stored(_, body, _) = self.machine.database[clause].text else { return false };
        first_goal(&self.machine.memory.terms, body).0 == atom::CUT
    }

    /// The outcome of a test for the current call.
    fn outcome(&self, test: Test) -> Outcome {
        let memory = &self.machine.memory;
        let term = |place: Place| memory.term_at(&self.machine.registers[..], place);
        match test {
            Test::Key(place) => Outcome::Key(memory.key(term(place))),
            Test::Tag(place) => Outcome::Tag(term(place).tag()),
            Test::Pair(left, right) => Outcome::Relation(memory.relation(term(left), term(right))),
            Test::Integer(left, right) => Outcome::Relation(memory.relation(term(left), Cell::small(right))),
        }
    }

    /// The test that leaves the fewest clauses for the current call, judged by a sample of the clauses.
    fn best_test(&self) -> Option<Test> {
        if self.clauses.len() < 2 || self.known.len() >= DEEPEST {
            return None;
        }
        let sample = self.clauses.iter().step_by(self.clauses.len().div_ceil(FEW));
        let sample: Vec<Demands> = sample.map(|&clause| self.demands(clause)).collect();
        // If the first clause cuts as soon as its head matches, then only its own tests are worth making.
        let proposers =
            if self.clauses.len() <= FEW / 2 && self.starts_with_cut(self.clauses[0]) { 1 } else { FEW };
        let proposed = sample.iter().take(proposers).flatten().map(|&(test, _)| test);
        let mut new = proposed.filter(|&test| self.known.iter().all(|&(made, _)| made != test));
        let left_by = |test: Test| {
            let outcome = Some(self.outcome(test)).filter(|outcome| !outcome.is_unknown())?;
            let left = sample.iter().filter(|demands| admit(demands, test, outcome)).count();
            (left < sample.len() || self.known.len() < SPECULATIVE).then_some((left, test))
        };
        let best = new.clone().filter_map(left_by).min_by_key(|&(left, _)| left);
        // Later calls may bind an argument that this call leaves unbound. So there is always a switch on
        // the first argument, and on any argument if there are many clauses.
        let is_wanted = |test: &Test| match *test {
            Test::Key(place) => place.inner == 0 && (place.argument == 0 || self.clauses.len() > FEW),
            _ => false,
        };
        best.map(|(_, test)| test).or_else(|| new.find(is_wanted))
    }

    /// Returns the cases of a switch on keys, and the clauses that have no key in this place. If the
    /// current call has a variable there, sorting the clauses by key is put off until a call has a key.
    fn by_key(&mut self, place: Place) -> (Vec<Branch>, Vec<ClauseRef>) {
        let unbound = Some(Outcome::Key(Cell::ANY));
        if self.outcome(Test::Key(place)).is_unknown() {
            let branches = [unbound, None].map(|outcome| (Cell::ANY, outcome, SmallVec::new()));
            return (branches.into(), std::mem::take(&mut self.clauses));
        }
        let (mut branches, mut shared, mut keyed) = (Vec::<Branch>::new(), Vec::new(), SmallVec::new());
        let mut positions = FxHashMap::<Cell, CaseId>::default();
        for &clause in &self.clauses {
            let Text::Stored(head, ..) = self.machine.database[clause].text else {
                unreachable!("it is static")
            };
            let Some(key) = demands::key(&self.machine.memory.terms, head, place) else {
                shared.push(clause);
                continue;
            };
            let position = *positions.entry(key).or_insert(branches.len() as CaseId) as usize;
            if position == branches.len() {
                branches.push((key, Some(Outcome::Key(key)), SmallVec::new()));
            }
            branches[position].2.push(clause);
            keyed.push(clause);
        }
        branches.extend([(Cell::ANY, unbound, keyed), (Cell::ANY, unbound, SmallVec::new())]);
        (branches, shared)
    }

    /// Returns the cases of a switch that has a fixed list of outcomes.
    fn by_outcome(&self, test: Test, outcomes: [Outcome; 5]) -> Vec<Branch> {
        let mut branches = outcomes.map(|outcome| (Cell::ANY, Some(outcome), SmallVec::new()));
        for &clause in &self.clauses {
            let demands = self.demands(clause);
            for (_, outcome, own) in &mut branches {
                own.extend(outcome.filter(|&outcome| admit(&demands, test, outcome)).map(|_| clause));
            }
        }
        branches.into()
    }

    /// The address of a clause's code, after those of its first instructions whose tests are known to hold.
    fn code_of(&mut self, clause: ClauseRef) -> Address {
        let has_compared =
            self.known.iter().any(|(test, _)| matches!(test, Test::Pair(..) | Test::Integer(..)));
        let demands = if has_compared { self.demands(clause) } else { Demands::new() };
        let guard = demands.iter().find(|(_, demand)| matches!(demand, Demand::Guard(_)));
        let skips_guard = guard.is_some_and(|&(test, _)| demands::has_ordered(&self.known, test));
        let start = self.machine.code_of(clause, skips_guard);
        let code = &self.machine.code.instructions[start as usize..];
        start + code.iter().take_while(|&&instruction| self.is_known_to_hold(instruction)).count() as Address
    }

    /// Whether an instruction would succeed and change nothing, while the registers hold the call's arguments.
    fn is_known_to_hold(&self, instruction: Instruction) -> bool {
        let holds = |place: Place, register: Register| (register, 0) == (place.argument.into(), place.inner);
        self.known.iter().any(|&known| match (instruction, known) {
            (Instruction::GetConstant(register, constant), (Test::Key(place), Outcome::Key(key))) => {
                holds(place, register) && key == constant
            }
            (Instruction::Type { passing, term, .. }, (Test::Tag(place), Outcome::Tag(tag))) => {
                holds(place, term) && passing.surely(tag)
            }
            _ => false,
        })
    }

    /// Emits code that tries every remaining clause in order.
    fn chain(mut self) -> Address {
        let addresses: Vec<Address> =
            std::mem::take(&mut self.clauses).into_iter().map(|clause| self.code_of(clause)).collect();
        let Self { machine, procedure, .. } = self;
        let [first, ref middle @ .., last] = addresses[..] else {
            return addresses.first().copied().unwrap_or(FAIL);
        };
        let code = &mut machine.code;
        let arity = machine.database[procedure].arity;
        let start = code.emit(Instruction::TryClause { clause: first, arity });
        code.instructions.extend(middle.iter().map(|&clause| Instruction::RetryClause { clause, arity }));
        code.emit(Instruction::TrustClause { clause: last, arity });
        start
    }
}

fn admit(demands: &[(Test, Demand)], test: Test, outcome: Outcome) -> bool {
    demands.iter().all(|&(own, demand)| own != test || demand.admits(outcome))
}
