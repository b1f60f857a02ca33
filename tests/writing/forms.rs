//! Each form of the language is written in declared order.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use smallvec::SmallVec;
use xmlbind::convert::{Base64, Converter, Formatter, Hex, List, Output, Parse, Text};
use xmlbind::{Bind, Binder, Element, Invalid, Spanned, ToXml, Writer, bind};

use crate::support::writing::{assert_refused, assert_stable, written};

#[test]
fn a_record_follows_its_declaration_rather_than_the_file() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write, order = any, rename_all = "kebab-case")]
        <lamp => Lamp(
            required maker: String as "maker" | "brand",
            attribute is_on: bool,
            multiple bulb: Vec<f32>,
            attribute finish: Finish = Finish::MatteBlack,
            optional warm_up: Option<Duration>,
        )>
        enum Finish { MatteBlack, Brass as "brass" | "gold" }
    }
    let xml = r#"<lamp finish="gold" is-on="1"><bulb>1.50</bulb><warm-up>PT90S</warm-up><brand>m</brand><bulb>INF</bulb></lamp>"#;
    assert_eq!(
        written(&xmlbind::from_str::<Lamp>(xml).unwrap()),
        r#"<lamp is-on="true" finish="brass"><maker>m</maker><bulb>1.5</bulb><bulb>INF</bulb><warm-up>PT1M30S</warm-up></lamp>"#
    );
    let lamp = Lamp::new("m".into(), false, vec![], Finish::MatteBlack, None);
    assert_eq!(
        written(&lamp),
        r#"<lamp is-on="false" finish="matte-black"><maker>m</maker></lamp>"#
    );
}

#[test]
fn pointers_and_spans_are_see_through() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <dir => Dir(
            attribute a: Option<Spanned<u8>>,
            attribute b: Option<Box<u8>>,
            attribute c: Option<Arc<str>>,
            optional first: Option<Box<Dir>> as "first",
            optional size: Option<Spanned<Rc<u64>>>,
            multiple dirs: Vec<Spanned<Arc<Dir>>>,
        )>
    }
    assert_stable::<Dir>(
        r#"<dir a="1" b="2" c=" "><first><dir/></first><size>3</size><dir/></dir>"#,
    );
}

#[test]
fn every_collection_is_written() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <all => All(
            multiple a: SmallVec<[u8; 2]>,
            multiple b: VecDeque<u8>,
            multiple c: Box<[u8]>,
            multiple d: Arc<[u8]>,
            multiple e: [u8; 2],
            multiple f: BTreeSet<u8>,
            multiple(1..=2) g: Vec<()>,
        )>
    }
    assert_stable::<All>("<all><a>1</a><b>2</b><c>3</c><d>4</d><e>5</e><e>6</e><f>7</f><g/></all>");
}

#[test]
fn groups_are_flattened_repeated_or_named() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <tile => Tile(
            attribute id: u8,
            required size: Size,
            optional shade: Option<Shade>,
            multiple log: Vec<Entry>,
            optional crop: Option<Size> as "crop",
        )>
        group Size(attribute w: u8, attribute h: u8, optional unit: Option<String>)
        group Shade(attribute hue: Option<u8>, optional depth: Option<u8>)
        group Entry(required at: u8, multiple val: Vec<String>)
    }
    assert_stable::<Tile>(r#"<tile id="1" w="2" h="3"/>"#);
    assert_stable::<Tile>(r#"<tile id="1" w="2" h="3" hue="4"/>"#);
    assert_stable::<Tile>(
        r#"<tile id="1" w="2" h="3"><unit>px</unit><depth>4</depth><at>1</at><at>2</at><val>a</val><val/><crop w="5" h="6"><unit>mm</unit></crop></tile>"#,
    );
}

#[test]
fn wrappers_are_written_only_where_they_say_something() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <shop => Shop(
            multiple bag: Vec<u8> in "bags",
            multiple tin: Option<Vec<u8>> in "store/tins",
            optional key: Option<String> in "store",
            multiple day: Vec<u8> in "days" = vec![1],
        )>
    }
    let shop = |bag, tin, day| written(&Shop::new(bag, tin, None, day));
    assert_eq!(shop(vec![], None, vec![]), "<shop><days/></shop>");
    assert_eq!(
        shop(vec![1], Some(vec![]), vec![1]),
        "<shop><bags><bag>1</bag></bags><store><tins/></store><days><day>1</day></days></shop>"
    );
    assert_stable::<Shop>("<shop><store><tins><tin>1</tin></tins><key/></store><days/></shop>");
}

#[test]
fn maps_are_written_as_their_entries() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <conf => Conf(
            multiple ports: BTreeMap<u16, String> entry Port,
            multiple env: BTreeMap<String, String> in "env" entry Variable,
            multiple dict: HashMap<String, Option<u8>> entry Pair,
        )>
        <port => Port(attribute number: u16, text service: String)>
        <* => Variable(name key: String, text value: String)>
        group Pair(required key: String, optional value: Option<u8>)
    }
    assert_stable::<Conf>(
        r#"<conf><port number="22">ssh</port><port number="80"/><env><A>1</A><port>2</port></env><key>k</key><value>3</value></conf>"#,
    );
    let dict = (0..20).map(|n| (n.to_string(), Some(n).filter(|n| n % 2 == 0))).collect();
    written(&Conf::new(BTreeMap::new(), BTreeMap::new(), dict));
}

