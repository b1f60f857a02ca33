use xmlbind::{Bind, Value};

struct Unbound;

#[derive(Bind)]
struct ReadOnly;

#[derive(Bind)]
enum Choice {
    A,
}

#[derive(Bind)]
struct Child {
    a: Unbound,
}

#[derive(Bind)]
struct Attribute {
    #[xml(attribute)]
    a: Choice,
}

#[derive(Bind)]
#[xml(write)]
enum Written {
    A { a: ReadOnly },
}

#[derive(Value)]
struct Newtype(Unbound);

#[derive(Value)]
enum Rest {
    A,
    Other(Unbound),
}

#[derive(Bind)]
struct Skipped {
    #[xml(skip)]
    a: Unbound,
}

#[derive(Bind)]
#[xml(check = |_| true)]
struct Checked;

#[derive(Bind)]
struct Nameless(String);

#[derive(Bind)]
struct Undecided {
    #[xml(name = "stop")]
    via: Vec<String>,
    stop: String,
}

#[derive(Bind)]
struct Renamed {
    #[xml(name = "a")]
    a: Choice,
    #[xml(optional)]
    b: u8,
}

#[derive(Bind)]
struct NoEntry {
    #[xml(entry = ReadOnly)]
    a: std::collections::BTreeMap<u8, u8>,
}

fn main() {}
