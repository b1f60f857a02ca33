//! Edits through `update`.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::atomic::{AtomicU32, Ordering};

use xmlbind::convert::{Converter, Formatter, Output, Text};
use xmlbind::{Document, Element, Invalid, QName, bind};

use crate::support::editing::{assert_replaces, edited, text, updated};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, namespace = inherit, order = any, trim, unknown_elements = skip, unknown_attributes = skip)]

    <project => Project(
        optional name: Option<String> as "name" | "title",
        optional level: u32 = 3,
        multiple deps: Vec<Dep> in "deps",
        multiple plugins: Vec<String> as "plugin" in "build/plugins",
        optional config: Option<Element> as "config",
    )>
    <dep => Dep(
        attribute rank: Option<u32> as "rank" | "order",
        #[xml(key)] required id: String, optional version: Option<String>,
    )>
}

const PROJECT: &str = "<project xmlns='urn:p'>
  <!-- about -->
  <deps>
    <!-- first -->
    <dep order=' 007 ' x='1'>
      <version>1</version> <!-- why -->
      <id>a</id>
      <extra>a</extra>
    </dep>
    <dep>
      <id>b</id>
      <version><![CDATA[2]]></version>
      <extra>b</extra>
    </dep>
    <dep>
      <id>c</id>
    </dep>
  </deps>
  <title>
    old
  </title>
  <build>
    <other/>
    <plugins>
      <plugin>p</plugin>
    </plugins>
  </build>
  <config k='1'> <x>1</x> <!-- free --> </config>
</project>";

#[test]
fn one_change_touches_its_own_bytes() {
    let changes = [
        ("old", "old"),
        ("old", "new &amp; good"),
        ("007", "8"),
        (" order=' 007 '", ""),
        ("[2]", "[<3>]"),
        ("<id>c</id>", "<id>c</id>\n      <version>3</version>"),
        ("      <version><![CDATA[2]]></version>\n", ""),
        ("</title>", "</title>\n  <level>4</level>"),
        ("    <dep>\n      <id>c</id>\n    </dep>\n", ""),
        (
            "<dep>\n      <id>b",
            "<dep rank='1'>\n      <id>n</id>\n    </dep>\n    <dep>\n      <id>b",
        ),
        ("<id>c", "<id>another"),
        ("      <plugin>p</plugin>\n", ""),
        ("<x>1</x>", "<x>2</x>"),
        ("<x>1</x>", "<x>1</x><y/>"),
        ("k='1'", "k='2'"),
    ];
    for (old, new) in changes {
        assert_replaces::<Project>(PROJECT, old, new);
    }
}

#[test]
fn items_keep_their_skipped_parts_when_their_neighbours_change() {
    let list = |items: &[&str]| format!("<project><deps>\n{}</deps></project>", items.concat());
    let item = |id: &str, version: u8| {
        format!("<dep><id>{id}</id><version>{version}</version><x>{id}</x></dep>\n")
    };
    let a = item("a", 1);
    let b = item("b", 1);
    let newer = item("c", 2);
    let c = item("c", 1);
    let commented = format!("<!-- a -->\n{a}");
    let xml = list(&[&commented, &b, &c]);
    for wanted in
        [list(&[&commented, &newer]), list(&[&c, &b, &commented]), list(&[&b, &c, &commented])]
    {
        assert_eq!(updated::<Project>(&xml, &wanted), wanted);
    }
}

#[test]
fn a_wrapper_is_reused_or_made() {
    let old = "<project>\n  <build>\n    <!-- c -->\n  </build>\n</project>";
    let plugins = "<!-- c -->\n    <plugins>\n      <plugin>p</plugin>\n    </plugins>";
    assert_replaces::<Project>(old, "<!-- c -->", plugins);
    assert_replaces::<Project>(old, "<build>", "<name>n</name>\n  <build>");
}

