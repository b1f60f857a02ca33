//! Which contenders meet on which inputs.

use crate::input::Input;
use crate::job::Contender;
use crate::ours;
use crate::peers::{READING_PEERS, quick_xml, serde_xml_rs, yaserde};
use crate::workload::{MB, Workload};

/// The sizes that `scaling` compares, each with the next.
pub const SCALING_SIZES: [usize; 3] = [MB, 10 * MB, 100 * MB];

/// One comparison: every contender on every input.
#[derive(Debug)]
pub struct Section {
    pub name: &'static str,
    pub about: &'static str,
    pub measure: Measure,
    pub inputs: Vec<Input>,
    pub contenders: Vec<Contender>,
}

/// What a section reports.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// Bytes of input for each second.
    Throughput,
    /// Time alone, where the contenders' output need not be of one length.
    Time,
    /// How time grows over [`SCALING_SIZES`]; the inputs are those sizes of each workload in turn.
    Growth,
}

/// All sections, in the order of the report.
pub fn all() -> Vec<Section> {
    let usual = Workload::ALL.map(Input::Usual);
    let readers = [&[ours::READ], READING_PEERS].concat();
    vec![
        Section {
            name: "read",
            about: "From a string into owned values; xmlbind also into borrowed ones",
            measure: Measure::Throughput,
            inputs: usual.to_vec(),
            contenders: [&[ours::READ, ours::READ_BORROWED], READING_PEERS].concat(),
        },
        Section {
            name: "crlf",
            about: "From a string with CRLF line ends",
            measure: Measure::Throughput,
            inputs: Workload::ALL.map(Input::Crlf).to_vec(),
            contenders: readers.clone(),
        },
        Section {
            name: "small",
            about: "A document of 300 bytes",
            measure: Measure::Throughput,
            inputs: vec![Input::Small],
            contenders: readers.clone(),
        },
        Section {
            name: "real",
            about: "Real files, binding a part and skipping the rest",
            measure: Measure::Throughput,
            inputs: vec![Input::Pom, Input::Gpx],
            contenders: readers,
        },
        Section {
            name: "xml-rs",
            about: "The libraries that parse with xml-rs",
            measure: Measure::Throughput,
            inputs: usual.to_vec(),
            contenders: vec![ours::READ_XML_RS, serde_xml_rs::READ, yaserde::READ],
        },
        Section {
            name: "stream",
            about: "From a file, keeping every record",
            measure: Measure::Throughput,
            inputs: usual.to_vec(),
            contenders: vec![ours::STREAM, quick_xml::STREAM],
        },
        Section {
            name: "write",
            about: "Writing the same value to a string",
            measure: Measure::Time,
            inputs: usual.to_vec(),
            contenders: vec![ours::WRITE, quick_xml::WRITE],
        },
        Section {
            name: "scaling",
            about: "From a string, as the input grows tenfold",
            measure: Measure::Growth,
            inputs: Workload::ALL
                .into_iter()
                .flat_map(|workload| SCALING_SIZES.map(|size| Input::Sized(workload, size)))
                .collect(),
            contenders: vec![ours::READ],
        },
    ]
}
