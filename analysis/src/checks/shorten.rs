//! A message lists every name, for scripts. For people, a long list is cut short.

use crate::diagnostic::Diagnostic;

/// How many names are kept of a long list.
const KEPT: usize = 5;

impl Diagnostic {
    /// Cuts each long list in its messages to "`A`, `B`, `C`, `D`, `E` and 7 more".
    pub fn shorten(&mut self) {
        for message in self.related.iter_mut().map(|related| &mut related.message).chain([&mut self.message]) {
            *message = shortened(message);
        }
    }
}

fn shortened(message: &str) -> String {
    // Names are at the odd positions.
    let (pieces, mut at, mut short) = (message.split('`').collect::<Vec<_>>(), 0, String::new());
    while at < pieces.len() {
        let commas = pieces[at..].iter().skip(2).step_by(2).take_while(|&&it| it == ", ").count();
        let last = at + 2 * commas + 3;
        if commas >= KEPT && last + 1 < pieces.len() && pieces[last - 1] == " and " {
            short += &format!("{}` and {} more", pieces[at..at + 2 * KEPT].join("`"), commas + 2 - KEPT);
            at = last + 1;
        } else {
            let end = pieces.len().min(at + 2 * commas + 2);
            short += &pieces[at..end].join("`");
            short += if end < pieces.len() { "`" } else { "" };
            at = end;
        }
    }
    short
}

#[test]
fn only_a_long_list_is_cut() {
    assert_eq!(
        shortened("`f` gets `A`, `B`, `C`, `D`, `E`, `F` and `G` from `g`"),
        "`f` gets `A`, `B`, `C`, `D`, `E` and 2 more from `g`"
    );
    for whole in ["`f` gets `A`, `B`, `C`, `D`, `E` and `F`", "", "`", "a ` b", "`A`, `B`, `C`, `D`, `E`, `F`, `G`"] {
        assert_eq!(shortened(whole), whole);
    }
}
