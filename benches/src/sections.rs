//! Which contenders meet on which inputs.

use crate::input::Input;
use crate::job::Contender;
use crate::ours;
use crate::peers::{READING_PEERS, hard_xml, quick_xml, serde_xml_rs, yaserde};
use crate::shapes::{self, Shape};
use crate::workload::{MB, Workload};

/// The sizes that `scaling` compares, each with the next.
pub const SCALING_SIZES: [usize; 3] = [MB, 10 * MB, 100 * MB];

/// One table of the report.
#[derive(Debug)]
pub struct Section {
    pub name: &'static str,
    pub about: &'static str,
    pub measure: Measure,
    pub races: Vec<Race>,
}

impl Section {
    /// The race on the input of that name.
    pub fn race(&self, input: &str) -> Option<&Race> {
        self.races.iter().find(|race| race.input.name() == input)
    }
}

/// An input, and those who meet on it.
#[derive(Debug)]
pub struct Race {
    pub input: Input,
    /// The peer whose value all must give, so that xmlbind is not its own judge.
    pub reference: Contender,
    /// xmlbind comes first.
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
            races: races(usual, &[&[ours::READ, ours::READ_BORROWED], READING_PEERS].concat()),
        },
        Section {
            name: "crlf",
            about: "From a string with CRLF line ends",
            measure: Measure::Throughput,
            races: races(Workload::ALL.map(Input::Crlf), &readers),
        },
        Section {
            name: "small",
            about: "A document of 300 bytes",
            measure: Measure::Throughput,
            races: races([Input::Small], &readers),
        },
        Section {
            name: "real",
            about: "Real files, binding a part and skipping the rest",
            measure: Measure::Throughput,
            races: races(
                [Input::Pom, Input::Gpx],
                &[&[ours::READ, ours::serde_models::READ], READING_PEERS].concat(),
            ),
        },
        Section {
            name: "shapes",
            about: "Other shapes of document, from a string into owned values",
            measure: Measure::Throughput,
            races: shapes::ALL.into_iter().map(shape_race).collect(),
        },
        Section {
            name: "xml-rs",
            about: "The libraries that parse with xml-rs",
            measure: Measure::Throughput,
            races: races(usual, &[ours::READ_XML_RS, serde_xml_rs::READ, yaserde::READ]),
        },
        Section {
            name: "stream",
            about: "From a file, keeping every record",
            measure: Measure::Throughput,
            races: races(usual, &[ours::STREAM, quick_xml::STREAM]),
        },
        Section {
            name: "write",
            about: "Writing the same value to a string",
            measure: Measure::Time,
            races: races(usual, &[ours::WRITE, quick_xml::WRITE, hard_xml::WRITE]),
        },
        Section {
            name: "derived-read",
            about: "From a string, into declared types, derived types and those of quick-xml",
            measure: Measure::Throughput,
            races: races(usual, &[ours::READ, ours::derived::READ, ours::serde_models::READ]),
        },
        Section {
            name: "derived-write",
            about: "Writing declared and derived types to a string",
            measure: Measure::Time,
            races: races(usual, &[ours::WRITE, ours::derived::WRITE]),
        },
        Section {
            name: "scaling",
            about: "From a string, as the input grows tenfold",
            measure: Measure::Growth,
            races: races(
                Workload::ALL
                    .into_iter()
                    .flat_map(|workload| SCALING_SIZES.map(|size| Input::Sized(workload, size))),
                &[ours::READ],
            ),
        },
    ]
}

/// The same contenders on each input. quick-xml judges, as it normalises line ends as XML asks.
fn races(inputs: impl IntoIterator<Item = Input>, contenders: &[Contender]) -> Vec<Race> {
    let race = |input| Race { input, reference: quick_xml::READ, contenders: contenders.to_vec() };
    inputs.into_iter().map(race).collect()
}

fn shape_race(shape: Shape) -> Race {
    Race {
        input: Input::Shape(shape),
        reference: shape.peers[0],
        contenders: [&[shape.ours], shape.peers].concat(),
    }
}
