//! Each type that a table of the manual names is compiled here. The tables are read, so a new name
//! in one fails until it is listed.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{BufRead, Read};
use std::net::{IpAddr, SocketAddr};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;
use xmlbind::Loaded;

use chrono::{FixedOffset, Utc};
use smallvec::SmallVec;
use tokio::io::AsyncRead;
use xmlbind::convert::{
    AssumeUtc, Base64, Converter, Exact, Hex, List, Output, Parse, Radix, Text,
};
use xmlbind::{
    Binder, Defect, Diagnostic, Doctype, Document, Element, Error, FromText, Id, Invalid, Nillable,
    Parser, QName, Ref, Schema, ScopedString, Spanned, ToText, Value, Verbatim, Writer, xs,
};

/// Requires each type to meet the bounds, and gives the list as text.
macro_rules! compiled {
    ([$($bounds:tt)*] $($type:ty),* $(,)?) => {{
        fn check<T: $($bounds)*>() {}
        $(check::<$type>();)*
        stringify!($($type),*)
    }};
}

fn compiled() -> BTreeSet<String> {
    let lists = [
        compiled!([FromText<'static> + ToText]
            String, ScopedString, Box<str>, Rc<str>, Arc<str>, Cow<'static, str>, bool, char, f32, f64,
            i8, i16, i32, i64, i128, u8, u16, u32, u64, u128, NonZero<u8>, std::num::NonZeroU128,
            Duration, IpAddr, SocketAddr, PathBuf, Id<Element>, Ref<Element>,
            xs::Date, xs::Time, xs::DateTime, xs::Duration, QName, xmlbind::QName,
            xs::Year, xs::YearMonth, xs::Month, xs::MonthDay, xs::Day, xs::Decimal, xs::Integer,
            xs::NonNegativeInteger, xs::PositiveInteger, xs::NonPositiveInteger, xs::NegativeInteger,
            xs::Name, xs::NcName, xs::NmToken, xs::Language, xs::Id, Verbatim<u8>,
            jiff::civil::Date, jiff::civil::Time, jiff::civil::DateTime, jiff::Timestamp,
            jiff::ZonedDateTime, jiff::SignedDuration, jiff::Span,
            chrono::NaiveDate, chrono::NaiveTime, chrono::NaiveDateTime, chrono::TimeDelta,
            chrono::DateTime<Utc>, chrono::DateTime<FixedOffset>,
            uuid::Uuid, url::Url, rust_decimal::Decimal,
        ),
        compiled!([Converter<Vec<u8>>] Base64, Hex, List),
        compiled!([Converter<u8>] Parse, Radix, Exact),
        compiled!([Converter<xs::DateTime>] AssumeUtc),
        compiled!([?Sized]
            Option<u8>, Result<u8, Invalid>, Vec<u8>, SmallVec<[u8; 1]>, BTreeMap<String, String>,
            Spanned<u8>, Nillable<u8>, Binder, Element, Parser, dyn Read, dyn BufRead, dyn std::fmt::Display,
            Writer, Text<'static>, Output<'static>, Defect, Document, Loaded<u8>, dyn AsyncRead,
            Error, Diagnostic, Doctype, Schema,
        ),
        {
            fn _traits<T: Value + xmlbind::Value + std::str::FromStr + Default + Copy>() {}
            fn _bound<T: xmlbind::Bind<'static>>() {}
            fn _serde<T: serde::Deserialize<'static>>() {}
            "xmlbind::Bind, Bind, Deserialize, Value, xmlbind::Value, std::str::FromStr, Default, Copy"
        },
    ];
    let names = lists.into_iter().flat_map(type_names);
    // The manual leaves out the modules of the standard library.
    names
        .map(
            |name| {
                if name.starts_with("std::") {
                    name.rsplit(':').next().unwrap().into()
                } else {
                    name
                }
            },
        )
        .collect()
}

/// Variants, values, and the types that the manual's samples make up.
const NO_TYPES: &str = "None Some NaN App Type Trait Song Title Pause Words Other Inner Choice Job Place Item Shape Book Author Cover Note Root AnyBase TextRun Base Point Name Group Word Plain Password ReplaceFile";

/// Columns that speak of other libraries and languages.
const FOREIGN_COLUMNS: [&str; 6] =
    ["Fastest peer", "With serde", "In Oxbind", "Oxbind", "XML Schema", "Message"];

/// The paths in `code` that lead to a name in camel case, or to a number type.
fn type_names(code: &str) -> Vec<String> {
    let is_type = |name: &str| {
        let is_number =
            name.strip_prefix(['i', 'u', 'f']).is_some_and(|bits| bits.parse::<u8>().is_ok());
        is_number || (name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase))
    };
    let outside_strings = code.split('"').step_by(2);
    let paths = outside_strings
        .flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)));
    let up_to_type = |path: &str| {
        let steps: Vec<&str> = path.trim_matches(':').split("::").collect();
        steps.iter().position(|step| is_type(step)).map(|last| steps[..=last].join("::"))
    };
    paths.filter_map(up_to_type).collect()
}

/// The types that the tables of `page` name. One beside a Cargo feature is of that crate.
fn named_in_tables(page: &str) -> Vec<String> {
    let mut header = Vec::new();
    let mut feature = String::new();
    let mut named = Vec::new();
    for line in page.replace("\\|", " ").lines() {
        let Some(row) = line.strip_prefix('|') else {
            header.clear();
            continue;
        };
        let cells: Vec<String> = row.split('|').map(|cell| cell.trim().into()).collect();
        if header.is_empty() {
            header.clone_from(&cells);
        }
        if cells[0].starts_with('`') {
            feature = cells[0].trim_matches('`').into();
        }
        for (column, cell) in header.iter().zip(&cells) {
            if FOREIGN_COLUMNS.contains(&column.as_str()) {
                continue;
            }
            for code in cell.split('`').skip(1).step_by(2) {
                let is_of_crate = header[0] == "Cargo feature" && column == "Types";
                named.extend(type_names(&if is_of_crate {
                    format!("{feature}::{code}")
                } else {
                    code.into()
                }));
            }
        }
    }
    named
}

#[test]
fn each_type_in_a_table_compiles() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let compiled = compiled();
    let mut missing = BTreeSet::new();
    let mut all = BTreeSet::new();
    for page in pages.filter(|page| page.is_file()).chain([root.join("README.md")]) {
        for name in named_in_tables(&fs::read_to_string(&page).unwrap()) {
            if !compiled.contains(&name) && !NO_TYPES.split(' ').any(|word| word == name) {
                missing.insert(format!("{}: {name}", page.file_name().unwrap().display()));
            }
            all.insert(name);
        }
    }
    assert!(missing.is_empty(), "named in a table, and not compiled in {}: {missing:#?}", file!());
    assert!(
        all.contains("jiff::ZonedDateTime") && all.contains("Base64"),
        "the tables were not read"
    );
}

#[test]
fn a_wrong_name_in_a_table_is_found() {
    let page = "| Cargo feature | Types |\n|---|---|\n| `jiff` | `civil::Date` |\n| | `Zoned` |\n";
    let named = named_in_tables(page);
    assert_eq!(named, ["jiff::civil::Date", "jiff::Zoned"]);
    assert_eq!(
        named.iter().map(|name| compiled().contains(name)).collect::<Vec<_>>(),
        [true, false]
    );
}
