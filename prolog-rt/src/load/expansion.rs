//! From a term as it was read to the clauses that it stands for: the program's hooks, then grammar
//! rules, then the hooks for each goal.

use super::leads::Leads;
use crate::interface::{arguments, builtins};
use crate::machine::{Fallible, Machine, Outcome};
use crate::term::{Atom, Cell, Functor, known};

builtins! {
    /// Expanded is what loading makes of the term: a clause, a directive or a list of them.
    ext semidet Calls "expand_term"(Any, Any) => expand_term;
    /// Expanded is the body after `goal_expansion/2`.
    ext semidet Calls "expand_goal"(Any, Any) => expand_goal;
}

/// A goal that is still rewritten after this many steps would be for ever.
const MOST_EXPANSIONS: usize = 1000;

const TERM_HOOK: &str = "term_expansion";
const GOAL_HOOK: &str = "goal_expansion";

/// A goal that is not expanded yet.
struct Pending {
    module: Atom,
    goal: Cell,
    /// The variable that stands for its expansion.
    result: Cell,
    /// How many of the goals in the history it came from.
    ancestors: usize,
    /// Whether it stands to the left of `;`.
    is_alternative: bool,
}

impl Machine {
    /// Whether `module` itself has a predicate.
    pub(super) fn defines(&mut self, module: Atom, name: &str, arity: usize) -> bool {
        let functor = Functor::new(self.intern(name), arity);
        self.own_predicate(module, functor).is_some()
    }

    /// The modules and arities in which a hook is defined, in the order in which they apply.
    fn hooks(&mut self, name: &str) -> Vec<(Atom, usize)> {
        let module = self.source_module();
        let user = (module != known::USER && !self.is_loading_library()).then_some(known::USER);
        let name = self.intern(name);
        let own: Vec<Atom> = self.engine.database.lineage(module).collect();
        let modules = own.into_iter().chain(user).chain([known::SYSTEM]);
        let candidates = modules.flat_map(|module| [(module, 4), (module, 2)]);
        let is_defined = |&(module, arity): &(Atom, usize)| {
            self.own_predicate(module, Functor::new(name, arity)).is_some()
        };
        candidates.filter(is_defined).collect()
    }

    pub(super) fn has_term_hook(&mut self) -> bool {
        !self.hooks(TERM_HOOK).is_empty()
    }

    /// Whether to show the hooks the end of a file. During translation that means rehearsing the
    /// file's last directives, which often run the whole program, so it takes a hook that asks.
    pub(super) fn expands_end_of_file(&mut self) -> bool {
        self.has_term_hook() && self.may_lead_to(TERM_HOOK, Leads::END_OF_FILE)
    }

    fn call_hook(&mut self, name: &str, hook: (Atom, usize), term: Cell) -> Fallible<Option<Cell>> {
        self.rehearse();
        let [result, layout, new_layout] = [(); 3].map(|()| self.new_var());
        let goal = match hook.1 {
            2 => self.new_named(name, &[term, result]),
            _ => self.new_named(name, &[term, layout, result, new_layout]),
        };
        if !self.solve_hook(hook.0, goal)? {
            return Ok(None);
        }
        // The hook may also have bound variables that the rest of the clause shares.
        if self.is_cyclic(goal) {
            return Err(self.representation_error("acyclic_term"));
        }
        Ok(Some(result.deref()))
    }

    /// The clause, the directive or the list of them that `term` stands for.
    pub(super) fn expand_term(&mut self, term: Cell) -> Fallible<Cell> {
        self.rehearse_for(Leads::EXPANSION_HOOK);
        let (mut terms, mut is_list) = (vec![term.deref()], false);
        for hook in self.hooks(TERM_HOOK) {
            for term in std::mem::take(&mut terms) {
                match if term.is_var() { None } else { self.call_hook(TERM_HOOK, hook, term)? } {
                    Some(list) if list.is_list() || list == Cell::NIL => {
                        is_list = true;
                        terms.extend(self.expect_list(list)?);
                    }
                    result => terms.push(result.unwrap_or(term)),
                }
            }
        }
        for term in &mut terms {
            *term = self.expand_clause(*term)?;
        }
        Ok(if is_list { self.new_list(&terms) } else { terms[0] })
    }

