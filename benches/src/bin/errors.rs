//! Shows what each library makes of faulty documents, and of sound ones that are spelt unusually.

use std::env;
use std::panic::{self, AssertUnwindSafe};

use anyhow::{Result, bail, ensure};
use xmlbind_benches::document::{Document, Format};
use xmlbind_benches::job::Contender;
use xmlbind_benches::ours;
use xmlbind_benches::peers::{READING_PEERS, quick_xml};
use xmlbind_benches::plain::Plain;
use xmlbind_benches::table::{print_head, print_row};
use xmlbind_benches::workload::Workload;

fn readers() -> Vec<Contender> {
    [&[ours::READ], READING_PEERS].concat()
}

const CATALOG: &str = r#"<catalog>
  <movie id="1" title="Paper Moth">
    <director name="Ada Stone"/>
    <release year="2009"/>
    <cast>Jonas Winter</cast>
  </movie>
</catalog>
"#;

/// A name, and the replacements that make its document from [`CATALOG`].
type Case = (&'static str, &'static [(&'static str, &'static str)]);

const DIRECTOR: &str = r#"<director name="Ada Stone"/>"#;

const ERRORS: &[Case] = &[
    ("Bad number", &[("2009", "20o9")]),
    ("Missing attribute", &[(r#" id="1""#, "")]),
    ("Missing child", &[(DIRECTOR, "")]),
    ("Misspelled optional child", &[("<release", "<relase")]),
    ("Wrong order", &[(DIRECTOR, ""), ("</movie>", r#"<director name="Ada Stone"/></movie>"#)]),
    ("Repeated child", &[("<release", r#"<director name="Bo Glass"/><release"#)]),
    ("Wrong root", &[("catalog", "library")]),
    ("Wrong namespace", &[("<catalog>", r#"<catalog xmlns="urn:example:other">"#)]),
    ("Stray text", &[("<release", "soon<release")]),
    ("Repeated attribute", &[(r#"id="1""#, r#"id="1" id="2""#)]),
    ("Undeclared entity", &[("Jonas Winter", "Jonas&nbsp;Winter")]),
    ("Second root", &[("</catalog>", "</catalog><catalog/>")]),
    ("Wrong end tag", &[("</movie>", "</film>")]),
    ("Truncated document", &[("</catalog>", "")]),
];

/// Each of these means the same as [`CATALOG`].
const SPELLINGS: &[Case] = &[
    ("Character reference", &[("Jonas", "&#74;onas")]),
    ("CDATA within text", &[("Jonas", "J<![CDATA[on]]>as")]),
    ("Comment within text", &[("Jonas", "Jo<!-- sic -->nas")]),
    ("Line break in an attribute", &[("Paper Moth", "Paper\nMoth")]),
    ("DOCTYPE", &[("<catalog>", "<!DOCTYPE catalog><catalog>")]),
    (
        "Entity from the DOCTYPE",
        &[("Jonas", "&j;"), ("<catalog>", r#"<!DOCTYPE catalog [<!ENTITY j "Jonas">]><catalog>"#)],
    ),
    (
        "Attribute default from the DOCTYPE",
        &[
            (r#" id="1""#, ""),
            ("<catalog>", r#"<!DOCTYPE catalog [<!ATTLIST movie id CDATA "1">]><catalog>"#),
        ],
    ),
];

enum Outcome {
    Value(Plain),
    Error(String),
    Panic,
}

fn main() -> Result<()> {
    let shows_messages = match env::args().skip(1).collect::<Vec<_>>().as_slice() {
        [] => false,
        [word] if word == "messages" => true,
        _ => bail!("usage: errors [messages]"),
    };
    let sound = document(&[])?;
    let expected = (quick_xml::READ.prepare)(&sound)?.value()?;
    for reader in readers() {
        let value = (reader.prepare)(&sound)?.value()?;
        ensure!(value == expected, "{} misreads the unchanged document", reader.name);
    }

    let mut messages = print_table("Error", ERRORS, |outcome| match outcome {
        Outcome::Value(_) => "accepted",
        Outcome::Error(message) if has_line_and_column(message) => "located",
        Outcome::Error(_) => "refused",
        Outcome::Panic => "panic",
    })?;
    messages += &print_table("Construct", SPELLINGS, |outcome| match outcome {
        Outcome::Value(value) if *value == expected => "same",
        Outcome::Value(_) => "differs",
        Outcome::Error(_) => "refused",
        Outcome::Panic => "panic",
    })?;
    if shows_messages {
        print!("{messages}");
    }
    Ok(())
}

/// Prints a row for each case, and returns the error messages, one to a line.
fn print_table(
    corner: &str,
    cases: &[Case],
    verdict: impl Fn(&Outcome) -> &'static str,
) -> Result<String> {
    let mut messages = String::new();
    print_head(corner, &readers().iter().map(|reader| reader.name.to_owned()).collect::<Vec<_>>());
    for (name, replacements) in cases {
        let document = document(replacements)?;
        let mut cells = Vec::new();
        for reader in readers() {
            let outcome = read(reader, &document)?;
            cells.push(verdict(&outcome).to_owned());
            if let Outcome::Error(message) = outcome {
                messages += &format!("{name}, {}: {message}\n", reader.name);
            }
        }
        print_row(name, &cells);
    }
    println!();
    Ok(messages)
}

fn document(replacements: &[(&str, &str)]) -> Result<Document> {
    let mut text = CATALOG.to_owned();
    for (old, new) in replacements {
        ensure!(text.contains(old), "the document has no `{old}` to replace");
        text = text.replace(old, new);
    }
    Ok(Document { format: Format::Generated(Workload::Movies), text })
}

fn read(reader: Contender, document: &Document) -> Result<Outcome> {
    let job = (reader.prepare)(document)?;
    // The usual hook would print a peer's panic into the table.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let result = panic::catch_unwind(AssertUnwindSafe(|| job.value()));
    panic::set_hook(hook);
    Ok(match result {
        Ok(Ok(value)) => Outcome::Value(value),
        Ok(Err(error)) => Outcome::Error(error.to_string()),
        Err(_) => Outcome::Panic,
    })
}

/// Every library here that gives a place spells it as `4:18` or as `line 4, column 18`.
fn has_line_and_column(message: &str) -> bool {
    let is_place = |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b':', b'0'..=b'9']);
    message.as_bytes().windows(3).any(is_place) || message.contains(", column ")
}
