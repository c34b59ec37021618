//! The built-ins that say which modules a module inherits from, and that make and remove modules.

use prolog_rt_core::database::Class;
use prolog_rt_core::interface::{Handover, arguments_of, builtins, is_atom_named};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Atom, Cell, known};

use super::local_syntax::{refresh_operators, set_source_module, source_module};
use super::state::Loading;
use super::unloading::remove_module;

builtins! {
    /// Module looks in Import for what it does not define itself.
    ext handover State "import_module"(In, Ground) => import_module;
    /// Module looks in Import too, at the `start` or the `end` of those that it has.
    ext semidet Definitions "add_import_module"(In, In, In) => add_import_module;
    /// Module no longer looks in Import.
    ext semidet Definitions "delete_import_module"(In, In) => delete_import_module;
    /// Gives the module a `base(Module)` to inherit from, or a `class(Class)`.
    ext semidet Definitions "set_module"(In) => set_module;
    /// Lets the module define a predicate of its own in place of one that ISO defines.
    ext semidet Definitions "redefine_system_predicate"(In) => redefine_system_predicate;
    /// Gives a module the list of import modules that it had during translation.
    ext semidet State "$import_modules"(In, In) => restore_import_modules;
    /// Gives a module the class that it had during translation.
    ext semidet State "$module_class"(In, In) => restore_class;
    /// Old takes the clauses that are loaded, and New does from now on.
    ext semidet State "$set_source_module"(Ground, In) => swap_source_module;
    /// Module takes the clauses that are loaded from now on.
    ext semidet State "$set_source_module"(In) => |m: &mut Context, [module]: [Cell; 1]| {
        let old = m.new_var();
        swap_source_module(m, [old, module])
    };
    /// Module takes the clauses that are loaded.
    ext semidet State "$current_source_module"(Ground) =>
        |m: &mut Context, [module]: [Cell; 1]| Ok(m.unify(module, Cell::atom(source_module(m))));
    /// Makes a temporary module, under a new name if it is given none.
    ext semidet Settings "$create_temporary_module"(Ground) => create_temporary_module;
    /// Removes a temporary module with all that is in it.
    ext semidet State "$destroy_module"(In) => destroy_module;
}

fn import_module(m: &mut Context, [module, import]: [Cell; 2]) -> Fallible<Handover> {
    let module = m.expect_atom(module)?;
    let imports = match m.library_of_module(module) {
        Some(_) => &[known::SYSTEM],
        None => m.database().import_modules(module),
    };
    let answers: Vec<[Cell; 1]> = imports.iter().map(|&it| [Cell::atom(it)]).collect();
    Handover::answers(m, [import], &answers)
}

/// Replaces the import modules of `module`, unless that would make a cycle.
pub(super) fn set_import_modules(
    m: &mut Context,
    module: Atom,
    imports: Vec<Atom>,
) -> Fallible<()> {
    let leads_back = |&import: &Atom| m.database().lookup_order(import).contains(&module);
    let is_built_in = module == known::SYSTEM || m.library_of_module(module).is_some();
    if is_built_in || imports.iter().any(leads_back) {
        return Err(m.permission_error("add_import", "module", Cell::atom(module)));
    }
    m.declare_import_modules(module, imports);
    refresh_operators(m);
    Ok(())
}

/// The same while the program runs, when code may have been compiled for the old ones.
fn change_import_modules(m: &mut Context, module: Atom, imports: Vec<Atom>) -> Outcome {
    if imports != m.database().import_modules(module) {
        set_import_modules(m, module, imports)?;
        m.note_new_import_modules(module);
    }
    Ok(true)
}

fn add_import_module(m: &mut Context, [module, import, end]: [Cell; 3]) -> Outcome {
    let (module, import) = (m.expect_atom(module)?, m.expect_atom(import)?);
    m.expect_atom(end)?;
    let mut imports = m.database().import_modules(module).to_vec();
    if !imports.contains(&import) {
        let position = if is_atom_named(m, end, "start") { 0 } else { imports.len() };
        imports.insert(position, import);
    }
    change_import_modules(m, module, imports)
}

fn delete_import_module(m: &mut Context, [module, import]: [Cell; 2]) -> Outcome {
    let (module, import) = (m.expect_atom(module)?, m.expect_atom(import)?);
    let mut imports = m.database().import_modules(module).to_vec();
    let Some(position) = imports.iter().position(|&it| it == import) else {
        return Ok(false);
    };
    imports.remove(position);
    change_import_modules(m, module, imports)
}

