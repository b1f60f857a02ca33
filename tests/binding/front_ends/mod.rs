//! Each form of the language gives equal values, reports and XML through `bind!` and the derives.

#[macro_use]
mod both;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use xmlbind::convert::{Base64, Hex, List, Parse};
use xmlbind::{Element, Id, Invalid, QName, Ref, Spanned};

use self::both::{Outcome, assert_agree, outcome};

#[test]
fn kinds_names_and_defaults() {
    both! {
        #[xml(rename_all = "camelCase")]
        record Team("team" | "club") {
            attribute is_new: bool as "new" | "fresh",
            attribute home_town: Option<String>,
            attribute unit: String = "m",
            attributes rest: BTreeMap<String, u8>,
            context seed: u8,
            required coach: Person as "coach",
            optional ground: Option<Box<Place>>,
            multiple players: Vec<Person>,
            optional goal_count: u16 = 3,
            optional retired: Option<()>,
            multiple extras: Vec<Extra>,
        }
        record Person("person") { text name: Spanned<String>, }
        record Place(_) { text size: u8 = 1, }
        record Extra(*) { name key: String, text value: Option<String>, }
    }
    agree!(Team, valid: [
        "<club fresh='1' homeTown='Ayr' x='2'><coach>A</coach><ground/><person>B</person><retired/><kit>red</kit></club>",
        "<team new='0' unit='ft'><coach/><goalCount>12</goalCount></team>",
    ], refused: ["<team><person/><coach/></team>", "<team new='1' x='y'/>", "<side/>"]);
}

#[test]
fn collections_wrappers_and_maps() {
    both! {
        record Build("build") {
            required os: String [in "target"],
            optional arch: Option<String> [in "target"],
            multiple flag: Option<Vec<String>> [in "flags"],
            multiple(1..=2) step: VecDeque<String> as "step" | "do" [in "plan/steps"],
            multiple tag: BTreeSet<u8>,
            multiple at: [f32; 2],
            multiple row: Box<[u8]> = Box::new([9]),
            multiple vars: BTreeMap<String, u32> [entry Var],
            multiple pairs: BTreeMap<u8, u8> [in "pairs"] [entry Pair],
        }
        record Var("var") { attribute key: String, text value: u32, }
        group Pair { required k: u8, required v: u8, }
    }
    agree!(Build, valid: [
        "<build><target><os>bsd</os></target><flags/><plan><steps><do>a</do></steps></plan><tag>1</tag><tag>12</tag>\
         <at>1</at><at>2</at><var key='a'>1</var><var key='ab'>2</var><pairs><k>1</k><v>2</v></pairs></build>",
    ], refused: ["<build><target/><plan><steps><do/><do/><do/></steps></plan><at>1</at></build>"]);
}

#[test]
fn groups() {
    both! {
        record Chart("chart") { optional size: Option<Size>, multiple points: Vec<Point>, optional end: Option<Point> as "end", }
        group Size { attribute width: u32, attribute height: u32, attribute depth: u32 = 1, }
        group Point { required x: i32, optional label: Option<String>, }
    }
    agree!(Chart, valid: ["<chart width='8' height='6'><x>1</x><label>a</label><x>2</x><end><x>3</x></end></chart>", "<chart/>"],
        refused: ["<chart width='8'><label/></chart>"]);
}

#[test]
fn choices_and_mixed_content() {
    both! {
        record Line("line") { multiple parts: Vec<Part>, }
        #[xml(trim, rename_all = "lowercase")]
        choice Part {
            #[xml(trim = false)] text Words(String),
            Bold(String) as "b" | "strong",
            Break,
            Key(Vec<u8>) with Hex,
            Nested(Line),
            Inner(Inner),
            Other(Element),
        }
        choice Inner { Count(u8) as "n", }
    }
    agree!(Line, valid: ["<line>a <strong> b </strong><break/><key>0f</key><line><n>1</n></line><i x='1'>c</i></line>"],
        refused: ["<line><break>a</break><n>x</n></line>"]);
}

#[test]
fn choices_by_an_attribute() {
    both! {
        record Form("form") { multiple field: Vec<Field>, optional setting: Option<Setting>, }
        choice Field("type") { Line(String) as "line" | "", Count(u32) as "count", Gap as "gap", Other(Element), }
        #[xml(prefix(t = "urn:t"))]
        choice Setting("xsi:type") { Flag(bool) as "t:flag", Number(i32) as "t:int", }
    }
    agree!(Form, valid: [
        "<form><field>a</field><field type='count'>2</field><field type='gap'/><field type='new'/>\
         <setting xmlns:i='http://www.w3.org/2001/XMLSchema-instance' xmlns:s='urn:t' i:type='s:int'>7</setting></form>",
    ], refused: ["<form><field type='count'/><setting/></form>"]);
}

#[test]
fn enums_of_text() {
    both! {
        record Rule("rule") { attribute colour: Colour, attribute access: Access, attribute max: Max, multiple code: Vec<Code>, optional fault: Option<Fault>, }
        #[xml(rename_all = "kebab-case")]
        enum Colour { OffWhite, Grey as "grey" | "gray", }
        enum Access { Read as "read", Other(String), }
        enum Max { Unbounded as "unbounded", Count(u32), }
        #[xml(qname, prefix(soap = "urn:soap"))]
        enum Code { Server as "soap:Server", Other(QName), }
        #[xml(qname, namespace = "urn:soap")]
        enum Fault { Busy, Gone, }
    }
    agree!(Rule, valid: [
        "<rule colour='gray' access='read' max='unbounded' xmlns:e='urn:soap'><code>e:Server</code><code>e:Other</code><fault>e:Gone</fault></rule>",
        "<rule colour='off-white' access=' all ' max='3'/>",
    ], refused: ["<rule colour='red' access='' max='many'><code>x:Server</code><fault>Busy</fault></rule>"]);
}

