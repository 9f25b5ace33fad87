//! Clause indexes, built on first use for whichever arguments a call binds.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{ClauseId, PredicateId, Program};
use crate::limit::Limit;
use crate::term::{Heap, Term, Terms, Value, atom};

/// A predicate with no more clauses than this is searched from top to bottom.
const FEW: usize = 4;

#[derive(Clone, Copy)]
pub struct Entry {
    pub clause: ClauseId,
    pub head: Term,
}

/// Clauses that may match a call: two ascending runs of entries, merged as they are read.
#[derive(Clone, Copy, Debug)]
pub struct Candidates {
    keyed: (u32, u32),
    /// The entries whose heads have a variable in a column of the key.
    wild: (u32, u32),
}

impl Candidates {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.keyed.0 == self.keyed.1 && self.wild.0 == self.wild.1
    }
}

/// One way to look up a predicate's clauses.
#[derive(Clone, Copy)]
pub struct Probe {
    predicate: PredicateId,
    buckets: Option<usize>,
}

/// A part of a head that tells clauses apart.
#[derive(Clone, Copy)]
struct Column {
    argument: usize,
    part: Part,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// The argument, if it is ground.
    Whole,
    /// The outermost name of the argument.
    Name,
    /// The outermost name of the argument's own argument at this index, such as the first word of a list.
    Inner(usize),
}

/// Entries grouped by the hash of some columns. Entries with different keys may share a bucket, and
/// unification rejects the wrong ones later.
struct Buckets {
    /// A bit for each column used.
    mask: u64,
    /// The index of each bucket's first entry, and then the end of the last bucket. The number of buckets
    /// is a power of two.
    starts: Vec<u32>,
    wild: (u32, u32),
}

struct Clauses {
    all: (u32, u32),
    columns: Vec<Column>,
    buckets: Vec<Buckets>,
}

pub struct Index {
    predicates: Vec<Option<Box<Clauses>>>,
    entries: Vec<Entry>,
    /// Whether a ground fact that is stated twice counts once.
    distinct: bool,
}

impl Column {
    /// The key of an argument in a `Name` or `Inner` column. `resolve` returns a variable's value, if it
    /// has one. The caller handles `Whole` columns.
    fn name(self, terms: &Terms, argument: Value, resolve: impl Fn(Value) -> Value) -> Option<Term> {
        let term = match (self.part, terms.args(argument.term)) {
            (Part::Inner(at), args) if argument.as_cell().is_none() => {
                args.get(at).map_or(atom::NIL, |&inner| resolve(Value::new(inner, argument.frame)).term)
            }
            _ => argument.term,
        };
        term.as_var().is_none().then(|| terms.parts(term).0)
    }

    fn of_head(self, terms: &Terms, head: Term) -> Option<Term> {
        let argument = terms.args(head)[self.argument];
        match self.part {
            Part::Whole => argument.is_ground().then_some(argument),
            _ => self.name(terms, Value::new(argument, 0), |value| value),
        }
    }

    #[inline]
    fn of_call(self, heap: &mut Heap, call: Value) -> Result<Option<Term>, Limit> {
        let argument = heap.arg(call, self.argument);
        Ok(match self.part {
            Part::Whole if !argument.term.is_compound() => argument.term.is_ground().then_some(argument.term),
            Part::Whole if heap.is_ground(argument)? => Some(heap.freeze(argument)?),
            Part::Whole => None,
            _ => self.name(heap.terms, argument, |value| heap.resolve(value)),
        })
    }
}

impl Index {
    pub fn new(program: &Program, distinct: bool) -> Self {
        Self { predicates: program.predicates.iter().map(|_| None).collect(), entries: Vec::new(), distinct }
    }

    pub fn bytes(&self) -> usize {
        self.entries.len() * (size_of::<Entry>() + size_of::<u32>())
    }

    #[inline]
    pub fn next(&self, candidates: &mut Candidates) -> Option<Entry> {
        let Candidates { keyed, wild } = candidates;
        let clause = |run: &(u32, u32)| self.entries[run.0 as usize].clause;
        let run =
            if wild.0 == wild.1 || keyed.0 < keyed.1 && clause(keyed) < clause(wild) { keyed } else { wild };
        (run.0 < run.1).then(|| {
            run.0 += 1;
            self.entries[run.0 as usize - 1]
        })
    }

    #[inline]
    pub fn candidates(
        &mut self,
        program: &Program,
        heap: &mut Heap,
        id: PredicateId,
        call: Value,
    ) -> Result<Candidates, Limit> {
        let Self { predicates, entries, distinct } = self;
        let clauses = predicates[id.0 as usize]
            .get_or_insert_with(|| list(program, heap.terms, id, *distinct, entries));
        let (mut mask, mut key, mut whole) = (0, SmallVec::<[Term; 8]>::new(), None);
        for (bit, column) in clauses.columns.iter().enumerate() {
            if whole != Some(column.argument)
                && let Some(term) = column.of_call(heap, call)?
            {
                mask |= 1 << bit;
                key.push(term);
                whole = (column.part == Part::Whole).then_some(column.argument);
            }
        }
        let probe = Probe { predicate: id, buckets: clauses.buckets_for(heap, mask, entries) };
        Ok(self.lookup(probe, key.iter().copied()))
    }

