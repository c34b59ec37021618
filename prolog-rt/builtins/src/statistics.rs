//! Measuring time and memory.

use std::time::{Duration, Instant};

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Outcome, Part, PartSlot};
use prolog_rt_core::os::Facility;
use prolog_rt_core::os::clock::{cpu_seconds, epoch_seconds};
use prolog_rt_core::term::Cell;
use prolog_rt_load::Loading;

use super::threads::thread_counts;

builtins! {
    /// Value is the current measure of Key, such as `runtime`, `cputime`, `walltime` or `memory`.
    ext semidet System "statistics"(In, Ground) => statistics;
}

/// The keys that read a clock.
const CLOCK_KEYS: [&str; 7] =
    ["runtime", "walltime", "real_time", "cputime", "process_cputime", "epoch", "process_epoch"];

/// The last reading of each key that also gives a difference.
#[derive(Default)]
struct Stopwatch {
    runtime: i64,
    walltime: i64,
    real_time: i64,
    /// Until then, `runtime` is still right.
    runtime_holds_until: Option<Instant>,
}

impl Stopwatch {
    /// The processor time in milliseconds. Reading it takes a call of the system, which is saved
    /// while too little time has passed for it to have reached the next millisecond.
    fn read_runtime(&mut self) -> f64 {
        let now = Instant::now();
        if self.runtime_holds_until.is_some_and(|end| now < end) {
            return self.runtime as f64;
        }
        let runtime = cpu_seconds() * 1e3;
        let left = Duration::from_nanos(((1.0 - runtime.fract()) * 1e6) as u64);
        self.runtime_holds_until = Some(now + left);
        runtime
    }
}

impl Part for Stopwatch {
    const SLOT: PartSlot = PartSlot::Thread(4);

    fn initial(_: Dialect) -> Stopwatch {
        Stopwatch::default()
    }
}

fn statistics(m: &mut Context, [key, value]: [Cell; 2]) -> Outcome {
    let name = m.expect_atom(key)?;
    let name = m.text(name);
    if CLOCK_KEYS.contains(&&*name) {
        m.require(Facility::Clock)?;
    }
    let measure = time_measure(m, &name).or_else(|| memory_measure(m, &name));
    let measure = measure.ok_or_else(|| m.domain_error("statistics_key", key))?;
    Ok(m.unify(value, measure))
}

fn time_measure(m: &mut Context, key: &str) -> Option<Cell> {
    let started = m.start_time();
    let elapsed = || started.map_or(0.0, |started| started.elapsed().as_secs_f64());
    let watch = m.part_mut::<Stopwatch>();
    let (now, last) = match key {
        "runtime" => (watch.read_runtime(), &mut watch.runtime),
        "walltime" => (elapsed() * 1e3, &mut watch.walltime),
        "real_time" => (epoch_seconds(), &mut watch.real_time),
        "system_time" => return Some(m.new_list(&[Cell::small(0); 2])),
        "cputime" | "process_cputime" => return Some(m.new_float(cpu_seconds())),
        "epoch" | "process_epoch" => return Some(m.new_float(epoch_seconds() - elapsed())),
        "gctime" => return Some(m.new_float(m.collector_totals().time.as_secs_f64())),
        "inferences" => return Some(m.new_int(m.inferences() as i64)),
        _ => return None,
    };
    let now = now as i64;
    let since = now - std::mem::replace(last, now);
    Some(m.new_list(&[now, since].map(Cell::small)))
}

fn memory_measure(m: &mut Context, key: &str) -> Option<Cell> {
    let (usage, totals, atoms) = (m.usage(), m.collector_totals(), m.atoms());
    let free = m.stack_limit().saturating_sub(usage.total());
    let numbers: &[usize] = match key {
        "global" | "globalused" => &[usage.heap],
        "local" | "localused" => &[usage.stack],
        "trail" | "trailused" => &[usage.trail],
        "stack" => &[usage.total()],
        "stack_limit" => &[m.stack_limit()],
        "global_stack" => &[usage.heap, free],
        "local_stack" => &[usage.stack, free],
        "stacks" => &[usage.heap, usage.stack],
        "memory" | "core" => &[usage.total() + atoms.bytes(), free],
        "atoms" => &[atoms.count()],
        "atom_space" => &[atoms.bytes()],
        "collections" => &[totals.collections],
        // These two may outgrow an address.
        "collected" => return Some(Cell::small(totals.freed_bytes as i64)),
        "garbage_collection" => {
            let (count, time) = (totals.collections as i64, totals.time.as_millis() as i64);
            let numbers = [count, totals.freed_bytes as i64, time, free as i64];
            return Some(m.new_list(&numbers.map(Cell::small)));
        }
        "threads" => &[thread_counts(m)[0]],
        "threads_created" => &[thread_counts(m)[1]],
        "threads_peak" => &[thread_counts(m)[2]],
        "engines" => &[m.coroutine_counts()[0]],
        "engines_created" => &[m.coroutine_counts()[1]],
        "table_space_used" => &[m.table_bytes()],
        // Stacks never move.
        "global_shifts" | "local_shifts" | "trail_shifts" => &[0],
        "stack_shifts" => &[0, 0, 0],
        "heapused" => &[m.database().stored_bytes() + atoms.bytes()],
        "program" => &[m.database().stored_bytes(), 0],
        "modules" => &[m.database().modules().len()],
        "predicates" => &[m.database().listed().filter(|it| it.is_defined()).count()],
        "clauses" => &[m.database().listed().map(|it| it.clause_count()).sum()],
        "errors" => &[m.part::<Loading>().halting.errors],
        "warnings" => &[m.part::<Loading>().halting.warnings],
        _ => return None,
    };
    let cells: Vec<Cell> = numbers.iter().map(|&number| Cell::small(number as i64)).collect();
    Some(if let [only] = cells[..] { only } else { m.new_list(&cells) })
}
