//! The macros that turn the rows of the table into methods and into `Instruction`.

/// One topic of the table. A row is
///
/// ```text
/// /// Documentation.
/// Variant = #[attributes] unsafe fn name(&mut self, operand: Type) -> Type [EFFECTS] { meaning }
/// ```
///
/// It becomes a method of the type whose `impl` it stands in, `#[inline(always)]` unless it has
/// attributes. A row that ends in `;` takes its meaning and its documentation from the function of
/// that name which a lower layer has for its own use, and rustc checks that the types agree.
///
/// The topic also becomes a macro, which hands its rows to `instruction_set!`.
macro_rules! instructions {
    ($topic:ident: $(impl $owner:ident {$(
        $(#[doc = $doc:literal])*
        $variant:ident = $(#[$attribute:meta])* $($word:ident)+ $(<const $count:ident: usize>)?
        ($($parameters:tt)*) $(-> $result:ty)? [$($effect:ident),*] $meaning:tt
    )*})*) => {
        $($(instructions! {
            @meaning $owner [$($doc)*] [$($attribute),*] [$($word)+] [$(<const $count: usize>)?]
            ($($parameters)*) [$(-> $result)?] $meaning
        })*)*
        instructions! { @topic ($) $topic $($(
            #[doc = concat!("`", stringify!($owner), "::", instructions!(@name $($word)+), "`.")]
            $(#[doc = $doc])*
            $variant = Definition {
                name: instructions!(@name $($word)+),
                form: instructions!(@form $owner $($parameters)*),
                operands: instructions!(@operands $owner $($parameters)*),
                result: concat!($(stringify!($result))?),
                effects: Effects::of(&[$(Effects::$effect),*]),
            },
        )*)* }
    };

    (@topic ($dollar:tt) $topic:ident $($rows:tt)*) => {
        macro_rules! $topic {
            ($dollar later:tt $dollar($dollar earlier:tt)*) => {
                instruction_set! { $dollar later $dollar($dollar earlier)* $($rows)* }
            };
        }
    };

    (@meaning $owner:ident [] [] [$($word:ident)+] [$($generics:tt)*]
        ($($parameters:tt)*) [$($result:tt)*] ;
    ) => {
        const _: () = {
            fn _has_these_types $($generics)* () {
                let _: instructions!(@type $owner [$($result)*] $($parameters)*) =
                    instructions!(@path $owner $($word)+);
            }
        };
    };
    (@meaning $owner:ident $docs:tt [] $($rest:tt)*) => {
        instructions! { @meaning $owner $docs [inline(always)] $($rest)* }
    };
    (@meaning $owner:ident [$($doc:literal)+] [$($attribute:meta),+] [$($word:ident)+]
        [$($generics:tt)*] $parameters:tt [$($result:tt)*] $body:block
    ) => {
        impl $owner {
            $(#[doc = $doc])+
            $(#[$attribute])+
            pub $($word)+ $($generics)* $parameters $($result)* $body
        }
    };

    (@name $(unsafe)? fn $name:ident) => { stringify!($name) };
    (@path $owner:ident $(unsafe)? fn $name:ident) => { $owner::$name };

    (@type $owner:ident [$($result:tt)*] &mut self $(, $name:ident: $type:ty)*) => {
        unsafe fn(&mut $owner $(, $type)*) $($result)*
    };
    (@type $owner:ident [$($result:tt)*] &self $(, $name:ident: $type:ty)*) => {
        unsafe fn(&$owner $(, $type)*) $($result)*
    };
    (@type $owner:ident [$($result:tt)*] self $(, $name:ident: $type:ty)*) => {
        unsafe fn($owner $(, $type)*) $($result)*
    };
    (@type $owner:ident [$($result:tt)*] $($name:ident: $type:ty),*) => {
        unsafe fn($($type),*) $($result)*
    };

    (@form Machine & $($rest:tt)*) => { Form::Machine };
    (@form $owner:ident self $($rest:tt)*) => { Form::Method };
    (@form $owner:ident $($rest:tt)*) => { Form::Function(stringify!($owner)) };

    (@operands Machine &$(mut)? self $(, $name:ident: $type:ty)* $(,)?) => {
        instructions!(@operands Machine $($name: $type),*)
    };
    (@operands $owner:ident self $(, $name:ident: $type:ty)*) => {
        instructions!(@operands $owner receiver: $owner $(, $name: $type)*)
    };
    (@operands $owner:ident $($name:ident: $type:ty),*) => {
        &[$(stringify!($type)),*]
    };
}

/// Gathers the rows of the topics in brackets, and makes `Instruction` of them.
macro_rules! instruction_set {
    ([$topic:ident $(, $later:ident)*] $($rows:tt)*) => {
        $topic! { [$($later),*] $($rows)* }
    };
    ([] $($(#[$doc:meta])* $variant:ident = $definition:expr,)*) => {
        /// An instruction of the machine.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Instruction {
            $($(#[$doc])* $variant,)*
            /// A function on integers.
            OnInts(int::Operation),
            /// A function on floats.
            OnFloats(float::Operation),
        }

        impl Instruction {
            #[cfg(test)]
            const IN_TABLE: &[Instruction] = &[$(Instruction::$variant),*];

            const fn definition(self) -> Definition {
                match self {
                    $(Instruction::$variant => const { $definition },)*
                    Instruction::OnInts(it) => Definition::arithmetic("int", it.signature()),
                    Instruction::OnFloats(it) => Definition::arithmetic("float", it.signature()),
                }
            }
        }
    };
}
