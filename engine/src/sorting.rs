//! Sorting with one copy of the algorithm. The standard methods make a copy for each type of item and
//! of key, and each copy adds over a kilobyte to what a browser must fetch.

use std::cmp::Ordering;

/// Stable.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let mut sources = order(items.len(), &|one, other| key(&items[one]).cmp(&key(&items[other])));
    for start in 0..items.len() {
        let mut at = start;
        // Each round puts an item of this cycle of the permutation in its place.
        while sources[at] != start {
            let source = std::mem::replace(&mut sources[at], at);
            items.swap(at, source);
            at = source;
        }
        sources[at] = at;
    }
}

pub fn sort<T: Ord + Copy>(items: &mut [T]) {
    sort_by_key(items, |&item| item);
}

#[inline(never)]
fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..count).collect();
    positions.sort_by(|&one, &other| compare(one, other));
    positions
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_sorts_as_the_standard_method_does() {
        let mut rng = fastrand::Rng::with_seed(0);
        for length in 0..200 {
            let mut ours: Vec<(u8, usize)> = (0..length).map(|at| (rng.u8(..20), at)).collect();
            let mut standard = ours.clone();
            super::sort_by_key(&mut ours, |&(key, _)| key);
            standard.sort_by_key(|&(key, _)| key);
            assert_eq!(ours, standard);
        }
    }
}
