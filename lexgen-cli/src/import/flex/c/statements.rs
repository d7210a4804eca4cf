//! Cuts preprocessed code into statements.

/// The statements that always run, one after another, without their `;`. One with branches or a
/// loop comes whole.
pub fn statements<'w>(words: &'w [&'w str]) -> Vec<&'w [&'w str]> {
    let closers = closers(words);
    let mut statements = Vec::new();
    // Where each `do { .. } while (0)` that has been entered has its `}`.
    let mut once_ends: Vec<usize> = Vec::new();
    let mut start = 0;
    while let Some(&word) = words.get(start) {
        if once_ends.last() == Some(&start) {
            once_ends.pop();
            start += ONCE.len() + 1;
        } else if matches!(word, "{" | "}" | ";") {
            start += 1;
        } else if let Some(end) = end_of_once(words, &closers, start, once_ends.len()) {
            once_ends.push(end);
            start += 1;
        } else {
            let end = end_of_statement(words, &closers, start);
            statements.push(&words[start..end]);
            start = end;
        }
    }
    statements
}

/// What follows the block of a `do` that runs once.
const ONCE: [&str; 4] = ["while", "(", "0", ")"];

/// The `}` of the `do { .. } while (0)` at `start`, if it is just a block. `depth` others are open.
fn end_of_once(words: &[&str], closers: &[usize], start: usize, depth: usize) -> Option<usize> {
    const DEEPEST: usize = 64;
    if depth == DEEPEST || !words[start..].starts_with(&["do", "{"]) {
        return None;
    }
    let end = closers[start + 1];
    let condition = words.get(end + 1..)?;
    let runs_once =
        condition.starts_with(&ONCE) || condition.starts_with(&["while", "(", "false", ")"]);
    let leaves = || words[start..end].iter().any(|&word| word == "break" || word == "continue");
    (runs_once && !leaves()).then_some(end)
}

fn end_of_statement(words: &[&str], closers: &[usize], start: usize) -> usize {
    let mut index = start;
    while let Some(&word) = words.get(index) {
        let is_block = word == "{";
        if is_block || word == "(" {
            index = closers[index];
        }
        let goes_on = match words.get(index + 1) {
            Some(&"else") => true,
            Some(&"while") => words[start] == "do",
            _ => false,
        };
        match word {
            "}" => return index,
            ";" if !goes_on => return index,
            _ if is_block && !goes_on => return (index + 1).min(words.len()),
            _ => index += 1,
        }
    }
    words.len()
}

/// For each bracket that opens, where it is closed, or else the end.
pub fn closers(words: &[&str]) -> Vec<usize> {
    let mut closers = vec![words.len(); words.len()];
    let mut open = Vec::new();
    for (index, &word) in words.iter().enumerate() {
        match word {
            "(" | "{" => open.push(index),
            ")" | "}" => open.pop().into_iter().for_each(|opener| closers[opener] = index),
            _ => {}
        }
    }
    closers
}

/// Without the parentheses around it.
pub fn bare<'w>(mut words: &'w [&'w str]) -> &'w [&'w str] {
    while let ["(", inside @ .., ")"] = words {
        words = inside;
    }
    words
}