    /// Prepares for many calls to a relation in which the same arguments are known. Also returns the
    /// positions of the arguments that form the key.
    pub fn probe(
        &mut self,
        program: &Program,
        heap: &mut Heap,
        id: PredicateId,
        is_known: impl Fn(usize) -> bool,
    ) -> (Probe, SmallVec<[usize; 8]>) {
        let Self { predicates, entries, distinct } = self;
        let clauses = predicates[id.0 as usize]
            .get_or_insert_with(|| list(program, heap.terms, id, *distinct, entries));
        let used = clauses
            .columns
            .iter()
            .enumerate()
            .filter(|(_, column)| column.part == Part::Whole && is_known(column.argument));
        let (mask, key) =
            (used.clone().map(|(bit, _)| 1 << bit).sum(), used.map(|(_, column)| column.argument).collect());
        (Probe { predicate: id, buckets: clauses.buckets_for(heap, mask, entries) }, key)
    }

    #[inline]
    pub fn lookup(&self, probe: Probe, key: impl Iterator<Item = Term>) -> Candidates {
        let clauses = self.predicates[probe.predicate.0 as usize].as_deref();
        let Some(Buckets { starts, wild, .. }) =
            clauses.zip(probe.buckets).map(|(clauses, at)| &clauses.buckets[at])
        else {
            return Candidates { keyed: clauses.map_or((0, 0), |clauses| clauses.all), wild: (0, 0) };
        };
        let bucket = Term::hash_each(0, key) as usize & (starts.len() - 2);
        Candidates { keyed: (starts[bucket], starts[bucket + 1]), wild: *wild }
    }
}

/// Lists a predicate's clauses, and chooses the columns in which at least three quarters of them have a
/// key.
#[cold]
fn list(
    program: &Program,
    terms: &Terms,
    id: PredicateId,
    distinct: bool,
    entries: &mut Vec<Entry>,
) -> Box<Clauses> {
    let predicate = program.predicate(id);
    let start = entries.len();
    let all = predicate.clauses.iter().map(|&clause| Entry { clause, head: program.clause(clause).head });
    // Heads are interned as they are read, so the handles of distinct facts usually ascend. That proves
    // them distinct without a hash set.
    if distinct && predicate.facts_only && !all.clone().is_sorted_by(|one, next| one.head < next.head) {
        let mut seen = FxHashSet::default();
        entries.extend(all.filter(|entry| seen.insert(entry.head)));
    } else {
        entries.extend(all);
    }
    let own = &entries[start..];
    let mut columns = Vec::new();
    let indexed = if own.len() > FEW { predicate.arity.min(64) as usize } else { 0 };
    for argument in 0..indexed {
        let width =
            own.iter().map(|entry| terms.args(terms.args(entry.head)[argument]).len()).max().unwrap_or(0);
        let parts = [Part::Whole]
            .into_iter()
            .chain((width > 0).then_some(Part::Name))
            .chain((0..width.min(4)).map(Part::Inner));
        columns.extend(parts.map(|part| Column { argument, part }).filter(|column| {
            own.iter().filter(|entry| column.of_head(terms, entry.head).is_some()).count() * 4
                >= own.len() * 3
        }));
    }
    columns.truncate(64);
    Box::new(Clauses { all: (start as u32, entries.len() as u32), columns, buckets: Vec::new() })
}

impl Clauses {
    /// The index of the buckets for the columns in `mask`. The buckets are built on first use.
    #[inline]
    fn buckets_for(&mut self, heap: &mut Heap, mask: u64, entries: &mut Vec<Entry>) -> Option<usize> {
        (mask != 0).then(|| {
            self.buckets.iter().position(|buckets| buckets.mask == mask).unwrap_or_else(|| {
                heap.steps += u64::from(self.all.1 - self.all.0) / 8;
                self.buckets.push(self.bucket(heap.terms, mask, entries));
                self.buckets.len() - 1
            })
        })
    }

    /// Sorts the entries into buckets with a counting sort. Entries that lack a key in some column come
    /// last.
    #[cold]
    fn bucket(&self, terms: &Terms, mask: u64, entries: &mut Vec<Entry>) -> Buckets {
        let all = self.all.0 as usize..self.all.1 as usize;
        let count = all.len().next_power_of_two();
        let used: Vec<Column> = (0..)
            .zip(&self.columns)
            .filter(|(bit, _)| mask >> bit & 1 == 1)
            .map(|(_, &column)| column)
            .collect();
        let bucket_of = |entry: &Entry| {
            let key: Option<SmallVec<[Term; 8]>> =
                used.iter().map(|column| column.of_head(terms, entry.head)).collect();
            key.map_or(count, |key| Term::hash_all(0, &key) as usize & (count - 1)) as u32
        };
        let buckets: Vec<u32> = entries[all.clone()].iter().map(bucket_of).collect();
        let mut starts = vec![0; count + 1];
        buckets.iter().for_each(|&bucket| starts[bucket as usize] += 1);
        let mut end = entries.len() as u32;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        entries.extend_from_within(all.clone());
        for (at, &bucket) in all.zip(&buckets).rev() {
            starts[bucket as usize] -= 1;
            entries[starts[bucket as usize] as usize] = entries[at];
        }
        Buckets { mask, wild: (starts[count], end), starts }
    }
}
