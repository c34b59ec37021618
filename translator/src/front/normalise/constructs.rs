//! Lifting control constructs into auxiliary predicates, and expanding the predicates that only
//! arrange them.

use prolog_rt::Dialect;

use super::body::{Body, Context, Outside};
use super::constraints::expand_relation;
use super::{Action, Goal, Normaliser, Origin, PredicateId, new_variable};
use crate::common::term::{Name, Term, Var, distinct_variables};

/// The arguments of system predicates that are goals and are worth compiling.
const GOAL_ARGUMENTS: &[(&str, usize, &[usize])] = &[
    ("catch", 3, &[0, 2]),
    ("catch_with_backtrace", 3, &[0, 2]),
    ("call_cleanup", 2, &[0]),
    ("setup_call_cleanup", 3, &[1]),
    ("aggregate_all", 3, &[1]),
    ("aggregate_all", 4, &[2]),
    ("with_output_to", 2, &[1]),
    ("time", 1, &[0]),
    ("bagof", 3, &[1]),
    ("setof", 3, &[1]),
    ("limit", 2, &[1]),
    ("$call_det", 3, &[0]),
    ("$tabled", 4, &[0]),
    ("$tabled", 5, &[1]),
];

/// The arguments of a system predicate that become compiled closures.
pub(super) fn lifted_arguments(name: &str, arity: usize) -> &'static [usize] {
    let entry = GOAL_ARGUMENTS.iter().find(|entry| (entry.0, entry.1) == (name, arity));
    entry.map_or(&[], |entry| entry.2)
}

/// One clause of a lifted construct.
struct Branch {
    /// Committed to once it succeeds.
    condition: Option<Term>,
    body: Term,
}

pub(super) fn is_control(goal: &Term) -> bool {
    matches!(goal.shape(), Some((";" | "|" | "->" | "*->", [_, _]) | ("\\+", [_])))
}

/// The subgoals of a conjunction or a control construct.
pub(super) fn subgoals(goal: &Term) -> Option<&[Term]> {
    match goal.shape()? {
        (",", goals @ [_, _]) => Some(goals),
        (":", [Term::Atom(_), goal]) => Some(std::slice::from_ref(goal)),
        (_, goals) => is_control(goal).then_some(goals),
    }
}

/// Whether calling a goal gives the same as compiling it. A variable in it could be bound to a
/// cut by then, and a number makes the whole goal an error.
fn is_fixed(goal: &Term) -> bool {
    subgoals(goal).map_or(goal.as_callable().is_some(), |goals| goals.iter().all(is_fixed))
}

/// Whether a goal holds a cut that reaches its clause.
fn cuts_clause(goal: &Term) -> bool {
    match goal.shape() {
        Some(("!", [])) => true,
        Some(("\\+", [_])) => false,
        Some(("->" | "*->", [_, then])) => cuts_clause(then),
        _ => subgoals(goal).is_some_and(|goals| goals.iter().any(cuts_clause)),
    }
}

/// Whether `^` occurs inside a construct, where `bagof/3` looks for it.
fn hides_quantifier(goal: &Term) -> bool {
    matches!(goal.shape(), Some(("^", [_, _])))
        || subgoals(goal).is_some_and(|goals| goals.iter().any(hides_quantifier))
}

fn call(goal: &Term) -> Term {
    Term::apply("call", [goal.clone()])
}

/// A goal whose cuts stay inside it.
fn opaque(goal: &Term) -> Term {
    if cuts_clause(goal) {
        Term::apply(";", [goal.clone(), Term::atom("fail")])
    } else {
        goal.clone()
    }
}

pub(super) fn system(name: &str, arguments: impl IntoIterator<Item = Term>) -> Term {
    Term::apply(name, arguments).qualified(&"system".into())
}

fn branches(mut goal: &Term) -> Vec<Branch> {
    let branch = |goal: &Term| match goal.shape() {
        Some(("->", [condition, then])) => {
            Branch { condition: Some(condition.clone()), body: then.clone() }
        }
        _ => Branch { condition: None, body: goal.clone() },
    };
    if let Some(("\\+", [negated])) = goal.shape() {
        let refused = Branch { condition: Some(negated.clone()), body: Term::atom("fail") };
        return vec![refused, branch(&Term::atom("true"))];
    }
    let mut branches = Vec::new();
    while let Some((";" | "|", [first, rest])) = goal.shape() {
        if matches!(first.shape(), Some(("*->", [_, _]))) {
            break;
        }
        branches.push(branch(first));
        goal = rest;
    }
    if branches.is_empty() || *goal != Term::atom("fail") {
        branches.push(branch(goal));
    }
    branches
}

