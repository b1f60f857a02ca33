//! Loads awkward documents at one size and at ten times that, and prints how time and memory grow.
//!
//! Each measurement runs in a process of its own, since a process has only one peak of memory.

use std::collections::BTreeMap;
use std::env;
use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use xmlbind::convert::List;
use xmlbind::{Bind, Binder, Element, Id, Parser, Ref, Spanned, bind};
use xmlbind_benches::resident::peak_resident_mib;
use xmlbind_benches::table::{print_head, print_row};

const SMALL: usize = 20_000;
const ROUNDS: usize = 5;
const PARSERS: [(&str, Parser); 2] = [("Auto", Parser::Auto), ("XmlRs", Parser::XmlRs)];

bind! {
    <all => All<T>(multiple items: Vec<T> as "i")>
    <i => Item(attribute k: u32, text name: String)>
    #[xml(unknown_attributes = warn)]
    <i => Lenient(attribute k: u32)>
    <i => Placed(attribute k: Spanned<u32>, text name: Spanned<String>)>
    <i => Linked(attribute k: Id<Linked>, attribute to: Ref<Linked>)>
    <all => Attributes(attributes all: BTreeMap<String, Spanned<u32>>)>
    <all => Numbers(text all: Vec<Spanned<u32>> with List)>
}

struct Case {
    name: &'static str,
    /// A document with so many parts.
    document: fn(usize) -> String,
    /// Does the work, and counts the parts that came out as they should.
    work: fn(&Binder, &str) -> usize,
}

fn parts(count: usize, part: fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

fn all(count: usize, part: fn(usize) -> String) -> String {
    format!("<all>{}</all>", parts(count, part))
}

fn lines(count: usize) -> String {
    all(count, |it| format!("<i k='{it}'>name</i>\n"))
}

fn bad_line(count: usize) -> String {
    all(count, |it| format!("<i k='x{it}'>name</i>"))
}

fn load<T: Bind<'static>>(binder: &Binder, xml: &str) -> xmlbind::Loaded<T> {
    binder.load_reader(xml.as_bytes()).expect("the document binds")
}

fn items<T: for<'de> Bind<'de>>(binder: &Binder, xml: &str) -> usize {
    load::<All<T>>(binder, xml).value().items().len()
}

fn children(binder: &Binder, xml: &str, counts: fn(&&Element) -> bool) -> usize {
    load::<Element>(binder, xml).value().children().filter(counts).count()
}

fn streamed(binder: &Binder, xml: &str, is_ok: bool) -> usize {
    binder.stream::<Item>(xml.as_bytes(), "all").filter(|item| item.is_ok() == is_ok).count()
}

