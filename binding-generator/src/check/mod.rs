//! The command `xmlbind check`.

mod inputs;
mod job;
mod output;
mod progress;

use std::collections::BTreeMap;
use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use clap::Args;

use self::inputs::Input;
use self::job::Job;
use self::output::{Format, Output};
use self::progress::Progress;

pub const EXAMPLES: &str = "\
Examples:
  xmlbind check --schema order.xsd order.xml
  xmlbind check --schema order.xsd --catalog catalog.xml inbox/
  xmlbind check --schema order.xsd --fix order.xml
  xmlbind check --format github config/
  gunzip -c orders.xml.gz | xmlbind check --schema order.xsd -

The exit status is 0 if all files are valid, and 1 if one is not. It is 2 if the schema has an error,
a file cannot be read, or the call is wrong.";

/// Content models are followed by recursion when they are first used.
const STACK_BYTES: usize = 16 << 20;

#[derive(Args)]
pub struct Check {
    /// Documents, folders to search for *.xml, or `-` for standard input
    #[arg(required = true, value_name = "FILE")]
    inputs: Vec<PathBuf>,

    /// An XML Schema, a WSDL or a DTD; several count as one [default: the local file that each document
    /// names, or else none]
    #[arg(long, short, value_name = "FILE")]
    schema: Vec<PathBuf>,

    /// An OASIS catalog that maps addresses to local files; nothing is fetched
    #[arg(long, value_name = "FILE")]
    catalog: Vec<PathBuf>,

    /// How to print the reports
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,

    /// Apply the fixes that are certain, and save each file that has any
    #[arg(long)]
    fix: bool,

    /// How many errors to report in one file
    #[arg(long, value_name = "COUNT", default_value = "100")]
    max_errors: NonZero<usize>,

    /// How deep elements may be nested
    #[arg(long, value_name = "COUNT", default_value = "256")]
    max_depth: NonZero<usize>,
}

impl Check {
    pub fn run(&self) -> ExitCode {
        let mut output = Output::new(self.format);
        let inputs = match inputs::list(&self.inputs, self.fix) {
            Ok(inputs) => inputs,
            Err(message) => return output.refuse_call(&message),
        };
        let job = match Job::new(self) {
            Ok(job) => job,
            Err(error) => return output.refuse_schema(&error),
        };
        output.warn_of_schema(job.schema_warnings());
        check_all(&job, &inputs, &mut output);
        // The program ends here, and freeing a large schema takes longer than checking a small file.
        std::mem::forget(job);
        output.finish()
    }
}

/// Checks the `inputs` on all cores, and prints the outcomes in their order.
fn check_all(job: &Job<'_>, inputs: &[Input], output: &mut Output) {
    let progress = Progress::new(inputs);
    let next = AtomicUsize::new(0);
    let (sender, receiver) = mpsc::channel();
    let work = |sender: mpsc::Sender<_>| {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(input) = inputs.get(index) else { return };
            if sender.send((index, job.check(input, &progress))).is_err() {
                return;
            }
        }
    };
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, NonZero::get);
        let spawn = |_| {
            let sender = sender.clone();
            thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || work(sender)).ok()
        };
        if (0..cores.min(inputs.len())).filter_map(spawn).count() == 0 {
            work(sender.clone());
        }
        drop(sender);
        let mut waiting = BTreeMap::new();
        let mut printed = 0;
        loop {
            match receiver.recv_timeout(progress::TICK) {
                Ok((index, outcome)) => _ = waiting.insert(index, outcome),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            while let Some(outcome) = waiting.remove(&printed) {
                progress.suspend(|| output.print(&inputs[printed].name(), &outcome));
                printed += 1;
            }
            progress.tick(printed);
        }
    });
}
