fn main() {
    lexgen_core::build::generate("src/style.ron");
}
