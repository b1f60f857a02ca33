//! What `report_skipped` has warned of, and its words.

use std::collections::HashSet;
use std::hash::BuildHasher;

use crate::diagnostic::Draft;
use crate::model::Shape;
use crate::parse::FoundName;

/// A stream may have no end of names. Past so many, no more are reported.
const MOST: usize = 100_000;

/// A hash for each name in each type.
#[derive(Default)]
pub(crate) struct Skips(HashSet<u64>);

impl Skips {
    /// Takes note of `name` in `shape`. An attribute has the element that is its `owner`.
    pub(crate) fn is_first(
        &mut self,
        shape: &Shape,
        name: FoundName<'_>,
        owner: Option<&str>,
    ) -> bool {
        // The elements of all values have one shape, so only their names tell them apart.
        let owner = owner.map(|owner| if shape.has_attributes { "" } else { owner });
        let key = (std::ptr::from_ref(shape), owner, short(name.uri()), name.local());
        let hash = self.0.hasher().hash_one(key);
        self.0.len() < MOST && self.0.insert(hash)
    }
}

/// The end of a URI, which keeps the work for each name small.
fn short(uri: &str) -> &[u8] {
    &uri.as_bytes()[uri.len().saturating_sub(256)..]
}

/// The warning for a name that is skipped. `unknown` is its report under another policy.
pub(super) fn warning(mut unknown: Draft) -> Draft {
    unknown.message.insert_str(0, "skipped: ");
    unknown.caused_by(None).warning()
}
