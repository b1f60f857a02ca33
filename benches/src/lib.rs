//! The documents, contenders and checks that the benchmarks share.

pub mod check;
pub mod document;
pub mod hosts;
pub mod input;
pub mod job;
pub mod ours;
pub mod peers;
pub mod plain;
pub mod resident;
pub mod rounds;
pub mod sections;
pub mod selection;
pub mod shapes;
pub mod table;
pub mod workload;
