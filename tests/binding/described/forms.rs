//! A model for each part of the language.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZero;
use std::time::Duration;

use xmlbind::convert::{Base64, Hex, List, Parse, Radix};
use xmlbind::{Element, Id, Nillable, QName, Ref, Spanned, xs};

use super::Form;

macro_rules! form {
    ($root:ident $(<$($argument:tt),*>)?, valid: $valid:expr, refused: $refused:expr) => {
        Form::new::<declared::$root $(<$($argument),*>)?, derived::$root $(<$($argument),*>)?>(
            stringify!($root),
            &$valid,
            &$refused,
        )
    };
}

pub fn all() -> Vec<Form> {
    let forms: [fn() -> Form; _] = [
        names_and_defaults,
        wrappers_and_maps,
        groups,
        choices,
        choices_of_groups,
        choices_by_attribute,
        generics_and_recursion,
        values,
        facets,
        nil_and_empty,
        any_order,
        many_in_any_order,
        ambiguous_sequences,
        namespaces,
        unknown_parts,
        ids,
    ];
    forms.iter().map(|form| form()).collect()
}

fn names_and_defaults() -> Form {
    both! {
        /// A team.
        #[xml(describe, rename_all = "camelCase")]
        record Team("team" | "club") {
            /// Founded
            /// this year.
            attribute is_new: bool as "new" | "fresh",
            #[xml(key)] attribute home_town: Option<String>,
            attribute unit: String = "m",
            context seed: (),
            required coach: Person as "coach" | "trainer",
            optional goal_count: u16 = 1 + 2,
            #[xml(obsolete = "remove it")] optional retired: Option<()>,
            #[xml(merge = append)] multiple(..=2) players: Vec<Person>,
        }
        #[xml(describe)]
        record Person("person") { #[xml(secret)] text age: Spanned<u8> = Spanned::new(18), }
    }
    let valid = [
        "<club fresh='TRUE' xml:lang='en'><trainer/><goalCount xml:id='a'> +7 </goalCount><retired> </retired><person>3</person></club>",
    ];
    let mut form = form!(Team, valid: valid, refused: [
        "<team><coach/></team>",
        "<team new='1' fresh='1'><coach/></team>",
        "<team new='yes'><coach/></team>",
        "<team new='1'/>",
        "<team new='1'><coach/><goalCount/></team>",
        "<team new='1'><coach/><person/><person/><person/></team>",
        "<person/>",
    ]);
    form.load = |xml| {
        let binder = xmlbind::Binder::builder().context(()).build();
        binder.load_str::<declared::Team>(xml).map(drop)
    };
    form
}

fn wrappers_and_maps() -> Form {
    both! {
        #[xml(describe)]
        record Build("build") {
            required os: String [in "target"],
            optional arch: Option<String> [in "target"],
            multiple(2..) flag: Option<Vec<String>> [in "flags"],
            multiple(1..=2) step: Vec<String> [in "plan/steps"],
            multiple tag: BTreeSet<u8>,
            multiple at: [f32; 2],
            multiple row: Vec<u8> = vec![9],
            multiple vars: BTreeMap<String, u32> [entry Var],
            multiple pairs: BTreeMap<u8, u8> [in "pairs"] [entry Pair],
            multiple hosts: BTreeMap<String, u8> [entry Host],
        }
        #[xml(describe)] record Var("var") { attribute key: String, text value: u32, }
        #[xml(describe)] record Host("host") { required name: String, required weight: u8, }
        #[xml(describe)] group Pair { required k: u8, required v: u8, }
    }
    let with = |tags: &str, rest: &str| {
        let start = "<target><os>bsd</os></target><plan><steps><step/></steps></plan>";
        format!("<build>{start}{tags}<at>1</at><at> INF </at>{rest}</build>")
    };
    let host = "<host><name>a</name><weight>1</weight></host>";
    let full =
        format!("<var key='a'>1</var><var key='b'>1</var><pairs><k>1</k><v>2</v></pairs>{host}");
    form!(Build, valid: [&*with("<tag>1</tag><tag>2</tag>", &full)], refused: [
        &*with("<tag>1</tag><tag>01</tag>", ""),
        &with("<at>1</at>", ""),
        &with("", "<var key='a'>1</var><var key='a'>2</var>"),
        &with("", "<pairs><k>1</k></pairs>"),
        &with("", "<pairs><k>1</k><v>1</v><k>1</k><v>2</v></pairs>"),
        &with("", &host.repeat(2)),
        "<build><at>1</at><at>2</at></build>",
    ])
}

fn groups() -> Form {
    both! {
        #[xml(describe)]
        record Chart("chart") {
            required look: Look,
            optional size: Option<Size>,
            multiple points: Vec<Point>,
            optional origin: Option<Point> as "origin",
        }
        #[xml(describe)] group Look { attribute title: String, optional note: Option<String>, }
        #[xml(describe)] group Size { attribute width: u32, attribute height: u32, }
        #[xml(describe)] group Point { required x: i32, optional label: Option<String>, }
    }
    form!(Chart, valid: [
        "<chart title='' width='8' height='6'><note/><x>1</x><label/><x>2</x><origin><x>0</x></origin></chart>",
        "<chart title=''>\n</chart>",
    ], refused: ["<chart/>", "<chart title=''><label/></chart>", "<chart title=''><origin/></chart>"])
}

fn choices() -> Form {
    both! {
        #[xml(describe)] choice Page { Line(Line), Rule as "hr", }
        #[xml(describe)] record Line("line") { multiple parts: Vec<Part>, }
        #[xml(describe)]
        choice Part {
            text Words(String),
            /// Stands out.
            Bold(String) as "b" | "strong",
            Break as "br",
            Number(Number),
        }
        #[xml(describe)] choice Number { Whole(u8) as "n", Bytes(Vec<u8>) as "hex" with Hex, }
    }
    form!(Page, valid: ["<line>a <b>b</b><br> </br><n>1</n><hex>0aFF</hex></line>", "<hr/>"], refused: [
        "<line><i/></line>", "<line><br>x</br></line>", "<line><hex>0</hex></line>", "<b/>",
    ])
}

fn choices_of_groups() -> Form {
    mod declared {
        xmlbind::bind! {
            #![xml(describe)]
            pub <tour => Tour(multiple(1..) stops: Vec<Stop>)>
            pub choice Stop { group Point(Point), City(String) as "city" }
            pub group Point(required x: i32, required y: i32)
        }
    }
    #[allow(dead_code)]
    mod derived {
        #[derive(xmlbind::Bind)]
        #[xml(describe, name = "tour")]
        pub struct Tour {
            #[xml(multiple(1..))]
            stops: Vec<Stop>,
        }

        #[derive(xmlbind::Bind)]
        #[xml(describe)]
        pub enum Stop {
            #[xml(group)]
            Point(super::Point),
            #[xml(name = "city")]
            City(String),
        }
    }
    form!(Tour, valid: ["<tour><x>1</x><y>2</y><city/></tour>"], refused: ["<tour/>", "<tour><x>1</x><city/></tour>"])
}

#[derive(xmlbind::Bind)]
#[xml(describe, group)]
#[allow(dead_code)]
pub struct Point {
    x: i32,
    y: i32,
}

fn choices_by_attribute() -> Form {
    both! {
        #[xml(describe)]
        record Drawing("drawing") {
            required first: Shape,
            multiple field: Vec<Field>,
            multiple setting: Vec<Setting>,
            multiple other: Vec<Open>,
        }
        #[xml(describe)] choice Shape("kind") { Circle(Circle) as "circle", Path(Path) as "path", }
        #[xml(describe)] record Circle(_) { attribute r: u8, }
        #[xml(describe)] record Path(_) { multiple(1..) step: Vec<u8>, }
        #[xml(describe)] choice Field("type") { Flag(bool) as "flag" | "", Count(u32) as "count", }
        #[xml(describe, prefix(xs = "http://www.w3.org/2001/XMLSchema", d = "urn:d"))]
        choice Setting("xsi:type") { Round(Circle) as "d:Circle", Number(i32) as "xs:int", }
        #[xml(describe)] choice Open("type") { Count(u8) as "count", Rest(Element), }
    }
    let with = |rest: &str| {
        let prefixes = "XSI xmlns:s='http://www.w3.org/2001/XMLSchema' xmlns:e='urn:d'";
        format!("<drawing {prefixes}><first kind='path'><step>1</step></first>{rest}</drawing>")
    };
    let valid = with(
        "<field>true</field><field type='count'>7</field><setting xsi:type='e:Circle' r='1'/><other type='x'><y/></other>",
    );
    form!(Drawing, valid: [&*valid, "<drawing><first kind='circle' r='1'/></drawing>"], refused: [
        "<drawing><first r='1'/></drawing>",
        "<drawing><first kind='square'/></drawing>",
        &with("<field type='count'>many</field>"),
        &with("<setting xsi:type='e:Circle'/>"),
        &with("<setting xsi:type='s:int'>x</setting>"),
    ])
}

fn generics_and_recursion() -> Form {
    both! {
        #[xml(describe)]
        record Tree['a, T, const N: usize]("tree") {
            attribute unit: Cow<'a, str>,
            multiple at: [T; N],
            required sum: Sum,
            required flag: Leaf<bool>,
            optional count: Option<Leaf<u8>>,
        }
        #[xml(describe)] record Leaf[T](_) { text value: T, }
        #[xml(describe)] record Sum("sum") { multiple(2) terms: Vec<Term>, }
        #[xml(describe)] choice Term { Sum(Box<Sum>), Number(i8) as "n", }
    }
    form!(Tree<'static, u8, 1>, valid: [
        "<tree unit=''><at>1</at><sum><sum><n>1</n><n>2</n></sum><n>3</n></sum><flag>0</flag><count>2</count></tree>",
    ], refused: ["<tree unit=''><at>1</at><sum><sum><n>1</n></sum><n>3</n></sum><flag>0</flag></tree>"])
}

