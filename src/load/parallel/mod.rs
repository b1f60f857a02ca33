//! Streams that bind their records on all cores.

mod map;
mod read_ahead;
mod stream;
mod workers;

pub use map::ParMap;
pub use stream::ParStream;
