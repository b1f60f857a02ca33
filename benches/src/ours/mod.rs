//! xmlbind's contenders.

pub mod borrowed;
pub mod derived;
pub mod owned;
pub mod real;
pub mod serde_models;

use xmlbind::{Binder, Parser};

use crate::document::{Document, with_root, with_workload_root};
use crate::job::{Contender, Prepared, Side, reading, streaming, writing};
use crate::workload::Workload;
use owned::{Article, Articles, Catalog, Map, Movie, Node};
use real::{Gpx, Project};

pub const READ: Contender = Contender { name: "xmlbind", side: Side::Ours, prepare: read };
pub const READ_BORROWED: Contender =
    Contender { name: "xmlbind, borrowed", prepare: read_borrowed, ..READ };
pub const READ_XML_RS: Contender =
    Contender { name: "xmlbind on xml-rs", prepare: read_xml_rs, ..READ };
pub const STREAM: Contender = Contender { prepare: stream, ..READ };
pub const WRITE: Contender = Contender { prepare: write, ..READ };

fn read(document: &Document) -> Prepared<'_> {
    with_root!(document.format, Root => reading(&document.text, xmlbind::from_str::<Root>))
}

fn read_borrowed(document: &Document) -> Prepared<'_> {
    let text = &document.text;
    match document.workload()? {
        Workload::Movies => reading(text, xmlbind::from_str::<borrowed::Catalog<'_>>),
        Workload::Nodes => reading(text, xmlbind::from_str::<borrowed::Map<'_>>),
        Workload::Articles => reading(text, xmlbind::from_str::<borrowed::Articles<'_>>),
    }
}

fn read_xml_rs(document: &Document) -> Prepared<'_> {
    let binder = Binder::builder().parser(Parser::XmlRs).build();
    with_workload_root!(document.workload()?, Root => reading(&document.text, move |text| {
        binder.load_str::<Root>(text).map(|loaded| loaded.into_value())
    }))
}

/// Keeps every record, since the peer has to.
fn stream(document: &Document) -> Prepared<'_> {
    let workload = document.workload()?;
    macro_rules! collect {
        ($record:ty => $root:ty) => {
            streaming(&document.text, move |file| {
                let records = xmlbind::stream::<$record>(file, workload.root());
                records.collect::<Result<Vec<_>, _>>().map(<$root>::new)
            })
        };
    }
    match workload {
        Workload::Movies => collect!(Movie => Catalog),
        Workload::Nodes => collect!(Node => Map),
        Workload::Articles => collect!(Article => Articles),
    }
}

fn write(document: &Document) -> Prepared<'_> {
    with_workload_root!(document.workload()?, Root => {
        writing(&document.text, |text| xmlbind::from_str::<Root>(text), xmlbind::to_string)
    })
}
