fn main() {
    lexgen_core::build::generate("../../grammars/javascript.ron");
}
