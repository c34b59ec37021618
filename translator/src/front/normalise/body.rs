//! Flattening a body into resolved goals.

use std::sync::Arc;

use prolog_rt::__translator::{
    Builtin, Definition, Place, PredicateName, StaticPredicate, find_builtin, meta_arguments,
};

use super::constructs::is_control;
use super::{
    Action, Clause, Fallback, Goal, Normaliser, Origin, Predicate, PredicateId, Relation, Rule,
    TypeTest, new_variable,
};
use crate::common::term::{Name, Term, Var};

/// A clause that is being flattened.
pub(super) struct Body {
    pub owner: PredicateId,
    pub head: Vec<Term>,
    pub goals: Vec<Goal>,
    pub names: Vec<Option<Name>>,
    pub place: Place,
}

/// What a goal's meaning depends on besides its text.
#[derive(Clone)]
pub(super) struct Context {
    pub module: Name,
    /// The level that `!` cuts to.
    pub level: Var,
}

/// The terms that share variables with a goal: the head, and the other goals of its clause.
#[derive(Clone, Copy)]
pub(super) struct Outside<'a> {
    pub terms: &'a [Term],
    pub further: Option<&'a Outside<'a>>,
}

impl Outside<'_> {
    pub fn mentions(&self, var: Var) -> bool {
        self.terms.iter().any(|term| term.variables().any(|other| other == var))
            || self.further.is_some_and(|further| further.mentions(var))
    }
}

