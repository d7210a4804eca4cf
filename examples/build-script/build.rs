fn main() {
    lexgen_core::build::generate("src/settings.ron");
}
