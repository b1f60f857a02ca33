//! The other libraries, each with its own spelling of the same models.

pub mod hard_xml;
pub mod instant_xml;
pub mod quick_xml;
pub mod roxmltree;
pub mod serde_models;
pub mod serde_xml_fast;
pub mod serde_xml_rs;
pub mod xmlserde;
pub mod yaserde;

use crate::job::Contender;

/// The peers that are the fastest on some input, and so decide a ratio.
pub const FAST_PEERS: [&str; 5] = [
    quick_xml::READ.name,
    hard_xml::READ.name,
    xmlserde::READ.name,
    serde_xml_fast::READ.name,
    roxmltree::READ.name,
];

/// Every binder among the peers, reading from a string.
pub const READING_PEERS: &[Contender] = &[
    quick_xml::READ,
    hard_xml::READ,
    instant_xml::READ,
    xmlserde::READ,
    serde_xml_fast::READ,
    serde_xml_rs::READ,
    yaserde::READ,
];
