//! The well-founded model of a ground program.
//!
//! Counters propagate true and false. Each undecided atom also keeps a *source*: a live rule whose
//! positive atoms have sources in turn, with no circle. Only atoms that lose theirs are looked at
//! again, and those that find no other are an unfounded set. A long chain thus costs its length.

use crate::document::Truth;
use crate::limit::Limit;
use crate::term::Heap;

#[derive(Clone, Copy)]
struct Rule {
    head: u32,
    /// Literals not yet true, and one more if some literal never will be.
    pending: u32,
    /// Positive literals without a source.
    unsourced: u32,
    dead: bool,
}

#[derive(Clone, Copy)]
pub struct Decision {
    pub truth: Truth,
    /// From 1. Whatever a value rests on has a lower number, or is in the same unfounded set.
    pub order: u32,
    /// The rule that proves a true atom, or the source of an undefined one.
    pub rule: Option<u32>,
}

/// Lists of rules in one pool; each entry names the next.
#[derive(Default)]
struct Lists(Vec<(u32, u32)>);

const END: u32 = u32::MAX;

impl Lists {
    fn push(&mut self, list: &mut u32, rule: u32) {
        self.0.push((rule, std::mem::replace(list, self.0.len() as u32)));
    }

    fn pop(&self, list: &mut u32) -> Option<usize> {
        let &(rule, next) = self.0.get(*list as usize)?;
        *list = next;
        Some(rule as usize)
    }
}

#[derive(Clone, Copy)]
struct Atom {
    decision: Decision,
    source: Option<u32>,
    /// The rules that it heads, less some that are dead.
    heads: u32,
    /// The rules that it stands in, plainly and negated.
    uses: [u32; 2],
}

pub struct Ground {
    atoms: Vec<Atom>,
    rules: Vec<Rule>,
    lists: Lists,
    /// Decided, with their uses not yet visited.
    decided: Vec<usize>,
    /// Their source may have died.
    shaken: Vec<usize>,
    order: u32,
}

impl Ground {
    pub fn new(atoms: usize) -> Self {
        let decision = Decision { truth: Truth::Undefined, order: 0, rule: None };
        let atoms = vec![Atom { decision, source: None, heads: END, uses: [END; 2] }; atoms];
        Self {
            atoms,
            rules: Vec::new(),
            lists: Lists::default(),
            decided: Vec::new(),
            shaken: Vec::new(),
            order: 0,
        }
    }

