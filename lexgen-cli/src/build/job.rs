//! Writing or checking one file.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use lexgen_core::report::printable;
use lexgen_core::{Inquiry, Limits, write_whole};

use super::c::Header;
use super::origin::origin;
use crate::args::{BackendArg, ModuleFlags};
use crate::console::{Answer, Console, Failure};
use crate::files;

pub enum Product {
    Tables,
    Module(BackendArg),
    Header(Header),
}

pub struct Job<'j> {
    pub spec: &'j Path,
    pub output: &'j Path,
    pub product: Product,
    pub limits: &'j Limits,
}

impl Job<'_> {
    pub fn run(&self, only_checks: bool, console: &mut Console) -> Result<Answer, Failure> {
        let contents = self.contents(console)?;
        let failure = |error| Failure::about(self.output, error);
        if !only_checks {
            write_whole(self.output, &contents).map_err(failure)?;
            return Ok(Answer::Yes);
        }
        let is_text = !matches!(self.product, Product::Tables);
        let problem = match fs::read(self.output) {
            Ok(old) if old == contents => return Ok(Answer::Yes),
            // A checkout may have turned the line ends into CRLF.
            Ok(old) if is_text && old.iter().filter(|&&byte| byte != b'\r').eq(&contents) => {
                return Ok(Answer::Yes);
            }
            Ok(_) => "is stale",
            Err(error) if error.kind() == ErrorKind::NotFound => "is missing",
            Err(error) => return Err(failure(error)),
        };
        let name = printable(self.output.as_os_str().as_encoded_bytes());
        console
            .tell(&format!("{name} {problem}; run this command without `--check` to write it\n"));
        Ok(Answer::No)
    }

    fn contents(&self, console: &mut Console) -> Result<Vec<u8>, Failure> {
        let &Self { spec, output, ref product, limits } = self;
        let compiled = files::compile(spec, limits, console)?;
        let backend = match product {
            Product::Tables => return Ok(compiled.to_lxt()),
            Product::Header(header) => return Ok(header.text(&compiled).into_bytes()),
            Product::Module(backend) => *backend,
        };
        // Loading tables needs an allocator anyway.
        console.show(&compiled.inquire(Inquiry::Alloc), spec.display());
        let origin = origin(spec, output, &compiled, ModuleFlags::spell(backend, limits));
        Ok(compiled.to_rust_from(origin.as_ref(), backend.into()).into_bytes())
    }
}
