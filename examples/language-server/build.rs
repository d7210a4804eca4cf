fn main() {
    lexgen_core::build::generate("src/script.ron");
}
