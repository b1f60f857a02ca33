//! Puts a secret into a document, makes an error in or beside it, and looks for it in every report.
//! The fuzz target `secrets` runs this too.

use xmlbind::xml::reader::{EventReader, XmlEvent};
use xmlbind::{Binder, Diagnostic, Document, Element, Error, Invalid, Parser, bind};

/// A secret begins and ends with these, and no other part of a document holds them.
pub const ENDS: [&str; 2] = ["Zq7Kj", "xW9vB"];

/// Where a secret stands: the text before it and after it.
pub const PLACES: [(&str, &str); 20] = [
    ("<db password=\"", "\" port=\"1\"/>"),
    ("<db port='1' apiKey='", "'/>"),
    ("<db\n  CLIENT_SECRET = \"", "\"\n/>"),
    ("<db pin='", "'/>"),
    ("<db connectionString='Server=a;Pwd=", ";'/>"),
    ("<db><token>", "</token></db>"),
    ("<db><privateKey>\n", "\n</privateKey><size>x</size></db>"),
    ("<db><token><![CDATA[", "]]></token></db>"),
    ("<db><combination>", "</combination></db>"),
    ("<credentials><first>", "</first></credentials>"),
    ("<password value=\"", "\"/>"),
    ("<add key=\"DbPassword\" value=\"", "\"/>"),
    ("<add value='", "' key='api.key'/>"),
    ("<add key='secret'>", "</add>"),
    ("<add key='token'><value>", "</value></add>"),
    ("<property><name>db.password</name><value>", "</value></property>"),
    ("<key>Password</key><string>", "</string>"),
    ("<!-- <db password=\"", "\"/> -->"),
    ("<db url='postgres://me:", "@host/db'/>"),
    ("<db url='jdbc:x://host/?user=me&amp;password=", "'/>"),
];

/// What people type into a secret, though XML may not take it.
const INSIDE: [&[u8]; 20] = [
    b"&",
    b"<",
    b">",
    b"\"",
    b"'",
    b"=",
    b"/",
    b"@",
    b":",
    b";",
    b"&amp;",
    b"&no;",
    b"&#1;",
    b"]]>",
    b"--",
    b"<b>",
    b"\x01",
    b"\xE9",
    b"\xC3\xA9",
    b"a",
];

const TYPED: &[u8] = b"<>\"'=/& ax";

bind! {
    #![derive(Debug)]
    #![xml(order = any)]

    <r => Root(attribute n: Option<u8>, multiple dbs: Vec<Db>, multiple add: Vec<Add>)>
    <db => Db::new(
        attribute password: Option<String>,
        attribute key: Option<u8> as "apiKey",
        #[xml(secret)] attribute pin: Option<u16>,
        attribute port: Option<u8>,
        attribute url: Option<u8>,
        optional token: Option<std::net::IpAddr>,
        #[xml(secret)] optional combination: Option<Vec<u8>> with xmlbind::convert::List,
    )?>
    <add => Add(attribute key: String, attribute value: Option<bool>, text body: Option<f32>)>
}

#[derive(Debug)]
struct Db;

impl Db {
    fn new(
        password: Option<String>,
        _: Option<u8>,
        _: Option<u16>,
        _: Option<u8>,
        _: Option<u8>,
        _: Option<std::net::IpAddr>,
        _: Option<Vec<u8>>,
    ) -> Result<Self, Invalid> {
        let refuse =
            |it| Err(Invalid::new(format!("{it:?} is weak")).with_help(format!("change {it}")));
        password.map_or(Ok(Self), refuse)
    }
}