impl Normaliser<'_> {
    pub(super) fn clause(&mut self, owner: PredicateId, rule: Rule) -> Clause {
        let (body, level) = self.flatten(owner, rule);
        body.finish(level)
    }

    /// The goals of a rule, and the level that its cuts go back to.
    pub(super) fn flatten(&mut self, owner: PredicateId, rule: Rule) -> (Body, Var) {
        let Rule { head, body: term, mut names, place } = rule;
        let level = new_variable(&mut names, Some("Level"));
        let mut body = Body { owner, head: head.clone(), goals: Vec::new(), names, place };
        let context = Context { module: self.predicates[owner.0].name.module.clone(), level };
        self.goal(&mut body, &term, &context, Outside { terms: &head, further: None });
        (body, level)
    }

    pub(super) fn goal(
        &mut self,
        body: &mut Body,
        goal: &Term,
        context: &Context,
        outside: Outside,
    ) {
        let Some((name, arguments)) = goal.as_callable() else {
            return self.run_time_call(body, &"call".into(), std::slice::from_ref(goal), context);
        };
        match (&**name, arguments) {
            (",", _) if arguments.len() == 2 => self.conjunction(body, goal, context, outside),
            ("true", []) => {}
            ("!", []) => body.goals.push(Goal::cut(context.level)),
            (":", [Term::Atom(module), goal]) if goal.as_callable().is_some() => {
                let context = Context { module: module.clone(), level: context.level };
                self.goal(body, goal, &context, outside);
            }
            (":", [_, _]) => {
                self.run_time_call(body, &"call".into(), std::slice::from_ref(goal), context);
            }
            _ if is_control(goal) => self.construct(body, goal, context, outside),
            _ => self.predicate_call(body, name, arguments, context, outside),
        }
    }

    fn conjunction(&mut self, body: &mut Body, goal: &Term, context: &Context, outside: Outside) {
        let (mut goals, mut rest) = (Vec::new(), goal);
        while let Some((",", [first, more])) = rest.shape() {
            goals.push(first.clone());
            rest = more;
        }
        goals.push(rest.clone());
        for (index, goal) in goals.iter().enumerate() {
            let before = Outside { terms: &goals[..index], further: Some(&outside) };
            let others = Outside { terms: &goals[index + 1..], further: Some(&before) };
            self.goal(body, goal, context, others);
        }
    }

    fn predicate_call(
        &mut self,
        body: &mut Body,
        name: &Name,
        arguments: &[Term],
        context: &Context,
        outside: Outside,
    ) {
        if let Some(&lambda) =
            self.closures.get(name).filter(|id| self.predicates[id.0].name.arity == arguments.len())
        {
            return body.goals.push(Goal::new(Action::Call(lambda), arguments.iter().cloned()));
        }
        let start = body.goals.len();
        self.resolved_call(body, name, arguments, context, outside);
        if let (true, Some(goal)) = (self.world.is_open, body.goals[start..].last_mut()) {
            let source = Term::apply(name.clone(), arguments.iter().cloned());
            self.allow_redefinition(goal, source, &context.module);
        }
    }

    /// Gives the goal that stands for `source` a way back, unless no program can redefine that.
    pub(super) fn allow_redefinition(&mut self, goal: &mut Goal, source: Term, module: &Name) {
        let (name, arguments) = source.as_callable().expect("it is a goal");
        let is_source = |callee: PredicateId| {
            let Predicate { name: called, origin, .. } = &self.predicates[callee.0];
            matches!(origin, Origin::AtRunTime)
                && called.name == *name
                && goal.arguments == arguments
        };
        if goal.callee().is_some_and(is_source) {
            return;
        }
        let mut assumptions = self.loaded.assumptions(module, name, arguments.len());
        if assumptions.is_empty() {
            return;
        }
        assumptions.extend(goal.fallback.take().into_iter().flat_map(|inner| inner.assumptions));
        let source = source.qualified(module);
        goal.fallback = Some(Box::new(Fallback { assumptions, source, next: None }));
    }

    /// Adds the goal for a call, after any that only prepare its arguments. A call that ISO defines
    /// may become any number of goals.
    fn resolved_call(
        &mut self,
        body: &mut Body,
        name: &Name,
        arguments: &[Term],
        context: &Context,
        outside: Outside,
    ) {
        let definition = self.loaded.resolve(&context.module, name, arguments.len());
        let is_system = match &definition {
            Definition::Builtin(_) => true,
            Definition::Static(source) => self.loaded.is_library(&source.name.module),
            Definition::AtRunTime => &**name == "call",
        };
        let mut arguments = arguments.to_vec();
        let hoisted = match is_system && self.world.updates_for_good {
            true => self.hoist_from_goals(body, name, &mut arguments, &context.module),
            false => Vec::new(),
        };
        let outside = Outside { terms: &hoisted, further: Some(&outside) };
        if is_system {
            if self.expand_in_line(body, name, &arguments, context, outside) {
                return;
            }
            self.lift_goal_arguments(body, name, &mut arguments, context);
        }
        match definition {
            Definition::Builtin(builtin) => match in_line_action(builtin)
                .filter(|action| !body.enumerates(*action, &arguments))
            {
                Some(action) => {
                    if &*context.module != "user" {
                        body.qualify(
                            &mut arguments,
                            meta_arguments(name, builtin.arity()),
                            context,
                        );
                    }
                    let refuses_nil =
                        matches!(action, Action::Test(test) if test.refuses_nil(self.dialect));
                    let not_nil = refuses_nil.then(|| {
                        Goal::new(
                            Action::Order(Relation::Unequal),
                            [arguments[0].clone(), Term::nil()],
                        )
                    });
                    body.goals.extend([Goal::new(action, arguments)].into_iter().chain(not_nil));
                }
                None => self.run_time_call(body, name, &arguments, context),
            },
            Definition::Static(source) => {
                let source = self.case_of(&source, &arguments).unwrap_or(source);
                let mut assumptions = Vec::new();
                if is_system
                    && self.specialize
                    && let Some(lambda) =
                        self.lambda(body, name, &arguments, &context.module, outside)
                {
                    (arguments[0], assumptions) = lambda;
                }
                let positions = (0..).zip(&source.meta_arguments).filter(|(_, meta)| **meta);
                let positions: Vec<usize> = positions.map(|(position, _)| position).collect();
                body.qualify(&mut arguments, &positions, context);
                let callee = self.source_predicate(&source);
                let mut goal = self.call_with_closures(callee, arguments);
                // `allow_redefinition` puts the call as it was written in place of this source.
                let fallback = Fallback { assumptions, source: Term::nil(), next: None };
                goal.fallback = (!fallback.assumptions.is_empty()).then(|| Box::new(fallback));
                body.goals.push(goal);
            }
            Definition::AtRunTime => self.run_time_call(body, name, &arguments, context),
        }
    }

    /// The part of a library predicate that serves a call, if its first argument shows which.
    fn case_of(
        &mut self,
        source: &StaticPredicate,
        arguments: &[Term],
    ) -> Option<Arc<StaticPredicate>> {
        let PredicateName { module, name, arity } = &source.name;
        let case = match (&**name, arity, arguments.first()?.shape()?) {
            ("aggregate_all", 3, ("count", [])) => "count_all",
            ("aggregate_all", 3, ("sum", [_])) => "sum_all",
            ("aggregate_all", 3, ("max" | "min", [_])) => "extreme_of_all",
            ("aggregate_all", 3, ("bag" | "set", [_])) => "collect_all",
            _ => return None,
        };
        let is_ours = self.loaded.is_library(module) && source.called_as.is_none();
        match is_ours.then(|| self.loaded.resolve(module, case, *arity))? {
            Definition::Static(case) => Some(case),
            _ => None,
        }
    }

    pub(super) fn run_time_call(
        &mut self,
        body: &mut Body,
        name: &Name,
        arguments: &[Term],
        context: &Context,
    ) {
        let callee = self.run_time_predicate(&context.module, name, arguments.len());
        body.goals.push(Goal::new(Action::Call(callee), arguments.iter().cloned()));
    }
}

