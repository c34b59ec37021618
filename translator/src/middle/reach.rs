//! Finding the built-ins that an executable can reach, so that it can do without the others.
//!
//! Compiled code names its built-ins itself. This follows what the interpreter may be given: the
//! start-up goals, the rest of any compiled clause, and whatever those call by name. Any goal that
//! is not known here, or that no rule below covers, makes the program need everything.
//!
//! The same walk decides whether a program's [world](crate::front::normalise::World) is closed.

use std::collections::{BTreeSet, HashMap, HashSet};

use prolog_rt::__translator::{
    Builtin, Definition, Effect, FlatTerm, Loaded, Node, PredicateName, all_builtins,
    meta_arguments,
};

use crate::common::format::has_directive;
use crate::common::term::{Name, Term};
use crate::front::normalise::{Action, Goal, Origin, PredicateId, Program, may_set_occurs_check};
use crate::middle::specialise::Plan;

/// What the image's own clauses are made of.
const CONTROL: &str = "true fail ! , ; -> *-> \\+ : = call $cut $level $condition";

/// Built-ins whose meta-arguments are goals, and which run no others.
const RUN_THEIR_ARGUMENTS: &str = ", ; | -> *-> \\+ not once ignore forall catch catch_with_backtrace \
    call_cleanup setup_call_cleanup setup_call_catcher_cleanup findall with_output_to $call_det";

/// Built-ins whose effect is `State` or `Calls`, but which neither run goals nor look up predicates.
const SELF_CONTAINED: &str = "! $cut $level $condition halt $note_message op $op current_op \
    char_conversion current_char_conversion term_to_atom atom_to_term current_prolog_flag set_prolog_flag \
    create_prolog_flag $findall_start $findall_add $findall_collect flag get_flag set_flag setarg \
    nb_setarg nb_linkarg $nb_setarg b_setval nb_setval nb_linkval b_getval nb_getval nb_current nb_delete \
    $new_state $get_state $set_state $push_state $increment_state set_random garbage_collect \
    garbage_collect_atoms print $module $library_module $program_module $started_library \
    $translated_source $translated_units $import_modules $module_class $erase_clause";

/// Start-up repeats these, for static predicates too.
const DECLARATIONS: &str = "dynamic discontiguous multifile meta_predicate export $import";

/// The start-up goal that says how a predicate was written. Nothing in a closed world asks that.
pub const RESTORE_FORM: &str = "$restore_form";

/// What the runtime calls by itself if the program defines it.
const HOOKS: &str =
    "portray message_hook thread_message_hook message_property message error_message";

fn is_hook(name: &str, arity: usize) -> bool {
    lists(HOOKS, name) || (name, arity) == ("exception", 3)
}

/// A deeper term is not made a tree, since walks over trees recurse.
const MOST_NODES: usize = 20_000;

pub type BuiltinName = (&'static str, usize);

/// Whether every goal that a program's own code can run is known, and none redefines a predicate.
pub fn knows_every_goal(program: &Program, loaded: &mut Loaded) -> bool {
    let startup_goals = loaded.startup_goals();
    let follow = |mut walk: Walk| {
        walk.follows_source = false;
        walk.pending.extend(program.entries.iter().map(|(id, _)| id).chain(&program.roots));
        walk.finish()
    };
    Walk::start(program, loaded, &startup_goals).and_then(follow).is_some()
}

/// The built-ins that a program needs, unless it may need any, or a library's source.
pub fn reachable_builtins(
    plan: &Plan,
    loaded: &mut Loaded,
    startup_goals: &[FlatTerm],
) -> Option<BTreeSet<BuiltinName>> {
    if plan.program.world.is_open {
        return None;
    }
    let mut walk = Walk::start(&plan.program, loaded, startup_goals)?;
    if plan.program.world.updates_for_good {
        walk.keep_named("duplicate_term");
    }
    walk.entered.extend(plan.versions_by_name().into_keys());
    for version in plan.analysis.reached.iter().map(|&id| &plan.analysis[id]) {
        let clauses = &plan.program[version.call_pattern.predicate].clauses;
        for (clause, facts) in clauses.iter().zip(&version.clauses) {
            for (index, goal) in clause.goals.iter().enumerate() {
                if facts.goals.get(index).is_none_or(|facts| facts.callee.is_none()) {
                    walk.normalised_goal(goal)?;
                }
            }
        }
    }
    walk.finish()
}

/// Its methods give `None` if the program needs everything.
struct Walk<'a> {
    program: &'a Program,
    /// Whether a call by name is taken to run the source, in which closures are not known.
    follows_source: bool,
    loaded: &'a mut Loaded,
    defined: HashMap<&'a PredicateName, PredicateId>,
    /// The predicates that a call by name has nothing more to show of.
    entered: HashSet<PredicateId>,
    pending: Vec<PredicateId>,
    builtins: BTreeSet<BuiltinName>,
}

