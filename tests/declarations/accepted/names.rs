//! Names that the expansion could take for its own.

use super::both_ways;

mod declared {
    xmlbind::bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]

        pub <node => Node(
            attribute label: std::string::String,
            required result: Result,
            optional error: std::option::Option<Error>,
            required option: Option,
            multiple element: std::vec::Vec<Element>,
            required string: String,
            required list: Vec,
            required boxed: std::boxed::Box<Box>,
            required pick: Some,
        )>
        pub <result => Result(attribute term: Term)>
        pub <error => Error()>
        pub <option => Option(required name: Name)>
        pub <element => Element(text value: u8)>
        pub <string => String(text value: std::string::String)>
        pub <vec => Vec()>
        pub <box => Box()>
        pub choice Some { None(None), Ok as "ok", Err(u8) as "err" }
        pub <none => None()>
        pub group Name(attribute id: u8)
        pub enum Term { Value, Error, NAME, TERM }
    }
}

#[test]
fn declared_types_may_have_the_names_of_standard_ones() {
    let node: declared::Node = both_ways(
        r#"<node label="l"><result term="NAME"/><option id="1"/><element>2</element>
        <string>s</string><vec/><box/><err>3</err></node>"#,
    );
    let string: &declared::String = node.string();
    assert_eq!((node.label(), string.value()), ("l", "s"));
    assert_eq!((node.error(), node.option().name().id()), (None, 1));
    assert_eq!(node.result().term(), &declared::Term::NAME);
    assert_eq!(node.pick(), &declared::Some::Err(3));
}

mod by_hand {
    macro_rules! values {
        ($($name:ident)*) => {$(
            #[derive(Debug, PartialEq, Eq)]
            pub struct $name;

            impl xmlbind::Value for $name {
                fn parse(_: &str) -> std::result::Result<Self, xmlbind::Invalid> {
                    std::result::Result::Ok(Self)
                }
            }

            impl xmlbind::ToText for $name {
                fn format(
                    &self,
                    _: &mut xmlbind::convert::Output<'_>,
                ) -> std::result::Result<(), xmlbind::Invalid> {
                    std::result::Result::Ok(())
                }
            }
        )*};
    }

    values!(Node Result Error Option Element String Vec Box Some None Ok Err Name Term From Clone);

    xmlbind::bind! {
        #![derive(Debug, PartialEq)]
        #![xml(write)]

        pub <all => All(
            attribute a: Node, attribute b: Result, attribute c: Error, attribute d: Option,
            attribute e: Element, attribute f: String, attribute g: Vec, attribute h: Box,
            attribute i: Some = Some, attribute j: None = None, attribute k: Ok = Ok,
            attribute l: Err = Err, attribute Name: Name = Name, attribute n: Term = Term,
            attribute o: From = From, attribute p: Clone = Clone,
            multiple line: std::vec::Vec<std::string::String> in "lines",
        )>
    }
}

#[test]
fn types_in_scope_may_have_the_names_of_standard_ones() {
    let all: by_hand::All = both_ways(
        r#"<all a="" b="" c="" d="" e="" f="" g="" h=""><lines><line>x</line></lines></all>"#,
    );
    assert_eq!(
        (all.d(), all.f(), all.Name()),
        (&by_hand::Option, &by_hand::String, &by_hand::Name)
    );
    assert_eq!(all.line(), ["x"]);
}

#[test]
fn a_path_tells_an_own_string_from_the_standard_one() {
    xmlbind::bind! { <one => One(attribute s: by_hand::String)> }
    let one: One = xmlbind::from_str(r#"<one s=""/>"#).unwrap();
    assert_eq!(one.s(), &by_hand::String);
}

xmlbind::bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write)]

    <type => Keywords(
        attribute type: u8, attribute r#ref: u8, attribute gen: u8, attribute as: u8 as in,
        attribute camelCase: u8,
        required crate_: Crate, required async: u8 as self | true, multiple in: Vec<u8> in in,
    )>
    <crate => Crate()>
    <enum => Words(
        attribute text: u8, attribute name: u8, attribute write: u8, attribute read: u8,
        attribute entry: u8, attribute with: u8, attribute optional: u8, attribute iter: u8,
        attribute from_str: u8, attribute len: usize, attribute present: u8,
        name context: String, text attributes: u8,
    )>
    enum Unit { mm, r#in, text }
}

#[test]
fn keywords_name_elements_and_parameters() {
    let read: Keywords = both_ways(
        r#"<type type="1" ref="2" gen="3" in="4" camelCase="5"><crate/><true>6</true><in><in>7</in></in></type>"#,
    );
    assert_eq!(read, Keywords::new(1, 2, 3, 4, 5, Crate::new(), 6, vec![7]));
    assert_eq!((read.r#type(), read.r#gen(), read.r#in()), (1, 3, &[7][..]));
}

#[test]
fn words_of_the_language_name_parameters() {
    let read: Words = both_ways(
        r#"<enum text="1" name="2" write="3" read="4" entry="5" with="6" optional="7" iter="8"
        from_str="9" len="10" present="11">12</enum>"#,
    );
    assert_eq!(read, Words::new(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, "enum".to_owned(), 12));
    assert_eq!([Unit::mm, Unit::r#in, Unit::text].map(|it| it.as_xml_str()), ["mm", "in", "text"]);
}
