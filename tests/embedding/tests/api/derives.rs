//! The terms of derived and of standard types.

#![forbid(unsafe_code)]

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::marker::PhantomData;
use std::sync::Arc;

use embedding_tests::own_types::{Expression, Request};
use prolog_rt::convert::{Conversion, Dict, Handle, Heap};
use prolog_rt::{Dialect, Engine, ErrorKind, FromTerm, Term, ToTerm};

use crate::{kind, term, Outcome};

#[track_caller]
pub fn converts<T: ToTerm + FromTerm + PartialEq + Debug>(value: T, text: &str) {
    assert_eq!(value.to_term().unwrap(), term(text));
    assert_eq!(T::from_term(&term(text)).unwrap(), value);
}

#[track_caller]
pub fn refuses<T: FromTerm + Debug>(text: &str, words: &str) {
    let error = T::from_term(&term(text)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Conversion);
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn every_integer_type_converts_up_to_its_bounds() {
    macro_rules! bounds {
        ($($type:ident)*) => {$(
            for (bound, step) in [($type::MIN, -1), ($type::MAX, 1)] {
                converts(bound, &bound.to_string());
                refuses::<$type>(&(prolog_rt::BigInt::from(bound) + prolog_rt::BigInt::from(step)).to_string(), stringify!($type));
            }
        )*};
    }
    bounds!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    refuses::<u8>("1.0", "expected `integer`");
}

#[test]
fn standard_types_have_their_terms() {
    converts((true, 'é', 0.5_f32, (), 1.5), "true-é-0.5-[]-1.5");
    converts((1, (2, 3)), "1-(2-3)");
    converts([Some(None), Some(Some(1)), None], "[some(none), some(some(1)), none]");
    converts(vec![Ok(1), Err("Oh no".to_owned())], "[ok(1), err('Oh no')]");
    converts((Arc::<str>::from("a"), Box::<[u8]>::from([1]), Cow::from("c")), "a-[1]-c");
    converts(VecDeque::from([term("f(X, X)")]), "[f(X, X)]");
    assert_eq!(String::from_term(&term("\"text\"")).unwrap(), "text");
    refuses::<String>("12", "expected `atom`");
    refuses::<f32>("1.0e300", "f32");
    refuses::<[u8; 2]>("[1]", "list_of_2");
    refuses::<Vec<u8>>("[1|_]", "expected `list`");
    refuses::<Option<u8>>("1", "expected `option`");
    refuses::<Option<u8>>("some(_)", "instantiated");
}

#[test]
fn maps_and_sets_are_sorted_lists_and_dicts() {
    converts(HashSet::from([3, 1, 20, -4]), "[-4, 1, 3, 20]");
    converts(BTreeSet::from([Some(1), None]), "[none, some(1)]");
    let ages = HashMap::from([("bob".to_owned(), 2), ("ann".to_owned(), 30)]);
    converts(ages.clone(), "[ann-30, bob-2]");
    converts(Dict(ages.clone()), "_{ann: 30, bob: 2}");
    assert_eq!(HashMap::from_term(&term("ages{bob: 2, ann: 30}")).ok(), Some(ages));
    refuses::<BTreeMap<u8, u8>>("[1-2, 1-3]", "1");
    refuses::<BTreeMap<u8, u8>>("[1-2, 3]", "expected `pair`");
    refuses::<Dict<BTreeMap<u8, u8>>>("[1-2]", "expected `dict`");
    assert_eq!(kind(Dict(BTreeMap::from([((1, 2), 3)])).to_term()), ErrorKind::Conversion);
}

#[derive(Debug, PartialEq, ToTerm, FromTerm)]
#[prolog(rename_all = "kebab-case")]
enum Event {
    ShutDown,
    KeyPress(char),
    #[prolog(rename = "key-press")]
    Chord(char, char),
    #[prolog(dict, rename_all = "camelCase")]
    Click {
        at_x: i32,
    },
    #[prolog(transparent)]
    Code(u8),
    #[prolog(transparent)]
    Other(String),
}

#[test]
fn variants_are_told_apart_by_name_and_arity() {
    converts(Event::ShutDown, "'shut-down'");
    converts(Event::KeyPress('a'), "'key-press'(a)");
    converts(Event::Chord('a', 'b'), "'key-press'(a, b)");
    converts(Event::Click { at_x: 1 }, "click{atX: 1}");
    converts(Event::Code(7), "7");
    converts(Event::Other("beep".into()), "beep");
    refuses::<Event>("_{atX: 1}", "expected `event`");
    refuses::<Event>("'key-press'(12)", "in the field `0` of `Event::KeyPress`");
    let sum = Expression::Sum(Box::new(Expression::Number(1.5)), Box::new(Expression::Number(2.0)));
    converts(sum, "1.5 + 2.0");
}

#[test]
fn structs_of_every_form_convert() {
    #[derive(Debug, PartialEq, ToTerm, FromTerm)]
    struct HTTPProxy;
    #[derive(Debug, PartialEq, ToTerm, FromTerm)]
    #[prolog(transparent, crate = "::prolog_rt")]
    struct Id<Kind>(u64, #[prolog(skip)] PhantomData<Kind>);
    #[derive(Debug, PartialEq, ToTerm, FromTerm)]
    #[prolog(rename = "Row")]
    struct Table<'a, T, const N: usize>(Cow<'a, str>, [T; N]);
    #[derive(Debug, PartialEq, ToTerm, FromTerm)]
    enum Never {}

    converts(HTTPProxy, "http_proxy");
    converts(Id::<std::time::Instant>(7, PhantomData), "7");
    converts(Table("a".into(), [1, 2]), "'Row'(a, [1, 2])");
    converts(None::<Never>, "none");
    refuses::<Request>("request(ann, 1)", "expected `request`");
}

#[test]
fn a_struct_can_be_a_dict() {
    #[derive(Debug, PartialEq, ToTerm, FromTerm)]
    #[prolog(dict)]
    struct Job {
        #[prolog(string)]
        title: String,
        #[prolog(rename = "kind", default)]
        r#type: u8,
        #[prolog(dict)]
        limits: BTreeMap<String, u8>,
    }
    let job = |r#type| Job { title: "a".into(), r#type, limits: BTreeMap::from([("b".into(), 1)]) };
    converts(job(2), "job{title: \"a\", kind: 2, limits: _{b: 1}}");
    assert_eq!(Job::from_term(&term("_{title: a, limits: _{b: 1}, more: 0}")).unwrap(), job(0));
    refuses::<Job>("job{title: a}", "key `limits` does not exist");
    refuses::<Job>("task{title: a, limits: _{}}", "expected `job`");
}

#[test]
fn derived_types_pass_through_bind_get_and_define() -> Outcome {
    let engine = Engine::new(Dialect::Swi)?;
    engine.define("grown", |(old, by): (Request, Option<u32>)| {
        let sizes = HashMap::from([(old.user.clone(), old.size)]);
        Ok(Some((Request { size: old.size + by.unwrap_or(1), ..old }, sizes)))
    })?;
    let old = Request { user: "ann".into(), size: 1, owner: None };
    let query = engine.query("grown(Old, By, New, Sizes), arg(3, New, Owner)");
    let answer = query.bind("Old", &old).bind("By", Some(2)).first()?.unwrap();
    assert_eq!(answer.get::<Request>("New")?, Request { size: 3, ..old });
    assert_eq!(answer.get::<BTreeMap<String, u8>>("Sizes")?, BTreeMap::from([("ann".into(), 1)]));
    assert_eq!(answer.get::<Option<String>>("Owner")?, None);
    Ok(())
}

#[test]
fn variables_are_shared_between_fields() -> Outcome {
    #[derive(ToTerm, FromTerm)]
    struct Both(Term, Vec<Term>);
    let shared = term("both(X, [Y, X])");
    assert_eq!(Term::from(Both::try_from(&shared)?), shared);
    Ok(())
}

struct Celsius(f64);

impl ToTerm for Celsius {
    fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        let degrees = heap.put(&self.0)?;
        heap.compound("celsius", &[degrees])
    }
}

