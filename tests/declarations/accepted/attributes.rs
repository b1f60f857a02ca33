//! Rust attributes, which pass through.

use std::collections::{BTreeSet, HashSet};

use super::both_ways;

xmlbind::bind! {
    //! A comment on the block.
    #![derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]

    /// A comment.
    #[non_exhaustive]
    <dot => Dot(/** Another. */ attribute side: Side, required mark: Mark)>
    enum Side { Left, #[default] Right }
    choice Mark { #[default] Empty, Filled(Empty) }
    <empty => Empty()>
}

#[test]
fn derives_apply_to_every_declaration() {
    let dot: Dot = xmlbind::from_str(r#"<dot side="Left"><empty/></dot>"#).unwrap();
    assert_eq!(Dot::default(), Dot::new(Side::Right, Mark::Empty));
    assert_eq!(BTreeSet::from([Dot::default(), dot]).first(), Some(&dot));
    assert_eq!(HashSet::from([dot, dot]).len(), 1);
}

xmlbind::bind! {
    #![cfg_attr(test, derive(Debug, PartialEq), xml(write))]

    #[cfg(not(test))]
    <lamp => Lamp(attribute missing: NoSuchType)>
    #[cfg(test)]
    #[cfg_attr(not(test), xml(namespace = "urn:example:never"))]
    <lamp => Lamp(
        #[cfg(test)] attribute watts: u8,
        #[cfg(not(test))] attribute watts: NoSuchType,
        #[cfg(any(unix, not(unix)))] required bulb: Bulb,
    )>
    choice Bulb { #[cfg(not(test))] Gas(NoSuchType), Led }
}

xmlbind::bind! {
    #![cfg(not(test))]
    <lamp => Lamp(attribute missing: NoSuchType)>
}

#[test]
fn conditions_choose_declarations_parameters_variants_and_options() {
    assert_eq!(both_ways::<Lamp>(r#"<lamp watts="9"><Led/></lamp>"#), Lamp::new(9, Bulb::Led));
}

xmlbind::bind! {
    #![xml(write)]

    #[deprecated]
    <old => Old(attribute size: u8)>
    #[allow(deprecated)]
    <keeper => Keeper(required old: Old)>
    <new => Newer(#[deprecated] attribute size: u8, attribute kind: Kind)>
    enum Kind { #[deprecated] Past, Present }
}

#[test]
#[expect(deprecated)]
fn only_the_users_own_use_of_a_deprecated_part_warns() {
    let newer: Newer = xmlbind::from_str(r#"<new size="1" kind="Past"/>"#).unwrap();
    assert_eq!(newer.size(), 1);
}
