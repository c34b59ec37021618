//! The local time zone. Without the feature `time-zones` it is UTC.

use prolog_rt_core::machine::{Context, Fallible};

/// What a zone is at some time.
pub(super) struct Zone {
    /// Seconds west of Greenwich.
    pub offset: i64,
    pub name: String,
    pub is_summer: bool,
}

/// The time at which a zone is wanted, in seconds since 1970.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "time-zones"), expect(dead_code))]
pub(super) enum When {
    Stamp(f64),
    /// As the zone's own clock shows it.
    Clock(f64),
}

#[cfg(not(feature = "time-zones"))]
pub(super) fn local_zone(_: &mut Context, _: When) -> Fallible<Zone> {
    Ok(Zone { offset: 0, name: "UTC".into(), is_summer: false })
}

#[cfg(feature = "time-zones")]
pub(super) fn local_zone(m: &mut Context, when: When) -> Fallible<Zone> {
    use jiff::Timestamp;
    use jiff::tz::TimeZone;

    use prolog_rt_core::machine::{Event, Outside};
    use prolog_rt_core::system::System;

    m.announce(Event::Asks(Outside::Environment))?;
    // Only the process's own `TZ` may name a file, so a program reads none that way.
    let zone = match m.part_mut::<System>().variable("TZ") {
        Some(value) if std::env::var("TZ").as_ref() != Ok(&value) => {
            let name = value.strip_prefix(':').unwrap_or(&value);
            TimeZone::get(name).or_else(|_| TimeZone::posix(name)).unwrap_or(TimeZone::UTC)
        }
        _ => TimeZone::try_system().unwrap_or(TimeZone::UTC),
    };
    // Beyond the years that the rules cover, the zone is as it is at their end.
    let (When::Stamp(seconds) | When::Clock(seconds)) = when;
    let seconds = seconds.floor().clamp(-3.7e11, 2.5e11) as i64;
    let mut stamp = Timestamp::from_second(seconds).unwrap_or_default();
    if let When::Clock(_) = when {
        let shown = TimeZone::UTC.to_datetime(stamp);
        stamp = zone.to_ambiguous_timestamp(shown).later().unwrap_or(stamp);
    }
    let found = zone.to_offset_info(stamp);
    let offset = -i64::from(found.offset().seconds());
    Ok(Zone { offset, name: found.abbreviation().to_owned(), is_summer: found.dst().is_dst() })
}
