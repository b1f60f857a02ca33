//! Compares what a contender gives with a reference, before it is timed.

use std::panic::{self, AssertUnwindSafe};

use anyhow::{Context, Result, anyhow, bail};

use crate::document::Document;
use crate::job::{Contender, Job, Side};
use crate::plain::Plain;

/// A contender after its check.
pub struct Checked<'a> {
    pub contender: Contender,
    /// `None` for a peer that cannot read the document.
    pub job: Option<Box<dyn Job + 'a>>,
    /// How a peer failed or differed.
    pub remark: Option<String>,
}

/// Prepares and checks each contender. An error of a peer is a remark, and one of xmlbind an error.
pub fn check<'a>(
    document: &'a Document,
    reference: Contender,
    contenders: &[Contender],
) -> Result<Vec<Checked<'a>>> {
    let expected = (reference.prepare)(document)?
        .value()
        .with_context(|| format!("{}, the reference, cannot read the document", reference.name))?;
    contenders.iter().map(|&contender| check_one(document, contender, &expected)).collect()
}

fn check_one<'a>(
    document: &'a Document,
    contender: Contender,
    expected: &Plain,
) -> Result<Checked<'a>> {
    let name = contender.name;
    let job = (contender.prepare)(document).with_context(|| format!("cannot prepare {name}"))?;
    // xmlserde reports a mismatch by panicking.
    let value = panic::catch_unwind(AssertUnwindSafe(|| job.value()))
        .unwrap_or_else(|_| Err(anyhow!("it panics")));
    let (job, remark) = match value {
        Ok(value) => {
            let difference = value.difference(expected);
            (Some(job), difference.map(|place| format!("{name} gives a different value: {place}")))
        }
        Err(error) => (None, Some(format!("{name} fails: {error}"))),
    };
    match remark {
        Some(remark) if contender.side == Side::Ours => bail!(remark),
        remark => Ok(Checked { contender, job, remark }),
    }
}