    fn expand_clause(&mut self, term: Cell) -> Fallible<Cell> {
        let source_module = self.source_module();
        let (module, mut clause) = Machine::strip_module(source_module, term);
        if let Some([head, body]) = self.arguments_of(clause, "-->") {
            clause = self.grammar_rule(head, body)?;
        }
        if let Some(goal) = self.directive_goal(clause) {
            let goal = self.expand_body(module, goal)?;
            clause = self.with_arguments(clause, &[goal]);
        } else if let Some([mut head, body]) =
            clause.args_of(known::NECK).or_else(|| self.arguments_of(clause, "=>"))
        {
            if let Some([plain_head, guard]) = head.deref().args_of(known::COMMA) {
                let guard = self.expand_body(module, guard)?;
                head = self.new_compound(known::COMMA, &[plain_head, guard]);
            }
            let body = self.expand_body(module, body)?;
            clause = self.with_arguments(clause, &[head, body]);
        }
        Ok(if module == source_module { clause } else { self.qualified(module, clause) })
    }

    /// Expands each goal until no hook applies, and then the goals among its arguments.
    fn expand_body(&mut self, module: Atom, body: Cell) -> Fallible<Cell> {
        let hooks = self.hooks(GOAL_HOOK);
        if hooks.is_empty() {
            return Ok(body);
        }
        let expanded = self.new_var();
        let mut pending = vec![Pending {
            module,
            goal: body,
            result: expanded,
            ancestors: 0,
            is_alternative: false,
        }];
        let mut history = Vec::new();
        while let Some(Pending { module, goal, result, ancestors, is_alternative }) = pending.pop()
        {
            self.reserve(pending.len())?;
            history.truncate(ancestors);
            let written = goal.deref();
            let mut goal = self.rewrite_goal(&hooks, written, &mut history)?;
            // To the left of `;`, a new if-then would take the other branch for its own.
            if is_alternative && self.is_if_then(goal) && !self.is_if_then(written) {
                goal = self.conjunction(&[goal, Cell::atom(known::TRUE)]);
            }
            let is_choice = self.arguments_of::<2>(goal, ";").is_some();
            let mut parts = arguments(goal);
            let inner = self.goal_arguments(module, goal)?;
            for argument in inner.iter().rev().filter(|argument| argument.missing == 0) {
                let result = self.new_var();
                let goal = std::mem::replace(&mut parts[argument.index], result);
                let ancestors = history.len();
                let (module, is_alternative) = (argument.module, is_choice && argument.index == 0);
                pending.push(Pending { module, goal, result, ancestors, is_alternative });
            }
            let rebuilt = if inner.is_empty() { goal } else { self.with_arguments(goal, &parts) };
            self.unify(result, rebuilt);
        }
        Ok(expanded.deref())
    }

    fn is_if_then(&self, goal: Cell) -> bool {
        ["->", "*->"].iter().any(|arrow| self.arguments_of::<2>(goal, arrow).is_some())
    }

    /// A goal that turns up inside its own expansion is left alone there.
    fn rewrite_goal(
        &mut self,
        hooks: &[(Atom, usize)],
        mut goal: Cell,
        history: &mut Vec<Cell>,
    ) -> Fallible<Cell> {
        'rewritten: while goal.is_callable()
            && !history.iter().any(|&old| self.identical(old, goal))
        {
            if history.len() > MOST_EXPANSIONS {
                return Err(self.resource_error("goal_expansion_depth"));
            }
            for &hook in hooks {
                if let Some(result) = self.call_hook(GOAL_HOOK, hook, goal)? {
                    history.push(std::mem::replace(&mut goal, result));
                    continue 'rewritten;
                }
            }
            break;
        }
        Ok(goal)
    }
}

fn expand_term(m: &mut Machine, [term, expanded]: [Cell; 2]) -> Outcome {
    if m.is_cyclic(term) {
        return Err(m.representation_error("acyclic_term"));
    }
    let result = m.expand_term(term)?;
    Ok(m.unify(expanded, result))
}

fn expand_goal(m: &mut Machine, [body, expanded]: [Cell; 2]) -> Outcome {
    let result = m.expand_body(m.source_module(), body)?;
    Ok(m.unify(expanded, result))
}
