//! The memory that this process has held, as Linux reports it.

use std::fs;

use anyhow::{Context, Result};

/// The most that has been resident so far.
pub fn peak_resident_mib() -> Result<f64> {
    let status =
        fs::read_to_string("/proc/self/status").context("cannot read /proc/self/status")?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    let kib: f64 = peak.context("/proc/self/status has no VmHWM")?.trim().parse()?;
    Ok(kib / 1024.0)
}