const CASES: &[Case] = &[
    Case { name: "records", document: lines, work: items::<Item> },
    Case {
        name: "records from an entity",
        document: |count| {
            format!("<!DOCTYPE all [<!ENTITY i '<i k=\"1\"/>'>]>{}", all(count, |_| "&i;".into()))
        },
        work: |binder, xml| streamed(binder, xml, true),
    },
    Case {
        name: "attributes on one element",
        document: |count| format!("<all{}/>", parts(count, |it| format!(" a{it}='{it}'"))),
        work: |binder, xml| load::<Attributes>(binder, xml).value().all().len(),
    },
    Case {
        name: "namespaces in scope, each used",
        document: |count| {
            let declarations = parts(count, |it| format!(" xmlns:p{it}='urn:{it}'"));
            format!("<all{declarations}>{}</all>", parts(count, |it| format!("<p{it}:i/>")))
        },
        work: |binder, xml| children(binder, xml, |child| child.namespace().is_some()),
    },
    Case { name: "`Spanned` values", document: lines, work: items::<Placed> },
    Case {
        name: "`Spanned` values on one line",
        document: |count| lines(count).replace('\n', ""),
        work: items::<Placed>,
    },
    Case {
        name: "`Spanned` values in a `List`",
        document: |count| all(count, |it| format!("{it}&#32;")),
        work: |binder, xml| load::<Numbers>(binder, xml).value().all().len(),
    },
    Case {
        name: "errors on one line, rendered",
        document: bad_line,
        work: |binder, xml| {
            let Err(error) = binder.load_str::<All<Item>>(xml) else { return 0 };
            black_box(error.render());
            error.diagnostics().len()
        },
    },
    Case {
        name: "warnings",
        document: |count| all(count, |it| format!("<i k='{it}' odd=''/>\n")),
        work: |binder, xml| load::<All<Lenient>>(binder, xml).warnings().len(),
    },
    Case {
        name: "fixes of misspelt elements",
        document: |count| all(count, |it| format!("<I k='{it}'>name</I>")),
        work: |binder, xml| binder.fix::<All<Item>>(xml).applied().len(),
    },
    Case {
        name: "fixes of syntax errors",
        document: |count| all(count, |it| format!("<i k='{it}'>a & b</i>\n")),
        work: |binder, xml| binder.fix::<All<Item>>(xml).applied().len(),
    },
    Case {
        name: "ids and references",
        document: |count| all(count, |it| format!("<i k='i{it}' to='i{}'/>", it / 2)),
        work: items::<Linked>,
    },
    Case {
        name: "bad records in a stream",
        document: bad_line,
        work: |binder, xml| streamed(binder, xml, false),
    },
    Case {
        name: "records after a long text in a stream",
        document: |count| lines(count).replacen('\n', &"x".repeat(130 * count), 1),
        work: |binder, xml| streamed(binder, xml, true),
    },
    Case {
        name: "`Element::bind` calls",
        document: lines,
        work: |binder, xml| children(binder, xml, |child| child.bind::<Placed>().is_ok()),
    },
    Case {
        name: "failing `Element::bind` calls",
        document: bad_line,
        work: |binder, xml| children(binder, xml, |child| child.bind::<Item>().is_err()),
    },
    Case {
        name: "failing look-ups",
        document: bad_line,
        work: |binder, xml| children(binder, xml, |child| child.child("absent").is_err()),
    },
];

fn main() -> Result<()> {
    if let [case, parser, count] =
        env::args().skip(1).flat_map(|it| it.parse()).collect::<Vec<usize>>()[..]
    {
        return measure(&CASES[case], PARSERS[parser].1, count);
    }
    let columns = ["Parser", "ms", "ms at 10×", "Ratio", "MiB", "MiB at 10×"];
    print_head(&format!("{SMALL} of"), &columns.map(String::from));
    for (case, Case { name, .. }) in CASES.iter().enumerate() {
        for (parser, (label, _)) in PARSERS.iter().enumerate() {
            let small = spawn(case, parser, SMALL)?;
            let large = spawn(case, parser, 10 * SMALL)?;
            let figures = [small.0, large.0, large.0 / small.0, small.1, large.1];
            let cells = figures.iter().map(|figure| format!("{figure:.1}"));
            print_row(name, &[label.to_string()].into_iter().chain(cells).collect::<Vec<_>>());
        }
    }
    Ok(())
}

/// Returns what [`measure`] prints in a new process.
fn spawn(case: usize, parser: usize, count: usize) -> Result<(f64, f64)> {
    let arguments = [case, parser, count].map(|number| number.to_string());
    let output = Command::new(env::current_exe()?).args(arguments).output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout)?;
    let (time, memory) = printed.trim().split_once(' ').context("a measurement is missing")?;
    Ok((time.parse()?, memory.parse()?))
}

/// Prints the best time in milliseconds, and the peak memory of the first round in MiB.
fn measure(case: &Case, parser: Parser, count: usize) -> Result<()> {
    let binder = Binder::builder().parser(parser).max_errors(count);
    let binder = binder.max_attributes(count).max_namespaces(count).build();
    let xml = (case.document)(count);
    let mut best = Duration::MAX;
    let mut memory = None;
    for _ in 0..ROUNDS {
        let start = Instant::now();
        let done = (case.work)(&binder, &xml);
        best = best.min(start.elapsed());
        ensure!(done == count, "{}: {done} of {count} parts came out right", case.name);
        memory.get_or_insert(peak_resident_mib()?);
    }
    println!("{} {}", best.as_secs_f64() * 1e3, memory.unwrap_or_default());
    Ok(())
}
