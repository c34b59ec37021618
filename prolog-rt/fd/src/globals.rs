//! The propagators of `element/3`, `tuples_in/2`, `global_cardinality/2` and `cumulative/2`.

use dashu_int::IBig;
use prolog_rt_core::term::Cell;

use super::domain::{Domain, INF, SUP, shift};
use super::solver::{Solver, Step, require};
use super::state::{Propagator, items, new_chain};
use super::variable::{bounds, contains, domain, expect_operand, overlap, value};

/// A time from `start` up to `end`, in which tasks are certain to use `height` together.
struct Load {
    start: i64,
    end: i64,
    height: i128,
}

/// What is certain of a task.
struct Task {
    earliest: i64,
    latest: i64,
    duration: i64,
    height: i128,
}

impl Task {
    /// The time in which it runs wherever it starts. It may be empty.
    fn core(&self) -> (i64, i64) {
        let is_bounded = self.earliest != INF && self.latest != SUP;
        if is_bounded { (self.latest, self.earliest + self.duration) } else { (0, 0) }
    }

    /// What the other tasks use in a load.
    fn others(&self, load: &Load) -> i128 {
        let (start, end) = self.core();
        load.height - if start <= load.start && load.end <= end { self.height } else { 0 }
    }
}

fn profile(tasks: &[Task]) -> Vec<Load> {
    let mut changes = Vec::new();
    for task in tasks {
        let (start, end) = task.core();
        if start < end {
            changes.extend([(start, task.height), (end, -task.height)]);
        }
    }
    changes.sort_unstable_by_key(|change| change.0);
    let mut height = 0;
    let loads = changes.windows(2).map(|pair| {
        height += pair[0].1;
        Load { start: pair[0].0, end: pair[1].0, height }
    });
    loads.filter(|load| load.start < load.end && load.height > 0).collect()
}

impl Solver<'_> {
    pub fn element(&mut self, propagator: Propagator) -> Step {
        let (index, chosen) = (expect_operand(self.m, propagator.arg(0))?, propagator.arg(1));
        self.within(index, 1, propagator.len() as i64 - 2)?;
        let item = |position: i64| propagator.arg(position as usize + 1);
        if let Some(position) = value(index) {
            propagator.retire(self.m);
            return match (item(position), chosen.deref()) {
                (item, chosen) if item.is_var() && chosen.is_var() => {
                    require(self.m.unify(item, chosen))
                }
                (item, chosen) => self.equate(item, chosen),
            };
        }
        let (mut reachable, mut lost) = (Vec::new(), Vec::new());
        let ranges = domain(chosen).0.len();
        for position in domain(index).values() {
            self.spend(ranges)?;
            if overlap(item(position), chosen) {
                reachable.extend(domain(item(position)).ranges());
                self.m.reserve(2 * reachable.len())?;
            } else {
                lost.push((position, position));
            }
        }
        self.restrict(index, &Domain::union_of(lost).complement())?;
        self.restrict(chosen, &Domain::union_of(reachable))
    }

    pub fn table(&mut self, propagator: Propagator) -> Step {
        let mut rows = Vec::new();
        let mut has_lost_rows = false;
        for row in items(propagator.arg(0)) {
            let fits =
                row.arguments().iter().zip(propagator.args_from(1)).all(
                    |(&entry, term)| match value(entry) {
                        Some(entry) => contains(term, entry),
                        None => {
                            if term.is_var() {
                                overlap(term, entry)
                            } else {
                                self.m.identical(term, entry)
                            }
                        }
                    },
                );
            if fits { rows.push(row) } else { has_lost_rows = true }
        }
        require(!rows.is_empty())?;
        self.spend(rows.len() * propagator.len())?;
        if has_lost_rows {
            let rest = new_chain(self.m, &rows, Cell::NIL)?;
            propagator.replace(self.m, 0, rest);
        }
        for (column, term) in propagator.args_from(1).enumerate().filter(|(_, x)| x.is_var()) {
            if let [only] = rows[..] {
                self.fix(term, only.arguments()[column])?;
            } else {
                let entries = rows.iter().map(|row| bounds(row.arguments()[column]));
                self.restrict(term, &Domain::union_of(entries))?;
            }
        }
        Ok(())
    }

    pub fn count(&mut self, propagator: Propagator) -> Step {
        let (count, counted) = (propagator.arg(0), propagator.number(1));
        let (mut certain, mut possible) = (0, 0);
        for term in propagator.args_from(2).filter(|&term| contains(term, counted)) {
            certain += i64::from(!term.is_var());
            possible += 1;
        }
        self.within(count, certain, possible)?;
        let (least, most) = bounds(count);
        if certain == possible {
            propagator.retire(self.m);
        } else if most == certain || least == possible {
            for term in propagator.args_from(2).filter(|&x| x.is_var() && contains(x, counted)) {
                if most == certain {
                    self.remove(term, counted)?;
                } else {
                    self.fix(term, Cell::small(counted))?;
                }
            }
        }
        Ok(())
    }

    /// Keeps each task out of the times at which the others are certain to leave it no room.
    pub fn cumulative(&mut self, propagator: Propagator) -> Step {
        if propagator.args_from(1).all(Cell::is_integer) {
            return self.check_schedule(propagator);
        }
        let limit = i128::from(propagator.number(0));
        let parts = |task: usize| [1, 2, 3].map(|part| propagator.arg(3 * task + part));
        let read = |[start, duration, height]: [Cell; 3]| {
            let (earliest, latest) = bounds(start);
            Task { earliest, latest, duration: bounds(duration).0, height: bounds(height).0.into() }
        };
        let tasks: Vec<Task> = (0..(propagator.len() - 1) / 3).map(parts).map(read).collect();
        let loads = profile(&tasks);
        require(loads.iter().all(|load| load.height <= limit))?;
        for (number, task) in tasks.iter().enumerate().filter(|(_, task)| task.duration > 0) {
            self.spend(loads.len())?;
            let [start, _, height] = parts(number);
            let (core_start, core_end) = task.core();
            let beside =
                loads.iter().filter(|load| core_start <= load.start && load.end <= core_end);
            let crowd = beside.map(|load| task.others(load)).max().unwrap_or(0);
            self.at_most(height, (limit - crowd) as i64)?;
            if task.earliest != task.latest {
                let full = loads.iter().filter(|load| task.others(load) + task.height > limit);
                let barred = full.map(|load| (shift(load.start, 1 - task.duration), load.end - 1));
                let barred =
                    Domain::union_of(barred.filter(|range| range.0 != INF && range.1 < SUP - 1));
                self.restrict(start, &barred.complement())?;
            }
        }
        Ok(())
    }

    /// The exact test of a finished schedule.
    fn check_schedule(&mut self, propagator: Propagator) -> Step {
        let numbers: Vec<IBig> =
            propagator.args_from(1).map(|n| self.integer(n)).collect::<Step<_>>()?;
        let mut changes = Vec::new();
        for task in numbers.chunks_exact(3) {
            changes.extend([(task[0].clone(), task[2].clone()), (&task[0] + &task[1], -&task[2])]);
        }
        changes.sort_unstable();
        let mut room = IBig::from(propagator.number(0));
        changes.into_iter().try_for_each(|(_, change)| {
            room -= change;
            require(room >= IBig::ZERO)
        })
    }
}
