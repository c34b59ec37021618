//! Answers that hold only if some *delayed* literals do, and the well-founded truth of those.
//!
//! A negation through a cycle cannot wait for its table, so it is delayed: the clause goes on, and its
//! answer is *conditional*. So is any answer that rests on one. When a component is complete, its
//! conditional answers and their literals are a program without variables, which `solve` decides.

use crate::machine::variant::Variant;

/// One way in which a conditional answer has been found.
pub struct Condition {
    pub literals: Vec<Literal>,
    /// The values of the answer, and then the list of those literals as terms.
    pub terms: Box<Variant>,
}

/// Tables are named by their positions among the open ones.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Literal {
    /// An answer, by its table and its number.
    Answer(usize, usize),
    /// That a table has no answer.
    Negation(usize),
    /// It belongs to a complete table, and is undefined for good.
    Undefined,
    /// It has turned out to be true.
    Settled,
}

/// The answers that are conditional, by number. There is one entry for each way to find it.
pub(crate) type Conditions = std::collections::BTreeMap<usize, Vec<Condition>>;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Truth {
    True,
    False,
    Undefined,
}

/// `head` holds if all of `positive` do and none of `negative` does. They are numbers of propositions.
pub(crate) struct Rule {
    pub head: usize,
    pub positive: Vec<usize>,
    pub negative: Vec<usize>,
}

/// The well-founded model of some rules over so many propositions.
pub(crate) fn solve(count: usize, rules: &[Rule]) -> Vec<Truth> {
    let mut solver = Solver::new(count, rules);
    loop {
        solver.propagate();
        if !solver.refute_unfounded() {
            return solver.truth;
        }
    }
}

struct Solver<'r> {
    rules: &'r [Rule],
    truth: Vec<Truth>,
    /// For each proposition, the rules that have it in their bodies, and whether positively.
    uses: Vec<Vec<(usize, bool)>>,
    /// For each rule, the literals that are not known to be true. `None` once one is false.
    open: Vec<Option<usize>>,
    /// For each proposition, the rules that have no false literal.
    support: Vec<usize>,
    /// The propositions whose truth has yet to reach their uses.
    decided: Vec<usize>,
}

impl Solver<'_> {
    fn new(count: usize, rules: &[Rule]) -> Solver<'_> {
        let open =
            rules.iter().map(|rule| Some(rule.positive.len() + rule.negative.len())).collect();
        let (truth, uses) = (vec![Truth::Undefined; count], vec![Vec::new(); count]);
        let mut solver =
            Solver { rules, truth, uses, open, support: vec![0; count], decided: Vec::new() };
        for (number, rule) in rules.iter().enumerate() {
            solver.support[rule.head] += 1;
            rule.positive.iter().for_each(|&it| solver.uses[it].push((number, true)));
            rule.negative.iter().for_each(|&it| solver.uses[it].push((number, false)));
            if solver.open[number] == Some(0) {
                solver.decide(rule.head, Truth::True);
            }
        }
        solver
    }

    fn decide(&mut self, proposition: usize, truth: Truth) {
        if self.truth[proposition] == Truth::Undefined {
            self.truth[proposition] = truth;
            self.decided.push(proposition);
        }
    }

    fn propagate(&mut self) {
        while let Some(proposition) = self.decided.pop() {
            let holds = self.truth[proposition] == Truth::True;
            for (number, is_positive) in std::mem::take(&mut self.uses[proposition]) {
                let (Some(open), head) = (self.open[number], self.rules[number].head) else {
                    continue;
                };
                self.open[number] = (holds == is_positive).then_some(open - 1);
                self.support[head] -= usize::from(holds != is_positive);
                if self.open[number] == Some(0) {
                    self.decide(head, Truth::True);
                } else if self.support[head] == 0 {
                    self.decide(head, Truth::False);
                }
            }
        }
    }

    /// Makes false what could only follow from itself, and says whether there was any such.
    fn refute_unfounded(&mut self) -> bool {
        let is_open = |it: &&usize| self.truth[**it] == Truth::Undefined;
        let mut missing =
            Vec::from_iter(self.rules.iter().map(|it| it.positive.iter().filter(is_open).count()));
        let mut ready = Vec::from_iter((0..self.rules.len()).filter(|&rule| missing[rule] == 0));
        let mut is_founded = vec![false; self.truth.len()];
        while let Some(rule) = ready.pop() {
            let head = self.rules[rule].head;
            if self.open[rule].is_some() && !std::mem::replace(&mut is_founded[head], true) {
                for &(user, _) in self.uses[head].iter().filter(|it| it.1) {
                    missing[user] -= 1;
                    ready.extend((missing[user] == 0).then_some(user));
                }
            }
        }
        (0..is_founded.len())
            .filter(|&it| !is_founded[it])
            .for_each(|it| self.decide(it, Truth::False));
        !self.decided.is_empty()
    }
}
