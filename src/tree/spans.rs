use std::num::NonZero;

use crate::diagnostic::{DocumentId, Position, Span};

/// The two places of an element (its name, and its last tag from the name on) or of an attribute (its name and its value).
///
/// The size of a tree decides how fast it is built, so spans that lie near each other are packed,
/// without the `home` document that their owner knows. Any others are kept whole.
#[derive(Clone, Default)]
pub(crate) struct SpanPair(Form);

#[derive(Clone)]
enum Form {
    Packed(Packed),
    /// None for what the program has made. A third variant would make every node larger.
    Whole(Option<Box<[Span; 2]>>),
}

impl Default for Form {
    fn default() -> Self {
        Self::Whole(None)
    }
}

/// Whole words, as a copy of what has just been stored in smaller parts stalls the processor.
#[derive(Clone, Copy)]
struct Packed {
    /// The start and the line of the first span, in 32 bits each.
    first: NonZero<u64>,
    /// The columns of both.
    columns: u64,
    /// The lengths of both, and the bytes and the lines from the first to the second, in 16 bits each.
    distances: u64,
}

impl Packed {
    #[inline(always)]
    fn new(first: Span, second: Span) -> Option<Self> {
        Some(Self {
            first: NonZero::new(pack([first.start, first.position.line])?)?,
            columns: pack([first.position.column, second.position.column])?,
            distances: pack([
                first.end.wrapping_sub(first.start),
                second.end.wrapping_sub(second.start),
                second.start.wrapping_sub(first.start),
                second.position.line.wrapping_sub(first.position.line),
            ])?,
        })
    }

    #[inline(always)]
    fn spans(self, document: DocumentId) -> [Span; 2] {
        let [start, line] = unpack(self.first.get());
        let [column, second_column] = unpack(self.columns);
        let [len, second_len, bytes, lines] = unpack(self.distances);
        let span = |start: usize, len: usize, line: usize, column: usize| Span {
            start,
            end: start.wrapping_add(len),
            position: Position { line, column },
            document,
        };
        let second =
            span(start.wrapping_add(bytes), second_len, line.wrapping_add(lines), second_column);
        [span(start, len, line, column), second]
    }
}

/// `numbers` in equal shares of a word, if they fit.
#[inline(always)]
fn pack<const N: usize>(numbers: [usize; N]) -> Option<u64> {
    let all = numbers.iter().fold(0, |all, &number| all | number as u64);
    let word = numbers.iter().rfold(0, |word, &number| word << (64 / N) | number as u64);
    (all >> (64 / N) == 0).then_some(word)
}

fn unpack<const N: usize>(word: u64) -> [usize; N] {
    std::array::from_fn(|index| (word >> (64 / N * index) & ((1 << (64 / N)) - 1)) as usize)
}

impl SpanPair {
    #[inline(always)]
    pub(crate) fn new(first: Span, second: Span, home: DocumentId) -> Self {
        let is_at_home = first.document == home && second.document == home;
        Self(match Packed::new(first, second).filter(|_| is_at_home) {
            Some(packed) => Form::Packed(packed),
            None => Form::Whole(Some(Box::new([first, second]))),
        })
    }

    #[inline(always)]
    pub(crate) fn get(&self, home: DocumentId) -> [Span; 2] {
        match &self.0 {
            Form::Packed(packed) => packed.spans(home),
            Form::Whole(spans) => spans.as_deref().copied().unwrap_or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_two_spans_come_back_as_they_were() {
        let most = u32::MAX as usize;
        let edges = [0, 1, 65_535, 65_536, 65_537, most, most.saturating_add(1), usize::MAX];
        for (which, other) in (0..8).flat_map(|a| (0..8).map(move |b| (a, b))) {
            for (edge, other_edge) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
                let mut numbers = [1, 4, 1, 2, 9, 12, 2, 3];
                numbers[which] = edge;
                numbers[other] = other_edge;
                let spans = [0, 4].map(|at| Span {
                    start: numbers[at],
                    end: numbers[at + 1],
                    position: Position { line: numbers[at + 2], column: numbers[at + 3] },
                    document: DocumentId::CURRENT,
                });
                let home = DocumentId::CURRENT;
                assert_eq!(SpanPair::new(spans[0], spans[1], home).get(home), spans);
            }
        }
    }
}
