//! The other libraries, each with its own spelling of the same models.

pub mod hard_xml;
pub mod instant_xml;
pub mod quick_xml;
pub mod serde_models;
pub mod serde_xml_rs;
pub mod xmlserde;
pub mod yaserde;