fn values() -> Form {
    both! {
        #[xml(describe)]
        record Led("led") {
            attribute colour: Colour,
            attribute limit: Limit = Limit::AtMost(3),
            attribute code: Option<Code>,
            attribute mask: u8 [with Radix] = 255,
            attribute size: [u8; 2] [with List] = [1, 2],
            attribute driver: Option<u8> [with Parse],
            attribute big: Option<u128>,
            attribute step: Option<NonZero<i8>>,
            optional icon: Option<Vec<u8>> [with Base64],
            optional blink: Duration = Duration::from_secs(90),
            optional day: Option<xs::Date>,
            optional ratio: Option<f64>,
            optional mark: Option<char>,
            optional name: Option<QName>,
        }
        /// A colour.
        #[xml(describe, rename_all = "lowercase")]
        enum Colour {
            /// Warm.
            Red,
            Grey as "grey" | "gray",
        }
        enum Limit { Unbounded as "unbounded", AtMost(u32), }
        #[xml(qname, prefix(s = "urn:s"))] enum Code { Server as "s:Server", }
    }
    form!(Led, valid: [
        "<led xmlns:t='urn:s' colour=' gray ' limit='unbounded' code='t:Server' mask='0xFF' size=' 1  2' step='-01' \
         big='99999999999999999999'><icon> aG\nk= </icon><blink> PT1S </blink><day> 2024-01-01 </day>\
         <ratio>+INF</ratio><mark> x </mark><name> t:a </name></led>",
    ], refused: [
        "<led colour='blue'/>",
        "<led colour='red' limit='none'/>",
        "<led colour='red' code='Server'/>",
        "<led colour='red' mask='0z'/>",
        "<led colour='red' size='1'/>",
        "<led colour='red' step='0'/>",
        "<led colour='red'><ratio>1,5</ratio></led>",
        "<led colour='red'><mark>xy</mark></led>",
    ])
}

