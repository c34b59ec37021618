//! Directives. Those that declare something take effect at once; the rest are goals of the program.

use super::decode::Encoding;
use super::reading::Names;
use super::startup::Role;
use crate::database::Key;
use crate::interface::{Code, arguments, conjuncts};
use crate::machine::{Fallible, Machine, Outcome};
use crate::syntax::{Operators, Specifier};
use crate::term::{Atom, Cell, known};

/// What a directive does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Module,
    Include,
    Encoding,
    /// It loads files, or imports from them.
    Load,
    /// It gives predicates a property.
    Property,
    Operator,
    Flag,
    StyleCheck,
    Initialization,
    Determinism,
    Block,
    Table,
    Mode,
    /// It says how the translator is to run predicates.
    Placement,
    Transparent,
    BeginTests,
    EndTests,
    /// As a whole directive, `at_halt/1` puts its goal last.
    AtHalt,
    /// It speaks to other systems or tools.
    Accepted,
    Goal,
}

/// The declarations that may be written without parentheses although they are not operators.
const PREFIX_WORDS: [&str; 10] = [
    "block",
    "discontiguous",
    "dynamic",
    "initialization",
    "meta_predicate",
    "mode",
    "module_transparent",
    "multifile",
    "public",
    "table",
];

/// The word that `text` starts with, if white space and an operand follow, and the text after it.
pub(super) fn prefix_word(text: &str) -> Option<(&str, &str)> {
    let (word, rest) = text.trim_start().split_once(char::is_whitespace)?;
    let starts_operand = |c: char| c.is_alphanumeric() || "'([%_".contains(c);
    let rest = rest.trim_start();
    (rest.starts_with(starts_operand) || rest.starts_with("/*")).then_some((word, rest))
}

impl Machine {
    /// The operators for the clause that `text` starts with, if it needs more than there are.
    pub(super) fn declaration_operators(&self, text: &str) -> Option<Operators> {
        let (word, _) = prefix_word(text.strip_prefix(":-")?)?;
        let is_missing =
            PREFIX_WORDS.contains(&word) && self.engine.operators.get(word).prefix.is_none();
        let mut operators = is_missing.then(|| self.engine.operators.clone())?;
        operators.set(word, 1150, Specifier::Fx);
        if word == "mode" || word == "block" {
            for mark in ["?", "@", "++", "--"] {
                operators.set(mark, 200, Specifier::Fy);
            }
        }
        Some(operators)
    }

    fn kind_of_directive(&mut self, goal: Cell) -> Kind {
        let Some(functor) = goal.callable_functor() else {
            return Kind::Goal;
        };
        let kind = match (&*self.text(functor.name()), functor.arity()) {
            _ if goal.is_list() => return Kind::Load,
            ("module", 2 | 3) => return Kind::Module,
            ("begin_tests", 1 | 2) => return Kind::BeginTests,
            ("end_tests", 1) => return Kind::EndTests,
            ("include", 1) => return Kind::Include,
            ("initialization", 1 | 2) => return Kind::Initialization,
            ("dynamic" | "discontiguous" | "multifile" | "meta_predicate", 1) => {
                return Kind::Property;
            }
            ("ensure_loaded", 1) => return Kind::Load,
            ("consult" | "import", 1)
            | ("use_module" | "reexport" | "autoload" | "load_files", 1 | 2) => Kind::Load,
            ("encoding", 1) => Kind::Encoding,
            ("at_halt", 1) => Kind::AtHalt,
            ("export" | "thread_local", 1) | ("dynamic", 2) => Kind::Property,
            ("op", 3) => Kind::Operator,
            ("set_prolog_flag" | "char_conversion", 2) => Kind::Flag,
            ("style_check", 1) => Kind::StyleCheck,
            ("module_transparent", 1) => Kind::Transparent,
            ("det", 1) => Kind::Determinism,
            ("block", 1) => Kind::Block,
            ("table", 1) => Kind::Table,
            ("mode", 1) => Kind::Mode,
            ("prolog2rs", 2) => Kind::Placement,
            ("use_package" | "public" | "volatile" | "set_module" | "expects_dialect", 1)
            | ("noprofile" | "non_terminal" | "license" | "ensure_linked" | "require", 1)
            | ("doc" | "comment" | "license", 2)
            | ("predicate_options", 3) => Kind::Accepted,
            _ => return Kind::Goal,
        };
        // A program may have a predicate of its own by that name.
        let own = self.visible_predicate(self.source_module(), functor);
        let is_mode = kind == Kind::Mode && arguments(goal)[0].is_compound();
        if own.is_some() && !is_mode { Kind::Goal } else { kind }
    }

