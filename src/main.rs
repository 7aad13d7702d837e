//! The `parsewalk` command.

// A large table is many small allocations, on which the system's allocator spent a third of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    parsewalk::run(std::env::args_os())
}
