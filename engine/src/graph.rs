//! Algorithms on a graph given as each node's successors. None of them uses recursion.

const UNSEEN: u32 = u32::MAX;

/// Each node's strongly connected component, by Tarjan's algorithm. An edge never leads to a
/// component with a higher number.
pub fn components(successors: &[Vec<u32>]) -> Vec<u32> {
    let mut component = vec![UNSEEN; successors.len()];
    let mut low = vec![UNSEEN; successors.len()];
    let (mut open, mut count): (Vec<usize>, u32) = (Vec::new(), 0);
    for root in 0..successors.len() {
        // Each entry holds a node, its position in `open`, and how many of its edges have been followed.
        let mut path = Vec::from_iter((low[root] == UNSEEN).then_some((root, 0, 0)));
        while let Some((node, position, edge)) = path.pop() {
            if low[node] == UNSEEN {
                low[node] = position;
                open.push(node);
            }
            match successors[node].get(edge).map(|&next| next as usize) {
                Some(next) if low[next] == UNSEEN => {
                    path.extend([(node, position, edge), (next, open.len() as u32, 0)])
                }
                Some(next) => {
                    if component[next] == UNSEEN {
                        low[node] = low[node].min(low[next]);
                    }
                    path.push((node, position, edge + 1));
                }
                None if low[node] == position => {
                    open.drain(position as usize..).for_each(|member| component[member] = count);
                    count += 1;
                }
                None => {}
            }
        }
    }
    component
}

/// Marks every node from which a marked one can be reached.
pub fn spread_back(successors: &[Vec<u32>], marked: &mut [bool]) {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (node, nexts) in successors.iter().enumerate() {
        nexts.iter().for_each(|&next| predecessors[next as usize].push(node));
    }
    let mut pending: Vec<usize> = (0..marked.len()).filter(|&node| marked[node]).collect();
    while let Some(node) = pending.pop() {
        pending.extend(
            predecessors[node].iter().filter(|&&earlier| !std::mem::replace(&mut marked[earlier], true)),
        );
    }
}
