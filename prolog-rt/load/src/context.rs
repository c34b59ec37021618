//! What hooks and directives can ask about the term that is being loaded.

use std::io::SeekFrom;
use std::path::Path;

use prolog_rt_core::globals::{global, set_global};
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::stream::{self, Position, Stream, StreamId, Streams, stream_term};
use prolog_rt_core::term::{Cell, known};

use super::reading::Names;
use super::search::canonical;
use super::state::Loading;

builtins! {
    /// The module, the unit, the file and the line of the term being loaded. A file that is
    /// given as `[]` is not looked for.
    ext semidet State "$load_context"(Ground, Ground, Ground, Int) => load_context;
    /// The file that is being loaded has been loaded before.
    ext semidet State "$is_reloading"() => |m: &mut Context, []: [Cell; 0]| {
        let Loading { open, units, .. } = m.part::<Loading>();
        Ok(open.last().is_some_and(|load| units[load.unit].load_count > 1))
    };
    /// The user has named the file that is being loaded.
    ext semidet State "$is_script"() => |m: &mut Context, []: [Cell; 0]| {
        Ok(m.part::<Loading>().open.last().is_some_and(|load| load.options.is_script))
    };
    /// Where the term that is being loaded starts, as the position of a stream.
    ext semidet State "$term_position"(Ground) => term_position;
    /// A stream that reads on after the term that is being loaded. What it takes is not loaded.
    ext semidet State "$source_stream"(Ground) => source_stream;
}

/// The rest of the file that is being read, as a stream.
pub(super) struct Rest {
    /// Where the loader will go on.
    pub offset: usize,
    /// It is opened when it is first asked for.
    stream: Option<StreamId>,
    /// Whether it has been put at `offset`.
    is_lent: bool,
}

impl Rest {
    pub fn at(offset: usize) -> Rest {
        Rest { offset, stream: None, is_lent: false }
    }
}

impl Loading {
    pub(super) fn is_source_stream(&self, id: StreamId) -> bool {
        self.open.iter().flat_map(|load| &load.rests).any(|rest| rest.stream == Some(id))
    }

    pub(super) fn rest(&mut self) -> Option<&mut Rest> {
        self.open.last_mut()?.rests.last_mut()
    }
}

/// Lets `prolog_load_context/2` give the names of a term's variables, until backtracking.
pub(super) fn publish_names(m: &mut Context, names: Names) -> Fallible<()> {
    let mut pairs = Vec::new();
    m.reserve(5 * names.len())?;
    for variable in names {
        let name = m.atom(variable.name);
        pairs.push(m.new_named("=", &[name, variable.cell]));
    }
    let (name, list) = (m.intern("$variable_names"), m.new_list(&pairs));
    set_global(m, name, list)
}

/// The same for the term itself.
pub(super) fn publish_term(m: &mut Context, term: Cell) -> Fallible<()> {
    let name = m.intern("$term");
    set_global(m, name, term)
}

/// Lets `var_property/2` know a part of the clause that comes before the next goal. It is the first
/// unless it `follows` others.
pub(super) fn publish_earlier(m: &mut Context, part: Cell, follows: bool) -> Fallible<()> {
    let name = m.intern("$earlier_parts");
    let Some(others) = (if follows { global(m, name)? } else { Some(Cell::NIL) }) else {
        return Ok(());
    };
    let all = m.new_cons(part, others);
    set_global(m, name, all)
}

/// Where the file goes on, if the program has been given its stream since the last term.
pub(super) fn take_back_stream(m: &mut Context) -> Option<usize> {
    let rest = m.part_mut::<Loading>().rest()?;
    let id = rest.stream.filter(|_| std::mem::take(&mut rest.is_lent))?;
    Some(stream::stream(m, id).ok()?.position.bytes as usize)
}

/// Ends the reading of a file.
pub(super) fn close_rest(m: &mut Context) {
    if let Some(Rest { stream: Some(id), .. }) = m.part_mut::<Loading>().open_load().rests.pop() {
        m.part_mut::<Streams>().remove(id);
    }
}

fn load_context(m: &mut Context, wanted: [Cell; 4]) -> Outcome {
    let loading = m.part::<Loading>();
    let load = loading.open.last();
    let place = load.and_then(|load| load.place.as_ref());
    let position =
        place.map(|place| (Some(loading.source_module()), place.file.name.clone(), place.line));
    let started = || {
        loading.directive_place.clone().map(|(file, line)| (loading.directive_module, file, line))
    };
    let Some((module, file, line)) = position.or_else(started) else {
        return Ok(false);
    };
    let unit = load.map_or(file.clone(), |load| loading.units[load.unit].name.clone());
    let module = Cell::atom(module.unwrap_or(known::USER));
    let mut values = [module, wanted[1], wanted[2], Cell::small(line.into())];
    for (value, name) in values[1..3].iter_mut().zip([unit, file]) {
        // Most hooks ask only for the module, for each term.
        if *value != Cell::NIL {
            *value = m.atom(&canonical(Path::new(&*name)).to_string_lossy());
        }
    }
    Ok(wanted.into_iter().zip(values).all(|(wanted, value)| m.unify(wanted, value)))
}

fn term_position(m: &mut Context, [position]: [Cell; 1]) -> Outcome {
    let Some(place) = m.part::<Loading>().source_place() else { return Ok(false) };
    let bytes = place.span.start;
    let counts =
        [place.file.text[..bytes].chars().count(), place.line as usize, place.column() - 1, bytes];
    let term = m.new_named("$stream_position", &counts.map(|count| Cell::small(count as i64)));
    Ok(m.unify(position, term))
}

fn source_stream(m: &mut Context, [term]: [Cell; 1]) -> Outcome {
    let loading = m.part_mut::<Loading>();
    let (Some(place), Some(&mut Rest { offset, stream, is_lent })) =
        (loading.source_place(), loading.rest())
    else {
        return Ok(false);
    };
    loading.note_added_text();
    let id = stream.filter(|&id| m.part::<Streams>().is_open(id)).unwrap_or_else(|| {
        let mut stream = Stream::reading(place.file.text.to_string());
        let path = place.file.path.as_deref().map(canonical);
        stream.file_name = path.map(|path| path.to_string_lossy().into());
        m.part_mut::<Streams>().add(stream)
    });
    if !is_lent || stream != Some(id) {
        let stream = stream::stream(m, id)?;
        // Memory can be sought in.
        let _ = stream.seek(SeekFrom::Start(offset as u64));
        let next = place.moved_to(offset..offset);
        stream.position = Position {
            chars: place.file.text[..offset].chars().count() as u64,
            line: next.line.into(),
            column: next.column() as u64 - 1,
            bytes: offset as u64,
        };
    }
    if let Some(rest) = m.part_mut::<Loading>().rest() {
        (rest.stream, rest.is_lent) = (Some(id), true);
    }
    let stream = stream_term(m, id);
    Ok(m.unify(term, stream))
}
