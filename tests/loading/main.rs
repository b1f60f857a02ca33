//! From bytes to events: encodings, DOCTYPEs, readers, streams and limits.

mod advice;
mod defects;
mod depth;
mod differential;
mod doctype;
mod encodings;
mod events;
mod generator;
mod given;
mod input_limit;
mod limits;
mod live;
mod long_text;
mod options;
mod properties;
mod readers;
mod scan;
mod stream;
#[allow(dead_code, reason = "the tests of binding use the rest")]
#[path = "../binding/support.rs"]
mod support;
mod syntax_typos;
mod two_ways;
mod typos;
mod ways;
