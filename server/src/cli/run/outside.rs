//! The files and standard streams that a running Standard ML program reaches through `TextIO`.

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, Read, Write};

use jumpscope_semantics::lambda::Outside;

/// A longer file cannot be opened, and a longer line is cut in two, so that a device cannot fill the memory.
const MOST_BYTES: u64 = 16 << 20;

/// Names are relative to the working directory.
pub(super) struct Process;

impl Outside for Process {
    fn read_file(&self, name: &[u8]) -> Option<Vec<u8>> {
        let mut text = Vec::new();
        let length = File::open(str::from_utf8(name).ok()?).ok()?.take(MOST_BYTES + 1).read_to_end(&mut text).ok()?;
        (length as u64 <= MOST_BYTES).then_some(text)
    }

    fn write_file(&self, name: &[u8], anew: bool, text: &[u8]) -> bool {
        let open = |name| OpenOptions::new().create(true).write(true).truncate(anew).append(!anew).open(name);
        str::from_utf8(name).is_ok_and(|name| open(name).and_then(|mut file| file.write_all(text)).is_ok())
    }

    fn read_line(&self) -> Vec<u8> {
        let mut line = Vec::new();
        // Input that cannot be read has ended.
        _ = io::stdin().lock().take(MOST_BYTES).read_until(b'\n', &mut line);
        line
    }

    fn print_error(&self, text: &[u8]) {
        _ = io::stderr().write_all(text);
    }
}