fn restore_import_modules(m: &mut Context, [module, imports]: [Cell; 2]) -> Outcome {
    let (module, imports) = (m.expect_atom(module)?, m.expect_list(imports)?);
    let imports = imports.into_iter().map(|it| m.expect_atom(it)).collect::<Fallible<_>>()?;
    set_import_modules(m, module, imports).map(|()| true)
}

fn restore_class(m: &mut Context, [module, class]: [Cell; 2]) -> Outcome {
    let (module, class) =
        (m.expect_atom(module)?, m.expect_choice(class, "module_class", Class::NAMES)?);
    m.declare_class(module, class);
    Ok(true)
}

/// The start-up goal for a call of `set_module/1`, `add_import_module/3` or its opposite. Compiled
/// code already rests on what the call did, so that must not count as a change.
pub(super) fn restoring_goal(m: &mut Context, name: &str, first: Cell) -> Cell {
    let (module, property) = match first.deref().as_atom() {
        Some(module) if name != "set_module" => (module, Cell::NIL),
        _ => m.strip_module(known::USER, first),
    };
    if let Some([class]) = arguments_of(m, property, "class") {
        return m.new_named("$module_class", &[Cell::atom(module), class]);
    }
    let imports: Vec<Cell> =
        m.database().import_modules(module).iter().map(|&it| Cell::atom(it)).collect();
    let imports = m.new_list(&imports);
    m.new_named("$import_modules", &[Cell::atom(module), imports])
}

fn set_module(m: &mut Context, [property]: [Cell; 1]) -> Outcome {
    let (module, property) = m.strip_module(known::USER, property);
    if let Some([base]) = arguments_of(m, property, "base") {
        let base = m.expect_atom(base)?;
        return change_import_modules(m, module, vec![base]);
    }
    if let Some([class]) = arguments_of(m, property, "class") {
        match m.expect_choice(class.deref(), "module_class", Class::NAMES)? {
            Class::Temporary => return create_temporary_module(m, [Cell::atom(module)]),
            class => m.declare_class(module, class),
        }
        return Ok(true);
    }
    if property.is_var() {
        return Err(m.instantiation_error());
    }
    Err(m.domain_error("module_property", property))
}

fn redefine_system_predicate(m: &mut Context, [head]: [Cell; 1]) -> Outcome {
    let (module, _, functor) = m.callable_in(known::USER, head)?;
    m.allow_redefinition(module, functor).map(|()| true)
}

fn swap_source_module(m: &mut Context, [old, new]: [Cell; 2]) -> Outcome {
    if !m.unify(old, Cell::atom(source_module(m))) {
        return Ok(false);
    }
    let module = m.expect_atom(new.deref())?;
    m.declare_module(module);
    set_source_module(m, module);
    Ok(true)
}

/// Names are used again, since the entries of their predicates last as long as the engine.
fn create_temporary_module(m: &mut Context, [name]: [Cell; 1]) -> Outcome {
    let mut number = m.part::<Loading>().temporary_modules;
    while name.deref().is_var() {
        number += 1;
        let candidate = m.intern(&format!("tmp-{number}"));
        if m.database().module(candidate).is_none() {
            m.unify(name, Cell::atom(candidate));
        }
    }
    let module = m.expect_atom(name.deref())?;
    let is_taken = m.database().module(module).is_some()
        || [known::USER, known::SYSTEM].contains(&module)
        || m.library_of_module(module).is_some();
    if is_taken {
        let class = m.atom("temporary");
        return Err(m.permission_error("module_property", "class", class));
    }
    m.declare_class(module, Class::Temporary);
    m.part_mut::<Loading>().temporary_modules += 1;
    Ok(true)
}

fn destroy_module(m: &mut Context, [name]: [Cell; 1]) -> Outcome {
    let module = m.expect_atom(name)?;
    if m.database().module(module).is_none_or(|it| it.class != Class::Temporary) {
        return Err(m.permission_error("destroy", "module", name));
    }
    let count = &mut m.part_mut::<Loading>().temporary_modules;
    *count = count.saturating_sub(1);
    remove_module(m, module).map(|()| true)
}
