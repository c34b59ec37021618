use embedding_tests::routes;

fn main() -> Result<(), prolog_rt::Error> {
    let f: i64 = routes::fib(30)?;
    let a: f64 = routes::area(&routes::Shape::Rect(2.0, 3.0))?;
    let engine = routes::Engine::new()?;
    let mut distances = Vec::new();
    for to in engine.reachable("oslo") {
        let d: Option<i64> = engine.distance("oslo", &to?)?;
        distances.push(d);
    }
    assert_eq!((f, a, distances), (832_040, 6.0, vec![Some(463), Some(126), None]));
    Ok(())
}
