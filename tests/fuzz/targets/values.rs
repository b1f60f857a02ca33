//! One text as every value type and converter.

#![no_main]

use std::collections::BTreeSet;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use libfuzzer_sys::fuzz_target;
use xmlbind::convert::{Base64, Hex, List, Parse};
use xmlbind::{Element, Error, Id, bind};
use xmlbind_fuzz::report;

macro_rules! checks {
    ($($value:ty $(where $converter:ident)?),* $(,)?) => {[$(|element| {
        bind! {
            #[derive(Debug, PartialEq)]
            #[xml(write)]
            <v => Holder(text value: $value $(with $converter)?)>
        }
        let holder = element.bind::<Holder>()?;
        let written = xmlbind::to_string(&holder).unwrap();
        let again: Holder = xmlbind::from_str(&written).unwrap();
        // NaN differs from itself, but prints alike.
        let is_equal = again == holder || format!("{again:?}") == format!("{holder:?}");
        assert!(is_equal, "{holder:?} is written as {written}, and read as {again:?}");
        Ok(())
    }),*]};
}

#[derive(Debug, PartialEq)]
struct Fields(jiff::SpanFieldwise);

impl xmlbind::Value for Fields {
    fn parse(text: &str) -> Result<Self, xmlbind::Invalid> {
        jiff::Span::parse(text).map(|span| Self(span.fieldwise()))
    }
}

impl xmlbind::ToText for Fields {
    fn format(&self, out: &mut xmlbind::convert::Output<'_>) -> Result<(), xmlbind::Invalid> {
        self.0.0.format(out)
    }
}

type Check = fn(&Element) -> Result<(), Error>;

const CHECKS: &[Check] = &checks![
    bool, char, (), String, PathBuf, Duration, Id<u8>, f32, f64,
    u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, NonZero<u8>, NonZero<i64>,
    IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6,
    jiff::civil::Date, jiff::civil::Time, jiff::civil::DateTime, jiff::Timestamp, jiff::ZonedDateTime,
    jiff::SignedDuration, Fields,
    chrono::NaiveDate, chrono::NaiveTime, chrono::NaiveDateTime, chrono::TimeDelta,
    chrono::DateTime<chrono::FixedOffset>, chrono::DateTime<chrono::Utc>,
    rust_decimal::Decimal, url::Url, uuid::Uuid,
    Vec<u8> where Base64, [u8; 3] where Base64, Vec<u8> where Hex, [u8; 2] where Hex,
    Vec<f32> where List, BTreeSet<String> where List, [i8; 2] where List, i16 where Parse,
];

fuzz_target!(|text: &str| {
    let Ok(element) = xmlbind::from_str::<Element>(&format!("<v>{text}</v>")) else { return };
    let errors: Vec<Error> = CHECKS.iter().filter_map(|check| check(&element).err()).collect();
    // Rendering them all would take most of the time.
    let chosen = text.bytes().map(usize::from).sum::<usize>() % errors.len();
    report(errors[chosen].diagnostics());
});
