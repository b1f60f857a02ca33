//! Plain text as a doc comment in which nothing is Markdown: no code to run, no link, no list.

/// The lines of the comment, without their slashes.
pub(super) fn lines(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut is_after_gap = false;
    for source in text.lines() {
        is_after_gap |= source.trim().is_empty();
        let is_item =
            source.trim_start().starts_with("- ") || source.trim_start().starts_with("* ");
        is_after_gap |= is_item;
        for word in source.split_whitespace().map(escaped).filter(|word| !word.is_empty()) {
            let begins_paragraph = std::mem::take(&mut is_after_gap) && !lines.is_empty();
            match lines.last_mut() {
                Some(_) if begins_paragraph => lines.extend([String::new(), at_start(word)]),
                Some(line) if line.chars().count() + word.chars().count() < width => {
                    line.extend([" ", &word]);
                }
                _ => lines.push(at_start(word)),
            }
        }
    }
    lines
}

fn escaped(word: &str) -> String {
    // The compiler refuses the characters that change the direction of text.
    let is_hidden = |c: &char| {
        c.is_control()
            || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
    };
    let word: String = word.chars().filter(|c| !is_hidden(c)).collect();
    let Some(start) = word.find("http://").or_else(|| word.find("https://")) else {
        return without_markup(&word);
    };
    let (before, rest) = word.split_at(start);
    let address = rest.split(['<', '>', '"', '`']).next().unwrap_or(rest);
    let address = address.trim_end_matches(['.', ',', ';', ')', ']', '\'']);
    format!("{}<{address}>{}", without_markup(before), without_markup(&rest[address.len()..]))
}

fn without_markup(text: &str) -> String {
    let mut plain = String::new();
    for (index, c) in text.char_indices() {
        let is_at_edge = index == 0 || index + 1 == text.len();
        if matches!(c, '\\' | '`' | '*' | '[' | ']' | '<' | '~' | '|') || (c == '_' && is_at_edge) {
            plain.push('\\');
        }
        plain.push(c);
    }
    plain
}

/// Keeps the first word of a line from beginning a heading, a quote or a list.
fn at_start(mut word: String) -> String {
    let digits = word.bytes().take_while(u8::is_ascii_digit).count();
    if word.starts_with(['#', '>', '-', '+', '=']) {
        word.insert(0, '\\');
    } else if digits > 0 && matches!(&word[digits..], "." | ")") {
        word.insert(digits, '\\');
    }
    word
}

#[cfg(test)]
mod tests {
    use super::lines;

    #[test]
    fn code_stays_text() {
        let text = "Use:\n\n        panic!()\n\n```\nlet a = b[0];\n```";
        assert_eq!(lines(text, 80), ["Use:", "", "panic!()", "", r"\`\`\` let a = b\[0\]; \`\`\`"]);
    }

    #[test]
    fn no_line_begins_a_list() {
        assert_eq!(lines("one - two 3. four", 4), ["one", r"\-", "two", r"3\.", "four"]);
    }
}