    /// `body` holds atoms and whether each is negated; `undefined` adds a literal of that value.
    pub fn rule(&mut self, head: u32, body: &[(u32, bool)], undefined: bool) {
        let number = self.rules.len() as u32;
        self.lists.push(&mut self.atoms[head as usize].heads, number);
        for &(atom, negated) in body {
            self.lists.push(&mut self.atoms[atom as usize].uses[usize::from(negated)], number);
        }
        let unsourced = body.iter().filter(|(_, negated)| !negated).count() as u32;
        self.rules.push(Rule {
            head,
            pending: body.len() as u32 + u32::from(undefined),
            unsourced,
            dead: false,
        });
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.lists.0)
    }

    /// Each round decides an atom or is the last.
    pub fn solve(mut self, heap: &mut Heap) -> Result<Self, Limit> {
        heap.steps += self.lists.0.len() as u64;
        for rule in 0..self.rules.len() {
            self.fire(rule);
        }
        let mut lost: Vec<usize> = (0..self.atoms.len()).collect();
        loop {
            self.propagate();
            self.withdraw_sources(&mut lost, &mut heap.steps);
            self.find_sources(&lost, &mut heap.steps);
            self.order += 1;
            for atom in lost.drain(..) {
                if self.atoms[atom].source.is_none() {
                    self.decide(atom, Truth::False, None);
                }
            }
            if self.decided.is_empty() {
                return Ok(self);
            }
            heap.check(0)?;
        }
    }

    fn is_undecided(&self, atom: usize) -> bool {
        self.atoms[atom].decision.truth == Truth::Undefined
    }

    fn decide(&mut self, atom: usize, truth: Truth, rule: Option<u32>) {
        if self.is_undecided(atom) {
            self.atoms[atom].decision = Decision { truth, order: self.order, rule };
            self.decided.push(atom);
        }
    }

    fn fire(&mut self, rule: usize) {
        if self.rules[rule].pending == 0 {
            self.order += 1;
            self.decide(self.rules[rule].head as usize, Truth::True, Some(rule as u32));
        }
    }

    fn propagate(&mut self) {
        while let Some(atom) = self.decided.pop() {
            let Atom { decision, uses, .. } = self.atoms[atom];
            let [mut satisfied, mut defeated] =
                if decision.truth == Truth::True { uses } else { [uses[1], uses[0]] };
            while let Some(rule) = self.lists.pop(&mut satisfied) {
                self.rules[rule].pending -= 1;
                self.fire(rule);
            }
            while let Some(rule) = self.lists.pop(&mut defeated) {
                self.rules[rule].dead = true;
                let head = self.rules[rule].head as usize;
                self.shaken.extend((self.atoms[head].source == Some(rule as u32)).then_some(head));
            }
        }
    }

    /// Takes the source from each shaken atom and from all whose sources rest on it.
    fn withdraw_sources(&mut self, lost: &mut Vec<usize>, steps: &mut u64) {
        while let Some(atom) = self.shaken.pop() {
            if !self.is_undecided(atom) || self.atoms[atom].source.take().is_none() {
                continue;
            }
            lost.push(atom);
            let mut uses = self.atoms[atom].uses[0];
            while let Some(rule) = self.lists.pop(&mut uses) {
                *steps += 1;
                self.rules[rule].unsourced += 1;
                let head = self.rules[rule].head as usize;
                self.shaken.extend((self.atoms[head].source == Some(rule as u32)).then_some(head));
            }
        }
    }

    fn find_sources(&mut self, lost: &[usize], steps: &mut u64) {
        let mut usable = Vec::new();
        for &atom in lost {
            let mut heads = self.atoms[atom].heads;
            let mut leading = true;
            while self.atoms[atom].source.is_none()
                && let Some(rule) = self.lists.pop(&mut heads)
            {
                *steps += 1;
                leading &= self.rules[rule].dead;
                if leading {
                    self.atoms[atom].heads = heads;
                }
                usable.push(rule);
                self.use_sources(&mut usable, steps);
            }
        }
    }

    /// Makes these rules sources where they can be, and then those that waited for their heads.
    fn use_sources(&mut self, rules: &mut Vec<usize>, steps: &mut u64) {
        while let Some(number) = rules.pop() {
            let Rule { head, unsourced, dead, .. } = self.rules[number];
            let atom = &mut self.atoms[head as usize];
            if !dead && unsourced == 0 && atom.source.is_none() {
                atom.source = Some(number as u32);
                let mut uses = atom.uses[0];
                while let Some(rule) = self.lists.pop(&mut uses) {
                    *steps += 1;
                    self.rules[rule].unsourced -= 1;
                    rules.push(rule);
                }
            }
        }
    }

    pub fn decision(&self, atom: usize) -> Decision {
        let Atom { decision, source, .. } = self.atoms[atom];
        Decision { rule: decision.rule.or(source), ..decision }
    }

    /// No decision's order is higher.
    pub fn decisions(&self) -> u32 {
        self.order
    }

    /// Whether no literal of the rule is false.
    pub fn is_live(&self, rule: usize) -> bool {
        !self.rules[rule].dead
    }

    /// Carries marks from rules to the undefined atoms that depend on them through live rules.
    pub fn spread<T: Copy>(&self, marked: impl Iterator<Item = (usize, T)>) -> Vec<Option<T>> {
        let mut marks = vec![None; self.atoms.len()];
        let mut pending: Vec<(usize, T)> = marked.collect();
        while let Some((rule, mark)) = pending.pop() {
            let head = self.rules[rule].head as usize;
            if self.is_live(rule) && self.is_undecided(head) && marks[head].is_none() {
                marks[head] = Some(mark);
                for mut uses in self.atoms[head].uses {
                    pending.extend(std::iter::from_fn(|| self.lists.pop(&mut uses)).map(|rule| (rule, mark)));
                }
            }
        }
        marks
    }
}
