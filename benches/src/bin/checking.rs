//! Measures what checking against a schema costs: patterns with large counts, the memory for a
//! gigabyte, and how the time grows with the number of keys. It fails if a result exceeds its limit.

use std::error::Error;
use std::fs;
use std::io::{self, Read};
use std::time::{Duration, Instant};

use xmlbind::Schema;
use xmlbind::xs::Pattern;
use xmlbind_benches::resident::peak_resident_mib;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const ROUNDS: usize = 5;

const KEYS: &str = "<x:key name='key'><x:selector xpath='item'/><x:field xpath='@key'/></x:key>
  <x:keyref name='to' refer='key'><x:selector xpath='item'/><x:field xpath='@to'/></x:keyref>";

fn schema(constraints: &str) -> Outcome<Schema> {
    let text = format!(
        "<x:schema xmlns:x='http://www.w3.org/2001/XMLSchema'><x:element name='all'>
          <x:complexType><x:sequence><x:element name='item' maxOccurs='unbounded'><x:complexType>
            <x:sequence><x:element name='price' type='x:decimal'/></x:sequence>
            <x:attribute name='key'/><x:attribute name='to'/>
          </x:complexType></x:element></x:sequence></x:complexType>{constraints}
        </x:element></x:schema>"
    );
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, text)?;
    Ok(Schema::open(&file)?)
}

/// Each refers to another, before or after it.
fn items(count: usize) -> String {
    let item = |it| {
        format!("<item key='k{it}' to='k{}'><price>{it}.50</price></item>\n", it * 7919 % count)
    };
    (0..count).map(item).collect()
}

/// Gives its bytes again and again.
struct Cycle<'a> {
    all: &'a [u8],
    rest: &'a [u8],
}

impl Read for Cycle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() {
            self.rest = self.all;
        }
        self.rest.read(buffer)
    }
}

fn require(holds: bool, limit: &str) -> Outcome {
    if holds { Ok(()) } else { Err(format!("the limit is {limit}").into()) }
}

fn fastest(mut work: impl FnMut() -> Outcome) -> Outcome<Duration> {
    let mut least = Duration::MAX;
    for _ in 0..ROUNDS {
        let start = Instant::now();
        work()?;
        least = least.min(start.elapsed());
    }
    Ok(least)
}

fn patterns() -> Outcome {
    // This brings the code and the tables of Unicode into memory.
    require(Pattern::new(r"\w")?.is_match("é"), "a match")?;
    let before = peak_resident_mib()?;
    for source in [r"\w{1,255}", r"[\w ]{0,4000}"] {
        let time =
            fastest(|| require(Pattern::new(source)?.is_match(&"é".repeat(255)), "a match"))?;
        let memory = peak_resident_mib()? - before;
        println!("{source}: {time:.2?} to compile and match, {memory:.2} MiB");
        require(time < Duration::from_millis(10) && memory < 0.95, "10 ms and 1 MB")?;
    }
    Ok(())
}

fn gigabyte() -> Outcome {
    let schema = schema("")?;
    let block = items(1000);
    let length = (1_u64 << 30).next_multiple_of(block.len() as u64);
    let body = Cycle { all: block.as_bytes(), rest: &[] }.take(length);
    let before = peak_resident_mib()?;
    let start = Instant::now();
    schema.check_reader(b"<all>".chain(body).chain(&b"</all>"[..]))?;
    let memory = peak_resident_mib()? - before;
    println!("1 GiB without keys: {:.2?}, {memory:.1} MiB", start.elapsed());
    require(memory < 32.0, "32 MiB")
}

fn keys() -> Outcome {
    let schema = schema(KEYS)?;
    let time = |count: usize| {
        let document = format!("<all>{}</all>", items(count));
        fastest(|| Ok(schema.check_str(&document)?))
    };
    let few = time(100_000)?;
    let many = time(1_000_000)?;
    let ratio = many.div_duration_f64(few);
    println!("100,000 keys and references: {few:.2?}; ten times as many: {ratio:.1} times as long");
    require(ratio <= 13.0, "13 times")
}

fn main() -> Outcome {
    // A process has only one peak of memory, so the smallest comes first.
    patterns()?;
    gigabyte()?;
    keys()
}
