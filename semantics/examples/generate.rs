//! Writes generated lambda programs that are also Standard ML: `generate COUNT FOLDER`.

use std::error::Error;
use std::path::Path;

use jumpscope_semantics::lambda::{Features, generate};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [count, folder] = &arguments[..] else { return Err("usage: generate COUNT FOLDER".into()) };
    for seed in 0..count.parse()? {
        std::fs::write(Path::new(folder).join(format!("{seed:04}.lam")), generate(seed, Features::STANDARD_ML))?;
    }
    Ok(())
}
