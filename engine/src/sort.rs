//! One sorting routine for all types. Each instance of the standard one costs the page 5 kB.

/// The items in the order of their keys, and otherwise as they came.
pub fn sorted<T>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> u32) -> impl Iterator<Item = T> {
    let mut items: Vec<Option<T>> = items.into_iter().map(Some).collect();
    let mut order: Vec<u64> =
        items.iter().flatten().zip(0..).map(|(item, at)| u64::from(key(item)) << 32 | at).collect();
    order.sort_unstable();
    order.into_iter().filter_map(move |entry| items[entry as u32 as usize].take())
}
