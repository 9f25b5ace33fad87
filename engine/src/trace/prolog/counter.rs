//! Counts the nodes of Prolog's search, and keeps nothing of them.

use crate::document::{Counts, Edge};
use crate::limit::Limit;
use crate::prolog::sld::{Arrival, Ending, Goals, NodeId, Observer, Scene, Stub};
use crate::record::{Link, Tally};

pub struct Counter {
    tally: Tally,
    /// The leaf at which Prolog's branch is infinite.
    pub endless: Option<NodeId>,
}

impl Counter {
    pub fn new() -> Self {
        Self { tally: Tally::new(false), endless: None }
    }

    /// Ends the count. A tree has a root even if the search has built none.
    pub fn into_counts(mut self) -> Counts {
        self.tally.finish(0, None);
        let (counts, _) = self.tally.into_parts();
        Counts { nodes: counts.nodes.max(1), ..counts }
    }
}

/// The search tells its nodes apart by their numbers, so it must stop before the numbers run out.
fn numbered(node: NodeId) -> Result<NodeId, Limit> {
    if node < NodeId::MAX - 1 { Ok(node) } else { Err(Limit::Nodes) }
}

impl Observer for Counter {
    fn keeps_history(&self) -> bool {
        false
    }

    fn opens_labeling(&self) -> bool {
        true
    }

    fn node(&mut self, _: &mut Scene, arrival: Option<Arrival>, _: Goals) -> Result<NodeId, Limit> {
        let link = |Arrival { parent, step, depth, .. }| Link { parent, edge: super::edge_of(step), depth };
        numbered(self.tally.add_node(arrival.map(link), 0))
    }

    fn leaf(&mut self, _: &mut Scene, node: NodeId, ending: Ending) -> Result<(), Limit> {
        self.endless = self.endless.or(matches!(ending, Ending::Endless(_)).then_some(node));
        Ok(())
    }

    fn pruned(
        &mut self,
        _: &mut Scene,
        (parent, depth): (NodeId, u32),
        _: Stub,
        _: NodeId,
    ) -> Result<(), Limit> {
        numbered(self.tally.add_pruned(Link { parent, edge: Edge::Builtin, depth: depth + 1 }, 0)).map(drop)
    }
}
