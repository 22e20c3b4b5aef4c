//! Euler's identity to 30 digits.

use yanglee_dd::{Cdd, Dd};

fn main() {
    println!("pi        = {}", Dd::PI);
    println!("exp(i pi) = {:.30}", (Cdd::I * Dd::PI).exp());
}
