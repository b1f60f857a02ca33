//! `#[xml(builder)]`.

#![deny(warnings, clippy::pedantic)]

use std::borrow::Cow;
use std::collections::BTreeMap;

use xmlbind::{bind, from_str};

fn host() -> String {
    "backup".into()
}

bind! {
    #![xml(builder)]
    #![derive(Debug, Clone, PartialEq)]

    <server => Server(
        attribute host: String,
        attribute port: u16 = 80,
        attribute spare: String = host(),
        attribute type: Option<Sort>,
        attributes rest: BTreeMap<String, String>,
        optional build: Option<u8>,
        optional motto: String = "hello",
        multiple alias: Vec<String>,
        optional next: Option<Box<Self>>,
    )>
    <taken => ServerBuilder()>
    enum Sort { Web }
}

#[test]
fn what_is_left_out_is_what_a_document_without_it_gives() {
    let server = Server::builder().host("a".into()).build();
    assert_eq!(server, from_str(r#"<server host="a"/>"#).unwrap());
    assert_eq!((server.port(), server.spare(), server.motto()), (80, "backup", "hello"));
    assert_eq!(ServerBuilder::builder().build(), ServerBuilder::new());
}

#[test]
fn setters_go_in_any_order_and_with_changes_one_part() {
    let xml = r#"<server host="a" port="1" type="Web"><build>2</build><alias>b</alias></server>"#;
    let built = Server::builder().with_build(Some(2)).r#type(Some(Sort::Web)).port(1);
    let built = built.alias(vec!["b".into()]).host("a".into()).build();
    assert_eq!(built, from_str(xml).unwrap());
    let changed = xml.replace(r#"port="1" type="Web""#, r#"port="8080""#);
    assert_eq!(built.with_port(8080).with_type(None), from_str(&changed).unwrap());
}

#[test]
fn generics_groups_and_context_have_builders() {
    bind! {
        #![xml(builder)]
        <a => Series<'a, T, const N: usize>(
            attribute unit: Cow<'a, str> = "m",
            attribute scale: Option<T>,
            context run: u32,
            multiple corner: [T; N],
            multiple point: Vec<T>,
        )>
        pub(crate) group Pair(required left: u8, optional right: u8 = 7)
    }
    let series = Series::builder().run(3).corner([1.5]).build().with_scale(Some(2.0));
    assert_eq!(series.into_parts(), ("m".into(), Some(2.0), 3, [1.5], vec![]));
    assert_eq!(Pair::builder().left(1).build().into_parts(), (1, 7));
}

#[test]
fn the_option_of_a_block_passes_over_own_types_and_can_be_switched_off() {
    struct Own(u8);
    impl Own {
        fn builder(n: u8) -> Self {
            Self(n)
        }
    }
    bind! {
        #![xml(builder, display)]
        <a => Own::builder(attribute n: u8)>
        #[xml(builder = false)]
        <a => Without(attribute builder: u8)>
        choice Either { Own(Own), Other }
    }
    assert!(matches!(from_str(r#"<a n="1"/>"#), Ok(Either::Own(Own(1)))));
    assert_eq!(Without::new(2).builder(), 2);
}

#[test]
fn odd_names_and_types_have_builders() {
    /// Has no `Default`, and so must be given.
    type Many = [u8; 40];
    bind! {
        #![xml(builder)]
        #[allow(non_snake_case)]
        <a => Odd(
            attribute Name: u8,
            attribute fields: u8 = 2_u8.checked_pow(3)?,
            attribute value: Option<u8>,
            attribute clone: Option<u8>,
            #[builder(setter(into))]
            attribute label: String,
            #[deprecated = "use `value`"]
            attribute old: Option<u8>,
            multiple many: Many,
        )>
        <name => Name()>
        <result => Result(optional some: Option<Box<Result>>)>
    }
    let odd = Odd::builder().Name(1).clone(Some(2)).label("a").many([3; 40]).build();
    assert_eq!(
        odd.with_value(Some(4)).into_parts(),
        (1, 8, Some(4), Some(2), "a".into(), None, [3; 40])
    );
    assert!(Result::builder().build().some().is_none());
}