const MOST: u8 = 10 * 10;

xmlbind::bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, describe)]
    /// A share.
    #[xml(range = 1..=MOST)] pub value Percent(u8)
    #[xml(above = 0.0, range = ..1.5)] pub value Ratio(f64)
    #[xml(range = "2000-01-01"..)] pub value Recent(xs::Date)
    #[xml(digits = 4, fraction_digits = 2)] pub value Price(xs::Decimal)
    #[xml(length = 4..=5)] pub value Word(String)
    #[xml(length = ..3, white_space = collapse)] pub value Short(String)
    #[xml(one_of = [1, 16])] pub value Bit(u8) with Radix
    #[xml(digits = 2)] pub value Rough(f32)
}

#[derive(Debug, PartialEq, xmlbind::Value)]
#[xml(write, describe, one_of = [1, MOST])]
pub struct Step(u8);

fn facets() -> Form {
    both! {
        #[xml(describe)]
        record Offer("offer") {
            attribute rebate: Percent,
            attribute ratio: Option<Ratio>,
            attribute until: Option<Recent>,
            attribute price: Option<Price>,
            #[xml(trim)] attribute word: Option<Word>,
            attribute short: Option<Short>,
            attribute bit: Option<Bit>,
            attribute rough: Option<Rough>,
            attribute step: Option<Step>,
        }
    }
    form!(Offer, valid: [
        "<offer rebate='100' ratio='1' until='2024-01-01' price='12.50' word=' a  b ' short=' a ' bit='0x10' rough='1.5' step='0100'/>",
    ], refused: [
        "<offer rebate='101'/>",
        "<offer rebate='1' ratio='0'/>",
        "<offer rebate='1' ratio='+INF'/>",
        "<offer rebate='1' until='1999-01-01'/>",
        "<offer rebate='1' price='1.234'/>",
        "<offer rebate='1' word=' abc '/>",
        "<offer rebate='1' short='abc'/>",
        "<offer rebate='1' step='2'/>",
    ])
}

