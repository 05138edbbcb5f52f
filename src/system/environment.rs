//! Settings that drivers read from the environment.

/// Mesa looks for a Wayland desktop as it loads, and libwayland prints an error if no runtime folder is named, as in a
/// container or over SSH. With one that does not exist, it finds no desktop in silence.
///
/// The process must have no other thread yet.
pub fn quieten_drivers() {
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none_or(|folder| folder.is_empty()) {
        // SAFETY: the command line calls this first, so no other thread can be reading the environment.
        unsafe { std::env::set_var("XDG_RUNTIME_DIR", "/nonexistent") };
    }
}
