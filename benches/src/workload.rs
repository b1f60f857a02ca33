//! Generates documents that are the same on every run.

use std::iter;
use std::ops::RangeInclusive;

use fastrand::Rng;

/// A megabyte, as throughput counts it.
pub const MB: usize = 1_000_000;

/// The size of a workload wherever size is not what is measured.
pub const USUAL_SIZE: usize = 10 * MB;

/// The namespace of [`Workload::Articles`].
pub const ARTICLES_NAMESPACE: &str = "urn:example:articles";

/// A catalog of 300 bytes, on which the cost of starting shows.
pub const SMALL: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<catalog>
  <movie id="1" title="The Last Silent Lantern on the Northern Harbour">
    <director name="Zoë Winter"/>
    <release year="2009"/>
    <cast>Ada Stone</cast>
    <cast>Jonas Müller</cast>
    <cast>River Meadow-Glass</cast>
  </movie>
</catalog>
"#;
const _: () = assert!(SMALL.len() == 300);

const SEED: u64 = 1;
const WORDS: &[&str] = &[
    "river", "night", "stone", "glass", "winter", "paper", "harbour", "signal", "garden", "engine",
    "copper", "silent", "northern", "lantern", "meadow", "orbit", "velvet", "thunder", "window",
    "island", "crimson", "shadow", "market", "journey", "letter", "mirror", "forest", "bridge",
    "summer", "the", "of", "and", "a", "to", "in", "is", "that", "with", "for",
];
const ACCENTED: &[&str] = &["Zoë", "café", "Müller", "東京", "naïve", "Ångström"];

/// A kind of generated document.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Workload {
    /// Small nested records that mix attributes and short text.
    Movies,
    /// Records of numeric attributes, shaped like a map extract.
    Nodes,
    /// Long text with references, CDATA and non-ASCII, in a namespace.
    Articles,
}

impl Workload {
    pub const ALL: [Self; 3] = [Self::Movies, Self::Nodes, Self::Articles];

    pub fn name(self) -> &'static str {
        match self {
            Self::Movies => "movies",
            Self::Nodes => "nodes",
            Self::Articles => "articles",
        }
    }

    /// The name of the root element.
    pub fn root(self) -> &'static str {
        match self {
            Self::Movies => "catalog",
            Self::Nodes => "map",
            Self::Articles => "articles",
        }
    }

    /// A whole document of just over `size` bytes.
    pub fn document(self, size: usize) -> String {
        iter::once(self.head()).chain(self.records(size)).chain([self.tail()]).collect()
    }

    /// The lines before the first record.
    pub fn head(self) -> String {
        let namespace = match self {
            Self::Articles => format!(" xmlns=\"{ARTICLES_NAMESPACE}\""),
            Self::Movies | Self::Nodes => String::new(),
        };
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{}{namespace}>\n", self.root())
    }

    /// Records, each of whole lines, until they fill `size` bytes.
    pub fn records(self, size: usize) -> impl Iterator<Item = String> {
        let record = match self {
            Self::Movies => movie,
            Self::Nodes => node,
            Self::Articles => article,
        };
        let mut rng = Rng::with_seed(SEED);
        let mut filled = 0;
        (1..).map_while(move |number| {
            (filled < size).then(|| record(&mut rng, number)).inspect(|text| filled += text.len())
        })
    }

    /// The line after the last record.
    pub fn tail(self) -> String {
        format!("</{}>\n", self.root())
    }
}

fn movie(rng: &mut Rng, number: u64) -> String {
    let mut text = format!("  <movie id=\"{number}\" title=\"{}\">\n", words(rng, 1..=4));
    text += &format!("    <director name=\"{}\"/>\n", words(rng, 2..=2));
    if rng.f64() < 0.8 {
        text += &format!("    <release year=\"{}\"/>\n", rng.u16(1920..=2025));
    }
    for _ in 0..rng.u32(0..=8) {
        text += &format!("    <cast>{}</cast>\n", words(rng, 2..=3));
    }
    text + "  </movie>\n"
}

fn node(rng: &mut Rng, number: u64) -> String {
    let mut text = format!(
        r#"  <node id="{}" lat="{:.7}" lon="{:.7}" version="{}" changeset="{}" visible="true""#,
        1_000_000_000 + number,
        rng.f64() * 180.0 - 90.0,
        rng.f64() * 360.0 - 180.0,
        rng.u32(1..=20),
        rng.u32(1..=150_000_000),
    );
    if rng.f64() < 0.75 {
        return text + "/>\n";
    }
    text += ">\n";
    for _ in 0..rng.u32(1..=4) {
        text += &format!("    <tag k=\"{}\" v=\"{}\"/>\n", pick(rng, WORDS), words(rng, 1..=3));
    }
    text + "  </node>\n"
}

fn article(rng: &mut Rng, number: u64) -> String {
    let lines: Vec<String> = (0..rng.u32(1..=8)).map(|_| words(rng, 30..=120)).collect();
    let mut body = lines.join("\n");
    if rng.f64() < 0.25 {
        body = format!("<![CDATA[<p>{body}</p>]]>");
    }
    let title = words(rng, 2..=8);
    format!(
        "  <article>\n    <id>{number}</id>\n    <title>{title}</title>\n    \
         <body>{body}</body>\n  </article>\n"
    )
}

fn words(rng: &mut Rng, count: RangeInclusive<u32>) -> String {
    let words: Vec<&str> = (0..rng.u32(count))
        .map(|_| match rng.u32(0..100) {
            0 => "&amp;",
            1..=2 => pick(rng, ACCENTED),
            _ => pick(rng, WORDS),
        })
        .collect();
    words.join(" ")
}

fn pick(rng: &mut Rng, words: &[&'static str]) -> &'static str {
    words[rng.usize(..words.len())]
}
