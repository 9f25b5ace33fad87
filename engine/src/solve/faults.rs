//! The literals that floundered or raised an error. Each literal gets its message once, however often the fault
//! occurs.

use std::num::NonZeroU32;

use rustc_hash::FxHashMap;

use crate::document::Diagnostic;

/// The number is never zero, so that `Option<FaultId>` takes no extra room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FaultId(NonZeroU32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Site {
    /// Where the literal starts in the text.
    pub offset: u32,
    pub is_flounder: bool,
}

#[derive(Default)]
pub struct Faults {
    diagnostics: Vec<Diagnostic>,
    by_site: FxHashMap<Site, FaultId>,
}

impl Faults {
    pub fn find(&self, site: Site) -> Option<FaultId> {
        self.by_site.get(&site).copied()
    }

    pub fn is_empty(&self) -> bool {
        self.diagnostics.is_empty()
    }

    pub fn add(&mut self, site: Site, diagnostic: Diagnostic) -> FaultId {
        let id = FaultId(NonZeroU32::MIN.saturating_add(self.diagnostics.len() as u32));
        self.diagnostics.push(diagnostic);
        self.by_site.insert(site, id);
        id
    }
}

impl std::ops::Index<FaultId> for Faults {
    type Output = Diagnostic;

    fn index(&self, id: FaultId) -> &Diagnostic {
        &self.diagnostics[id.0.get() as usize - 1]
    }
}
