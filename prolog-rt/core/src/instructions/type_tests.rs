//! The tests of a term's type. One row gives the instruction, and the goal that compiled code and
//! bytecode run in line.

use super::Instruction;
use crate::dialect::Dialect;
use crate::term::{Cell, Class, Tags};

/// A row names a test, its predicate, its instruction and the method of [`Cell`] that is its meaning.
/// That must give the same for all terms of one [`Class`].
macro_rules! type_tests {
    ($($test:ident $name:literal: $instruction:ident = $method:ident;)*) => {
        instructions! { type_testing:
            impl Cell {
                $($instruction = fn $method(self) -> bool [];)*
            }
        }

        /// A test of the class of a term.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum TypeTest {
            $(#[doc = concat!("`", $name, "/1`.")] $test,)*
        }

        impl TypeTest {
            /// The test whose predicate has this name.
            pub fn named(name: &str) -> Option<TypeTest> {
                [$(TypeTest::$test),*].into_iter().find(|test| test.name() == name)
            }

            /// The name of its predicate.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            /// The instruction that runs it.
            pub fn instruction(self) -> Instruction {
                [$(Instruction::$instruction),*][self as usize]
            }

            /// What that instruction gives for a dereferenced cell.
            #[inline(always)]
            pub fn holds(self, term: Cell) -> bool {
                match self {
                    $(TypeTest::$test => term.$method(),)*
                }
            }
        }
    };
}

type_tests! {
    Var "var": IsVar = is_var;
    Nonvar "nonvar": IsNonvar = is_nonvar;
    Atom "atom": IsAtom = is_atom;
    Number "number": IsNumber = is_number;
    Integer "integer": IsInteger = is_integer;
    Float "float": IsFloat = is_float;
    Atomic "atomic": IsAtomic = is_atomic;
    Compound "compound": IsCompound = is_compound;
    Callable "callable": IsCallable = is_callable;
    String "string": IsString = is_string;
}

impl TypeTest {
    /// Whether it holds for the terms of a class.
    pub fn accepts(self, class: Class) -> bool {
        // SAFETY: the class of a term shows in its tag and its header.
        unsafe { class.passes(|sample| self.holds(sample)) }
    }

    /// Whether its predicate fails for `[]` though its instruction holds. In SWI-Prolog the empty
    /// list is atomic, but not an atom.
    pub fn refuses_nil(self, dialect: Dialect) -> bool {
        dialect == Dialect::Swi && matches!(self, TypeTest::Atom | TypeTest::Callable)
    }

    /// Whether no term passes both tests.
    pub fn excludes(self, other: TypeTest) -> bool {
        !Class::ALL.into_iter().any(|class| self.accepts(class) && other.accepts(class))
    }

    /// Whether only atomic terms pass.
    pub fn implies_atomic(self) -> bool {
        self.excludes(TypeTest::Var) && self.excludes(TypeTest::Compound)
    }

    /// The tags of the terms that pass, and whether every term with such a tag does.
    pub(crate) fn tags(self) -> (Tags, bool) {
        let of = |passes| Class::ALL.into_iter().filter(move |&it| self.accepts(it) == passes);
        let tags = |passes| of(passes).fold(Tags::NONE, |tags, class| tags.and(class.tags()));
        (tags(true), !tags(true).overlaps(tags(false)))
    }
}
