//! The goals of a grammar, as an observer of the search needs them.

use super::{Activation, Cell, Scene, Selected};
use crate::limit::Limit;
use crate::program::{GrammarRule, Part};
use crate::prolog::memory::{Memory, Numbering, copy};
use crate::syntax::DoubleQuotes;
use crate::term::{Term, atom};

/// A call of a nonterminal, taken apart. Its terms are resolved.
#[derive(Clone, Copy)]
pub struct Nonterminal {
    /// The call without its two lists.
    pub written: Cell,
    pub from: Cell,
    pub to: Cell,
}

impl Scene<'_, '_> {
    /// The grammar rule that an activation applies, if it applies one.
    pub fn grammar_rule(&self, activation: Activation) -> Option<GrammarRule> {
        self.program().grammar.rule(self.clause(activation).0?)
    }

    /// The part of a grammar rule that a goal was made from. A goal that is built at run time has none.
    pub fn grammar_part(&mut self, selected: Selected) -> Option<Part> {
        let clause = self.clause(selected.owner).0.filter(|_| self.grammar_rule(selected.owner).is_some())?;
        let (first, count) = (self.lists.frame(selected.owner), self.program().clause(clause).variables());
        let goal = as_in_clause(&mut self.machine.memory, selected.term, first..first + count)?;
        self.program().grammar.part_of_goal(clause, goal)
    }

    /// A term over the variables of an activation's clause, with their present values.
    pub fn instance(&mut self, activation: Activation, term: Term) -> Cell {
        let first = self.lists.frame(activation);
        let count = self.clause(activation).0.map_or(0, |clause| self.program().clause(clause).variables());
        let mut variables = (first..first + count).map(Cell::reference).collect();
        self.machine.memory.steps += u64::from(count / 8);
        copy::import(&mut self.machine.memory, term, &mut variables)
    }

    /// Takes a goal apart, if it calls a nonterminal.
    pub fn nonterminal(&mut self, goal: Cell) -> Option<Nonterminal> {
        let (program, memory) = (self.program(), &mut self.machine.memory);
        let goal = memory.unqualified(memory.resolve(goal));
        let (name, arity) = memory.functor(goal).filter(|&called| program.grammar.is_nonterminal(called))?;
        let (own, from, to) = (arity - 2, memory.arg(goal, arity - 2), memory.arg(goal, arity - 1));
        let args = memory.args(goal)[..own as usize].to_vec();
        Some(Nonterminal { written: memory.structure(name, &args), from, to })
    }

    /// Takes a call of `phrase` apart, if its grammar body is a control construct. That body is what was `written`.
    pub fn phrase_of_construct(&self, goal: Cell) -> Option<Nonterminal> {
        let (memory, goal) = (&self.machine.memory, self.resolve(goal));
        let (name, arity @ 2..=3) = memory.functor(goal)? else { return None };
        let (written, from) = (memory.arg(goal, 0), memory.arg(goal, 1));
        let to = if arity == 3 { memory.arg(goal, 2) } else { Cell::NIL };
        // For a string, the parts of the body work on a list that the goal does not hold.
        let is_string = from != Cell::NIL && from.as_constant().is_some();
        let is_construct =
            memory.terms.text(name) == "phrase" && split(memory, written).is_some() && !is_string;
        is_construct.then_some(Nonterminal { written, from, to })
    }

    /// The name and arity of a goal.
    pub fn functor(&self, goal: Cell) -> Option<(Term, u32)> {
        self.machine.memory.functor(self.resolve(goal))
    }

    /// Adds the items of the list `from` to `words`, up to its tail `to`. Returns `false` if `to` is not in `from`
    /// itself, though it may be equal to a tail. All items have then been added.
    pub fn words_between(&mut self, from: Cell, to: Cell, words: &mut Vec<Cell>) -> bool {
        let memory = &mut self.machine.memory;
        let (mut rest, to) = (memory.resolve(from), memory.resolve(to));
        // The loop ends at the end of the list, at the latest.
        while rest != to {
            let Some((word, tail)) = memory.pair(rest, atom::CONS) else { return false };
            words.push(word);
            (rest, memory.steps) = (tail, memory.steps + 1);
        }
        true
    }

