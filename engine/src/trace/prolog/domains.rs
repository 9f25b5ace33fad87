//! Follows the domains of a branch's variables from node to node.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limit::Limit;
use crate::prolog::sld::{Cell, Domain, Int, Scene};
use crate::sorting::sort_by_rank;

/// A variable that has a domain at some node.
pub struct Followed {
    pub address: u32,
    domain: Rc<Domain>,
    /// The domain at the parent, if the parent follows the variable. It is shared with `domain` if they are equal.
    before: Option<Rc<Domain>>,
    is_in_goal: bool,
}

impl Followed {
    pub fn has_changed(&self) -> bool {
        self.before.as_ref().is_none_or(|before| !Rc::ptr_eq(before, &self.domain))
    }

    /// The memory that it adds to the record.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + if self.has_changed() { 64 + size_of_val(self.domain.intervals()) } else { 0 }
    }

    /// The texts of the domain and of the values that the step has removed, each cut off at about `most` characters.
    pub fn texts(&self, most: usize) -> (String, Option<String>) {
        let before = self.before.as_ref().filter(|_| self.has_changed());
        let removed = before.map(|before| before.intersection(&self.domain.complement()));
        (
            text(&self.domain, most),
            removed.filter(|removed| !removed.is_empty()).map(|removed| text(&removed, most)),
        )
    }
}

/// The variables that a node follows: those of its goal that have a domain, and those that its parent follows, up to
/// `most` in all. A variable is followed after it has left the goal, since a later step may still narrow it.
pub fn follow(
    scene: &mut Scene,
    in_goal: &[u32],
    parent: &[Followed],
    most: usize,
) -> Result<Vec<Followed>, Limit> {
    if !scene.has_constraints() {
        return Ok(Vec::new());
    }
    scene.spend(in_goal.len() + parent.len())?;
    let earlier: FxHashMap<u32, usize> = parent.iter().zip(0..).map(|(own, at)| (own.address, at)).collect();
    let (mut followed, mut seen) = (Vec::new(), FxHashSet::default());
    for (at, &address) in in_goal.iter().chain(parent.iter().map(|own| &own.address)).enumerate() {
        let variable = scene.resolve(Cell::reference(address));
        if followed.len() < most
            && let Some(domain) = scene.domain(variable)
            && seen.insert(variable.address())
        {
            let before = earlier.get(&variable.address()).map(|&at| parent[at].domain.clone());
            let domain =
                before.clone().filter(|before| **before == domain).unwrap_or_else(|| Rc::new(domain));
            followed.push(Followed {
                address: variable.address(),
                domain,
                before,
                is_in_goal: at < in_goal.len(),
            });
        }
    }
    // In this order a variable keeps its place from node to node.
    sort_by_rank(&mut followed, |own| own.address.into());
    Ok(followed)
}

/// The variables that a node shows: first those that its step has changed, then the others of its goal.
pub fn shown(followed: &[Followed]) -> impl Iterator<Item = &Followed> {
    let unchanged = followed.iter().filter(|own| own.is_in_goal && !own.has_changed());
    followed.iter().filter(|own| own.has_changed()).chain(unchanged)
}

/// A domain as `in/2` takes it. It is written here, since a program may have changed the operators.
fn text(domain: &Domain, most: usize) -> String {
    let bound = |bound: &Int| match bound {
        Int::Inf => "inf".into(),
        Int::Sup => "sup".into(),
        Int::Small(value) => value.to_string(),
        // A digit stands for more than three bits.
        Int::Big(_) if bound.bits() / 4 > most as u64 => "…".into(),
        Int::Big(value) => value.to_string(),
    };
    let mut text = String::new();
    for (low, high) in domain.intervals() {
        text += if text.is_empty() { "" } else { "\\/" };
        if text.len() > most {
            return text + "…";
        }
        text += &bound(low);
        if low != high {
            text += "..";
            text += &bound(high);
        }
    }
    text
}
