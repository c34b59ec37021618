//! The clock, and dates as terms.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Action, Context, Event, Fallible, Outcome};
use prolog_rt_core::stream::{self, StreamId, flush_stream};
use prolog_rt_core::term::{Cell, known};
use prolog_rt_core::text::{Accept, text_of};

use super::calendar::{Moment, days_since_1970};
use super::zones::{When, local_zone};
use crate::threads::waiting::nap;

builtins! {
    /// Stamp is the time in seconds since 1970.
    ext semidet System "get_time"(Ground) => get_time;
    /// Waits for a number of seconds.
    ext semidet System "sleep"(In) => sleep;
    /// Date is `date(Y, M, D, H, Mn, S, Offset, Name, Dst)` for Stamp in Zone: `local`, `UTC` or an offset.
    ext semidet System "stamp_date_time"(In, Ground, Ground) => stamp_date_time;
    /// Stamp is the time of a `date/9` or `date/3` term, whose fields may overflow. Without an offset it is local.
    ext semidet System "date_time_stamp"(Any, Ground) => date_time_stamp;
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

/// A stamp beyond this has its date. SWI-Prolog stops about there too, and programs rely on that.
const FARTHEST: f64 = 9e18;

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
    let seconds =
        prolog_rt_core::arith::Number::of(term.deref()).map(|seconds| seconds.nearest_float());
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
        nap(m, wait.saturating_sub(started.elapsed()))?;
        if started.elapsed() >= wait {
            return Ok(true);
        }
    }
}

fn stamp_date_time(m: &mut Context, [stamp, date, zone]: [Cell; 3]) -> Outcome {
    let stamp = expect_seconds(m, stamp)?.clamp(-FARTHEST, FARTHEST);
    if stamp.is_nan() {
        return Err(m.representation_error("time"));
    }
    let (local, utc, none) = (m.atom("local"), m.atom("UTC"), Cell::atom(known::MINUS));
    let (offset, name, summer) = if m.unify(zone, local) {
        let zone = local_zone(m, When::Stamp(stamp))?;
        (zone.offset, m.atom(&zone.name), truth(zone.is_summer))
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

fn truth(holds: bool) -> Cell {
    Cell::atom(if holds { known::TRUE } else { known::FALSE })
}

/// What a date stands for.
struct Dated {
    stamp: f64,
    offset: i64,
    zone_name: Option<String>,
    /// The last three fields of a local `date/9`, each with its value.
    local_fields: Option<[[Cell; 2]; 3]>,
}

/// The meaning of `term`, if it is a date.
fn dated(m: &mut Context, term: Cell) -> Fallible<Option<Dated>> {
    let date = m.intern("date");
    let (zero, free) = (Cell::small(0), [(); 3].map(|()| m.new_var()));
    let short =
        term.args_of(date).map(|[y, m, d]| [y, m, d, zero, zero, zero, free[0], free[1], free[2]]);
    let Some(fields) = short.or(term.args_of(date)) else { return Ok(None) };
    let [year, month, day, hour, minute, second, offset, name, summer] = fields.map(Cell::deref);
    let from_one = |m: &mut Context, term: Cell| if term.is_var() { Ok(1) } else { field(m, term) };
    m.expect_clamped(year)?;
    let days = days_since_1970(field(m, year)?, from_one(m, month)?, from_one(m, day)?);
    let whole = field(m, hour)? * 3600 + field(m, minute)? * 60;
    let second = if second.is_var() { 0.0 } else { expect_seconds(m, second)? };
    let stamp_at = |offset: i64| days as f64 * 86400.0 + (whole + offset) as f64 + second;
    let zone_name =
        name.as_atom().filter(|&it| it != known::MINUS).map(|it| m.text(it).to_string());
    if offset.is_var() && zone_name.as_deref() != Some("UTC") {
        let shown = in_range(m, stamp_at(0))?;
        let zone = local_zone(m, When::Clock(shown))?;
        let found = [Cell::small(zone.offset), m.atom(&zone.name), truth(zone.is_summer)];
        let local_fields = Some([[offset, found[0]], [name, found[1]], [summer, found[2]]]);
        let (offset, zone_name) = (zone.offset, Some(zone.name));
        return Ok(Some(Dated { stamp: stamp_at(offset), offset, zone_name, local_fields }));
    }
    let offset = if offset == Cell::atom(known::MINUS) { 0 } else { field(m, offset)? };
    Ok(Some(Dated { stamp: stamp_at(offset), offset, zone_name, local_fields: None }))
}

fn date_time_stamp(m: &mut Context, [date, stamp]: [Cell; 2]) -> Outcome {
    let dated = dated(m, date)?.ok_or_else(|| m.expected("date", date))?;
    let seconds = in_range(m, dated.stamp)?;
    let seconds = m.new_float(seconds);
    let mut fields = dated.local_fields.into_iter().flatten();
    Ok(fields.all(|[field, value]| !field.is_var() || m.unify(field, value))
        && m.unify(stamp, seconds))
}

fn format_time(m: &mut Context, [sink, template, time]: [Cell; 3]) -> Outcome {
    let (sink, template) = (stream::expect_sink(m, sink)?, text_of(m, template, Accept::TEXT)?);
    let dated = if time.is_number() {
        let stamp = expect_seconds(m, time).and_then(|stamp| in_range(m, stamp))?;
        let zone = local_zone(m, When::Stamp(stamp))?;
        Dated { stamp, offset: zone.offset, zone_name: Some(zone.name), local_fields: None }
    } else {
        dated(m, time)?.ok_or_else(|| m.expected("time", time))?
    };
    let (mut moment, mut text) =
        (Moment::new(in_range(m, dated.stamp)?, dated.offset), String::new());
    moment.zone_name = dated.zone_name;
    if let Err(unknown) = moment.write(&mut text, &template) {
        let culprit = m.atom(&unknown);
        return Err(m.existence_error("format", culprit));
    }
    stream::send_to_sink(m, sink, &text)
}
