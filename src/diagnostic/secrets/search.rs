//! Finds the secrets in a text.
//!
//! It goes from name to name and trusts no structure, so an error before a secret cannot hide it, and
//! one in a comment is found too. Each rule passes what it has masked, which keeps the work linear.

use std::collections::HashSet;
use std::ops::Range;

use foldhash::HashMap;

use super::lenient::{Lenient, Tag, is_name_byte};
use super::names::{Role, SecretName, is_secret_word};
use super::{damage, embedded, siblings};
use crate::chunk::first_hit;

/// The roles of this many names are remembered, which bounds the memory for any text.
const MOST_ROLES: usize = 1024;
/// A user name in a URL that is this long is likely a token.
const SHORTEST_TOKEN: usize = 20;

/// What may follow a name that is given a value. The last three begin `CDATA`, a no-break space and a
/// typographic quote.
const SIGNS: [u8; 7] = [b'=', b':', b'"', b'\'', b'C', 0xC2, 0xE2];

/// Whether the last character of `text` is part of a secret.
pub(crate) fn ends_in_secret(text: &str) -> bool {
    Search::new(text, &[]).run().last().is_some_and(|last| last.end == text.len())
}

/// Whether any part of `text` is a secret.
pub(crate) fn has_secret(text: &str) -> bool {
    !Search::new(text, &[]).run().is_empty()
}

/// Those of the sorted `secrets` that share a byte with `range`, or touch it if it is empty.
pub(in crate::diagnostic) fn overlapping(
    secrets: &[Range<usize>],
    range: Range<usize>,
) -> &[Range<usize>] {
    let margin = usize::from(range.is_empty());
    let first = secrets.partition_point(|secret| secret.end + margin <= range.start);
    let rest = &secrets[first..];
    &rest[..rest.partition_point(|secret| secret.start < range.end + margin)]
}

pub(in crate::diagnostic) struct Search<'a> {
    text: Lenient<'a>,
    declared: &'a [SecretName],
    /// Whether the text is a sentence, in which a colon gives no value.
    is_prose: bool,
    found: Vec<Range<usize>>,
    /// The roles of recent names.
    roles: HashMap<&'a str, Role>,
    /// The `<` of the last two start tags, the later one last.
    latest_tags: [Option<usize>; 2],
    /// The end of the last tag whose attributes have been examined.
    examined: usize,
    /// Up to here, all values are secrets, as an element around them is one.
    enclosed_until: usize,
    /// The `<` of the elements that hold the value of a secret setting which has been named.
    awaited: Vec<usize>,
    /// The `</` at which the text of the last secret element has ended.
    latest_end: usize,
}

impl<'a> Search<'a> {
    pub(in crate::diagnostic) fn new(text: &'a str, declared: &'a [SecretName]) -> Self {
        Self {
            text: Lenient(text),
            declared,
            is_prose: false,
            found: Vec::new(),
            roles: HashMap::default(),
            latest_tags: [None; 2],
            examined: 0,
            enclosed_until: 0,
            awaited: Vec::new(),
            latest_end: usize::MAX,
        }
    }

    pub(super) fn in_prose(text: &'a str) -> Self {
        Self { is_prose: true, ..Self::new(text, &[]) }
    }

    /// For a text that lies inside the elements of `path`.
    pub(in crate::diagnostic) fn inside(mut self, path: &'a str) -> Self {
        if self.is_secret_path(path) {
            self.enclosed_until = usize::MAX;
        }
        self
    }

    /// Whether a step of `path` is named like a secret.
    pub(in crate::diagnostic) fn is_secret_path(&mut self, path: &'a str) -> bool {
        let names = path.split(['/', '@']).filter_map(|step| step.split('[').next());
        names.filter(|name| !name.is_empty()).any(|name| self.is_secret_element(name))
    }

    /// For a text that lacks its beginning, and is sure from `start` on. What began before it has no
    /// name to go by, and so counts as a secret.
    pub(in crate::diagnostic) fn cut_before(mut self, start: usize) -> Self {
        let text = self.text;
        let mut unnamed = text.until(0, |byte| byte == b'<');
        let mut depth = 0_usize;
        for open in memchr::memchr_iter(b'<', &text.0.as_bytes()[..start]) {
            if text.byte(open + 1) == b'/' {
                unnamed = if depth == 0 { open } else { unnamed };
                depth = depth.saturating_sub(1);
            } else if is_name_byte(text.byte(open + 1)) {
                depth += usize::from(!text.tag(open + 1).is_self_closed);
            }
        }
        self.mask(0..unnamed);
        self
    }

    /// The secrets, in order and apart from each other.
    pub(in crate::diagnostic) fn run(self) -> Vec<Range<usize>> {
        let whole = 0..self.text.0.len();
        self.run_within(&[whole])
    }

