//! The built-ins for loading, and those that start-up goals call.

use prolog_rt_core::interface::{builtins, is_atom_named, name_of};
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::term::{Cell, known};

use super::directives::add_initialization;
use super::local_syntax::enter_module;
use super::modules::load_as_goal;
use super::runs::{as_loader, check_has_not_written};
use super::startup::{Role, await_translated_load, finish_translated_loads, run_source_goal};
use super::state::Loading;

builtins! {
    /// Runs a goal that loads files, such as `consult(File)`, for a module.
    ext semidet Calls "$load"(In, In) => load;
    /// Runs Goal after the file being loaded, `now`, or as the program's `main` goal.
    ext semidet Calls "$initialization"(In, In) => initialization;
    /// The file and the line of the running directive.
    ext semidet State "$directive_place"(Ground, Int) => directive_place;
    /// Runs a directive, an initialization or the main goal, and reports what goes wrong.
    ext semidet Calls "$source_goal"(In, In, In, In) => source_goal;
    /// Makes a module one of the program's.
    ext semidet State "$program_module"(In) => program_module;
    /// Says that the directives of a library module are among the start-up goals.
    ext semidet State "$started_library"(In) => started_library;
    /// Says that so many start-up goals stand for a source which the goal after them loads.
    ext semidet State "$translated_source"(In, In) => translated_source;
}

fn load(m: &mut Context, [module, goal]: [Cell; 2]) -> Outcome {
    let module = m.expect_atom(module)?;
    if goal.arguments().is_empty() {
        return Err(m.expected("compound", goal));
    }
    check_has_not_written(m)?;
    as_loader(m, |m| load_as_goal(m, module, goal)).map(|()| true)
}

fn initialization(m: &mut Context, [goal, when]: [Cell; 2]) -> Outcome {
    let (module, goal) = m.strip_module(known::USER, goal);
    add_initialization(m, module, goal, Some(when)).map(|()| true)
}

fn directive_place(m: &mut Context, [file, line]: [Cell; 2]) -> Outcome {
    let Some((name, number)) = m.part::<Loading>().directive_place.clone() else {
        return Ok(false);
    };
    let name = m.atom(&name);
    Ok(m.unify(file, name) && m.unify(line, Cell::small(number.into())))
}

fn source_goal(m: &mut Context, [role, goal, file, line]: [Cell; 4]) -> Outcome {
    let known_role = Role::ALL.into_iter().find(|known| is_atom_named(m, role, known.name()));
    let role = known_role.ok_or_else(|| m.domain_error("role", role))?;
    let place = (name_of(m, file).into(), m.expect_clamped(line)? as u32);
    let (module, _) = m.strip_module(known::USER, goal);
    m.part_mut::<Loading>().directive_module = Some(module);
    // A directive reads terms and defines operators as the text around it does.
    let outer = enter_module(m, if role == Role::Directive { module } else { known::USER });
    let status = run_source_goal(m, role, goal, Some(place));
    enter_module(m, outer);
    let status = status?;
    finish_translated_loads(m)?;
    let earned = &mut m.part_mut::<Loading>().status;
    *earned = if role == Role::Main { status } else { status.max(*earned) };
    Ok(true)
}

fn program_module(m: &mut Context, [module]: [Cell; 1]) -> Outcome {
    let module = m.expect_atom(module)?;
    m.declare_program_module(module);
    Ok(true)
}

fn started_library(m: &mut Context, [module]: [Cell; 1]) -> Outcome {
    let module = m.expect_atom(module)?;
    let Some(library) = m.library_of_module(module) else {
        return Ok(false);
    };
    m.declare_library_module(module);
    m.part_mut::<Loading>().started_libraries.push(library.name);
    Ok(true)
}

fn translated_source(m: &mut Context, [name, count]: [Cell; 2]) -> Outcome {
    let (name, count) = (name_of(m, name), m.expect_natural(count)?);
    await_translated_load(m, name, count);
    Ok(true)
}
