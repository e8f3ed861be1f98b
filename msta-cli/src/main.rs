//! The `msta` command.

fn main() -> std::process::ExitCode {
    msta_cli::run()
}
