//! Predicates that are defined, or changed, while the program runs.
//!
//! No added clause calls a predicate of the program, so it still ends.

use crate::features::Theme;
use crate::generator::{Generator, Role, Signature};
use crate::terms::apply;

/// Library predicates of arity 2 that no program calls as such, since SWI-Prolog would then
/// refuse to let it define them.
const LIBRARY_NAMES: &str = "last subset reverse sum_list permutation pairs_keys list_to_set";

/// A predicate of arity 2 that has only asserted clauses. The driver empties it after each case.
#[derive(Clone)]
pub struct Made {
    pub name: String,
    theme: Theme,
}

impl Generator {
    pub fn name_made_predicates(&mut self, seed: u64) {
        for theme in self.features.themes.clone() {
            let name = match theme {
                Theme::AssertedPredicates => format!("p{seed}made"),
                Theme::LibraryNames => self.dice.word(LIBRARY_NAMES).to_owned(),
                _ => continue,
            };
            self.made.push(Made { name, theme });
        }
    }

    /// The goals that bring those predicates into being.
    pub fn first_definitions(&mut self) -> Vec<String> {
        let made = self.made.clone();
        let define = |Made { name, theme }| {
            self.used.insert(theme);
            match self.dice.below(6) {
                0 => format!("retractall({name}(_, _)), {}", self.addition(&name)),
                _ if self.features.is_closed => self.addition(&name),
                1 => format!("dynamic({name}/2), {}", self.addition(&name)),
                2 | 3 => {
                    let (spelling, built) = self.spelled(&name);
                    let (fact, value) = (self.new_name(), self.constant());
                    format!("{spelling}, {fact} =.. [{built}, _, {value}], assertz({fact})")
                }
                _ => self.addition(&name),
            }
        };
        made.into_iter().map(define).collect()
    }

    /// A goal that builds a name, and the variable that then holds it.
    fn spelled(&mut self, name: &str) -> (String, String) {
        let ((start, end), variable) = (name.split_at(1), self.new_name());
        (format!("atom_concat({start}, '{end}', {variable})"), variable)
    }

    pub(super) fn made_goal(&mut self, theme: Theme) -> Option<String> {
        let name = self.made.iter().find(|made| made.theme == theme)?.name.clone();
        Some(match self.dice.below(10) {
            0 | 1 => format!("( has_room -> {} ; true )", self.addition(&name)),
            2 if self.features.is_closed => {
                format!("ignore(retract({name}({}, _)))", self.ground_term(0))
            }
            2 => format!("ignore(retract(({name}({}, _) :- _)))", self.ground_term(0)),
            3 => {
                let list = self.argument(Role::List);
                format!("once(maplist({name}, {list}, {}))", self.result(Role::Any))
            }
            _ => format!("{name}({}, {})", self.term(1), self.result(Role::Any)),
        })
    }

    fn addition(&mut self, name: &str) -> String {
        let clause = self.detached(|this| {
            let key =
                if this.dice.percent(75) { this.new_variable(Role::Any) } else { this.term(1) };
            let body = match this.dice.percent(50) {
                true if this.features.is_closed => this.test(),
                true => this.goal(1),
                false => "true".to_owned(),
            };
            format!("{name}({key}, {}) :- {body}", this.term(1))
        });
        format!("{}(({clause}))", self.dice.word("assertz assertz asserta"))
    }

    /// Changes an earlier predicate or the one that is being written, in some of the rounds.
    pub(super) fn late_change(&mut self) -> Option<String> {
        let targets: Vec<_> = self.callable.iter().chain(&self.unfinished).cloned().collect();
        let Signature { name, roles } = (!targets.is_empty()).then(|| self.dice.pick(&targets))?;
        let mut goals = Vec::new();
        let mut indicator = format!("{name}/{}", roles.len());
        if self.dice.percent(40) {
            let (spelling, built) = self.spelled(&name);
            goals.push(spelling);
            indicator = format!("{built}/{}", roles.len());
        }
        let any = apply(&name, &vec!["_".to_owned(); roles.len()]);
        let output = |role: &Role| if *role == Role::Output { self.constant() } else { "_".into() };
        let fact = apply(&name, &roles.iter().map(output).collect::<Vec<_>>());
        goals.push(match self.dice.below(12) {
            0..3 => format!("dynamic({indicator}), assertz({fact})"),
            3..6 => format!("dynamic({indicator}), asserta({fact})"),
            6 | 7 => format!("dynamic({indicator}), ignore(retract(({any} :- _)))"),
            8 => format!("dynamic({indicator}), retractall({any}), assertz({fact})"),
            9 => format!("abolish({indicator})"),
            _ => format!("abolish({indicator}), assertz({fact})"),
        });
        Some(format!("( is_round({}) -> {} ; true )", self.dice.word("1 2 3 5"), goals.join(", ")))
    }
}
