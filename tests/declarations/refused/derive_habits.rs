use xmlbind::{Bind, Value};

#[derive(Bind)]
struct Names {
    #[xml(rename = "@id")]
    id: u32,
    #[xml(name = "@key")]
    key: u32,
    #[xml(rename = "$text")]
    body: String,
    #[xml(rename = "$value")]
    items: Vec<u8>,
    #[xml(rename = "other")]
    renamed: u8,
    #[xml(attribute = "type")]
    kind: u8,
}

#[derive(Bind)]
struct Fields {
    #[xml(flatten)]
    names: Names,
    #[xml(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    #[xml(default = "default_port")]
    port: u16,
    #[xml(default = "default_host")]
    host: String,
    #[xml(deserialize_with = "parse")]
    size: u8,
    #[xml(with = "humantime")]
    wait: u8,
}

#[derive(Bind)]
#[xml(default)]
struct Defaults;

#[derive(Bind)]
#[xml(deny_unknown_fields)]
struct Strict;

#[derive(Bind)]
#[xml(untagged)]
enum Untagged {
    A(u8),
}

#[derive(Bind)]
#[xml(tag = "@kind")]
enum Tagged {
    A(u8),
}

#[derive(Value)]
enum Rest {
    A,
    #[xml(other)]
    Unknown,
}

// A type with a mistake adds no errors where it is used.
#[derive(Bind)]
struct User {
    #[xml(entry = Strict)]
    map: std::collections::BTreeMap<u8, u8>,
    #[xml(attribute)]
    rest: Rest,
    fields: Fields,
    tagged: Vec<Tagged>,
}

fn main() {}
