//! Matching regular expressions.

mod dialect;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fancy_regex::{Captures, Regex, RegexBuilder};
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, text_of};

use dialect::{Reading, translate};

builtins! {
    /// Matches has the groups of the `first` match of Pattern from Start on in Text, or of `all`.
    ext semidet Pure "$regex_matches"(In, In, In, In, In, Ground) => regex_matches;
    /// Drops the patterns that have been compiled.
    ext semidet Pure "$regex_flush"() => |_, []: [Cell; 0]| {
        cache().clear();
        Ok(true)
    };
}

const MOST_CACHED: usize = 128;

/// How often one search may backtrack. Only backreferences and lookaround need to.
const MOST_BACKTRACKS: usize = 10_000_000;

struct Compiled {
    pattern: String,
    modes: String,
    reading: Reading,
    regex: Arc<Regex>,
}

/// The patterns that any engine has compiled, the one that was used last at the end.
fn cache() -> MutexGuard<'static, Vec<Compiled>> {
    static CACHE: Mutex<Vec<Compiled>> = Mutex::new(Vec::new());
    CACHE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `modes` has the letters of `(?imsxU)`, `u` for Unicode, `A` for anchored and `D` for a strict `$`.
fn compiled(pattern: &str, modes: &str, text: &str) -> Result<Arc<Regex>, fancy_regex::Error> {
    let reading = Reading {
        is_unicode: modes.contains('u'),
        is_extended: modes.contains('x'),
        has_last_newline: text.ends_with('\n') && pattern.contains('$') && !modes.contains('D'),
        is_ascii_text: (pattern.contains(r"\b") || pattern.contains(r"\B")) && text.is_ascii(),
    };
    let is_it = |it: &Compiled| it.pattern == pattern && it.modes == modes && it.reading == reading;
    {
        let mut cache = cache();
        if let Some(position) = cache.iter().rposition(is_it) {
            let regex = cache[position].regex.clone();
            cache[position..].rotate_left(1);
            return Ok(regex);
        }
    }
    let flags = modes.chars().filter(|&mode| "imsxU".contains(mode));
    let mut source: String = flags.map(|flag| format!("(?{flag})")).collect();
    source += &translate(pattern, reading);
    let regex = Arc::new(RegexBuilder::new(&source).backtrack_limit(MOST_BACKTRACKS).build()?);
    let mut cache = cache();
    if cache.len() == MOST_CACHED {
        cache.remove(0);
    }
    let (pattern, modes) = (pattern.to_owned(), modes.to_owned());
    cache.push(Compiled { pattern, modes, reading, regex: regex.clone() });
    Ok(regex)
}

fn regex_matches(m: &mut Context, arguments: [Cell; 6]) -> Outcome {
    let [pattern, modes, text, start, which, matches] = arguments;
    let (pattern, modes) = (text_of(m, pattern, Accept::TEXT)?, text_of(m, modes, Accept::ATOM)?);
    let text = text_of(m, text, Accept::TEXT)?;
    let wants_all = m.expect_choice(which, "matches", &[("first", false), ("all", true)])?;
    let regex = compiled(&pattern, &modes, &text).map_err(|it| m.syntax_error(&it.to_string()))?;
    let chars = m.expect_natural(start)?;
    let bytes = text.char_indices().map(|it| it.0).chain([text.len()]).nth(chars);
    let mut from = bytes.ok_or_else(|| m.domain_error("offset", start))?;
    let (mut offset, mut found) = (Offset { bytes: from, chars }, Vec::new());
    while from <= text.len() {
        let search = regex.captures_from_pos(&*text, from);
        let Some(captures) = search.map_err(|_| m.resource_error("match_limit"))? else { break };
        let Some(whole) = captures.get(0).filter(|it| it.start() == from || !modes.contains('A'))
        else {
            break;
        };
        found.push(groups(m, &regex, &captures, &text, &mut offset)?);
        if !wants_all {
            break;
        }
        let next = text[whole.end()..].chars().next().map_or(1, char::len_utf8);
        let has_advanced = whole.end() > whole.start().max(from);
        from = if has_advanced { whole.end() } else { whole.end().max(from) + next };
    }
    m.unify_list(matches, &found, Cell::NIL)
}

/// One place in a text, from which the characters up to the next are counted.
struct Offset {
    bytes: usize,
    chars: usize,
}

impl Offset {
    fn move_to(&mut self, text: &str, bytes: usize) -> usize {
        let between = text[bytes.min(self.bytes)..bytes.max(self.bytes)].chars().count();
        self.chars = if bytes < self.bytes { self.chars - between } else { self.chars + between };
        self.bytes = bytes;
        self.chars
    }
}

/// A list of `group(Name, Start, Length, String)`, up to the last group that took part.
fn groups(
    m: &mut Context,
    regex: &Regex,
    captures: &Captures<str>,
    text: &str,
    offset: &mut Offset,
) -> Fallible<Cell> {
    let count = (0..captures.len()).rfind(|&it| captures.get(it).is_some()).map_or(0, |it| it + 1);
    let mut groups = Vec::new();
    for (index, name) in regex.capture_names().take(count).enumerate() {
        let capture = captures.get(index);
        let start = capture.map_or(0, |it| offset.move_to(text, it.start()));
        let content = capture.map_or("", |it| it.as_str());
        m.reserve_text(content.len() + 16 * count + 64)?;
        let name = name.map_or(Cell::small(index as i64), |name| m.atom(name));
        let [start, length] = [start, content.chars().count()].map(|it| Cell::small(it as i64));
        let content = m.new_string(content);
        groups.push(m.new_named("group", &[name, start, length, content]));
    }
    Ok(m.new_list(&groups))
}
