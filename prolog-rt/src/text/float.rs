//! Floats as text.

/// The shortest text that reads back as `value`, as `write/1` prints it.
pub(crate) fn format_float(value: f64) -> String {
    if value.is_nan() {
        return "1.5NaN".to_owned();
    }
    if value.is_infinite() {
        return if value < 0.0 { "-1.0Inf" } else { "1.0Inf" }.to_owned();
    }
    let size = value.abs();
    let with_point = |digits: &str| match digits.contains('.') {
        true => digits.to_owned(),
        false => format!("{digits}.0"),
    };
    if size == 0.0 || (1e-4..1e15).contains(&size) {
        return with_point(&value.to_string());
    }
    let scientific = format!("{value:e}");
    let (digits, exponent) = scientific.split_once('e').expect("the format has an exponent");
    let plus = if exponent.starts_with('-') { "" } else { "+" };
    format!("{}e{plus}{exponent}", with_point(digits))
}
