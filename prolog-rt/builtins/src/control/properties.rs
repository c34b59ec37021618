//! The properties of one predicate, for `predicate_property/2`.

use std::path::Path;

use prolog_rt_core::database::{Key, Meaning, Predicate};
use prolog_rt_core::interface::{Builtin, arguments, arguments_of, conjuncts, name_of};
use prolog_rt_core::library::Library;
use prolog_rt_core::machine::{Context, Fallible, record};
use prolog_rt_core::term::{Atom, Cell, known};
use prolog_rt_load::canonical;

/// What `meta_predicate` would declare of the built-ins: a mark for each argument. `call/N` is apart.
const META_ARGUMENTS: &[(&str, &str)] = &[
    ("00", ", ; | -> *-> forall call_cleanup"),
    ("0", "\\+ not once ignore snapshot transaction tnot"),
    (
        ":",
        "assert asserta assertz retract retractall dynamic discontiguous multifile table untable",
    ),
    (":", "det module_transparent public volatile thread_local non_terminal noprofile"),
    (":", "abolish_table_subgoals compile_predicates"),
    (":-", "assert asserta assertz"),
    (":+", "apply dynamic"),
    (":?", "clause predicate_property"),
    ("?:", "current_predicate"),
    ("+:", "format"),
    ("+0", "with_output_to"),
    ("0+", "transaction"),
    ("++:", "format op current_op"),
    ("0?0", "catch catch_with_backtrace"),
    ("?0-", "findall"),
    ("0?-", "reset"),
    ("000", "setup_call_cleanup"),
    ("00+", "transaction"),
    ("?0-?", "findall"),
    ("00?0", "setup_call_catcher_cleanup"),
];

/// The properties that take a look at every clause.
const OF_CLAUSES: &str = "number_of_clauses number_of_rules size file line_count";

/// The properties found so far.
struct Properties<'m> {
    m: &'m mut Context,
    found: Vec<Cell>,
}

/// The properties of a name in a module. Those that cannot unify with `wanted` may be left out.
pub(super) fn properties(m: &mut Context, key: Key, wanted: Cell) -> Fallible<Vec<Cell>> {
    let (module, functor) = key;
    let wanted = (!wanted.is_var()).then(|| name_of(m, wanted));
    let mut all = Properties { m, found: Vec::new() };
    if wanted.as_deref() == Some("autoload") {
        all.of_library(key);
        return Ok(all.found);
    }
    let origin = match all.m.meaning(module, functor)? {
        Meaning::Unknown => {
            all.of_undefined(key, wanted.as_deref());
            return Ok(all.found);
        }
        Meaning::Builtin(builtin) => all.of_builtin(builtin),
        Meaning::Defined(predicate) => {
            let is_listed = |name: &String| OF_CLAUSES.split(' ').any(|it| it == name);
            if wanted.as_ref().is_none_or(is_listed) {
                all.of_clauses(predicate, wanted.as_deref() == Some("number_of_clauses"))?;
            }
            all.of_wrappers(predicate)?;
            all.of_declarations(predicate)?
        }
    };
    if origin != module {
        all.add("imported_from", Cell::atom(origin));
    }
    all.add("implementation_module", Cell::atom(origin));
    all.flags([("visible", true), ("defined", true)]);
    Ok(all.found)
}

