use std::borrow::Cow;
use std::net::IpAddr;
use std::num::NonZeroU8;
use std::path::PathBuf;
use std::time::Duration;

use xmlbind::Kind::{InvalidValue, MissingElement, UnexpectedElement};
use xmlbind::bind;

use crate::support::binding::{assert_says, bound, refused};

bind! {
    #![derive(Debug, PartialEq)]

    <_ => Words(text words: String)>
    #[xml(trim)]
    <_ => Trimmed(attribute note: Option<String>, text words: String)>
    <dish => Partly(#[xml(trim)] required name: String, required note: String)>
    #[xml(unknown_elements = skip)]
    <note => Note(
        #[xml(unknown_in_values = warn)] optional told: Option<String>,
        #[xml(unknown_in_values = skip)] multiple untold: Vec<u8>,
        optional strict: Option<String>,
    )>
    <_ => Attributed(attribute v: String)>
    <lamp => Lamp(attribute on: bool, attribute cells: u32)>
    <job => Job(optional limit: Option<u32>, optional owner: Option<String>)>
    #[xml(empty = none)]
    <job => Sparse(attribute id: Option<u8>, attribute tries: u8 = 3, optional limit: Option<u32>, optional owner: Option<String>)>
    <job => Owned(optional owner: Option<Owner>, optional tries: u8 = 3, required id: String)>
    <owner => Owner(attribute name: String)>
    <set => Set(multiple v: Vec<String>)>
    <set => Holes(multiple v: Vec<Option<u8>>)>
    <size => Size(attribute unit: String, text amount: Option<f64>)>
    <host => Host(
        attribute address: IpAddr,
        attribute root: PathBuf,
        attribute initial: char,
        attribute workers: NonZeroU8,
        required timeout: Duration,
        required offset: i128,
    )>
    <tag => Tag<'a>(attribute key: Cow<'a, str>, multiple v: Vec<Cow<'a, str>>, optional inner: Option<Inner<'a>>)>
    <inner => Inner<'a>(text words: Cow<'a, str>)>
}

const XSI: &str = r#"xmlns:i="http://www.w3.org/2001/XMLSchema-instance""#;

#[test]
fn strings_keep_their_white_space() {
    for (xml, text) in
        [("<run> and </run>", " and "), ("<sep> </sep>", " "), ("<a> <!--c-->x</a>", " x")]
    {
        assert_eq!(bound::<Words>(xml).words(), text);
        assert_eq!(bound::<String>(xml), text);
    }
}

#[test]
fn trimming_comes_after_joining() {
    let dish: Trimmed = bound("<dish note=' n '> salt &amp; lime </dish>");
    assert_eq!((dish.note.as_deref(), dish.words()), (Some("n"), "salt & lime"));
    assert_eq!(bound::<Trimmed>("<d> <![CDATA[ a ]]> <!--c--> b\n</d>").words(), "a   b");
}

#[test]
fn an_option_on_a_parameter_serves_that_parameter_alone() {
    let dish: Partly = bound("<dish><name> a </name><note> b </note></dish>");
    assert_eq!((dish.name(), dish.note()), ("a", " b "));
}

#[test]
fn text_is_joined_across_cdata_comments_and_instructions() {
    assert_eq!(bound::<Words>("<t>a<![CDATA[<]]><!--c--><?p?><![CDATA[b]]></t>").words(), "a<b");
    assert_eq!(bound::<u32>("<n>1<!--c-->2&#51;</n>"), 123);
    assert_eq!(bound::<Words>("<t>a\r\nb\rc&#13;</t>").words(), "a\nb\nc\r");
}

#[test]
fn white_space_in_an_attribute_is_normalised_unless_it_is_a_reference() {
    assert_eq!(bound::<Attributed>("<a v=\"a\tb&#10;c\"/>").v(), "a b\nc");
}

