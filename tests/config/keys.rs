//! Which items of different layers are the same item.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::net::IpAddr;
use std::time::Duration;

use xmlbind::convert::{Parse, Radix};
use xmlbind::{Bind, Binder, Describe, QName, Spanned, bind, xs};

use crate::support::config::{NIL, layers_with, lines, with_variables};

fn merged<T: Bind<'static> + Describe>(contents: &[&str]) -> Result<T, xmlbind::Error> {
    let texts: Vec<String> = contents.iter().map(|it| format!("<r>{it}</r>")).collect();
    let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
    Ok(layers_with(&with_variables(&[]), &texts).load()?.into_value())
}

#[track_caller]
fn assert_merges<T: Bind<'static> + Describe + PartialEq + Debug>(
    [earlier, later, all]: [&str; 3],
) {
    assert_eq!(merged::<T>(&[earlier, later]).unwrap(), merged::<T>(&[all]).unwrap());
}

bind! {
    #![derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
    #![xml(describe)]

    enum Colour { Grey as "grey" | "gray", Red as "red" }
    <at => At(attribute x: u8, attribute y: u8 = 0)>
    group Size(attribute w: u8, attribute h: u8 = 0)
    choice Word { Noun(String) as "noun", Verb(String) as "verb" }
}

#[test]
fn keys_are_compared_as_values() {
    macro_rules! check {
        ($ty:ty $(, $with:ty)?: $one:literal = $same:literal, $other:literal) => {{
            bind! {
                #![xml(describe)]
                <r => Root(multiple i: Vec<Item>)>
                <i => Item(#[xml(key)] attribute k: $ty $(with $with)?, attribute v: u8)>
            }
            let item = |key: &str, value: u8| format!("<i xmlns:p='u' xmlns:q='u' k='{key}' v='{value}'/>");
            let root: Root = merged(&[&item($one, 1), &(item($other, 2) + &item($same, 3))]).unwrap();
            assert_eq!(root.i().iter().map(Item::v).collect::<Vec<_>>(), [3, 2], $one);
        }};
    }
    check!(Colour: "grey" = " gray", "red");
    check!(bool: "TRUE" = "1", "0");
    check!(f64: "1.0" = "1", "1.5");
    check!(xs::Decimal: "1.50" = "1.5", "15");
    check!(Duration: "PT60S" = "PT1M", "PT1S");
    check!(Spanned<IpAddr>: "::1" = "0:0:0:0:0:0:0:1", "::2");
    check!(QName: "p:a" = "q:a", "a");
    check!(String: "a b" = "a&#32;b", "a  b");
    check!(u8, Radix: "0x10" = "16", "10");
    // Both sizes are written as `1.0 MiB`.
    check!(bytesize::ByteSize, Parse: "1 MiB" = "1024 KiB", "1025 KiB");
}

#[test]
fn a_key_may_be_a_record_a_group_or_a_choice() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(describe)]
        <r => Root(
            multiple a: BTreeMap<At, u8> entry ByRecord,
            multiple b: BTreeMap<Size, u8> entry ByGroup,
            multiple c: BTreeMap<Word, u8> entry ByChoice,
            multiple d: BTreeMap<u8, Size> entry ToGroup,
            multiple e: Vec<Marked>,
        )>
        <a => ByRecord(required at: At, attribute v: u8)>
        <b => ByGroup(required size: Size, text v: u8)>
        <c => ByChoice(required word: Word, attribute v: u8)>
        <d => ToGroup(attribute k: u8, required size: Size)>
        <e => Marked(#[xml(key)] required size: Size, attribute v: u8)>
    }
    assert_merges::<Root>([
        "<a v='1'><at x='1'/></a>",
        "<a v='2'><at x='2'/></a><a v='3'><at x='01' y='0'/></a>",
        "<a v='3'><at x='1'/></a><a v='2'><at x='2'/></a>",
    ]);
    assert_merges::<Root>([
        "<b w='1'>1</b>",
        "<b w='1' h='2'>2</b><b w='1'>3</b>",
        "<b w='1'>3</b><b w='1' h='2'>2</b>",
    ]);
    assert_merges::<Root>([
        "<c v='1'><noun>x</noun></c>",
        "<c v='2'><verb>x</verb></c>",
        "<c v='1'><noun>x</noun></c><c v='2'><verb>x</verb></c>",
    ]);
    assert_merges::<Root>(["<d k='1' w='1' h='1'/>", "<d k='1' w='2'/>", "<d k='1' w='2' h='1'/>"]);
    assert_merges::<Root>([
        "<e w='1' v='1'/>",
        "<e w='2' v='2'/><e w='1' v='3'/>",
        "<e w='1' v='3'/><e w='2' v='2'/>",
    ]);
}

#[test]
fn a_qualified_name_is_a_key_with_its_namespace() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(describe)]
        <r => Root(multiple all: Vec<Any>)>
        <* => Any(#[xml(key)] name name: QName, text value: u8)>
    }
    assert_merges::<Root>([
        "<a xmlns='u'>1</a>",
        "<a xmlns='w'>2</a><p:a xmlns:p='u'>3</p:a>",
        "<a xmlns='u'>3</a><a xmlns='w'>2</a>",
    ]);
}