#[test]
fn namespaces() {
    both! {
        #[xml(namespace = "urn:shop" | "", prefix(tax = "urn:tax"))]
        record Price("price") {
            attribute lang: Option<String> as "xml:lang",
            #[xml(namespace = "urn:tax")] attribute zone: Option<u8>,
            required net: u32,
            required rate: u8 as "tax:rate",
            #[xml(namespace = any)] optional note: Option<String>,
            optional track: Option<Track>,
        }
        #[xml(namespace = inherit)]
        record Track("track") { required id: QName, }
    }
    agree!(Price, valid: [
        "<price xmlns='urn:shop' xmlns:t='urn:tax' xml:lang='nl' t:zone='1'><net>1</net><t:rate>2</t:rate><t:note/><track><id>t:a</id></track></price>",
    ], refused: ["<price><net>1</net><rate>2</rate></price>"]);
}

#[test]
fn converters_nil_and_references() {
    both! {
        record Led("led") {
            attribute id: Id<Led>,
            attribute twin: Option<Ref<Led>>,
            attribute colour: [u8; 3] [with Hex],
            multiple row: Vec<Vec<u8>> [with List],
            optional icon: Option<Vec<u8>> [with Base64],
            required level: u8 [with Parse],
            multiple depth: Vec<Option<u8>>,
            optional scale: f64 = 1.0,
        }
    }
    agree!(Led, valid: [
        "<led id='ab' colour='ff0080' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'><row>1 2</row><icon>aGk=</icon>\
         <level>1</level><depth i:nil='true'/><scale i:nil='true'/></led>",
        "<led id='ab' twin='ab' colour='000000'><level>1</level></led>",
    ], refused: ["<led id='a' colour='f'><icon>!</icon></led>"]);
}

#[test]
fn options() {
    both! {
        #[xml(order = any, unknown_elements = warn, unknown_attributes = error, unknown_text = skip, trim, empty = none)]
        record Job("job") {
            attribute age: Option<u8>,
            #[xml(obsolete = "use <tries>")] optional retry: Option<bool>,
            required tries: u8,
            #[xml(cdata, trim = false)] optional script: Option<String>,
            #[xml(inner_text)] optional about: Option<String>,
            #[xml(unknown_elements = skip)] multiple step: Vec<String> [in "steps"],
        }
    }
    agree!(Job, valid: [
        "<job age=''>soon<about> a <b>b</b></about><tries>3</tries><owner/><retry>1</retry><script> x </script><steps><x/><step/></steps></job>",
    ], refused: ["<job id='1'><tries>1</tries><tries>2</tries></job>"]);
}

fn add_port(mut element: Element) -> Result<Element, Invalid> {
    element.set_attribute("port", "80");
    Ok(element)
}

#[test]
fn versions() {
    both! {
        #[xml(version = "v", migrations = [add_port])]
        record Host("host") { attribute port: u16, }
    }
    agree!(Host, valid: ["<host/>", "<host v='1' port='81'/>"], refused: ["<host v='1'/>", "<host v='2' port='1'/>"]);
}

#[test]
fn generics_and_lifetimes() {
    both! {
        record Series['a, T, const N: usize]("series") {
            attribute unit: Cow<'a, str>,
            multiple at: [T; N],
            optional last: Option<Reading<T>>,
            optional more: Option<Box<Series<'a, T, N>>>,
        }
        choice Reading[T] { Exact(T) as "exact", Lost as "lost", }
    }
    agree!(Series<'_, u8, 1>, valid: ["<series unit='m'><at>1</at><exact>2</exact><series unit='s'><at>3</at></series></series>"],
        refused: ["<series><at>256</at><at>1</at></series>"]);
}

#[test]
fn a_variant_with_fields_is_as_one_that_holds_a_record() {
    xmlbind::bind! {
        #![derive(Debug)]
        #![xml(write, rename_all = "kebab-case")]
        choice Declared { BigBall(Ball), Pair(Pair) as "two", Any(Any) }
        <_ => Ball(attribute outer_radius: f64 = 1.0, multiple part: Vec<Declared> in "parts")>
        <_ => Pair(attribute x: u8, text y: u8)>
        <* => Any(name tag: String)>
    }
    #[derive(Debug, xmlbind::Bind)]
    #[xml(write, rename_all = "kebab-case")]
    enum Derived {
        BigBall {
            #[xml(attribute, default = 1.0)]
            outer_radius: f64,
            #[xml(wrapper = "parts")]
            part: Vec<Self>,
        },
        #[xml(name = "two")]
        Pair(#[xml(attribute, name = "x")] u8, #[xml(text)] u8),
        #[xml(name = "*")]
        Any {
            #[xml(element_name)]
            tag: String,
        },
    }
    // The types differ in shape, so the written XML stands for the value.
    fn unshaped(outcome: Outcome) -> Outcome {
        Outcome { value: outcome.value.map(|_| String::new()), ..outcome }
    }
    assert_agree(
        |xml| unshaped(outcome::<Declared>(xml)),
        |xml| unshaped(outcome::<Derived>(xml)),
        &[
            "<big-ball outer-radius='2'><parts><two x='1'>2</two><big-ball/><dot/></parts></big-ball>",
        ],
        &["<two>x</two>", "<big-ball><part/></big-ball>"],
    );
}
