//! Times `Document::update` on long lists.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use xmlbind::Document;
use xmlbind_benches::rounds::{AtLeast, medians};
use xmlbind_benches::table::{print_head, print_row};

const SIZES: [usize; 2] = [100_000, 1_000_000];
/// How many loads the update of one item may take.
const MOST_LOADS: f64 = 10.0;
/// How many times as long ten times the items may take. They fit the caches less well.
const MOST_GROWTH: f64 = 15.0;

#[derive(Clone, PartialEq, xmlbind::Bind)]
#[xml(name = "items", write)]
struct Items {
    items: Vec<Item>,
}

#[derive(Clone, PartialEq, xmlbind::Bind)]
#[xml(name = "item", write)]
struct Item {
    #[xml(attribute)]
    id: u32,
    name: String,
    price: u32,
}

/// `None` is a plain load.
type Change = Option<fn(&mut Vec<Item>)>;

const CASES: [(&str, Change); 4] = [
    ("load", None),
    ("change one item", Some(|items| items[SIZES[0] / 2].price += 1)),
    ("remove one item", Some(|items| drop(items.remove(items.len() / 2)))),
    ("reverse the list", Some(|items| items.reverse())),
];

fn document(count: usize) -> String {
    let item = |id| {
        format!(
            "  <item id=\"{id}\">\n    <name>part {id}</name>\n    <price>{}</price>\n  </item>\n",
            id % 97
        )
    };
    format!("<items>\n{}</items>\n", (0..count).map(item).collect::<String>())
}

fn time(xml: &str, change: Change) -> Result<Duration> {
    let start = Instant::now();
    let mut value: Items = black_box(xmlbind::from_str(xml)?);
    let Some(change) = change else { return Ok(start.elapsed()) };
    change(&mut value.items);
    let mut file = Document::parse(xml)?;
    let start = Instant::now();
    file.update(&value)?;
    let elapsed = start.elapsed();
    ensure!(file.bind::<Items>()? == value, "the update has given another value");
    Ok(elapsed)
}

pub fn measure() -> Result<()> {
    let at_least = AtLeast { rounds: 3, time: Duration::from_secs(5) };
    let [small, large] =
        SIZES.map(document).map(|xml| medians(&CASES, at_least, |case| time(&xml, case.1)));
    let small = small?;
    let large = large?;
    let columns = ["100,000 items", "Loads", "1,000,000 items", "Growth"];
    print_head("Work", &columns.map(str::to_owned));
    let mut is_within = true;
    for (index, (name, _)) in CASES.into_iter().enumerate() {
        let loads = small[index].div_duration_f64(small[0]);
        let growth = large[index].div_duration_f64(small[index]);
        let [small, large] = [small[index], large[index]].map(|it| format!("{it:.1?}"));
        print_row(name, &[small, format!("{loads:.1}"), large, format!("{growth:.1}")]);
        is_within &= growth <= MOST_GROWTH && (loads <= MOST_LOADS || !name.contains("one item"));
    }
    ensure!(is_within, "an update has passed its bound");
    Ok(())
}
