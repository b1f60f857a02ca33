//! `named` picks the records by name, and `source` gives their text.

use xmlbind::{Binder, Element, Kind, bind};

use crate::support::streams::Item;

const ORDER: &str =
    "<o xmlns:p='urn:p'><buyer>Ada</buyer><n>7</n><buyr>?</buyr><p:buyer>Bo</p:buyer></o>";

fn shown(item: Result<String, xmlbind::Error>) -> String {
    item.unwrap_or_else(|error| error.diagnostics()[0].help()[0].clone())
}

#[test]
fn named_takes_one_local_name_and_reports_its_typos() {
    let wanted = ["Ada", "did you mean <buyer>?", "Bo"];
    let read = xmlbind::stream::<String>(ORDER.as_bytes(), "o").named("buyer");
    assert_eq!(read.map(shown).collect::<Vec<_>>(), wanted);
    let mut feed = Binder::default().feed::<String>("o").named("buyer");
    feed.push(ORDER.as_bytes());
    assert_eq!(feed.map(shown).collect::<Vec<_>>(), wanted);
    #[cfg(feature = "tokio")]
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
        let mut buyers = xmlbind::stream_async::<String>(ORDER.as_bytes(), "o").named("buyer");
        for wanted in wanted {
            assert_eq!(shown(buyers.next().await.unwrap()), wanted);
        }
    });
}

#[test]
fn named_finds_a_tree_at_any_depth_and_renames_a_record() {
    let xml = "<l><a><entry id='1'/></a><item id='2'/><entry id='3'/></l>".as_bytes();
    assert_eq!(xmlbind::stream::<Element>(xml, "//*").named("entry").flatten().count(), 2);
    let items = xmlbind::stream::<Item>(xml, "l").named("entry");
    assert_eq!(items.map(|item| item.unwrap().id()).collect::<Vec<_>>(), [3]);
}

#[test]
fn a_name_that_cannot_match_is_an_error() {
    bind! { #[derive(Debug)] choice Either { A as "a", B as "b" } }
    let xml = "<l><a/><b/><other/></l>".as_bytes();
    let kinds = |name: &str| -> Vec<_> {
        let items = xmlbind::stream::<Either>(xml, "l").named(name);
        items.map(|item| item.err().map(|error| error.diagnostics()[0].kind())).collect()
    };
    assert_eq!(kinds("b"), [None]);
    assert_eq!(kinds("other"), [Some(Kind::UnexpectedElement)]);
    assert_eq!(kinds("p:a"), [Some(Kind::Syntax)]);
}

#[test]
fn source_is_the_whole_text_of_a_record_whatever_is_wrong_with_it() {
    let records = [
        "<item id='1' />",
        "<item id='2'>\r\n<n>&#49;</n><!-- é --></item >",
        "<item id='x'><n>a</n><n>b</n><n>c</n><n>4</n></item>",
    ];
    let xml = format!("\u{feff}<l>{}<itme/></l>", records.join(" <x/> ").repeat(900));
    let mut items = Binder::builder().max_errors(1).build().stream::<Item>(xml.as_bytes(), "l");
    for wanted in records.repeat(900).into_iter().chain([""]) {
        assert!(items.next().is_some());
        assert_eq!(items.source(), wanted);
    }
}
