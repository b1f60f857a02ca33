//! With default options, no entry point takes a document that has a typo in a name.

use std::fmt::Debug;

use fastrand::Rng;
use xmlbind::xml::reader::{EventReader, XmlEvent};
use xmlbind::{Bind, Binder, Document, Element, Error, Invalid, Kind, bind};

use crate::support::binding::{load, refused};
use crate::support::common::{PARSERS, Pieces, plain};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(prefix(x = "urn:x"))]

    <fleet => Fleet(multiple hosts: Vec<Host> in "hosts")>
    <host => Host(
        attribute name: String,
        attribute port: u16 = 80,
        attribute lang: Option<String> as "xml:lang",
        attribute owner: Option<String> as "x:owner",
        optional size: Option<Size>,
        optional tls: Option<Tls>,
        optional note: Option<String>,
        multiple alias: Vec<String> in "aliases",
        multiple disks: Vec<Disk>,
    )>
    group Size(attribute cores: u8, optional memory: Option<u32>)
    <tls => Tls(attribute verify: bool = false, text cipher: Option<String>)>
    choice Disk { Local(Local), Cloud(Cloud) as "cloud", Spare as "spare" }
    <local => Local(attribute path: Option<String>)>
    choice Cloud by "kind" { Plain as "", Fast(u32) as "fast" }

    <outer => Outer::nested(text xml: String)?>
}

#[derive(Debug)]
struct Outer;

impl Outer {
    fn nested(xml: String) -> Result<Self, Invalid> {
        xmlbind::from_str::<Fleet>(&xml)?;
        Ok(Self)
    }
}

/// A sound document, in which each name of the model stands between `{` and `}` after its number.
fn document(rng: &mut Rng) -> String {
    let mut maybe = |part: &str| if rng.bool() { part.to_owned() } else { String::new() };
    let mut hosts = String::new();
    for _ in 0..3 {
        let attributes = [" {port}='1'", " xml:{lang}='en'", " x:{owner}='o'"].map(&mut maybe);
        let size = maybe(" {cores}='2'");
        let memory = if size.is_empty() { String::new() } else { maybe("<{memory}>4</{memory}>") };
        let children = [
            "<{tls} {verify}='true'>aes</{tls}>",
            "<{note} xsi:{nil}='true'/>",
            "<{aliases}><{alias}>a</{alias}></{aliases}>",
            "<{local} {path}='/'/>",
            "<{cloud} {kind}='fast'>3</{cloud}>",
            "<{spare}/>",
        ]
        .map(&mut maybe);
        let attributes = attributes.concat();
        let children = children.concat();
        hosts +=
            &format!("<{{host}} {{name}}='h'{attributes}{size}>{memory}{children}</{{host}}>\n");
    }
    let prefixes = "xmlns:x='urn:x' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";
    format!("<{{fleet}} {prefixes}><{{hosts}}>\n{hosts}</{{hosts}}></{{fleet}}>")
}

fn mistyped(name: &str, rng: &mut Rng) -> String {
    let mut letters: Vec<char> = name.chars().collect();
    let at = rng.usize(..letters.len());
    match rng.u8(..5) {
        0 => drop(letters.remove(at)),
        1 => letters.insert(at + rng.usize(..2), rng.lowercase()),
        2 => letters[at] = rng.lowercase(),
        3 => letters.swap(at, at.saturating_sub(1)),
        _ => letters[at].make_ascii_uppercase(),
    }
    letters.into_iter().collect()
}

/// `template` with one error. Mostly the end tag has it too, so that the XML stays well-formed.
fn with_typo(template: &str, rng: &mut Rng) -> String {
    let starts: Vec<usize> = template.match_indices('{').map(|(at, _)| at).collect();
    let (before, rest) = template.split_at(starts[rng.usize(..starts.len())]);
    let (name, after) = rest[1..].split_once('}').unwrap();
    let typo = std::iter::repeat_with(|| mistyped(name, rng)).find(|it| it != name).unwrap();
    let has_end_tag = before.ends_with('<') && !after.split('>').next().unwrap().ends_with('/');
    let count = usize::from(has_end_tag && rng.u8(..8) > 0);
    let after = after.replacen(&format!("</{{{name}}}>"), &format!("</{typo}>"), count);
    format!("{before}{typo}{after}").replace(['{', '}'], "")
}

fn all<T>(mut items: impl Iterator<Item = Result<T, Error>>) -> bool {
    items.all(|item| item.is_ok())
}

