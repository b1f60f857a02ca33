//! Any bytes as a model that uses most of the language.

#![no_main]

use std::collections::{BTreeMap, BTreeSet};

use libfuzzer_sys::fuzz_target;
use xmlbind::convert::{Hex, List};
use xmlbind::{Binder, Element, Id, Invalid, Parser, Ref, Spanned, bind};
use xmlbind_fuzz::{Pieces, load_with_all_loaders, report};

#[derive(Debug, PartialEq)]
struct Range(u8, u8);

impl Range {
    fn new(low: u8, high: Spanned<u8>) -> Result<Self, Invalid> {
        if low <= *high { Ok(Self(low, *high)) } else { Err(Invalid::at(high.span(), "too low")) }
    }
}

fn rename_port(mut old: Element) -> Result<Element, Invalid> {
    old.rename_attribute("p", "port")?;
    Ok(old)
}

fn move_port(mut old: Element) -> Result<Element, Invalid> {
    let port = old.attribute_to_child("port", "port").ok_or(Invalid::new("there is no port"))?;
    old.insert_child(0, port);
    Ok(old)
}

bind! {
    #![derive(Debug, PartialEq)]

    <site => Site(multiple records: Vec<Record>)>
    choice Record { User(User), Page(Page), Host(Host), Log(Log), Art(Art) }

    <user => User(
        attribute id: Id<User>,
        attribute boss: Option<Ref<User>>,
        attribute role: Role as "role" | "job" = Role::Guest,
        required name: Spanned<String>,
        #[xml(empty = none)] optional age: Option<Spanned<u8>>,
        #[xml(obsolete = "use <name>")] optional nick: Option<String>,
        multiple(0..=3) tags: BTreeSet<String> as "tag" in "tags/own",
        optional range: Option<Range>,
    )>
    enum Role { Admin as "admin", Guest as "guest" }
    <range => Range::new(attribute low: u8, attribute high: Spanned<u8>)?>

    <page => Page(attributes rest: BTreeMap<String, String>, multiple content: Vec<Inline>)>
    choice Inline { text Words(Spanned<String>), Page(Page), Break as "br", Other(Element) }

    #[xml(version = "v", migrations = [rename_port, move_port], unknown_elements = warn)]
    <host => Host(required port: Spanned<u16>, optional backup: Option<Box<Host>> as "backup")>

    <log => Log(
        optional size: Option<Size>,
        multiple(1..) entries: BTreeMap<u8, String> entry Pair,
        optional codes: Option<Vec<Spanned<i8>>> with List,
    )>
    group Size(attribute w: u8, attribute h: u8, optional unit: Option<char>)
    group Pair(required key: u8, required value: String)

    #[xml(order = any, unknown_elements = skip, unknown_attributes = error, prefix(p = "urn:p"))]
    <art => Art(required shape: Shape, multiple fill: Vec<Vec<u8>> as "p:fill" with Hex)>
    choice Shape by "xsi:type" { Disc(Disc) as "disc", Dot as "dot" }
    <_ => Disc(attribute r: f32, #[xml(trim)] text label: String)>
}

/// Whether each record of the stream binds.
fn streamed(bytes: &[u8], binder: &Binder) -> Vec<bool> {
    let mut stream = binder.stream::<Record>(Pieces::of(bytes), "site");
    let mut outcomes = Vec::new();
    while let Some(item) = stream.next() {
        report(stream.warnings());
        outcomes.push(item.map_err(|error| report(error.diagnostics())).is_ok());
    }
    outcomes
}

fuzz_target!(|bytes: &[u8]| {
    let binder = |parser: Parser| {
        let binder = Binder::builder().parser(parser).max_expansion(2000).max_expansion_ratio(2);
        binder
            .max_errors([1, 2, 100][bytes.len() % 3])
            .deny_warnings(bytes.len().is_multiple_of(7))
            .build()
    };
    let site: Option<Site> = load_with_all_loaders(bytes, binder).pop();
    let auto = binder(Parser::Auto);
    let outcomes = streamed(bytes, &auto);
    assert_eq!(outcomes, streamed(bytes, &binder(Parser::XmlRs)));
    if let Some(site) = &site {
        assert_eq!(outcomes.len(), site.records().len());
    }
    match auto.load_slice::<Element>(bytes) {
        Ok(tree) => {
            let bound = tree.value().bind::<Site>();
            assert_eq!(bound.map_err(|error| report(error.diagnostics())).ok(), site);
        }
        Err(error) => assert!(site.is_none() && outcomes.contains(&false), "{error:?}"),
    }
});
