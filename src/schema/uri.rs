//! Absolute URIs, resolved as RFC 3986 says, and the local files that they name.

use std::path::{self, Path, PathBuf};

use iri_string::types::{UriReferenceStr, UriStr};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, percent_encode};

/// What people write in an address, though a URI cannot have it.
const UNSAFE: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// What must be escaped in the name of a file.
const UNSAFE_IN_PATH: &AsciiSet = &UNSAFE.add(b'%').add(b'#').add(b'?');

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Uri(String);

impl Uri {
    pub(super) fn of_path(path: &Path) -> Self {
        let absolute = path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let text = absolute.to_string_lossy().replace(path::MAIN_SEPARATOR, "/");
        // Windows marks a canonical path in this way.
        let text = text.strip_prefix("//?/").unwrap_or(&text);
        let text = text.strip_prefix('/').unwrap_or(text);
        Self(format!("file:///{}", percent_encode(text.as_bytes(), UNSAFE_IN_PATH)))
    }

    pub(super) fn as_str(&self) -> &str {
        &self.0
    }

    /// What `reference` means in a document with this base. It may also be a path of Windows.
    pub(super) fn join(&self, reference: &str) -> Option<Self> {
        let mut text = reference.replace('\\', "/");
        if has_drive(&text) {
            text.insert_str(0, "file:///");
        }
        let mut escaped = normalized(&text);
        if UriReferenceStr::new(&escaped).is_err() {
            escaped = percent_encode(text.as_bytes(), UNSAFE_IN_PATH).to_string();
        }
        let base = UriStr::new(&self.0).ok()?.to_absolute();
        let joined = UriReferenceStr::new(&escaped).ok()?.resolve_against(base);
        Some(Self(joined.to_string()))
    }

    /// The base within an element that may have `xml:base`.
    pub(super) fn rebased(&self, base: Option<&str>) -> Self {
        base.and_then(|base| self.join(base)).unwrap_or_else(|| self.clone())
    }

    /// This prefix, followed by the `rest` of an address.
    pub(super) fn followed_by(&self, rest: &str) -> Option<Self> {
        self.join(&format!("{}{rest}", self.0))
    }

    /// The path of the file, unless it is remote. Within the working directory, it is relative.
    pub(super) fn to_path(&self) -> Option<PathBuf> {
        let uri = UriStr::new(&self.0).ok()?;
        let host = uri.authority_str().unwrap_or_default();
        if !uri.scheme_str().eq_ignore_ascii_case("file") || !matches!(host, "" | "localhost") {
            return None;
        }
        let text = percent_decode_str(uri.path_str()).decode_utf8_lossy();
        let text =
            text.strip_prefix('/').filter(|rest| cfg!(windows) && has_drive(rest)).unwrap_or(&text);
        // On Windows, two separators would name another machine.
        if text.chars().take_while(|&c| path::is_separator(c)).count() > 1 {
            return None;
        }
        let path = Path::new(text);
        let relative =
            std::env::current_dir().ok().and_then(|folder| path.strip_prefix(folder).ok());
        Some(relative.unwrap_or(path).to_owned())
    }
}

/// `address` in the form in which catalogs compare it.
pub(super) fn normalized(address: &str) -> String {
    percent_encode(address.as_bytes(), UNSAFE).to_string()
}

fn has_drive(path: &str) -> bool {
    matches!(path.as_bytes(), [letter, b':', b'/', ..] if letter.is_ascii_alphabetic())
}

/// What the relative addresses in a file start from: its path, and else the path without its links.
#[derive(Clone)]
pub(super) struct Base(Vec<Uri>);

impl Base {
    pub(super) fn of(path: &Path) -> Self {
        let real = path.canonicalize().ok();
        let mut uris: Vec<Uri> =
            [path].into_iter().chain(real.as_deref()).map(Uri::of_path).collect();
        uris.dedup();
        Self(uris)
    }

    /// The base within an element that may have `xml:base`.
    pub(super) fn rebased(&self, base: Option<&str>) -> Self {
        Self(self.0.iter().map(|uri| uri.rebased(base)).collect())
    }

    /// What `address` may mean, the likeliest first.
    pub(super) fn resolve(&self, address: &str) -> impl Iterator<Item = Uri> {
        self.0.iter().filter_map(move |uri| uri.join(address))
    }
}
