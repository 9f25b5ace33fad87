//! Sorting by a number.
//!
//! The standard library compiles its sort again for each type and each key, and every copy adds about a kilobyte to
//! the page's download. Here one copy sorts the numbers, and the items are then moved to their places.

/// Sorts items by a rank, which is computed once for each. Items of equal rank keep their order.
pub fn sort_by_rank<T>(items: &mut [T], rank: impl FnMut(&T) -> u64) {
    let mut order = sorted_indexes(items.iter().map(rank).collect());
    // `order` has the place that each item comes from. Each cycle of those places is closed by swaps, and a place
    // that has its item then refers to itself.
    for start in 0..order.len() {
        let mut place = start;
        while order[place] != start {
            let from = std::mem::replace(&mut order[place], place);
            items.swap(place, from);
            place = from;
        }
        order[place] = place;
    }
}

/// A rank that orders by `first`, and then by `second`.
pub fn rank_of_pair(first: u32, second: u32) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

#[inline(never)]
fn sorted_indexes(ranks: Vec<u64>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..ranks.len()).collect();
    order.sort_by_key(|&index| ranks[index]);
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_stable_sort_of_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut items: Vec<(u64, usize)> = (0..length).map(|at| (random.u64(..20), at)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            sort_by_rank(&mut items, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
