//! The dynamic clauses as the page lists them, with what the last query has changed.

use std::collections::HashMap;

use sltnf::document::DynamicPredicate;
use sltnf_protocol::{Change, Dynamic};

/// So many clauses of a predicate are listed.
pub const MOST_CLAUSES: usize = 500;

pub fn changes(before: &[DynamicPredicate], after: &[DynamicPredicate]) -> Vec<Dynamic> {
    let earlier: HashMap<_, _> = before.iter().map(|old| ((&old.name, old.arity), old)).collect();
    let describe = |now: &DynamicPredicate| {
        let old = earlier.get(&(&now.name, now.arity));
        let is_whole = |predicate: &DynamicPredicate| predicate.clauses.len() == predicate.count as usize;
        // A clause that is missing from a part of a list may still be in the rest of it.
        let old_clauses = match old {
            Some(old) if is_whole(old) && is_whole(now) => &old.clauses[..],
            Some(_) => &now.clauses,
            None => &[],
        };
        let indicator = format!("{}/{}", now.name, now.arity);
        Dynamic { indicator, count: now.count, clauses: compared(old_clauses, &now.clauses) }
    };
    after.iter().map(describe).collect()
}

/// A clause may stand in a list several times, so equal clauses are counted.
fn compared(old: &[String], new: &[String]) -> Vec<(Change, String)> {
    let mut unmatched: HashMap<&str, u32> = HashMap::new();
    old.iter().for_each(|clause| *unmatched.entry(clause).or_default() += 1);
    let mut take =
        |clause: &str| unmatched.get_mut(clause).filter(|count| **count > 0).map(|count| *count -= 1);
    let change = |clause: &String| (take(clause).map_or(Change::Added, |()| Change::Kept), clause.clone());
    let present: Vec<_> = new.iter().map(change).collect();
    let removed = old.iter().filter(|clause| take(clause).is_some());
    removed.map(|clause| (Change::Removed, clause.clone())).chain(present).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_clauses_are_counted() {
        let texts = |letters: &str| Vec::from_iter(letters.chars().map(String::from));
        let (changes, clauses): (Vec<_>, String) =
            compared(&texts("aabc"), &texts("abbd")).into_iter().unzip();
        use Change::*;
        assert_eq!((&*clauses, &*changes), ("acabbd", &[Removed, Removed, Kept, Kept, Added, Added][..]));
    }
}
