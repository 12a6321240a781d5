//! Runs a scheduler's jobs on threads, as the page does on workers.

use super::digest::Digest;
use super::folder::Folder;
use super::job::Job;
use super::scheduler::Scheduler;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, mpsc};
use std::thread;

pub(super) fn count(wanted: Option<NonZeroUsize>) -> usize {
    wanted.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get).min(256)
}

/// Gives a run the outputs that the folder holds, and returns their number.
pub(super) fn recall(scheduler: &mut Scheduler, backtest: u32, threads: usize, folder: &Folder) -> usize {
    let wanted = Mutex::new(scheduler.wanted(backtest));
    let next = || wanted.lock().ok()?.pop();
    let (send, found) = mpsc::channel();
    thread::scope(|scope| {
        for send in vec![send; threads] {
            let outputs = std::iter::from_fn(next).filter_map(|address| Some((address, folder.read(address)?)));
            scope.spawn(move || outputs.for_each(|output| drop(send.send(output))));
        }
        found.into_iter().map(|(address, output)| scheduler.finish(address, output)).count()
    })
}

/// Calls `on_output` after each job. Returns their number, or none if one of them panicked.
pub(super) fn work_off(
    scheduler: &mut Scheduler,
    threads: usize,
    folder: Option<&Folder>,
    mut on_output: impl FnMut(&Scheduler),
) -> Option<usize> {
    let ((send_job, jobs), (send_output, outputs)) = (mpsc::channel::<(Digest, Job)>(), mpsc::channel());
    let jobs = Mutex::new(jobs);
    let next_job = || jobs.lock().ok()?.recv().ok();
    thread::scope(|scope| {
        let send_job = send_job;
        for _ in 0..threads {
            scope.spawn(|| {
                while let Some((address, job)) = next_job() {
                    // A panic must come back as an answer, or the study would wait for ever.
                    let output = catch_unwind(AssertUnwindSafe(|| job.run())).ok();
                    folder.zip(output.as_ref()).inspect(|(folder, output)| folder.write(address, output));
                    let _ = send_output.send((address, output));
                }
            });
        }
        let (mut under_way, mut done) = (0, 0);
        loop {
            while let Some(job) = (under_way <= threads).then(|| scheduler.next_job()).flatten() {
                under_way += usize::from(send_job.send(job).is_ok());
            }
            if under_way == 0 {
                return Some(done);
            }
            let (address, output) = outputs.recv().ok()?;
            scheduler.finish(address, output?);
            (under_way, done) = (under_way - 1, done + 1);
            on_output(scheduler);
        }
    })
}