#[test]
fn values_are_trimmed_and_spelt_as_in_xml_schema() {
    assert_eq!(bound::<Lamp>(r#"<lamp on="0" cells="  42"/>"#), Lamp::new(false, 42));
    assert_eq!(bound::<Lamp>(r#"<lamp on="TRUE" cells="+007"/>"#), Lamp::new(true, 7));
    assert_eq!(bound::<Size>("<size unit='m'> -INF </size>").amount, Some(f64::NEG_INFINITY));
    let host: Host = bound(
        "<host address=' ::1 ' root='/srv' initial='é' workers='2'>\
         <timeout> PT1M30S </timeout><offset>-170141183460469231731687303715884105728</offset></host>",
    );
    let address = IpAddr::from([0, 0, 0, 0, 0, 0, 0, 1]);
    let workers = NonZeroU8::new(2).unwrap();
    assert_eq!(
        host,
        Host::new(address, "/srv".into(), 'é', workers, Duration::from_secs(90), i128::MIN)
    );
}

#[test]
fn a_decimal_comma_is_no_number() {
    assert_says(&refused::<Size>("<size unit='m'>^1,5</size>", &[InvalidValue]), &["`1.5`"]);
}

#[test]
fn an_empty_child_is_a_string_but_no_number() {
    refused::<Job>("<job><^limit/></job>", &[InvalidValue]);
    assert_eq!(bound::<Job>("<job><owner/></job>").owner.as_deref(), Some(""));
    assert_eq!(bound::<Job>("<job><owner></owner></job>").owner.as_deref(), Some(""));
    assert_eq!(bound::<Set>("<set><v/><v>2</v></set>").v(), ["", "2"]);
}

#[test]
fn empty_can_count_as_absent() {
    let job: Sparse = bound("<job id='' tries=' '><limit> </limit><owner/></job>");
    assert_eq!(job, Sparse::new(None, 3, None, None));
    let job: Sparse = bound("<job><limit><!--c-->4</limit><owner> </owner></job>");
    assert_eq!(job, Sparse::new(None, 3, Some(4), Some(" ".into())));
}

#[test]
fn optional_text_may_be_empty() {
    assert_eq!(bound::<Size>("<size unit='m'/>").amount, None);
}

#[test]
fn nil_counts_as_absent() {
    assert_eq!(bound::<Job>(&format!(r#"<job {XSI}><owner i:nil="1"/></job>"#)).owner(), None);
    let xml = format!(r#"<job {XSI}><owner i:nil="true"/><tries i:nil="true"/><id/></job>"#);
    assert_eq!(bound::<Owned>(&xml), Owned::new(None, 3, String::new()));
    let xml = format!(r#"<set {XSI}><v i:nil="true"/><v i:nil="false">2</v></set>"#);
    assert_eq!(bound::<Holes>(&xml).v(), [None, Some(2)]);
}

#[test]
fn nil_never_hides_content_or_a_required_value() {
    refused::<Job>(
        &format!(r#"<job {XSI}><^owner i:nil="true">me</owner></job>"#),
        &[InvalidValue],
    );
    refused::<Job>(&format!(r#"<job {XSI}><owner i:nil="^yes"/></job>"#), &[InvalidValue]);
    refused::<Owned>(&format!(r#"<job {XSI}><^id i:nil="true"/></job>"#), &[MissingElement]);
}

#[test]
fn an_element_within_text_is_an_error() {
    refused::<Words>("<memo><^b>x</b></memo>", &[UnexpectedElement]);
    refused::<Job>("<job><limit>x<^b/></limit></job>", &[UnexpectedElement]);
}

#[test]
fn an_element_within_a_value_is_passed_over_only_on_request() {
    let xml = "<note><told>a<b>x</b>c</told><untold>1<b/>2</untold></note>";
    let loaded = xmlbind::Binder::default().load_str::<Note>(xml).unwrap();
    assert_eq!(loaded.value(), &Note::new(Some("ac".into()), vec![12], None));
    let warnings: Vec<String> = loaded.warnings().iter().map(ToString::to_string).collect();
    assert_eq!(warnings, ["<input>:1:15: unexpected element <b> in <told>"]);
    refused::<Note>("<note><strict>a<^b/></strict></note>", &[UnexpectedElement]);
}

#[test]
fn a_cow_borrows_what_needed_no_decoding() {
    let xml = r#"<tag key="plain"><v>one</v><v>a&amp;b</v><inner>two</inner></tag>"#.to_owned();
    let (key, values, inner) = xmlbind::from_str::<Tag>(&xml).unwrap().into_parts();
    assert!(matches!(key, Cow::Borrowed("plain")));
    assert!(matches!(&values[..], [Cow::Borrowed("one"), Cow::Owned(text)] if text == "a&b"));
    assert!(matches!(inner.unwrap().into_parts(), (Cow::Borrowed("two"),)));
}

#[test]
fn a_cow_has_the_same_value_where_it_cannot_borrow() {
    let xml = r#"<tag key="a&#10;b"><v>one</v></tag>"#;
    let wanted = Tag::new("a\nb".into(), vec!["one".into()], None);
    for parser in [xmlbind::Parser::Auto, xmlbind::Parser::XmlRs] {
        let binder = xmlbind::Binder::builder().parser(parser).build();
        assert_eq!(binder.load_str::<Tag>(xml).unwrap().value(), &wanted);
        assert_eq!(binder.load_reader::<Tag>(xml.as_bytes()).unwrap().value(), &wanted);
    }
}
