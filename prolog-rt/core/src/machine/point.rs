//! The places to come back to, with the slots that are live at them.

use super::Block;

/// A place to come back to: the continuation of a call, or the alternative of a choice point.
///
/// One stands in bytecode after each call, so it is packed into three words.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Point {
    pub(crate) block: Block,
    slots: Slots,
    /// What the role says.
    number: u32,
    /// The length of a list of slots, or else the header.
    count: u16,
    form: Form,
    role: Role,
}

/// The slots of a frame or choice point that hold terms when its [`Point`] is reached.
#[derive(Clone, Copy)]
pub(crate) enum Live {
    First(u16),
    Listed(&'static [u16]),
    /// A bit for each of the first 64.
    Bits(u64),
    /// Slot 0 is a small integer: the number of slots after it.
    Counted,
}

/// A variant of [`Live`].
#[derive(Clone, Copy)]
enum Form {
    First,
    Listed,
    Bits,
    Counted,
}

#[derive(Clone, Copy)]
union Slots {
    list: *const u16,
    number: u64,
}

// SAFETY: the list is a shared slice.
unsafe impl Sync for Slots {}
// SAFETY: as above.
unsafe impl Send for Slots {}

#[derive(Clone, Copy)]
enum Role {
    /// It stands in bytecode, after the number of words.
    InBytecode,
    Plain,
    Barrier,
    /// It is in compiled code that can become stale, and the number is its fallback.
    HasFallback,
    /// Its block runs that fallback.
    FallsBack,
    /// It is in other compiled code, and the number is its site.
    HasSite,
}

impl Point {
    /// A point that reads the first `count` slots.
    pub const fn with_first(block: Block, count: u16) -> Point {
        Point::new(block, Live::First(count))
    }

    /// A point that reads the listed slots.
    pub const fn with_slots(block: Block, slots: &'static [u16]) -> Point {
        Point::new(block, Live::Listed(slots))
    }

    pub(crate) const fn counted(block: Block) -> Point {
        Point::new(block, Live::Counted).with_header(1)
    }

    const fn new(block: Block, live: Live) -> Point {
        let (form, slots, count) = match live {
            Live::First(count) => (Form::First, Slots { number: count as u64 }, 0),
            Live::Listed(list) => (Form::Listed, Slots { list: list.as_ptr() }, list.len()),
            Live::Bits(bits) => (Form::Bits, Slots { number: bits }, 0),
            Live::Counted => (Form::Counted, Slots { number: 0 }, 0),
        };
        assert!(count <= u16::MAX as usize, "a frame has fewer slots");
        Point { block, slots, number: 0, count: count as u16, form, role: Role::Plain }
    }

    const fn in_role(self, role: Role, number: u32) -> Point {
        assert!(matches!(self.role, Role::Plain), "a point has one role");
        Point { role, number, ..self }
    }

    /// A point that has `code_offset` words of bytecode before it.
    pub(crate) const fn in_bytecode(block: Block, live: Live, code_offset: u32) -> Point {
        Point::new(block, live).in_role(Role::InBytecode, code_offset)
    }

    /// The same point, for a block that `predicate` of the image takes over from once it is stale.
    pub const fn or_interpret(self, predicate: u32) -> Point {
        self.in_role(Role::HasFallback, predicate)
    }

    /// The same point, which a backtrace shows as a site of the image.
    pub const fn at(self, site: u32) -> Point {
        self.in_role(Role::HasSite, site)
    }

    /// The same point with a block that runs its fallback.
    pub(crate) fn falling_back(self, block: Block) -> Point {
        Point { block, role: Role::FallsBack, ..self }
    }

    pub(crate) const fn with_header(self, header: u8) -> Point {
        assert!(!matches!(self.form, Form::Listed), "a header is the first slots");
        Point { count: header as u16, ..self }
    }

    pub(crate) const fn barrier(self) -> Point {
        self.in_role(Role::Barrier, 0)
    }

    #[inline(always)]
    pub(crate) fn live(&self) -> Live {
        // SAFETY: the form says what `new` has stored.
        unsafe {
            match self.form {
                Form::First => Live::First(self.slots.number as u16),
                Form::Listed => {
                    Live::Listed(std::slice::from_raw_parts(self.slots.list, self.count.into()))
                }
                Form::Bits => Live::Bits(self.slots.number),
                Form::Counted => Live::Counted,
            }
        }
    }

    /// The number of first slots that the block trusts, and that a program must therefore never get.
    pub fn header(&self) -> usize {
        if matches!(self.form, Form::Listed) { 0 } else { self.count.into() }
    }

    /// Whether `shift/1` stops at its frame.
    pub(crate) fn is_barrier(&self) -> bool {
        matches!(self.role, Role::Barrier)
    }

    #[inline(always)]
    pub(crate) fn is_in_bytecode(&self) -> bool {
        matches!(self.role, Role::InBytecode)
    }

    /// For a point in bytecode, how many words of that come before it.
    pub(crate) fn code_offset(&self) -> usize {
        self.number as usize
    }

    /// For compiled code that can become stale: the predicate of the image that does the same,
    /// given the live slots.
    pub(crate) fn fallback(&self) -> Option<u32> {
        matches!(self.role, Role::HasFallback | Role::FallsBack).then_some(self.number)
    }

    /// For compiled code: its site, or a predicate of the image that has that.
    pub(crate) fn site(&self) -> Option<u32> {
        self.fallback().or(matches!(self.role, Role::HasSite).then_some(self.number))
    }

    /// Whether its block runs that predicate.
    pub(crate) fn falls_back(&self) -> bool {
        matches!(self.role, Role::FallsBack)
    }
}
