//! Types of the user's own.

use std::borrow::Cow;
use std::error::Error;
use std::fmt;

use super::both_ways;

mod model {
    #[derive(Debug, PartialEq, Eq)]
    pub struct Point<T>(pub T);

    impl<T> Point<T> {
        pub(super) const fn read(x: T) -> Self {
            Self(x)
        }

        pub const fn x(&self) -> &T {
            &self.0
        }
    }
}

#[derive(Debug, PartialEq)]
struct Word<'a>(Cow<'a, str>);

struct TooLong<'a>(Cow<'a, str>);

impl fmt::Display for TooLong<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` is too long", self.0)
    }
}

impl<'a> Word<'a> {
    fn new(text: Cow<'a, str>) -> Result<Self, TooLong<'a>> {
        if text.len() > 3 { Err(TooLong(text)) } else { Ok(Self(text)) }
    }
}

#[derive(Debug, PartialEq)]
struct Number<const RADIX: u32>(u8);

impl Number<2> {
    fn binary(digits: Cow<'_, str>) -> anyhow::Result<Self> {
        let digits = digits.into_owned();
        Ok(Self(anyhow::Context::context(u8::from_str_radix(&digits, 2), "not binary")?))
    }
}

impl Number<10> {
    fn decimal(digit: char) -> Result<Self, Box<dyn Error>> {
        Ok(Self(digit.to_string().parse()?))
    }
}

#[derive(Debug, PartialEq)]
struct Wrapped<T>(T);

impl<T> From<T> for Wrapped<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

xmlbind::bind! {
    #[xml(write)]
    <int => model::Point<i32>::read(attribute x: i32)>
    <list => self::model::Point::<Vec<u8>>::read(multiple x: Vec<u8>)>
    <word => Word<'a>::new(text text: Cow<'a, str>)?>
    <binary => Number<2>::binary(text digits: Cow<'static, str>)?>
    <decimal => Number<10>::decimal(text digit: char)?>
    group Wrapped<T>::from(required value: T)
}

#[test]
fn a_generic_type_is_bound_for_real_arguments_or_for_all() {
    assert_eq!(both_ways::<model::Point<i32>>(r#"<int x="-1"/>"#), model::Point(-1));
    let list: model::Point<Vec<u8>> = xmlbind::from_str("<list><x>1</x></list>").unwrap();
    assert_eq!(list, model::Point(vec![1]));
    assert_eq!(xmlbind::from_str::<Wrapped<u8>>("<w><value>2</value></w>").unwrap(), Wrapped(2));
}

#[test]
fn an_error_may_borrow() {
    let xml = String::from("<word>four</word>");
    let error = xmlbind::from_str::<Word<'_>>(&xml).unwrap_err();
    assert!(error.to_string().ends_with("`four` is too long"), "{error}");
}

#[test]
fn an_error_may_be_boxed_or_anyhows() {
    assert_eq!(xmlbind::from_str::<Number<2>>("<binary>11</binary>").unwrap(), Number(3));
    let error = xmlbind::from_str::<Number<2>>("<binary>2</binary>").unwrap_err();
    assert!(error.to_string().contains("not binary: invalid digit"), "{error}");
    let boxed = xmlbind::from_str::<Number<10>>("<decimal>x</decimal>").unwrap_err();
    assert!(boxed.to_string().contains("invalid digit"), "{boxed}");
}
