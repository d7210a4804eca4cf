//! Guessing what a misspelt name was meant to be.

/// No more are compared.
pub(crate) const MOST_CANDIDATES: usize = 1000;

/// Help that names the candidate nearest to `word`, if one is near enough.
pub(crate) fn did_you_mean<'c>(
    word: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<String> {
    nearest(word, &mut candidates.into_iter()).map(|best| format!("did you mean `{best}`?"))
}

/// Not generic, so that it is compiled once.
fn nearest<'c>(word: &str, candidates: &mut dyn Iterator<Item = &'c str>) -> Option<&'c str> {
    const LONGEST_WORD: usize = 64;
    let allowed = word.len().div_ceil(3);
    let word = word.to_lowercase();
    let mut best = None;
    let mut least_distance = allowed + 1;
    for other in candidates.take(MOST_CANDIDATES) {
        if word.len() <= LONGEST_WORD && other.len().abs_diff(word.len()) <= allowed {
            let distance = strsim::osa_distance(&word, &other.to_lowercase());
            if distance < least_distance {
                least_distance = distance;
                best = Some(other);
            }
        }
    }
    best
}

/// Common Unicode properties. regex-syntax knows many more, but does not list them.
pub(super) const PROPERTIES: &str = "Alphabetic Any Arabic Armenian ASCII Assigned Bengali Cased \
    Close_Punctuation Connector_Punctuation Control Currency_Symbol Cyrillic Dash_Punctuation \
    Decimal_Number Devanagari Emoji Emoji_Presentation Ethiopic Extended_Pictographic Format \
    Georgian Greek Gujarati Han Hangul Hebrew Hex_Digit Hiragana ID_Continue ID_Start Ideographic \
    Katakana Khmer Latin Letter Letter_Number Line_Separator Lowercase Lowercase_Letter Mark Math \
    Math_Symbol Modifier_Letter Nonspacing_Mark Number Open_Punctuation Other_Letter \
    Pattern_Syntax Pattern_White_Space Private_Use Punctuation Separator Space_Separator \
    Spacing_Mark Symbol Tamil Telugu Thai Tibetan Titlecase_Letter Uppercase Uppercase_Letter \
    White_Space XID_Continue XID_Start General_Category Script Script_Extensions";
