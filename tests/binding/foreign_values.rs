//! The values that Cargo features add, and the derives of other crates.

macro_rules! reads {
    ($($feature:literal $test:ident: $value:ty, $good:literal => $wanted:expr, not $bad:literal;)*) => {$(
        #[cfg(feature = $feature)]
        #[test]
        fn $test() {
            xmlbind::bind! { #[derive(Debug, PartialEq)] <a => Both(attribute v: $value, required w: $value)> }
            let both: Both = crate::support::binding::bound(concat!("<a v='", $good, "'><w> ", $good, " </w></a>"));
            assert_eq!(both, Both::new($wanted, $wanted));
            let marked = concat!("<a v='^", $bad, "'><w> ^", $bad, " </w></a>");
            crate::support::binding::refused::<Both>(marked, &[xmlbind::Kind::InvalidValue; 2]);
        }
    )*};
}

reads! {
    "jiff" a_jiff_instant_needs_an_offset: jiff::Timestamp,
        "1970-01-01T02:00:05+02:00" => jiff::Timestamp::constant(5, 0), not "1970-01-01T02:00:05";
    "jiff" a_jiff_civil_time_needs_none: jiff::civil::DateTime,
        "2024-02-29T10:30:00" => jiff::civil::datetime(2024, 2, 29, 10, 30, 0, 0), not "2023-02-29T10:30:00";
    "chrono" a_chrono_instant_needs_an_offset: chrono::DateTime<chrono::Utc>,
        "1970-01-01T00:00:00Z" => chrono::DateTime::UNIX_EPOCH, not "1970-01-01T00:00:00";
    "chrono" a_chrono_date_is_read: chrono::NaiveDate,
        "2024-02-29" => chrono::NaiveDate::from_ymd_opt(2024, 2, 29).unwrap(), not "29.02.2024";
    "uuid" a_uuid_is_read: uuid::Uuid,
        "00000000-0000-0000-0000-0000000000fF" => uuid::Uuid::from_u128(255), not "00ff";
    "url" a_url_is_read: url::Url,
        "https://example.com/?a&amp;b" => url::Url::parse("https://example.com/?a&b").unwrap(), not "no url";
    "rust_decimal" a_decimal_is_exact: rust_decimal::Decimal,
        "-0.10" => rust_decimal::Decimal::new(-10, 2), not "0,1";
}

#[test]
fn a_bound_type_can_derive_the_traits_of_serde() {
    xmlbind::bind! {
        #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        <job => Job(attribute id: u8, multiple step: Vec<String>)>
    }
    let job: Job = crate::support::binding::bound("<job id='7'><step>mix</step></job>");
    let json = serde_json::to_string(&job).unwrap();
    assert_eq!(json, r#"{"id":7,"step":["mix"]}"#);
    assert_eq!(serde_json::from_str::<Job>(&json).unwrap(), job);
}
