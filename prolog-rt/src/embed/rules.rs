//! Rules from an application's own users.

use std::time::Duration;

use prolog_rt_core::database::{Allowance, confined_name};
use prolog_rt_core::limits::{CancelToken, Scope, Watch};
use prolog_rt_core::machine::{Context, Fallible, with_scratch_heap};
use prolog_rt_core::term::Atom;
use prolog_rt_load::{allow_module, allow_predicate, load_text, remove_module};

use super::query::Site;
use super::reload::is_faultless;
use super::{Engine, Query};
use crate::host::converter::Converter;
use crate::host::{Diagnostic, Error, Host, Term};

const USUAL_INFERENCES: u64 = 10_000_000;

/// What the rules of a user may call and use.
///
/// They can always call their own predicates, the control constructs, and the built-ins and common
/// libraries that only compute. A new sandbox allows nothing else, and ten million inferences.
#[derive(Clone, Debug)]
#[must_use]
pub struct Sandbox {
    predicates: Vec<String>,
    modules: Vec<String>,
    bounds: Bounds,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    inferences: u64,
    time: Option<Duration>,
}

impl Default for Sandbox {
    fn default() -> Sandbox {
        Sandbox::new()
    }
}

impl Sandbox {
    /// One that allows nothing of the host's.
    pub fn new() -> Sandbox {
        let bounds = Bounds { inferences: USUAL_INFERENCES, time: None };
        Sandbox { predicates: Vec::new(), modules: Vec::new(), bounds }
    }

    /// Allows a predicate of the engine's module or a built-in, such as `staff/1`, or one of another
    /// module, such as `graph:edge/2`. It can then do for the rules all that it can do for the host.
    pub fn allow(mut self, indicator: &str) -> Sandbox {
        self.predicates.push(indicator.into());
        self
    }

    /// Allows all that a module exports. The rules may name it in `use_module/1,2`, but need not.
    pub fn allow_module(mut self, module: &str) -> Sandbox {
        self.modules.push(module.into());
        self
    }

    /// Bounds the inferences of loading the rules, and of each query with all its answers.
    pub fn inferences(mut self, count: u64) -> Sandbox {
        self.bounds.inferences = count;
        self
    }

    /// Bounds the time of loading the rules, and of each query from its start to its last answer.
    pub fn time(mut self, time: Duration) -> Sandbox {
        self.bounds.time = Some(time);
        self
    }

    fn allowance(&self, m: &mut Context, home: Atom, indicators: &[Term]) -> Fallible<Allowance> {
        let mut allowance = Allowance::default();
        for module in &self.modules {
            let module = m.intern(module);
            allow_module(m, &mut allowance, module)?;
        }
        for indicator in indicators {
            let indicator = Converter::new(m).write_term(indicator)?;
            allow_predicate(m, &mut allowance, home, indicator)?;
        }
        Ok(allowance)
    }
}

impl Bounds {
    /// The scope of a query that starts now. The engine's own limits cover all of it too.
    pub fn scope(self, watch: &Watch) -> Scope {
        let (inferences, time) = watch.step_limits();
        let scope =
            watch.scope().with_inferences(self.inferences.min(inferences.unwrap_or(u64::MAX)));
        match self.time.into_iter().chain(time).min() {
            Some(time) => scope.with_token(&CancelToken::with_timeout(time)),
            None => scope,
        }
    }
}

/// Rules that have been loaded, apart from their engine.
#[derive(Debug)]
pub(super) struct RuleSet {
    pub number: usize,
    pub module: String,
    pub bounds: Bounds,
    pub warnings: Vec<Diagnostic>,
}

/// The rules of one user, in a module of their own. Dropping this removes them.
#[derive(Debug)]
#[must_use = "the rules are removed as soon as this is dropped"]
pub struct Rules<'e> {
    engine: &'e Engine,
    set: RuleSet,
}

