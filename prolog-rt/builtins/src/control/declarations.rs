//! Declaring predicates and modules. Start-up goals replay a program's declarations with these.

use prolog_rt_core::database::Location;
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Event, Outcome};
use prolog_rt_core::term::{Atom, Cell, known};

builtins! {
    /// Lets the program change these predicates, and makes them exist.
    ext semidet Definitions "dynamic"(In) => dynamic;
    /// The same with Options, of which `incremental(true)` makes incremental tables follow them.
    ext semidet Definitions "dynamic"(In, In) => dynamic_with_options;
    /// Lets the clauses of these predicates be apart in their file.
    ext semidet Definitions "discontiguous"(In) => discontiguous;
    /// Lets these predicates have clauses in several files.
    ext semidet Definitions "multifile"(In) => multifile;
    /// Says which arguments of these predicates are given their caller's module.
    ext semidet Definitions "meta_predicate"(In) => meta_predicate;
    /// Makes these predicates dynamic and volatile. There is only one thread to have their clauses.
    ext semidet Definitions "thread_local"(In) => thread_local;
    /// Has all threads share the clauses of these dynamic predicates of a library.
    ext semidet Definitions "$for_all_threads"(In) =>
        |m, [indicators]: [Cell; 1]| declare_attribute(m, indicators, "$for_all_threads");
    /// Makes a call of these predicates an error until the host has defined them.
    ext semidet Definitions "$foreign"(In) => foreign;
    /// Lets the host's text replace the clauses of these multifile predicates.
    ext semidet Definitions "$replaceable"(In) =>
        |m, [indicators]: [Cell; 1]| declare_attribute(m, indicators, "$replaceable");
    /// Notes that these predicates may be called in ways that the program's text does not show.
    ext semidet State "public"(In) => |m, [these]: [Cell; 1]| declare_attribute(m, these, "public");
    /// Notes that the clauses of these predicates mean nothing to another run.
    ext semidet State "volatile"(In) => |m, [these]: [Cell; 1]| declare_attribute(m, these, "volatile");
    /// Notes that these predicates are grammar rules.
    ext semidet State "non_terminal"(In) => |m, [these]: [Cell; 1]| declare_attribute(m, these, "non_terminal");
    /// Notes that these predicates are of no interest in a profile.
    ext semidet State "noprofile"(In) => |m, [these]: [Cell; 1]| declare_attribute(m, these, "noprofile");
    /// Makes the dynamic predicates in a list static, with the clauses that they have.
    ext semidet Definitions "compile_predicates"(In) => compile_predicates;
    /// Adds these predicates to the exports of the module.
    ext semidet Settings "export"(In) => export;
    /// Removes a predicate with all its clauses.
    iso semidet Definitions "abolish"(In) => abolish;
    /// Removes the predicate with this name and arity.
    ext semidet Definitions "abolish"(In, In) => abolish_by_parts;
    /// Makes a module exist.
    ext semidet Settings "$module"(In) => module;
    /// Makes a module one that the definitions in `user` do not affect.
    ext semidet Settings "$library_module"(In) => library_module;
    /// Makes a name in a module mean the predicate `Source:Name/Arity`.
    ext semidet Settings "$import"(In, In, In) => import;
    /// Adds a clause to a module, as if from a file.
    ext semidet Definitions "$add_clause"(In, In) => add_clause;
    /// Adds a clause to a module, as if from a File that was read for a Source, at a Line.
    ext semidet Definitions "$add_clause"(In, In, In, In, In) => add_located_clause;
}

fn dynamic(m: &mut Context, [indicators]: [Cell; 1]) -> Outcome {
    dynamic_with_options(m, [indicators, Cell::NIL])
}

fn dynamic_with_options(m: &mut Context, [indicators, common]: [Cell; 2]) -> Outcome {
    m.expect_list(common)?;
    for (module, indicator, own) in m.items_with_options(known::USER, indicators)? {
        let (module, functor) = m.expect_indicator(module, indicator)?;
        let predicate = m.declare_dynamic(module, functor)?;
        let options = m.new_cons(own, common);
        let options = m.declared_items(module, options)?;
        let is_incremental = |&(_, option): &(Atom, Cell)| {
            option
                .callable_functor()
                .is_some_and(|it| matches!(&*m.text(it.name()), "incremental" | "monotonic"))
                && option.arguments().iter().all(|it| it.deref() == Cell::atom(known::TRUE))
        };
        if options.iter().any(is_incremental) {
            m.watch_for_tables(predicate);
        }
    }
    Ok(true)
}

