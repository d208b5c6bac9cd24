//! Rebuilds the crate when an embedded library model changes.

fn main() {
    println!("cargo::rerun-if-changed=models");
}