fn lists(words: &str, name: &str) -> bool {
    words.split_whitespace().any(|word| word == name)
}

fn tree_of(term: &FlatTerm) -> Option<Term> {
    (term.0.len() <= MOST_NODES).then(|| Term::from_flat(term))
}

impl<'a> Walk<'a> {
    fn start(
        program: &'a Program,
        loaded: &'a mut Loaded,
        startup_goals: &[FlatTerm],
    ) -> Option<Walk<'a>> {
        let predicates = program.predicates.iter().enumerate();
        let defined = predicates.filter(|(_, it)| !matches!(it.origin, Origin::AtRunTime));
        let mut walk = Walk {
            program,
            follows_source: true,
            loaded,
            defined: defined.map(|(index, it)| (&it.name, PredicateId(index))).collect(),
            entered: HashSet::new(),
            pending: Vec::new(),
            builtins: BTreeSet::new(),
        };
        CONTROL.split(' ').for_each(|name| walk.keep_named(name));
        walk.defined.keys().all(|name| !is_hook(&name.name, name.arity)).then_some(())?;
        for goal in startup_goals {
            walk.startup_goal(&tree_of(goal)?)?;
        }
        Some(walk)
    }

    fn finish(mut self) -> Option<BTreeSet<BuiltinName>> {
        while let Some(id) = self.pending.pop() {
            if self.entered.insert(id) {
                self.interpreted_predicate(id)?;
            }
        }
        Some(self.builtins)
    }

    fn startup_goal(&mut self, goal: &Term) -> Option<()> {
        match goal.shape() {
            Some(("$restore_role", [predicate, _])) => {
                self.keep_named("$restore_role");
                return self.restored(predicate);
            }
            Some((RESTORE_FORM, [predicate, form])) if *form == Term::atom("rules") => {
                return self.restored(predicate);
            }
            Some((RESTORE_FORM, _)) => return Some(()),
            _ => {}
        }
        if !goal.shape().is_some_and(|(name, _)| lists(DECLARATIONS, name)) {
            return self.goal(&"user".into(), goal);
        }
        // The names of built-ins must still be refused.
        goal.subterms().filter_map(Term::shape).for_each(|(name, _)| self.keep_named(name));
        Some(())
    }

    /// Follows a predicate whose calls start-up arranges. The runtime does more for one that can change.
    fn restored(&mut self, indicator: &Term) -> Option<()> {
        let user = "user".into();
        let (module, indicator) = unqualified(&user, indicator);
        let Some(("/", [Term::Atom(name), Term::Int(arity)])) = indicator.shape() else {
            return None;
        };
        let definition = self.loaded.resolve(module, name, *arity as usize);
        (matches!(definition, Definition::Static(_)) && !name.starts_with("$context")).then_some(())
    }

    fn keep_named(&mut self, name: &str) {
        let named = all_builtins().filter(|builtin| builtin.name == name);
        self.builtins.extend(named.map(|builtin| (builtin.name, builtin.arity())));
    }

    fn interpreted_predicate(&mut self, id: PredicateId) -> Option<()> {
        let predicate = &self.program[id];
        let source = match &predicate.origin {
            Origin::Source(source) if self.follows_source || !predicate.is_compiled() => source,
            _ => return predicate.goals().try_for_each(|goal| self.normalised_goal(goal)),
        };
        for clause in &source.clauses {
            if matches!(&clause.term.0[0], Node::Struct(name, 2) if &**name == ":-") {
                self.goal(&predicate.name.module, &tree_of(&clause.term)?.arguments()[1])?;
            }
        }
        Some(())
    }

    fn normalised_goal(&mut self, goal: &Goal) -> Option<()> {
        match goal.action {
            Action::Call(id) if matches!(self.program[id].origin, Origin::AtRunTime) => {
                let name = &self.program[id].name;
                return self.call(&name.module, &name.name, &goal.arguments);
            }
            Action::Call(id) => self.pending.push(id),
            Action::Builtin(builtin) => {
                return self.builtin(&"user".into(), builtin, &goal.arguments);
            }
            action => self.keep_named(action.name()?),
        }
        Some(())
    }

    fn goal(&mut self, module: &Name, goal: &Term) -> Option<()> {
        let (name, arguments) = goal.as_callable()?;
        self.call(module, name, arguments)
    }

    fn call(&mut self, module: &Name, name: &Name, arguments: &[Term]) -> Option<()> {
        match (&**name, arguments) {
            (":", [Term::Atom(module), goal]) => return self.goal(module, goal),
            ("call", [closure, extra @ ..]) => {
                let (module, closure) = unqualified(module, closure);
                let (name, own) = closure.as_callable().filter(|(name, _)| &***name != ":")?;
                return self.call(module, name, &[own, extra].concat());
            }
            _ => {}
        }
        if let Some(&closure) = self.program.closures.get(name) {
            self.pending.push(closure);
            return Some(());
        }
        match self.loaded.resolve(module, name, arguments.len()) {
            Definition::Builtin(builtin) => return self.builtin(module, builtin, arguments),
            Definition::Static(source) => self.pending.push(*self.defined.get(&source.name)?),
            // Its clauses are followed where they are added.
            Definition::AtRunTime => {}
        }
        Some(())
    }

    fn builtin(
        &mut self,
        module: &Name,
        builtin: &'static Builtin,
        arguments: &[Term],
    ) -> Option<()> {
        self.builtins.insert((builtin.name, builtin.arity()));
        match (builtin.name, arguments) {
            ("$source_goal", [_, goal, ..]) => self.goal(module, goal),
            ("$add_clause", [Term::Atom(module), clause, ..]) => self.clause(module, clause),
            ("assert" | "asserta" | "assertz" | "retract" | "retractall", [clause]) => {
                self.clause(module, clause)
            }
            ("clause", [head, _]) => self.clause(module, head),
            ("format", [.., template, _]) => (!has_directive(template, &['@', 'W'])).then_some(()),
            // No compiled code makes the occurs check.
            _ if may_set_occurs_check(builtin, arguments) => None,
            ("write_term", [.., options]) => {
                let is_plain =
                    |it: &&Term| it.shape().is_some_and(|it| !matches!(it.0, "portray_goal" | "="));
                options.as_list()?.iter().all(is_plain).then_some(())
            }
            ("dynamic" | "discontiguous" | "multifile", [indicators]) => {
                self.declaration(module, indicators)
            }
            (name, _) if lists(RUN_THEIR_ARGUMENTS, name) => {
                let mut positions = meta_arguments(name, arguments.len()).iter();
                positions.try_for_each(|&position| self.goal(module, &arguments[position]))
            }
            (name, _) => (!matches!(
                builtin.effect,
                Effect::State | Effect::Settings | Effect::Definitions | Effect::Calls
            ) || lists(SELF_CONTAINED, name))
            .then_some(()),
        }
    }

    /// Follows the indicators of a goal that declares predicates, which must redefine none.
    fn declaration(&mut self, module: &Name, indicators: &Term) -> Option<()> {
        let (module, indicators) = unqualified(module, indicators);
        if let Some(("/", [Term::Atom(name), Term::Int(arity @ 0..)])) = indicators.shape() {
            // The name of a built-in must still be refused.
            self.keep_named(name);
            return match self.loaded.resolve(module, name, *arity as usize) {
                Definition::Builtin(builtin) => builtin.iso.then_some(()),
                Definition::Static(_) => None,
                Definition::AtRunTime => (!is_hook(name, *arity as usize)).then_some(()),
            };
        }
        let items = match indicators.shape() {
            Some((",", items @ [_, _])) => items.iter().collect(),
            _ => indicators.as_list()?,
        };
        items.into_iter().try_for_each(|item| self.declaration(module, item))
    }

    /// Follows a clause that is added or looked for.
    fn clause(&mut self, module: &Name, clause: &Term) -> Option<()> {
        let (module, mut head) = unqualified(module, clause);
        if let Some((":-", [first, body])) = head.shape() {
            self.goal(module, body)?;
            head = first;
        }
        let (module, head) = unqualified(module, head);
        let (name, arguments) = head.as_callable()?;
        let is_open =
            matches!(self.loaded.resolve(module, name, arguments.len()), Definition::AtRunTime);
        (is_open && !is_hook(name, arguments.len()) && !matches!(&**name, "=>" | "-->"))
            .then_some(())
    }
}

fn unqualified<'t>(mut module: &'t Name, mut term: &'t Term) -> (&'t Name, &'t Term) {
    while let Some((":", [Term::Atom(inner), plain])) = term.shape() {
        (module, term) = (inner, plain);
    }
    (module, term)
}
