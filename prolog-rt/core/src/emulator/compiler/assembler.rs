//! Laying out instructions, resolving their labels and merging them.

use smallvec::SmallVec;

use crate::database::{Assembly, CodeWord};
use crate::emulator::control::point_in_code;
use crate::emulator::dispatch::LONGEST_RUN;
use crate::emulator::generate::Encoding;
use crate::emulator::instructions::{Checkpoint, MERGED, OPCODE_COUNT, Opcode};
use crate::emulator::operands::Label;
use crate::machine::{Live, Point};

/// Room for most clauses.
const USUAL_WORDS: usize = 120;

const POINT_WORDS: usize = size_of::<Point>() / size_of::<CodeWord>();

/// For each opcode, a bit for each merged instruction that starts with it.
static STARTED: [u128; OPCODE_COUNT] = {
    let (mut started, mut index) = ([0; OPCODE_COUNT], 0);
    while index < MERGED.len() {
        started[MERGED[index].1[0] as usize] |= 1 << index;
        index += 1;
    }
    started
};

/// The merged instruction to start `opcodes` with, if any, and how many dispatches they then take.
/// `dispatches` gives that number for each place after the first.
fn best_merged(opcodes: &[Opcode], dispatches: &[u32]) -> (Option<Opcode>, u32) {
    let (mut candidates, mut best) = (STARTED[opcodes[0] as usize], (None, dispatches[0]));
    while candidates != 0 {
        let (merged, parts) = MERGED[candidates.trailing_zeros() as usize];
        if parts.len() <= opcodes.len()
            && parts.iter().zip(opcodes).all(|(a, b)| a == b)
            && dispatches[parts.len() - 1] <= best.1
        {
            best = (Some(merged), dispatches[parts.len() - 1]);
        }
        candidates &= candidates - 1;
    }
    (best.0, best.1 + 1)
}

fn words_of<T: Copy>(value: &T) -> &[CodeWord] {
    const { assert!(align_of::<T>() == size_of::<CodeWord>()) };
    // SAFETY: it consists of whole words, and a word of code may hold any bytes.
    unsafe {
        std::slice::from_raw_parts(
            std::ptr::from_ref(value).cast(),
            size_of::<T>() / size_of::<CodeWord>(),
        )
    }
}

/// The slots that are live at a point.
pub(super) type Slots = SmallVec<[u16; 32]>;

/// Until the code is finished, a [`Label`] is a number that [`Assembler::label`] has given out.
#[derive(Default)]
pub(crate) struct Assembler {
    words: Vec<CodeWord>,
    /// The opcode of each instruction, and the word that it starts at.
    opcodes: SmallVec<[Opcode; 64]>,
    starts: SmallVec<[u32; 64]>,
    /// The word that each label stands for.
    places: SmallVec<[u32; 16]>,
    /// Each operand that is a label, with its offset in bytes and the end of its instruction.
    jumps: SmallVec<[(Label, u32, u32); 16]>,
    lists: Vec<Box<[u16]>>,
}

impl Assembler {
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Ends a long run of instructions. It is called between them, and not before their data.
    #[inline(never)]
    pub fn checkpoint_if_due(&mut self) {
        if self.opcodes.len().is_multiple_of(LONGEST_RUN) {
            self.emit(Checkpoint::new());
        }
    }

    pub fn emit<I: Encoding>(&mut self, instruction: I) {
        self.emit_words(I::OPCODE, words_of(&instruction));
        instruction.for_each_label(|label, offset| self.note_jump(label, offset));
    }

    // These are out of line, so that each place that emits an instruction stays small.
    #[inline(never)]
    fn emit_words(&mut self, opcode: Opcode, words: &[CodeWord]) {
        let start = self.append(words);
        self.opcodes.push(opcode);
        self.starts.push(start as u32);
    }

    /// Notes a label at an offset in the last instruction.
    #[inline(never)]
    fn note_jump(&mut self, label: Label, offset: usize) {
        let start = self.starts[self.starts.len() - 1] as usize * size_of::<CodeWord>();
        self.jumps.push((label, (start + offset) as u32, self.len() as u32));
    }

    #[inline(never)]
    fn append(&mut self, words: &[CodeWord]) -> usize {
        let start = self.len();
        self.words.reserve(if start == 0 { USUAL_WORDS } else { 0 });
        self.words.extend_from_slice(words);
        start
    }

    /// Appends a value, and gives the word that it starts at.
    pub fn data<T: Copy>(&mut self, value: T) -> usize {
        /// An address may be narrower than a word.
        #[derive(Clone, Copy)]
        #[repr(C, align(8))]
        struct Padded<T>(T);
        self.append(words_of(&Padded(value)))
    }

    /// A point that reads `slots`, to be the last operand of the instruction that is emitted next.
    pub fn point_of<I: Encoding>(&mut self, slots: Slots) -> Point {
        self.point_at(self.len() + I::WORDS - POINT_WORDS, slots)
    }

    /// Appends a point that reads `slots`, where no instruction runs into it.
    pub fn landing(&mut self, slots: Slots) {
        let point = self.point_at(self.len(), slots);
        self.data(point);
    }

    fn point_at(&mut self, word: usize, slots: Slots) -> Point {
        let bit = |bits: u64, &slot: &u16| Some(bits | 1u64.checked_shl(slot.into())?);
        let live = slots.iter().try_fold(0, bit).map(Live::Bits).unwrap_or_else(|| {
            self.lists.push(slots[..].into());
            // SAFETY: the code keeps the list for as long as it has the point.
            Live::Listed(unsafe { &*std::ptr::from_ref(&*self.lists[self.lists.len() - 1]) })
        });
        point_in_code(live, word as u32)
    }

    #[inline(never)]
    pub fn label(&mut self) -> Label {
        self.places.push(0);
        Label(self.places.len() as i32 - 1)
    }

    /// Makes a label stand for what comes next.
    #[inline(never)]
    pub fn place(&mut self, label: Label) {
        self.places[label.0 as usize] = self.len() as u32;
    }

    pub fn finish(mut self) -> Assembly {
        let words = self.words.as_mut_ptr();
        for &(label, offset, end) in self.jumps.iter().filter(|jump| jump.0 != Label::FAIL) {
            let distance = self.places[label.0 as usize] as i32 - end as i32;
            // SAFETY: a label was written there.
            unsafe { words.byte_add(offset as usize).cast::<Label>().write(Label(distance)) };
        }
        let mut dispatches = SmallVec::<[u32; 64]>::from_elem(0, self.starts.len() + 1);
        for (index, &start) in self.starts.iter().enumerate().rev() {
            let merged;
            (merged, dispatches[index]) =
                best_merged(&self.opcodes[index..], &dispatches[index + 1..]);
            if let Some(merged) = merged {
                // SAFETY: an instruction starts with its opcode. Only one that always jumps is
                // followed by data, so the parts that can run lie side by side.
                unsafe { words.add(start as usize).cast::<Opcode>().write(merged) };
            }
        }
        Assembly { words: self.words, lists: self.lists }
    }
}
