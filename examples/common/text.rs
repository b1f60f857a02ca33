//! Text that may hold markup, which several formats have.

use xmlbind::{Element, bind};

bind! {
    /// One piece of mixed content.
    #[xml(describe)]
    pub choice Content { text Words(String), Markup(Element) }
}

/// All the words in `content`, without its tags and without the white space around them.
pub fn plain_text(content: &[Content]) -> String {
    let pieces = content.iter().map(|piece| match piece {
        Content::Words(words) => words.into(),
        Content::Markup(element) => element.text(),
    });
    pieces.collect::<String>().trim_matches([' ', '\t', '\r', '\n']).to_owned()
}
