//! Matches a whole text against a regular expression, in linear time and little memory.
//!
//! A class such as `\w` has hundreds of ranges, and a count such as `{0,4000}` copies it. So the
//! characters that the expression cannot tell apart become one symbol, and the automaton reads symbols.

use std::collections::{BTreeSet, HashMap};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::pool::Pool;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

const MAX_BYTES: usize = 32 << 20;

/// Each class in an expression takes a look at its characters. This bounds those looks in all.
const MAX_WORK: usize = 1 << 26;

type NewCache = Box<dyn Fn() -> Cache + Send + Sync + UnwindSafe + RefUnwindSafe>;

/// The characters of a class, as ranges without their ends.
type Ranges = Vec<(u32, u32)>;

pub(super) struct Automaton {
    alphabet: Alphabet,
    dfa: Arc<DFA>,
    caches: Pool<Cache, NewCache>,
}

impl Automaton {
    /// `expression` has the syntax of `regex-syntax`. The error says what is wrong with it.
    pub(super) fn new(expression: &str) -> Result<Self, String> {
        let hir = regex_syntax::parse(expression).map_err(|error| {
            let words = error.to_string();
            words.lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned()
        })?;
        let too_large = || "it is too large".to_owned();
        let alphabet = Alphabet::of(&hir).ok_or_else(too_large)?;
        let config = thompson::Config::new()
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(MAX_BYTES));
        let nfa =
            thompson::Compiler::new().configure(config).build_from_hir(&alphabet.translate(&hir));
        let config = DFA::config().match_kind(MatchKind::All).skip_cache_capacity_check(true);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa.map_err(|_| too_large())?);
        let dfa = Arc::new(dfa.map_err(|_| too_large())?);
        let shared = Arc::clone(&dfa);
        Ok(Self { alphabet, dfa, caches: Pool::new(Box::new(move || shared.create_cache())) })
    }

    pub(super) fn is_match(&self, text: &str) -> bool {
        // A lazy DFA gives up only if it is configured to.
        self.run(text, &mut self.caches.get()).unwrap_or(false)
    }

    fn run(&self, text: &str, cache: &mut Cache) -> Option<bool> {
        let dfa = &*self.dfa;
        let mut state =
            dfa.start_state(cache, &start::Config::new().anchored(Anchored::Yes)).ok()?;
        for c in text.chars() {
            for byte in self.alphabet.symbol(c).encode_utf8(&mut [0; 4]).bytes() {
                state = dfa.next_state(cache, state, byte).ok()?;
            }
            if state.is_dead() {
                return Some(false);
            }
        }
        Some(dfa.next_eoi_state(cache, state).ok()?.is_match())
    }
}

/// Gives all characters that are in the same classes one symbol, which is a character too.
struct Alphabet {
    /// Where each run of characters with one symbol begins.
    starts: Vec<u32>,
    symbols: Vec<char>,
    ascii: [char; 128],
}

impl Alphabet {
    fn of(hir: &Hir) -> Option<Self> {
        let mut classes = BTreeSet::new();
        collect_classes(hir, &mut classes);
        let bounds = classes.iter().flatten().flat_map(|&(start, end)| [start, end]);
        let starts: BTreeSet<u32> = bounds.chain([0]).collect();
        let mut alphabet =
            Self { starts: starts.into_iter().collect(), symbols: Vec::new(), ascii: ['\0'; 128] };
        // Each class splits the groups that it cuts through.
        let mut groups = vec![0; alphabet.starts.len()];
        let mut work = 0;
        for class in &classes {
            let mut split = HashMap::new();
            for run in class.iter().flat_map(|&range| alphabet.runs(range)) {
                work += 1;
                groups[run] = *split.entry(groups[run]).or_insert(work);
            }
            if work > MAX_WORK {
                return None;
            }
        }
        let mut unused = '\0'..=char::MAX;
        let mut symbols = HashMap::new();
        for group in groups {
            alphabet.symbols.push((*symbols.entry(group).or_insert_with(|| unused.next()))?);
        }
        alphabet.ascii = std::array::from_fn(|code| alphabet.symbols[alphabet.run(code as u32)]);
        Some(alphabet)
    }

    fn run(&self, code: u32) -> usize {
        self.starts.partition_point(|&start| start <= code) - 1
    }

    fn runs(&self, (start, end): (u32, u32)) -> std::ops::Range<usize> {
        self.run(start)..self.run(end)
    }

    #[inline]
    fn symbol(&self, c: char) -> char {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| self.symbols[self.run(c.into())])
    }

    /// The expression that matches the symbols of what `hir` matches.
    fn translate(&self, hir: &Hir) -> Hir {
        let all = |parts: &[Hir]| parts.iter().map(|part| self.translate(part)).collect();
        match hir.kind() {
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                Hir::literal(text.chars().map(|c| self.symbol(c)).collect::<String>().into_bytes())
            }
            HirKind::Class(Class::Unicode(class)) => {
                let runs = ranges(class).into_iter().flat_map(|range| self.runs(range));
                let symbols =
                    runs.map(|run| ClassUnicodeRange::new(self.symbols[run], self.symbols[run]));
                Hir::class(Class::Unicode(ClassUnicode::new(symbols)))
            }
            HirKind::Repetition(Repetition { min, max, sub, .. }) => {
                let sub = Box::new(self.translate(sub));
                Hir::repetition(Repetition { min: *min, max: *max, greedy: true, sub })
            }
            HirKind::Concat(parts) => Hir::concat(all(parts)),
            HirKind::Alternation(parts) => Hir::alternation(all(parts)),
            // The empty text, or the empty class.
            _ => hir.clone(),
        }
    }
}

fn ranges(class: &ClassUnicode) -> Ranges {
    class.iter().map(|range| (range.start().into(), u32::from(range.end()) + 1)).collect()
}

/// A plain character counts as a class of its own.
fn collect_classes(hir: &Hir, classes: &mut BTreeSet<Ranges>) {
    match hir.kind() {
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            classes.extend(text.chars().map(u32::from).map(|code| vec![(code, code + 1)]));
        }
        HirKind::Class(Class::Unicode(class)) => _ = classes.insert(ranges(class)),
        kind => kind.subs().iter().for_each(|sub| collect_classes(sub, classes)),
    }
}
