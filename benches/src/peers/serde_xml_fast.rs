//! serde-xml-fast.

use serde_xml::from_str;

use super::serde_models::{Articles, Catalog, Gpx, Map, Project};
use crate::document::{Document, with_root};
use crate::job::{Contender, Prepared, Side, reading};

pub const READ: Contender = Contender { name: "serde-xml-fast", side: Side::Peer, prepare: read };

fn read(document: &Document) -> Prepared<'_> {
    with_root!(document.format, Root => reading(&document.text, from_str::<Root>))
}