#[test]
fn only_the_difference_is_written_after_edits_of_the_tree() {
    let mut document = Document::parse(PROJECT).unwrap();
    document.root_mut().find_mut("deps/dep[id='a']/version").unwrap().set_text("5");
    let project: Project = document.bind().unwrap();
    assert_eq!(project.deps()[0].version(), Some("5"));
    let wanted = PROJECT.replace(">1</version", ">5</version").replace("old", "new");
    document.update(&xmlbind::from_str::<Project>(&wanted).unwrap()).unwrap();
    assert_eq!(text(&document), wanted);
    assert_eq!(document.root().child("title").unwrap().text().trim(), "new");
}

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, unknown_elements = skip, unknown_attributes = skip)]

    <r => Sequence(optional a: Option<u8> as "v", required b: u8, optional c: Option<u8> as "v", optional d: Option<u8>)>
    <r => Defaults(attribute k: u8 = 1, multiple v: Vec<u8> = vec![1, 2], optional o: Option<Vec8> as "o")>
    <o => Vec8(multiple v: Option<Vec<u8>> in "w")>
    <r => Wrapped(optional a: u8 in "w" = 1, optional b: u8 in "w" = 2)>
    <r => Deep(attribute k: u8 = 0, multiple inner: Vec<Deep>)>
    <r => Tour(multiple stops: Vec<Stop>)>
    choice Stop { City(String) as "city", group Point(Point) }
    <r => Numbers(multiple v: Vec<Option<u8>>)>
    <r => Stock(multiple counts: HashMap<String, u32> entry Count, multiple tag: HashSet<u8>)>
    <i => Count(attribute code: String, text count: u32)>
    <r => Dict(multiple entries: BTreeMap<String, Plain> entry Pair)>
    group Pair(required key: String, required value: Plain)
    choice Plain { Yes as "yes", No as "no", Int(u8) as "int" }
    <r => Chart(optional size: Option<Size>, multiple points: Vec<Point>)>
    group Size(attribute w: u8, attribute h: u8)
    group Point(required x: u8, optional y: u8 = 0)
    <r => Line(multiple parts: Vec<Piece>)>
    choice Piece { text Words(String), Bold(String) as "b", Break as "br" }
    <r => Form(multiple field: Vec<Field>)>
    choice Field by "type" { Label(String) as "label", Count(u32) as "count" }
    <r => Names(attribute q: Option<QName>, multiple o: Vec<Other>)>
    #[xml(namespace = "urn:o")]
    <o => Other(text q: QName)>
    #[xml(version = "v", migrations = [rename_host])]
    <s => Server(attribute host: String, multiple port: Vec<u16>)>
    <r => Servers(multiple servers: Vec<Server>)>
    <r => Secret(attribute user: String, attribute pin: u32 with Salted)>
    <r => Sorted::of(multiple values: Vec<u8> as "v")>
}

#[derive(Debug, PartialEq)]
struct Sorted(Vec<u8>);

impl Sorted {
    fn of(mut values: Vec<u8>) -> Self {
        values.sort_unstable();
        Self(values)
    }

    fn values(&self) -> &[u8] {
        &self.0
    }
}

fn rename_host(mut server: Element) -> Result<Element, Invalid> {
    server.rename_attribute("name", "host")?;
    Ok(server)
}

/// Spells a number in another way each time.
struct Salted;

impl Converter<u32> for Salted {
    fn parse(text: Text<'_>) -> Result<u32, Invalid> {
        text.as_str().rsplit('/').next().unwrap().parse().map_err(Invalid::new)
    }
}

impl Formatter<u32> for Salted {
    fn format(value: &u32, out: &mut Output<'_>) -> Result<(), Invalid> {
        static SALT: AtomicU32 = AtomicU32::new(0);
        out.push_str(&format!("{}/{value}", SALT.fetch_add(1, Ordering::Relaxed)));
        Ok(())
    }
}

const XSI: &str = "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'";

#[test]
fn a_new_child_takes_its_place_in_the_sequence() {
    let xml = "<r><z/><b>1</b><z/><d>2</d></r>";
    assert_replaces::<Sequence>(xml, "<b>", "<v>5</v><b>");
    assert_replaces::<Sequence>(xml, "</b>", "</b><v>5</v>");
    assert_replaces::<Sequence>("<r><v>1</v><b>1</b><v>01</v></r>", "<v>1</v>", "");
}

