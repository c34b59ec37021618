//! Address space for a machine's stacks, whose pages the system supplies as they are touched.

use std::io;
use std::ops::Range;

use memmap2::{MmapMut, MmapOptions};

/// Bytes that never move, and are zeros or what an earlier mapping left.
pub(crate) struct Mapping(MmapMut);

/// The size of the pages that a part of a mapping is to get.
#[derive(Clone, Copy)]
pub(crate) enum PageSize {
    Small,
    Huge,
}

impl Mapping {
    pub fn new(bytes: usize) -> io::Result<Mapping> {
        MmapOptions::new().len(bytes).no_reserve_swap().map_anon().map(Mapping)
    }

    pub fn start(&mut self) -> *mut u8 {
        self.0.as_mut_ptr()
    }

    /// Advice only affects speed and size, so a refusal is ignored.
    #[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
    pub fn prefer_pages(&self, offsets: Range<usize>, size: PageSize) {
        #[cfg(target_os = "linux")]
        {
            let advice = match size {
                PageSize::Small => memmap2::Advice::NoHugePage,
                PageSize::Huge => memmap2::Advice::HugePage,
            };
            let _ = self.0.advise_range(advice, offsets.start, offsets.len());
        }
    }

    /// Gives pages back to the system.
    ///
    /// # Safety
    /// Nothing in the range is read again before it is written.
    #[cfg_attr(not(unix), expect(unused_variables))]
    pub unsafe fn release_pages(&self, offsets: Range<usize>) {
        #[cfg(unix)]
        // SAFETY: the caller's promise.
        let _ = unsafe {
            let advice = memmap2::UncheckedAdvice::DontNeed;
            self.0.unchecked_advise_range(advice, offsets.start, offsets.len())
        };
    }
}
