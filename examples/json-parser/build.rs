fn main() {
    lexgen_core::build::generate("src/json.ron");
}
