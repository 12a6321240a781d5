//! The tasks that a plan needs, and the order to take them in.

use super::backtest::Backtest;
use super::calendar::blocks;
use super::digest::{Digest, digest};
use super::plan::Entry;
use super::specification::Specification;
use super::task::{Key, Measure, Task, Work, importance_key, models_key, terms_key};
use crate::math::CompactSort;
use crate::methods::Role;
use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

/// The time of verifying a block, as a multiple of a plain EMOS fit's.
const VERIFYING_COST: f64 = 0.2;
/// The rank of the references' tasks, which need no fit.
pub(super) const REFERENCE_RANK: f64 = 0.0;

/// The tasks that give a measure of every method that it applies to. The scores bring the fits with them.
pub(super) fn of_measure(backtest: &Backtest, measure: Measure) -> Vec<Task> {
    let mut list = TaskList::new(backtest);
    if measure != Measure::Scores {
        backtest.measured_rows(measure).for_each(|method| list.verify(method, measure));
        return list.tasks;
    }
    // Slow methods come last, so that they hold up no others.
    let mut entries: Vec<(usize, &Entry)> = backtest.entries().iter().enumerate().collect();
    entries.compact_sort_by(|(_, a), (_, b)| rank(a).total_cmp(&rank(b)));
    for (method, entry) in entries {
        let earlier = list.tasks.len();
        if let Some(specification) = &entry.specification {
            list.fit(specification, backtest.plan().wanted.clone(), entry.method.descriptor().cost);
        }
        list.verify(method, Measure::Scores);
        list.tasks[earlier..].iter_mut().for_each(|task| task.rank = rank(entry));
    }
    if let Some(pool) = backtest.plan().pool_of_models().and_then(|row| backtest.entries()[row].specification.as_ref())
    {
        list.importance(pool);
    }
    list.tasks
}

/// The tasks that give the models of the last date, for one fit and for its components.
pub(super) fn of_models(backtest: &Backtest, specification: &Arc<Specification>) -> Vec<Task> {
    let dates = backtest.calendar().days.len();
    let last_block = blocks(0..dates).end - 1;
    let mut list = TaskList::new(backtest);
    list.fit(specification, dates - 1..dates, 1.0);
    // The fit's own task comes last, and only its models are wanted.
    let needs = list.tasks.pop().map(|task| task.needs).unwrap_or_default();
    list.add((models_key(specification), last_block), needs, Work::KeepModels(specification.clone()), 1.0);
    for component in specification.components() {
        list.add((models_key(component), last_block), Vec::new(), Work::KeepModels(component.clone()), 1.0);
    }
    list.tasks
}

fn rank(entry: &Entry) -> f64 {
    if entry.method.role() == Role::Reference { REFERENCE_RANK } else { entry.method.descriptor().cost.max(1.0) }
}

/// Tasks in an order in which each follows those that it needs.
struct TaskList<'a> {
    backtest: &'a Backtest,
    tasks: Vec<Task>,
    /// The fits and terms that have a task already, since methods share their components.
    seen: HashSet<Key>,
}

impl<'a> TaskList<'a> {
    fn new(backtest: &'a Backtest) -> Self {
        Self { backtest, tasks: Vec::new(), seen: HashSet::new() }
    }

    fn add(&mut self, key: Key, needs: Vec<Key>, work: Work, cost: f64) {
        self.tasks.push(Task { key, address: self.backtest.address(key), needs, work, cost, rank: f64::INFINITY });
    }

    fn verify(&mut self, method: usize, measure: Measure) {
        let keys = self.backtest.keys(method);
        for block in blocks(self.backtest.dates()) {
            let needs = keys.fits.iter().map(|&fit| (fit, block)).collect();
            self.add((keys.of(measure), block), needs, Work::Verify(method, measure), VERIFYING_COST);
        }
    }

    /// Adds the fits that forecast these dates, after all that they learn from.
    fn fit(&mut self, specification: &Arc<Specification>, dates: Range<usize>, cost: f64) {
        let calendar = self.backtest.calendar();
        let own = digest(specification);
        let own_blocks = blocks(dates.start.max(specification.first_date(calendar))..dates.end);
        let new: Vec<usize> = own_blocks.filter(|&block| self.seen.insert((own, block))).collect();
        let (Some(&first), Some(&last)) = (new.first(), new.last()) else { return };

        let source_dates = |block: usize| specification.source_dates(calendar, block);
        let needed = source_dates(first).start..source_dates(last).end;
        for (_, source) in &specification.sources {
            self.fit(source, needed.clone(), 1.0);
        }
        let mut read: Vec<Digest> = Vec::new();
        if specification.reads_sources() {
            read.extend(specification.sources.iter().map(|(_, source)| digest(source)));
        }
        if specification.takes_terms() {
            read.push(terms_key(specification));
            self.terms(specification, needed);
        }
        for block in new {
            let of_source = |&source: &Digest| blocks(source_dates(block)).map(move |block| (source, block));
            self.add((own, block), read.iter().flat_map(of_source).collect(), Work::Fit(specification.clone()), cost);
        }
    }

    /// The pool's own fits must have been added, since they bring the terms.
    fn importance(&mut self, pool: &Arc<Specification>) {
        let (own, terms) = (importance_key(pool), terms_key(pool));
        for block in blocks(self.backtest.dates()) {
            let needs =
                blocks(pool.source_dates(self.backtest.calendar(), block)).map(|block| (terms, block)).collect();
            self.add((own, block), needs, Work::Importance(pool.clone()), 1.0);
        }
    }

    fn terms(&mut self, pool: &Arc<Specification>, dates: Range<usize>) {
        let own = terms_key(pool);
        let components: Vec<Digest> = pool.components().map(digest).collect();
        for block in blocks(dates) {
            if self.seen.insert((own, block)) {
                let needs = components.iter().map(|&component| (component, block)).collect();
                self.add((own, block), needs, Work::Terms(pool.clone()), 0.0);
            }
        }
    }
}
