//! Compares `par_stream` with `stream` on a file of each workload, and measures its serial share and memory.

use std::fs::{self, File};
use std::hint::black_box;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::{Duration, Instant};
use std::{env, thread};

use anyhow::{Context, Result, ensure};
use cpu_time::{ProcessTime, ThreadTime};
use xmlbind::{Bind, Binder, Error};
use xmlbind_benches::ours::owned::{Article, Movie, Node};
use xmlbind_benches::resident::peak_resident_mib;
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::table::{print_head, print_row};
use xmlbind_benches::workload::{MB, Workload};

const DEFAULT_MEGABYTES: usize = 1000;
const ROUNDS: AtLeast = AtLeast { rounds: 5, time: Duration::ZERO };
const LEAST_GAIN: f64 = 1.5;
const MOST_MIB: f64 = 64.0;
const MANY_CORES: f64 = 16.0;
/// The slow consumer pauses after the records of so many bytes, until the workers are idle. The calling
/// thread then does only what no other can.
const BYTES_PER_PAUSE: usize = 100_000;
const PAUSE: Duration = Duration::from_millis(1);

#[derive(Clone, Copy)]
enum Form {
    Stream,
    ParStream,
    /// The workers also drop the records.
    ParMap,
}

const FORMS: [(&str, Form); 3] =
    [("stream", Form::Stream), ("par_stream", Form::ParStream), ("par_map", Form::ParMap)];

struct Dump<'a> {
    workload: Workload,
    path: &'a Path,
    size: usize,
    records: usize,
}

fn main() -> Result<()> {
    let megabytes = match env::args().nth(1) {
        Some(argument) => argument.parse().context("usage: parallel [MEGABYTES]")?,
        None => DEFAULT_MEGABYTES,
    };
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("dump.xml");
    println!("{} threads, {megabytes} MB\n", rayon_core::current_num_threads());
    let columns = ["MB/s", "Speed", "CPU time", "Serial share", "Most speed on 16 cores"];
    print_head("Against `stream`", &columns.map(String::from));
    let mut least_gain = f64::INFINITY;
    for workload in Workload::ALL {
        let dump = Dump::write(workload, &path, megabytes * MB)?;
        least_gain = least_gain.min(match workload {
            Workload::Movies => dump.measure::<Movie>()?,
            Workload::Nodes => dump.measure::<Node>()?,
            Workload::Articles => dump.measure::<Article>()?,
        });
    }
    folder.close()?;
    let peak = peak_resident_mib()?;
    println!("\nPeak resident memory, with a slow consumer too: {peak:.1} MiB.");
    ensure!(peak < MOST_MIB, "the peak is not under {MOST_MIB} MiB");
    ensure!(least_gain >= LEAST_GAIN, "`par_stream` is not {LEAST_GAIN}× as fast as `stream`");
    Ok(())
}

impl<'a> Dump<'a> {
    /// Writes record by record, since the peak of memory counts this part of the run too.
    fn write(workload: Workload, path: &'a Path, size: usize) -> Result<Self> {
        let mut file = BufWriter::new(File::create(path)?);
        file.write_all(workload.head().as_bytes())?;
        let mut records = 0;
        for record in workload.records(size) {
            file.write_all(record.as_bytes())?;
            records += 1;
        }
        file.write_all(workload.tail().as_bytes())?;
        // Writing it back later would take a core from the measurement.
        file.into_inner()?.sync_all()?;
        Ok(Self { workload, path, size, records })
    }

    /// Prints a row for each form, and returns how many times as fast `par_stream` is.
    fn measure<T: Bind<'static> + Send + 'static>(&self) -> Result<f64> {
        let times = medians(&FORMS, ROUNDS, |&(_, form)| {
            let start = Instant::now();
            self.read::<T>(form, usize::MAX).map(|_| start.elapsed())
        })?;
        let cpu_times = medians(&FORMS, ROUNDS, |&(_, form)| {
            let start = ProcessTime::now();
            self.read::<T>(form, usize::MAX).map(|_| start.elapsed())
        })?;
        for (index, (name, form)) in FORMS.into_iter().enumerate() {
            let speed = (self.size / MB) as f64 / times[index].as_secs_f64();
            let gain = times[0].div_duration_f64(times[index]);
            let work = cpu_times[index].div_duration_f64(cpu_times[0]);
            let serial =
                self.serial_time::<T>(form)?.map_or(1.0, |it| it.div_duration_f64(cpu_times[0]));
            // The serial part overlaps with the work of the other threads.
            let most_gain = 1.0 / serial.max(work / MANY_CORES);
            let cells = [
                format!("{speed:.0}"),
                format!("{gain:.2}×"),
                format!("{work:.2}×"),
                format!("{:.0}%", 100.0 * serial),
                format!("{most_gain:.1}×"),
            ];
            print_row(&format!("{}, `{name}`", self.workload.name()), &cells);
        }
        Ok(times[0].div_duration_f64(times[1]))
    }

    /// The CPU time of the calling thread with a slow consumer, for a parallel form.
    fn serial_time<T: Bind<'static> + Send + 'static>(
        &self,
        form: Form,
    ) -> Result<Option<Duration>> {
        if let Form::Stream = form {
            return Ok(None);
        }
        let start = ThreadTime::now();
        let paused = self.read::<T>(form, (self.records * BYTES_PER_PAUSE).div_ceil(self.size))?;
        Ok(Some(start.elapsed() - paused))
    }

    /// Reads and drops all records, with a pause after each `burst` of them. Returns the CPU time of the pauses.
    fn read<T: Bind<'static> + Send + 'static>(
        &self,
        form: Form,
        burst: usize,
    ) -> Result<Duration> {
        let binder = Binder::default();
        let file = File::open(self.path)?;
        let root = self.workload.root();
        let (records, paused) = match form {
            Form::Stream => consume(binder.stream::<T>(file, root), burst),
            Form::ParStream => consume(binder.par_stream::<T>(file, root), burst),
            Form::ParMap => {
                consume(binder.par_stream::<T>(file, root).par_map(|it| drop(black_box(it))), burst)
            }
        }?;
        ensure!(records == self.records, "wrote {} records, but read {records}", self.records);
        Ok(paused)
    }
}

fn consume<T>(
    items: impl Iterator<Item = Result<T, Error>>,
    burst: usize,
) -> Result<(usize, Duration)> {
    let mut paused = Duration::ZERO;
    let mut count = 0;
    let mut next_pause = burst;
    for item in items {
        black_box(item?);
        count += 1;
        if count == next_pause {
            paused += pause()?;
            next_pause += burst;
        }
    }
    Ok((count, paused))
}

/// Sleeps until no other thread has work, and returns the CPU time that this has taken.
fn pause() -> Result<Duration> {
    let start = ThreadTime::now();
    loop {
        thread::sleep(PAUSE);
        let mut running = 0;
        for task in fs::read_dir("/proc/self/task")? {
            running += usize::from(fs::read_to_string(task?.path().join("stat"))?.contains(") R "));
        }
        if running <= 1 {
            return Ok(start.elapsed());
        }
    }
}
