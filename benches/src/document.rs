//! A loaded document, and the model that it is bound to.

use anyhow::{Result, bail};

use crate::workload::Workload;

/// Which model a document is bound to.
#[derive(Debug, Clone, Copy)]
pub enum Format {
    Generated(Workload),
    Pom,
    Gpx,
    /// A shape, whose contenders bring their own models.
    Shape,
}

/// A loaded input.
#[derive(Debug)]
pub struct Document {
    pub format: Format,
    pub text: String,
}

impl Document {
    /// The workload, for contenders that have no model of the real files.
    pub fn workload(&self) -> Result<Workload> {
        match self.format {
            Format::Generated(workload) => Ok(workload),
            other => bail!("{other:?} is not a generated workload"),
        }
    }
}

/// Evaluates `$body` with `$root` naming the root type of a workload.
///
/// Every library's model has the same type names, and those in the caller's scope are used.
macro_rules! with_workload_root {
    ($workload:expr, $root:ident => $body:expr) => {
        match $workload {
            $crate::workload::Workload::Movies => {
                type $root = Catalog;
                $body
            }
            $crate::workload::Workload::Nodes => {
                type $root = Map;
                $body
            }
            $crate::workload::Workload::Articles => {
                type $root = Articles;
                $body
            }
        }
    };
}

/// Like `with_workload_root`, for any [`Format`].
macro_rules! with_root {
    ($format:expr, $root:ident => $body:expr) => {
        match $format {
            $crate::document::Format::Generated(workload) => {
                $crate::document::with_workload_root!(workload, $root => $body)
            }
            $crate::document::Format::Pom => {
                type $root = Project;
                $body
            }
            $crate::document::Format::Gpx => {
                type $root = Gpx;
                $body
            }
            $crate::document::Format::Shape => anyhow::bail!("a shape has its own contenders"),
        }
    };
}

pub(crate) use {with_root, with_workload_root};
