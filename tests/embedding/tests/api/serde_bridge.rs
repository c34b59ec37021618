//! Types that convert by their `Serialize` and `Deserialize`.

use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use prolog_rt::convert::Serde;
use prolog_rt::{FromTerm, ToTerm};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::derives::{converts, refuses};
use crate::{on_small_stack, term, Outcome};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Step {
    Stop,
    Wait(u64),
    Move(i8, i8),
    Say { text: String },
    Then(Option<Box<Step>>),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "plan")]
struct Plan {
    steps: Vec<Step>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    owner: Option<String>,
}

fn steps() -> Vec<Step> {
    let say = Step::Say { text: "none".into() };
    vec![Step::Stop, Step::Wait(u64::MAX), Step::Move(1, -1), say, Step::Then(None)]
}

#[test]
fn each_kind_of_value_has_its_term() {
    let listed =
        "[stop, wait(18446744073709551615), move(1, -1), say(say{text: \"none\"}), then(none)]";
    converts(Serde(Plan { steps: steps(), owner: None }), &format!("plan{{steps: {listed}}}"));
    converts(Serde((i128::MIN, (), 'a', 0.5_f32)), &format!("[{}, null, \"a\", 0.5]", i128::MIN));
    converts(Serde(BTreeMap::from([(1, true), (2, false)])), "_{1: true, 2: false}");
    converts(Serde(BTreeMap::from([((1, 2), Some(3))])), "[[1, 2]-some(3)]");
    let loose = json!({"true": "true", "none": [null, false, "[]", {}, []]});
    converts(Serde(loose), "_{true: \"true\", none: [null, false, \"[]\", _{}, []]}");
}

#[test]
fn flattened_and_tagged_types_come_back() -> Outcome {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Message {
        Run {
            #[serde(flatten)]
            plan: Plan,
        },
    }
    let message = Serde(Message::Run { plan: Plan { steps: steps(), owner: Some("true".into()) } });
    assert_eq!(Serde::<Message>::from_term(&message.to_term()?)?, message);
    Ok(())
}

#[test]
fn a_field_goes_through_serde_and_takes_atoms_and_bare_values() -> Outcome {
    #[derive(Debug, PartialEq, ToTerm, FromTerm)]
    struct Host<T>(String, #[prolog(serde)] T);
    converts(Host("a".into(), Ipv4Addr::new(10, 1, 2, 3)), "host(a, \"10.1.2.3\")");
    let read = Host::<Plan>::try_from(term("host(a, _{steps: [\"stop\"], owner: ann, more: _})"))?;
    assert_eq!(read.1, Plan { steps: vec![Step::Stop], owner: Some("ann".into()) });
    Ok(())
}

#[test]
fn an_error_says_what_is_wrong_and_where() {
    refuses::<Serde<Plan>>("_{}", "missing field `steps`");
    refuses::<Serde<Plan>>("_{steps: [jump]}", "in `steps`: unknown variant `jump`");
    refuses::<Serde<Step>>("move(1, 2, 3)", "invalid length 3");
    refuses::<Serde<Step>>("move(1, 200)", "expected i8");
    refuses::<Serde<Step>>("stop(1)", "a variant without arguments");
    refuses::<Serde<Vec<u8>>>("[1|_]", "expected a sequence");
}

#[test]
fn a_deep_value_converts_on_a_small_stack() -> Outcome {
    on_small_stack(|| {
        let deep = (0..5_000).fold(Step::Stop, |step, _| Step::Then(Some(Box::new(step))));
        let deep = Serde(deep);
        let Serde(read) = Serde::<Step>::from_term(&deep.to_term()?)?;
        for mut rest in [deep.0, read] {
            let mut depth = 0;
            while let Step::Then(Some(inner)) = rest {
                (rest, depth) = (*inner, depth + 1);
            }
            assert_eq!(depth, 5_000);
        }
        Ok(())
    })
}