impl Normaliser<'_> {
    pub(super) fn construct(
        &mut self,
        body: &mut Body,
        goal: &Term,
        context: &Context,
        outside: Outside,
    ) {
        let (first, otherwise) = match goal.shape() {
            Some((";" | "|", [first, otherwise])) => (first, Some(otherwise)),
            _ => (goal, None),
        };
        let Some(("*->", [condition, then])) = first.shape() else {
            return self.lift(body, goal, cuts_clause(goal), context, outside);
        };
        let others = [then.clone(), otherwise.unwrap_or(then).clone()];
        let others = Outside { terms: &others, further: Some(&outside) };
        let rest = if let Some(otherwise) = otherwise {
            // The interpreter makes the soft cut, around a compiled condition.
            let found = body.new_variable("Found");
            let set = |value| Term::apply("=", [found.clone(), Term::atom(value)]);
            let condition = self.closure(body, condition, context, Some(others));
            let test =
                Term::apply(";", [Term::apply("*->", [condition, set("true")]), set("false")]);
            self.run_time_call(body, &"call".into(), &[test], context);
            let was_found = Term::apply("==", [found, Term::atom("true")]);
            Term::apply(";", [Term::apply("->", [was_found, then.clone()]), otherwise.clone()])
        } else {
            self.local_goal(body, condition, context, others);
            then.clone()
        };
        let before = [condition.clone(), body.goals.last().map_or(Term::nil(), tuple_of)];
        self.goal(body, &rest, context, Outside { terms: &before, further: Some(&outside) });
    }

    /// Adds a goal whose cuts stay inside it.
    fn local_goal(&mut self, body: &mut Body, goal: &Term, context: &Context, outside: Outside) {
        if cuts_clause(goal) {
            self.lift(body, &opaque(goal), false, context, outside);
        } else {
            self.goal(body, goal, context, outside);
        }
    }

    /// Adds a call of a new predicate that does what a construct does.
    fn lift(
        &mut self,
        body: &mut Body,
        goal: &Term,
        cuts_outer: bool,
        context: &Context,
        outside: Outside,
    ) {
        let mut shared = distinct_variables([goal]);
        shared.retain(|&var| outside.mentions(var));
        let outer = cuts_outer.then_some(context.level);
        shared.extend(outer);
        let callee = self.auxiliary(body, &branches(goal), &shared, outer, &context.module);
        body.goals.push(Goal::new(Action::Call(callee), shared.into_iter().map(Term::Var)));
    }

    fn auxiliary(
        &mut self,
        parent: &Body,
        branches: &[Branch],
        parameters: &[Var],
        outer: Option<Var>,
        module: &Name,
    ) -> PredicateId {
        let origin = Origin::Construct { parent: parent.owner };
        let id = self.add_derived(parent.owner, parameters.len(), origin);
        self.predicates[id.0].name.module = module.clone();
        self.predicates[id.0].takes_level = outer.is_some();
        self.predicates[id.0].has_conditions = (branches.iter())
            .any(|it| it.condition.is_some() || outer.is_none() && cuts_clause(&it.body));
        let head: Vec<Term> = parameters.iter().copied().map(Term::Var).collect();
        let head_terms = Outside { terms: &head, further: None };
        for Branch { condition, body: then } in branches {
            let mut names = parent.names.clone();
            let level = new_variable(&mut names, Some("Level"));
            let mut body = Body {
                owner: id,
                head: head.clone(),
                goals: Vec::new(),
                names,
                place: parent.place.clone(),
            };
            let context = Context { module: module.clone(), level: outer.unwrap_or(level) };
            if let Some(condition) = condition {
                let others =
                    Outside { terms: std::slice::from_ref(then), further: Some(&head_terms) };
                self.local_goal(&mut body, condition, &context, others);
                body.goals.push(Goal::cut(level));
            }
            let others = Outside { terms: condition.as_slice(), further: Some(&head_terms) };
            self.goal(&mut body, then, &context, others);
            self.predicates[id.0].clauses.push(body.finish(level));
        }
        id
    }

    /// A term that calls a compiled copy of `goal`. Without `outside`, it keeps every variable.
    fn closure(
        &mut self,
        body: &Body,
        goal: &Term,
        context: &Context,
        outside: Option<Outside>,
    ) -> Term {
        let mut shared = distinct_variables([goal]);
        shared.retain(|&var| outside.is_none_or(|outside| outside.mentions(var)));
        let branch = Branch { condition: None, body: goal.clone() };
        let id = self.auxiliary(body, &[branch], &shared, None, &context.module);
        let name = self.name_closure(id);
        Term::apply(name, shared.into_iter().map(Term::Var))
    }

    /// Replaces the goals among the arguments of a system predicate by compiled closures.
    pub(super) fn lift_goal_arguments(
        &mut self,
        body: &Body,
        name: &str,
        arguments: &mut [Term],
        context: &Context,
    ) {
        for &position in lifted_arguments(name, arguments.len()) {
            arguments[position] = self.goal_argument(body, &arguments[position], context);
        }
    }

    fn goal_argument(&mut self, body: &Body, goal: &Term, context: &Context) -> Term {
        match goal.shape() {
            Some(("^", [bound, inner])) => {
                Term::apply("^", [bound.clone(), self.goal_argument(body, inner, context)])
            }
            Some(("true" | "fail" | "false", [])) => goal.clone(),
            _ if !is_fixed(goal) || hides_quantifier(goal) => goal.clone(),
            _ => self.closure(body, goal, context, None),
        }
    }

    /// Compiles a call of a system predicate as the goals that it stands for, if it is one of those.
    pub(super) fn expand_in_line(
        &mut self,
        body: &mut Body,
        name: &str,
        arguments: &[Term],
        context: &Context,
        outside: Outside,
    ) -> bool {
        let not = |goal| Term::apply("\\+", [goal]);
        let or = |first, second| Term::apply(";", [first, second]);
        let once = |goal| Term::apply("->", [call(goal), Term::atom("true")]);
        let expansion = match (name, arguments) {
            ("call", [closure, extra @ ..]) => {
                let Some(goal) = add_arguments(closure, extra).filter(is_fixed) else {
                    return false;
                };
                if self.world.shifts && subgoals(&goal).is_some() {
                    // As arguments, its variables exist before a continuation is captured.
                    self.lift(body, &opaque(&goal), false, context, outside);
                } else {
                    self.local_goal(body, &goal, context, outside);
                }
                return true;
            }
            ("\\=", [left, right]) => not(Term::apply("=", [left.clone(), right.clone()])),
            ("between", [_, high, _])
                if self.specialize
                    && !matches!(high, Term::Atom(_))
                    && &*context.module != "$between" =>
            {
                Term::apply("$between", arguments.iter().cloned())
            }
            ("get_dict", [Term::Atom(_) | Term::Int(_), _, _]) => {
                Term::apply("$dict_value", arguments.iter().cloned())
            }
            ("$", [goal]) if is_fixed(goal) && !matches!(goal.shape(), Some((":", _))) => {
                Term::apply("$call_det", [goal.clone(), goal.clone(), Term::atom("goal")])
            }
            ("not", [goal]) => not(call(goal)),
            ("once", [goal]) => once(goal),
            ("ignore", [goal]) => or(once(goal), Term::atom("true")),
            ("forall", [each, holds]) => not(Term::apply(",", [call(each), not(call(holds))])),
            ("phrase", [rule, list, rest @ ..]) if rest.len() <= 1 => {
                let lists = [list.clone(), rest.first().cloned().unwrap_or_else(Term::nil)];
                let Some(goal) = non_terminals(body, rule, &lists) else { return false };
                let checks = lists.into_iter().filter(|list| list.as_list().is_none());
                Term::conjunction(
                    checks.map(|list| system("$check_phrase_list", [list])).chain([goal]),
                )
            }
            ("findall", [template, goal, list, tail @ ..]) if tail.len() <= 1 => {
                let bag = body.new_variable("Bag");
                let is_checked = self.dialect == Dialect::Iso && tail.is_empty();
                let check = is_checked.then(|| system("$findall_check", [list.clone()]));
                let tail = tail.first().cloned().unwrap_or_else(Term::nil);
                let add = system("$findall_add", [bag.clone(), template.clone()]);
                let each = Term::conjunction([call(goal), add, Term::atom("fail")].into_iter());
                let collect = system("$findall_collect", [bag.clone(), list.clone(), tail]);
                let steps =
                    [system("$findall_start", [bag]), or(each, Term::atom("true")), collect];
                Term::conjunction(check.into_iter().chain(steps))
            }
            _ => match expand_relation(body, name, arguments) {
                Some(expansion) => expansion,
                None => return false,
            },
        };
        let start = body.goals.len();
        self.goal(body, &expansion, context, outside);
        if let ("once" | "ignore", Some(lifted)) = (name, body.goals.last().and_then(Goal::callee))
        {
            // These two end in the cut of a clause.
            self.predicates[lifted.0].has_conditions = false;
        }
        // What can be redefined must be one goal, which its fallback can stand for.
        if self.world.is_open
            && body.goals.len() != start + 1
            && !self.loaded.assumptions(&context.module, name, arguments.len()).is_empty()
        {
            body.goals.truncate(start);
            self.lift(body, &expansion, false, context, outside);
        }
        true
    }
}

fn tuple_of(goal: &Goal) -> Term {
    Term::apply("goal", goal.arguments.iter().cloned())
}

/// The goal for a grammar body that is only a sequence of plain calls.
fn non_terminals(body: &mut Body, rule: &Term, [before, after]: &[Term; 2]) -> Option<Term> {
    match rule.shape()? {
        (",", [first, second]) => {
            let between = body.new_variable("Rest");
            let first = non_terminals(body, first, &[before.clone(), between.clone()])?;
            Some(Term::apply(",", [first, non_terminals(body, second, &[between, after.clone()])?]))
        }
        ("[]" | "!" | "{}", []) | ("{}", [_]) => None,
        _ if subgoals(rule).is_some() => None,
        _ => add_arguments(rule, &[before.clone(), after.clone()]),
    }
}

/// The goal that `call/N` makes of a closure.
fn add_arguments(closure: &Term, extra: &[Term]) -> Option<Term> {
    match closure.shape()? {
        (":", [Term::Atom(module), inner]) => Some(add_arguments(inner, extra)?.qualified(module)),
        (":", [_, _]) => None,
        (name, arguments) => Some(Term::apply(name, arguments.iter().chain(extra).cloned())),
    }
}