    /// Those that are named within `regions`, which are sorted by their starts.
    pub(in crate::diagnostic) fn run_within(
        mut self,
        regions: &[Range<usize>],
    ) -> Vec<Range<usize>> {
        let text = self.text;
        let bytes: usize = regions.iter().map(Range::len).sum();
        self.roles.reserve(MOST_ROLES.min(bytes / 32));
        let mut at = 0;
        for region in regions {
            at = self.next_candidate(at.max(region.start));
            while at < region.end {
                at = match text.byte(at) {
                    b'<' => self.markup(at),
                    b'>' if at < self.enclosed_until => self.enclosed_text(at + 1),
                    b':' if text.0[at..].starts_with("://") => self.url(at + 3),
                    byte if is_name_byte(byte) => self.word(at),
                    byte if byte.is_ascii_whitespace() => text.past_space(at),
                    _ => text.past_character(at),
                };
                at = self.next_candidate(at);
            }
        }
        self.found
            .extend(regions.iter().flat_map(|region| embedded::secrets(text, region.clone())));
        self.unfinished_tag();
        self.merge();
        let doubtful = |region: &Range<usize>| {
            damage::doubtful_words(text, region.clone(), self.declared, &self.found)
        };
        let in_doubt: Vec<_> = regions.iter().flat_map(doubtful).collect();
        self.found.extend(in_doubt);
        self.merge();
        self.entities();
        self.merge();
        self.found
    }

    /// Passes the text from `at` on that no rule applies to: up to a bracket or a sign, or to the word before it.
    #[inline]
    fn next_candidate(&self, at: usize) -> usize {
        let bytes = self.text.0.as_bytes();
        let is_enclosed = at < self.enclosed_until;
        let next = first_hit(bytes, at, |chunk| {
            let closers = if is_enclosed { chunk.any_of([b'>'], false) } else { 0 };
            chunk.any_of([b'<'], false) | chunk.any_of(SIGNS, false) | closers
        });
        if next < at || !SIGNS.contains(&self.text.byte(next)) {
            return next.max(at);
        }
        let before = bytes[at..next].trim_ascii_end();
        at + before.iter().rposition(|&byte| !is_name_byte(byte)).map_or(0, |last| last + 1)
    }

    fn role(&mut self, name: &'a str) -> Role {
        if self.roles.len() >= MOST_ROLES {
            self.roles.clear();
        }
        *self.roles.entry(name).or_insert_with(|| Role::of(name))
    }

    fn is_secret_element(&mut self, name: &'a str) -> bool {
        self.role(name) == Role::Secret || self.is_declared_element(name)
    }

    fn is_declared_element(&self, name: &str) -> bool {
        self.declared.iter().any(|it| it.is_content_of(name))
    }

    fn mask(&mut self, range: Range<usize>) {
        let text = &self.text.0[range.clone()];
        let start = range.end - text.trim_ascii_start().len();
        let end = range.start + text.trim_ascii_end().len();
        if start < end {
            self.found.push(start..end);
        }
    }

    /// Deals with the `<` at `open`. Like all rules, it returns where to go on.
    fn markup(&mut self, open: usize) -> usize {
        if self.text.byte(open + 1) == b'/' {
            return self.end_tag(open);
        }
        let name = self.text.name(open + 1);
        let name_end = open + 1 + name.len();
        if name.is_empty() {
            return name_end;
        }
        self.latest_tags = [self.latest_tags[1], Some(open)];
        let role = self.role(name);
        if open < self.enclosed_until
            || self.awaited.contains(&open)
            || role == Role::Secret
            || self.is_declared_element(name)
        {
            let tag = self.text.tag(name_end);
            self.secret_element(name, &tag);
        } else if role == Role::Key {
            self.key_element(open, name_end);
        } else if role == Role::Value || matches!(name, "arg" | "argument") {
            self.list_item(name, name_end);
        }
        // It may be an attribute that has lost the name of its element.
        if self.text.byte(name_end) == b'=' { open + 1 } else { name_end }
    }

    /// A secret whose start tag is damaged still has its end tag.
    fn end_tag(&mut self, open: usize) -> usize {
        let name = self.text.name(open + 2);
        let is_open = open != self.latest_end && open > self.enclosed_until;
        if is_open && !name.is_empty() && self.is_secret_element(name) {
            let before = &self.text.0[..open];
            let start = before.rfind(['<', '>']).map_or(0, |bracket| bracket + 1);
            let value = before[start..].strip_prefix(name).unwrap_or(&before[start..]);
            self.mask(open - value.len()..open);
        }
        open + 2 + name.len()
    }

