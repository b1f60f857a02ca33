//! No warning is lost: not to an error, a limit or a nested load.

use xmlbind::{Bind, Binder, Defect, Diagnostic, Document, Element, Invalid, Kind, bind};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(unknown_attributes = warn)]

    <list => List(multiple n: Vec<u8>)>
    <outer => Outer(required include: Include, optional part: Option<ByHand>)>
    <include => Include::load(text xml: String)?>
}

#[derive(Debug, PartialEq)]
struct Include;

impl Include {
    fn load(xml: String) -> Result<Self, Invalid> {
        if xml.contains("plain") {
            xmlbind::from_str::<List>(&xml)?;
        } else {
            Binder::builder().name("inner.xml").build().load_str::<List>(&xml)?;
        }
        Ok(Self)
    }
}

#[derive(Debug, PartialEq)]
struct ByHand;

impl Bind<'_> for ByHand {
    fn from_element(element: Element) -> Result<Self, Invalid> {
        element.child("list")?.bind::<List>()?;
        Ok(Self)
    }
}

fn lines(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(ToString::to_string).collect()
}

#[test]
fn an_error_keeps_the_warnings_of_its_load_and_shows_them_in_order() {
    let xml = "<list a=''><n>x</n><n b=''>1</n></list>";
    let errors = [
        xmlbind::from_str::<List>(xml).unwrap_err(),
        Binder::default().load_reader::<List>(xml.as_bytes()).unwrap_err(),
        xmlbind::from_str::<Element>(xml).unwrap().bind::<List>().unwrap_err(),
        Document::parse(xml).unwrap().bind::<List>().unwrap_err(),
        xmlbind::stream::<List>(xml.as_bytes(), "").next().unwrap().unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error.diagnostics().len(), 1);
        let wanted = [
            "<input>:1:7: unknown attribute `a` on <list>",
            "<input>:1:23: unknown attribute `b` on <n>",
        ];
        assert_eq!(lines(error.warnings()), wanted);
        let report = error.render();
        let heads = report.lines().filter(|line| line.starts_with(['e', 'w']));
        assert_eq!(heads.map(|line| &line[..1]).collect::<String>(), "wew");
        assert!(!error.is_fatal());
    }
}

#[test]
fn a_list_that_was_cut_says_so() {
    let says_cut = |warnings: &[Diagnostic]| {
        assert_eq!(warnings.len(), 100);
        warnings[99].help().iter().any(|help| help.contains("`max_errors`"))
    };
    let tolerant = Binder::builder().tolerate(Defect::BareAmpersand).build();
    for count in [100, 101, 300] {
        let xml = format!("<list>{}<n>x</n></list>", "<n a=''>1</n>".repeat(count));
        assert_eq!(says_cut(xmlbind::from_str::<List>(&xml).unwrap_err().warnings()), count > 100);

        let xml = format!("<r>{}<list/></r>", "<other>& </other>".repeat(count));
        assert_eq!(says_cut(&tolerant.scan(xml.as_bytes(), |_| {}).unwrap()), count > 100);
        let mut stream = tolerant.stream::<List>(xml.as_bytes(), "r");
        stream.next().unwrap().unwrap();
        assert_eq!(says_cut(stream.warnings()), count > 100);
    }
}

#[test]
fn a_document_gives_its_warnings() {
    let bytes = b"<?xml version='1.0' encoding='UTF-16'?><list a=''/>";
    let loaded = Document::from_bytes(bytes).unwrap().load::<List>().unwrap();
    let kinds: Vec<Kind> = loaded.warnings().iter().map(Diagnostic::kind).collect();
    assert_eq!(kinds, [Kind::Encoding, Kind::UnknownAttribute]);
}

#[test]
fn a_nested_load_passes_its_warnings_up() {
    let outer = |inner: &str, part: &str| {
        format!("<outer><include><![CDATA[{inner}]]></include>{part}</outer>")
    };
    let binder = Binder::builder().name("outer.xml").build();
    let warnings = |xml: String| lines(binder.load_str::<Outer>(&xml).unwrap().warnings());
    assert_eq!(
        warnings(outer("<list a=''/>", "")),
        ["inner.xml:1:7: unknown attribute `a` on <list>"]
    );
    assert_eq!(
        warnings(outer("<list plain=''/>", "")),
        ["<input>:1:7: unknown attribute `plain` on <list>"]
    );
    let by_hand = outer("<list/>", "\n<part><list b=''/></part>");
    assert_eq!(warnings(by_hand), ["outer.xml:2:13: unknown attribute `b` on <list>"]);

    let error = binder.load_str::<Outer>(&outer("<list a=''><n>x</n></list>", "")).unwrap_err();
    assert_eq!((error.diagnostics().len(), error.warnings()[0].file()), (1, "inner.xml"));
    let strict = Binder::builder().deny_warnings(true).build();
    assert!(strict.load_str::<Outer>(&outer("<list a=''/>", "")).is_err());
    // None of them is left over for a later load.
    assert_eq!(warnings(outer("<list/>", "")), [""; 0]);
}

#[test]
fn an_error_is_fatal_if_the_rest_was_not_read() {
    assert!(xmlbind::from_str::<List>("<list><n>1</m></list>").unwrap_err().is_fatal());
    assert!(xmlbind::from_path::<List>("absent.xml").unwrap_err().is_fatal());
    let many = format!("<list>{}</list>", "<n>x</n>".repeat(200));
    assert!(xmlbind::from_str::<List>(&many).unwrap_err().is_fatal());
    let item = xmlbind::stream::<List>(many.as_bytes(), "").next().unwrap().unwrap_err();
    assert!(item.is_cut_short() && !item.is_fatal());
}
