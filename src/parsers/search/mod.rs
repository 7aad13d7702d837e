//! Methods that guess. Each only lists the moves that are open; the trace tries them in turn and backs out of dead
//! ends.

mod descent;
mod item_pda;
mod shift_reduce;

pub(crate) use self::descent::Descent;
pub(crate) use self::item_pda::ItemPda;
pub(crate) use self::shift_reduce::{Impasse, Prospect, ShiftReduce};
