//! The models of quick-xml, read through `#[xml(serde)]`.

use crate::document::{Document, with_root};
use crate::job::{Contender, Prepared, Side, reading};
use crate::peers::serde_models::{Articles, Catalog, Gpx, Map, Project};

pub const READ: Contender =
    Contender { name: "xmlbind, serde's keys", side: Side::Ours, prepare: read };

fn read(document: &Document) -> Prepared<'_> {
    with_root!(document.format, Root => reading(&document.text, xmlbind::from_str::<Root>))
}