fn nil_and_empty() -> Form {
    both! {
        #[xml(describe)]
        record Probe("probe") {
            #[xml(empty = none)] attribute age: Option<u8>,
            #[xml(invalid = warn)] attribute length: Option<u8>,
            #[xml(if_empty = "1")] attribute level: Option<u8>,
            required unit: String,
            optional site: Option<Site>,
            #[xml(empty = none)] optional spare: Option<Site> as "spare",
            #[xml(empty = none)] optional size: Option<u8>,
            multiple depth: Vec<Option<u8>>,
            optional limit: Option<Nillable<u8>>,
        }
        #[xml(describe)] record Site("site") { attribute id: u8, required name: String, }
    }
    form!(Probe, valid: [
        "<probe XSI age='' length='x' level=''><unit xsi:nil='false'/><site xsi:nil='true'/><spare/><size> </size>\
         <depth>1</depth><depth xsi:nil='true'/><limit xsi:nil='true'/></probe>",
        "<probe><unit/><site id='1'><name/></site><limit>1</limit></probe>",
    ], refused: ["<probe><unit/><site id='1'/></probe>", "<probe><unit/><depth/></probe>", "<probe><unit/><limit/></probe>"])
}

fn any_order() -> Form {
    both! {
        #[xml(describe, order = any)]
        record Mail("mail") {
            required from: String as "from" | "sender",
            multiple(1..) to: Vec<String>,
            multiple cc: Vec<String>,
            required extras: Extras,
        }
        #[xml(describe)] group Extras { optional subject: Option<String>, optional flags: Option<Flags>, }
        #[xml(describe, order = any)] record Flags(_) { required a: u8, optional b: Option<u8>, }
    }
    form!(Mail, valid: ["<mail><cc/><to/><flags><b>1</b><a>1</a></flags><sender/><to/><subject/><cc/></mail>"], refused: [
        "<mail><to/></mail>",
        "<mail><from/></mail>",
        "<mail><from/><to/><sender/></mail>",
        "<mail><subject/><from/><to/><subject/></mail>",
        "<mail><from/><to/><flags><b>1</b></flags></mail>",
    ])
}

fn many_in_any_order() -> Form {
    both! {
        #[xml(describe, order = any)]
        record Many("many") {
            required a: String, required b: String, required c: String, required d: String, required e: String,
            optional f: Option<u8>,
            multiple g: Vec<String>,
        }
    }
    form!(Many, valid: ["<many XSI><g/><e/><f xsi:nil='true'/><d/><c/><g/><b/><a/></many>"], refused: [
        "<many><e/><d/><c/><b/></many>",
        "<many><e/><d/><c/><b/><a/><e/></many>",
    ])
}

