//! The stand-in for outboxes on the systems that have none. Their streams keep their own output.

use std::io;

pub(crate) enum Outbox {}

pub(crate) fn send_all() {}

impl Outbox {
    pub fn open(_descriptor: i32) -> Option<Outbox> {
        None
    }

    pub fn has_timer(&self) -> bool {
        match *self {}
    }

    pub fn add(&self, _bytes: &[u8], _is_due_soon: bool) -> io::Result<()> {
        match *self {}
    }

    pub fn send(&self) -> io::Result<()> {
        match *self {}
    }
}
