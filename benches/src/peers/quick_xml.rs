//! quick-xml with serde.

use std::io::BufReader;

use quick_xml::{de, se};

use super::serde_models::{Articles, Catalog, Gpx, Map, Project};
use crate::document::{Document, with_root, with_workload_root};
use crate::job::{Contender, Prepared, Side, reading, streaming, writing};

pub const READ: Contender = Contender { name: "quick-xml", side: Side::Peer, prepare: read };
pub const STREAM: Contender = Contender { prepare: stream, ..READ };
pub const WRITE: Contender = Contender { prepare: write, ..READ };

fn read(document: &Document) -> Prepared<'_> {
    with_root!(document.format, Root => reading(&document.text, de::from_str::<Root>))
}

fn stream(document: &Document) -> Prepared<'_> {
    with_workload_root!(document.workload()?, Root => {
        streaming(&document.text, |file| de::from_reader::<_, Root>(BufReader::new(file)))
    })
}

fn write(document: &Document) -> Prepared<'_> {
    with_workload_root!(document.workload()?, Root => {
        writing(&document.text, |text| de::from_str::<Root>(text), se::to_string)
    })
}
