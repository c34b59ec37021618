//! Finding the source that a specification such as `utils` or `library(lists)` names.

use std::path::{Path, PathBuf};

use prolog_rt_core::interface::{arguments_of, builtins};
use prolog_rt_core::library::Library;
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Context, Fallible, Outcome, traverse};
use prolog_rt_core::system::{Aspect, System};
use prolog_rt_core::term::{Atom, Cell, View, known};

use super::allowance::ask_program;
use super::autoloading::INDEX_FILE;
use super::directives::declare_and_record;
use super::expansion::defines;
use super::state::Loading;

builtins! {
    /// The file or the library can be loaded.
    ext semidet Calls "exists_source"(In) =>
        |m, [source]: [Cell; 1]| Ok(find_source(m, source)?.is_some());
    /// Path is the absolute name of the source, or `library(Name)` for one that is built in.
    ext semidet Calls "exists_source"(In, Ground) => source_path;
    /// Names lists the file names that a specification such as `data(File)` may stand for.
    ext semidet Calls "$search_names"(In, Ground) => search_names;
}

/// Search paths may refer to each other this deep.
const DEEPEST_ALIAS: usize = 64;

const EXTENSIONS: [&str; 3] = ["pl", "prolog", "pro"];

/// A folder in which `alias(File)` is looked for.
#[derive(Clone, Debug)]
pub struct SearchPath {
    /// Its name, such as `library`.
    pub alias: String,
    /// The folder. A relative one starts at the working directory.
    pub folder: PathBuf,
}

