//! Loading each source as a unit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::annotations::import_basic_types;
use super::conditional::check_conditions_closed;
use super::decode::decode;
use super::diagnostics::{error_here, report};
use super::directives::run_initializations;
use super::local_syntax::{Syntax, replace_syntax};
use super::modules::{finish_module, import_all};
use super::reading::load_terms;
use super::search::{Found, canonical, expect_source};
use super::state::{Load, Loading, Origin, Unit};
use super::testing::check_test_units_closed;
use super::{Diagnostic, Place, SourceFile};
use crate::dialect::Dialect;
use crate::flags::QuotedText;
use crate::library::Library;
use crate::machine::{Context, Fallible};
use crate::os::allocator::handling_refusal;
use crate::os::stack;
use crate::syntax::Operators;
use crate::system::{self, Aspect, System};
use crate::term::{Atom, Cell};

/// Files may load and include each other this deep. Each level takes some of the Rust stack.
const DEEPEST_NESTING: usize = 1000;

const LARGEST_SOURCE_BYTES: u64 = 256 << 20;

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
    fn unit_of(&self, origin: &Origin) -> Option<usize> {
        self.unit_numbers.get(origin).copied()
    }
}

/// Loads a library, unless that has been done. Returns its unit.
pub(crate) fn load_library(m: &mut Context, library: &'static Library) -> Fallible<usize> {
    let origin = Origin::Library(library);
    if let Some(unit) = m.part::<Loading>().unit_of(&origin) {
        return Ok(unit);
    }
    let name = format!("library({})", library.name).into();
    let file = SourceFile { path: None, name, text: library.source().into() };
    let module = m.library_module(library);
    m.declare_library_module(module);
    load_unit(m, origin, Arc::new(file), module)
}

/// Loads a file into `module`, unless it has been loaded and `again` is false. Returns its unit.
pub(super) fn load_file(
    m: &mut Context,
    path: &Path,
    module: Atom,
    again: bool,
) -> Fallible<usize> {
    let origin = Origin::File(canonical(path));
    if let Some(unit) = m.part::<Loading>().unit_of(&origin) {
        let loading = m.part::<Loading>();
        let is_open = loading.open.iter().any(|load| load.unit == unit);
        if !again || is_open || loading.recording.is_some() {
            return Ok(unit);
        }
    }
    let file = read_source(m, path)?;
    load_unit(m, origin, file, module)
}

/// Loads the host's text into `module`, as if it were a file called `name`.
pub(crate) fn load_text(m: &mut Context, name: &str, text: &str, module: Atom) -> Fallible<()> {
    let file = SourceFile { path: None, name: name.into(), text: text.into() };
    let unit = load_unit(m, Origin::File(name.into()), Arc::new(file), module)?;
    import_all(m, module, unit)
}

fn load_unit(
    m: &mut Context,
    origin: Origin,
    file: Arc<SourceFile>,
    module: Atom,
) -> Fallible<usize> {
    let library = if let Origin::Library(library) = origin { Some(library) } else { None };
    if m.part::<Loading>().open.is_empty() {
        m.part_mut::<Loading>().stack_base = stack::pointer();
    }
    // Libraries nest only a few deep, and the stack has a reserve for them.
    if library.is_none() {
        check_nesting(m)?;
    }
    let Loading { units, unit_numbers, .. } = m.part_mut::<Loading>();
    let unit = *unit_numbers.entry(origin.clone()).or_insert_with(|| {
        units.push(Unit { origin, name: file.name.clone(), module: None, operators: Vec::new() });
        units.len() - 1
    });
    let mut load = Load::new(unit, library, module);
    if library.is_some() {
        load.outer_syntax = Some(replace_syntax(
            m,
            Syntax {
                operators: Operators::new(Dialect::Swi),
                double_quotes: QuotedText::String,
                back_quotes: QuotedText::Codes,
                character_escapes: true,
            },
        ));
    }
    m.part_mut::<Loading>().open.push(load);
    m.watch_mut().open_libraries += usize::from(library.is_some());
    let result = load_terms(m, file).and_then(|()| finish_unit(m));
    let outer_syntax = m.part_mut::<Loading>().open_load().outer_syntax.take();
    if let Some(syntax) = outer_syntax {
        replace_syntax(m, syntax);
    }
    let result = result.and_then(|()| run_initializations(m));
    m.watch_mut().open_libraries -= usize::from(library.is_some());
    m.part_mut::<Loading>().open.pop();
    result.map(|()| unit)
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
    let file = read_source(m, &path)?;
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

fn read_source(m: &mut Context, path: &Path) -> Fallible<Arc<SourceFile>> {
    let name: Arc<str> = path.to_string_lossy().into();
    m.part_mut::<System>().observe(Aspect::Content, path);
    let bytes = source_bytes(path).map_err(|error: io::Error| {
        let culprit = m.atom(&name);
        system::file_error(m, "open", "source_sink", culprit, &error)
    })?;
    let decoded = decode(&bytes);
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
