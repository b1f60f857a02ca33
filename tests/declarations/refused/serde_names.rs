use serde::Deserialize;
use xmlbind::{Bind, Value};

#[derive(Deserialize, Bind)]
struct Moved {
    #[serde(rename = "@id")]
    id: Option<String>,
    #[serde(default, rename(deserialize = "full-name"))]
    name: Option<String>,
    #[serde(alias = "nick")]
    alias: Option<String>,
    #[serde(rename = "same")]
    same: Option<String>,
    #[serde(rename = "forJson")]
    #[xml(name = "for_xml")]
    settled: Option<String>,
}

#[derive(Deserialize, Bind)]
#[serde(rename_all = "camelCase")]
struct Cased {
    size: Option<u8>,
    max_size: Option<u8>,
}

#[derive(Deserialize, Bind)]
#[serde(rename_all = "camelCase")]
#[xml(rename_all = "camelCase")]
struct Alike {
    max_size: Option<u8>,
}

#[derive(Deserialize, Value)]
enum Level {
    #[serde(rename = "low")]
    Low,
    Other(String),
}

fn main() {}
