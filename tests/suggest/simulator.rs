//! Makes labelled logs from the files in `data/drafts/simulated`.
//!
//! A file's first line is the header, up to a `~`. Each other is an event: its number of lines, and its
//! message. `#` is any digit but 0, `^` a hexadecimal one, and `{a|b}` either text.

/// A linear congruential generator, so that the logs never change.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % limit
    }

    fn fill(&mut self, pattern: &str) -> String {
        let mut chosen = String::new();
        for (index, part) in pattern.split(['{', '}']).enumerate() {
            let branches: Vec<_> =
                if index % 2 == 1 { part.split('|').collect() } else { vec![part] };
            chosen += branches[self.below(branches.len())];
        }
        let digit = |character| match character {
            '#' => char::from(b"123456789"[self.below(9)]),
            '^' => char::from(b"0123456789abcdef"[self.below(16)]),
            other => other,
        };
        chosen.chars().map(digit).collect()
    }
}

/// The index of each line's event, and the lines.
pub fn simulate(file: &str) -> (Vec<usize>, Vec<String>) {
    let (mut random, mut log) = (Random(167), Vec::new());
    let (header, events) = file.split_once('\n').unwrap();
    for (event, line) in events.lines().enumerate() {
        let (count, message) = line.split_once(' ').unwrap();
        for _ in 0..count.parse().unwrap() {
            let line = random.fill(&format!("{} {message}", header.strip_suffix(" ~").unwrap()));
            log.insert(random.below(log.len() + 1), (event, line));
        }
    }
    log.into_iter().unzip()
}
