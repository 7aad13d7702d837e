//! The `parsewalk` command.

fn main() -> std::process::ExitCode {
    parsewalk::run(std::env::args_os())
}
