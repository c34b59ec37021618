//! Ciao's assertions and PlDoc's mode lines. They are only read here; the translator interprets them.

use std::ops::Range;

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interface::{arguments, arguments_of, name_of};
use prolog_rt_core::library::Library;
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::{Cell, Functor, known};
use prolog_rt_syntax::Specifier::{self, Fx, Fy, Xf, Xfx, Yfx};
use prolog_rt_syntax::{self as syntax, Operators, ReadOptions, Reading};

use super::directives::prefix_word;
use super::expansion::{defines, has_term_hook};
use super::files::load_library;
use super::modules::import_predicate;
use super::reading::Names;
use super::recording::flatten_with_names;
use super::state::Loading;
use super::{Declaration, Place};

const KINDS: &str = "pred calls success comp prop decl exit test texec regtype entry modedef";
const STATUSES: &str = "check trust true checked false";

/// The predicates of `library(basic_props)`.
const BASIC_TYPES: [(&str, usize); 15] = [
    ("term", 1),
    ("int", 1),
    ("bigint", 1),
    ("nnegint", 1),
    ("flt", 1),
    ("num", 1),
    ("atm", 1),
    ("boolean", 1),
    ("struct", 1),
    ("gnd", 1),
    ("constant", 1),
    ("character_code", 1),
    ("list", 1),
    ("list", 2),
    ("pair", 3),
];

type Table = &'static [(u16, Specifier, &'static str)];

const CIAO_OPERATORS: Table = &[
    (1150, Fx, KINDS),
    (1150, Xfx, KINDS),
    (978, Xfx, "::"),
    (975, Xfx, "=>"),
    (550, Xfx, ":"),
    (500, Yfx, "#"),
    (500, Fy, "++ --"),
    (500, Fx, "? @ ---"),
];

const PLDOC_OPERATORS: Table = &[(750, Xf, "..."), (650, Fx, MARKS), (200, Xf, "//")];

const MARKS: &str = "+ - ++ -- ? : @ !";
const DETERMINISMS: &str = "det semidet nondet multi failure undefined";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|one| one == word)
}

fn extended(mut operators: Operators, table: Table) -> Operators {
    for &(priority, specifier, names) in table {
        names.split(' ').for_each(|name| operators.set(name, priority, specifier));
    }
    operators
}

/// A structured comment.
struct Documentation {
    /// The text of the mode lines.
    header: String,
    span: Range<usize>,
    text: String,
}

/// Reads the clause at `start` with Ciao's operators, if it is an assertion.
pub(super) fn read_assertion<'t>(
    m: &mut Context,
    text: &'t str,
    start: usize,
) -> Fallible<Option<Reading<'t>>> {
    let Some((mut kind, rest)) = text[start..].strip_prefix(":-").and_then(prefix_word) else {
        return Ok(None);
    };
    if is_among(STATUSES, kind) {
        kind = prefix_word(rest).map_or(kind, |(word, _)| word);
    }
    if !is_among(KINDS, kind) {
        return Ok(None);
    }
    // A program that has made the word an operator may give the directive its own meaning.
    let is_operator = m.part::<Operators>().get(kind).prefix.is_some();
    if is_operator && (has_term_hook(m) || defines(m, m.part::<Loading>().source_module(), kind, 1))
    {
        return Ok(None);
    }
    let operators = Some(extended(m.part::<Operators>().clone(), CIAO_OPERATORS));
    let reading = read_leniently(
        m,
        text,
        start,
        ReadOptions { operators, keeps_quotations: true, ..Default::default() },
    )?;
    Ok((reading.result.is_ok() || !is_operator).then_some(reading))
}

/// Reads without ISO's restrictions, whatever the dialect.
pub(super) fn read_leniently<'t>(
    m: &mut Context,
    text: &'t str,
    start: usize,
    options: ReadOptions,
) -> Fallible<Reading<'t>> {
    let dialect = m.replace_dialect(Dialect::Swi);
    let reading = syntax::read_term(m, text, start, &options);
    m.replace_dialect(dialect);
    reading
}

/// Keeps a declaration of the user's for the translator.
pub(super) fn note_declaration(
    m: &mut Context,
    term: Cell,
    names: Names,
    comment: String,
) -> Fallible<()> {
    let defines_type = matches!(&*name_of(m, term), "regtype" | "prop");
    m.part_mut::<Loading>().open_load().defines_types |= defines_type;
    let Some(place) = m
        .part_mut::<Loading>()
        .open_load()
        .place
        .clone()
        .filter(|_| !m.part::<Loading>().is_loading_library())
    else {
        return Ok(());
    };
    let (term, variable_names) = flatten_with_names(m, term, names)?;
    let module = (*m.text(m.part::<Loading>().source_module())).into();
    if let Some(recording) = &mut m.part_mut::<Loading>().recording {
        recording.declarations.push(Declaration { module, term, variable_names, comment, place });
    }
    Ok(())
}

/// Gives a file that defines types those of Ciao's basic types that it does not define itself.
///
/// They have common names, such as `num/1`, so they do not autoload.
pub(super) fn import_basic_types(m: &mut Context) -> Fallible<()> {
    let library =
        Library::named("basic_props").filter(|_| m.part_mut::<Loading>().open_load().defines_types);
    let Some(library) = library else { return Ok(()) };
    let (into, from) = (m.part::<Loading>().source_module(), m.library_module(library));
    load_library(m, library)?;
    for (name, arity) in BASIC_TYPES {
        let functor = Functor::new(m.intern(name), arity);
        if m.visible_predicate(into, functor).is_none() {
            import_predicate(m, into, functor.name(), from, functor);
        }
    }
    Ok(())
}

