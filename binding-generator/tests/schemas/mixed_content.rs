//! Text between children.

use xmlbind::Kind;

use crate::documents::copied;
use crate::mixed::{Root, TextRun};

#[test]
fn text_keeps_its_place_beside_children_in_a_sequence() {
    for content in [
        "<to>Ada</to><item>1</item>",
        "Dear <to>Ada</to>, <item>1</item> and <item>2</item>.",
        " <to>Ada</to> <date>2024-03-05</date> <item>1</item> <stamp>a</stamp>b<seal>c</seal> ",
        r#"<to>Ada</to><item>1</item>a<ps xmlns="urn:example:extra"/>b"#,
    ] {
        let xml = format!("<letter>{content}</letter>");
        assert_eq!(copied::<Root>(&xml).1, xml);
    }
    let (root, _) = copied("<letter>Dear <to>Ada</to><item>1</item>!</letter>");
    let Root::Letter(letter) = root else { panic!("{root:?}") };
    assert_eq!((letter.text(), letter.to()), (Some(&TextRun::Text("Dear ".into())), "Ada"));
    assert_eq!(letter.item()[0].text_after(), Some(&TextRun::Text("!".into())));
}

#[test]
fn their_order_and_number_are_checked() {
    for (content, kind) in [
        ("a<item>1</item>b", Kind::MissingElement),
        ("a<to/>b", Kind::MissingElement),
        ("<to/>a<to/>b<item>1</item>", Kind::UnexpectedElement),
        ("<to/><item>1</item>a<date>2024-03-05</date>", Kind::UnexpectedElement),
        ("<to/><item>1</item>a<item>2</item>b<item>3</item>", Kind::UnexpectedElement),
    ] {
        let error = xmlbind::from_str::<Root>(&format!("<letter>{content}</letter>")).unwrap_err();
        let kinds: Vec<Kind> = error.diagnostics().iter().map(|it| it.kind()).collect();
        assert_eq!(kinds, [kind], "{error:?}");
    }
}

#[test]
fn nested_groups_are_one_list() {
    let xml = "<pairs>a<key>b</key>=<value>c</value></pairs>";
    let (Root::Pairs(pairs), written) = copied(xml) else { panic!() };
    assert_eq!((pairs.content().len(), written.as_str()), (4, xml));
}
