//! Text to events with byte spans. Nothing here knows of bindings.
//!
//! [`Events`] is the one pull parser that the machine sees. Behind it stand the scanner, xml-rs
//! (`general`), and recorded events (`replay`). Nesting, namespaces and limits are checked once, for
//! all three.

mod document;
mod dtd;
mod event;
mod events;
pub(crate) mod foreign;
mod framer;
mod general;
mod limits;
mod namespaces;
mod nesting;
mod places;
mod replay;
mod scanner;

pub(crate) use event::{At, Attribute, Name, Piece, Tag, Want};
pub(crate) use events::Events;
pub(crate) use places::{Progress, SharedSource};
pub(crate) use replay::{Recorded, RecordedAttribute, RecordedName, RecordedTag};
