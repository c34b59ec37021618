//! Rust's own types as terms, and what implementing [`ToTerm`](trait@crate::ToTerm) and
//! [`FromTerm`](trait@crate::FromTerm) by hand needs.
//!
//! | Rust | Prolog |
//! |---|---|
//! | Every integer type, [`BigInt`](crate::BigInt) | An integer |
//! | `f64`, `f32` | A float |
//! | `bool` | `true` or `false` |
//! | `String`, `str`, `char` | An atom. A `String` is also read from a string object. |
//! | `Option`, `Result` | `some(X)` or `none`; `ok(X)` or `err(E)` |
//! | `()`, `(A, B)`, `(A, B, C)` up to six | `[]`, `A-B`, `A-B-C` |
//! | `Vec`, `VecDeque`, arrays, slices | A list |
//! | `HashSet`, `BTreeSet` | A sorted list |
//! | `HashMap`, `BTreeMap` | A sorted list of `Key-Value`. They are also read from a dict, and [`Dict`] makes one. |
//! | `Box`, `Arc`, `Cow`, `&T` | The term of what they hold |
//! | [`Term`](crate::Term) | Any term |
//!
//! A conversion works on the heap of the engine, with no copy between:
//!
//! ```
//! use prolog_rt::convert::{Conversion, Handle, Heap};
//! use prolog_rt::{FromTerm, ToTerm};
//!
//! struct Celsius(f64);
//!
//! impl ToTerm for Celsius {
//!     fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
//!         let degrees = heap.put(&self.0)?;
//!         heap.compound("celsius", &[degrees])
//!     }
//! }
//!
//! impl FromTerm for Celsius {
//!     fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
//!         match heap.arguments(term, "celsius") {
//!             Some([degrees]) => heap.get(degrees).map(Celsius),
//!             None => Err(heap.mismatch("temperature", term)),
//!         }
//!     }
//! }
//!
//! let term = Celsius(21.5).to_term()?;
//! assert_eq!(term.to_string(), "celsius(21.5)");
//! assert_eq!(Celsius::from_term(&term)?.0, 21.5);
//! # Ok::<(), prolog_rt::Error>(())
//! ```

#[cfg(feature = "serde")]
pub use crate::host::values::bridge::Serde;
pub use crate::host::values::collections::Dict;
pub use crate::host::values::heap::{Conversion, Handle, Heap, Refusal};
