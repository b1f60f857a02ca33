//! Loads bytes with both parsers, whole and in pieces, which must all agree.

use xmlbind::{Binder, Diagnostic, Element, Error, Kind, Loaded, Node, Parser, Position};

use super::common::{Pieces, plain};

/// `xml` with room after it, as the scanner's fast path stays away from the end of its text.
pub fn padded(xml: &str) -> String {
    format!("{xml}\n{}", " ".repeat(80))
}

/// One line for each start tag, attribute, run of text and end, with its position.
pub fn outline(element: &Element) -> Vec<String> {
    let at = |span: xmlbind::Span| span.position().unwrap();
    let mut lines = vec![format!("<{} at {}", element.expanded_name(), at(element.span()))];
    for it in element.attributes() {
        let name = it.expanded_name();
        let value = it.value();
        lines.push(format!("@{name} at {} = {value:?} at {}", at(it.span()), at(it.value_span())));
    }
    for node in element.nodes() {
        match node {
            Node::Element(child) => lines.extend(outline(child)),
            Node::Text(text) => lines.push(format!("{:?} at {}", **text, at(text.span()))),
        }
    }
    lines.push(">".to_owned());
    lines
}

/// Loads `bytes` with both parsers, whole and in pieces. Trees, positions and reports must agree.
#[track_caller]
pub fn load_all(binder: impl Fn(Parser) -> Binder, bytes: &[u8]) -> Result<Loaded<Element>, Error> {
    let outcome = |loaded: &Result<Loaded<Element>, Error>| match loaded {
        Ok(loaded) => Ok((outline(loaded.value()), format!("{:?}", loaded.warnings()))),
        Err(error) => Err(error.render()),
    };
    let first = binder(Parser::Auto).load_slice(bytes);
    let wanted = outcome(&first);
    let shown = String::from_utf8_lossy(bytes);
    assert_eq!(outcome(&binder(Parser::XmlRs).load_slice(bytes)), wanted, "xml-rs on {shown:?}");
    for (parser, size) in
        [(Parser::Auto, 1), (Parser::Auto, 5), (Parser::Auto, 97), (Parser::XmlRs, 1)]
    {
        let other = binder(parser).load_reader(Pieces(bytes, size));
        assert_eq!(outcome(&other), wanted, "{parser:?} in pieces of {size} on {shown:?}");
    }
    first
}

#[track_caller]
pub fn tree(xml: &str) -> Element {
    load_all(plain, padded(xml).as_bytes()).unwrap().into_value()
}

pub fn at(line: usize, column: usize) -> Option<Position> {
    Some(Position { line, column })
}

/// The one diagnostic of `error`, which is of `kind`.
#[track_caller]
pub fn only(error: &Error, kind: Kind) -> &Diagnostic {
    let [diagnostic] = error.diagnostics() else { panic!("more than one in\n{error:?}") };
    assert_eq!(diagnostic.kind(), kind, "{error:?}");
    diagnostic
}

pub fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

/// The position of each diagnostic, as `line:column`.
pub fn places(diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|it| it.position().unwrap().to_string()).collect()
}
