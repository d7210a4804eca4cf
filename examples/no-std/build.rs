use lexgen_core::{Backend, Limits};

fn main() {
    lexgen_core::build::generate_with("../../grammars/json.ron", Backend::Code, &Limits::default());
}
