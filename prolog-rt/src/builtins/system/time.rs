//! The clock, and dates as terms.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::calendar::{Moment, days_since_1970};
use crate::interface::builtins;
use crate::machine::{Action, Context, Event, Fallible, Outcome};
use crate::stream::{self, StreamId, flush_stream};
use crate::term::{Cell, known};
use crate::text::{Accept, text_of};

builtins! {
    /// Stamp is the time in seconds since 1970.
    ext semidet System "get_time"(Ground) => get_time;
    /// Waits for a number of seconds.
    ext semidet System "sleep"(In) => sleep;
    /// Date is `date(Y, M, D, H, Mn, S, Offset, Name, Dst)` for Stamp in Zone: UTC or an offset.
    ext semidet Pure "stamp_date_time"(In, Ground, Ground) => stamp_date_time;
    /// Stamp is the time of a `date/9` or `date/3` term, whose fields may overflow.
    ext semidet Pure "date_time_stamp"(Any, Ground) => date_time_stamp;
    /// Writes a stamp or a date to Sink, by a template as in C's `strftime`.
    ext semidet Stream "format_time"(Any, In, In) => format_time;
    /// As format_time/3. The only locale is `posix`.
    ext semidet Stream "format_time"(Any, In, In, In) =>
        |m: &mut Context, [arguments @ .., locale]: [Cell; 4]| {
            m.expect_choice(locale, "locale", &[("posix", ())])?;
            format_time(m, arguments)
        };
}

/// The bound on stamps and on the fields of dates, within which no calculation overflows.
const LARGEST: f64 = 1e14;

/// Seconds since 1970.
pub(super) fn stamp_of(time: SystemTime) -> f64 {
    match time.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_secs_f64(),
        Err(before) => -before.duration().as_secs_f64(),
    }
}

fn get_time(m: &mut Context, [stamp]: [Cell; 1]) -> Outcome {
    let now = m.new_float(stamp_of(SystemTime::now()));
    Ok(m.unify(stamp, now))
}

fn expect_seconds(m: &mut Context, term: Cell) -> Fallible<f64> {
    let seconds = crate::arith::Number::of(term.deref()).map(|seconds| seconds.nearest_float());
    seconds.ok_or_else(|| m.expected("float", term))
}

fn in_range(m: &mut Context, value: f64) -> Fallible<f64> {
    if value.abs() <= LARGEST { Ok(value) } else { Err(m.representation_error("time")) }
}

fn sleep(m: &mut Context, [seconds]: [Cell; 1]) -> Outcome {
    let seconds = expect_seconds(m, seconds)?;
    if m.observer().is_some() {
        // No translation waits.
        return m.announce(Event::Acts(Action::Sleeps)).map(|()| true);
    }
    flush_stream(m, StreamId::USER_OUTPUT)?;
    let wait = Duration::try_from_secs_f64(seconds.clamp(0.0, LARGEST)).unwrap_or_default();
    let started = std::time::Instant::now();
    loop {
        let nap = m.watch().nap(wait.saturating_sub(started.elapsed()));
        let left = m.deadline().map(|end| end.saturating_duration_since(std::time::Instant::now()));
        std::thread::sleep(left.map_or(nap, |left| left.min(nap)));
        m.refuel()?;
        if started.elapsed() >= wait {
            return Ok(true);
        }
    }
}

fn stamp_date_time(m: &mut Context, [stamp, date, zone]: [Cell; 3]) -> Outcome {
    let stamp = expect_seconds(m, stamp).and_then(|stamp| in_range(m, stamp))?;
    let (local, utc, none) = (m.atom("local"), m.atom("UTC"), Cell::atom(known::MINUS));
    let (offset, name, summer) = if m.unify(zone, local) {
        (0, utc, Cell::atom(known::FALSE))
    } else if zone == utc {
        (0, utc, none)
    } else if zone.is_atom() {
        return Err(m.domain_error("timezone", zone));
    } else {
        (field(m, zone)?, none, none)
    };
    let at = Moment::new(stamp, offset);
    let [year, month, day, hour, minute, offset] =
        [at.year, at.month, at.day, at.hour, at.minute, offset].map(Cell::small);
    let second = m.new_float(at.second as f64 + at.fraction);
    let made = m.new_named("date", &[year, month, day, hour, minute, second, offset, name, summer]);
    Ok(m.unify(date, made))
}

/// An integer in a date. An unbound one is 0.
fn field(m: &mut Context, term: Cell) -> Fallible<i64> {
    let value = m.expect_clamped_or_var(term)?.unwrap_or(0);
    in_range(m, value as f64).map(|_| value)
}

/// The stamp and the offset of a date, if `term` is one.
fn stamp_of_date(m: &mut Context, term: Cell) -> Fallible<Option<(f64, i64)>> {
    let name = m.intern("date");
    let zero = Cell::small(0);
    let short = term.args_of(name).map(|[y, m, d]| [y, m, d, zero, zero, zero, zero, zero, zero]);
    let Some([year, month, day, hour, minute, second, offset, _, _]) = short.or(term.args_of(name))
    else {
        return Ok(None);
    };
    let from_one =
        |m: &mut Context, term: Cell| if term.deref().is_var() { Ok(1) } else { field(m, term) };
    m.expect_clamped(year)?;
    let days = days_since_1970(field(m, year)?, from_one(m, month)?, from_one(m, day)?);
    let offset = if offset.deref() == Cell::atom(known::MINUS) { 0 } else { field(m, offset)? };
    let whole = field(m, hour)? * 3600 + field(m, minute)? * 60 + offset;
    let second = if second.deref().is_var() { 0.0 } else { expect_seconds(m, second)? };
    Ok(Some((days as f64 * 86400.0 + whole as f64 + second, offset)))
}

fn date_time_stamp(m: &mut Context, [date, stamp]: [Cell; 2]) -> Outcome {
    let (seconds, _) = stamp_of_date(m, date)?.ok_or_else(|| m.expected("date", date))?;
    let seconds = in_range(m, seconds)?;
    let seconds = m.new_float(seconds);
    Ok(m.unify(stamp, seconds))
}

fn format_time(m: &mut Context, [sink, template, time]: [Cell; 3]) -> Outcome {
    let (sink, template) = (stream::expect_sink(m, sink)?, text_of(m, template, Accept::TEXT)?);
    let (stamp, offset) = match time.is_number() {
        true => (expect_seconds(m, time)?, 0),
        false => stamp_of_date(m, time)?.ok_or_else(|| m.expected("time", time))?,
    };
    let mut text = String::new();
    if let Err(unknown) = Moment::new(in_range(m, stamp)?, offset).write(&mut text, &template) {
        let culprit = m.atom(&unknown);
        return Err(m.existence_error("format", culprit));
    }
    stream::send_to_sink(m, sink, &text)
}
