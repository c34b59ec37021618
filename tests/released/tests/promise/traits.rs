//! The traits of the public types, auto traits included, and the features of the crates.

use std::convert::Infallible;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use prolog_rt::{
    Answer, BigInt, BoxError, CancelHandle, Dialect, Engine, Error, ErrorKind, Inputs, Limits,
    Outputs, Query, Solutions, Term,
};
use released_tests::{options, types, world};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::support::{cargo, workspace};

/// Compiles only if the type meets the bounds.
macro_rules! implements {
    ($($type:ty: [$($bounds:tt)*];)*) => {$(
        const _: fn() = || {
            fn check<T: $($bounds)*>() {}
            check::<$type>();
        };
    )*};
}

/// All the auto traits.
trait Plain: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static> Plain for T {}

implements! {
    Answer: [Plain + Clone + Debug + Eq];
    BigInt: [Plain + Clone + Debug + Display + Ord + Hash + FromStr + From<i64>];
    CancelHandle: [Plain + Clone + Debug];
    Dialect: [Plain + Copy + Debug + Default + Eq + Hash];
    Engine: [Send + Unpin + Debug + 'static];
    Error: [Send + Sync + Unpin + std::error::Error + From<Infallible> + Into<BoxError> + 'static];
    ErrorKind: [Plain + Copy + Debug + Eq + Hash];
    Limits: [Plain + Copy + Debug + Default + Eq];
    Query<'static, 'static>: [Unpin + Clone + Debug
        + IntoIterator<Item = Result<Answer, Error>, IntoIter = Solutions<'static, Answer>>];
    Solutions<'static, i64>: [Unpin + Debug + FusedIterator<Item = Result<i64, Error>>];
    Term: [Plain + Clone + Debug + Display + Eq + Hash + FromStr<Err = Error>];
    Term: [Serialize + DeserializeOwned];

    prolog2rs::Builder: [Plain + Clone + Debug + Default];
    prolog2rs::Error: [Plain + std::error::Error];

    world::Engine: [Send + Unpin + Debug + Deref<Target = Engine> + 'static];
    types::Colour: [Plain + Copy + Debug + Eq + Hash];
    types::Point: [Plain + Clone + Debug + PartialEq];
    types::Tree<i64>: [Plain + Clone + Debug + Eq + Hash];
    types::Mixed: [Plain + Clone + Debug + Eq + Hash];
    options::Level: [Plain + Clone + Debug + Eq + Hash + PartialOrd + Serialize];

    (): [Inputs + Outputs];
    (i8,): [Inputs + Outputs];
    (i8, u8): [Inputs + Outputs];
    (i8, u8, f64): [Inputs + Outputs];
    (i8, u8, f64, bool): [Inputs + Outputs];
    (i8, u8, f64, bool, String): [Inputs + Outputs];
    (i8, u8, f64, bool, String, Term): [Inputs + Outputs];
    (i8, u8, f64, bool, String, Term, Vec<i64>): [Inputs + Outputs];
    (i8, u8, f64, bool, String, Term, Vec<i64>, types::Colour): [Inputs + Outputs];
}

// These pairs are one type each.
const _: fn(BoxError) -> Box<dyn std::error::Error + Send + Sync> = |error| error;
const _: fn(prolog2rs::Dialect) -> Dialect = |dialect| dialect;

#[test]
fn the_features_exist_and_the_command_is_a_default_one() {
    let metadata = cargo(workspace().into(), &["metadata", "--no-deps", "--format-version=1"]);
    let metadata: serde_json::Value = serde_json::from_str(&metadata.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    let features = |name| &packages.iter().find(|it| it["name"] == name).unwrap()["features"];
    for name in ["serde", "own-source", "stress"] {
        assert!(features("prolog-rt")[name].is_array(), "{name}");
    }
    assert!(features("prolog2rs")["cli"].is_array());
    assert!(features("prolog2rs")["default"].as_array().unwrap().contains(&"cli".into()));
}
