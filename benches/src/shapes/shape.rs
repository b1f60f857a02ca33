//! What a shape consists of.

use crate::job::Contender;

/// A generated document, and the contenders that have a model of it.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub name: &'static str,
    pub generate: fn() -> String,
    pub ours: Contender,
    /// The first is the reference for all values.
    pub peers: &'static [Contender],
}

/// A library's contender that reads a shape with the given function.
macro_rules! reader {
    ($library:expr, $read:expr) => {
        $crate::job::Contender {
            prepare: |document| $crate::job::reading(&document.text, $read),
            ..$library
        }
    };
}

/// xmlbind, reading into the given type.
macro_rules! xmlbind_into {
    ($root:ty) => {
        $crate::shapes::shape::reader!($crate::ours::READ, ::xmlbind::from_str::<$root>)
    };
}

/// quick-xml and hard-xml, reading into one type or each into its own.
macro_rules! peers_into {
    ($root:ty) => {
        $crate::shapes::shape::peers_into!($root, $root)
    };
    ($quick_xml:ty, $hard_xml:ty) => {
        &[
            $crate::shapes::shape::reader!(
                $crate::peers::quick_xml::READ,
                ::quick_xml::de::from_str::<$quick_xml>
            ),
            $crate::shapes::shape::reader!(
                $crate::peers::hard_xml::READ,
                <$hard_xml as ::hard_xml::XmlRead>::from_str
            ),
        ]
    };
}

pub(super) use {peers_into, reader, xmlbind_into};