/// Keeps the valid mode lines of the comments that come after `place`, and any unknown determinism.
pub(super) fn note_mode_lines(
    m: &mut Context,
    place: &Place,
    comments: &[Range<usize>],
) -> Fallible<()> {
    if !m.part::<Loading>().is_translating() || m.part::<Loading>().is_loading_library() {
        return Ok(());
    }
    for Documentation { header, span, text } in structured(&place.file.text, comments) {
        let operators = Some(extended(m.part::<Operators>().clone(), PLDOC_OPERATORS));
        let options = ReadOptions {
            operators,
            full_stop_optional: true,
            keeps_quotations: true,
            ..Default::default()
        };
        m.part_mut::<Loading>().open_load().place = Some(place.moved_to(span));
        let mut offset = 0;
        while let Reading { result: Ok(Some(read)), end, .. } =
            read_leniently(m, &header, offset, options.clone())?
            && is_mode(m, read.term)
        {
            if let Some([_, word]) = arguments_of(m, read.term, "is")
                && !is_among(DETERMINISMS, &name_of(m, word))
            {
                let slip = m.new_named("pldoc_determinism", &[word]);
                note_declaration(m, slip, &[], String::new())?;
                break;
            }
            let mode = m.new_named("pldoc", &[read.term]);
            note_declaration(m, mode, &read.variables, text.clone())?;
            offset = end;
        }
    }
    Ok(())
}

/// Whether a term is `[Module:]Head[//] [is Word]`.
fn is_mode(m: &Context, term: Cell) -> bool {
    let declared = arguments_of(m, term, "is");
    let without_states = |term| arguments_of(m, term, "//").map_or(term, |[head]| head);
    let head = without_states(declared.map_or(term, |[head, _]| head));
    let head = without_states(m.strip_module(known::USER, head).1);
    let is_plausible = match declared {
        Some([_, word]) => word.is_atom(),
        // A lone word is a heading.
        None => term.deref().is_compound() && !matches!(&*name_of(m, head), "," | "-" | ":"),
    };
    is_plausible
        && head.is_callable()
        && !head.is_list()
        && arguments(head).into_iter().all(|argument| is_moded_argument(m, argument))
}

/// Whether a term is `[Mark]Variable[:Type][...]`.
fn is_moded_argument(m: &Context, argument: Cell) -> bool {
    let mut argument = arguments_of(m, argument, "...").map_or(argument, |[one]| one);
    if let [marked] = arguments(argument)[..]
        && is_among(MARKS, &name_of(m, argument))
    {
        argument = marked;
    }
    arguments_of(m, argument, ":").map_or(argument, |[name, _]| name).is_var()
}

/// The structured comments among a run of comments.
fn structured(source: &str, comments: &[Range<usize>]) -> Vec<Documentation> {
    let mut found = Vec::new();
    let mut comments = comments.iter().peekable();
    while let Some(first) = comments.next() {
        let comment = &source[first.clone()];
        if let Some(inside) = comment.strip_prefix("/**").and_then(|it| it.strip_suffix("*/")) {
            found.extend(block_comment(inside, first.clone()));
            continue;
        }
        let Some(marker) = ["%!", "%%"].into_iter().find(|it| after_marker(comment, it).is_some())
        else {
            continue;
        };
        let (mut header, mut text, mut span) = (String::new(), Vec::new(), first.clone());
        let mut line = Some(first);
        while let Some(current) = line {
            match after_marker(&source[current.clone()], marker) {
                Some(mode) if text.is_empty() => {
                    header = header + mode + "\n";
                    span.end = current.end;
                }
                _ => text.push(source[current.clone()].trim_start_matches('%')),
            }
            line = comments.next_if(|next| {
                let next_line = &source[(*next).clone()];
                let starts_another = !text.is_empty() && after_marker(next_line, "%!").is_some();
                let is_adjacent = source[current.end..next.start].matches('\n').count() == 1;
                next_line.starts_with('%') && is_adjacent && !starts_another
            });
        }
        found.push(Documentation { header, span, text: without_margin(&text) });
    }
    found
}

/// The rest of a line that starts with a marker and white space, unless it is only decoration.
fn after_marker<'a>(line: &'a str, marker: &str) -> Option<&'a str> {
    let rest = line.strip_prefix(marker).filter(|rest| rest.starts_with(char::is_whitespace))?;
    rest.contains(|c: char| c != '%' && !c.is_whitespace()).then_some(rest)
}

fn block_comment(inside: &str, span: Range<usize>) -> Option<Documentation> {
    let lines = inside.lines().map(|line| line.trim_start().strip_prefix('*').unwrap_or(line));
    let lines: Vec<&str> = lines.skip_while(|line| line.trim().is_empty()).collect();
    let (header, text) =
        lines.split_at(lines.iter().take_while(|it| !it.trim().is_empty()).count());
    let documentation =
        Documentation { header: header.join("\n"), span, text: without_margin(text) };
    inside.starts_with(char::is_whitespace).then_some(documentation)
}

fn without_margin(lines: &[&str]) -> String {
    let indent = |line: &str| line.len() - line.trim_ascii_start().len();
    let filled = lines.iter().filter(|line| !line.trim().is_empty());
    let margin = filled.map(|line| indent(line)).min().unwrap_or(0);
    let lines: Vec<&str> =
        lines.iter().map(|line| line[margin.min(indent(line))..].trim_end()).collect();
    lines.join("\n").trim_matches('\n').to_owned()
}