/// The document that `choices` describe. Their rest is any text, to stand before and after the secret.
fn document(choices: &[u8]) -> Option<(Vec<u8>, bool)> {
    let ([place, how, at, first, second, split], noise) = choices.split_first_chunk()?;
    let pick = |choice: &u8, count: usize| usize::from(*choice) % count;
    let (start, end) = PLACES[pick(place, PLACES.len())];
    let is_declared = start.contains("pin") || start.contains("combination");
    let mut markup = [start.as_bytes().to_vec(), end.as_bytes().to_vec()];
    let mut inside = Vec::new();
    let typed = TYPED[pick(first, TYPED.len())];
    // A URL that has lost its shape has no password to go by.
    let how = if start.contains("://") { how % 2 } else { how % 5 };
    let side = &mut markup[usize::from(second % 2)];
    let at = pick(at, side.len());
    match how {
        0 => {}
        1 => inside = [first, second].map(|it| INSIDE[pick(it, INSIDE.len())]).concat(),
        2 => drop(side.remove(at)),
        3 => side.insert(at, typed),
        _ => side[at] = typed,
    }
    // A name that the error has cut in two, or that has been replaced, names no secret any more.
    let is_named = words(&markup.join(&b' ')) == words(format!("{start} {end}").as_bytes());
    // Nor does one that is still well-formed, and says something else.
    let is_other = how > 1 && xmlbind::from_slice::<Element>(&markup.join(&b'~')).is_ok();
    let is_ended = [&b"]]>"[..], b"'>", b"\">"].iter().any(|end| inside.starts_with(end));
    let is_quoted = ENDS
        .iter()
        .any(|end| noise.windows(3).any(|it| end.as_bytes().windows(3).any(|part| part == it)));
    if !is_named || is_other || is_ended || is_quoted {
        return None;
    }
    let (before, after) = noise.split_at(pick(split, noise.len() + 1));
    let parts = [
        b"<r n='x'>",
        before,
        b" ",
        &markup[0],
        ENDS[0].as_bytes(),
        &inside,
        ENDS[1].as_bytes(),
        &markup[1],
        after,
        b"</r>",
    ];
    Some((parts.concat(), is_declared))
}

fn words(markup: &[u8]) -> Vec<&[u8]> {
    let words = markup.split(|byte| !byte.is_ascii_alphanumeric() && !b"._".contains(byte));
    words.filter(|it| !it.is_empty()).collect()
}

fn said(diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|it| format!("{it}\n{it:?}{:?}{:?}\n", it.labels(), it.fix())).collect()
}

fn report<T>(outcome: Result<T, Error>) -> String {
    outcome
        .err()
        .map(|error| format!("{error}\n{error:?}{}", said(error.diagnostics())))
        .unwrap_or_default()
}

/// All that is reported on `xml`. A secret that `is_declared` is known only where the type is.
fn reports(xml: &[u8], is_declared: bool) -> String {
    let mut all = report(xmlbind::from_slice::<Root>(xml));
    all += &report(Binder::builder().parser(Parser::XmlRs).build().load_reader::<Root>(xml));
    all += &report(
        Binder::builder().tolerate_all().allow_unknown(true).build().load_slice::<Root>(xml),
    );
    all.extend(xmlbind::stream::<Db>(xml, "r").take(8).map(report));
    match xmlbind::from_slice::<Element>(xml) {
        Ok(tree) => {
            all += &report(tree.bind::<Root>());
            all += &report(Document::from_bytes(xml).and_then(|document| document.bind::<Root>()));
            let mut reader = EventReader::new(xml);
            let is_start = |event: &XmlEvent| matches!(event, XmlEvent::StartElement { .. });
            if let Some(start) = std::iter::from_fn(|| reader.next().ok()).find(is_start) {
                all += &report(xmlbind::from_events::<Root>(&mut reader, &start));
            }
        }
        Err(error) if !is_declared => {
            all += &report::<()>(Err(error));
            all += &report(Binder::default().scan(xml, |_| {}));
        }
        Err(_) => {}
    }
    all
}

/// Panics if a report shows the secret. Tells whether `choices` have made a document.
pub fn check(choices: &[u8]) -> bool {
    let Some((xml, is_declared)) = document(choices) else { return false };
    let all = reports(&xml, is_declared);
    let leak = all.lines().find(|line| ENDS.iter().any(|end| line.contains(end)));
    assert!(
        leak.is_none(),
        "{}\nshows in\n{}",
        String::from_utf8_lossy(&xml),
        leak.unwrap_or_default()
    );
    true
}
