//! Runs the jobs of one stream on rayon's threads, and on the thread that waits for them.
//!
//! No worker ever waits, and the stream waits only for a job that is running. So it makes no difference
//! whether the pool has a free thread, or whether the stream itself runs in the pool.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

type Job = Box<dyn FnOnce(&AtomicBool) + Send>;

/// When it is dropped, it cancels its jobs and waits for those that are running.
#[derive(Default)]
pub(super) struct Workers(Arc<Shared>);

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    has_finished_job: Condvar,
    is_cancelled: AtomicBool,
}

#[derive(Default)]
struct Queue {
    jobs: VecDeque<Job>,
    /// How many workers rayon has been asked for and have not ended, and how many of them are in a job.
    spawned: usize,
    running: usize,
}

/// The result of a job, once it is there.
pub(super) struct Task<T>(Receiver<thread::Result<T>>);

/// How many threads share the work, the calling one included.
pub(super) fn thread_count() -> usize {
    rayon_core::current_num_threads()
}

impl Workers {
    /// `job` is given a flag that is set once nobody wants its result.
    pub(super) fn spawn<T: Send + 'static>(
        &self,
        job: impl FnOnce(&AtomicBool) -> T + Send + 'static,
    ) -> Task<T> {
        let (sender, receiver) = sync_channel(1);
        let mut queue = self.0.queue();
        queue.jobs.push_back(Box::new(move |is_cancelled| {
            _ = sender.send(catch_unwind(AssertUnwindSafe(|| job(is_cancelled))));
        }));
        if queue.spawned + 1 < thread_count() {
            queue.spawned += 1;
            drop(queue);
            let shared = self.0.clone();
            rayon_core::spawn(move || shared.work());
        }
        Task(receiver)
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
            let job = self.0.queue().jobs.pop_front();
            match job {
                Some(job) => job(&self.0.is_cancelled),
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
        while let Some(job) = queue.jobs.pop_front() {
            queue.running += 1;
            drop(queue);
            job(&self.is_cancelled);
            queue = self.queue();
            queue.running -= 1;
            self.has_finished_job.notify_one();
        }
        queue.spawned -= 1;
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
        let mut queue = self.0.queue();
        let waiting = std::mem::take(&mut queue.jobs);
        drop(self.0.has_finished_job.wait_while(queue, |queue| queue.running > 0));
        drop(waiting);
    }
}