    pub(super) fn may_precede_module(&mut self, goal: Cell) -> bool {
        matches!(self.kind_of_directive(goal), Kind::Encoding | Kind::Flag | Kind::Accepted)
    }

    pub(super) fn load_directive(&mut self, goal: Cell, names: Names) -> Fallible<()> {
        let source_module = self.source_module();
        let mut parts = Vec::new();
        for part in conjuncts(goal) {
            let (module, part) = Machine::strip_module(source_module, part);
            parts.push((self.kind_of_directive(part), module, part));
        }
        // Declarations that lead a conjunction count as directives of their own.
        let is_goal = |kind| kind == Kind::Goal || kind == Kind::AtHalt && parts.len() > 1;
        let declarations = parts.iter().take_while(|part| !is_goal(part.0)).count();
        for &(kind, module, part) in &parts[..declarations] {
            self.declare(kind, module, part, names)?;
        }
        match declarations {
            0 => self.run_or_defer(Role::Directive, source_module, goal),
            _ if declarations == parts.len() => Ok(()),
            _ => {
                let rest = self.conjunction(&conjuncts(goal)[declarations..]);
                self.run_or_defer(Role::Directive, source_module, rest)
            }
        }
    }

    fn declare(&mut self, kind: Kind, module: Atom, goal: Cell, names: Names) -> Fallible<()> {
        let parts = arguments(goal);
        match kind {
            Kind::Module => self.begin_module(parts[0], parts[1]),
            Kind::Include => self.include(parts[0]),
            Kind::Encoding => match Encoding::named(&self.name_of(parts[0])) {
                Some(_) => Ok(()),
                None => Err(self.domain_error("encoding", parts[0])),
            },
            Kind::Load => self.load_as_told(module, goal),
            Kind::Property => {
                let name = self.name_of(goal).replace("thread_local", "dynamic");
                let predicates = self.qualified(module, parts[0]);
                let goal = self.new_named(&name, &[&[predicates], &parts[1..]].concat());
                self.declare_and_record(goal)
            }
            Kind::Operator => self.declare_operator(module, goal),
            Kind::Flag => self.declare_flag(goal),
            Kind::StyleCheck => {
                self.set_style_check(parts[0]);
                Ok(())
            }
            Kind::Initialization => {
                self.add_initialization(module, parts[0], parts.get(1).copied())
            }
            Kind::Determinism => self.declare_deterministic(parts[0]),
            Kind::Block => self.declare_blocking(parts[0]),
            Kind::Table => self.declare_tables(parts[0]),
            Kind::Mode => {
                self.declare_delays(parts[0])?;
                self.note_declaration(goal, names, String::new())
            }
            Kind::Placement => self.note_declaration(goal, names, String::new()),
            Kind::Transparent => self.declare_transparent(parts[0]),
            Kind::BeginTests => self.begin_tests(parts[0], *parts.get(1).unwrap_or(&Cell::NIL)),
            Kind::EndTests => {
                self.end_tests(parts[0]);
                Ok(())
            }
            Kind::AtHalt => {
                let goal = self.new_named("$at_halt_last", &parts);
                self.run_or_defer(Role::Directive, module, goal)
            }
            Kind::Accepted => Ok(()),
            Kind::Goal => self.run_or_defer(Role::Directive, module, goal),
        }
    }

    /// Calls a built-in that declares something, and has the translated program do the same.
    pub(super) fn declare_and_record(&mut self, goal: Cell) -> Fallible<()> {
        self.call_declaration(goal)?;
        self.record_goal(goal)
    }

    /// [`Machine::declare_and_record`] for a built-in that takes an indicator, and then `more`.
    pub(super) fn declare_for(&mut self, name: &str, key: Key, more: &[Cell]) -> Fallible<()> {
        let indicator = self.indicator(key.1);
        let parts = [&[self.qualified(key.0, indicator)], more].concat();
        let declaration = self.new_named(name, &parts);
        self.declare_and_record(declaration)
    }

