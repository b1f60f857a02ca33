//! Readers that behave in set ways, and loads of bytes that must agree.

use std::io::{self, Read};

use xmlbind::{Binder, Diagnostic, Element, Error, Kind, Loaded, Node, Parser, Position};

pub const PARSERS: [Parser; 2] = [Parser::Auto, Parser::XmlRs];

pub fn plain(parser: Parser) -> Binder {
    Binder::builder().parser(parser).build()
}

/// Gives at most so many bytes at a time.
pub struct Pieces<R>(pub R, pub usize);

impl<R: Read> Read for Pieces<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(self.1);
        self.0.read(&mut buffer[..most])
    }
}

/// Fails at every read.
pub struct Failing(pub io::ErrorKind);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::new(self.0, "the line is down"))
    }
}

/// `xml` with room after it, as the scanner's quick path stays away from the end of its text.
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
pub fn every_way(
    binder: impl Fn(Parser) -> Binder,
    bytes: &[u8],
) -> Result<Loaded<Element>, Error> {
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
    every_way(plain, padded(xml).as_bytes()).unwrap().into_value()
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
