fn main() -> Result<(), Box<dyn std::error::Error>> {
    lexgen_core::build::generate("src/calc.ron");
    lalrpop::Configuration::new().emit_rerun_directives(true).set_in_dir("src").process()
}