fn thread_local(m: &mut Context, [indicators]: [Cell; 1]) -> Outcome {
    dynamic(m, [indicators])?;
    declare_attribute(m, indicators, "volatile")?;
    declare_attribute(m, indicators, "thread_local")
}

fn foreign(m: &mut Context, [indicators]: [Cell; 1]) -> Outcome {
    for (module, functor) in m.declared_predicates(known::USER, indicators)? {
        let predicate = m.definable_predicate(module, functor)?;
        if predicate.is_dynamic() {
            m.declare_foreign(predicate);
        }
    }
    Ok(true)
}

fn declare_attribute(m: &mut Context, indicators: Cell, name: &str) -> Outcome {
    for (module, functor) in m.declared_predicates(known::USER, indicators)? {
        m.definable_predicate(module, functor)?.declare_attribute(name);
    }
    Ok(true)
}

fn compile_predicates(m: &mut Context, [indicators]: [Cell; 1]) -> Outcome {
    m.expect_list(m.strip_module(known::USER, indicators).1)?;
    for (module, functor) in m.declared_predicates(known::USER, indicators)? {
        let Some(predicate) = m.own_predicate(module, functor) else {
            let indicator = m.indicator(functor);
            let culprit = m.qualified(module, indicator);
            return Err(m.existence_error("procedure", culprit));
        };
        if predicate.is_dynamic() {
            m.observe(Event::MadeStatic(predicate.module, predicate.functor));
        }
        m.declare_static(predicate)?;
    }
    Ok(true)
}

fn discontiguous(m: &mut Context, [indicators]: [Cell; 1]) -> Outcome {
    for (module, functor) in m.declared_predicates(known::USER, indicators)? {
        m.declare_defined(module, functor)?.is_discontiguous.set(true);
    }
    Ok(true)
}

fn multifile(m: &mut Context, [indicators]: [Cell; 1]) -> Outcome {
    for (module, functor) in m.declared_predicates(known::USER, indicators)? {
        m.declare_defined(module, functor)?.is_multifile.set(true);
    }
    Ok(true)
}

fn meta_predicate(m: &mut Context, [heads]: [Cell; 1]) -> Outcome {
    for (module, head) in m.declared_items(known::USER, heads)? {
        m.declare_meta_predicate(module, head)?;
    }
    Ok(true)
}

fn export(m: &mut Context, [indicators]: [Cell; 1]) -> Outcome {
    for (module, functor) in m.declared_predicates(known::USER, indicators)? {
        m.declare_export(module, functor);
    }
    Ok(true)
}

fn abolish(m: &mut Context, [indicator]: [Cell; 1]) -> Outcome {
    let (module, functor) = m.expect_indicator(known::USER, indicator)?;
    let predicate = m.definable_predicate(module, functor)?;
    if m.flags().iso && predicate.is_defined() && !predicate.is_dynamic() {
        return Err(m.static_procedure_error(predicate));
    }
    m.abolish_predicate(predicate);
    m.observe(Event::Abolished(predicate.module, functor));
    Ok(true)
}

fn abolish_by_parts(m: &mut Context, parts: [Cell; 2]) -> Outcome {
    let indicator = m.new_compound(known::SLASH, &parts);
    abolish(m, [indicator])
}

fn module(m: &mut Context, [name]: [Cell; 1]) -> Outcome {
    let name = m.expect_atom(name)?;
    m.declare_module(name);
    Ok(true)
}

fn library_module(m: &mut Context, [name]: [Cell; 1]) -> Outcome {
    let name = m.expect_atom(name)?;
    m.declare_library_module(name);
    Ok(true)
}

fn import(m: &mut Context, [module, name, source]: [Cell; 3]) -> Outcome {
    let (module, name) = (m.expect_atom(module)?, m.expect_atom(name)?);
    let (source_module, functor) = m.expect_indicator(known::USER, source)?;
    let source = m.predicate(source_module, functor);
    m.declare_import(module, name, source);
    Ok(true)
}

fn add_clause(m: &mut Context, [module, clause]: [Cell; 2]) -> Outcome {
    let module = m.expect_atom(module)?;
    m.add_stored_clause(module, clause).map(|_| true)
}

fn add_located_clause(m: &mut Context, [module, clause, file, source, line]: [Cell; 5]) -> Outcome {
    let module = m.expect_atom(module)?;
    let (file, source) = (m.expect_atom(file)?, m.expect_atom(source)?);
    let line = u32::try_from(m.expect_natural(line)?).unwrap_or(u32::MAX);
    let added = m.add_stored_clause(module, clause)?;
    m.set_location(&added, Location { file, source, line });
    Ok(true)
}