    /// Calls a built-in without a query, so that no limit on a running goal counts or interrupts it.
    fn call_declaration(&mut self, goal: Cell) -> Outcome {
        let parts = arguments(goal);
        match self.support().builtin(&self.name_of(goal), parts.len()).map(|builtin| builtin.code) {
            Some(Code::Semidet(function)) => {
                self.a[..parts.len()].copy_from_slice(&parts);
                function(self)
            }
            _ => self.solve_once_in(known::SYSTEM, goal),
        }
    }

    /// `op/3` for `module`.
    pub(super) fn declare_operator(&mut self, module: Atom, goal: Cell) -> Fallible<()> {
        let goal = self.new_named("$op", &[&[Cell::atom(module)], &arguments(goal)[..]].concat());
        self.declare_and_record(goal)
    }

    /// Only the flags that steer the reader are local to a module.
    fn declare_flag(&mut self, goal: Cell) -> Fallible<()> {
        let flag = self.name_of(arguments(goal)[0]);
        let is_local = matches!(&*flag, "double_quotes" | "back_quotes" | "character_escapes");
        match self.call_declaration(goal) {
            Ok(_) if is_local && self.shelved_user_syntax().is_some() => Ok(()),
            Ok(_) => self.record_goal(goal),
            Err(exception) => {
                let cause = self.explain(exception.0);
                self.warn_here(format!("this has no effect: {cause}"), None);
                Ok(())
            }
        }
    }

    /// `style_check(+Check)` or `style_check(-Check)`, for the rest of the file.
    pub(super) fn set_style_check(&mut self, setting: Cell) {
        let is_on = self.name_of(setting) != "-";
        let check = arguments(setting).first().map(|&check| self.name_of(check));
        match (self.engine.loading.open.last_mut(), check.as_deref()) {
            (Some(load), Some("singleton")) => load.checks_singletons = is_on,
            (Some(load), Some("discontiguous")) => load.checks_contiguity = is_on,
            _ => {}
        }
    }

    /// `initialization/1,2`.
    pub(super) fn add_initialization(
        &mut self,
        module: Atom,
        goal: Cell,
        when: Option<Cell>,
    ) -> Fallible<()> {
        if !goal.is_callable() {
            return Err(self.expected("callable", goal));
        }
        when.map(|when| self.expect_atom(when)).transpose()?;
        let time = when.map_or("after_load".into(), |when| self.name_of(when));
        let place = self.source_place();
        let qualified = self.qualified(module, goal);
        let (flat, _) = self.flatten(qualified)?;
        match (&*time, place) {
            ("prepare_state" | "restore_state", _) => {}
            ("main", Some(place)) if self.is_translating() => {
                self.set_main_goal(flat, place);
            }
            ("after_load" | "program" | "main", Some(place)) => {
                self.open_load().initializations.push((flat, place));
            }
            ("now" | "after_load" | "program" | "main", _) => {
                self.run_or_defer(Role::Initialization, module, goal)?;
            }
            _ => return Err(self.domain_error("initialization_type", when.unwrap_or(goal))),
        }
        Ok(())
    }

    pub(super) fn run_initializations(&mut self) -> Fallible<()> {
        for (goal, place) in std::mem::take(&mut self.open_load().initializations) {
            self.open_load().place = Some(place);
            let goal = self.unflatten(&goal, &[])?;
            self.run_or_defer(Role::Initialization, known::USER, goal)?;
        }
        Ok(())
    }

    /// Runs a goal of the source, or leaves it to the start of the translated program.
    fn run_or_defer(&mut self, role: Role, module: Atom, goal: Cell) -> Fallible<()> {
        if self.is_started_library() {
            return Ok(());
        }
        let place = self.source_place();
        let (module, goal) = Machine::strip_module(module, goal);
        if self.is_translating()
            && let Some(place) = &place
        {
            self.defer(role, module, goal, place)?;
            if !self.is_loading_library() {
                return Ok(());
            }
        }
        let place = place.map(|place| (place.file.name.clone(), place.line));
        let goal = self.qualified(module, goal);
        self.run_source_goal(role, goal, place).map(drop)
    }
}
