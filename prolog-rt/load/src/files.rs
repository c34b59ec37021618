//! Loading each source as a unit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use prolog_rt_core::flags::StoredFlag;
use prolog_rt_core::interface::name_of;
use prolog_rt_core::library::{Library, has_feature};
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::os::allocator::handling_refusal;
use prolog_rt_core::os::stack;
use prolog_rt_core::stream::{self, StreamId};
use prolog_rt_core::system::{self, Aspect, System};
use prolog_rt_core::term::{Atom, Cell, known};
use prolog_rt_syntax::{self as syntax, ReadOptions};

use super::annotations::import_basic_types;
use super::conditional::check_conditions_closed;
use super::decode::{Encoding, decode};
use super::diagnostics::{error_here, report};
use super::directives::{declare_and_record, may_precede_module, run_initializations};
use super::local_syntax::enter_module;
use super::modules::{finish_module, import_all};
use super::options::{Again, LoadOptions};
use super::reading::{directive_goal, load_terms};
use super::reloading::Positions;
use super::runs::{as_loader, check_has_not_written};
use super::search::{Found, canonical, expect_source};
use super::sources::adopt_translated_units;
use super::state::{Load, Loading, Origin, Unit};
use super::style::Style;
use super::testing::check_test_units_closed;
use super::unloading::clear_unit;
use super::{Diagnostic, Place, SourceFile};

/// Files may load and include each other this deep. Each level takes some of the Rust stack.
const DEEPEST_NESTING: usize = 1000;

const LARGEST_SOURCE_BYTES: u64 = 256 << 20;

/// The flags that are local to a file, with their first values.
const FILE_FLAGS: [(&str, bool); 2] = [("optimise", false), ("generate_debug_info", true)];

/// The content of a file, unless it is too large. A pipe or a device tells no size, and may not end.
fn source_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let (size, mut bytes) = (file.metadata()?.len(), Vec::new());
    if size <= LARGEST_SOURCE_BYTES {
        handling_refusal(|| {
            bytes.try_reserve_exact(size as usize)?;
            file.take(LARGEST_SOURCE_BYTES + 1).read_to_end(&mut bytes)
        })?;
    }
    if size.max(bytes.len() as u64) > LARGEST_SOURCE_BYTES {
        let limit = LARGEST_SOURCE_BYTES >> 20;
        return Err(io::Error::other(format!("a source file may have at most {limit} MB")));
    }
    Ok(bytes)
}

impl Loading {
    pub(super) fn unit_of(&self, origin: &Origin) -> Option<usize> {
        self.unit_numbers.get(origin).copied()
    }

    fn is_open(&self, unit: usize) -> bool {
        self.open.iter().any(|load| load.unit == unit)
    }
}

/// Loads a library, unless that has been done. Returns its unit.
pub fn load_library(m: &mut Context, library: &'static Library) -> Fallible<usize> {
    let origin = Origin::Library(library);
    if let Some(unit) = m.part::<Loading>().unit_of(&origin) {
        return Ok(unit);
    }
    if let Some(feature) = library.feature {
        m.part_mut::<Loading>().features.insert(feature);
        if !has_feature(feature) {
            let feature = m.atom(feature);
            return Err(m.existence_error("cargo_feature", feature));
        }
    }
    let name = format!("library({})", library.name).into();
    let file = SourceFile { path: None, name, text: library.source().into() };
    let module = m.library_module(library);
    m.declare_library_module(module);
    let options = LoadOptions::default();
    m.outside_transactions(|m| load_unit(m, origin, Arc::new(file), (module, options)))
}

/// Loads a file into `module`, unless it is loaded and the options leave it so. Returns its unit.
pub(super) fn load_file(
    m: &mut Context,
    path: &Path,
    module: Atom,
    options: LoadOptions,
) -> Fallible<usize> {
    adopt_translated_units(m)?;
    let origin = Origin::File(canonical(path));
    let modified = path.metadata().and_then(|it| it.modified()).ok();
    let loading = m.part::<Loading>();
    if let Some(unit) = loading.unit_of(&origin) {
        let is_due = match options.again {
            Again::Always => true,
            Again::IfChanged => loading.units[unit].modified.is_some_and(|it| Some(it) != modified),
            Again::Never => false,
        };
        if !is_due || loading.keeps_loaded_files || loading.is_open(unit) {
            return Ok(unit);
        }
    }
    let file = read_source(m, path, options.encoding)?;
    let unit = load_unit(m, origin, file, (module, options))?;
    m.part_mut::<Loading>().units[unit].modified = modified;
    Ok(unit)
}

