use embedding_tests::routes;

fn main() {
    let engine = routes::Engine::new().unwrap();
    let mut places = engine.reachable("oslo");
    drop(engine);
    places.next();
}
