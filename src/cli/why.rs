//! `why`: the chain of reasons behind a fact.

use std::path::Path;

use super::arguments::Common;
use super::console::Console;
use super::{Outcome, Status};
use crate::parsers::Refusal;
use crate::report::json;
use crate::report::why::{self, Account};

pub(super) fn run(path: &Path, question: &str, common: &Common, console: &mut Console) -> Outcome {
    let analysis = &common.subject(path, console)?.analysis;
    let parser = (common.parser.unwrap_or_default(), None);
    let account = match Account::of_text(analysis, question, parser, &common.limits()) {
        Ok(account) => account,
        Err(Refusal::Limit(limit)) => return Err(limit.into()),
        Err(Refusal::Unfit(why)) => {
            console.error(why);
            console.remark(&why::forms());
            return Ok(Status::WrongCall);
        }
    };
    console.report(|| account.document(), |out| json::value(out, account.json(analysis)))?;
    Ok(account.holds.into())
}
