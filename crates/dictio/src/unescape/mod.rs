//! Text with its escapes decoded, and the way back to the raw text.
//!
//! Each kind of escape is a layer that is undone in turn, in the order in which they nest: a URL in
//! HTML in JSON. A layer leaves a mark for each escape, so that a hit can be found in its input:
//!
//! ```text
//! Jos\u0026eacute;!    the raw text        the hit is 0..16
//! Jos&eacute;!         after JSON          0..11
//! José!                after HTML          0..5
//! ```

mod escape;
mod html;
mod layer;
mod marks;
mod original;
mod percent;
mod reader;

pub use escape::{Escape, Escapes};
pub use layer::Layers;
pub use marks::Offsets;
pub use original::Original;
pub use reader::{Originals, Unescaped};
