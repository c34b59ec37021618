//! One bit for each word of an area.

/// The bits in one group.
pub(super) const GROUP: usize = u64::BITS as usize;

#[derive(Default)]
pub(super) struct Bitmap {
    pub groups: Vec<u64>,
}

impl Bitmap {
    /// Clears it, and makes `last` its highest index.
    pub fn start(&mut self, last: usize) {
        let groups = last / GROUP + 1;
        if groups > self.groups.capacity() {
            // A new allocation is zeroed by the system, one page at a time as it is touched.
            self.groups = vec![0; groups];
        } else {
            self.groups.clear();
            self.groups.resize(groups, 0);
        }
    }

    #[inline(always)]
    pub fn contains(&self, index: usize) -> bool {
        self.groups[index / GROUP] >> (index % GROUP) & 1 != 0
    }

    /// [`Bitmap::contains`] for an index that may be past the end.
    #[inline]
    pub fn contains_any(&self, index: usize) -> bool {
        index / GROUP < self.groups.len() && self.contains(index)
    }

    /// Sets a bit, and says whether it was clear.
    #[inline(always)]
    pub fn insert(&mut self, index: usize) -> bool {
        let group = &mut self.groups[index / GROUP];
        let before = *group;
        *group |= 1 << (index % GROUP);
        *group != before
    }

    /// [`Bitmap::insert`] for an index that may be past the end.
    #[inline]
    pub fn insert_growing(&mut self, index: usize) -> bool {
        if index / GROUP >= self.groups.len() {
            self.groups.resize(index / GROUP + 1, 0);
        }
        self.insert(index)
    }

    #[inline(always)]
    pub fn remove(&mut self, index: usize) {
        self.groups[index / GROUP] &= !(1 << (index % GROUP));
    }

    /// Sets `count` bits from `first` on.
    #[inline]
    pub fn insert_run(&mut self, mut first: usize, mut count: usize) {
        while count > 0 {
            let here = count.min(GROUP - first % GROUP);
            self.groups[first / GROUP] |= u64::MAX >> (GROUP - here) << (first % GROUP);
            (first, count) = (first + here, count - here);
        }
    }

    /// Visits the bits that are set, in ascending order.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (number, &group) in self.groups.iter().enumerate() {
            let mut left = group;
            while left != 0 {
                visit(number * GROUP + left.trailing_zeros() as usize);
                left &= left - 1;
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.groups.capacity() * size_of::<u64>()
    }
}