/// How compiled code runs a built-in in the middle of a block, if it can.
fn in_line_action(builtin: &'static Builtin) -> Option<Action> {
    let name = builtin.name;
    let special = match (name, builtin.arity()) {
        ("fail" | "false", 0) => Some(Action::Fail),
        ("throw", 1) => Some(Action::Throw),
        (_, 1) => TypeTest::named(name).map(Action::Test),
        ("=", 2) => Some(Action::Unify),
        ("is", 2) => Some(Action::Is),
        (_, 2) => (Relation::of_numbers(name).map(Action::Compare))
            .or(Relation::of_terms(name).map(Action::Order)),
        ("arg", 3) => Some(Action::Arg),
        ("functor", 3) => Some(Action::Functor),
        _ => None,
    };
    special.or(builtin.is_semidet().then_some(Action::Builtin(builtin)))
}

impl Body {
    /// Gives each module-sensitive argument exactly one module: its innermost, or else the caller's.
    fn qualify(&mut self, arguments: &mut [Term], positions: &[usize], context: &Context) {
        for &position in positions {
            let (mut module, mut plain) = (&context.module, &arguments[position]);
            while let Some((":", [Term::Atom(inner_module), inner])) = plain.shape() {
                (module, plain) = (inner_module, inner);
            }
            let (module, plain) = (module.clone(), plain.clone());
            let is_unknown =
                plain.as_var().is_some() || matches!(plain.shape(), Some((":", [_, _])));
            arguments[position] = if is_unknown {
                let qualified = self.new_variable("Qualified");
                let qualify = find_builtin("$qualify", 3).expect("the runtime has it");
                let operands = [Term::Atom(module), plain, qualified.clone()];
                self.goals.push(Goal::new(Action::Builtin(qualify), operands));
                qualified
            } else {
                plain.qualified(&module)
            };
        }
    }

    pub fn new_variable(&mut self, name: &str) -> Term {
        Term::Var(new_variable(&mut self.names, Some(name)))
    }

    /// Whether a goal is `arg/3` with a new variable as its position.
    fn enumerates(&self, action: Action, arguments: &[Term]) -> bool {
        matches!(action, Action::Arg) && arguments[0].as_var().is_some_and(|var| self.is_new(var))
    }

    /// Whether a variable has not occurred so far.
    pub fn is_new(&self, var: Var) -> bool {
        let mut earlier =
            self.head.iter().chain(self.goals.iter().flat_map(|goal| &goal.arguments));
        !earlier.any(|term| term.variables().any(|other| other == var))
    }

    /// The finished clause, without unreachable goals and with its variables renumbered.
    pub fn finish(mut self, level: Var) -> Clause {
        let ends = |goal: &Goal| matches!(goal.action, Action::Fail | Action::Throw);
        if let Some(last) = self.goals.iter().position(ends) {
            self.goals.truncate(last + 1);
        }
        let mut numbers = vec![None; self.names.len()];
        let mut names = Vec::new();
        let mut renumber = |var: Var| {
            let name = self.names[var.index()].as_deref();
            *numbers[var.index()].get_or_insert_with(|| new_variable(&mut names, name))
        };
        let level = renumber(level);
        let mut rename = |var| Term::Var(renumber(var));
        let head = self.head.iter().map(|term| term.substitute(&mut rename)).collect();
        let goals = self.goals.iter().map(|goal| goal.substitute(&mut rename)).collect();
        Clause { head, goals, level, names, place: self.place }
    }
}
