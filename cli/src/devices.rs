//! Common FPGAs, with the resources that their data sheets give.

use itertools::Itertools;
use lcntt_hdl::{HardwareCount, Resources, Target};

pub struct Device {
    pub name: &'static str,
    pub target: Target,
    /// In the units of a report of synthesis.
    pub resources: Resources,
}

const fn device(name: &'static str, target: Target, [lut, ff, dsp, bram18]: [usize; 4]) -> Device {
    Device { name, target, resources: Resources { lut, ff, dsp, bram18 } }
}

/// Each family from its smallest part to its largest.
pub static DEVICES: [Device; 14] = [
    device("xc7a15t", Target::Xc7, [10_400, 20_800, 45, 50]),
    device("xc7a35t", Target::Xc7, [20_800, 41_600, 90, 100]),
    device("xc7a50t", Target::Xc7, [32_600, 65_200, 120, 150]),
    device("xc7a75t", Target::Xc7, [47_200, 94_400, 180, 210]),
    device("xc7z020", Target::Xc7, [53_200, 106_400, 220, 280]),
    device("xc7a100t", Target::Xc7, [63_400, 126_800, 240, 270]),
    device("xc7a200t", Target::Xc7, [134_600, 269_200, 740, 730]),
    device("xc7k325t", Target::Xc7, [203_800, 407_600, 840, 890]),
    device("xc7vx690t", Target::Xc7, [433_200, 866_400, 3_600, 2_940]),
    device("lfe5u-12f", Target::Ecp5, [12_000, 12_000, 28, 32]),
    device("lfe5u-25f", Target::Ecp5, [24_288, 24_288, 28, 56]),
    device("lfe5u-45f", Target::Ecp5, [43_848, 43_848, 72, 108]),
    device("lfe5u-85f", Target::Ecp5, [83_640, 83_640, 156, 208]),
    // Four of its 30 small blocks count as one.
    device("ice40up5k", Target::Ice40, [5_280, 5_280, 8, 7]),
];

impl Device {
    /// By its name, or by an ordering code that begins with that, such as xc7a35tcpg236-1.
    pub fn named(text: &str) -> Result<&'static Self, String> {
        let plain = |name: &str| name.to_lowercase().replace(['-', '_', ' '], "");
        let code = plain(text)
            .replace("ecp5", "lfe5u")
            .replace("lfe5um5g", "lfe5u")
            .replace("lfe5um", "lfe5u");
        let is_it = |device: &&Self| {
            let name = plain(device.name);
            code.starts_with(&name)
                || ["lfe5u", "ice40"].iter().any(|it| name.strip_prefix(it) == Some(&code))
        };
        let names = DEVICES.iter().map(|device| device.name).join(", ");
        DEVICES
            .iter()
            .find(is_it)
            .ok_or(format!("use one of {names}, or give a budget such as --max-dsp 90"))
    }

    pub fn largest(target: Target) -> &'static Self {
        DEVICES
            .iter()
            .rfind(|device| device.target == target)
            .expect("a test finds a part for each target")
    }

    /// The largest share that `used` takes of any of its resources, and the name of that.
    pub fn share(&self, used: &Resources) -> (f64, &'static str) {
        let Resources { lut, ff, dsp, bram18 } = self.resources;
        let all = [
            (used.lut, lut, "LUT"),
            (used.ff, ff, "FF"),
            (used.dsp, dsp, "DSP"),
            (used.bram18, bram18, "BRAM"),
        ];
        let shares = all.map(|(used, there, name)| (used as f64 / there as f64, name));
        shares
            .into_iter()
            .fold((0.0, "LUT"), |most, next| if next.0 > most.0 { next } else { most })
    }
}

/// For a core whose memory is more than the block RAM of any part of its target, however it were packed.
pub fn memory_note(hardware: &HardwareCount, target: Target) -> Option<String> {
    let largest = Device::largest(target);
    let [needed, there] =
        [hardware.ram_bits + hardware.rom_bits, largest.resources.bram18 * 18 * 1024];
    let cure = match hardware.rom_bits > hardware.ram_bits {
        true => "--twiddles generated would shrink its tables",
        false => "`lcntt explore` finds the smallest core of this ring",
    };
    (needed > there).then(|| {
        let [needed, there] = [needed, there].map(|bits| bits as f64 / 1e6);
        format!(
            "note: the core has {needed:.1} Mbit of memory, and the largest {target} part that lcntt knows, the {}, has {there:.1}; {cure}",
            largest.name
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_target_has_a_largest_part() {
        for &target in Target::ALL {
            let mut family = DEVICES.iter().filter(|device| device.target == target);
            assert!(family.all(|part| Device::largest(target).share(&part.resources).0 <= 1.0));
        }
    }

    #[test]
    fn a_part_is_known_by_its_usual_names() {
        for (text, name) in [
            ("XC7A35TCPG236-1", "xc7a35t"),
            ("xc7z020-1clg400c", "xc7z020"),
            ("LFE5UM5G-85F-8BG381C", "lfe5u-85f"),
            ("ecp5-25f", "lfe5u-25f"),
            ("45f", "lfe5u-45f"),
            ("UP5K", "ice40up5k"),
            ("iCE40UP5K-SG48", "ice40up5k"),
        ] {
            assert_eq!(Device::named(text).map(|device| device.name), Ok(name));
        }
        assert!(["", "xc7a", "xc7a5t", "f"].iter().all(|text| Device::named(text).is_err()));
    }
}
