//! Tells when a tag has arrived whole, looking at each byte once.
//!
//! The scanner cannot resume, so without this a slow reader would make it either wait for more than
//! it needs, or scan the same text again for every read.

use super::lossless::{Quotes, Section};

/// What the text so far ends in.
#[derive(Debug, Clone, Copy, Default)]
enum Within {
    #[default]
    Text,
    Tag(Quotes),
    Section(Section),
}

#[derive(Debug, Default)]
pub(super) struct Framer {
    within: Within,
    /// Whether that is in the internal subset of a DOCTYPE, where the end of a tag ends nothing.
    is_in_subset: bool,
    /// How many bytes have been looked at.
    offset: usize,
}

impl Framer {
    /// Whether a tag ends in what `text` has gained since the last call.
    pub(super) fn finds_tag_end(&mut self, text: &[u8]) -> bool {
        let mut has_ended = false;
        while let Some((length, within)) = self.next(&text[self.offset..]) {
            has_ended |= matches!((self.within, within), (Within::Tag(_), Within::Text))
                && !self.is_in_subset;
            self.offset += length;
            self.within = within;
        }
        has_ended
    }

    /// How many bytes of `rest` to pass, and what comes after them.
    fn next(&mut self, rest: &[u8]) -> Option<(usize, Within)> {
        match self.within {
            _ if rest.is_empty() => None,
            Within::Text => self.next_in_text(rest),
            Within::Tag(mut quotes) => {
                let Some(at) = quotes.find_unquoted(rest, b">[") else {
                    return Some((rest.len(), Within::Tag(quotes)));
                };
                self.is_in_subset |= rest[at] == b'[';
                Some((at + 1, Within::Text))
            }
            Within::Section(section) => {
                // A `--` either ends a comment or is an error, so the wait is over in both cases.
                let closer = if section == Section::Comment { "--" } else { section.closer() };
                match memchr::memmem::find(rest, closer.as_bytes()) {
                    Some(at) => Some((at + closer.len(), Within::Text)),
                    // The last bytes may be the beginning of the closer.
                    None => Some((rest.len().checked_sub(closer.len())? + 1, self.within)),
                }
            }
        }
    }

    fn next_in_text(&mut self, rest: &[u8]) -> Option<(usize, Within)> {
        if let Some(section) = Section::at(rest) {
            return Some((section.opener().len(), Within::Section(section)));
        }
        match rest {
            // Only the next bytes tell what these begin.
            b"<" | b"<!" | b"<!-" => None,
            [b'<', ..] => Some((1, Within::Tag(Quotes::default()))),
            [b']', ..] if self.is_in_subset => {
                self.is_in_subset = false;
                Some((1, Within::Tag(Quotes::default())))
            }
            _ => {
                let next = memchr::memchr2(b'<', b']', &rest[1..]);
                Some((next.map_or(rest.len(), |at| at + 1), Within::Text))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_last_byte_of_a_step_ends_it() {
        for step in [
            "a ] > b<!-- > <a> - --><![CDATA[<a>]] >]]><?p <a> ? > ?><b k='>' l=\"'>\"/>",
            "<!DOCTYPE a SYSTEM '>[' [<!ENTITY e ']>'><!-- ]> --> <?p ]> ?>] >",
            "</a >",
        ] {
            let mut framer = Framer::default();
            let first = (0..=step.len()).find(|&end| framer.finds_tag_end(&step.as_bytes()[..end]));
            assert_eq!(first, Some(step.len()), "{step}");
        }
    }
}
