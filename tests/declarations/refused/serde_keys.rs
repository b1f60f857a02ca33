use xmlbind::Bind;

#[derive(Bind)]
#[xml(serde)]
struct Fields {
    #[serde(deserialize_with = "parse")]
    converted: u8,
    #[serde(rename = "@id", alias = "id")]
    id: u8,
    #[serde(rename = "dc:title")]
    title: Option<String>,
    #[serde(flatten)]
    list: Vec<Plain>,
    #[serde(getter = "get")]
    remote: u8,
}

#[derive(Bind)]
#[xml(serde, write)]
struct Written {
    #[serde(skip_serializing)]
    secret: String,
    #[serde(rename = "@xmlns")]
    namespace: String,
}

#[derive(Bind)]
#[xml(serde)]
#[serde(try_from = "String")]
struct Converted(String);

#[derive(Bind)]
#[xml(serde)]
#[serde(untagged)]
enum Untagged {
    One(Plain),
}

#[derive(Bind)]
#[xml(serde)]
#[serde(tag = "kind")]
enum TaggedByChild {
    One(Plain),
}

#[derive(Bind)]
#[xml(serde)]
enum Variants {
    List(Vec<u8>),
    Pair(u8, Plain),
}

#[derive(Bind)]
#[xml(serde)]
struct Plain {
    #[serde(rename = "$text")]
    text: String,
}

#[derive(Bind)]
#[xml(serde)]
enum Choice {
    One(Plain),
}

#[derive(Bind)]
#[xml(serde)]
struct Tags(Vec<String>);

#[derive(Bind)]
#[xml(serde)]
struct Types {
    #[serde(flatten)]
    flattened: Plain,
    named: Choice,
    tag: Tags,
    #[serde(rename = "$text")]
    text: Plain,
}

fn main() {}
