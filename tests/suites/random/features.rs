//! Which parts of the language the program of a seed may use.

use harness::Dice;

use crate::generator::Role;

/// Programs share a source file in groups of this many seeds.
pub const GROUP: u64 = 200;

/// A family of goals that goes beyond pure Prolog.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Theme {
    NestedQueries,
    /// `setarg/3` and `nb_setarg/3`, by name.
    Updates,
    /// The same in a file that names neither.
    HiddenUpdates,
    Lambdas,
    Continuations,
    GlobalVariables,
    /// A predicate that only asserted clauses define.
    AssertedPredicates,
    /// The same, under the name of a library predicate.
    LibraryNames,
    /// `dynamic/1` or `abolish/1` as a goal, over a static predicate.
    LateChanges,
}

impl Theme {
    pub const ALL: [Theme; 9] = [
        Theme::NestedQueries,
        Theme::Updates,
        Theme::HiddenUpdates,
        Theme::Lambdas,
        Theme::Continuations,
        Theme::GlobalVariables,
        Theme::AssertedPredicates,
        Theme::LibraryNames,
        Theme::LateChanges,
    ];

    /// Whether it can switch off the compiled code of other programs in the same process.
    pub fn breaks_an_assumption(self) -> bool {
        matches!(self, Theme::HiddenUpdates | Theme::LibraryNames | Theme::LateChanges)
    }

    /// The share of a group's programs that have it, in percent.
    fn chance(self, group: u64) -> usize {
        // The translator looks for the names of updates in the whole file.
        let names_updates = group % 3 == 1;
        match self {
            Theme::Updates if names_updates => 60,
            Theme::HiddenUpdates if !names_updates => 12,
            Theme::Updates | Theme::HiddenUpdates => 0,
            Theme::NestedQueries => 25,
            Theme::Lambdas | Theme::Continuations | Theme::GlobalVariables => 18,
            Theme::AssertedPredicates | Theme::LateChanges => 10,
            Theme::LibraryNames => 6,
        }
    }
}

/// What a program may use. Few features in one program meet each other more often than many do.
pub struct Features {
    /// The translator looks for floats in the whole file, so they go by the group.
    pub floats: bool,
    pub coroutines: bool,
    pub edge_numbers: bool,
    /// Goals that no native function can run.
    pub meta_calls: bool,
    pub side_effects: bool,
    pub themes: Vec<Theme>,
    /// The chance, in percent, of an argument that goes against its role where that is safe.
    pub wildness: usize,
    /// What the lists and trees that are measures hold.
    pub elements: Role,
}

impl Features {
    pub fn new(seed: u64, dice: &mut Dice) -> Features {
        let group = seed / GROUP;
        Features {
            floats: group % 2 == 1,
            coroutines: seed % 4 == 3,
            edge_numbers: dice.percent(35),
            meta_calls: dice.percent(30),
            side_effects: dice.percent(40),
            themes: Theme::ALL.into_iter().filter(|it| dice.percent(it.chance(group))).collect(),
            wildness: dice.pick(&[0, 3, 10, 25]),
            elements: dice.pick(&[Role::Number, Role::Number, Role::Ground, Role::Any]),
        }
    }

    pub fn has(&self, theme: Theme) -> bool {
        self.themes.contains(&theme)
    }

    pub fn has_boxes(&self) -> bool {
        self.has(Theme::Updates) || self.has(Theme::HiddenUpdates)
    }
}
