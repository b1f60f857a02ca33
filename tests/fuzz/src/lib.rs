//! The rules that several fuzz targets check.

use std::fmt::Debug;
use std::io::{self, Read};

use xmlbind::{Bind, Binder, Diagnostic, Element, Error, Loaded, Node, Parser, Span};

/// Gives its bytes in pieces, whose size changes with the input's length.
pub struct Pieces<'a> {
    rest: &'a [u8],
    size: u64,
}

impl<'a> Pieces<'a> {
    pub fn of(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, size: [1, 2, 7, 61, 300][bytes.len() % 5] }
    }
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.rest.by_ref().take(self.size).read(buffer)
    }
}

/// The whole report, which must be in order, placed and safe to print.
pub fn report(diagnostics: &[Diagnostic]) -> String {
    let text: String = diagnostics.iter().map(|it| format!("{it}\n{}", it.render())).collect();
    assert!(diagnostics.iter().all(|it| it.position().is_some()), "no place in\n{text}");
    assert!(diagnostics.is_sorted_by_key(Diagnostic::position), "out of order:\n{text}");
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "raw control in {text:?}");
    let blames_library = |help: &String| help.starts_with("this is a bug in xmlbind");
    assert!(!diagnostics.iter().flat_map(Diagnostic::help).any(blames_library), "{text}");
    text
}

fn outcome<T>(loaded: &Result<Loaded<T>, Error>) -> (Option<&T>, String) {
    match loaded {
        Ok(loaded) => (Some(loaded.value()), report(loaded.warnings())),
        Err(error) => (None, report(error.diagnostics())),
    }
}

/// Loads `bytes` with both parsers, from a slice and in pieces, and returns the values if there
/// are any. All must agree.
pub fn load_with_all_loaders<T: for<'de> Bind<'de> + Debug + PartialEq>(
    bytes: &[u8],
    binder: impl Fn(Parser) -> Binder,
) -> Vec<T> {
    let auto = binder(Parser::Auto);
    let xml_rs = binder(Parser::XmlRs);
    let outcomes = [
        ("a slice", auto.load_slice(bytes)),
        ("a reader", auto.load_reader(Pieces::of(bytes))),
        ("xml-rs", xml_rs.load_reader(Pieces::of(bytes))),
    ];
    let first = outcome(&outcomes[0].1);
    for (loader, other) in &outcomes[1..] {
        assert!(outcome(other) == first, "{loader} gives\n{other:?}\nand not\n{:?}", outcomes[0].1);
    }
    outcomes.into_iter().filter_map(|(_, loaded)| Some(loaded.ok()?.into_value())).collect()
}

/// The tree of `bytes`, which is the same every way.
pub fn same_tree(bytes: &[u8], binder: impl Fn(Parser) -> Binder) -> Option<Element> {
    let mut trees = load_with_all_loaders::<Element>(bytes, binder);
    let tree = trees.pop()?;
    for other in &trees {
        assert_eq!(spans(other), spans(&tree));
    }
    Some(tree)
}

/// Like `same_tree`, which is also equal once it is written and read again.
pub fn sound_tree(bytes: &[u8], binder: impl Fn(Parser) -> Binder) -> Option<Element> {
    let tree = same_tree(bytes, binder)?;
    match xmlbind::to_string(&tree) {
        Ok(written) => {
            assert_eq!(
                xmlbind::from_str::<Element>(&written).unwrap(),
                tree,
                "written as {written}"
            );
        }
        // Version 1.1 may refer to control characters, and the writer makes 1.0.
        Err(error) => {
            let has_version = String::from_utf8_lossy(bytes).replace('\0', "").contains("1.1");
            assert!(
                has_version && error.to_string().contains("cannot hold the character U+00"),
                "{error}"
            );
        }
    }
    Some(tree)
}

fn spans(element: &Element) -> Vec<Span> {
    let attributes = element.attributes().iter().flat_map(|it| [it.span(), it.value_span()]);
    let content = element.nodes().iter().flat_map(|node| match node {
        Node::Element(child) => spans(child),
        Node::Text(text) => vec![text.span()],
    });
    attributes.chain(content).chain([element.span()]).collect()
}
