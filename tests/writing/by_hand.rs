//! A `ToXml` that is written by hand, around parts that are not.

use xmlbind::convert::{Converter, Formatter, Output, Text};
use xmlbind::{Bind, Element, Invalid, QName, ToXml, Writer, bind};

use crate::support::writing::written;

#[derive(Debug, PartialEq)]
struct ByHand<T>(T);

impl<T: Bind<'static>> Bind<'_> for ByHand<T> {
    fn from_element(mut element: Element) -> Result<Self, Invalid> {
        element.rename("{urn:inner}p:inner");
        Ok(Self(element.bind()?))
    }
}

impl<T: ToXml> ToXml for ByHand<T> {
    fn to_element(&self) -> Result<Element, Invalid> {
        self.0.to_element()
    }
}

struct Scale(u32);

struct Scaled;

impl Converter<u32> for Scaled {
    fn parse(text: Text<'_>) -> Result<u32, Invalid> {
        Ok(text.value::<u32>()? / text.context::<Scale>()?.0)
    }
}

impl Formatter<u32> for Scaled {
    fn format(value: &u32, out: &mut Output<'_>) -> Result<(), Invalid> {
        let scale = out.context::<Scale>()?.0;
        write!(out, "{}", value * scale)
    }
}

#[test]
fn the_parts_have_the_context_of_the_writer() {
    bind! { #[xml(write)] <size => Size(text value: u32 with Scaled)> }
    let writer = Writer::builder().context(Scale(10)).indent(" ").build();
    assert_eq!(writer.to_string(&ByHand(ByHand(Size::new(2)))).unwrap(), "<size>20</size>\n");

    let error = xmlbind::to_string(&ByHand(Size::new(2))).unwrap_err();
    assert!(error.to_string().contains("no context"), "{error}");
    assert!(Size::new(2).to_element().is_err(), "the context has outlived its writer's call");
}

#[test]
fn a_name_in_a_value_survives_the_renaming_of_its_element() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]
        #[xml(namespace = "urn:inner")]
        <inner => Inner(attribute kind: QName)>
        #[xml(namespace = "urn:outer")]
        <outer => Outer(required part: ByHand<Inner>)>
    }
    for uri in ["", "urn:inner", "urn:outer"] {
        written(&Outer::new(ByHand(Inner::new(QName::new(uri, "a")))));
    }
}
