//! Prints Markdown tables.

/// Prints the head of a table whose first column names the rows and whose others hold figures.
pub fn print_head(corner: &str, columns: &[String]) {
    print_row(corner, columns);
    println!("|---|{}", "--:|".repeat(columns.len()));
}

/// Prints one row.
pub fn print_row(name: &str, cells: &[String]) {
    println!("| {name} | {} |", cells.join(" | "));
}