impl FromTerm for Celsius {
    fn from_heap<'h>(heap: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
        match heap.arguments(term, "celsius") {
            Some([degrees]) => heap.get(degrees).map(Celsius),
            None => Err(heap.mismatch("temperature", term)),
        }
    }
}

#[test]
fn a_conversion_can_be_written_by_hand() -> Outcome {
    assert_eq!(Celsius(21.5).to_term()?, term("celsius(21.5)"));
    assert_eq!(Celsius::from_term(&term("celsius(21.5)"))?.0, 21.5);
    let error = Celsius::from_term(&term("warm")).err().unwrap();
    assert_eq!(*error.term(), term("error(type_error(temperature, warm), _)"));
    Ok(())
}

#[test]
fn a_conversion_can_start_another_and_can_panic() -> Outcome {
    struct Quoted(u8);
    impl ToTerm for Quoted {
        fn to_heap<'h>(&self, heap: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
            assert!(self.0 > 0, "a panic that the test expects");
            let before = heap.string("before")?;
            let text = heap.put(&Some(self.0).to_term().unwrap().to_string())?;
            heap.list(&[before, text])
        }
    }
    assert!(std::panic::catch_unwind(|| Quoted(0).to_term().is_ok()).is_err());
    assert_eq!(Quoted(1).to_term()?, term("[\"before\", 'some(1)']"));
    Ok(())
}
