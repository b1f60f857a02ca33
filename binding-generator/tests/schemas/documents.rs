//! Valid documents are copied, and invalid ones refused.

use std::fmt::Debug;

use xmlbind::{Bind, Binder, Element, Kind, Nillable, ToXml};

use crate::{awkward, shop};

pub(crate) const ORDER: &str = r#"<order xmlns="urn:example:shop" xmlns:x="urn:example:extra" version="1.00" x:rush="yes"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xml:lang="nl">
  <buyer xsi:type="Company" id="b1"><name xmlns=""> Ada  &amp; Bo </name><founded xsi:nil="true"/></buyer>
  <street>Quay 1</street><point xmlns="urn:example:geo">1.5 2</point>
  <lines>
    <line code="0042"><price>9.50</price><count/></line>
    <line code="1000" sizes="L 49"><price currency="CHF" xsi:nil="true"/></line>
  </lines>
  <voucher>V</voucher><card>C</card>
  <note>Ring <em>twice</em>.</note>
  <x:gift/>
</order>"#;

fn names(xml: &str) -> Vec<String> {
    let root: Element = xmlbind::from_str(xml).unwrap();
    root.find_all("//*").unwrap().iter().map(|it| it.expanded_name()).collect()
}

/// The value, and its text as it is written.
#[track_caller]
pub(crate) fn copied<T: for<'de> Bind<'de> + ToXml + PartialEq + Debug>(xml: &str) -> (T, String) {
    let value: T =
        Binder::builder().deny_warnings(true).build().load_str(xml).unwrap().into_value();
    let written = xmlbind::to_string(&value).unwrap();
    assert_eq!(xmlbind::from_str::<T>(&written).unwrap(), value);
    assert_eq!(names(&written), names(xml));
    (value, written)
}

