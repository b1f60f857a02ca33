//! Namespaces, binders, readers and files that tests of several subjects need.

#![allow(dead_code, reason = "each test program uses only a part")]

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use xmlbind::{Binder, Parser};

pub const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

pub const PARSERS: [Parser; 2] = [Parser::Auto, Parser::XmlRs];

pub fn plain(parser: Parser) -> Binder {
    Binder::builder().parser(parser).build()
}

/// A default binder for each parser.
pub fn binders() -> [Binder; 2] {
    PARSERS.map(plain)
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

pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] }).collect()
}
