//! Prints each kernel's name, and `yes` or `no` for whether this CPU can run it.

use dictcore::internal::Kernel;

fn main() {
    for name in Kernel::NAMES {
        let runs = Kernel::available().any(|kernel| kernel.name() == name);
        println!("{name} {}", if runs { "yes" } else { "no" });
    }
}
