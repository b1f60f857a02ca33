//! A type of the user's own is written through getters, whatever they naturally return.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use xmlbind::convert::{Base64, List};
use xmlbind::{Collection, Repeated, bind};

use crate::support::writing::{assert_refused, assert_stable, written};

/// Declares a type of one parameter, whose getter is `$body`.
macro_rules! case {
    ($test:ident, $xml:literal, $kind:ident: $ty:ty [$($clause:tt)*], |$it:ident| -> $output:ty $body:block) => {
        #[test]
        fn $test() {
            #[derive(Debug, PartialEq)]
            struct Own($ty);

            impl Own {
                fn new(v: $ty) -> Self {
                    Self(v)
                }

                fn v(&self) -> $output {
                    let $it = &self.0;
                    $body
                }
            }

            bind! { #![xml(write)] <own => Own::new($kind v: $ty $($clause)*)> }
            assert_stable::<Own>($xml);
        }
    };
}

bind! {
    #![derive(Debug, Clone, PartialEq)]
    #![xml(write)]
    <leaf => Leaf(attribute n: u8)>
    <pair => Pair(attribute k: String, attribute n: u8)>
}

case!(number, r#"<own v="1"/>"#, attribute: u8 [], |v| -> u8 { *v });
case!(number_by_reference, r#"<own v="1"/>"#, attribute: u8 [], |v| -> &u8 { v });
case!(string_slice, "<own> a</own>", text: String [], |v| -> &str { v });
case!(owned_string, r#"<own v=" a"/>"#, attribute: String [], |v| -> String { v.clone() });
case!(cow, "<own><v> a</v></own>", required: String [], |v| -> Cow<'_, str> { v.into() });
case!(path, r#"<own v="a/b"/>"#, attribute: PathBuf [], |v| -> &Path { v });
case!(optional_number, r#"<own v="1"/>"#, attribute: Option<u8> [], |v| -> Option<u8> { *v });
case!(absent_number, "<own/>", attribute: Option<u8> [], |v| -> &Option<u8> { v });
case!(optional_slice, "<own><v/></own>", optional: Option<String> [], |v| -> Option<&str> { v.as_deref() });
case!(boxed_child, r#"<own><leaf n="1"/></own>"#, required: Box<Leaf> [], |v| -> &Leaf { v });
case!(optional_child, r#"<own><leaf n="1"/></own>"#, optional: Option<Box<Leaf>> [], |v| -> Option<&Leaf> { v.as_deref() });
case!(slice, r#"<own><leaf n="1"/></own>"#, multiple: Vec<Leaf> [], |v| -> &[Leaf] { v });
case!(owned_list, "<own><v>a</v></own>", multiple: Vec<String> [], |v| -> Vec<&str> { v.iter().map(String::as_str).collect() });
case!(set, "<own><v>1</v></own>", multiple: BTreeSet<u8> [], |v| -> &BTreeSet<u8> { v });
case!(iterator, r#"<own><leaf n="1"/></own>"#, multiple: Vec<Leaf> [], |v| -> impl Iterator<Item = &Leaf> { v.iter() });
case!(iterator_of_values, "<own><v>1</v></own>", multiple: Vec<u8> [], |v| -> impl Iterator<Item = u8> { v.iter().copied() });
case!(optional_list, "<own><w/></own>", multiple: Option<Vec<u8>> [in "w"], |v| -> Option<&[u8]> { v.as_deref() });
case!(map, r#"<own><pair k="a" n="1"/></own>"#, multiple: BTreeMap<String, u8> [entry Pair], |v| -> &BTreeMap<String, u8> { v });
case!(iterator_of_entries, r#"<own><pair k="a" n="1"/></own>"#, multiple: BTreeMap<String, u8> [entry Pair], |v| -> impl Iterator<Item = (&String, &u8)> { v.iter() });
case!(other_attributes, r#"<own a="1"/>"#, attributes: BTreeMap<String, String> [], |v| -> &BTreeMap<String, String> { v });
case!(iterator_of_attributes, r#"<own a="1"/>"#, attributes: BTreeMap<String, String> [], |v| -> impl Iterator<Item = (&str, &str)> { v.iter().map(|(k, v)| (&**k, &**v)) });
case!(name, "<own/>", name: String [], |v| -> &str { v });
case!(converted_slice, r#"<own v="1 2"/>"#, attribute: Vec<u8> [with List], |v| -> &[u8] { v });
case!(optional_converted_slice, "<own><v>AQI=</v></own>", optional: Option<Vec<u8>> [with Base64], |v| -> Option<&[u8]> { v.as_deref() });
case!(default_of_nothing, "<own/>", text: String [= ""], |v| -> &str { v });

#[test]
fn getters_may_compute_what_a_fallible_constructor_took() {
    #[derive(Debug, PartialEq)]
    struct Range {
        from: u8,
        length: u8,
    }

    impl Range {
        fn between(from: u8, to: u8) -> Result<Self, &'static str> {
            Ok(Self { from, length: to.checked_sub(from).ok_or("it ends before it begins")? })
        }

        fn from(&self) -> u8 {
            self.from
        }

        fn to(&self) -> Option<u8> {
            self.from.checked_add(self.length)
        }
    }

    bind! { #![xml(write)] <range => Range::between(attribute from: u8, attribute to: u8)?> }
    assert_eq!(written(&Range { from: 2, length: 3 }), r#"<range from="2" to="5"/>"#);
    assert_refused(&Range { from: 2, length: 255 }, "/range/@to", "`None`");
}

#[test]
fn a_collection_of_ones_own_needs_only_iter() {
    #[derive(Debug, PartialEq)]
    struct Bits(u8);

    impl Bits {
        fn iter(&self) -> impl Iterator<Item = u8> {
            (0..8).filter(|bit| self.0 >> bit & 1 == 1)
        }
    }

    impl Collection for Bits {
        type Item = u8;
        type Builder = u8;

        fn add(bits: &mut u8, bit: u8) -> Result<(), Repeated> {
            *bits |= 1 << bit;
            Ok(())
        }

        fn finish(bits: u8) -> Option<Self> {
            Some(Self(bits))
        }
    }

    bind! { #![derive(Debug, PartialEq)] #![xml(write)] <mask => Mask(multiple bit: Bits)> }
    assert_eq!(written(&Mask::new(Bits(5))), "<mask><bit>0</bit><bit>2</bit></mask>");
}
