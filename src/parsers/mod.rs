//! The scanner, the trace that every parser writes, and a file for each parsing method.

mod earley;
mod engine;
mod forest;
mod kind;
mod ll;
mod lr;
#[cfg(test)]
mod properties;
mod rejection;
mod scanner;
mod trace;

pub(crate) use self::engine::{Action, Endless, Engine, Growth, Method, Options, Situation};
pub(crate) use self::forest::{Config, Forest, FrameId, NodeId, Position};
pub(crate) use self::kind::ParserKind;
pub(crate) use self::rejection::{Blame, Rejection};
pub(crate) use self::scanner::{Input, UNKNOWN, spell};
pub(crate) use self::trace::{BranchId, Ending, MAIN_BRANCH, Moment, StepId, Trace};
