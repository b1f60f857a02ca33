//! Text to events with byte spans. Nothing here knows of bindings, or words a message.
//!
//! [`PullParser`] is all that the machine sees. Its events come from the `fast_way`; from the `tokenizer`,
//! which drives the `scanner` over the window and through entities; or from a `replay`. `nesting` checks
//! them alike.

mod at;
mod document;
mod dtd;
mod end_search;
mod entities;
mod event;
mod fast_way;
mod fault;
mod filler;
mod found;
mod framer;
mod limits;
mod locator;
mod lookahead;
pub(crate) mod lossless;
mod namespaces;
mod nesting;
mod parser;
mod quick;
mod quick_attributes;
mod quick_name;
mod recorder;
mod replay;
mod roots;
mod rules;
mod saved_tag;
mod scanner;
mod skipper;
pub(crate) mod sources;
mod stream;
mod tokenizer;
mod tolerated;
mod xml_rs_reader;

pub(crate) use at::At;
pub(crate) use event::{Attribute, Event, Name, Piece, Tag, Want};
pub(crate) use fault::{Expected, Fault, Limit, Problem, Within};
pub(crate) use found::FoundName;
pub(crate) use locator::Bookmark;
pub(crate) use parser::PullParser;
pub(crate) use quick::Ahead;
pub(crate) use quick_name::QuickName;
pub(crate) use recorder::{find_paths, record};
pub(crate) use replay::{Recorded, RecordedAttribute, RecordedName, RecordedTag};
pub(crate) use saved_tag::SavedTag;
pub(crate) use stream::StreamParser;
