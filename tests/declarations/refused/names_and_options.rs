xmlbind::bind! {
    <"1st" => Digit()>
    <a => Names(
        attribute a: u8 as "two words",
        attribute b: String as "xmlns",
        required c: u8 as "dc:title",
        required d: u8 as "outer/inner",
    )>
    #[xml(prefix(atom = "urn:example:atom"))]
    <"atmo:feed" => Slip()>
    #[xml(prefix(xml = "urn:example:xml"), prefix(none = ""))]
    <a => Prefixes()>
    #[xml(namspace = "urn:example:a", order = all, rename_all = "camelcase", trim, trim)]
    <a => Options()>
    #[xml(namespace, unknown_elements = ignore, obsolete = "gone")]
    <a => Values()>
    <a => Misplaced(
        #[xml(rename = "b")] attribute a: u8,
        #[xml(default)] attribute b: u8,
        #[xml(write)] attribute c: u8,
        #[xml(namespace = inherit)] attribute d: u8,
        #[xml(order = any)] required e: u8,
        #[xml(obsolete = "gone")] name f: String,
    )>
    #[xml(migrations = [Ok])]
    <a => NoVersion()>
    #[xml(version = "v")]
    group NoElement()
    <a => Prefixed(attribute app:name: Option<String>, attribute c: u8 as "{http://example.com/a}c")>
}

// A mistake in the options of a block is still one error.
xmlbind::bind! {
    #![xml(wirte)]
    <a => First()>
    <b => Second(required first: First)>
}

fn main() {
    let _ = xmlbind::to_string(&Second::new(First::new()));
}
