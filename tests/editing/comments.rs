//! Comments and processing instructions.

use xmlbind::{Comment, Document};

use crate::support::editing::{edited, text};

const XML: &str = "<?xml version='1.0'?>
<!DOCTYPE a [<!-- in the DTD ]> --><!ENTITY e '>'>]>
<?style href='a'?>
<a>
  <!--above-->
  <b>1<!--inside-->2<![CDATA[<!--no-->]]></b> <!--beside-->
  <c/>
</a>
<!--end-->
";

#[test]
fn they_are_read_in_order_or_by_their_element() {
    let document = Document::parse(XML).unwrap();
    let style = Comment::instruction("style", "href='a'");
    let [above, inside, beside, end] = ["above", "inside", "beside", "end"].map(Comment::new);
    assert_eq!(
        document.comments().unwrap(),
        [style.clone(), above.clone(), inside, beside.clone(), end]
    );
    assert_eq!(document.comments_of("b").unwrap(), [above, beside]);
    assert_eq!(document.comments_of("c").unwrap(), []);
    assert_eq!(document.comments_of(".").unwrap(), [style]);
    assert!(document.comments_of("d").is_err());
}

#[test]
fn they_are_removed_with_their_lines() {
    let mut document = Document::parse(XML).unwrap();
    assert_eq!(document.remove_comments_if(|_| true).unwrap().len(), 5);
    let (prolog, _) = XML.split_once("<?style").unwrap();
    assert_eq!(
        text(&document),
        format!("{prolog}<a>\n  <b>12<![CDATA[<!--no-->]]></b>\n  <c/>\n</a>\n")
    );

    let mut document = Document::parse("<!--c-->\n<a>x <!--c--> y</a>").unwrap();
    document.remove_comments_if(|_| true).unwrap();
    assert_eq!(text(&document), "<a>x  y</a>");
    assert!(Document::parse("<a>]]<!--c-->></a>").unwrap().remove_comments_if(|_| true).is_err());
}

#[test]
fn a_new_one_gets_a_line_where_that_changes_no_text() {
    let mut document = Document::parse("<a>\r\n\t<b>x\r\n<i/></b>\r\n</a>").unwrap();
    document.root_mut().set_attribute("k", "1");
    document.insert_comment(".", &Comment::instruction("p", "")).unwrap();
    document.insert_comment("b", &Comment::new("one\ntwo")).unwrap();
    document.insert_comment("b/i", &Comment::new("i")).unwrap();
    assert_eq!(
        text(&document),
        "<?p?>\r\n<a k=\"1\">\r\n\t<!--one\r\ntwo-->\r\n\t<b>x\r\n<!--i--><i/></b>\r\n</a>"
    );
    assert_eq!(document.comments_of("b").unwrap(), [Comment::new("one\ntwo")]);
}

#[test]
fn text_that_would_not_stay_text_is_refused() {
    let xml = "<?xml version='1.0' encoding='US-ASCII'?><a/>";
    let comments = ["--><b/><!--", "a-", "\0", "é", "\r"].map(Comment::new);
    let instructions = [("xml", ""), ("a b", ""), ("p", "?><b/>"), ("p", " a")]
        .map(|(target, text)| Comment::instruction(target, text));
    for comment in comments.iter().chain(&instructions) {
        let mut document = Document::parse(xml).unwrap();
        assert!(document.insert_comment(".", comment).is_err(), "{comment:?}");
        assert_eq!(text(&document), xml);
    }
}

#[test]
fn one_on_the_line_of_an_element_goes_with_it() {
    let xml = "<a>\n  <!--1--> <b/> <!-- never upgrade -->\n  <c/> <!--c-->\n</a>";
    assert_eq!(edited(xml, |root| drop(root.remove_children("b"))), "<a>\n  <c/> <!--c-->\n</a>");
    let moved = edited(xml, |root| {
        let moved = root.remove_children("b").remove(0);
        root.push_child(moved);
    });
    assert_eq!(moved, "<a>\n  <c/> <!--c-->\n  <!--1--> <b/> <!-- never upgrade -->\n</a>");
    let replaced = edited(xml, |root| {
        root.remove_children("b");
        root.insert_child(0, root.new_child("n"));
    });
    assert_eq!(replaced, "<a>\n  <n/>\n  <c/> <!--c-->\n</a>");
}

#[test]
fn a_first_child_is_indented_as_they_are() {
    let grown = edited("<a>\n\t\t<!--c-->\n</a>", |root| root.push_child(root.new_child("n")));
    assert_eq!(grown, "<a>\n\t\t<!--c-->\n\t\t<n/>\n</a>");
}

#[test]
fn a_new_one_belongs_to_an_element_that_shares_its_line() {
    let mut document = Document::parse("<?xml version='1.0'?><a><b/><c/></a>").unwrap();
    for path in [".", "c"] {
        document.insert_comment(path, &Comment::new(path)).unwrap();
        assert_eq!(document.comments_of(path).unwrap(), [Comment::new(path)]);
    }
    assert_eq!(document.comments_of("b").unwrap(), []);
    assert_eq!(text(&document), "<?xml version='1.0'?>\n<!--.-->\n<a><b/><!--c--><c/></a>");
}
