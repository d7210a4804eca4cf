fn main() {
    lexgen_core::build::generate("../../grammars/json.ron");
}
