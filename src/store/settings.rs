//! The optional settings file. It changes how things look, and never what they are.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use serde::Deserialize;

use super::{OpenError, home};
use crate::base::text::Role;
use crate::grammar::Signs;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    #[serde(rename = "version")]
    _version: u32,
    epsilon: Option<String>,
    end: Option<String>,
    arrow: Option<String>,
    pub(crate) ascii: bool,
    /// Each from the 256-colour cube.
    pub(crate) colours: HashMap<Role, u8>,
    /// A key to press, and the usual key that it then acts as.
    pub(crate) keys: BTreeMap<String, String>,
}

impl Settings {
    const VERSION: u32 = 1;

    pub(crate) fn read(folder: &Path) -> Result<Self, OpenError> {
        home::read(&folder.join("settings.ron"), Self::VERSION)
    }

    /// `usual`, with the signs that the user has changed.
    pub(crate) fn signs(&self, usual: Signs) -> Signs {
        // A handful of bytes, for as long as the program runs.
        let own = |sign: &Option<String>, usual: &'static str| {
            sign.clone().filter(|sign| !sign.is_empty()).map_or(usual, |sign| &*sign.leak())
        };
        Signs {
            epsilon: own(&self.epsilon, usual.epsilon),
            end: own(&self.end, usual.end),
            arrow: own(&self.arrow, usual.arrow),
            ..usual
        }
    }
}
