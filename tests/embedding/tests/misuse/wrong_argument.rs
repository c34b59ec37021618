use embedding_tests::routes;

fn main() {
    let _ = routes::fib("thirty");
}
