//! Each folder of `cases` has its module beside it, which is compiled here. To renew one, run
//! `xmlbind generate cases/NAME/* --output cases/NAME.rs`.

use std::fmt::Debug;
use std::fs;
use std::path::{Path, PathBuf};

use xmlbind::{Bind, Binder, Element, Kind, Node, ToXml};
use xmlbind_generator::Generator;

macro_rules! cases {
    ($($name:ident),*) => {$(
        #[allow(dead_code)]
        mod $name {
            include!(concat!("cases/", stringify!($name), ".rs"));

            #[test]
            fn is_what_the_generator_gives() {
                super::assert_current(stringify!($name));
            }

            #[test]
            fn loads_and_writes_each_sample() {
                super::assert_copied::<Root>(stringify!($name));
            }
        }
    )*};
}

cases!(content, names, nils, orders);

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples/cases").join(name)
}

fn samples(name: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder(name)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// After a change, run with `MODULES=overwrite` and read the difference.
fn assert_current(name: &str) {
    let path = folder(name).with_extension("rs");
    let generated = Generator::new(samples(name)).generate().unwrap();
    if std::env::var_os("MODULES").is_some() {
        generated.write_to(&path).unwrap();
    }
    assert_eq!(generated.code(), fs::read_to_string(path).unwrap());
}

fn assert_copied<T: Bind<'static> + ToXml + PartialEq + Debug>(name: &str) {
    let binder = Binder::builder().deny_warnings(true).build();
    for path in samples(name) {
        let value: T = binder.load_path(&path).unwrap().into_value();
        let written = xmlbind::to_string(&value).unwrap();
        assert_eq!(xmlbind::from_reader::<T>(written.as_bytes()).unwrap(), value);
        assert_same(&xmlbind::from_path(&path).unwrap(), &xmlbind::from_str(&written).unwrap());
    }
}

/// The names, values and order must be the same. Only indentation may go.
fn assert_same(before: &Element, after: &Element) {
    let outline = |element: &Element| {
        let attributes = element.attributes().iter();
        let mut attributes: Vec<_> =
            attributes.map(|it| (it.expanded_name(), it.value().to_owned())).collect();
        attributes.sort();
        let is_preserved = attributes.iter().any(|(_, value)| value == "preserve");
        let content = element.nodes().iter().filter_map(|node| match node {
            Node::Element(child) => Some(child.expanded_name()),
            Node::Text(text) if text.contains('\n') && text.trim().is_empty() => {
                is_preserved.then(|| text.as_str().to_owned())
            }
            Node::Text(text) => Some(text.as_str().to_owned()),
        });
        (element.expanded_name(), attributes, content.collect::<Vec<_>>())
    };
    assert_eq!(outline(before), outline(after));
    before.children().zip(after.children()).for_each(|(before, after)| assert_same(before, after));
}

#[test]
fn what_no_sample_had_is_an_error() {
    let xml = r#"<order id="3" rush="1">
      <customer><name lang="nl">Cy</name><nick/><city>Oulu<zip/></city></customer>
      <lines><gift/></lines>
      <coupon/>
    </order>"#;
    assert_eq!(xmlbind::from_str::<orders::Root>(xml).unwrap_err().diagnostics().len(), 6);
    let loaded =
        Binder::builder().allow_unknown(true).build().load_str::<orders::Root>(xml).unwrap();
    let kinds: Vec<Kind> = loaded.warnings().iter().map(|warning| warning.kind()).collect();
    let attribute = Kind::UnknownAttribute;
    let element = Kind::UnexpectedElement;
    assert_eq!(kinds, [attribute, attribute, element, element, element, element]);
}

#[test]
fn the_prefixes_in_values_are_declared_again() {
    let feed: names::Root = xmlbind::from_path(folder("names").join("feed.xml")).unwrap();
    let written: Element = xmlbind::from_str(&xmlbind::to_string(&feed).unwrap()).unwrap();
    assert_eq!(written.resolve_prefix("new"), Some("urn:example:new"));
    assert_eq!(written.child("fault").unwrap().resolve_prefix("t"), Some("urn:example:types"));
}

#[test]
fn a_value_is_kept_as_it_is_or_refused() {
    let order = |id: &str, name: &str| {
        let customer = format!("<customer><name>{name}</name><city>Oulu</city></customer>");
        xmlbind::from_str::<orders::Root>(&format!("<order id='{id}'>{customer}<lines/></order>"))
    };
    assert_eq!(order("1234", "Cy").unwrap().id(), 1234);
    for refused in [order("01234", "Cy"), order("+1", "Cy"), order("1", "CO<sub>2</sub>")] {
        assert_eq!(refused.unwrap_err().diagnostics().len(), 1);
    }
    let xml = "<readings><reading><depth>007</depth></reading></readings>";
    let readings: nils::Root = xmlbind::from_str(xml).unwrap();
    assert_eq!(xmlbind::to_string(&readings).unwrap(), xml);
}
