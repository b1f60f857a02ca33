//! Text to events with byte spans. Nothing here knows of bindings, or words a message.
//!
//! [`PullParser`] is all that the machine sees. Its events come from the `fast` path; from the `tokenizer`,
//! which drives the `scanner` over the window and through entities; or from a `replay`. `nesting` checks
//! them alike.

mod dtd;
mod end_search;
mod entities;
mod error;
mod event;
mod fast;
mod filler;
mod found;
mod framer;
mod limits;
mod locator;
mod lookahead;
pub(crate) mod lossless;
mod namespaces;
mod nesting;
mod outside_root;
mod parser;
mod raw_span;
#[cfg(feature = "xml-rs")]
mod recorder;
mod recording;
mod replay;
mod resync;
mod roots;
mod rules;
mod saved_tag;
mod scanner;
pub(crate) mod sources;
mod stream;
mod sweep;
mod tokenizer;
mod tolerated;
#[cfg_attr(not(feature = "xml-rs"), path = "no_xml_rs.rs")]
mod xml_rs_reader;

#[cfg(feature = "schema")]
pub(crate) use dtd::reader as dtd_reader;
pub(crate) use error::{Expected, Limit, SyntaxError, SyntaxErrorKind, Within};
pub(crate) use event::{ElementState, Event, EventAttribute, Name, StrRef, Tag, Want};
pub(crate) use fast::name::FastName;
pub(crate) use fast::skipper::SkippedTag;
pub(crate) use fast::tags::Ahead;
pub(crate) use found::FoundName;
pub(crate) use locator::Bookmark;
pub(crate) use parser::PullParser;
pub(crate) use raw_span::RawSpan;
#[cfg(feature = "xml-rs")]
pub(crate) use recorder::{find_paths, record};
pub(crate) use recording::{GivenName, Recording};
pub(crate) use replay::Maker;
pub(crate) use resync::{Resync, ResyncSearch};
pub(crate) use saved_tag::SavedTag;
#[cfg(feature = "rayon")]
pub(crate) use stream::{Fit, ParserContext};
pub(crate) use stream::{LEAST_RELEASE, StreamParser};
pub(crate) use sweep::Sweep;
