//! Counting the calls of each predicate, for `run --profile`.

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Fallible, Outcome, Part, PartSlot};
use prolog_rt_core::stream::{self, StreamId};
use prolog_rt_core::term::{Atom, Cell};
use rustc_hash::FxHashMap;

builtins! {
    /// Counts a call of the predicate that an atom of the program names, and fails.
    ext semidet Pure "$count_call"(In) => count_call;
}

#[derive(Default)]
struct CallCounts {
    /// The calls so far, by the name of the predicate.
    calls: FxHashMap<Atom, u64>,
    /// What prints them. Only counting names it, so no other program links it.
    print: Option<fn(&mut Context) -> Fallible<()>>,
}

impl Part for CallCounts {
    const SLOT: PartSlot = PartSlot::Thread(5);

    fn initial(_: Dialect) -> CallCounts {
        CallCounts::default()
    }
}

fn count_call(m: &mut Context, [name]: [Cell; 1]) -> Outcome {
    let atom = m.expect_atom(name)?;
    // Any other atom could be reclaimed before the counts are printed.
    if atom.index() >= m.program().atoms.count() {
        return Err(m.domain_error("program_atom", name));
    }
    let counts = m.part_mut::<CallCounts>();
    counts.print = Some(print_counts);
    *counts.calls.entry(atom).or_default() += 1;
    Ok(false)
}

/// Prints the counts, if there are any, the largest first.
pub fn report_call_counts(m: &mut Context) -> Fallible<()> {
    m.part::<CallCounts>().print.map_or(Ok(()), |print| print(m))
}

fn print_counts(m: &mut Context) -> Fallible<()> {
    let counts = m.part::<CallCounts>().calls.iter();
    let mut counts: Vec<(u64, String)> =
        counts.map(|(&name, &count)| (count, m.text(name).to_string())).collect();
    counts.sort_by(|one, other| other.0.cmp(&one.0).then_with(|| one.1.cmp(&other.1)));
    let total: u64 = counts.iter().map(|(count, _)| count).sum();
    let heading = format!("{:>14}  {:>6}  predicate\n", "calls", "share");
    stream::write_text(m, StreamId::USER_ERROR, &heading)?;
    for (count, name) in counts {
        let share = 100.0 * count as f64 / total as f64;
        stream::write_text(
            m,
            StreamId::USER_ERROR,
            &format!("{count:>14}  {share:>5.1}%  {name}\n"),
        )?;
    }
    Ok(())
}
