//! A definite clause grammar that parses text into Rust values.

use prolog_rt::Error;

mod json {
    prolog_rt::include_prolog!("json");
}

const SAMPLE: &str = r#"{"name": "Ås", "tags": [1.5, true, null, []]}"#;

fn main() -> Result<(), Error> {
    for text in [SAMPLE, "[1, 2"] {
        match json::parse(text)? {
            Some(value) => println!("{value:?}"),
            None => println!("not JSON: {text}"),
        }
    }
    Ok(())
}

#[test]
fn text_becomes_a_value_or_none() -> Result<(), Error> {
    use json::Json::{Array, Bool, Null, Number, Object, Text};

    let tags = Array(vec![Number(1.5), Bool(true), Null, Array(vec![])]);
    let expected = Object(vec![("name".into(), Text("Ås".into())), ("tags".into(), tags)]);
    assert_eq!(json::parse(SAMPLE)?, Some(expected));
    assert_eq!(json::parse("[1, 2")?, None);
    main()
}
