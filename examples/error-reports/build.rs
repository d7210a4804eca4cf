fn main() {
    lexgen_core::build::generate("src/words.ron");
}