#[test]
fn standard_converters_write() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <key => Key(
            attribute ports: Vec<String> with List,
            attribute host: Option<Spanned<std::net::IpAddr>> with Parse,
            optional data: Option<Vec<u8>> with Base64,
            multiple sum: Vec<[u8; 2]> with Hex,
        )>
    }
    assert_stable::<Key>(
        r#"<key ports="80 443" host="::1"><data>AQID</data><sum>0102</sum></key>"#,
    );
    assert_refused(&Key::new(vec!["a b".into()], None, None, vec![]), "/key/@ports", "white space");
}

#[test]
fn a_converter_sees_the_context_and_a_context_parameter_is_not_written() {
    #[derive(Debug, Clone, PartialEq)]
    struct Scale(u32);

    struct Scaled;

    impl Converter<u32> for Scaled {
        fn parse(text: Text<'_>) -> Result<u32, Invalid> {
            Ok(text.value::<u32>()? * text.context::<Scale>()?.0)
        }
    }

    impl Formatter<u32> for Scaled {
        fn format(value: &u32, out: &mut Output<'_>) -> Result<(), Invalid> {
            let Scale(scale) = out.context()?;
            write!(out, "{}", value / scale)
        }
    }

    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <map => Map(attribute width: u32 with Scaled, context scale: Scale)>
    }
    let map = Map::new(500, Scale(100));
    let xml = Writer::builder().context(Scale(100)).build().to_string(&map).unwrap();
    assert_eq!(xml, r#"<map width="5"/>"#);
    let binder = Binder::builder().context(Scale(100)).build();
    assert_eq!(binder.load_str::<Map>(&xml).unwrap().value(), &map);
    assert_refused(&map, "/map/@width", "no context of type");
}

#[test]
fn an_item_that_is_none_is_nil() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <row => Row(multiple n: Vec<Option<u8>>, multiple cells: Vec<Option<Cell>>)>
        <cell => Cell(attribute at: u8)>
    }
    assert_stable::<Row>(
        r#"<row xmlns:xsi="XSI"><n>1</n><n xsi:nil="true"/><cell xsi:nil="true"/><cell at="2"/></row>"#,
    );
}

#[test]
fn generics_and_borrowed_text_are_written() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <page => Page<T, N>(attribute number: N, multiple item: Vec<T>)>
        <tag => Tag<'a>(attribute k: Cow<'a, str>, multiple v: Vec<Cow<'a, str>>)>
        choice Either<A> { Left(A) as "left", Right(u8) as "right" }
    }
    assert_stable::<Page<u8, bool>>(r#"<page number="true"><item>1</item></page>"#);
    assert_stable::<Page<Either<String>, u8>>(r#"<page number="1"><left/><right>2</right></page>"#);
    let xml = String::from(r#"<page number="1"><tag k="a&amp;b"><v>c</v></tag></page>"#);
    let page: Page<Tag<'_>, u8> = xmlbind::from_str(&xml).unwrap();
    assert_eq!(xmlbind::to_string(&page).unwrap(), xml);
}

#[test]
fn unknown_attributes_and_children_are_kept() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <app => App(
            attribute id: u8,
            attributes rest: Vec<(String, String)>,
            optional raw: Option<Element> as "raw",
            multiple others: Vec<Element>,
        )>
    }
    assert_stable::<App>(
        r#"<app xmlns:x="urn:x" id="1" z="2" xml:lang="en" a=""><raw> a<b/></raw><x:raw x:k="v"/><new xmlns="urn:n"><in/></new></app>"#,
    );
}

#[derive(Debug, PartialEq)]
struct Size(u32);

impl Bind<'_> for Size {
    const NAME: &'static str = "size";

    fn from_element(element: Element) -> Result<Self, Invalid> {
        Ok(Self(element.parse_attribute("side")?))
    }
}

impl ToXml for Size {
    fn to_element(&self) -> Result<Element, Invalid> {
        match self.0 {
            0 => Err(Invalid::new("a size is never 0")),
            side => Ok(Element::new("size").with_attribute("side", side.to_string())),
        }
    }
}

#[test]
fn a_type_written_by_hand_takes_the_name_of_its_place() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <tile => Tile(required size: Size, optional crop: Option<Size> as "crop", multiple fit: Vec<Fit>)>
        choice Fit by "how" { Exact(Size) as "exact" }
    }
    assert_stable::<Size>(r#"<size side="1"/>"#);
    assert_stable::<Tile>(
        r#"<tile><size side="1"/><crop side="2"/><fit how="exact" side="3"/></tile>"#,
    );
    assert_refused(&Tile::new(Size(0), None, vec![]), "/tile", "a size is never 0");
}

#[test]
fn a_value_becomes_a_tree_even_if_it_refers_outside_itself() {
    bind! { #![xml(write)] <link => Link(attribute to: xmlbind::Ref<Link>)> }
    let tree = Link::new(xmlbind::Ref::new("far")).to_element().unwrap();
    assert_eq!(tree, Element::new("link").with_attribute("to", "far"));
}

#[test]
fn the_attributes_of_groups_stand_in_declared_order() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        <box => Placed(required at: At, attribute z: u8, optional size: Option<Extent>, attribute id: u8)>
        group At(required across: Across, attribute y: u8)
        group Across(attribute x: u8)
        group Extent(attribute width: u8)
    }
    assert_stable::<Placed>(r#"<box x="1" y="2" z="3" width="4" id="5"/>"#);
}
