//! Edits through `root_mut`.

use xmlbind::{Document, Element, Kind};

use crate::support::editing::{edited, text};

fn set(xml: &str, path: &str, text: &str) -> String {
    edited(xml, |root| root.find_mut(path).unwrap().set_text(text))
}

fn pushed(xml: &str, path: &str) -> String {
    edited(xml, |root| {
        let parent = if path.is_empty() { root } else { root.find_mut(path).unwrap() };
        parent.push_child(parent.new_child("n").with_child(parent.new_child("m")));
    })
}

fn error_of(xml: &str, edit: impl FnOnce(&mut Element)) -> String {
    let mut document = Document::parse(xml).unwrap();
    edit(document.root_mut());
    document.to_bytes().unwrap_err().to_string()
}

#[test]
fn no_edit_keeps_every_byte() {
    let xml = "\u{feff}<?xml version='1.0'?>\r\n<!DOCTYPE a [<!ENTITY e '<b/>x<b/>'><!ATTLIST a d CDATA 'v'>]>\n\
        <?p?><a  z='&#65;' y = \"\">&e;<c></c ><c /><![CDATA[<]]>\r<!--c--></a>\n<!--end-->";
    assert_eq!(text(&Document::parse(xml).unwrap()), xml);
    assert_eq!(edited(xml, |_| {}), xml);
    assert_eq!(edited(xml, |root| *root = root.clone()), xml);
}

#[test]
fn find_mut_takes_the_paths_of_find() {
    let xml = "<a><d><k>x</k><v>1</v></d><d><k>y</k><v>2</v></d></a>";
    assert_eq!(set(xml, "d[k='y']/v", "3"), xml.replace('2', "3"));
    assert_eq!(set(xml, "d[1]//v", "3"), xml.replace('1', "3"));
    let mut root: Element = xmlbind::from_str(xml).unwrap();
    assert_eq!(root.find_mut("d/v").unwrap_err().diagnostics()[0].kind(), Kind::UnexpectedElement);
    assert_eq!(root.find_mut("e").unwrap_err().diagnostics()[0].kind(), Kind::MissingElement);
}

#[test]
fn text_keeps_its_spelling_and_its_comments() {
    let cases = [
        ("<b>1</b >", "<&>", "<b>&lt;&amp;&gt;</b >"),
        ("<b x='1' />", "2", "<b x='1'>2</b>"),
        ("<b>1</b>", "", "<b></b>"),
        ("<b/>", " ", "<b> </b>"),
        ("<b>&#65;1</b>", "A2", "<b>&#65;2</b>"),
        ("<b>1<!--c-->2</b>", "x", "<b>x<!--c--></b>"),
        ("<b><![CDATA[1]]></b>", "<]]>\r", "<b><![CDATA[<]]]]><![CDATA[>]]>&#13;<![CDATA[]]></b>"),
        ("<b><![CDATA[]]></b>", "<", "<b><![CDATA[<]]></b>"),
        ("<b><![CDATA[a>]]></b>", "]]>", "<b><![CDATA[]]]]><![CDATA[>]]></b>"),
        ("<b>a></b>", "]]>", "<b>]]&gt;</b>"),
        ("<b>1\r\n</b>", "2\n3\n", "<b>2\r\n3\r\n</b>"),
        ("<b>\n <c/><!--c-->\n</b>", "", "<b><!--c--></b>"),
    ];
    for (old, value, new) in cases {
        assert_eq!(set(&format!("<a>{old}</a>"), "b", value), format!("<a>{new}</a>"));
    }
}

