//! The Gregorian calendar, and the directives of `strftime` in the POSIX locale.

use std::fmt::Write as _;

const DAY: i64 = 86400;
const WEEKDAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// The days from the start of 1970 to a date, whose month and day may be out of range.
pub(super) fn days_since_1970(year: i64, month: i64, day: i64) -> i64 {
    // In a year that starts in March the leap day comes last, and five months have 153 days.
    let (year, month) = (year + (month - 3).div_euclid(12), (month - 3).rem_euclid(12));
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    365 * year + leap_days + (153 * month + 2) / 5 + day - 719_469
}

/// The year that holds a day, counted from the start of 1970.
fn year_of(days: i64) -> i64 {
    let estimate = 1970 + (days * 400).div_euclid(146_097);
    (estimate..=estimate + 1)
        .rfind(|&year| days_since_1970(year, 1, 1) <= days)
        .unwrap_or(estimate - 1)
}

/// A time on the calendar and the clock of some zone.
pub(super) struct Moment {
    pub year: i64,
    pub month: i64,
    pub day: i64,
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
    pub fraction: f64,
    /// Days since the start of 1970.
    days: i64,
    stamp: i64,
    /// Seconds west of Greenwich.
    offset: i64,
    /// What the zone is called, if that is known.
    pub zone_name: Option<String>,
}

impl Moment {
    pub fn new(stamp: f64, offset: i64) -> Moment {
        let (whole, fraction) = (stamp.floor() as i64, stamp - stamp.floor());
        let (days, time) = ((whole - offset).div_euclid(DAY), (whole - offset).rem_euclid(DAY));
        let year = year_of(days);
        let month = (2..=12).rfind(|&month| days_since_1970(year, month, 1) <= days).unwrap_or(1);
        let day = days - days_since_1970(year, month, 0);
        let (hour, minute, second) = (time / 3600, time / 60 % 60, time % 60);
        Moment {
            year,
            month,
            day,
            hour,
            minute,
            second,
            fraction,
            days,
            stamp: whole,
            offset,
            zone_name: None,
        }
    }

    /// Appends `template` with its directives replaced, or returns one that does not exist.
    pub fn write(&self, out: &mut String, template: &str) -> Result<(), String> {
        let mut rest = template;
        while let Some((text, after)) = rest.split_once('%') {
            out.push_str(text);
            let unmodified = after.trim_start_matches(|c| matches!(c, '0'..='9' | ':' | 'E' | 'O'));
            let mut characters = unmodified.chars();
            let letter = characters.next().ok_or("%")?;
            self.directive(out, letter, &after[..after.len() - unmodified.len()])?;
            rest = characters.as_str();
        }
        out.push_str(rest);
        Ok(())
    }

    fn directive(&self, out: &mut String, letter: char, modifier: &str) -> Result<(), String> {
        let weekday = (self.days + 4).rem_euclid(7);
        let since_monday = (weekday + 6) % 7;
        let in_year = self.days - days_since_1970(self.year, 1, 1);
        // A week of ISO 8601 belongs to the year of its Thursday.
        let thursday = self.days - since_monday + 3;
        let week_year = year_of(thursday);
        let (day_name, month_name) = (WEEKDAYS[weekday as usize], MONTHS[self.month as usize - 1]);
        let clock_hour = (self.hour + 11) % 12 + 1;
        let _ = match letter {
            'a' => out.write_str(&day_name[..3]),
            'A' => out.write_str(day_name),
            'b' | 'h' => out.write_str(&month_name[..3]),
            'B' => out.write_str(month_name),
            'c' | '+' => return self.write(out, "%a %b %e %T %Y"),
            'C' => write!(out, "{:02}", self.year.div_euclid(100)),
            'd' => write!(out, "{:02}", self.day),
            'D' | 'x' => return self.write(out, "%m/%d/%y"),
            'e' => write!(out, "{:2}", self.day),
            'f' => {
                let digits = modifier.parse().unwrap_or(6).min(15);
                let scale = 10_f64.powi(digits as i32);
                write!(out, "{:0digits$}", (self.fraction * scale).round().min(scale - 1.0))
            }
            'F' => return self.write(out, "%Y-%m-%d"),
            'g' => write!(out, "{:02}", week_year.rem_euclid(100)),
            'G' => write!(out, "{week_year}"),
            'H' => write!(out, "{:02}", self.hour),
            'I' => write!(out, "{clock_hour:02}"),
            'j' => write!(out, "{:03}", in_year + 1),
            'k' => write!(out, "{:2}", self.hour),
            'l' => write!(out, "{clock_hour:2}"),
            'm' => write!(out, "{:02}", self.month),
            'M' => write!(out, "{:02}", self.minute),
            'n' => out.write_char('\n'),
            'p' => out.write_str(if self.hour < 12 { "AM" } else { "PM" }),
            'P' => out.write_str(if self.hour < 12 { "am" } else { "pm" }),
            'r' => return self.write(out, "%I:%M:%S %p"),
            'R' => return self.write(out, "%H:%M"),
            's' => write!(out, "{}", self.stamp),
            'S' => write!(out, "{:02}", self.second),
            't' => out.write_char('\t'),
            'T' | 'X' => return self.write(out, "%H:%M:%S"),
            'u' => write!(out, "{}", since_monday + 1),
            'U' => write!(out, "{:02}", (in_year + 7 - weekday) / 7),
            'V' => write!(out, "{:02}", (thursday - days_since_1970(week_year, 1, 1)) / 7 + 1),
            'w' => write!(out, "{weekday}"),
            'W' => write!(out, "{:02}", (in_year + 7 - since_monday) / 7),
            'y' => write!(out, "{:02}", self.year.rem_euclid(100)),
            'Y' => write!(out, "{}", self.year),
            'Z' if self.zone_name.is_some() || self.offset == 0 => {
                out.write_str(self.zone_name.as_deref().unwrap_or("UTC"))
            }
            'z' | 'Z' => {
                let (sign, minutes) =
                    (if self.offset > 0 { '-' } else { '+' }, self.offset.abs() / 60);
                let colon = if modifier == ":" { ":" } else { "" };
                write!(out, "{sign}{:02}{colon}{:02}", minutes / 60, minutes % 60)
            }
            '%' => out.write_char('%'),
            _ => return Err(format!("%{letter}")),
        };
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_day_of_eight_centuries_converts_back() {
        for days in -146_097..146_097 {
            let at = Moment::new((days * DAY) as f64, 0);
            assert!((1..=31).contains(&at.day));
            assert_eq!(days_since_1970(at.year, at.month, at.day), days);
        }
    }
}