/// Each entry point, and whether it takes `xml`.
fn outcomes(xml: &str) -> Vec<(&'static str, bool)> {
    const PATH: &str = "fleet/hosts";
    let bytes = xml.as_bytes();
    let tree = xmlbind::from_str::<Element>(xml);
    let escaped = xml.replace('<', "&lt;");
    let mut reader = EventReader::from_str(xml);
    let is_start = |event: &XmlEvent| matches!(event, XmlEvent::StartElement { .. });
    let start = std::iter::from_fn(|| reader.next().ok()).find(is_start);
    let mut outcomes = vec![
        ("from_str", xmlbind::from_str::<Fleet>(xml).is_ok()),
        ("from_slice", xmlbind::from_slice::<Fleet>(bytes).is_ok()),
        ("from_reader", xmlbind::from_reader::<Fleet>(Pieces(bytes, 7)).is_ok()),
        (
            "from_events",
            start.is_some_and(|it| xmlbind::from_events::<Fleet>(&mut reader, &it).is_ok()),
        ),
        ("Element::bind", tree.as_ref().is_ok_and(|tree| tree.bind::<Fleet>().is_ok())),
        (
            "load_element",
            tree.is_ok_and(|tree| Binder::default().load_element::<Fleet>(&tree).is_ok()),
        ),
        ("Document::bind", Document::parse(xml).and_then(|it| it.bind::<Fleet>()).is_ok()),
        ("Document::load", Document::parse(xml).and_then(|it| it.load::<Fleet>()).is_ok()),
        ("nested", xmlbind::from_str::<Outer>(&format!("<outer>{escaped}</outer>")).is_ok()),
        ("stream", all(xmlbind::stream::<Host>(bytes, PATH))),
        ("stream of roots", all(xmlbind::stream::<Fleet>(bytes, ""))),
    ];
    for binder in PARSERS.map(plain) {
        let mut feed = binder.feed::<Host>(PATH);
        feed.push(bytes);
        feed.finish();
        outcomes.push(("load_str", binder.load_str::<Fleet>(xml).is_ok()));
        outcomes.push(("Binder::stream", all(binder.stream::<Host>(Pieces(bytes, 5), PATH))));
        outcomes.push(("feed", all(feed)));
    }
    #[cfg(feature = "tokio")]
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
        let items =
            futures_util::StreamExt::collect::<Vec<_>>(xmlbind::stream_async::<Host>(bytes, PATH));
        outcomes.push(("stream_async", all(items.await.into_iter())));
        outcomes
            .push(("from_async_reader", xmlbind::from_async_reader::<Fleet>(bytes).await.is_ok()));
    });
    outcomes
}

#[test]
fn no_entry_point_takes_a_name_with_one_typo() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let template = document(rng);
        if seed % 20 == 0 {
            let sound = template.replace(['{', '}'], "");
            assert_eq!(outcomes(&sound).into_iter().find(|(_, is_ok)| !is_ok), None, "{sound}");
        }
        let xml = with_typo(&template, rng);
        assert_eq!(
            outcomes(&xml).into_iter().find(|(_, is_ok)| *is_ok),
            None,
            "seed {seed}: {xml}"
        );
    }
}

#[test]
fn an_element_that_is_read_as_a_value_takes_no_attribute() {
    refused::<u32>("<t ^unit='kg'>5</t>", &[Kind::UnknownAttribute]);
    assert_eq!(load::<u32>("<t xml:lang='en'>5</t>").unwrap().value(), &5);
}

#[test]
fn allow_unknown_makes_a_warning_of_each_unknown_part() {
    let xml = "<host name='h' prot='1'>soon<new/><note unit='x'>a<b/></note></host>";
    let binder = Binder::builder().allow_unknown(true).build();
    let tree: Element = binder.load_str(xml).unwrap().into_value();
    let in_document = binder.parse(xml).unwrap().load::<Host>();
    for loaded in [binder.load_str::<Host>(xml), binder.load_element(&tree), in_document] {
        let loaded = loaded.unwrap();
        assert_eq!((loaded.value().port(), loaded.warnings().len()), (80, 5));
    }
    assert!(tree.bind::<Host>().is_ok());
    for still_wrong in ["<host nmae='h'/>", "<host name='h'><note/><tls/></host>", "<hots/>"] {
        assert!(binder.load_str::<Host>(still_wrong).is_err(), "{still_wrong}");
    }
}

#[test]
fn a_wildcard_takes_a_near_miss_with_a_warning() {
    bind! {
        #![derive(Debug, PartialEq)]
        <open => Open(
            attribute timeout: Option<u8>,
            attributes others: Vec<(String, String)>,
            optional http_port: Option<u16>,
            multiple rest: Vec<Element>,
        )>
    }
    fn help<T: for<'de> Bind<'de> + Debug + PartialEq>(xml: &str) -> Vec<String> {
        load::<T>(xml).unwrap().warnings().iter().flat_map(|it| it.help().to_vec()).collect()
    }
    let xml = "<open timout='1'><htp_port>1</htp_port></open>";
    assert_eq!(help::<Open>(xml), ["did you mean `timeout`?", "did you mean <http_port>?"]);
    let open: Open = xmlbind::from_str(xml).unwrap();
    assert_eq!((open.others().len(), open.rest().len()), (1, 1));
    let unlike = "<open colour='1'><ftp_host/><htp_port xmlns='urn:x'/></open>";
    assert_eq!(help::<Open>(unlike), [""; 0]);
}
