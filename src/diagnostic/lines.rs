use super::span::Position;
use crate::chunk::{bits_of, bits_within};

/// The bytes that one step forward looks at.
const STEP: usize = 32;
/// A longer move is left to `memchr`.
const NEAR: usize = 8 * STEP;

/// An offset in the document together with its line and column.
///
/// Moving a point costs only the distance moved, so a load that asks for many positions in about
/// document order stays linear.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Point {
    pub(crate) offset: usize,
    pub(crate) position: Position,
}

impl Default for Point {
    fn default() -> Self {
        Self::START
    }
}

impl Point {
    pub(crate) const START: Self = Self { offset: 0, position: Position { line: 1, column: 1 } };

    /// Moves to `offset` within `text`, whose first byte is at `first`.
    #[inline(always)]
    pub(crate) fn moved(self, text: &str, first: Self, offset: usize) -> Self {
        let text = text.as_bytes();
        let distance = offset.wrapping_sub(self.offset);
        if distance <= STEP
            && let Some(position) = step(self.position, text, self.offset - first.offset, distance)
        {
            return Self { offset, position };
        }
        self.moved_in_steps(text, first, offset)
    }

    #[inline(never)]
    fn moved_in_steps(mut self, text: &[u8], first: Self, offset: usize) -> Self {
        while let distance @ 1..=NEAR = offset.wrapping_sub(self.offset) {
            let from = self.offset - first.offset;
            let distance = distance.min(STEP);
            let Some(position) = step(self.position, text, from, distance) else { break };
            self = Self { offset: self.offset + distance, position };
        }
        if self.offset == offset { self } else { self.moved_anywhere(text, first, offset) }
    }

    fn moved_anywhere(self, text: &[u8], first: Self, offset: usize) -> Self {
        let to = offset.saturating_sub(first.offset).min(text.len());
        let from = self.offset - first.offset;
        let Position { line, column } = self.position;
        let low = from.min(to);
        let high = from.max(to);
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

/// The position up to [`STEP`] bytes after `from`, unless the text ends near there.
#[inline(always)]
fn step(position: Position, text: &[u8], from: usize, distance: usize) -> Option<Position> {
    let block: &[u8; STEP] = text.get(from..)?.first_chunk()?;
    let Position { mut line, mut column } = position;
    let mut passed = (1 << distance) - 1;
    column += distance;
    // The bytes beyond ASCII, and the controls up to CR.
    let unusual = bits_within(block, 0x80, b'\r') & passed;
    if unusual == 0 {
        return Some(Position { line, column });
    }
    let feeds = bits_of(block, b'\n') & passed;
    let follows_return = text[..from].ends_with(b"\r");
    if unusual == feeds && feeds & (feeds - 1) == 0 && !follows_return {
        return Some(Position { line: line + 1, column: distance - feeds.ilog2() as usize });
    }
    let returns = bits_of(block, b'\r') & passed;
    if let Some(last) = (feeds | returns).checked_ilog2() {
        let after_return = returns << 1 | u64::from(follows_return);
        let mut ends = returns | feeds & !after_return;
        while ends != 0 {
            line += 1;
            ends = ends & (ends - 1);
        }
        column = distance - last as usize;
        passed = passed >> last << last;
    }
    if bits_within(block, 0x80, 0xFF) != 0 {
        column -= (bits_within(block, 0x80, 0xBF) & passed).count_ones() as usize;
    }
    Some(Position { line, column })
}

/// How many offsets from the start of `text` on are one column apart each. It looks only a little ahead.
#[inline(always)]
pub(crate) fn plain_columns(text: &[u8]) -> usize {
    let Some(block) = text.first_chunk::<{ 2 * STEP }>() else { return 0 };
    bits_within(block, 0x80, b'\r').trailing_zeros() as usize + 1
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

    #[test]
    fn steps_of_any_length_agree_with_counting_each_character() {
        let pieces =
            ["a", "\r\n", "é", "\n", "\t<b>", "\r", "東", "a line of more than one step, all told"];
        let text: String = (0..90).map(|at: usize| pieces[(at * at / 3 + at / 7) % 8]).collect();
        let first = Point { offset: 100, position: Position { line: 7, column: 5 } };
        let mut points = Vec::new();
        let mut position = first.position;
        for (at, c) in text.char_indices() {
            points.push(Point { offset: first.offset + at, position });
            position = match c {
                '\n' if text[..at].ends_with('\r') => position,
                '\n' | '\r' => Position { line: position.line + 1, column: 1 },
                _ => Position { column: position.column + 1, ..position },
            };
        }
        for (index, from) in points.iter().enumerate() {
            for to in &points[index..] {
                assert_eq!(from.moved(&text, first, to.offset).position, to.position);
            }
        }
    }
}
