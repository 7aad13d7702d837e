//! Which classes a grammar is in. The LR classes nest, so one claim may settle others.

use crate::base::words::counted;
use crate::grammar::say;
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Mistake};
use crate::parsers::Refusal;
use crate::tables::classes::{Classes, Fit};

const NAMES: [&str; 5] = ["LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)"];

fn truth(marker: &Marker) -> Result<[Fit; 5], Refusal> {
    let Classes { ll1, lr0, slr, lalr, lr1, .. } = Classes::new(marker.analysis(), &marker.limits);
    let fits = [ll1, lr0, slr, lalr, lr1];
    fits.iter().try_for_each(|fit| if let Fit::Unknown(limit) = fit { Err(*limit) } else { Ok(()) })?;
    Ok(fits)
}

fn class(word: &str) -> Option<usize> {
    Some(match word {
        "ll" | "ll1" => 0,
        "lr0" => 1,
        "slr" | "slr1" => 2,
        "lalr" | "lalr1" => 3,
        "lr1" | "clr" | "clr1" => 4,
        _ => return None,
    })
}

fn verdict(word: &str) -> Option<bool> {
    match word {
        "yes" | "y" | "true" | "✓" | "✔" => Some(true),
        "no" | "n" | "false" | "✗" | "✘" => Some(false),
        _ => None,
    }
}

/// Each claim with its line.
fn read(section: &Section, unreadable: &mut Vec<(usize, String)>) -> Vec<(usize, bool, usize)> {
    let (mut claims, mut header, mut header_line) = (Vec::new(), Vec::new(), None);
    for line in &section.lines {
        let lower = line
            .text
            .to_lowercase()
            .replace(" (", "(")
            .replace("(0)", "0 ")
            .replace("(1)", "1 ")
            .replace("n't", " not");
        let lower = lower.replace(". ", " but ").replace(';', " but ");
        let words = lower.split(|c: char| !c.is_alphanumeric() && !"✓✔✗✘".contains(c)).filter(|word| !word.is_empty());
        let words: Vec<&str> = words.take_while(|word| !matches!(*word, "because" | "since")).collect();
        let named: Vec<usize> = words.iter().filter_map(|word| class(word)).collect();
        let verdicts: Vec<bool> = words.iter().filter_map(|word| verdict(word)).collect();
        let mut claim = |class: usize, holds: bool| claims.push((class, holds, line.number));
        if !(verdicts.is_empty() || named.is_empty() && header.is_empty()) {
            let classes = if named.is_empty() { std::mem::take(&mut header) } else { named };
            classes.into_iter().zip(verdicts).for_each(|(class, holds)| claim(class, holds));
        } else if named.is_empty() {
            match words.first().copied() {
                Some(word @ ("all" | "none")) => (0..NAMES.len()).for_each(|class| claim(class, word == "all")),
                Some("class") => {}
                _ => unreadable.push((line.number, "write a line like `SLR(1): yes` for each class".to_owned())),
            }
        } else if line.text.contains(['|', '\t']) || line.text.trim_end().ends_with([':', '?']) {
            (header, header_line) = (named, Some(line.number));
        } else {
            let mut holds = true;
            for &word in &words {
                match word {
                    "not" | "neither" | "nor" => holds = false,
                    "but" | "is" => holds = true,
                    _ => class(word).into_iter().for_each(|class| claim(class, holds)),
                }
            }
            (header, header_line) = (named, Some(line.number));
        }
        // A bare row of names was a header, and no sentence, if a row of verdicts has used it up.
        if header.is_empty()
            && words.iter().all(|word| class(word).is_none())
            && words.iter().any(|word| verdict(word).is_some())
        {
            claims.retain(|claim| Some(claim.2) != header_line);
        }
    }
    claims
}

pub(super) fn mark(marker: &Marker, section: &Section) -> Result<Marking, Refusal> {
    let (grammar, truth, mut marking) = (marker.grammar(), truth(marker)?, Marking::default());
    let claims = read(section, &mut marking.unreadable);
    if claims.is_empty() {
        return Ok(if marking.unreadable.is_empty() { Marking::blank() } else { marking });
    }
    // For the classes that it is not in, and for those that it is in: how many there are, and how many were got right.
    let mut sides = [(0_u8, 0_u8); 2];
    for (class, fit) in truth.into_iter().enumerate() {
        let holds = fit == Fit::Suits;
        let mut own: Vec<_> = claims.iter().filter(|claim| claim.0 == class).collect();
        if own.is_empty() && class > 0 {
            own.extend(claims.iter().filter(|claim| claim.0 > 0 && claim.1 == (claim.0 < class)));
        }
        let is_right = !own.is_empty() && own.iter().all(|claim| claim.1 == holds);
        let side = &mut sides[usize::from(holds)];
        *side = (side.0 + 1, side.1 + u8::from(is_right));
        let message = match fit {
            _ if is_right => continue,
            Fit::Suits => say!(grammar, "It is {}: that table has no conflict.", NAMES[class]),
            Fit::Conflicts(count) => {
                say!(grammar, "It is not {}: that table has {}.", NAMES[class], counted(count, "conflict"))
            }
            _ => say!(grammar, "It is not {}: splitting states removes no shift/reduce conflict.", NAMES[class]),
        };
        let (at, line) = (NAMES[class].to_owned(), own.first().map(|claim| claim.2));
        let hint = "Build the table, and look for a cell with two entries.".into();
        marking.mistakes.push(Mistake { at, line, message, hint, ..Mistake::default() });
    }
    // The product is 0 for all yes and for all no, unless that is the answer.
    let shares = sides.into_iter().filter(|side| side.0 > 0).map(|(all, right)| f64::from(right) / f64::from(all));
    Ok(Marking { credit: shares.product(), ..marking })
}

pub(super) fn key(marker: &Marker) -> Result<Vec<String>, Refusal> {
    let line = |(name, fit)| format!("{name}: {}", if fit == Fit::Suits { "yes" } else { "no" });
    Ok(NAMES.into_iter().zip(truth(marker)?).map(line).collect())
}

pub(super) fn blank() -> Vec<String> {
    NAMES.map(|name| format!("{name}:")).into()
}
