//! The common case of each function on `i64` and `f64`, for compiled code, bytecode and the evaluator.
//!
//! A function gives `None` wherever the answer is of another type, too large or an error. The
//! caller then asks the general evaluator, so every rule about those cases has one home.

/// A function that compiled code and bytecode evaluate in line.
#[derive(Clone, Copy, Debug)]
pub struct InlineFunction {
    /// Its Prolog name.
    pub name: &'static str,
    /// Its arity.
    pub arity: usize,
    /// The function in [`int`] for integer operands.
    pub on_ints: Option<int::Operation>,
    /// The function in [`float`] for float operands.
    pub on_floats: Option<float::Operation>,
    /// How it treats integers where the float function applies.
    pub mixing: Mixing,
    /// The meanings of the two operations. A function of one operand is given that twice.
    pub(crate) of_ints: fn(i64, i64) -> Option<i64>,
    pub(crate) of_floats: fn(f64, f64) -> Option<Value>,
}

/// The result of an operation.
pub(crate) enum Value {
    Int(i64),
    Float(f64),
}

impl From<i64> for Value {
    fn from(value: i64) -> Value {
        Value::Int(value)
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Value {
        Value::Float(value)
    }
}

impl Value {
    #[inline(always)]
    fn as_int(&self) -> Option<i64> {
        if let Value::Int(value) = *self { Some(value) } else { None }
    }
}

/// Which of a function's two operations applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// That on integers.
    Ints,
    /// That on floats, once any integer operands are converted.
    Floats,
}

impl InlineFunction {
    /// The function `name/arity`, if it is evaluated in line.
    pub fn named(name: &str, arity: usize) -> Option<&'static InlineFunction> {
        INLINE_FUNCTIONS.iter().find(|function| (function.name, function.arity) == (name, arity))
    }

    /// The first function that has an operation on integers.
    pub const fn with(operation: int::Operation) -> &'static InlineFunction {
        let mut index = 0;
        while !matches!(INLINE_FUNCTIONS[index].on_ints, Some(it) if it as u8 == operation as u8) {
            index += 1;
        }
        &INLINE_FUNCTIONS[index]
    }

    /// The operation that applies, if any, given whether the first and the last operand are floats.
    #[inline]
    pub fn domain(&self, are_floats: [bool; 2]) -> Option<Domain> {
        match (self.mixing, are_floats) {
            (_, [true, true]) | (Mixing::Always, _) => self.on_floats.map(|_| Domain::Floats),
            // The dialects disagree about rounding an integer.
            (Mixing::Rounds, _) => None,
            (_, [false, false]) => self.on_ints.map(|_| Domain::Ints),
            (Mixing::Never, _) | (Mixing::AfterFloat, [false, _]) => None,
            _ => self.on_floats.map(|_| Domain::Floats),
        }
    }

    /// Whether integers often have no integer result: a big one, a float or a fraction.
    pub fn leaves_integers(&self) -> bool {
        matches!(self.name, "/" | "^" | "**")
    }

    /// Whether integers give a float under the flag `iso`, so that `on_ints` does not apply.
    pub fn gives_float_in_iso(&self) -> bool {
        matches!(self.name, "/" | "**")
    }
}

/// When a function converts integer operands to floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mixing {
    /// When another operand is a float.
    BesideFloat,
    /// Always.
    Always,
    /// Never: all its operands have one type, and so has its result.
    Never,
    /// Never, and its float function gives an integer.
    Rounds,
    /// When the first operand is a float.
    AfterFloat,
}

macro_rules! inline_functions {
    ($($mixing:ident $name:literal / $arity:literal => $int:tt, $float:tt;)*) => {
        /// Every function that is evaluated in line.
        pub(crate) const INLINE_FUNCTIONS: &[InlineFunction] = &[$(InlineFunction {
            name: $name,
            arity: $arity,
            on_ints: inline_functions!(@int $int),
            on_floats: inline_functions!(@float $float),
            mixing: Mixing::$mixing,
            of_ints: |a, b| {
                let operation: Option<int::Operation> = inline_functions!(@int $int);
                operation?.apply([a, b])?.as_int()
            },
            of_floats: |a, b| {
                let operation: Option<float::Operation> = inline_functions!(@float $float);
                operation?.apply([a, b])
            },
        }),*];
    };
    (@$module:ident _) => { None };
    (@$module:ident $operation:ident) => { Some($module::Operation::$operation) };
}