#[test]
fn a_valid_document_keeps_its_content_and_order() {
    let (order, written) = copied::<shop::Root>(ORDER);
    let shop::AnyParty::Company(buyer) = order.buyer() else { panic!("{order:?}") };
    assert_eq!((buyer.name().as_str(), buyer.founded()), ("Ada & Bo", &Nillable::Nil));
    assert_eq!(order.lines()[0].count().and_then(|it| it.to_u64()), Some(1));
    assert_eq!(order.lines()[0].sizes().to_string(), "M 40");
    assert_eq!(order.lines()[1].count(), None);
    for part in
        [r#"code="0042""#, ">9.50<", r#"currency="CHF""#, "Ring <em>twice</em>.", r#":rush="yes""#]
    {
        assert!(written.contains(part), "no {part} in {written}");
    }
}

#[test]
fn with_builders_one_part_can_be_changed() {
    let (order, _) = copied::<shop::Root>(ORDER);
    let lines = order.lines()[1..].to_vec();
    let (_, written) = copied::<shop::Root>(&xmlbind::to_string(&order.with_lines(lines)).unwrap());
    assert!(written.contains(r#"code="1000""#) && !written.contains("0042"), "{written}");
}

#[test]
fn each_change_is_one_error_of_its_kind() {
    for (right, wrong, kind) in [
        ("1.00", "1.1", Kind::InvalidValue),
        ("0042", "42", Kind::InvalidValue),
        ("9.50", "9.505", Kind::InvalidValue),
        ("9.50", "0", Kind::InvalidValue),
        ("L 49", "L 50", Kind::InvalidValue),
        ("Ada", "Ada, Cy, Di and Ed", Kind::InvalidValue),
        ("x:rush", "rush", Kind::UnknownAttribute),
        ("<street>Quay 1</street>", "", Kind::MissingElement),
        ("<lines>", "<pickUp/><lines>", Kind::UnexpectedElement),
        ("<card>C</card>", "<payment/>", Kind::UnexpectedElement),
        ("<note>", "<card/><note>", Kind::UnexpectedElement),
        ("<x:gift/>", "<gift/>", Kind::UnexpectedElement),
    ] {
        let error = xmlbind::from_str::<shop::Root>(&ORDER.replace(right, wrong)).unwrap_err();
        let kinds: Vec<Kind> = error.diagnostics().iter().map(|it| it.kind()).collect();
        assert_eq!(kinds, [kind], "{error:?}");
    }
}

#[test]
fn names_that_clash_in_rust_stay_apart() {
    let (root, _) = copied("<names><type>m/s</type><größe>0aFF</größe></names>");
    let awkward::Root::Names(names) = root else { panic!("{root:?}") };
    assert_eq!((names.r#type().as_xml_str(), names.type_attribute().as_xml_str()), ("m/s", "ms"));
    assert_eq!(
        (names.len(), names.next().local(), names.new_value().to_string()),
        (7, "int", "3.14159".into())
    );
}

#[test]
fn an_ambiguous_model_is_loosened_only_there() {
    copied::<awkward::Root>("<undecided><head/><a>1</a></undecided>");
    copied::<awkward::Root>("<undecided><head/><a>1</a><b>2</b><a>3</a></undecided>");
    assert!(xmlbind::from_str::<awkward::Root>("<undecided><a>1</a></undecided>").is_err());
}

#[test]
fn greedy_reading_does_not_count_too_few_repetitions() {
    copied::<awkward::Root>("<counted><a>1</a><a>2</a></counted>");
    let four = format!("<counted>{}</counted>", "<b>1</b>".repeat(4));
    assert!(xmlbind::from_str::<awkward::Root>(&four).is_err());
}

#[test]
fn a_large_named_choice_stays_one_and_comes_before_a_wildcard() {
    use awkward::{Letters, LooseContent};

    let (root, _) = copied("<loose value='x'>1<l/><z/></loose>");
    let awkward::Root::Loose(loose) = root else { panic!("{root:?}") };
    assert!(matches!(
        loose.content(),
        [LooseContent::Text(_), LooseContent::Letters(Letters::L(_)), LooseContent::Any(_)]
    ));
}

#[test]
fn a_choice_whose_branch_may_be_empty_may_be_absent() {
    for content in ["", "<a>1</a>", "<c>1</c>", "<b>1</b><c>2</c>"] {
        copied::<awkward::Root>(&format!("<vacant>{content}</vacant>"));
    }
    assert!(xmlbind::from_str::<awkward::Root>("<vacant><a>1</a><b>2</b></vacant>").is_err());
}

#[test]
fn greedy_reading_leaves_no_repetition_too_short() {
    for item in ["<a>1</a>", "<c>1</c>", "<d>1</d>"] {
        copied::<awkward::Root>(&format!("<runs>{}</runs>", item.repeat(4)));
    }
    assert!(xmlbind::from_str::<awkward::Root>("<runs><a>1</a><a>2</a><e>3</e></runs>").is_err());
}

const HEADING: &str = r#"<heading xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" lang="a" xml:lang="nl"
    ><free xsi:nil="true" why="late"/></heading>"#;

#[test]
fn a_nil_element_of_any_type_keeps_its_attributes() {
    assert!(copied::<awkward::Root>(HEADING).1.contains(r#"why="late""#));
    assert!(xmlbind::from_str::<awkward::Root>(&HEADING.replace("/>", ">1</free>")).is_err());
}

#[test]
fn names_come_from_the_prefix_and_from_the_base_that_brings_the_content() {
    let awkward::Root::Heading(heading) = copied(HEADING).0 else { panic!() };
    assert_eq!((heading.lang(), heading.xml_lang().unwrap().to_string()), (Some("a"), "nl".into()));
    assert!(matches!(heading.content(), [awkward::InlineContent::Free(_)]));
}

#[test]
fn the_content_of_a_wildcard_is_checked_when_it_is_bound() {
    let bound = |count: &str| {
        let (root, _) = copied(&format!("<loose><vacant><a>{count}</a></vacant></loose>"));
        let awkward::Root::Loose(loose) = root else { panic!("{root:?}") };
        let [awkward::LooseContent::Any(element)] = loose.content() else { panic!("{loose:?}") };
        element.bind::<awkward::Root>()
    };
    assert!(matches!(bound("1"), Ok(awkward::Root::Vacant(_))));
    assert_eq!(bound("one").unwrap_err().diagnostics()[0].kind(), Kind::InvalidValue);
}
