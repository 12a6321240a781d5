//! Runs a scheduler's jobs on threads, as the page does on workers.

use super::digest::Digest;
use super::folder::Folder;
use super::job::Job;
use super::scheduler::Scheduler;
use crate::Error;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Mutex, mpsc};
use std::thread;

/// Does all the work that a scheduler holds, and reports the share done after each job. With a `cache` folder it
/// takes what it can from there, and leaves its outputs there. Returns notes on the cache.
pub(crate) fn complete(
    scheduler: &mut Scheduler,
    threads: Option<NonZeroUsize>,
    cache: Option<&Path>,
    mut progress: impl FnMut(f64),
) -> Result<Vec<String>, Error> {
    let threads = count(threads);
    let folder = cache.map(Folder::open);
    let recalled = folder.as_ref().map(|folder| {
        scheduler.ids().into_iter().map(|backtest| recall(scheduler, backtest, threads, folder)).sum::<usize>()
    });
    let on_output = |scheduler: &Scheduler| progress(scheduler.total_progress().share);
    let computed = work_off(scheduler, threads, folder.as_ref(), on_output);
    let computed = computed.filter(|_| scheduler.total_progress().is_done).ok_or_else(Error::internal)?;
    let held = recalled.map(|held| format!("The cache held {held} of the study's {} parts.", held + computed));
    Ok(held.into_iter().chain(folder.and_then(Folder::close)).collect())
}

fn count(wanted: Option<NonZeroUsize>) -> usize {
    wanted.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get).min(256)
}

/// Gives a backtest the outputs that the folder holds, and returns their number.
fn recall(scheduler: &mut Scheduler, backtest: u32, threads: usize, folder: &Folder) -> usize {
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
fn work_off(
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
