//! Opens an input once, so that it may be a pipe, and tells what it is.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use xmlbind::schema::Format;

use crate::error::Error;

/// The format is judged by so many bytes.
const HEAD_BYTES: u64 = 1 << 20;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

pub(crate) struct Input {
    pub(crate) format: Format,
    /// All of it, decompressed.
    pub(crate) reader: Box<dyn Read>,
}

impl Input {
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let (head, rest) = decompressed(path).map_err(|cause| Error::io("read", path, cause))?;
        let format = Format::detect(path, &head)?;
        Ok(Self { format, reader: Box::new(Cursor::new(head).chain(rest)) })
    }
}

/// The first bytes of the file, and a reader of the rest.
fn decompressed(path: &Path) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut file = File::open(path)?;
    let head = read_head(&mut file)?;
    if !head.starts_with(&GZIP_MAGIC) {
        return Ok((head, Box::new(file)));
    }
    let mut decoder = MultiGzDecoder::new(Cursor::new(head).chain(file));
    Ok((read_head(&mut decoder)?, Box::new(decoder)))
}

fn read_head(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    reader.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}
