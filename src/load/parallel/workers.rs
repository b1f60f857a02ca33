//! Runs the jobs of one stream on rayon's threads, and on the thread that waits for them.
//!
//! No worker ever blocks, and the stream waits only for a job that is running. So it makes no difference
//! whether the pool has a free thread, or whether the stream itself runs in the pool.
//!
//! Allocators are slow when one thread frees what another has allocated, while that one allocates more: with
//! glibc, two threads are then slower than one. So a job that drops records runs on the thread that has made
//! them if it can, and a worker pauses briefly while the caller takes its records.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// A job pauses for no longer than this in all. A caller that only drops a piece's records takes half of it.
const LONGEST_PAUSE: Duration = Duration::from_micros(400);

struct Job {
    run: Box<dyn FnOnce(&Signals) + Send>,
    /// The thread that should run it, unless another has nothing else to do.
    home: Option<ThreadNumber>,
}

/// Tells the threads of a pool apart. All other threads have one number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ThreadNumber(usize);

impl ThreadNumber {
    pub(super) fn current() -> Self {
        Self(rayon_core::current_thread_index().map_or(1, |index| index + 2))
    }
}

/// What the stream tells its running jobs. They read it for each record, so it has a cache line of its own.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Signals {
    is_cancelled: AtomicBool,
    /// The number of the thread whose records the caller is taking, or else 0.
    taken_from: AtomicUsize,
}

impl Signals {
    /// Whether nobody wants the result of the job any more.
    pub(super) fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    /// A function for a job that allocates records. It pauses if need be, and tells whether to go on.
    pub(super) fn pacer(&self) -> impl FnMut() -> bool {
        let own = ThreadNumber::current();
        let is_taken = move || self.taken_from.load(Ordering::Relaxed) == own.0;
        let mut allowance = LONGEST_PAUSE;
        move || {
            if is_taken() && !allowance.is_zero() {
                let start = Instant::now();
                while is_taken() && start.elapsed() < allowance {
                    std::hint::spin_loop();
                }
                allowance = allowance.saturating_sub(start.elapsed());
            }
            !self.is_cancelled()
        }
    }
}

/// When it is dropped, it cancels its jobs and waits for those that are running.
#[derive(Default)]
pub(super) struct Workers(Arc<Shared>);

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    has_finished_job: Condvar,
    signals: Signals,
}

#[derive(Default)]
struct Queue {
    jobs: VecDeque<Job>,
    /// How many workers rayon has been asked for and have not ended, and how many of them are in a job.
    spawned: usize,
    running: usize,
}

impl Queue {
    fn take_job(&mut self) -> Option<Job> {
        let own = ThreadNumber::current();
        let suitable = self.jobs.iter().position(|job| job.home.is_none_or(|home| home == own));
        self.jobs.remove(suitable.unwrap_or(0))
    }
}

/// The result of a job, once it is there.
pub(super) struct Task<T>(Receiver<thread::Result<T>>);

/// How many threads share the work, the calling one included.
pub(super) fn thread_count() -> usize {
    rayon_core::current_num_threads()
}

impl Workers {
    /// Queues `job`, which runs on the thread `home` if it can.
    pub(super) fn spawn<T: Send + 'static>(
        &self,
        home: Option<ThreadNumber>,
        job: impl FnOnce(&Signals) -> T + Send + 'static,
    ) -> Task<T> {
        let (sender, receiver) = sync_channel(1);
        let run = Box::new(move |signals: &Signals| {
            _ = sender.send(catch_unwind(AssertUnwindSafe(|| job(signals))));
        });
        let mut queue = self.0.queue();
        queue.jobs.push_back(Job { run, home });
        if queue.spawned + 1 < thread_count() {
            queue.spawned += 1;
            drop(queue);
            let shared = self.0.clone();
            rayon_core::spawn(move || shared.work());
        }
        Task(receiver)
    }

    /// Says which thread has made the records that the caller is about to take, if any has.
    pub(super) fn take_from(&self, maker: Option<ThreadNumber>) {
        self.0.signals.taken_from.store(maker.map_or(0, |maker| maker.0), Ordering::Relaxed);
    }

    /// How many jobs have not begun.
    pub(super) fn backlog(&self) -> usize {
        self.0.queue().jobs.len()
    }

    /// Runs jobs until `task` is done. If its job has panicked, so does this.
    pub(super) fn finish<T>(&self, Task(receiver): Task<T>) -> T {
        let result = loop {
            if let Ok(result) = receiver.try_recv() {
                break result;
            }
            let job = self.0.queue().take_job();
            match job {
                Some(job) => (job.run)(&self.0.signals),
                None => break receiver.recv().expect("a job that has begun sends its result"),
            }
        };
        result.unwrap_or_else(|panic| resume_unwind(panic))
    }
}

impl Shared {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self) {
        let mut queue = self.queue();
        while let Some(job) = queue.take_job() {
            queue.running += 1;
            drop(queue);
            (job.run)(&self.signals);
            queue = self.queue();
            queue.running -= 1;
            self.has_finished_job.notify_one();
        }
        queue.spawned -= 1;
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.0.signals.is_cancelled.store(true, Ordering::Relaxed);
        let mut queue = self.0.queue();
        let waiting = std::mem::take(&mut queue.jobs);
        drop(self.0.has_finished_job.wait_while(queue, |queue| queue.running > 0));
        drop(waiting);
    }
}
