//! The harness as a library. Its tests are one program, since each program is compiled and linked by itself.

mod architecture;
mod campaign;
mod explorer;
#[cfg(unix)]
mod external;
mod generate;
#[cfg(unix)]
mod process;
mod replay;
