//! Lines of a product's description that look like inputs and are none.

use crate::{EXCLUSION, MPE, assert_confirms, audit};

const LINES: &[&str] = &[
    "Product name: 15W Wireless Charger",
    "Standby power: 0.5 W",
    "Highest internal frequency: 1200 MHz",
    "Thresholds are multiplied by a factor of 2.5 for 10-g extremity.",
    "Sources whose ratio is under 5% need not be counted.",
    "If the gain is below 0 dBi, 0 dBi is used.",
    "EIRP limit: 36 dBm (4 W)",
    "Adapter: Input: 100-240V 0.5A; Output: 5.0V 2.0A 10.0W",
    "Wireless charging output: 5W/7.5W/10W/15W",
    "Power consumption: 2.5 W",
    "Measurement uncertainty: RF output power ±0.57 dB",
    "Channel separation: 1MHz",
    "Crystal frequency: 26MHz, 32.768kHz",
    "GNSS antenna gain: 28 dBi",
    "USB cable: 1.0m",
    "The antenna gain must not exceed 6 dBi.",
    "Power setting: 22",
    "The whole body SAR limit is 0.08 W/kg.",
    "Keep a minimum distance of 20 cm (7.9 inches).",
    "Power meter S/N 1.204",
    "99% bandwidth: 1.052MHz",
];

#[test]
fn they_change_no_density() {
    for line in LINES {
        let body = "Power: 20 dBm\nS = 100 × 1.585 / (4π × 20^2) = 0.0315 mW/cm2\nLimit: 1.00 mW/cm2";
        assert_confirms(&audit(MPE, &format!("{line}\n\n{body}")), "0.0315", 0.03153);
    }
}

#[test]
fn they_change_no_power_that_comes_from_a_field_strength() {
    for line in LINES {
        let body = "Field strength: 95.2 dBuV/m at 3 m\nAntenna gain: 0 dBi\nEIRP = 0.0 dBm\nPower = 1.00 mW\n1.00 / 5 × √2.48 = 0.315";
        assert_confirms(&audit(EXCLUSION, &format!("{line}\n\n{body}")), "0.315", 0.3150);
    }
}

#[test]
fn a_radios_own_figures_are_kept() {
    let body = "U-NII-2A, 802.11 n/ac: 0.1 W\nInternal antenna gain: 3 dBi\nWorking distance: 25 cm\nPower density: 0.0254 mW/cm2";
    assert_confirms(&audit(MPE, body), "0.0254", 0.02540);
}
