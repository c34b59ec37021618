//! From a pattern as PCRE reads it to one that means the same to `fancy-regex`.

const WORD: &str = "[0-9A-Za-z_]";

/// What the translation depends on besides the pattern.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Reading {
    /// Whether `\w`, `\d`, `\s` and `\b` know more than ASCII.
    pub is_unicode: bool,
    pub is_extended: bool,
    /// Whether `$` must also match before a last newline. That rules out the fast matcher.
    pub has_last_newline: bool,
    /// Whether the text is all ASCII, so that the fast `\b` is right.
    pub is_ascii_text: bool,
}

pub(super) fn translate(pattern: &str, reading: Reading) -> String {
    let (mut out, mut rest, mut in_class) = (String::new(), pattern, false);
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        match character {
            '\\' => rest = escape(&mut out, rest, in_class, reading),
            '[' if !in_class => {
                in_class = true;
                out.push('[');
                if let Some(after) = rest.strip_prefix('^') {
                    out.push('^');
                    rest = after;
                }
                if let Some(after) = rest.strip_prefix(']') {
                    literal(&mut out, ']');
                    rest = after;
                }
            }
            '[' => match posix_class(rest) {
                Some(length) => {
                    out.extend(["[", &rest[..length]]);
                    rest = &rest[length..];
                }
                None => literal(&mut out, '['),
            },
            ']' if in_class => {
                in_class = false;
                out.push(']');
            }
            // Doubled they would be operations on sets, and the last two would count as layout.
            '&' | '~' | ' ' | '#' if in_class => literal(&mut out, character),
            '-' if in_class && (out.ends_with('-') || out.ends_with('[')) => literal(&mut out, '-'),
            '#' if reading.is_extended => rest = rest.split_once('\n').map_or("", |parts| parts.1),
            '$' if !in_class && reading.has_last_newline => out.push_str(r"(?:$|(?=\n\z))"),
            _ => out.push(character),
        }
    }
    out
}

/// The length of the rest of a class such as `[:alpha:]`.
fn posix_class(rest: &str) -> Option<usize> {
    let name = rest.strip_prefix(':')?;
    let after = name.trim_start_matches(|it: char| it.is_ascii_lowercase() || it == '^');
    after.strip_prefix(":]").map(|after| rest.len() - after.len())
}

fn literal(out: &mut String, character: char) {
    out.push_str(&format!("\\x{{{:x}}}", u32::from(character)));
}

/// Translates what follows a backslash, and gives the pattern after it.
fn escape<'p>(out: &mut String, pattern: &'p str, in_class: bool, reading: Reading) -> &'p str {
    let mut characters = pattern.chars();
    let Some(letter) = characters.next() else {
        out.push('\\');
        return "";
    };
    let rest = characters.as_str();
    let members = match letter.to_ascii_lowercase() {
        'd' if !reading.is_unicode => "0-9",
        's' if !reading.is_unicode => r"\t-\r\x20",
        'w' if !reading.is_unicode => &WORD[1..WORD.len() - 1],
        'h' => r"\t\p{Zs}",
        'v' => r"\n-\r\x{85}\x{2028}\x{2029}",
        _ => "",
    };
    match letter {
        _ if !members.is_empty() => {
            out.extend([if letter.is_ascii_uppercase() { "[^" } else { "[" }, members, "]"]);
        }
        'Q' => {
            let (quoted, after) = rest.split_once(r"\E").unwrap_or((rest, ""));
            quoted.chars().for_each(|character| literal(out, character));
            return after;
        }
        'E' => {}
        'b' if in_class => literal(out, '\x08'),
        'b' | 'B' if !reading.is_unicode && !reading.is_ascii_text => {
            let (after_word, elsewhere) = if letter == 'b' { ('!', '=') } else { ('=', '!') };
            out.push_str(&format!(
                "(?:(?<={WORD})(?{after_word}{WORD})|(?<!{WORD})(?{elsewhere}{WORD}))"
            ));
        }
        'Z' if !in_class => out.push_str(r"(?=\n?\z)"),
        '0' => {
            let count = rest.bytes().take(2).take_while(|it| matches!(it, b'0'..=b'7')).count();
            literal(out, u8::from_str_radix(&rest[..count], 8).unwrap_or(0).into());
            return &rest[count..];
        }
        _ if letter.is_ascii_alphanumeric() => out.extend(['\\', letter]),
        _ => literal(out, letter),
    }
    rest
}