/// What a specification names.
pub(super) enum Found {
    Library(&'static Library),
    /// A library whose predicates need no loading.
    BuiltIn,
    /// The path that messages show.
    File(PathBuf),
}

/// Adds a clause to `user:file_search_path/2`.
pub(super) fn add_search_path(m: &mut Context, path: &SearchPath) -> Fallible<()> {
    let folder = std::path::absolute(&path.folder).unwrap_or_else(|_| path.folder.clone());
    let parts = [m.atom(&path.alias), m.atom(&folder.to_string_lossy())];
    let fact = m.new_named("file_search_path", &parts);
    let goal = m.new_named("$add_clause", &[Cell::atom(known::USER), fact]);
    declare_and_record(m, goal)
}

/// The file that `path` names, with or without its extension.
pub(super) fn existing_source(system: &mut System, path: &Path) -> Option<PathBuf> {
    let extended = EXTENSIONS.iter().map(|extension| {
        let mut name = path.as_os_str().to_owned();
        name.push(format!(".{extension}"));
        PathBuf::from(name)
    });
    let as_given = Some(path.to_owned());
    let (first, last) =
        if path.extension().is_some() { (as_given, None) } else { (None, as_given) };
    first.into_iter().chain(extended).chain(last).find(|path| {
        system.observe(Aspect::Presence, path);
        path.exists() && !path.is_dir()
    })
}

pub fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The source that a specification names. A relative one starts at the file being loaded.
///
/// The runtime's own libraries come before any on the search path.
pub(super) fn find_source(m: &mut Context, specification: Cell) -> Fallible<Option<Found>> {
    let (_, specification) = m.strip_module(known::USER, specification);
    let Some((alias, inner)) = as_alias(specification) else {
        let name = path_text(m, specification)?;
        limits::check_access(m, "consult")?;
        return Ok(find_file(m, &name).map(Found::File));
    };
    let name = path_text(m, inner)?;
    let is_library = &*m.text(alias) == "library";
    if is_library && let Some(found) = own_library(&name) {
        return Ok(Some(found));
    }
    if m.part::<Loading>().is_loading_library() || limits::check_access(m, "consult").is_err() {
        return Ok(None);
    }
    let names = expand_alias(m, alias, &name, &[])?;
    let mut found = names.iter().find_map(|name| find_file(m, name));
    if found.is_none() && is_library {
        found = pack_libraries(m)?.iter().find_map(|it| find_file(m, &format!("{it}/{name}")));
    }
    Ok(found.map(Found::File))
}

/// [`find_source`], for a source that must exist.
pub(super) fn expect_source(m: &mut Context, specification: Cell) -> Fallible<Found> {
    let found = find_source(m, specification)?;
    found.ok_or_else(|| m.existence_error("source_sink", specification))
}

/// The folders of the alias `library`.
pub(super) fn library_folders(m: &mut Context) -> Fallible<Vec<PathBuf>> {
    let library = m.intern("library");
    let names = expand_alias(m, library, "", &[])?;
    Ok(names.iter().map(|name| m.part::<System>().unobserved_path(name)).collect())
}

/// Whether `path` is where `library(Name)` has led in a folder with an index.
pub(super) fn is_in_indexed_library(m: &mut Context, specification: Cell, path: &Path) -> Outcome {
    let Some([name]) = arguments_of(m, specification, "library") else { return Ok(false) };
    let depth = Path::new(&path_text(m, name)?).components().count();
    Ok(path.ancestors().nth(depth).is_some_and(|folder| folder.join(INDEX_FILE).is_file()))
}

pub(super) fn is_own_library(name: &str) -> bool {
    own_library(name).is_some()
}

fn own_library(name: &str) -> Option<Found> {
    let name = name.strip_suffix(".pl").unwrap_or(name);
    let built_in = Library::is_built_in(name).then_some(Found::BuiltIn);
    Library::named(name).map(Found::Library).or(built_in)
}

/// The name and the argument of a term such as `library(lists)`.
fn as_alias(specification: Cell) -> Option<(Atom, Cell)> {
    let term = specification.deref().as_compound().filter(|term| term.arity() == 1)?;
    Some((term.name(), term.arg(0)))
}

fn find_file(m: &mut Context, name: &str) -> Option<PathBuf> {
    let file = m.part::<Loading>().open.last().and_then(|load| load.files.last());
    let folder = file.and_then(|file| file.path.as_ref()?.parent());
    let beside = folder.map(|folder| folder.join(name));
    let system = m.part_mut::<System>();
    let name = match name.strip_prefix("~/") {
        Some(rest) => format!("{}/{rest}", system.variable("HOME")?),
        None => name.into(),
    };
    let here = system.unobserved_path(&name);
    beside.into_iter().chain([here]).find_map(|path| existing_source(system, &path))
}

/// The file `name` in each folder of `alias`, which the `outer` aliases have led to. An alias may
/// lead to itself once.
fn expand_alias(m: &mut Context, alias: Atom, name: &str, outer: &[Atom]) -> Fallible<Vec<String>> {
    let mut names = Vec::new();
    if outer.len() > DEEPEST_ALIAS || outer.iter().filter(|&&other| other == alias).count() > 1 {
        return Ok(names);
    }
    let mut folders = hook_answers(m, "file_search_path", &[Cell::atom(alias)])?;
    if &*m.text(alias) == "library" {
        folders.extend(hook_answers(m, "library_directory", &[])?);
    }
    let outer = [outer, &[alias]].concat();
    for folder in folders {
        let inner = as_alias(folder);
        let folder = path_text(m, inner.map_or(folder, |(_, folder)| folder))?;
        let name = match &*folder {
            _ if name.starts_with('/') => name.to_owned(),
            "" => name.to_owned(),
            _ => format!("{}/{name}", folder.trim_end_matches('/')),
        };
        match inner {
            Some((inner, _)) => names.extend(expand_alias(m, inner, &name, &outer)?),
            None => names.push(name),
        }
    }
    Ok(names)
}

/// The values that a predicate of `user` gives to the argument after `given`.
fn hook_answers(m: &mut Context, hook: &str, given: &[Cell]) -> Fallible<Vec<Cell>> {
    if !defines(m, known::USER, hook, given.len() + 1) {
        return Ok(Vec::new());
    }
    let (answer, answers) = (m.new_var(), m.new_var());
    let question = m.new_named(hook, &[given, &[answer]].concat());
    let all = m.new_named("findall", &[answer, question, answers]);
    match ask_program(m, question.callable_functor(), known::USER, all)? {
        true => m.expect_list(answers),
        false => Ok(Vec::new()),
    }
}

/// The `prolog` folder of each pack under the alias `pack`, and where SWI-Prolog installs them.
fn pack_libraries(m: &mut Context) -> Fallible<Vec<String>> {
    let pack = m.intern("pack");
    let mut homes = expand_alias(m, pack, "", &[])?;
    let system = m.part_mut::<System>();
    let data = system.variable("XDG_DATA_HOME");
    let data = data.or_else(|| Some(system.variable("HOME")? + "/.local/share"));
    homes.extend(data.map(|data| data + "/swi-prolog/pack"));
    let mut libraries = Vec::new();
    for home in homes {
        let home = system.unobserved_path(&home);
        system.observe(Aspect::Listing, &home);
        let packs = home.read_dir().into_iter().flatten().flatten();
        let mut packs: Vec<PathBuf> = packs.map(|pack| pack.path().join("prolog")).collect();
        packs.sort();
        libraries.extend(packs.iter().map(|pack| pack.to_string_lossy().into_owned()));
    }
    Ok(libraries)
}

/// The path that an atom, a string or `a/b/c` spells.
pub(super) fn path_text(m: &mut Context, path: Cell) -> Fallible<String> {
    if traverse::is_cyclic(m, path) {
        return Err(m.type_error("file_path", path));
    }
    let (mut segments, mut pending) = (Vec::new(), vec![path]);
    while let Some(next) = pending.pop() {
        match (next.view(), next.deref().args_of(known::SLASH)) {
            (View::Atom(atom), _) => segments.push(m.text(atom).to_string()),
            (View::String(text), _) => segments.push(text.to_string()),
            (View::Small(number), _) => segments.push(number.to_string()),
            (_, Some([folder, name])) => pending.extend([name, folder]),
            _ => return Err(m.expected("file_path", next)),
        }
    }
    Ok(segments.join("/"))
}

fn source_path(m: &mut Context, [source, path]: [Cell; 2]) -> Outcome {
    let found = match find_source(m, source)? {
        None => return Ok(false),
        Some(Found::File(file)) => m.atom(&canonical(&file).to_string_lossy()),
        Some(_) => m.strip_module(known::USER, source).1,
    };
    Ok(m.unify(path, found))
}

fn search_names(m: &mut Context, [specification, list]: [Cell; 2]) -> Outcome {
    let names = match as_alias(specification) {
        Some((alias, inner)) => {
            let name = path_text(m, inner)?;
            expand_alias(m, alias, &name, &[])?
        }
        None => vec![path_text(m, specification)?],
    };
    let names: Vec<Cell> = names.iter().map(|name| m.atom(name)).collect();
    m.unify_list(list, &names, Cell::NIL)
}