    /// Masks the content of the element `name`, and those attributes of its `tag` that may be values.
    fn secret_element(&mut self, name: &'a str, tag: &Tag) {
        self.examined = self.examined.max(tag.end);
        for (attribute, value) in &tag.attributes {
            let role = self.role(&self.text.0[attribute.clone()]);
            if !matches!(role, Role::Key | Role::Harmless) {
                self.mask(value.clone());
            }
        }
        if tag.is_self_closed || name.is_empty() {
            return;
        } else if self.text.has_children(tag.end) {
            if tag.end >= self.enclosed_until {
                self.enclosed_until = self.text.end_of_children(name, tag.end);
            }
            return;
        }
        // A text of its own is masked whole, with all that looks like markup in it.
        if self.latest_end == usize::MAX || self.latest_end < tag.end {
            self.latest_end = self.text.end_of_text(name, tag.end);
            self.mask(tag.end..self.latest_end);
        }
    }

    fn enclosed_text(&mut self, start: usize) -> usize {
        let end = self.text.until(start, |byte| byte == b'<');
        let closer = match self.text.0.as_bytes()[end..] {
            [b'<', b'!', b'[', ..] => self.text.find(end, "]]>"),
            [b'<', b'!', b'-', ..] => self.text.find(end, "-->"),
            _ => Some(end),
        };
        let end = closer.unwrap_or(self.text.0.len());
        self.mask(start..end);
        end
    }

    /// `<name>password</name>` makes a secret of the value beside it.
    fn key_element(&mut self, open: usize, name_end: usize) {
        let text = self.text;
        let content = text.first_text(name_end);
        let setting = text.0[content.clone()].trim();
        if setting.split(' ').count() > 4 || self.role(setting) != Role::Secret {
            return;
        }
        let name = &text.0[open + 1..name_end];
        let later = siblings::later_values(text, name, content.end);
        self.awaited = later.opens;
        if !later.has_own
            && let Some(value) = siblings::earlier_value(text, open)
        {
            self.mask(value);
        }
    }

    /// `<string>--password</string>` makes a secret of the next item of its list.
    fn list_item(&mut self, name: &str, name_end: usize) {
        let text = self.text;
        let content = text.first_text(name_end);
        let word = text.0[content.clone()].trim();
        if word.bytes().all(is_name_byte) && is_secret_word(word) {
            self.awaited.clear();
            self.awaited.extend(siblings::next_item(text, name, content.end));
        }
    }

    /// Deals with the word at `start`, which may be an attribute, or a key within a value.
    fn word(&mut self, start: usize) -> usize {
        let text = self.text;
        let end = text.until(start, |byte| !is_name_byte(byte));
        let sign = text.byte(text.past_space(end));
        let opens_value = matches!(text.0.as_bytes()[..start], [.., b'=', b'"' | b'\'']);
        if !SIGNS.contains(&sign) || (opens_value && self.ends_value(end)) {
            return end;
        }
        let name = &text.0[start..end];
        // A number names nothing, and a document may have many different ones.
        let is_number = name.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let role = if is_number { Role::Unknown } else { self.role(name) };
        let is_declared = || {
            let owner = self.latest_tags[1].map_or("", |open| text.name(open + 1));
            self.declared.iter().any(|it| it.is_attribute(owner, name))
        };
        if role == Role::Secret || (!self.declared.is_empty() && is_declared()) {
            let value = self.given_value(start..end).unwrap_or(end..end);
            self.mask(value.clone());
            // What has run on into another tag may have cut a name from its value.
            let has_run_on = text.0[value.clone()].contains(['<', '=']) && value.len() < 1024;
            return if has_run_on { end } else { value.end };
        } else if role == Role::Key && start >= self.examined {
            self.key_attribute(start, end);
        }
        end
    }

    /// The value that `name` is given: as an attribute, in JSON or YAML, as a fallback, or as a default in a DTD.
    fn given_value(&self, name: Range<usize>) -> Option<Range<usize>> {
        let text = self.text;
        let rest = &text.0[name.end..];
        let after =
            |sign: &str| Some(text.past_space(text.0.len() - rest.strip_prefix(sign)?.len()));
        if let Some(start) = after("\":").or(after(": ").filter(|_| !self.is_prose)) {
            return Some(text.value_at(start));
        } else if let Some(start) = after(":-") {
            return Some(start..text.until(start, |byte| b"}<\n".contains(&byte)));
        } else if let Some(start) = after(" CDATA") {
            return Some(text.value_at(text.until(start, |byte| b"\"'>".contains(&byte))));
        }
        // The name is itself the end of a value, as in `key="password"`.
        if self.ends_value(name.end) { None } else { text.value_after(name.end) }
    }

    /// Whether a quote at `at` closes a value, rather than opens one.
    fn ends_value(&self, at: usize) -> bool {
        let follower = self.text.byte(at + 1);
        matches!(self.text.byte(at), b'"' | b'\'')
            && (follower.is_ascii_whitespace() || b"/>?,;)]}\0".contains(&follower))
    }