/// Loads the rest of a stream into `module`, as if it were a file called `name`.
pub(super) fn load_stream(
    m: &mut Context,
    name: &str,
    stream: StreamId,
    module: Atom,
    options: LoadOptions,
) -> Fallible<usize> {
    adopt_translated_units(m)?;
    let mut text = String::new();
    while let Some(character) = stream::read_char(m, stream)? {
        if text.len() as u64 >= LARGEST_SOURCE_BYTES {
            return Err(m.resource_error("source_size"));
        }
        text.push(character);
    }
    let file = Arc::new(SourceFile { path: None, name: name.into(), text: text.into() });
    load_unit(m, Origin::Text(name.into(), module), file, (module, options))
}

/// Loads the host's text into `module`, as if it were a file called `name`.
pub fn load_text(m: &mut Context, name: &str, text: &str, module: Atom) -> Fallible<()> {
    let file = Arc::new(SourceFile { path: None, name: name.into(), text: text.into() });
    let options = LoadOptions { is_for_host: true, ..LoadOptions::default() };
    let origin = Origin::Text(name.into(), module);
    let positions = Positions::of(m, &origin, name);
    let unit = load_unit(m, origin, file, (module, options))?;
    positions.restore(m);
    import_all(m, module, unit)
}

/// The number of the unit for `origin`, which exists from now on.
pub(super) fn new_unit(
    loading: &mut Loading,
    origin: Origin,
    name: Arc<str>,
    context: Atom,
) -> usize {
    let Loading { units, unit_numbers, free_units, .. } = loading;
    *unit_numbers.entry(origin.clone()).or_insert_with(|| {
        let (module, operators, renaming, predicates, modified, load_count, is_indexed) =
            Default::default();
        units.push(Unit {
            origin,
            name,
            module,
            operators,
            context,
            renaming,
            predicates,
            modified,
            load_count,
            is_indexed,
        });
        let Some(free) = free_units.pop() else { return units.len() - 1 };
        units.swap_remove(free);
        free
    })
}

/// Loads `file` into a module, in place of what was last loaded from `origin`.
///
/// Files nest, so what comes before and after the terms is kept out of this function's frame.
pub(super) fn load_unit(
    m: &mut Context,
    origin: Origin,
    file: Arc<SourceFile>,
    (module, options): (Atom, LoadOptions),
) -> Fallible<usize> {
    if !matches!(origin, Origin::Library(_)) {
        check_has_not_written(m)?;
        m.part_mut::<Loading>().note_added_text();
    }
    as_loader(m, |m| {
        let outer = open_load(m, &origin, &file, (module, options))?;
        let result = load_terms(m, file.clone());
        close_load(m, outer, result)
    })
}

/// Returns the source module and the settings to go back to.
#[inline(never)]
fn open_load(
    m: &mut Context,
    origin: &Origin,
    file: &SourceFile,
    (module, options): (Atom, LoadOptions),
) -> Fallible<(Atom, FileSettings)> {
    let library = if let Origin::Library(library) = origin { Some(*library) } else { None };
    if m.part::<Loading>().open.is_empty() {
        m.part_mut::<Loading>().stack_base = stack::pointer();
    }
    // Libraries nest only a few deep, and the stack has a reserve for them.
    if library.is_none() {
        check_nesting(m)?;
    }
    if options.must_be_module {
        check_module_header(m, file)?;
    }
    let is_read_again =
        matches!(origin, Origin::File(_)) && m.part::<Loading>().unit_of(origin).is_some();
    let unit = new_unit(m.part_mut::<Loading>(), origin.clone(), file.name.clone(), module);
    clear_unit(m, unit, is_read_again)?;
    let loading = m.part_mut::<Loading>();
    let loaded = &mut loading.units[unit];
    (loaded.name, loaded.context, loaded.renaming) = (file.name.clone(), module, options.module);
    loaded.load_count += 1;
    loaded.is_indexed = options.is_indexed;
    loading.open.push(Load { options, ..Load::new(unit, library, module) });
    let settings = FileSettings::of(m);
    if library.is_some() {
        m.part_mut::<Loading>().style = Style::default();
    }
    m.watch_mut().open_libraries += usize::from(library.is_some());
    Ok((enter_module(m, module), settings))
}

/// Ends the innermost load, whose terms have had this `result`. Returns its unit.
#[inline(never)]
fn close_load(
    m: &mut Context,
    (outer_module, settings): (Atom, FileSettings),
    result: Fallible<()>,
) -> Fallible<usize> {
    let Load { unit, library, options, .. } = *m.part_mut::<Loading>().open_load();
    let result = result.and_then(|()| finish_unit(m));
    enter_module(m, outer_module);
    let result = result.and(if options.leaks_settings { Ok(()) } else { settings.restore(m) });
    let result = result.and_then(|()| run_initializations(m));
    m.watch_mut().open_libraries -= usize::from(library.is_some());
    let open = &mut m.part_mut::<Loading>().open;
    open.truncate(open.len() - 1);
    result.map(|()| unit)
}

/// What a file changes only until its end.
struct FileSettings {
    style: Style,
    /// The values of the `FILE_FLAGS`.
    flags: [bool; 2],
}

