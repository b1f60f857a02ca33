//! The forms of the feature `serde` as earlier releases wrote them, which every later one must read.
//!
//! Never change the files in `stored/serde-v1`, or the declarations here. Add a folder instead.

use std::fmt::Debug;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use xmlbind::{Element, Id, Nillable, QName, Ref, Spanned, ToXml, Verbatim, bind, xs};

/// The stored sample `name` is the value of `xml`, also where equality does not look.
fn check<T>(name: &str, xml: &str)
where
    T: xmlbind::Bind<'static> + ToXml + Serialize + DeserializeOwned + PartialEq + Debug,
{
    let expected: T = xmlbind::from_reader(xml.as_bytes()).unwrap();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/writing/stored/serde-v1");
    let stored = std::fs::read_to_string(folder.join(format!("{name}.json"))).unwrap();
    let opened: T = serde_json::from_str(&stored).unwrap();
    assert_eq!(opened, expected);
    // Formats without field names depend on the order too.
    assert_eq!(serde_json::to_string_pretty(&opened).unwrap(), stored.trim_end());
    let written = xmlbind::to_string(&opened).unwrap();
    assert_eq!(xmlbind::from_reader::<T>(written.as_bytes()).unwrap(), expected);
}

#[test]
fn values() {
    bind! {
        #![derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #![xml(write)]
        <values => Values(
            attribute id: Id<Values>,
            attribute after: Ref<Values>,
            attribute size: Spanned<u8>,
            attribute code: Verbatim<u16>,
            multiple kind: Vec<QName>,
            multiple level: Vec<Nillable<u8>>,
            required times: Times,
            required numbers: Numbers,
            required words: Words,
        )>
        <times => Times(
            attribute date: xs::Date,
            attribute time: xs::Time,
            attribute moment: xs::DateTime,
            attribute takes: xs::Duration,
            attribute year: xs::Year,
            attribute year_month: xs::YearMonth,
            attribute month: xs::Month,
            attribute month_day: xs::MonthDay,
            attribute day: xs::Day,
        )>
        <numbers => Numbers(
            attribute decimal: xs::Decimal,
            attribute integer: xs::Integer,
            attribute from_zero: xs::NonNegativeInteger,
            attribute positive: xs::PositiveInteger,
            attribute to_zero: xs::NonPositiveInteger,
            attribute negative: xs::NegativeInteger,
        )>
        <words => Words(
            attribute name: xs::Name,
            attribute local: xs::NcName,
            attribute id: xs::Id,
            attribute word: xs::NmToken,
            attribute language: xs::Language,
        )>
    }
    check::<Values>(
        "values",
        r#"<values id="é1" after="é1" size="3" code="007" xmlns:t="urn:t"
              xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
            <kind>t:Chore</kind><kind>plain</kind><level>4</level><level xsi:nil="true"/>
            <times date="2024-03-05+01:00" time="18:30:00.25" moment="-0044-03-15T12:00:00Z"
              takes="-P1Y2M3DT4.5S" year="2024" year_month="2024-03Z" month="--03"
              month_day="--02-29" day="---05-08:00"/>
            <numbers decimal="-12.50" integer="123456789012345678901234567890123456789012"
              from_zero="0" positive="7" to_zero="-1" negative="-2"/>
            <words name="a:b" local="c.d" id="e" word="1-x" language="de-CH"/>
        </values>"#,
    );
}

#[test]
fn a_tree() {
    check::<Element>(
        "tree",
        r#"<a xmlns="urn:d" xmlns:p="urn:p" p:k="p:v" xml:lang="en" plain="&lt;&quot;&#10;🦀">
            x <b xmlns=""><c xmlns:p="urn:q">p:w</c></b> &amp; y
            <p:d xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="T"/>
        </a>"#,
    );
}