    /// As `export`, for several terms that share their variables. They become the arguments of one term.
    pub fn export_all(&mut self, cells: &[Cell]) -> Result<Term, Limit> {
        let (memory, mut numbering) = (&mut self.machine.memory, Numbering::default());
        let terms: Result<Vec<Term>, Limit> =
            cells.iter().map(|&cell| numbering.export(memory, cell)).collect();
        memory.steps += cells.len() as u64;
        Ok(memory.terms.compound(atom::COMMA, &terms?))
    }
}

/// A goal as it stands in the text of its clause, whose variables are at the addresses `frame`. The instance of a
/// clause refers to those addresses, so the goal is copied without following any binding. Returns `None` if the goal
/// has any other variable.
fn as_in_clause(memory: &mut Memory, goal: Cell, frame: std::ops::Range<u32>) -> Option<Term> {
    // The flag of a structure says that its arguments have been copied to the end of `built`.
    let (mut pending, mut built) = (vec![(goal, false)], Vec::new());
    // The loop ends, because each structure is replaced once by its smaller arguments.
    while let Some((cell, is_ready)) = pending.pop() {
        memory.steps += 1;
        if cell.is_reference() {
            built.push(Term::var(frame.contains(&cell.address()).then(|| cell.address() - frame.start)?));
        } else if !cell.is_structure() {
            built.push(Numbering::default().export(memory, cell).ok()?);
        } else if is_ready {
            let (header, first) = (memory.header(cell), built.len() - memory.args(cell).len());
            let compound = memory.terms.compound(header.name(), &built[first..]);
            built.truncate(first);
            built.push(compound);
        } else {
            pending.push((cell, true));
            pending.extend(memory.args(cell).iter().rev().map(|&arg| (arg, false)));
        }
    }
    built.pop()
}

/// The operator and the two sides of a grammar body that is a control construct.
fn split(memory: &Memory, body: Cell) -> Option<(Term, (Cell, Cell))> {
    [atom::COMMA, atom::ARROW, atom::OR].into_iter().find_map(|name| Some((name, memory.pair(body, name)?)))
}

/// The goal for `phrase(Body, From, To)` if `Body` is a control construct: the same construct, with a call of
/// `phrase/3` for each of its other parts. It means what `grammar_goal/4` of the library makes of the body.
pub fn opened(memory: &mut Memory, body: Cell, [from, to]: [Cell; 2]) -> Option<Cell> {
    split(memory, body)?;
    let root = memory.variable().address();
    // Each goal is written to the address that comes with it.
    let mut pending = vec![(root, body, from, to)];
    // The loop ends, because each part is replaced by its smaller parts. A body that shares its parts may be much
    // larger than its cells, so the parts are counted.
    let mut visited = 0;
    while let Some((address, part, from, to)) = pending.pop() {
        memory.visit(&mut visited, 1).ok()?;
        let goal = match split(memory, part) {
            Some((name, (left, right))) => {
                let (middle, goal) = (memory.variable(), memory.structure(name, &[Cell::NIL; 2]));
                let (left_end, right_start) = if name == atom::OR { (to, from) } else { (middle, middle) };
                pending.push((goal.address() + 1, left, from, left_end));
                pending.push((goal.address() + 2, right, right_start, to));
                goal
            }
            None => match memory.functor(part) {
                // A cut must stay in the construct, where it can cut the other parts.
                Some(name @ ((atom::CUT, 0) | (atom::CURLY, 1))) => {
                    let goal = if name.0 == atom::CUT { part } else { memory.arg(part, 0) };
                    let same = memory.structure(atom::EQUALS, &[from, to]);
                    memory.structure(atom::COMMA, &[goal, same])
                }
                _ => memory.named("phrase", &[part, from, to]),
            },
        };
        memory.overwrite(address, goal);
    }
    Some(memory.at(root))
}

/// The list of codes for a string. Any other term is returned as it is.
pub fn as_codes(memory: &mut Memory, list: Cell) -> Cell {
    let Some(constant) = list.as_constant() else { return list };
    let codes = DoubleQuotes::Codes.read(&mut memory.terms, constant);
    copy::import(memory, codes, &mut Vec::new())
}
