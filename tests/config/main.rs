//! Configuration in several files: layers, settings, includes and variables.

mod fixes;
mod includes;
mod keys;
mod layers;
mod properties;
mod settings;
mod variables;

#[path = "../support"]
mod support {
    pub mod config;
}
