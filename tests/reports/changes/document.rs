//! Changes a document, and writes it with a `^` wherever its grammar finds an error.

use super::grammar::Node;

const SPOILT: &str = "?";
const FOREIGN: &str = "zzzzzz";

fn misspelt(name: &str) -> String {
    format!("{name}q")
}

impl Node {
    /// Each way to change one attribute of this element, or its text.
    fn value_changes(&self) -> Vec<Self> {
        let mut all = Vec::new();
        for index in 0..self.attributes.len() {
            all.push(self.with(|node| drop(node.attributes.remove(index))));
            all.push(self.with(|node| node.attributes[index].1 = SPOILT));
            all.push(
                self.with(|node| node.attributes[index].0 = misspelt(&node.attributes[index].0)),
            );
            all.push(self.with(|node| node.attributes[index].0 = FOREIGN.to_owned()));
        }
        all.extend(self.kind.number.map(|_| self.with(|node| node.text = SPOILT)));
        all
    }

    /// Each way to drop, repeat, rename or swap one child, or to add an unknown one.
    fn child_changes(&self) -> Vec<Self> {
        let mut all = Vec::new();
        for (index, child) in self.children.iter().enumerate() {
            let renamed = |name: String| child.with(|child| child.name = name);
            all.push(self.with(|node| drop(node.children.remove(index))));
            all.push(self.with(|node| node.children.insert(index, child.clone())));
            for name in [misspelt(&child.name), child.name.to_uppercase(), FOREIGN.to_owned()] {
                all.push(self.with(|node| node.children[index] = renamed(name)));
            }
            all.push(self.with(|node| node.children.insert(index, renamed(FOREIGN.to_owned()))));
            if index > 0 {
                all.push(self.with(|node| node.children.swap(index - 1, index)));
            }
        }
        all
    }

    /// Each document that is one change away.
    pub fn changes(&self) -> Vec<Self> {
        let mut all = self.value_changes();
        all.extend(self.child_changes());
        for (index, child) in self.children.iter().enumerate() {
            all.extend(
                child.changes().into_iter().map(|new| self.with(|node| node.children[index] = new)),
            );
        }
        all
    }

    /// Makes one change within each child, and one to the element's own values.
    pub fn with_many_changes(&self, mut pick: impl FnMut(usize) -> usize) -> Self {
        let mut one_of =
            |mut all: Vec<Self>| (!all.is_empty()).then(|| all.swap_remove(pick(all.len())));
        let mut node = one_of(self.value_changes()).unwrap_or_else(|| self.clone());
        for child in &mut node.children {
            *child = one_of(child.changes()).unwrap_or_else(|| child.clone());
        }
        node
    }

    /// Moves, repeats or drops a few of the element's own children.
    pub fn shuffled(mut self, mut pick: impl FnMut(usize) -> usize) -> Self {
        for _ in 0..=pick(4) {
            let count = self.children.len();
            if count > 0 {
                let child = self.children.remove(pick(count));
                (0..pick(3)).for_each(|_| self.children.insert(pick(count), child.clone()));
            }
        }
        self
    }

    fn with(&self, change: impl FnOnce(&mut Self)) -> Self {
        let mut node = self.clone();
        change(&mut node);
        node
    }

    pub fn marked(&self) -> String {
        self.written(false)
    }

    fn written(&self, is_misfit: bool) -> String {
        let mark = |is_wrong: bool| if is_wrong { "^" } else { "" };
        let declared = &self.kind.attributes;
        let is_there =
            |name: &str| self.attributes.iter().any(|it| it.0 == name || it.0 == misspelt(name));
        let lacks_attribute = declared.iter().any(|it| it.is_required && !is_there(it.name));
        let mut out = format!("<{}{}", mark(is_misfit || lacks_attribute), self.name);
        for (name, value) in &self.attributes {
            // An unknown attribute beside a missing one is part of that error.
            let is_typo = declared.iter().any(|it| misspelt(it.name) == *name)
                || (name == FOREIGN && !lacks_attribute);
            let is_bad =
                *value == SPOILT && declared.iter().any(|it| it.name == name && !it.takes_any_text);
            out += &format!(" {}{name}='{}{value}'", mark(is_typo), mark(is_bad));
        }
        out += &format!(">{}{}", mark(self.text == SPOILT), self.text);
        let names: Vec<&str> = self.children.iter().map(|child| child.name.as_str()).collect();
        let misfit = self.kind.content.first_misfit(&names);
        for (index, child) in self.children.iter().enumerate() {
            out += &format!("\n{}", child.written(misfit == Some(index)));
        }
        out + &format!("</{}{}>", mark(misfit == Some(names.len())), self.name)
    }
}
