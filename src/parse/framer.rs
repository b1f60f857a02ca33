//! Tells when a tag has arrived whole, looking at each byte once.
//!
//! The scanner cannot resume, so without this a slow reader would make it either wait for more than
//! it needs, or scan the same text again for every read.

/// What the text so far ends in.
#[derive(Debug, Clone, Copy, Default)]
enum Within {
    #[default]
    Text,
    Tag,
    /// A value or a literal, with its quote.
    Quotes(u8),
    /// A comment, CDATA or a processing instruction, with what ends it.
    Section(&'static [u8]),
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
            has_ended |=
                matches!((self.within, within), (Within::Tag, Within::Text)) && !self.is_in_subset;
            self.offset += length;
            self.within = within;
        }
        has_ended
    }

    /// How many bytes of `rest` to pass, and what comes after them.
    fn next(&mut self, rest: &[u8]) -> Option<(usize, Within)> {
        let until = |found: Option<usize>| Some((found.unwrap_or(rest.len()), self.within));
        match (self.within, rest) {
            (_, []) | (Within::Text, b"<" | b"<!") => None,
            (Within::Text, [b'<', b'!', b'-', ..]) => {
                rest.get(3).map(|_| (4, Within::Section(b"--")))
            }
            (Within::Text, [b'<', b'!', b'[', ..]) => Some((3, Within::Section(b"]]>"))),
            (Within::Text, [b'<', b'?', ..]) => Some((2, Within::Section(b"?>"))),
            (Within::Text, [b'<', ..]) => Some((1, Within::Tag)),
            (Within::Text, [b']', ..]) if self.is_in_subset => {
                self.is_in_subset = false;
                Some((1, Within::Tag))
            }
            (Within::Text, _) => until(memchr::memchr2(b'<', b']', &rest[1..]).map(|at| at + 1)),
            (Within::Tag, [b'>', ..]) => Some((1, Within::Text)),
            (Within::Tag, [b'[', ..]) => {
                self.is_in_subset = true;
                Some((1, Within::Text))
            }
            (Within::Tag, [quote @ (b'"' | b'\''), ..]) => Some((1, Within::Quotes(*quote))),
            (Within::Tag, _) => until(rest.iter().position(|byte| b">[\"'".contains(byte))),
            (Within::Quotes(quote), _) => match memchr::memchr(quote, rest) {
                Some(at) => Some((at + 1, Within::Tag)),
                None => until(None),
            },
            (Within::Section(end), _) => match memchr::memmem::find(rest, end) {
                Some(at) => Some((at + end.len(), Within::Text)),
                None => until(Some(rest.len().checked_sub(end.len())? + 1)),
            },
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
