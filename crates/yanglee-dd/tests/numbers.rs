//! Values against mpmath, identities, and text in both directions.

use yanglee_dd::{Cdd, Dd, ParseError};

fn dd(text: &str) -> Dd {
    text.parse().unwrap()
}

#[test]
fn functions_match_mpmath() {
    type Case = (fn(Dd) -> Dd, &'static str, &'static str);
    let cases: [Case; 8] = [
        (Dd::exp, "-3.7", "0.024723526470339391202757382983402629"),
        (Dd::ln, "0.024", "-3.7297014486341914324070327627560372"),
        (Dd::ln, "1e100", "230.25850929940456840179914546843642"),
        (Dd::sqrt, "3", "1.7320508075688772935274463415058724"),
        (Dd::sin, "2.5", "0.59847214410395649405185470218616227"),
        (Dd::cos, "-4", "-0.65364362086361191463916818309775038"),
        (Dd::tanh, "1e-8", "0.00000000999999999999999966666666666666668"),
        (Dd::sinh, "0.6", "0.63665358214824127112345437546514832"),
    ];
    for (function, x, expected) in cases {
        let miss = (function(dd(x)) / dd(expected) - 1.0).abs().to_f64();
        assert!(miss < 2e-31, "at {x}: {miss:e}");
    }
}

#[test]
fn complex_identities_and_text_hold_at_random_points() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let scale = 10f64.powi(random.i32(-20..20));
        let mut part = || Dd::ratio(random.i64(-999..999), 997) * scale;
        let z = Cdd::new(part(), part());
        let close =
            |w: Cdd, tolerance: f64| assert!((w - z).norm() <= tolerance * z.norm(), "{z} {w}");
        close(z.ln().exp(), 1e-29);
        close(z.sqrt().powi(2), 3e-31);
        close(z.powf(Dd::ratio(1, 3)).powi(3), 1e-29);
        close(z.recip() * z * z, 3e-31);
        close(z.to_string().parse().unwrap(), 1e-30);
        close(ron::from_str(&ron::to_string(&z).unwrap()).unwrap(), 1e-30);
    }
}

#[test]
fn text_is_written_as_people_expect() {
    assert_eq!(dd("0.1").to_string(), "0.1");
    assert_eq!(dd("-1200").to_string(), "-1200");
    assert_eq!(dd("2.5e-30").to_string(), "2.5e-30");
    assert_eq!(Dd::ZERO.to_string(), "0");
    assert_eq!(format!("{:.2} {:.1e}", dd("9.999"), dd("-0.0999")), "10.00 -1.0e-1");
    assert_eq!(dd("2.4291691718").with_error(2e-8), "2.42916917(2)");
    assert_eq!(dd("-25891.2").with_error(1.21), "-25891.2(13)");
    assert_eq!(ron::from_str::<Dd>("0.1").unwrap(), dd("0.1"));
    assert_eq!(ron::from_str::<Dd>("0.5").unwrap(), dd("0.5"));
}

#[test]
fn complex_text_is_read_or_refused() {
    for (text, expected) in [("(1+2j)", "1+2i"), ("−i", "-1i"), ("1e-3 - 2E+2i", "0.001-200i")] {
        assert_eq!(text.parse::<Cdd>().unwrap().to_string(), expected);
    }
    for text in ["", "1+", "1 2", "1++2i", "2ii", "é"] {
        assert!(matches!(text.parse::<Cdd>(), Err(ParseError::NotComplex(_))), "{text}");
    }
    for text in ["NaN", "inf", "1e999", "nani"] {
        assert!(matches!(text.parse::<Cdd>(), Err(ParseError::NotFinite(_))), "{text}");
    }
}