inline_functions! {
    BesideFloat "+"/2 => Add, Add;
    BesideFloat "-"/2 => Sub, Sub;
    BesideFloat "*"/2 => Mul, Mul;
    BesideFloat "/"/2 => ExactQuotient, Divide;
    Never "-"/1 => Neg, Neg;
    Never "+"/1 => Same, Same;
    Never "abs"/1 => Abs, Abs;
    Never "sign"/1 => Sign, _;
    Never "min"/2 => Min, Min;
    Never "max"/2 => Max, Max;
    Never "//"/2 => Quotient, _;
    Never "div"/2 => FlooredQuotient, _;
    Never "mod"/2 => Modulo, _;
    Never "rem"/2 => Remainder, _;
    Never "<<"/2 => ShiftLeft, _;
    Never ">>"/2 => ShiftRight, _;
    Never "/\\"/2 => And, _;
    Never "\\/"/2 => Or, _;
    Never "xor"/2 => Xor, _;
    Never "\\"/1 => Not, _;
    Never "gcd"/2 => Gcd, _;
    Never "msb"/1 => TopBit, _;
    AfterFloat "^"/2 => Power, Power;
    AfterFloat "**"/2 => Power, Power;
    Always "float"/1 => _, Same;
    Always "sqrt"/1 => _, Sqrt;
    Always "sin"/1 => _, Sin;
    Always "cos"/1 => _, Cos;
    Always "tan"/1 => _, Tan;
    Always "atan"/1 => _, Atan;
    Always "asin"/1 => _, Asin;
    Always "acos"/1 => _, Acos;
    Always "atan2"/2 => _, Angle;
    Always "atan"/2 => _, Angle;
    Always "exp"/1 => _, Exp;
    Always "log"/1 => _, Log;
    Rounds "truncate"/1 => _, Truncate;
    Rounds "round"/1 => _, Round;
    Rounds "integer"/1 => _, Round;
    Rounds "floor"/1 => _, Floor;
    Rounds "ceiling"/1 => _, Ceiling;
}

/// The Rust name and types of an operation.
pub(crate) struct Signature {
    pub name: &'static str,
    pub operands: &'static [&'static str],
    pub result: &'static str,
}

macro_rules! functions {
    (@type_of $operand:ident $type:ty) => { stringify!($type) };
    ($type:ty: $($variant:ident = $name:ident($($operand:ident),*) -> $result:ty = $body:expr;)*) => {
        $(
            #[doc = concat!("`", stringify!($body), "`")]
            #[inline(always)]
            pub fn $name($($operand: $type),*) -> Option<$result> {
                $body
            }
        )*

        /// One of the functions of this module, as an instruction.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Operation {
            $(#[doc = concat!("[`", stringify!($name), "`]")] $variant,)*
        }

        impl Operation {
            /// Its result for as many of `operands` as it takes.
            #[inline(always)]
            pub(super) fn apply(self, operands: [$type; 2]) -> Option<super::Value> {
                match self {$(
                    Operation::$variant => {
                        let [$($operand,)* ..] = operands;
                        $name($($operand),*).map(super::Value::from)
                    }
                )*}
            }

            pub(crate) const fn signature(self) -> super::Signature {
                match self {$(
                    Operation::$variant => super::Signature {
                        name: stringify!($name),
                        operands: &[$(functions!(@type_of $operand $type)),*],
                        result: concat!("Option<", stringify!($result), ">"),
                    },
                )*}
            }
        }
    };
}

