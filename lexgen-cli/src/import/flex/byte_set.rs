//! Sets of bytes, and how a pattern spells them.

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ByteSet([bool; 256]);

impl ByteSet {
    pub const EMPTY: Self = Self([false; 256]);
    pub const ALL: Self = Self([true; 256]);

    pub fn of(contains: impl Fn(u8) -> bool) -> Self {
        Self(std::array::from_fn(|byte| contains(byte as u8)))
    }

    /// The class that `[:name:]` stands for.
    pub fn named(name: &str) -> Option<Self> {
        let test: fn(&u8) -> bool = match name {
            "alnum" => u8::is_ascii_alphanumeric,
            "alpha" => u8::is_ascii_alphabetic,
            "blank" => |byte| b" \t".contains(byte),
            "cntrl" => u8::is_ascii_control,
            "digit" => u8::is_ascii_digit,
            "graph" => u8::is_ascii_graphic,
            "lower" => u8::is_ascii_lowercase,
            "print" => |byte| matches!(byte, b' '..=b'~'),
            "punct" => u8::is_ascii_punctuation,
            "space" => |byte| matches!(byte, b' ' | b'\t'..=b'\r'),
            "upper" => u8::is_ascii_uppercase,
            "xdigit" => u8::is_ascii_hexdigit,
            _ => return None,
        };
        Some(Self::of(|byte| test(&byte)))
    }

    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }

    pub fn members(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.contains(byte))
    }

    pub fn union(self, other: Self) -> Self {
        Self::of(|byte| self.contains(byte) || other.contains(byte))
    }

    pub fn without(self, other: Self) -> Self {
        Self::of(|byte| self.contains(byte) && !other.contains(byte))
    }

    pub fn complement(self) -> Self {
        Self::ALL.without(self)
    }

    /// With both cases of each letter.
    pub fn folded(self) -> Self {
        Self::of(|byte| self.contains(byte) || self.contains(other_case(byte)))
    }

    /// As a class, negated if that is shorter.
    pub fn spelt(self) -> String {
        if self == Self::ALL {
            return "(?s:.)".into();
        }
        let is_negated = self == Self::EMPTY || self.members().count() > 128;
        let mut members = if is_negated { self.complement() } else { self }.members().peekable();
        let mut text = String::from(if is_negated { "[^" } else { "[" });
        while let Some(first) = members.next() {
            let mut last = first;
            while let Some(next) = members.next_if(|&next| next - 1 == last) {
                last = next;
            }
            text += &in_class(first);
            text += if last - first > 1 { "-" } else { "" };
            text.extend((last > first).then(|| in_class(last)));
        }
        text + "]"
    }
}

pub fn other_case(byte: u8) -> u8 {
    if byte.is_ascii_alphabetic() { byte ^ 0x20 } else { byte }
}

/// The byte as it is written between brackets.
pub fn in_class(byte: u8) -> String {
    spelt(byte, br"\[]^-&~")
}

/// The byte as it is written elsewhere.
pub fn alone(byte: u8) -> String {
    spelt(byte, br"\[]^$.|?*+(){}")
}

fn spelt(byte: u8, special: &[u8]) -> String {
    match byte {
        b'\n' => r"\n".into(),
        b'\r' => r"\r".into(),
        b'\t' => r"\t".into(),
        0x0B => r"\v".into(),
        0x0C => r"\f".into(),
        _ if special.contains(&byte) => format!(r"\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!(r"\x{byte:02X}"),
    }
}
