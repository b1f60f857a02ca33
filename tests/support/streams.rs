//! Runs one document through each form of stream, and notes all that a caller can see.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::io::{self, Read};

use xmlbind::{Bind, Binder, Diagnostic, Element, Error, Parser, bind};

use super::common::{PARSERS, plain};

bind! { #[derive(Debug)] pub <item => Item(attribute id: u32, multiple n: Vec<u8>)> }

/// One item, or the end.
#[derive(Debug, PartialEq)]
pub struct Seen {
    item: Option<Result<String, Vec<String>>>,
    warnings: Vec<String>,
    ancestors: Vec<String>,
    source: String,
}

impl Seen {
    pub fn new(
        item: Option<Result<impl Debug, Error>>,
        warnings: &[Diagnostic],
        ancestors: &[Element],
        source: &str,
    ) -> Self {
        let ancestor = |it: &Element| {
            let values = it.attributes().iter().map(|it| it.value_span().position());
            format!("{it:?} at {:?} {:?}", it.span().position(), values.collect::<Vec<_>>())
        };
        let item = item.map(|item| {
            item.map(|record| format!("{record:?}")).map_err(|it| {
                let fatal = vec![format!("fatal: {}", it.is_fatal())];
                [described(it.diagnostics()), described(it.warnings()), fatal].concat()
            })
        });
        Self {
            item,
            warnings: described(warnings),
            ancestors: ancestors.iter().map(ancestor).collect(),
            source: source.to_owned(),
        }
    }

    pub fn is_end(&self) -> bool {
        self.item.is_none()
    }
}

/// All but the quoted lines, which reach only as far as the input has come.
pub fn described(diagnostics: &[Diagnostic]) -> Vec<String> {
    let words = |it: &Diagnostic| {
        let places: Vec<_> = it.labels().iter().map(|label| label.span().position()).collect();
        format!("{:?} {it} in {} at {places:?} {:?}", it.kind(), it.path(), it.help())
    };
    diagnostics.iter().map(words).collect()
}

/// `bytes` in pieces of the `sizes` in turn.
pub fn cut<'a>(mut bytes: &'a [u8], sizes: &[usize]) -> Vec<&'a [u8]> {
    let pieces = sizes.iter().cycle().map_while(|&size| bytes.split_off(..size.min(bytes.len())));
    pieces.take_while(|piece| !piece.is_empty()).collect()
}

/// Gives one of the pieces for each read.
struct GivenPieces<'a>(VecDeque<&'a [u8]>);

impl Read for GivenPieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.front().is_some_and(|piece| piece.is_empty()) {
            self.0.pop_front();
        }
        self.0.front_mut().map_or(Ok(0), |piece| piece.read(buffer))
    }
}

pub fn blocking<T: Bind<'static> + Debug>(
    binder: &Binder,
    path: &str,
    pieces: &[&[u8]],
) -> Vec<Seen> {
    let mut stream = binder.stream::<T>(GivenPieces(pieces.iter().copied().collect()), path);
    let mut all = Vec::new();
    while !all.last().is_some_and(Seen::is_end) {
        all.push(Seen::new(stream.next(), stream.warnings(), stream.ancestors(), stream.source()));
    }
    all
}

pub fn pushed<T: Bind<'static> + Debug>(
    binder: &Binder,
    path: &str,
    pieces: &[&[u8]],
) -> Vec<Seen> {
    let mut feed = binder.feed::<T>(path);
    let mut all = Vec::new();
    for piece in pieces.iter().map(Some).chain([None]) {
        match piece {
            Some(piece) => feed.push(piece),
            None => feed.finish(),
        }
        while let Some(item) = feed.next() {
            all.push(Seen::new(Some(item), feed.warnings(), feed.ancestors(), feed.source()));
        }
    }
    assert!(feed.has_ended());
    all.push(Seen::new(feed.next(), feed.warnings(), feed.ancestors(), feed.source()));
    all
}

/// Asserts that all forms on both parsers see the same, whole and in pieces of `sizes`.
#[track_caller]
pub fn assert_agree<T: Bind<'static> + Debug + Send + 'static>(
    binder: impl Fn(Parser) -> Binder,
    path: &str,
    bytes: &[u8],
    sizes: &[usize],
) {
    let wanted = blocking::<T>(&binder(Parser::Auto), path, &[bytes]);
    let pieces = cut(bytes, sizes);
    let shown = String::from_utf8_lossy(bytes);
    #[cfg(feature = "rayon")]
    {
        // Tiny pieces of a long document would take long.
        let length = sizes[0].max(bytes.len() / 100);
        crate::parallel::assert_sees::<T>(&binder(Parser::Auto), path, bytes, length, &wanted);
    }
    for parser in PARSERS {
        let binder = binder(parser);
        assert_eq!(blocking::<T>(&binder, path, &pieces), wanted, "read on {parser:?}: {shown}");
        assert_eq!(pushed::<T>(&binder, path, &pieces), wanted, "pushed on {parser:?}: {shown}");
        assert_eq!(pushed::<T>(&binder, path, &[bytes]), wanted, "whole on {parser:?}: {shown}");
        #[cfg(feature = "tokio")]
        assert_eq!(
            crate::asynchronous::piped::<T>(&binder, path, &pieces),
            wanted,
            "async on {parser:?}: {shown}"
        );
    }
}

/// The id of each record, or else the kind and path of its first error. All forms must agree.
#[track_caller]
pub fn summary(xml: &str, path: &str) -> Vec<String> {
    assert_agree::<Item>(plain, path, xml.as_bytes(), &[1]);
    xmlbind::stream::<Item>(xml.as_bytes(), path).map(brief).collect()
}

pub fn brief(item: Result<Item, Error>) -> String {
    match item {
        Ok(item) => item.id().to_string(),
        Err(error) => {
            let first = &error.diagnostics()[0];
            format!("{:?} {}", first.kind(), first.path()).trim().to_owned()
        }
    }
}
