//! The requests of the service, and how each is answered.

use std::sync::mpsc::Sender;
use std::time::Duration;

use prolog_rt::{CancelHandle, Error, Limits};

use crate::shop::Engine;

const LIMITS: Limits =
    Limits::new().memory(4 << 20).inferences(500_000).file_access(false).process_access(false);

/// The number of requests for which a session keeps its basket.
const SESSION_LENGTH: u64 = 1000;

/// One thread's engine.
pub struct Worker {
    engine: Engine,
    /// To the thread that plays the clients who hang up.
    hang_ups: Sender<CancelHandle>,
}

impl Worker {
    pub fn new(hang_ups: Sender<CancelHandle>) -> Result<Worker, Error> {
        Ok(Worker { engine: Engine::with_limits(LIMITS)?, hang_ups })
    }

    /// Answers the request with this number in one query, and says whether it got the right answer.
    pub fn answer(&self, number: u64) -> Result<bool, Error> {
        let engine = &self.engine;
        let session = |start: u64| format!("session_{}", start / 10);
        match (number % 10, number % 10_000) {
            (_, 1008) => engine.audit(1),
            (_, 2008) => engine.hoard(&[1]),
            (_, 3008) => self.wait_until_cancelled(),
            (_, 4008) => self.wait_past_deadline(),
            (_, 5008) => self.holds("abolish_all_tables"),
            (0, _) => engine.assert_basket(&session(number), "tea", 2).map(|()| true),
            (1, _) => engine.assert_basket(&session(number), "jam", 1).map(|()| true),
            (2, _) => Ok(engine.total(&session(number))? == 11),
            (3, _) => {
                let expired = session(number.wrapping_sub(SESSION_LENGTH));
                engine.retract_all_basket(Some(&expired), None, None).map(|()| true)
            }
            // The iterator is dropped with answers left.
            (4, _) => Ok(engine.basket(None, Some("tea"), None).next().transpose()?.is_some()),
            (5, _) => {
                let found = engine.distance("depot", Some("south")).next().transpose()?;
                Ok(found == Some(("south".into(), 6)))
            }
            (6, _) => self.holds(&format!("atom_length(coupon_{number}, Length), Length > 7")),
            (7, _) => Ok(engine.share(12, (number / 10 % 4) as i64)? >= 4),
            (8, _) => self.holds("findall(Item, price(Item, _), Items), msort(Items, [jam, tea])"),
            _ if number % 20 == 9 => self.holds(&format!("no_such_rule_{number}(tea)")),
            _ => self.holds("total(("),
        }
    }

    fn holds(&self, query: &str) -> Result<bool, Error> {
        Ok(self.engine.query(query).first()?.is_some())
    }

    fn wait_until_cancelled(&self) -> Result<bool, Error> {
        self.hang_ups.send(self.engine.cancel_handle()?).expect("the clients outlive the workers");
        self.holds("sleep(3600)")
    }

    fn wait_past_deadline(&self) -> Result<bool, Error> {
        self.engine.set_limits(LIMITS.time(Duration::from_millis(1)))?;
        let answer = self.holds("sleep(3600)");
        self.engine.set_limits(LIMITS).and(answer)
    }
}
