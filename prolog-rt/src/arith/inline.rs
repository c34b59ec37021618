//! The common case of each function on `i64` and `f64`, shared by compiled code and the evaluator.
//!
//! A function gives `None` wherever the answer is of another type, too large or an error. The
//! caller then asks the general evaluator, so every rule about those cases has one home.

/// A function that compiled code evaluates in line.
#[derive(Clone, Copy, Debug)]
pub struct InlineFunction {
    /// Its Prolog name.
    pub name: &'static str,
    /// Its arity.
    pub arity: usize,
    /// The function in [`int`] for integer operands.
    pub on_ints: Option<&'static str>,
    /// The function in [`float`] for float operands.
    pub on_floats: Option<&'static str>,
    /// How it treats integers where the float function applies.
    pub mixing: Mixing,
}

impl InlineFunction {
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
        /// Every function that compiled code evaluates in line.
        pub const INLINE_FUNCTIONS: &[InlineFunction] = &[$(InlineFunction {
            name: $name,
            arity: $arity,
            on_ints: inline_functions!(@int $int),
            on_floats: inline_functions!(@float $float),
            mixing: Mixing::$mixing,
        }),*];
    };
    (@$module:ident _) => { None };
    (@$module:ident $function:ident) => {{
        let _ = $module::$function;
        Some(stringify!($function))
    }};
}

inline_functions! {
    BesideFloat "+"/2 => add, add;
    BesideFloat "-"/2 => sub, sub;
    BesideFloat "*"/2 => mul, mul;
    BesideFloat "/"/2 => exact_quotient, divide;
    Never "-"/1 => neg, neg;
    Never "+"/1 => same, same;
    Never "abs"/1 => abs, abs;
    Never "sign"/1 => sign, _;
    Never "min"/2 => min, min;
    Never "max"/2 => max, max;
    Never "//"/2 => quotient, _;
    Never "div"/2 => floored_quotient, _;
    Never "mod"/2 => modulo, _;
    Never "rem"/2 => remainder, _;
    Never "<<"/2 => shift_left, _;
    Never ">>"/2 => shift_right, _;
    Never "/\\"/2 => and, _;
    Never "\\/"/2 => or, _;
    Never "xor"/2 => xor, _;
    Never "\\"/1 => not, _;
    Never "gcd"/2 => gcd, _;
    Never "msb"/1 => top_bit, _;
    AfterFloat "^"/2 => power, power;
    AfterFloat "**"/2 => power, power;
    Always "float"/1 => _, same;
    Always "sqrt"/1 => _, sqrt;
    Always "sin"/1 => _, sin;
    Always "cos"/1 => _, cos;
    Always "tan"/1 => _, tan;
    Always "atan"/1 => _, atan;
    Always "asin"/1 => _, asin;
    Always "acos"/1 => _, acos;
    Always "atan2"/2 => _, angle;
    Always "atan"/2 => _, angle;
    Always "exp"/1 => _, exp;
    Always "log"/1 => _, log;
    Rounds "truncate"/1 => _, truncate;
    Rounds "round"/1 => _, round;
    Rounds "integer"/1 => _, round;
    Rounds "floor"/1 => _, floor;
    Rounds "ceiling"/1 => _, ceiling;
}

macro_rules! functions {
    ($type:ty: $($name:ident($($operand:ident),*) -> $result:ty = $body:expr;)*) => {$(
        #[doc = concat!("`", stringify!($body), "`")]
        #[inline(always)]
        pub fn $name($($operand: $type),*) -> Option<$result> {
            $body
        }
    )*};
}

/// The greatest common divisor.
pub(crate) fn euclid(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// Functions on integers.
pub mod int {
    functions! { i64:
        add(a, b) -> i64 = a.checked_add(b);
        sub(a, b) -> i64 = a.checked_sub(b);
        mul(a, b) -> i64 = a.checked_mul(b);
        neg(a) -> i64 = a.checked_neg();
        same(a) -> i64 = Some(a);
        abs(a) -> i64 = a.checked_abs();
        sign(a) -> i64 = Some(a.signum());
        min(a, b) -> i64 = Some(if a < b { a } else { b });
        max(a, b) -> i64 = Some(if a < b { b } else { a });
        quotient(a, b) -> i64 = a.checked_div(b);
        exact_quotient(a, b) -> i64 = if a.checked_rem(b)? == 0 { Some(a / b) } else { None };
        gcd(a, b) -> i64 = super::euclid(a.unsigned_abs(), b.unsigned_abs()).try_into().ok();
        top_bit(a) -> i64 = a.checked_ilog2().map(i64::from);
        floored_quotient(a, b) -> i64 = if b > 0 { Some(a.div_euclid(b)) } else { None };
        modulo(a, b) -> i64 = if b > 0 { Some(a.rem_euclid(b)) } else { None };
        remainder(a, b) -> i64 = a.checked_rem(b);
        shift_left(a, b) -> i64 = if (b as u64) < 63 { a.checked_mul(1 << b) } else { None };
        shift_right(a, b) -> i64 = if (b as u64) < 64 { Some(a >> b) } else { None };
        and(a, b) -> i64 = Some(a & b);
        or(a, b) -> i64 = Some(a | b);
        xor(a, b) -> i64 = Some(a ^ b);
        not(a) -> i64 = Some(!a);
        power(a, b) -> i64 = if (b as u64) < 64 { a.checked_pow(b as u32) } else { None };
        exact_float(a) -> f64 = if a.unsigned_abs() <= 1 << 53 { Some(a as f64) } else { None };
    }
}

/// Functions on floats.
pub mod float {
    /// Floats below this in magnitude convert to `i64` exactly once they are whole.
    const INT_RANGE: f64 = 9.0e18;

    functions! { f64:
        finite(a) -> f64 = if a.is_finite() { Some(a) } else { None };
        add(a, b) -> f64 = finite(a + b);
        sub(a, b) -> f64 = finite(a - b);
        mul(a, b) -> f64 = finite(a * b);
        divide(a, b) -> f64 = finite(a / b);
        neg(a) -> f64 = finite(-a);
        same(a) -> f64 = finite(a);
        abs(a) -> f64 = finite(a.abs());
        min(a, b) -> f64 = if a < b { Some(a) } else if b < a { Some(b) } else { None };
        max(a, b) -> f64 = if a < b { Some(b) } else if b < a { Some(a) } else { None };
        sqrt(a) -> f64 = finite(a.sqrt());
        sin(a) -> f64 = finite(a.sin());
        cos(a) -> f64 = finite(a.cos());
        tan(a) -> f64 = finite(a.tan());
        atan(a) -> f64 = finite(a.atan());
        asin(a) -> f64 = finite(a.asin());
        acos(a) -> f64 = finite(a.acos());
        angle(a, b) -> f64 = if a == 0.0 && b == 0.0 { None } else { finite(a.atan2(b)) };
        // With a constant exponent LLVM would multiply, which can round otherwise.
        power(a, b) -> f64 = if b == 0.0 { None } else { finite(a.powf(std::hint::black_box(b))) };
        exp(a) -> f64 = finite(a.exp());
        log(a) -> f64 = finite(a.ln());
        truncate(a) -> i64 = if a.abs() < INT_RANGE { Some(a as i64) } else { None };
        round(a) -> i64 = truncate(a.round());
        floor(a) -> i64 = truncate(a.floor());
        ceiling(a) -> i64 = truncate(a.ceil());
    }
}
