//! The residual program: answers that rest on conditions, and their settlement at completion.

use std::num::NonZeroU32;
use std::ops::Index;

use rustc_hash::FxHashMap;

use super::Halt;
use super::machine::{Activation, Solver};
use super::tables::TableId;
use super::well_founded::Ground;
use crate::document::{Diagnostic, Severity, Truth};
use crate::limit::Limit;
use crate::program::ClauseId;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AtomId(pub u32);

/// The head of a shared list of conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LinkId(u32);

impl LinkId {
    pub const NONE: Self = Self(u32::MAX);
}

/// A literal that floundered or raised an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SiteId(NonZeroU32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// A row of a table.
    Holds(TableId, u32),
    /// The negation of a ground table.
    Absent(TableId),
    Undefined,
    /// Could not be evaluated. It counts as undefined, and marks what depends on it.
    Stuck(SiteId),
}

#[derive(Clone, Copy)]
pub struct Link {
    pub condition: Condition,
    /// The position in the body of the literal that it stands for.
    pub position: u32,
    next: LinkId,
}

/// A row that has had a condition, or any row when derivations are kept.
pub struct Atom {
    /// `None` until it is proved or settled.
    pub truth: Option<Truth>,
    /// When it got its value. Until then, its number within the settlement.
    pub time: u32,
    /// Before settlement, some derivation floundered; after it, the value is unknown for that reason.
    pub floundered: Option<SiteId>,
    /// Its latest derivation; once it has a value, the one that shows it.
    derivation: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct Derivation {
    pub clause: ClauseId,
    pub links: LinkId,
    /// When derivations are kept, where the values of the clause's variables start in `values`.
    values: u32,
    earlier: Option<u32>,
}

#[derive(Default)]
pub struct Residual {
    atoms: Vec<Atom>,
    derivations: Vec<Derivation>,
    links: Vec<Link>,
    values: Vec<Term>,
    sites: Vec<Diagnostic>,
    site_ids: FxHashMap<(u32, bool), SiteId>,
    clock: u32,
}

impl Index<AtomId> for Residual {
    type Output = Atom;

    #[inline]
    fn index(&self, id: AtomId) -> &Atom {
        &self.atoms[id.0 as usize]
    }
}

impl Residual {
    #[inline]
    pub fn tick(&mut self) -> u32 {
        self.clock += 1;
        self.clock
    }

    pub fn link(&mut self, condition: Condition, position: u32, next: LinkId) -> LinkId {
        self.links.push(Link { condition, position, next });
        LinkId(self.links.len() as u32 - 1)
    }

    /// The latest first.
    pub fn links(&self, first: LinkId) -> impl Iterator<Item = &Link> {
        std::iter::successors(self.links.get(first.0 as usize), |link| self.links.get(link.next.0 as usize))
    }

    /// The latest first, with their numbers. A true atom's first is its proof. An undefined one's
    /// first has no false condition, and never leads back to it through positive conditions alone.
    pub fn derivations(&self, atom: AtomId) -> impl Iterator<Item = (u32, &Derivation)> {
        let with_data = |number: u32| (number, &self.derivations[number as usize]);
        std::iter::successors(self[atom].derivation.map(with_data), move |(_, derivation)| {
            derivation.earlier.map(with_data)
        })
    }

    /// Makes an atom true, where no derivation is kept.
    pub fn prove(&mut self, atom: Option<AtomId>) {
        let time = self.tick();
        if let Some(atom) = atom.map(|id| &mut self.atoms[id.0 as usize]).filter(|atom| atom.truth.is_none())
        {
            (atom.truth, atom.time) = (Some(Truth::True), time);
        }
    }

    pub fn values(&self, derivation: &Derivation, variables: u32) -> &[Term] {
        &self.values[derivation.values as usize..][..variables as usize]
    }

    pub fn find_site(&self, key: (u32, bool)) -> Option<SiteId> {
        self.site_ids.get(&key).copied()
    }

    pub fn add_site(&mut self, key: (u32, bool), diagnostic: Diagnostic) -> SiteId {
        let id = SiteId(NonZeroU32::MIN.saturating_add(self.sites.len() as u32));
        self.sites.push(diagnostic);
        self.site_ids.insert(key, id);
        id
    }

    pub fn site(&self, id: SiteId) -> &Diagnostic {
        &self.sites[id.0.get() as usize - 1]
    }

    /// Counts what settlement will need as well.
    pub fn bytes(&self) -> usize {
        2 * (size_of_val(&*self.atoms) + size_of_val(&*self.derivations) + size_of_val(&*self.links))
            + size_of_val(&*self.values)
    }
}

/// A condition as the settlement of one cluster sees it.
enum Standing {
    Known(Truth, Option<SiteId>),
    /// An atom of this settlement, and whether it is negated.
    Open(u32, bool),
}

impl Solver<'_> {
    /// `None` while the row's conditions are not settled.
    pub fn truth(&self, table: TableId, row: u32) -> Option<Truth> {
        self.tables[table].rows.atom(row).map_or(Some(Truth::True), |atom| self.residual[atom].truth)
    }

    /// The value of a ground call, if it is known.
    pub fn ground_truth(&self, table: TableId) -> Option<Truth> {
        match self.tables[table].rows.len() {
            0 => self.tables[table].is_complete().then_some(Truth::False),
            _ => self.truth(table, 0),
        }
    }

