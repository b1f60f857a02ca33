xmlbind::bind! {
    <a => A(#[xml(key)] multiple b: Vec<u8>)>
    <b => B(#[xml(key = position)] attribute c: u8)>
    <c => C(#[xml(key)] attributes d: std::collections::BTreeMap<String, u8>)>
    <d => D(#[xml(key = index)] multiple e: Vec<u8>)>
    #[xml(key)]
    <e => E(attribute f: u8)>
}

fn main() {}
