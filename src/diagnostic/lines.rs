use super::span::Position;

/// An offset in the document together with its line and column.
///
/// Moving a point costs only the distance moved, so a load that asks for many positions in about
/// document order stays linear.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Point {
    pub(crate) offset: usize,
    pub(crate) position: Position,
}

impl Point {
    pub(crate) const START: Self = Self { offset: 0, position: Position { line: 1, column: 1 } };

    /// Moves to `offset` within `text`, whose first byte is at `first`.
    pub(crate) fn moved(self, text: &str, first: Self, offset: usize) -> Self {
        let text = text.as_bytes();
        let to = offset.saturating_sub(first.offset).min(text.len());
        let from = self.offset - first.offset;
        let Position { line, column } = self.position;
        let (low, high) = (from.min(to), from.max(to));
        let ends = line_ends(text, low, high);
        let column = if ends == 0 && !text[low..high].starts_with(b"\n") {
            let distance = characters(&text[low..high]);
            if to >= from { column + distance } else { column.saturating_sub(distance) }
        } else {
            match memchr::memrchr2(b'\n', b'\r', &text[..to]) {
                Some(end) => 1 + characters(&text[end + 1..to]),
                None => first.position.column + characters(&text[..to]),
            }
        };
        let line = if to >= from { line + ends } else { line.saturating_sub(ends) };
        Self { offset: first.offset + to, position: Position { line, column } }
    }
}

/// A CRLF counts at its CR, so that the count needs no byte past `high`.
fn line_ends(text: &[u8], low: usize, high: usize) -> usize {
    let part = &text[low..high];
    let feeds = memchr::memchr_iter(b'\n', part).count();
    let lone_returns =
        memchr::memchr_iter(b'\r', part).filter(|&at| part.get(at + 1) != Some(&b'\n')).count();
    let counted_before = part.starts_with(b"\n") && text[..low].ends_with(b"\r");
    feeds + lone_returns - usize::from(counted_before)
}

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

pub(super) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// The start of the line of `at`, or the point about `most` bytes before `at` if that is nearer.
pub(super) fn line_start(source: &str, at: usize, most: usize) -> usize {
    let before = source[..at].char_indices().rev();
    before.take_while(|&(to, c)| !is_line_end(c) && at - to <= most).last().map_or(at, |(to, _)| to)
}

pub(super) fn line_end(source: &str, at: usize, most: usize) -> usize {
    let mut after = source[at..].char_indices();
    after.find(|&(far, c)| is_line_end(c) || far >= most).map_or(source.len(), |(far, _)| at + far)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_does_not_depend_on_where_the_point_was() {
        let text = "aé\r\n東\rb\n\r\ncd";
        let stops: Vec<_> = text.char_indices().map(|(at, _)| at).collect();
        let direct = |to| Point::START.moved(text, Point::START, to);
        for &from in &stops {
            for &to in &stops {
                assert_eq!(
                    direct(from).moved(text, Point::START, to).position,
                    direct(to).position
                );
            }
        }
        assert_eq!(direct(text.len() - 1).position, Position { line: 5, column: 2 });
    }
}
