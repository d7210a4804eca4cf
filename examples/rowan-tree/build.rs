fn main() {
    lexgen_core::build::generate("src/lisp.ron");
}
