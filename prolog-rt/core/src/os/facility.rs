//! What a platform may lack. The standard library panics at some uses of these where they are missing.

/// WebAssembly with no system interface, as in a browser.
const IS_BARE: bool = cfg!(all(target_family = "wasm", target_os = "unknown"));

/// Something that the system provides.
#[derive(Clone, Copy)]
pub enum Facility {
    Clock,
    Files,
    Processes,
    Randomness,
    Threads,
}

impl Facility {
    #[inline(always)]
    pub const fn is_present(self) -> bool {
        match self {
            Facility::Clock | Facility::Files | Facility::Randomness => !IS_BARE,
            Facility::Processes | Facility::Threads => !cfg!(target_family = "wasm"),
        }
    }

    /// What an error calls it.
    pub const fn name(self) -> &'static str {
        match self {
            Facility::Clock => "clock",
            Facility::Files => "files",
            Facility::Processes => "processes",
            Facility::Randomness => "randomness",
            Facility::Threads => "threads",
        }
    }
}

/// The name of the flag that is true on this kind of system.
pub const FAMILY: &str = if cfg!(windows) {
    "windows"
} else if cfg!(target_family = "wasm") {
    "wasm"
} else {
    "unix"
};
