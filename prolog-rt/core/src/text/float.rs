//! Floats as text.

/// The one halfway float whose even digits do not read back. Floats lie twice as close below a power
/// of two as above it, and only at 2^-24 does half of the last digit fall between the two margins.
const UNEVEN_POWER: f64 = 1.0 / (1 << 24) as f64;

/// The shortest text that reads back as `value`, as `write/1` prints it.
pub fn format_float(value: f64) -> String {
    if value.is_nan() {
        return "1.5NaN".to_owned();
    }
    if value.is_infinite() {
        return if value < 0.0 { "-1.0Inf" } else { "1.0Inf" }.to_owned();
    }
    let sign = if value.is_sign_negative() { "-" } else { "" };
    let scientific = shortest(value.abs());
    let (mantissa, exponent) = parts(&scientific);
    let (first, rest) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let places = exponent.unsigned_abs() as usize;
    let fraction = if rest.is_empty() { "0" } else { rest };
    match exponent {
        ..-4 => format!("{sign}{first}.{fraction}e{exponent}"),
        -4..0 => format!("{sign}0.{}{first}{rest}", "0".repeat(places - 1)),
        _ if places < rest.len() => format!("{sign}{first}{}.{}", &rest[..places], &rest[places..]),
        0..15 => format!("{sign}{first}{rest:0<places$}.0"),
        _ => format!("{sign}{first}.{fraction}e+{exponent}"),
    }
}

/// The fewest digits that read back as `size`, with an exponent. Of two that are equally near, it
/// takes the even one, as SWI-Prolog does and Rust does not.
fn shortest(size: f64) -> String {
    let text = format!("{size:e}");
    let (mantissa, exponent) = parts(&text);
    let decimals = mantissa.len().saturating_sub(2);
    // Halfway, the exact digits end in a 5 one place further on. The lowest bit gives that place.
    let bits = size.to_bits();
    let lowest_bit = (bits >> 52) as i32 - 1075 + (bits | 1 << 52).trailing_zeros() as i32;
    let is_halfway = lowest_bit == exponent - decimals as i32 - 1;
    if is_halfway && size != UNEVEN_POWER { format!("{size:.decimals$e}") } else { text }
}

fn parts(scientific: &str) -> (&str, i32) {
    let (mantissa, exponent) = scientific.split_once('e').expect("the format has an exponent");
    (mantissa, exponent.parse().expect("the exponent is a number"))
}
