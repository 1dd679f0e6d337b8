//! A list in JSON, JSON Lines or YAML.

mod document;
mod objects;
mod shapes;
mod yaml;

pub use shapes::read;
pub use yaml::read as read_yaml;
