//! The goals of each [`Theme`]. They hold goals of any other kind, and stand wherever those do.

mod continuations;
mod definitions;
mod globals;
mod lambdas;
mod nested;
mod updates;

use std::mem;

use crate::features::Theme;
use crate::generator::Generator;

pub use definitions::Made;

/// How deep goals may stand in the arguments of the themes' goals.
const DEEPEST_NESTING: usize = 2;

impl Generator {
    /// A goal of one of the program's themes, so many times in a hundred if it has any.
    pub fn themed_goal(&mut self, chance: usize, depth: usize) -> Option<String> {
        if self.features.themes.is_empty() || !self.dice.percent(chance) {
            return None;
        }
        let theme = self.dice.pick(&self.features.themes);
        let depth = depth.saturating_sub(1);
        let goal = match theme {
            Theme::NestedQueries | Theme::Lambdas if !self.may_nest() => return None,
            Theme::NestedQueries => self.nested_query(depth),
            Theme::Lambdas => self.lambda_call(depth),
            Theme::Updates | Theme::HiddenUpdates => return Some(self.box_goal(depth)),
            Theme::Continuations => self.continuation_goal(depth),
            Theme::GlobalVariables => self.global_goal(depth),
            Theme::AssertedPredicates | Theme::LibraryNames => self.made_goal(theme)?,
            Theme::LateChanges => self.late_change()?,
        };
        self.used.insert(theme);
        Some(goal)
    }

    pub fn may_nest(&self) -> bool {
        self.nesting < DEEPEST_NESTING
    }

    /// Writes a part of a theme's goal, as a [branch](Generator::branch).
    fn enclosed(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        self.nesting += 1;
        let text = self.branch(write);
        self.nesting -= 1;
        text
    }

    /// Writes a part that shares only ground terms with its clause, and calls no other predicate.
    fn detached(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let outer =
            (self.scope.clone(), mem::take(&mut self.calls_left), mem::take(&mut self.made));
        self.scope.known.retain(|(_, role)| role.is_ground());
        self.scope.unset.clear();
        let text = self.enclosed(write);
        (self.scope, self.calls_left, self.made) = outer;
        text
    }
}