#[test]
fn attributes_keep_and_follow_their_style() {
    let set = |xml, name, value: &str| edited(xml, |root| root.set_attribute(name, value));
    assert_eq!(set("<a k='1'/>", "k", "'\"\n"), "<a k='&apos;\"&#10;'/>");
    assert_eq!(set("<a k=\"1\"/>", "k", "'\"<"), "<a k=\"'&quot;&lt;\"/>");
    assert_eq!(set("<a k='x\n  y'/>", "k", "x   z"), "<a k='x\n  z'/>");
    assert_eq!(set("<a\n  k = '1' />", "n", "2"), "<a\n  k = '1'\n  n = '2' />");
    assert_eq!(set("<a><b k='1'/></a>", "n", "2"), "<a n='2'><b k='1'/></a>");
    assert_eq!(set("<a xmlns:p='urn:p'/>", "{urn:p}k", "1"), "<a xmlns:p='urn:p' p:k='1'/>");
    assert_eq!(set("<a/>", "{urn:p}q:k", "1"), r#"<a xmlns:q="urn:p" q:k="1"/>"#);
    let xml = "<a x='1'\n   y='2'\n   z='3'/>";
    assert_eq!(edited(xml, |it| drop(it.remove_attribute("y"))), "<a x='1'\n   z='3'/>");
    assert_eq!(edited(xml, |it| drop(it.remove_attribute("x"))), "<a y='2'\n   z='3'/>");
    assert_eq!(edited(xml, |it| drop(it.rename_attribute("x", "w"))), xml.replace('x', "w"));
}

#[test]
fn a_prefix_in_scope_names_an_attribute_or_an_element() {
    let xml = "<a xmlns:android='urn:a'><android:b android:v='1' v='2'/></a>";
    let with = |edit: fn(&mut Element)| {
        edited(xml, |root| edit(root.find_mut("android:b[@android:v='1']").unwrap()))
    };
    assert_eq!(
        with(|it| drop(it.remove_attribute("android:v"))),
        xml.replace("android:v='1' ", "")
    );
    assert_eq!(with(|it| it.set_attribute("android:v", "3")), xml.replace('1', "3"));
    assert_eq!(
        with(|it| it.set_attribute("android:w", "3")),
        xml.replace("'2'", "'2' android:w='3'")
    );
    assert_eq!(
        with(|it| drop(it.rename_attribute("v", "android:w"))),
        xml.replace(" v=", " android:w=")
    );
    assert!(with(|it| it.push_child(it.new_child("android:c"))).contains("<android:c/>"));
    assert!(
        error_of(xml, |it| it.set_attribute("ios:v", "1"))
            .ends_with("the prefix `ios` is not declared here")
    );
    assert!(Document::parse(xml).unwrap().root().find_all("ios:b").is_err());
}

#[test]
fn a_new_element_follows_the_layout() {
    let cases = [
        (
            "<a>\r\n\t<b/> <!--c-->\r\n</a>",
            "",
            "<a>\r\n\t<b/> <!--c-->\r\n\t<n>\r\n\t\t<m/>\r\n\t</n>\r\n</a>",
        ),
        ("<a>\n <b>\n </b>\n</a>", "b", "<a>\n <b>\n  <n>\n   <m/>\n  </n>\n </b>\n</a>"),
        ("<a>\n <b />\n</a>", "b", "<a>\n <b>\n  <n>\n   <m />\n  </n>\n </b>\n</a>"),
        ("<a>\n <b><c/></b>\n</a>", "b", "<a>\n <b><c/><n><m/></n></b>\n</a>"),
        ("<a><b/></a>\n", "b", "<a><b><n><m/></n></b></a>\n"),
        ("<a>one\n  <b/>two</a>", "", "<a>one\n  <b/>two<n><m/></n></a>"),
        ("<p:a xmlns:p='urn:p'/>", "", "<p:a xmlns:p='urn:p'><p:n><p:m/></p:n></p:a>"),
        (
            "<a xml:space='preserve'>\n <b/>\n</a>",
            "",
            "<a xml:space='preserve'>\n <b/>\n<n><m/></n></a>",
        ),
    ];
    for (old, path, new) in cases {
        assert_eq!(pushed(old, path), new);
    }
    let first = edited("<a>\n  <!--b-->\n  <b/>\n</a>", |it| it.insert_child(0, Element::new("n")));
    assert_eq!(first, "<a>\n  <n/>\n  <!--b-->\n  <b/>\n</a>");
}

#[test]
fn a_removed_element_takes_its_line_and_leaves_other_comments() {
    let cases = [
        (
            "<a>\r\n  <!--c-->\r\n  <b>\r\n  </b> \r\n  <c/>\r\n</a>",
            "<a>\r\n  <!--c-->\r\n  <c/>\r\n</a>",
        ),
        ("<a>\n  <b/> <!--c-->\n</a>", "<a>\n</a>"),
        ("<a>\n  <b/> <b/>\n  <b/>\n</a>", "<a>\n</a>"),
        ("<a><c/> <b/> <c/></a>", "<a><c/> <c/></a>"),
        ("<a>x <b/> y<!--c--></a>", "<a>x  y<!--c--></a>"),
    ];
    for (old, new) in cases {
        assert_eq!(edited(old, |root| drop(root.remove_children("b"))), new);
    }
}

#[test]
fn moved_and_copied_elements_keep_what_is_in_them() {
    let xml = "<a>\n  <!--b-->\n  <b k='1'>\n    <!--in-->\n    <i/>\n  </b>\n  <c/>\n  <d>\n  </d>\n</a>";
    let last = edited(xml, |root| {
        let moved = root.remove_child("b").unwrap().unwrap();
        root.push_child(moved);
    });
    assert_eq!(
        last,
        "<a>\n  <c/>\n  <d>\n  </d>\n  <!--b-->\n  <b k='1'>\n    <!--in-->\n    <i/>\n  </b>\n</a>"
    );
    let deeper = edited(xml, |root| {
        let copy = root.child("b").unwrap().clone().with_attribute("k", "2");
        root.child_mut("d").unwrap().push_child(copy);
    });
    assert_eq!(
        deeper,
        xml.replace("<d>", "<d>\n    <b k='2'>\n      <!--in-->\n      <i/>\n    </b>")
    );
    let promoted = edited("<!--top--><a><b><!--in--></b></a>", |root| {
        *root = root.child("b").unwrap().clone()
    });
    assert_eq!(promoted, "<!--top--><b><!--in--></b>");
}

#[test]
fn names_keep_their_namespaces_wherever_they_go() {
    let xml = "<a xmlns='urn:a'><b xmlns:p='urn:p'><p:c><e/></p:c></b><d xmlns='urn:d'/></a>";
    let moved = edited(xml, |root| {
        let moved = root.child_mut("b").unwrap().remove_children("c").remove(0);
        root.child_mut("d").unwrap().push_child(moved);
    });
    assert!(
        moved.contains("<d xmlns='urn:d'><p:c xmlns:p='urn:p' xmlns='urn:a'><e/></p:c></d>"),
        "{moved}"
    );
    let renamed = edited("<a xmlns='urn:a'><b/></a>", |root| root.rename("{urn:z}z"));
    assert_eq!(renamed, "<z xmlns='urn:z'><b xmlns='urn:a'/></z>");
    // Its place in its own document is that of <b> in this one.
    let other: Element = xmlbind::from_str("<o><x t='1'/></o>").unwrap();
    let foreign =
        edited("<a><b><!--c--></b></a>", |it| it.push_child(other.child("x").unwrap().clone()));
    assert_eq!(foreign, r#"<a><b><!--c--></b><x t="1"/></a>"#);
    assert_eq!(edited("<a/>", |root| root.declare_prefix("p", "urn:p")), r#"<a xmlns:p="urn:p"/>"#);
}

#[test]
fn entities_and_defaults_stay_unless_they_must_change() {
    let xml = "<!DOCTYPE a [<!ENTITY e '<b/><b/>'><!ENTITY v '1.0'><!ATTLIST c k CDATA 'd'>]>\n<a>&e;<c>&v;-x</c></a>";
    assert_eq!(set(xml, "c", "1.0-y"), xml.replace("-x", "-y"));
    assert_eq!(set(xml, "c", "2.0-x"), xml.replace("&v;", "2.0"));
    let explicit = edited(xml, |root| root.child_mut("c").unwrap().set_attribute("k", "e"));
    assert_eq!(explicit, xml.replace("<c>", r#"<c k="e">"#));
    let entity = "<input>:2:4: cannot be edited: this part comes from an entity";
    assert_eq!(error_of(xml, |root| root.find_mut("b[2]").unwrap().set_text("x")), entity);
    assert_eq!(error_of(xml, |root| drop(root.remove_children("b"))), entity);
    assert_eq!(
        error_of(xml, |root| drop(root.child_mut("c").unwrap().remove_attribute("k"))),
        "<input>:2:8: cannot be edited: the attribute `k` comes from a default in the DOCTYPE"
    );
}

#[test]
fn what_xml_cannot_hold_is_refused_at_its_element() {
    let of =
        |edit: fn(&mut Element)| error_of("<a><b/></a>", |root| edit(root.child_mut("b").unwrap()));
    let messages = [
        (of(|it| it.set_text("\0")), "XML cannot hold the character U+0000"),
        (of(|it| it.rename("x y='1'")), "`x y='1'` is not an XML name"),
        (of(|it| it.set_attribute("k='1' j", "")), "`k='1' j` is not an XML name"),
        (of(|it| it.set_attribute("xmlns", "u")), "`xmlns` is not an attribute"),
        (of(|it| it.declare_prefix("xmlns", "u")), "the prefix `xmlns` cannot stand for `u`"),
        (
            of(|it| {
                it.push_child(
                    (0..300).fold(Element::new("d"), |all, _| Element::new("d").with_child(all)),
                )
            }),
            "elements nest deeper than the limit of 256",
        ),
    ];
    for (found, wanted) in messages {
        assert_eq!(found, format!("<input>:1:5: cannot be edited: {wanted}"));
    }
}