impl FileSettings {
    fn of(m: &mut Context) -> FileSettings {
        let flags = FILE_FLAGS.map(|(name, initial)| {
            let name = m.intern(name);
            m.flags().stored(name).map_or(initial, StoredFlag::is_true)
        });
        FileSettings { style: m.part::<Loading>().style, flags }
    }

    fn restore(&self, m: &mut Context) -> Fallible<()> {
        m.part_mut::<Loading>().style = self.style;
        let now = FileSettings::of(m).flags;
        for index in (0..now.len()).filter(|&index| now[index] != self.flags[index]) {
            let value = if self.flags[index] { known::TRUE } else { known::FALSE };
            let parts = [m.atom(FILE_FLAGS[index].0), Cell::atom(value)];
            let goal = m.new_named("set_prolog_flag", &parts);
            declare_and_record(m, goal)?;
        }
        Ok(())
    }
}

/// Refuses a file that does not declare a module.
fn check_module_header(m: &mut Context, file: &SourceFile) -> Fallible<()> {
    let Some(first) = first_term(m, file)? else { return Ok(()) };
    match directive_goal(m, first) {
        Some(goal) if matches!(&*name_of(m, goal), "module" | "if") => Ok(()),
        _ => Err(m.domain_error("module_header", first)),
    }
}

/// The first term of a file after those that may precede `:- module`, if it can be read.
pub(super) fn first_term(m: &mut Context, file: &SourceFile) -> Fallible<Option<Cell>> {
    let mut offset =
        if file.text.starts_with("#!") { file.text.find('\n').unwrap_or(0) } else { 0 };
    loop {
        let reading = syntax::read_term(
            m,
            &file.text,
            offset,
            &ReadOptions { keeps_quotations: true, ..ReadOptions::default() },
        )?;
        let first = match reading.result {
            Ok(read) => read.map_or(Cell::atom(known::END_OF_FILE), |read| read.term),
            Err(_) => return Ok(None),
        };
        match directive_goal(m, first) {
            Some(goal) if may_precede_module(m, goal) => offset = reading.end,
            _ => return Ok(Some(first)),
        }
    }
}

fn finish_unit(m: &mut Context) -> Fallible<()> {
    check_conditions_closed(m);
    check_test_units_closed(m);
    import_basic_types(m)?;
    finish_module(m)
}

/// Loads the terms of a file as if they stood in place of the directive.
pub(super) fn include(m: &mut Context, specification: Cell) -> Fallible<()> {
    let Found::File(path) = expect_source(m, specification)? else {
        return Err(m.permission_error("include", "source_sink", specification));
    };
    let included = canonical(&path);
    let mut open =
        m.part_mut::<Loading>().open_load().files.iter().filter_map(|file| file.path.as_deref());
    if open.any(|open| canonical(open) == included) {
        error_here(m, format!("`{}` includes itself", path.display()), None);
        return Ok(());
    }
    check_nesting(m)?;
    let encoding = m.part_mut::<Loading>().open_load().options.encoding;
    let file = read_source(m, &path, encoding)?;
    load_terms(m, file)
}

fn check_nesting(m: &mut Context) -> Fallible<()> {
    let loading = m.part::<Loading>();
    let depth: usize = loading.open.iter().map(|load| load.files.len()).sum();
    // A translation may use all the stack that it has.
    let taken = if m.part::<Loading>().is_translating() {
        0
    } else {
        loading.stack_base.abs_diff(stack::pointer())
    };
    let has_stack = m.watch().allows_nesting(taken);
    if depth < DEEPEST_NESTING && has_stack {
        Ok(())
    } else {
        Err(m.resource_error("nested_files"))
    }
}

pub(super) fn read_source(
    m: &mut Context,
    path: &Path,
    encoding: Option<Encoding>,
) -> Fallible<Arc<SourceFile>> {
    let name: Arc<str> = path.to_string_lossy().into();
    m.part_mut::<System>().observe(Aspect::Content, path);
    let bytes = source_bytes(path).map_err(|error: io::Error| {
        let culprit = m.atom(&name);
        system::file_error(m, "open", "source_sink", culprit, &error)
    })?;
    let decoded = decode(&bytes, encoding);
    let file = Arc::new(SourceFile { path: Some(path.into()), name, text: decoded.text.into() });
    if let Some(recording) = &mut m.part_mut::<Loading>().recording {
        recording.sources.push(path.into());
    }
    if let Some(doubt) = decoded.doubt {
        let length = file.text[doubt.offset..].chars().next().map_or(0, char::len_utf8);
        report(
            m,
            Diagnostic {
                severity: doubt.severity,
                message: doubt.message,
                place: Some(Place::start_of(&file).moved_to(doubt.offset..doubt.offset + length)),
                help: Some(doubt.help.into()),
            },
        );
    }
    Ok(file)
}