    /// The floundering that leaves a settled row's value unknown.
    pub fn floundering(&self, table: TableId, row: u32) -> Option<&Diagnostic> {
        let atom = &self.residual[self.tables[table].rows.atom(row)?];
        atom.floundered.filter(|_| atom.truth == Some(Truth::Undefined)).map(|site| self.residual.site(site))
    }

    /// Records how a row was derived, unless it is true already.
    pub(super) fn derive(&mut self, activation: &Activation, row: u32) -> Result<(), Limit> {
        let (table, residual) = (&mut self.tables[activation.owner], &mut self.residual);
        let id = table.rows.atom(row).unwrap_or_else(|| {
            residual.atoms.push(Atom { truth: None, time: 0, floundered: None, derivation: None });
            AtomId(residual.atoms.len() as u32 - 1)
        });
        table.rows.set_atom(row, id);
        if residual[id].truth.is_some() {
            return Ok(());
        }
        table.conditional |= activation.conditional;
        let (time, values) = (residual.tick(), residual.values.len() as u32);
        let atom = &mut residual.atoms[id.0 as usize];
        let earlier = atom.derivation.replace(residual.derivations.len() as u32);
        residual.derivations.push(Derivation {
            clause: activation.clause,
            links: activation.links,
            values,
            earlier,
        });
        atom.floundered = atom.floundered.or(activation.floundered);
        if !activation.conditional {
            (atom.truth, atom.time) = (Some(Truth::True), time);
        }
        if self.recording {
            let variables = self.program.clause(activation.clause).variables();
            self.heap.freeze_cells(activation.frame, variables, &mut residual.values)?;
        }
        Ok(())
    }

    fn standing(&self, condition: Condition) -> Standing {
        let (table, row, negated) = match condition {
            Condition::Undefined => return Standing::Known(Truth::Undefined, None),
            Condition::Stuck(site) => return Standing::Known(Truth::Undefined, Some(site)),
            Condition::Absent(table) if self.tables[table].rows.len() == 0 => {
                return Standing::Known(Truth::True, None);
            }
            Condition::Absent(table) => (table, 0, true),
            Condition::Holds(table, row) => (table, row, false),
        };
        match self.tables[table].rows.atom(row).map(|atom| &self.residual[atom]) {
            Some(Atom { truth: None, time, .. }) => Standing::Open(*time, negated),
            Some(Atom { truth: Some(Truth::Undefined), floundered, .. }) => {
                Standing::Known(Truth::Undefined, *floundered)
            }
            Some(Atom { truth: Some(Truth::False), .. }) if negated => Standing::Known(Truth::True, None),
            Some(Atom { truth: Some(Truth::False), .. }) => Standing::Known(Truth::False, None),
            _ => Standing::Known(if negated { Truth::False } else { Truth::True }, None),
        }
    }

    /// Gives each conditional row of the open tables from `position` on its well-founded value.
    #[inline(never)]
    pub(super) fn settle(&mut self, position: usize) -> Result<(), Halt> {
        let tables =
            self.open[position..].iter().map(|&id| &self.tables[id]).filter(|table| table.conditional);
        let all = tables.flat_map(|table| (0..table.rows.len()).filter_map(|row| table.rows.atom(row)));
        let atoms: Vec<AtomId> = all.filter(|&atom| self.residual[atom].truth.is_none()).collect();
        for (number, atom) in (0..).zip(&atoms) {
            self.residual.atoms[atom.0 as usize].time = number;
        }
        // For each rule of the ground program: its derivation, and where it is stuck.
        let (mut ground, mut origins) = (Ground::new(atoms.len()), Vec::new());
        let mut body = Vec::new();
        for (head, &atom) in (0..).zip(&atoms) {
            'derivations: for (number, derivation) in self.residual.derivations(atom) {
                let (mut undefined, mut stuck) = (false, None);
                body.clear();
                for link in self.residual.links(derivation.links) {
                    match self.standing(link.condition) {
                        Standing::Open(atom, negated) => body.push((atom, negated)),
                        Standing::Known(Truth::True, _) => {}
                        Standing::Known(Truth::False, _) => continue 'derivations,
                        Standing::Known(Truth::Undefined, site) => {
                            (undefined, stuck) = (true, stuck.or(site))
                        }
                    }
                }
                ground.rule(head, &body, undefined);
                origins.push((number, stuck));
            }
            self.heap.check(self.bytes() + ground.bytes())?;
        }
        let model = ground.solve(&mut self.heap)?;
        let stuck = origins.iter().enumerate().filter_map(|(rule, &(_, site))| Some((rule, site?)));
        let mut sites =
            stuck.clone().filter(|&(rule, _)| model.is_live(rule)).map(|(_, site)| self.residual.site(site));
        if let Some(error) = sites.find(|site| site.severity == Severity::Error) {
            return Err(Halt::Error(Box::new(error.clone())));
        }
        let floundered = model.spread(stuck);
        for (number, id) in atoms.into_iter().enumerate() {
            let (decision, atom) = (model.decision(number), &mut self.residual.atoms[id.0 as usize]);
            (atom.truth, atom.time) = (Some(decision.truth), self.residual.clock + decision.order);
            atom.floundered = floundered[number];
            atom.derivation = decision.rule.map(|rule| origins[rule as usize].0).or(atom.derivation);
        }
        self.residual.clock += model.decisions();
        Ok(())
    }
}
