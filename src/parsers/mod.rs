//! The scanner, the trace that every parser writes, and a file for each parsing method.

mod attempt;
pub(crate) mod brute_force;
pub(crate) mod climbing;
pub(crate) mod cyk;
pub(crate) mod earley;
mod engine;
mod forest;
mod kind;
mod ll;
mod lr;
mod method;
pub(crate) mod operator;
#[cfg(test)]
mod properties;
mod reach;
mod recogniser;
mod recording;
mod rejection;
mod scanner;
mod script;
pub(crate) mod search;
mod trace;

pub(crate) use self::attempt::{Outcome, Sides};
pub(crate) use self::engine::{Engine, Refusal};
pub(crate) use self::forest::{Config, Forest, FrameId, NodeId, Position};
pub(crate) use self::kind::ParserKind;
pub(crate) use self::method::{Action, Course, Endless, Growth, Method, Options, Situation, Work};
pub(crate) use self::reach::{Reach, reach};
pub(crate) use self::rejection::{Blame, Rejection};
pub(crate) use self::scanner::{Input, UNKNOWN, spell};
pub(crate) use self::script::{Script, Scripted};
pub(crate) use self::trace::{BranchId, Ending, MAIN_BRANCH, Moment, StepId, Trace};