impl Rules<'_> {
    /// Prepares a query in their module. It can call no more than they can, so a user may write it.
    pub fn query<'t>(&self, text: &'t str) -> Query<'_, 't> {
        Query::new(Site::Engine(self.engine), text).of_rules(&self.set)
    }

    /// The warnings about their text.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.set.warnings
    }

    /// The name of their module, by which the program can call them. Later rules may get it again.
    pub fn module(&self) -> &str {
        &self.set.module
    }
}

impl Drop for Rules<'_> {
    fn drop(&mut self) {
        self.engine.retired_rules.borrow_mut().push(self.set.number);
        self.engine.remove_retired_rules();
    }
}

impl Engine {
    /// Loads the rules of an application's user, which can call only what `sandbox` allows.
    ///
    /// If the text has any error, nothing is loaded, and [`Error::diagnostics`] calls it `name`.
    ///
    /// ```
    /// let engine = prolog_rt::Engine::new(prolog_rt::Dialect::Swi)?;
    /// engine.consult("facts", ":- dynamic size/2. size(a, 1). size(b, 70).")?;
    /// let sandbox = prolog_rt::Sandbox::new().allow("size/2");
    /// let rules = engine.load_rules("ann", "large(X) :- size(X, S), S > 50.", &sandbox)?;
    /// assert!(rules.query("large(b)").first()?.is_some());
    /// assert!(rules.query("retractall(size(_, _))").first().is_err());
    /// # Ok::<(), prolog_rt::Error>(())
    /// ```
    pub fn load_rules(
        &self,
        name: &str,
        text: &str,
        sandbox: &Sandbox,
    ) -> Result<Rules<'_>, Error> {
        self.check_may_load()?;
        Ok(Rules { engine: self, set: self.load_rule_set(name, text, sandbox)? })
    }

    pub(super) fn load_rule_set(
        &self,
        name: &str,
        text: &str,
        sandbox: &Sandbox,
    ) -> Result<RuleSet, Error> {
        self.remove_retired_rules();
        let indicators = sandbox.predicates.iter().map(|indicator| indicator.parse());
        let indicators: Vec<Term> = indicators.collect::<Result<_, _>>()?;
        let (number, scope) =
            self.pool()?.with(|m| (free_number(m), sandbox.bounds.scope(m.watch())));
        let (module, home) = (confined_name(number), self.module);
        let mut load = |m: &mut Context| {
            m.as_writer(|m| {
                let (module, home) = (m.intern(&module), m.intern(home));
                let allowance = sandbox.allowance(m, home, &indicators)?;
                m.declare_confined_module(module, allowance);
                let loaded = load_text(m, name, text, module);
                if is_faultless(m, loaded) {
                    m.part_mut::<Host>().rule_modules[number] = true;
                } else {
                    remove_module(m, module)?;
                }
                loaded
            })
        };
        let warnings = self.in_scope(scope, || self.load_with_diagnostics(name, &mut load))?;
        Ok(RuleSet { number, module, bounds: sandbox.bounds, warnings })
    }

    /// Removes the rules whose handles have been dropped, unless the engine is running.
    pub(super) fn remove_retired_rules(&self) {
        let Ok(mut pool) = self.vacant_pool() else { return };
        for number in self.retired_rules.take() {
            pool.with(|m| {
                let module = m.intern(&confined_name(number));
                let remove = |m: &mut Context| with_scratch_heap(m, |m| remove_module(m, module));
                // A module that could not be emptied must never be another user's.
                m.part_mut::<Host>().rule_modules[number] = m.as_writer(remove).is_err();
            });
        }
        pool.tidy(false);
    }
}

/// Numbers are used again, since an engine never frees the entries of a module's predicates.
fn free_number(m: &mut Context) -> usize {
    let used = &mut m.part_mut::<Host>().rule_modules;
    used.iter().position(|&is_used| !is_used).unwrap_or_else(|| {
        used.push(false);
        used.len() - 1
    })
}
