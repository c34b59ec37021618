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
    fn chance(self, group: Group) -> usize {
        match self {
            Theme::Updates if group.names_updates => 60,
            Theme::NestedQueries => 25,
            Theme::Lambdas | Theme::GlobalVariables => 18,
            Theme::AssertedPredicates => 10,
            _ if group.is_closed => 0,
            Theme::Updates => 0,
            Theme::HiddenUpdates if group.names_updates => 0,
            Theme::HiddenUpdates | Theme::Continuations => 30,
            Theme::LateChanges => 18,
            Theme::LibraryNames => 10,
        }
    }
}

/// What holds for all the programs of a file, since the translator looks for it in the whole file.
#[derive(Clone, Copy)]
pub struct Group {
    /// Every goal is known before it runs. Only then are some optimisations made.
    pub is_closed: bool,
    names_updates: bool,
    pub floats: bool,
    /// Without them, compiled code assumes that no variable has attributes.
    coroutines: bool,
    /// Whether a profile of some of the programs guides the translation. The others are then
    /// compact, and no directive insists on code.
    pub is_profiled: bool,
}

impl Group {
    pub fn of(seed: u64) -> Group {
        let number = seed / GROUP;
        Group {
            is_closed: number.is_multiple_of(2),
            names_updates: matches!(number % 5, 2 | 3),
            floats: !number.is_multiple_of(3),
            coroutines: !number.is_multiple_of(2) && number % 11 < 8,
            is_profiled: matches!(number % 7, 1 | 4 | 6),
        }
    }
}

/// What a program may use. Few features in one program meet each other more often than many do.
pub struct Features {
    pub is_closed: bool,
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
        let group = Group::of(seed);
        Features {
            is_closed: group.is_closed,
            floats: group.floats,
            coroutines: group.coroutines && dice.percent(40),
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
