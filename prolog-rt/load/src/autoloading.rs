//! Loading a file of an *indexed* library only when one of its predicates is called.
//!
//! A library folder is indexed if it has an `INDEX.pl`, as that of an installed SWI-Prolog has. The
//! index says which file has each predicate. The files there also name what they need by
//! `autoload/1,2`, which becomes an import of *stubs*: clauses that load the file and call again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use prolog_rt_core::interface::{arguments_of, builtins, general_goal, name_of};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Context, Fallible, Outcome, with_scratch_heap};
use prolog_rt_core::system::{Aspect, System};
use prolog_rt_core::term::{Atom, Cell, Functor, known};
use prolog_rt_syntax::{self as syntax, ReadOptions};
use rustc_hash::FxHashMap;

use super::clauses::load_clause;
use super::files::{first_term, load_file, read_source};
use super::modules::{import_predicate, replace_import};
use super::options::LoadOptions;
use super::search::{canonical, existing_source, is_own_library, library_folders};
use super::state::Loading;

builtins! {
    /// Loads File, and has Module call the predicate with this indicator in it by Name.
    ext semidet Calls "$autoload"(In, In, In, In) => load_for_stub;
}

pub(super) const INDEX_FILE: &str = "INDEX.pl";

/// The file of each predicate in an index, by name and arity.
pub(super) type Index = FxHashMap<(Box<str>, usize), Arc<str>>;

/// What the module in a file exports, unless only loading it can tell.
pub(super) fn declared_exports(m: &mut Context, path: &Path) -> Fallible<Option<Vec<Functor>>> {
    let file = read_source(m, path, None)?;
    let header = first_term(m, &file)?.and_then(|term| term.args_of::<1>(known::NECK));
    let module = header.and_then(|[goal]| arguments_of::<2>(m, goal, "module"));
    let Some([_, exports]) = module.filter(|_| !file.text.contains("reexport")) else {
        return Ok(None);
    };
    let exports = m.expect_list(exports)?.into_iter();
    Ok(Some(exports.filter_map(|it| Some(m.expect_indicator(known::USER, it).ok()?.1)).collect()))
}

/// Lets `module` call a predicate of the file at `path` by `name`, which loads that file.
pub(super) fn import_stub(
    m: &mut Context,
    module: Atom,
    name: Atom,
    path: &Path,
    functor: Functor,
) -> Fallible<()> {
    let (alias, stubs) = (Functor::new(name, functor.arity()), stub_module(m, module));
    if m.own_predicate(module, alias).is_some() || m.own_predicate(stubs, alias).is_some() {
        return Ok(());
    }
    m.reserve(alias.arity() + 32)?;
    let (head, file) = (general_goal(m, alias), m.atom(&canonical(path).to_string_lossy()));
    let parts = [file, Cell::atom(module), m.indicator(functor), Cell::atom(name)];
    let goals = [m.new_named("$autoload", &parts), m.qualified(module, head)];
    let body = m.new_compound(known::COMMA, &goals);
    let clause = m.new_compound(known::NECK, &[head, body]);
    let clause = m.qualified(stubs, clause);
    load_clause(m, clause, &[])?;
    import_predicate(m, module, name, stubs, alias);
    Ok(())
}

const STUB_PREFIX: &str = "$autoload ";

fn stub_module(m: &mut Context, module: Atom) -> Atom {
    m.intern(&format!("{STUB_PREFIX}{}", &*m.text(module)))
}

pub(super) fn is_stub_module(m: &Context, module: Atom) -> bool {
    m.text(module).starts_with(STUB_PREFIX)
}

fn load_for_stub(m: &mut Context, [file, module, indicator, name]: [Cell; 4]) -> Outcome {
    let (module, name) = (m.expect_atom(module)?, m.expect_atom(name)?);
    let (_, functor) = m.expect_indicator(known::USER, indicator)?;
    limits::check_access(m, "consult")?;
    if load_and_import(m, Path::new(&name_of(m, file)), module, name, functor)? {
        return Ok(true);
    }
    Err(m.unknown_procedure_error(module, functor))
}

/// Tells whether the file has the predicate.
fn load_and_import(
    m: &mut Context,
    path: &Path,
    module: Atom,
    name: Atom,
    functor: Functor,
) -> Outcome {
    let options = LoadOptions { is_lent: true, is_indexed: true, ..LoadOptions::default() };
    let unit = m.outside_transactions(|m| load_file(m, path, known::USER, options))?;
    let from = m.part::<Loading>().units[unit].module.unwrap_or(known::USER);
    let is_there = from != module && m.own_predicate(from, functor).is_some();
    if is_there {
        replace_import(m, module, name, from, functor);
    }
    Ok(is_there)
}

/// Imports a predicate that `module` lacks, if the index of a library folder lists it.
pub fn autoload_from_index(m: &mut Context, module: Atom, functor: Functor) -> Outcome {
    // Finding the folders runs the program's clauses, which may lack a predicate too.
    if std::mem::replace(&mut m.part_mut::<Loading>().is_consulting_index, true) {
        return Ok(false);
    }
    let found = with_scratch_heap(m, |m| indexed_file(m, functor));
    m.part_mut::<Loading>().is_consulting_index = false;
    match found? {
        Some(path) => load_and_import(m, &path, module, functor.name(), functor),
        None => Ok(false),
    }
}

fn indexed_file(m: &mut Context, functor: Functor) -> Fallible<Option<PathBuf>> {
    let flag = m.intern("autoload");
    let is_off = m.flags().stored(flag).is_some_and(|flag| !flag.is_true());
    if is_off || limits::check_access(m, "consult").is_err() {
        return Ok(None);
    }
    let key = (Box::from(&*m.text(functor.name())), functor.arity());
    for folder in library_folders(m)? {
        let path = folder.join(INDEX_FILE);
        if !m.part::<Loading>().indexes.contains_key(&path) {
            if !path.is_file() {
                continue;
            }
            let index = read_index(m, &path)?;
            m.part_mut::<Loading>().indexes.insert(path.clone(), index);
        }
        let listed = m.part::<Loading>().indexes[&path].get(&key).cloned();
        if let Some(name) = listed.filter(|name| !is_own_library(name)) {
            return Ok(existing_source(m.part_mut::<System>(), &folder.join(&*name)));
        }
    }
    Ok(None)
}

/// Reads the facts `index(Name, Arity, Module, File)`.
fn read_index(m: &mut Context, path: &Path) -> Fallible<Index> {
    m.part_mut::<System>().observe(Aspect::Content, path);
    let (file, mut index, mut offset) = (read_source(m, path, None)?, Index::default(), 0);
    loop {
        let reading = syntax::read_term(m, &file.text, offset, &ReadOptions::default())?;
        offset = reading.end;
        let fact = match reading.result {
            Ok(Some(read)) => arguments_of(m, read.term, "index"),
            Ok(None) => return Ok(index),
            Err(_) => None,
        };
        if let Some([name, arity, _, file]) = fact
            && let Ok(arity) = m.expect_natural(arity)
        {
            index.entry((name_of(m, name).into(), arity)).or_insert(name_of(m, file).into());
        }
    }
}
