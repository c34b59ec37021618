//! Sets of integers as values, and the arithmetic of their bounds.
//!
//! A bound is a machine integer. Integers too large for that are not told apart: all from [`HUGE`]
//! upwards count as the range `HUGE..=SUP`, and likewise below zero. Reasoning on bounds is thus
//! sound for them, and each propagator makes an exact check once its variables have values.

use dashu_int::{IBig, Sign};
use prolog_rt_core::term::MAX_SMALL;
use smallvec::{SmallVec, smallvec};

/// The upper bound of a set that has none.
pub(super) const SUP: i64 = MAX_SMALL;
/// The lower bound of a set that has none.
pub(super) const INF: i64 = -SUP;
/// The least integer that a domain cannot hold on its own.
pub(super) const HUGE: i64 = SUP - 1;

/// The least and the greatest member.
pub(super) type Range = (i64, i64);

#[inline]
pub(super) fn is_ordinary(value: i64) -> bool {
    -HUGE < value && value < HUGE
}

#[inline]
pub(super) fn saturate(value: i128) -> i64 {
    value.clamp(INF.into(), SUP.into()) as i64
}

pub(super) fn saturate_big(value: &IBig) -> i64 {
    let beyond = if value.sign() == Sign::Negative { INF } else { SUP };
    i128::try_from(value).map_or(beyond, saturate)
}

/// The narrowest range of valid bounds that holds `low..=high`.
#[inline]
pub(super) fn widen(low: i64, high: i64) -> Range {
    (
        if low <= -HUGE { INF } else { low.min(HUGE) },
        if high >= HUGE { SUP } else { high.max(-HUGE) },
    )
}

/// A bound moved by `offset`, unless it is infinite.
pub(super) fn shift(bound: i64, offset: i64) -> i64 {
    if bound.abs() == SUP { bound } else { (bound + offset).clamp(INF, SUP) }
}

/// The product of two bounds.
pub(super) fn multiply(left: i64, right: i64) -> i64 {
    saturate(i128::from(left) * i128::from(right))
}

/// Ranges in ascending order, with a gap between each two.
#[derive(Clone, Default, PartialEq, Eq, Debug)]
pub(super) struct Domain(pub SmallVec<[Range; 6]>);

impl Domain {
    pub fn range(low: i64, high: i64) -> Domain {
        Domain(if low <= high { smallvec![widen(low, high)] } else { smallvec![] })
    }

    /// The union of ranges in any order.
    pub fn union_of(ranges: impl IntoIterator<Item = Range>) -> Domain {
        let mut sorted = SmallVec::<[Range; 16]>::new();
        for (low, high) in ranges {
            if low <= high {
                sorted.push(widen(low, high));
            }
        }
        sorted.sort_unstable();
        let mut union = Domain::default();
        for (low, high) in sorted {
            match union.0.last_mut() {
                Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
                _ => union.0.push((low, high)),
            }
        }
        union
    }

    /// The integers `base + n` for each bit `n` of `mask`.
    pub fn of_mask(base: i64, mut mask: u64) -> Domain {
        let mut domain = Domain::default();
        while mask != 0 {
            let start = mask.trailing_zeros();
            let end = start + (mask >> start).trailing_ones();
            domain.0.push((base + i64::from(start), base + i64::from(end) - 1));
            mask &= u64::MAX << end;
        }
        domain
    }

    pub fn ranges(&self) -> impl DoubleEndedIterator<Item = Range> {
        self.0.iter().copied()
    }

    /// The members of a finite domain.
    pub fn values(&self) -> impl Iterator<Item = i64> {
        self.ranges().flat_map(|(low, high)| low..=high)
    }

    /// The number of members of a finite domain.
    pub fn size(&self) -> i64 {
        self.ranges().map(|(low, high)| high - low + 1).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn intersection(&self, other: &Domain) -> Domain {
        let mut common = Domain::default();
        let (mut left, mut right) = (&self.0[..], &other.0[..]);
        while let ([one, left_rest @ ..], [another, right_rest @ ..]) = (left, right) {
            let (low, high) = (one.0.max(another.0), one.1.min(another.1));
            if low <= high {
                common.0.push((low, high));
            }
            if one.1 < another.1 { left = left_rest } else { right = right_rest }
        }
        common
    }

    pub fn complement(&self) -> Domain {
        let (mut gaps, mut next) = (Domain::default(), INF);
        for (low, high) in self.ranges() {
            if low > next {
                gaps.0.push((next, low - 1));
            }
            next = high + 1;
        }
        if next < SUP {
            gaps.0.push((next, SUP));
        }
        gaps
    }

    pub fn negated(&self) -> Domain {
        Domain(self.ranges().rev().map(|(low, high)| (-high, -low)).collect())
    }

    pub fn shifted(&self, offset: i64) -> Domain {
        Domain::union_of(self.ranges().map(|(low, high)| (shift(low, offset), shift(high, offset))))
    }

    /// Each member and its negation.
    pub fn mirrored(&self) -> Domain {
        Domain::union_of(self.ranges().flat_map(|(low, high)| [(low, high), (-high, -low)]))
    }
}
