//! Inputs that are made from a fixed seed.

use lexgen_core::runtime::Tables;

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u32) -> u32 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as u32 % bound
    }

    /// Words that are mostly Japanese, Russian and emoji.
    fn words(&mut self, most: u32) -> String {
        const SCRIPTS: [(u32, u32); 7] = [
            (0x3041, 83),
            (0x4E00, 4000),
            (0x430, 32),
            (0x430, 32),
            (0x3041, 83),
            (0x61, 26),
            (0x1F600, 60),
        ];
        let words = (0..=self.below(most)).map(|_| {
            let (first, count) = SCRIPTS[self.below(SCRIPTS.len() as u32) as usize];
            (0..=self.below(7)).filter_map(|_| char::from_u32(first + self.below(count))).collect()
        });
        words.collect::<Vec<String>>().join(" ")
    }
}

/// Files of records, with no white space.
pub fn non_ascii_json() -> Vec<String> {
    let mut random = Random(1);
    let mut record = |id: u32| {
        let [name, text] = [3, 30].map(|most| random.words(most));
        let seen = random.below(2) == 0;
        format!(r#"{{"id":{id},"name":"{name}","text":"{text}\n","seen":{seen},"reply_to":null}}"#)
    };
    (0..150)
        .map(|_| format!("[{}]", (0..40).map(&mut record).collect::<Vec<_>>().join(",")))
        .collect()
}

pub fn non_ascii_prose() -> Vec<String> {
    let mut random = Random(2);
    let mut sentence = |_| format!("{}, {}.\n", random.words(12), random.words(12));
    (0..150).map(|_| (0..60).map(&mut sentence).collect()).collect()
}

/// The text with a stray backtick before one token in fifty.
pub fn with_errors(tables: &Tables, text: &str) -> String {
    let mut random = Random(text.len() as u64);
    let mut damaged = String::new();
    let mut done = 0;
    for token in tables.lex(text).flatten().filter(|_| random.below(50) == 0) {
        damaged.extend([&text[done..token.start], "`"]);
        done = token.start;
    }
    damaged + &text[done..]
}
