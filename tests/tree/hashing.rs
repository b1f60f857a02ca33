//! `Hash` for trees.

use std::hash::{BuildHasher, RandomState};

use xmlbind::Element;

#[test]
fn elements_hash_alike_exactly_if_they_are_equal() {
    let elements = [
        r#"<a xmlns="urn:a" x="1" y="2">t<b/></a>"#,
        r#"<p:a y="2" x="1" xmlns:p="urn:a"><![CDATA[t]]><!-- c --><p:b></p:b></p:a>"#,
        r#"<a x="1" y="2">t<b/></a>"#,
        r#"<a xmlns="urn:a" x="2" y="1">t<b/></a>"#,
        r#"<a xmlns="urn:a" x="1" y="2"><b/>t</a>"#,
    ]
    .map(|xml| xmlbind::from_str::<Element>(xml).unwrap());
    assert_eq!(elements[0], elements[1]);
    let state = RandomState::new();
    for (one, other) in elements.iter().flat_map(|one| elements.iter().map(move |it| (one, it))) {
        assert_eq!(state.hash_one(one) == state.hash_one(other), one == other);
    }
}
