//! Makes a document from a seed, together with the outline that a parser should find in it.

use std::collections::{BTreeMap, BTreeSet};

#[rustfmt::skip]
const NAMES: &[&str] = &[
    "a", "b", "_", "x.y-1", "é", "名前", "xmlish", "fifteen-letters", "sixteen-letters_",
    "sixteen-letters_1", "sixteen-letters_2", "a-name-that-is-longer-than-the-quick-path-takes",
];
const PREFIXES: &[&str] = &["", "", "", "p", "q", "ü", "a-rather-long-prefix"];
const URIS: &[&str] = &["urn:example:1", "urn:example:2", "urn:example:é"];
const SPACES: &[&str] = &[" ", " ", " ", "\t", "\n", "\r", "\r\n", "\n        "];
const REMARKS: &[&str] = &["<!---->", "<!-- <a> - &\r\n-->", "<?p?>", "<?xml-p <é> ? \r?>"];

/// As written, and as read both in text and in a value.
#[rustfmt::skip]
const PIECES: &[(&str, &str)] = &[
    ("w", "w"), (" ", " "), ("é東🦀", "é東🦀"), ("x>", "x>"), ("]]x", "]]x"), ("=/", "=/"),
    ("\u{85}\u{2028}\u{feff}\u{fffd}", "\u{85}\u{2028}\u{feff}\u{fffd}"),
    ("words that fill more than a few lanes", "words that fill more than a few lanes"),
    ("&amp;", "&"), ("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"),
    ("&#9;", "\t"), ("&#10;", "\n"), ("&#xD;", "\r"), ("&#x1f980;", "🦀"), ("&#0233;", "é"),
];
const IN_VALUES: &[(&str, &str)] = &[("\t", " "), ("\n", " "), ("\rx", " x"), ("\r\n", " ")];
#[rustfmt::skip]
const IN_TEXT: &[(&str, &str)] = &[
    ("\n  ", "\n  "), ("\rx", "\nx"), ("\r\n", "\n"), ("'\"", "'\""), ("<![CDATA[]]>", ""),
    ("<![CDATA[<&amp;]]]>", "<&amp;]"), ("<![CDATA[\r\n\r]]>", "\n\n"),
];

type Scope = BTreeMap<&'static str, &'static str>;

pub struct Generator {
    state: u64,
    pub xml: String,
    /// In the form of `loading::outline`.
    pub outline: Vec<String>,
}

impl Generator {
    /// A document without a declaration. Its first line is empty, which leaves room for one.
    pub fn document(seed: u64) -> Self {
        let mut it = Self { state: seed, xml: "\n".to_owned(), outline: Vec::new() };
        it.remarks();
        let doctypes = ["", "", "<!DOCTYPE a SYSTEM 'a.dtd'>", "<!DOCTYPE a [<!ENTITY e 'x'>]>"];
        it.write_one_of(&doctypes);
        it.remarks();
        it.element(Scope::from([("", "")]), 3);
        it.remarks();
        it
    }

    /// A number below `bound`, by SplitMix64.
    pub fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn write_one_of(&mut self, items: &[&str]) {
        let item = self.pick(items);
        self.xml.push_str(item);
    }

    fn here(&self) -> String {
        let text = self.xml.replace("\r\n", "\n").replace('\r', "\n");
        let last = text.rsplit('\n').next().unwrap();
        format!("{}:{}", text.split('\n').count(), last.chars().count() + 1)
    }

    fn maybe_space(&mut self) {
        if self.below(5) == 0 {
            self.write_one_of(SPACES);
        }
    }

    fn remarks(&mut self) {
        for _ in 0..self.below(3) {
            self.write_one_of(REMARKS);
            self.maybe_space();
        }
    }

    /// A name as written and as expanded.
    fn name(&mut self, scope: &Scope, is_attribute: bool) -> (String, String) {
        let prefix = self.pick(PREFIXES);
        let local = self.pick(NAMES);
        let (written, uri) = match scope.get(prefix).filter(|_| !prefix.is_empty()) {
            Some(uri) => (format!("{prefix}:{local}"), *uri),
            None => (local.to_owned(), if is_attribute { "" } else { scope[""] }),
        };
        (written, if uri.is_empty() { local.to_owned() } else { format!("{{{uri}}}{local}") })
    }

    fn element(&mut self, mut scope: Scope, levels: usize) {
        let mut declared = Scope::new();
        while self.below(3) == 0 {
            let prefix = self.pick(PREFIXES);
            let uri = self.pick(URIS);
            declared.insert(prefix, if prefix.is_empty() { self.pick(&[uri, ""]) } else { uri });
        }
        scope.extend(&declared);
        let (written, expanded) = self.name(&scope, false);
        self.xml.push('<');
        self.outline.push(format!("<{expanded} at {}", self.here()));
        self.xml.push_str(&written);
        let mut given = BTreeSet::new();
        for _ in 0..self.pick(&[0, 0, 1, 2, 3, 12]) {
            let (written, expanded) = self.name(&scope, true);
            if given.insert(expanded.clone()) {
                self.attribute(&written, &expanded);
            }
        }
        for (prefix, uri) in declared {
            let colon = if prefix.is_empty() { "" } else { ":" };
            self.xml.push_str(&format!(" xmlns{colon}{prefix}='{uri}'"));
        }
        self.maybe_space();
        if self.below(5) == 0 {
            self.xml.push_str("/>");
        } else {
            self.xml.push('>');
            self.text();
            for _ in 0..self.below(levels + 1) {
                self.element(scope.clone(), levels - 1);
                self.text();
            }
            self.xml.extend(["</", &written]);
            self.maybe_space();
            self.xml.push('>');
        }
        self.outline.push(">".to_owned());
    }

    fn attribute(&mut self, written: &str, expanded: &str) {
        self.write_one_of(SPACES);
        let name_at = self.here();
        self.xml.push_str(written);
        self.maybe_space();
        self.xml.push('=');
        self.maybe_space();
        let (quote, other) = self.pick(&[("'", "\""), ("\"", "'")]);
        self.xml.push_str(quote);
        let value_at = self.here();
        let value = self.pieces(&[PIECES, IN_VALUES, &[(other, other)]].concat());
        self.xml.push_str(quote);
        self.outline.push(format!("@{expanded} at {name_at} = {value:?} at {value_at}"));
    }

    fn text(&mut self) {
        let start = self.here();
        let remarks: Vec<_> = REMARKS.iter().map(|remark| (*remark, "")).collect();
        let text = self.pieces(&[PIECES, IN_TEXT, &remarks].concat());
        if !text.is_empty() {
            self.outline.push(format!("{text:?} at {start}"));
        }
    }

    fn pieces(&mut self, choices: &[(&str, &str)]) -> String {
        let mut value = String::new();
        for _ in 0..self.pick(&[0, 1, 1, 2, 6]) {
            let (written, read) = self.pick(choices);
            self.xml.push_str(written);
            value.push_str(read);
        }
        value
    }
}
