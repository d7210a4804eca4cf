//! Names the shared library, so that a program records that name and not the path that it was linked by.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let flag = match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux" | "android" | "freebsd" | "netbsd") => "-soname,liblexgen.so",
        Ok("macos") => "-install_name,@rpath/liblexgen.dylib",
        _ => return,
    };
    println!("cargo::rustc-link-arg-cdylib=-Wl,{flag}");
}