#[test]
fn a_set_that_appends_holds_each_whole_value_once() {
    bind! {
        #![derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
        #![xml(describe)]
        <r => Root(
            #[xml(merge = append)] multiple words: BTreeSet<Word>,
            #[xml(merge = append)] multiple limits: BTreeSet<Limit>,
            #[xml(merge = append)] multiple at: BTreeSet<At>,
            #[xml(merge = append)] multiple colour: BTreeSet<Colour>,
        )>
        <limit => Limit(attribute name: String, text value: u8)>
    }
    assert_merges::<Root>([
        "<noun>x</noun><limit name='a'>1</limit><at x='1'/><colour>grey</colour>",
        "<verb>x</verb><limit name='b'>1</limit><at x='1' y='0'/><colour>gray</colour>",
        "<noun>x</noun><verb>x</verb><limit name='a'>1</limit><limit name='b'>1</limit>\
         <at x='1'/><colour>grey</colour>",
    ]);
}

#[test]
fn a_map_with_an_entry_of_the_users_loses_no_entry() {
    struct Pair<const IS_MARKED: bool>(String, u8);
    impl<const IS_MARKED: bool> Pair<IS_MARKED> {
        fn new(value: u8, key: String) -> Self {
            Self(key, value)
        }
        fn into_parts(self) -> (String, u8) {
            (self.0, self.1)
        }
    }
    bind! {
        #![xml(describe)]
        #[derive(Debug, PartialEq)]
        <r => Root(
            multiple a: BTreeMap<String, u8> entry Pair<false>,
            multiple b: BTreeMap<String, u8> entry Pair<true>,
        )>
        <a => Pair<false>::new(attribute v: u8, attribute k: String)>
        <b => Pair<true>::new(attribute v: u8, #[xml(key)] attribute k: String)>
    }
    assert_merges::<Root>([
        "<a k='x' v='1'/><b k='x' v='1'/>",
        "<a k='y' v='1'/><b k='x' v='2'/>",
        "<a k='x' v='1'/><a k='y' v='1'/><b k='x' v='2'/>",
    ]);
    assert_eq!(
        lines(merged::<Root>(&["<a k='x' v='1'/>", "<a k='x' v='2'/>"])),
        ["1.xml:1:5: <a> is given twice with the same key or value"]
    );
}

#[test]
fn nil_with_a_key_that_names_no_item_is_an_error() {
    bind! {
        #![xml(describe)]
        <r => Root(multiple i: Vec<Item>)>
        <i => Item(#[xml(key)] attribute id: u8, #[xml(key)] attribute zone: String)>
    }
    let remove =
        |key: &str| merged::<Root>(&["<i id='1' zone='a'/>", &format!("<i {key} {NIL}/>")]);
    for key in ["id='l' zone='a'", "id='1' zome='a'"] {
        assert_eq!(
            lines(remove(key)),
            ["1.xml:1:5: <i> is nil, but its key is incomplete or invalid"]
        );
    }
    assert_eq!(lines(remove("id='1' zone='${Z}'")), ["1.xml:1:20: the variable `Z` is not set"]);
    assert_eq!(remove("id='2' zone='a'").unwrap().i().len(), 1);
}

#[test]
fn the_repetitions_of_a_group_stay_apart() {
    bind! {
        #![derive(Debug, PartialEq)]
        #![xml(describe)]
        <r => Root(multiple all: Vec<Pool>)>
        group Pool(#[xml(key)] required name: String, required min: u8, optional max: Option<u8>)
    }
    let pool = "<name>a</name><min>1</min><max>2</max>";
    assert_merges::<Root>([
        pool,
        &format!("<name>a</name><max {NIL}/>"),
        "<name>a</name><min>1</min>",
    ]);
    assert_merges::<Root>([pool, &format!("<name>a</name><min {NIL}/>"), ""]);
    assert_eq!(
        lines(merged::<Root>(&["<name>a</name><min>1</min>", "<max>3</max>"])),
        ["1.xml:1:5: <max> would continue an item of another layer"]
    );
}

#[test]
fn a_setting_finds_its_item_by_value_under_any_name() {
    bind! {
        #![xml(describe)]
        <r => Root(multiple i: Vec<Item>)>
        <i => Item(
            attribute id: u8 as "id" | "no" = 5,
            attribute v: u8 = 0,
            optional colour: Option<Colour> as "colour" | "color",
        )>
    }
    for (item, test) in [
        ("<i id='01'/>", "@id='1'"),
        ("<i no='1'/>", "@id='1'"),
        ("<i/>", "@id='5'"),
        ("<i><color>\n  gray\n</color></i>", "colour='grey'"),
    ] {
        let layers = layers_with(&Binder::default(), &[&format!("<r><i id='9'/>{item}</r>")]);
        let root: Root = layers.set(format!("i[{test}]/@v"), "2").load().unwrap().into_value();
        assert_eq!(root.i().iter().map(Item::v).collect::<Vec<_>>(), [0, 2], "{item}");
    }
}