fn ambiguous_sequences() -> Form {
    both! {
        #[xml(describe)]
        record Route("route") {
            required name: u8,
            optional via: Option<u8> as "stop",
            optional end: Option<String> as "stop",
            required legs: Legs,
        }
        #[xml(describe)]
        record Legs("legs") { required count: u8, optional note: Option<u8>, multiple rest: Vec<Leg>, }
        #[xml(describe)] record Leg(*) { name key: String, text value: String, }
    }
    form!(Route, valid: [
        "<route><name>1</name><stop>1</stop><stop>x</stop><legs><count>1</count><note>1</note><route/></legs></route>",
    ], refused: [
        "<route><name>x</name><legs><count>1</count></legs></route>",
        "<route><name>1</name><legs><count>x</count></legs></route>",
    ])
}

fn namespaces() -> Form {
    both! {
        #[xml(describe, namespace = "urn:shop" | "", prefix(tax = "urn:tax", xs = "urn:other"))]
        record Price("price") {
            attribute lang: String as "xml:lang",
            attribute code: Option<u8> as "xs:code",
            required net: u32,
            required rate: Rate as "tax:rate",
            #[xml(namespace = "")] optional plain: Option<u8>,
            required notes: Notes as "notes",
        }
        #[xml(describe, namespace = inherit)] record Rate(_) { required percent: u8, }
        #[xml(describe)]
        record Notes(_) {
            #[xml(wildcard = "urn:tax")] attributes rest: BTreeMap<String, String>,
            #[xml(namespace = any)] optional note: Option<u8>,
        }
    }
    let with = |rate: &str| {
        let start = "<price xmlns='urn:shop' xmlns:t='urn:tax' xmlns:o='urn:other' xml:lang='nl' o:code='1'>";
        format!(
            "{start}<net>1</net>{rate}<plain xmlns=''>1</plain><notes t:a=''><t:note>1</t:note></notes></price>"
        )
    };
    form!(Price, valid: [
        &*with("<t:rate><t:percent>1</t:percent></t:rate>"),
        "<price xml:lang=''><net>1</net><rate xmlns='urn:tax'><percent>1</percent></rate><notes/></price>",
    ], refused: [
        &*with("<t:rate><percent>1</percent></t:rate>"),
        &with("<rate><percent>1</percent></rate>"),
        "<price><net>1</net><rate xmlns='urn:tax'><percent>1</percent></rate><notes/></price>",
        "<rate xmlns='urn:tax'><percent>1</percent></rate>",
    ])
}

fn unknown_parts() -> Form {
    both! {
        #[xml(describe, namespace = "urn:job", unknown_attributes = skip, unknown_text = warn)]
        record Job("job") {
            required tries: u8,
            #[xml(inner_text)] required title: String,
            required open: Open as "open",
            optional free: Option<Element> as "free",
            #[xml(wildcard = not "urn:job")] multiple extras: Vec<Element>,
        }
        #[xml(describe, namespace = "urn:job", unknown_elements = skip)]
        record Open(_) { required count: u8, }
    }
    form!(Job, valid: [
        "<job xmlns='urn:job' id='1'>soon<tries unit='x'>3</tries><title>a<b>b</b></title>\
         <open><job/><count>1</count></open><free a='1'><job/></free><x xmlns=''/><y xmlns='urn:y'/></job>",
    ], refused: [
        "<job xmlns='urn:job'><tries>x</tries><title/><open><count>1</count></open></job>",
        "<job xmlns='urn:job'><tries>1</tries><title/><open/></job>",
        "<job xmlns='urn:job'><tries>1</tries><title/><open><count>1</count></open><x/></job>",
    ])
}

fn ids() -> Form {
    both! {
        #[xml(describe)]
        record Staff("staff") { attribute head: Option<Ref<Member>>, multiple members: Vec<Member>, }
        #[xml(describe)]
        record Member("member") { attribute id: Id<Member>, attribute boss: Option<Ref<Member>>, }
    }
    form!(Staff, valid: ["<staff head='a'><member id='b' boss='a'/><member id=' a '/></staff>"], refused: [
        "<staff><member id='a'/><member id='a'/></staff>",
        "<staff><member id='a' boss='b'/></staff>",
        "<staff head='a'/>",
    ])
}
