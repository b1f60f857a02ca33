//! From bytes to events: encodings, DOCTYPEs, readers, streams and limits.

mod advice;
mod defects;
mod depth;
mod differential;
mod doctype;
mod encodings;
mod events;
mod fast_and_slow_path;
mod given;
mod input_limit;
mod limits;
mod live;
mod long_text;
mod options;
mod properties;
mod readers;
mod rebinding;
mod scan;
mod stream;
mod syntax_typos;
mod typos;

#[path = "../support"]
mod support {
    pub mod binding;
    pub mod common;
    pub mod generator;
    pub mod loading;
}
