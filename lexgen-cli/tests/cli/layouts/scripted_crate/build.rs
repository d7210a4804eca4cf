fn main() {
    println!("cargo:rustc-env=TEXT=a");
}
