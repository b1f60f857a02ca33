use std::net::Ipv4Addr;
use std::time::Duration;

use xmlbind::Kind::InvalidValue;
use xmlbind::convert::{Base64, Converter, Hex, List, Parse, Text};
use xmlbind::{Binder, Invalid, Value, bind};

use crate::support::binding::{assert_says, bound, load_with, refused};

#[derive(Debug, PartialEq)]
struct Percent(u8);

impl Value for Percent {
    fn parse(text: &str) -> Result<Self, Invalid> {
        let number = text.strip_suffix('%').and_then(|digits| digits.parse().ok());
        number.map(Self).ok_or_else(|| Invalid::new("expected a share such as `40%`"))
    }
}

struct Tick(Duration);

/// Reads a number of ticks, whose length the context gives.
struct Ticks;

impl Converter<Duration> for Ticks {
    fn parse(text: Text<'_>) -> Result<Duration, Invalid> {
        Ok(text.context::<Tick>()?.0 * text.value::<u32>()?)
    }
}

bind! {
    #![derive(Debug, PartialEq)]

    <ports => Ports(text all: Vec<u16> with List)>
    <host => Host(attribute ports: Vec<u16> with List, attribute ip: Option<Ipv4Addr> with Parse)>
    <keys => Keys(optional key: Option<Vec<u8>> with Base64, multiple sum: Vec<Vec<u8>> with Hex as "md")>
    <lamp => Lamp(attribute level: Percent, multiple steps: Vec<Percent> as "step")>
    <job => Job(attribute timeout: Duration with Ticks = Duration::ZERO)>
}

#[test]
fn a_list_is_separated_by_any_white_space() {
    assert_eq!(bound::<Ports>("<ports>\n 1 2\t3\r\n4 </ports>").all(), [1, 2, 3, 4]);
    assert_eq!(bound::<Host>("<host ports=''/>"), Host::new(vec![], None));
}

#[test]
fn each_bad_item_of_a_list_is_pointed_at_itself() {
    refused::<Ports>("<ports>1\r\n\t2 ^x\n&#52; <!--c--> ^70000</ports>", &[InvalidValue; 2]);
    refused::<Host>("<host ports='1&#32;2\n ^-3'/>", &[InvalidValue]);
}

#[test]
fn parse_serves_any_type_with_from_str() {
    let host: Host = bound("<host ports='1' ip=' 192.0.2.1 '/>");
    assert_eq!(host, Host::new(vec![1], Some(Ipv4Addr::new(192, 0, 2, 1))));
    refused::<Host>("<host ports='1' ip='^192.0.2'/>", &[InvalidValue]);
}

#[test]
fn a_converter_makes_what_is_in_the_option_or_one_item() {
    let keys: Keys = bound("<keys><key> aGVs\n bG8= </key><md>00fF</md><md/></keys>");
    assert_eq!(keys, Keys::new(Some(b"hello".to_vec()), vec![vec![0, 255], vec![]]));
    assert_eq!(bound::<Keys>("<keys/>"), Keys::new(None, vec![]));
}

#[test]
fn a_type_of_the_user_is_a_value_through_one_trait() {
    let lamp: Lamp = bound("<lamp level=' 40% '><step>5%</step></lamp>");
    assert_eq!(lamp, Lamp::new(Percent(40), vec![Percent(5)]));
    assert_says(&refused::<Lamp>("<lamp level='^40'/>", &[InvalidValue]), &["such as `40%`"]);
}

#[test]
fn a_converter_of_the_user_serves_a_third_party_type_and_sees_the_context() {
    let binder =
        |parser| Binder::builder().parser(parser).context(Tick(Duration::from_millis(20))).build();
    let job = load_with::<Job>(binder, "<job timeout='50'/>").unwrap().into_value();
    assert_eq!(job, Job::new(Duration::from_secs(1)));
    let error = load_with::<Job>(binder, "<job timeout='x'/>").unwrap_err();
    assert!(
        error.to_string().starts_with("<input>:1:15: invalid value `x` for `timeout`"),
        "{error}"
    );
    assert_says(&refused::<Job>("<job timeout='^50'/>", &[InvalidValue]), &["no context"]);
}