#[test]
fn defaults_stay_absent_until_they_change() {
    assert_replaces::<Defaults>("<r/>", "<r", r#"<r k="2""#);
    assert_replaces::<Defaults>("<r k='2'/>", "2", "1");
    assert_replaces::<Defaults>("<r></r>", "</r>", "<v>1</v><v>3</v></r>");
    assert_replaces::<Wrapped>("<r></r>", "</r>", "<w><b>3</b></w></r>");
    assert_replaces::<Defaults>("<r><o><w><v>1</v></w></o></r>", "<v>1</v>", "");
    assert_replaces::<Defaults>("<r><o><w><v>1</v></w></o></r>", "<w><v>1</v></w>", "");
}

#[test]
fn the_default_depth_fits_the_stack_of_a_thread() {
    let xml = format!("{}<r k='1'/>{}", "<r>".repeat(255), "</r>".repeat(255));
    assert_replaces::<Deep>(&xml, "1", "2");
    assert_replaces::<Element>(&xml, "1", "2");
    assert_eq!(updated::<Deep>("<r/>", &xml).matches("<r").count(), 256);
    let changed = edited(&xml, |root| root.find_mut("//r[@k]").unwrap().set_attribute("k", "2"));
    assert_eq!(changed, xml.replace('1', "2"));
}

#[test]
fn nil_comes_and_goes() {
    assert_replaces::<Sequence>(
        &format!("<r {XSI}><b>1</b><d xsi:nil='true'/></r>"),
        " xsi:nil='true'/>",
        ">2</d>",
    );
    assert_replaces::<Numbers>(
        &format!("<r {XSI}><v>1</v><v>2</v></r>"),
        ">1<",
        " xsi:nil='true'><",
    );
}

#[test]
fn maps_and_sets_keep_the_order_of_the_file() {
    let items: String =
        (0..20).map(|it| format!("<i code='k{}' x='{it}'>01</i>\n", it * 7 % 20)).collect();
    let xml = format!("<r>\n{items}<tag>09</tag>\n<tag>3</tag>\n<tag>5</tag>\n</r>");
    assert_replaces::<Stock>(&xml, "x='4'>01", "x='4'>2");
    assert_replaces::<Stock>(&xml, "<i code='k7' x='1'>01</i>\n", "");
    assert_replaces::<Stock>(&xml, "<tag>09", "<i code='a'>1</i>\n<tag>09");
    assert_replaces::<Stock>(&xml, "<tag>09</tag>\n", "");
    let dict = "<r>\n <key>z</key><yes/>\n <key>m</key><int>1</int>\n <key>a</key><yes/>\n</r>";
    assert_replaces::<Dict>(dict, "z</key><yes/>", "z</key><no/>");
    assert_replaces::<Dict>(dict, "a</key><yes/>", "a</key><int>2</int>");
    assert_replaces::<Dict>(dict, " <key>z</key><yes/>\n", "");
    assert_replaces::<Sorted>("<r><v>9</v><v>01</v><v>5</v></r>", "<v>9</v>", "");
}

#[test]
fn groups_are_items() {
    let tour = "<r><city>a</city><x>01</x><y>2</y><city>b</city></r>";
    for (old, new) in
        [("<y>2", "<y>3"), ("<city>a</city>", "<x>5</x><y>5</y>"), ("<x>01</x><y>2</y>", "")]
    {
        assert_replaces::<Tour>(tour, old, new);
    }
    let xml = "<r w='1' h='2'><x>1</x><x>2</x><y>07</y><x>3</x></r>";
    for (old, new) in [
        ("<x>1</x>", "<x>1</x><y>4</y>"),
        ("<x>2</x><y>07</y>", ""),
        (" w='1' h='2'", ""),
        ("3", "4"),
    ] {
        assert_replaces::<Chart>(xml, old, new);
    }
}

#[test]
fn mixed_content_and_choices() {
    let xml = "<r>one &#65;<!--c--> <b x='1'>two</b> three<br /></r>";
    for (old, new) in
        [("three", "3"), ("<br />", ""), ("one", "o<br />ne"), ("<b x='1'>two</b>", "")]
    {
        assert_replaces::<Line>(xml, old, new);
    }
    assert_replaces::<Line>("<r>one <b>two</b></r>", "two", "2");
    assert_replaces::<Form>(
        "<r><field type='label'><!--c-->a</field></r>",
        "'label'><!--c-->a",
        "'count'><!--c-->1",
    );
}

#[test]
fn names_use_the_prefixes_of_the_file() {
    let xml = "<r xmlns:x='urn:o' xmlns:y='urn:y' q='y:a'><x:o>y:b</x:o></r>";
    assert_replaces::<Names>(xml, "y:a", "x:c");
    assert_replaces::<Names>(xml, "</r>", "<x:o>y:c</x:o></r>");
    let wanted = "<r xmlns:n='urn:n' q='n:a'><o xmlns='urn:o'>b</o></r>";
    assert!(updated::<Names>("<r><!--c--></r>", wanted).contains("<!--c-->"));
}

#[test]
fn an_older_element_is_migrated_once_it_changes() {
    let xml = "<r><s name='a'><!--c--><port>1</port></s><s name='b'/></r>";
    let wanted = "<r><s host='a' v='1'><!--c--><port>2</port></s><s name='b'/></r>";
    assert_eq!(updated::<Servers>(xml, wanted), wanted);
    assert_eq!(updated::<Servers>(xml, xml), xml);
}

#[test]
fn a_value_that_is_never_spelt_alike_is_written_again() {
    let text = updated::<Secret>("<r user='a' pin='x/7'/>", "<r user='b' pin='7'/>");
    assert!(text.starts_with("<r user='b' pin='") && text.ends_with("/7'/>"), "{text}");
}

#[test]
fn an_update_that_cannot_be_leaves_the_document() {
    let prolog = "<!DOCTYPE r [<!ENTITY e '<b>1</b>'><!ATTLIST r q CDATA 'd'>]>\n";
    let xml = format!("{prolog}<r>&e;<d>1</d></r>");
    assert_replaces::<Sequence>(&xml, "<d>1", "<d>2");
    let mut document = Document::parse(&xml).unwrap();
    let errors = [
        (
            document.update(&Sequence::new(None, 2, None, Some(2))),
            "2:4: cannot be edited: this part comes from an entity",
        ),
        (
            document.update(&Names::new(None, vec![])),
            "cannot be edited: the result would not read back",
        ),
        (document.update(&Line::new(vec![Piece::Words("\0".into())])), "cannot be edited"),
        (document.update(&Project::new(None, 1, vec![], vec![], None)), "<project>"),
    ];
    for (outcome, words) in errors {
        let error = outcome.unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    assert_eq!(text(&document), xml);
}

#[test]
fn a_salted_text_does_not_hide_other_converted_texts() {
    struct Plain;
    impl Converter<u32> for Plain {
        fn parse(text: Text<'_>) -> Result<u32, Invalid> {
            text.value()
        }
    }
    impl Formatter<u32> for Plain {
        fn format(value: &u32, out: &mut Output<'_>) -> Result<(), Invalid> {
            out.push_str(&value.to_string());
            Ok(())
        }
    }
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write, unknown_attributes = skip)]
        <r => Vault(multiple all: Vec<Slot>)>
        <s => Slot(attribute k: u8, required id: u32 with Plain, required pin: u32 with Salted)>
    }
    let slot = |id: u8| format!("<s k='0' of='{id}'><id>{id}</id><pin>7</pin></s>");
    let [old, new] = [[1, 2], [2, 1]].map(|ids| format!("<r>{}</r>", ids.map(slot).concat()));
    let result = updated::<Vault>(&old, &new);
    assert!(result.contains("of='1'><id>1<") && result.contains("of='2'><id>2<"), "{result}");
}