    /// `key="password"` makes a secret of the rest of its element.
    fn key_attribute(&mut self, start: usize, end: usize) {
        let text = self.text;
        let first = text.until(end, |byte| !b"= \t\r\n\"'".contains(&byte));
        let last = text.until(first, |byte| b"\"'<>=\r\n".contains(&byte));
        let setting = &text.0[first..last];
        // Where a quote is missing, the next attribute's name has come with it.
        let words = if text.byte(last) == b'=' { setting.rsplit_once(' ') } else { None };
        let setting = words.map_or(setting, |(setting, _)| setting);
        if setting.split(' ').count() > 4 || self.role(setting) != Role::Secret {
            return;
        }
        // The latest `<` may be part of a value, so the tag before it may be the key's own too.
        let tags = self.latest_tags.map(|open| {
            let open = open.filter(|&open| open >= self.examined)?;
            let name = text.name(open + 1);
            let tag = text.tag(open + 1 + name.len());
            (tag.end > start).then_some((name, tag))
        });
        let name = tags.iter().flatten().next_back().map_or("", |(name, _)| name);
        // The rest is read from here too, in case the quotes of the key are damaged.
        self.secret_element(name, &text.tag(first + setting.len()));
        for (name, tag) in tags.iter().flatten() {
            self.secret_element(name, tag);
        }
    }

    /// `user:password@`, after the `://` that ends at `start`.
    fn url(&mut self, start: usize) -> usize {
        let text = self.text;
        let colon =
            text.until(start, |byte| byte.is_ascii_whitespace() || b":/@\"<".contains(&byte));
        if text.byte(colon) == b'@' && colon - start >= SHORTEST_TOKEN {
            self.mask(start..colon);
        }
        let colon =
            text.until(colon, |byte| byte.is_ascii_whitespace() || b":/\"<".contains(&byte));
        let past_port = text.until(colon + 1, |byte| !byte.is_ascii_digit());
        let is_port = past_port > colon + 1 && b"/?;,\"' <`\r\n\0".contains(&text.byte(past_port));
        if text.byte(colon) != b':' || is_port || text.byte(start) == b'[' {
            return start;
        }
        let ends = |at: &usize| {
            text.byte(*at).is_ascii_whitespace() || text.0.as_bytes()[*at..].starts_with(b"://")
        };
        let end = (colon + 1..text.0.len()).find(ends).unwrap_or(text.0.len());
        let rest = &text.0[colon + 1..end];
        let first = rest.find('@');
        // A password may hold `@` too, but nothing past the end of the URL is part of it.
        let ends_url = |at: &usize| {
            let after = &rest.as_bytes()[*at..];
            matches!(after, [b'"' | b'\''] | [b'"' | b'\'', b'/' | b'>', ..] | [b'<', b'/', ..])
        };
        let past = first.and_then(|first| (first..rest.len()).find(ends_url));
        let is_cut = end == text.0.len() || rest.contains('…');
        let length = rest[..past.unwrap_or(rest.len())].rfind('@').or(is_cut.then_some(rest.len()));
        self.mask(colon + 1..colon + 1 + length.unwrap_or(0));
        start
    }

    /// The key of a tag that the text cuts short may be still to come.
    fn unfinished_tag(&mut self) {
        let text = self.text;
        let Some(open) = self.latest_tags[1] else { return };
        let tag = text.tag(open + 1 + text.name(open + 1).len());
        if tag.end == text.0.len() && !text.0.ends_with('>') {
            for (name, value) in tag.attributes {
                if self.role(&text.0[name]) == Role::Value {
                    self.mask(value);
                }
            }
        }
    }

    /// An entity that a secret refers to is one too.
    fn entities(&mut self) {
        let text = self.text;
        let references =
            self.found.iter().flat_map(|secret| text.0[secret.clone()].split('&').skip(1));
        let names: HashSet<&str> = references.map(|rest| Lenient(rest).name(0)).collect();
        if names.is_empty() {
            return;
        }
        let mut at = 0;
        while let Some(declaration) = text.find(at, "<!ENTITY") {
            let start = text.past_space(declaration + "<!ENTITY".len());
            at = start + text.name(start).len();
            if let Some(value) = text.value_after(at).filter(|_| names.contains(text.name(start))) {
                at = value.end;
                self.mask(value);
            }
        }
    }

    fn merge(&mut self) {
        self.found.sort_unstable_by_key(|secret| secret.start);
        self.found.dedup_by(|next, earlier| {
            let touches = next.start <= earlier.end;
            if touches {
                earlier.end = earlier.end.max(next.end);
            }
            touches
        });
    }
}