impl Properties<'_> {
    fn add(&mut self, name: &str, value: Cell) {
        self.found.push(self.m.new_named(name, &[value]));
    }

    fn flags<const N: usize>(&mut self, flags: [(&str, bool); N]) {
        self.found.extend(flags.into_iter().filter(|flag| flag.1).map(|flag| self.m.atom(flag.0)));
    }

    fn of_library(&mut self, (module, functor): Key) {
        let library = Library::exporting(&self.m.text(functor.name()), functor.arity());
        if let Some(library) = library.filter(|library| !library.name.starts_with("system/"))
            && self.m.visible_predicate(module, functor).is_none()
        {
            let name = self.m.atom(library.name);
            let file = self.m.new_named("library", &[name]);
            self.add("autoload", file);
        }
    }

    /// It has these two only if they are asked for.
    fn of_undefined(&mut self, (module, functor): Key, wanted: Option<&str>) {
        match wanted {
            Some("undefined") => self.flags([("undefined", true)]),
            Some("implementation_module") => {
                let named = self.m.database().find(module, functor);
                let origin = named.map_or(module, |named| named.origin().module);
                self.add("implementation_module", Cell::atom(origin));
            }
            _ => {}
        }
    }

    fn of_builtin(&mut self, builtin: &Builtin) -> Atom {
        self.flags(["built_in", "system", "foreign", "static"].map(|name| (name, true)));
        let names_it = |(marks, names): &&(&str, &str)| {
            marks.len() == builtin.arity() && names.split(' ').any(|name| name == builtin.name)
        };
        let marks = match (builtin.name, builtin.arity()) {
            ("call", arity) => Some(format!("{}{}", arity - 1, "?".repeat(arity - 1))),
            _ => META_ARGUMENTS.iter().find(names_it).map(|(marks, _)| (*marks).to_owned()),
        };
        self.flags([("iso", builtin.iso), ("transparent", marks.is_some())]);
        if let Some(marks) = marks {
            let specifier = |mark: char| match mark.to_digit(10) {
                Some(count) => Cell::small(count.into()),
                None => self.m.char_atom(mark),
            };
            let specifiers: Vec<Cell> = marks.chars().map(specifier).collect();
            let declaration = self.m.new_named(builtin.name, &specifiers);
            self.add("meta_predicate", declaration);
        }
        known::SYSTEM
    }

    /// Gives the module that it counts as being in.
    fn of_declarations(&mut self, predicate: Predicate) -> Fallible<Atom> {
        let is_system = self.m.is_system_predicate(predicate);
        let exports = self.m.database().module(predicate.module).map(|module| &module.exports);
        let is_exported = exports.is_some_and(|exports| exports.contains(&predicate.functor));
        self.flags([
            ("interpreted", true),
            ("dynamic", predicate.is_dynamic()),
            ("static", !predicate.is_dynamic()),
            ("built_in", is_system),
            ("system", is_system),
            ("iso", is_system && self.m.is_standard_in_library(predicate.functor)),
            ("discontiguous", predicate.is_discontiguous.get()),
            ("multifile", predicate.is_multifile.get()),
            ("exported", is_exported),
            ("transparent", predicate.is_transparent() || predicate.meta_arguments.get() != 0),
            ("ssu", predicate.has_rules.get()),
            ("incremental", predicate.watch_bit.get() != 0),
        ]);
        predicate.attribute_names().for_each(|name| self.flags([(name, true)]));
        if let Some(declaration) = &*predicate.meta_declaration.borrow() {
            let declaration = record::recall(self.m, declaration)?;
            self.add("meta_predicate", declaration);
        }
        let generation =
            if predicate.image.get().is_some() { 0 } else { predicate.changed_at.get() };
        self.add("last_modified_generation", Cell::small(generation as i64));
        Ok(if is_system { known::SYSTEM } else { predicate.module })
    }

    fn of_clauses(&mut self, predicate: Predicate, only_counts: bool) -> Fallible<()> {
        let holder = self.m.with_clauses(predicate)?;
        let count = self.m.database().written_clause_count(holder);
        self.add("number_of_clauses", Cell::small(count as i64));
        if only_counts {
            return Ok(());
        }
        let mut clauses = self.m.database().clauses(holder);
        clauses.retain(|clause| !self.m.database().is_closing(clause));
        let rules = clauses.iter().filter(|clause| clause.rule.is_some()).count();
        self.add("number_of_rules", Cell::small(rules as i64));
        self.add("size", Cell::small(clauses.iter().map(|it| it.bytes() as i64).sum()));
        if let Some(location) = clauses.first().and_then(|it| self.m.database().locations.of(it)) {
            let path = canonical(Path::new(&*self.m.text(location.file)));
            let path = self.m.atom(&path.to_string_lossy());
            self.add("file", path);
            self.add("line_count", Cell::small(location.line.into()));
        }
        Ok(())
    }

    fn of_wrappers(&mut self, predicate: Predicate) -> Fallible<()> {
        let mut names = Vec::new();
        for wrapper in predicate.wrappers().into_iter().rev() {
            let name = self.m.text(wrapper.name);
            names.extend((!name.starts_with('$')).then_some(Cell::atom(wrapper.name)));
            self.flags([("det", &*name == "$det"), ("tabled", &*name == "table")]);
            if &*name == "table" {
                let hidden = self.m.sibling(predicate, wrapper.predicate);
                self.of_table(hidden)?;
            }
        }
        if !names.is_empty() {
            let names = self.m.new_list(&names);
            self.add("wrapped", names);
        }
        Ok(())
    }

    /// The wrapper of a table has its options, in the goal that answers from it.
    fn of_table(&mut self, wrapper: Predicate) -> Fallible<()> {
        let variant = self.m.atom("variant");
        self.add("tabled", variant);
        let holder = self.m.with_clauses(wrapper)?;
        for clause in self.m.database().clauses(holder) {
            let [_, body] = clause.terms(self.m)?;
            let is_tabled = |&goal: &Cell| {
                arguments_of::<4>(self.m, goal, "$tabled").is_some()
                    || arguments_of::<5>(self.m, goal, "$tabled").is_some()
            };
            let option =
                conjuncts(body).into_iter().find(is_tabled).and_then(|it| arguments(it).pop());
            if option == Some(Cell::atom(known::TRUE)) {
                let incremental = self.m.atom("incremental");
                self.add("tabled", incremental);
            }
        }
        Ok(())
    }
}