/// The greatest common divisor.
pub fn euclid(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// Functions on integers.
pub mod int {
    functions! { i64:
        Add = add(a, b) -> i64 = a.checked_add(b);
        Sub = sub(a, b) -> i64 = a.checked_sub(b);
        Mul = mul(a, b) -> i64 = a.checked_mul(b);
        Neg = neg(a) -> i64 = a.checked_neg();
        Same = same(a) -> i64 = Some(a);
        Abs = abs(a) -> i64 = a.checked_abs();
        Sign = sign(a) -> i64 = Some(a.signum());
        Min = min(a, b) -> i64 = Some(if a < b { a } else { b });
        Max = max(a, b) -> i64 = Some(if a < b { b } else { a });
        Quotient = quotient(a, b) -> i64 = a.checked_div(b);
        ExactQuotient = exact_quotient(a, b) -> i64 =
            if a.checked_rem(b)? == 0 { Some(a / b) } else { None };
        Gcd = gcd(a, b) -> i64 = super::euclid(a.unsigned_abs(), b.unsigned_abs()).try_into().ok();
        TopBit = top_bit(a) -> i64 = a.checked_ilog2().map(i64::from);
        FlooredQuotient = floored_quotient(a, b) -> i64 =
            if b > 0 { Some(a.div_euclid(b)) } else { None };
        Modulo = modulo(a, b) -> i64 = if b > 0 { Some(a.rem_euclid(b)) } else { None };
        Remainder = remainder(a, b) -> i64 = a.checked_rem(b);
        ShiftLeft = shift_left(a, b) -> i64 =
            if (b as u64) < 63 { a.checked_mul(1 << b) } else { None };
        ShiftRight = shift_right(a, b) -> i64 = if (b as u64) < 64 { Some(a >> b) } else { None };
        And = and(a, b) -> i64 = Some(a & b);
        Or = or(a, b) -> i64 = Some(a | b);
        Xor = xor(a, b) -> i64 = Some(a ^ b);
        Not = not(a) -> i64 = Some(!a);
        Power = power(a, b) -> i64 = if (b as u64) < 64 { a.checked_pow(b as u32) } else { None };
        ExactFloat = exact_float(a) -> f64 =
            if a.unsigned_abs() <= 1 << 53 { Some(a as f64) } else { None };
    }
}

/// Functions on floats.
pub mod float {
    /// Floats below this in magnitude convert to `i64` exactly once they are whole.
    const INT_RANGE: f64 = 9.0e18;

    functions! { f64:
        Finite = finite(a) -> f64 = if a.is_finite() { Some(a) } else { None };
        Add = add(a, b) -> f64 = finite(a + b);
        Sub = sub(a, b) -> f64 = finite(a - b);
        Mul = mul(a, b) -> f64 = finite(a * b);
        Divide = divide(a, b) -> f64 = finite(a / b);
        Neg = neg(a) -> f64 = finite(-a);
        Same = same(a) -> f64 = finite(a);
        Abs = abs(a) -> f64 = finite(a.abs());
        Min = min(a, b) -> f64 = if a < b { Some(a) } else if b < a { Some(b) } else { None };
        Max = max(a, b) -> f64 = if a < b { Some(b) } else if b < a { Some(a) } else { None };
        Sqrt = sqrt(a) -> f64 = finite(a.sqrt());
        Sin = sin(a) -> f64 = finite(a.sin());
        Cos = cos(a) -> f64 = finite(a.cos());
        Tan = tan(a) -> f64 = finite(a.tan());
        Atan = atan(a) -> f64 = finite(a.atan());
        Asin = asin(a) -> f64 = finite(a.asin());
        Acos = acos(a) -> f64 = finite(a.acos());
        Angle = angle(a, b) -> f64 = if a == 0.0 && b == 0.0 { None } else { finite(a.atan2(b)) };
        // With a constant exponent LLVM would multiply, which can round otherwise.
        Power = power(a, b) -> f64 =
            if b == 0.0 { None } else { finite(a.powf(std::hint::black_box(b))) };
        Exp = exp(a) -> f64 = finite(a.exp());
        Log = log(a) -> f64 = finite(a.ln());
        Truncate = truncate(a) -> i64 = if a.abs() < INT_RANGE { Some(a as i64) } else { None };
        Round = round(a) -> i64 = truncate(a.round());
        Floor = floor(a) -> i64 = truncate(a.floor());
        Ceiling = ceiling(a) -> i64 = truncate(a.ceil());
    }
}
