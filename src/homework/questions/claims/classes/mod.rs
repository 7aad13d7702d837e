//! Which classes a grammar is in. The LR classes nest, so one claim may settle others.

mod reading;

use self::reading::{Claim, Claims};
use crate::base::text::Line;
use crate::base::words::counted;
use crate::homework::questions::Work;
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Misconception, Mistake};
use crate::parsers::{ParserKind, Refusal};
use crate::tables::classes::{Classes, Fit};
use crate::tables::lr::LrKind;

/// The LR classes are in the order in which they nest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Ll1,
    Lr0,
    Slr,
    Lalr,
    Lr1,
}

impl Class {
    const ALL: [Self; 5] = [Self::Ll1, Self::Lr0, Self::Slr, Self::Lalr, Self::Lr1];

    fn name(self) -> &'static str {
        ["LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)"][self as usize]
    }

    fn parser(self) -> ParserKind {
        let kinds = [LrKind::Lr0, LrKind::Slr, LrKind::Lalr, LrKind::Canonical(1)];
        (self as usize).checked_sub(1).map_or(ParserKind::Ll(1), |place| ParserKind::Lr(kinds[place]))
    }

    fn is_within(self, other: Self) -> bool {
        if self == Self::Ll1 { other == Self::Lr1 } else { self < other }
    }
}

fn truth(marker: &Marker) -> Result<[Fit; 5], Refusal> {
    let Classes { ll1, lr0, slr, lalr, lr1, .. } = Classes::new(marker.analysis(), &marker.limits);
    let fits = [ll1, lr0, slr, lalr, lr1];
    fits.iter().try_for_each(|fit| if let Fit::Unknown(limit) = fit { Err(*limit) } else { Ok(()) })?;
    Ok(fits)
}

/// What is said of the class, or else what follows from the other claims, or else what is left to be understood.
fn claims_about(claims: &Claims, class: Class) -> Vec<Claim> {
    let stated = |claim: &Claim| claim.class == class;
    let implied = |claim: &Claim| if claim.holds { claim.class.is_within(class) } else { class.is_within(claim.class) };
    let those = |test: &dyn Fn(&Claim) -> bool| Vec::from_iter(claims.named.iter().copied().filter(test));
    let understood = Vec::from_iter(claims.others.map(|(holds, line)| Claim { class, holds, line }));
    [those(&stated), those(&implied), understood].into_iter().find(|found| !found.is_empty()).unwrap_or_default()
}

fn mistake(class: Class, fit: Fit, own: &[Claim]) -> Mistake {
    let name = class.name();
    let fact = match fit {
        Fit::Suits => format!("It is {name}: that table has no conflict."),
        Fit::Conflicts(count) => format!("It is not {name}: that table has {}.", counted(count, "conflict")),
        _ => format!("It is not {name}: splitting states removes no shift/reduce conflict."),
    };
    let silence = if own.is_empty() { "You do not say whether it is. " } else { "" };
    Mistake {
        at: name.to_owned(),
        line: own.first().map(|claim| claim.line),
        message: Line::from(silence).then(fact),
        hint: Line::from(silence).then("Build the table, and look for a cell with two entries."),
        ..Mistake::default()
    }
}

fn not_ambiguous(line: usize, section: &Section) -> Mistake {
    let cites_conflict = section.lines.iter().any(|line| line.text.to_lowercase().contains("conflict"));
    Mistake {
        at: "ambiguity".to_owned(),
        line: Some(line),
        message: "It is not ambiguous, since it is LR(1). A conflict shows only that one parser cannot choose.".into(),
        hint: "Can you find a sentence with two trees?".into(),
        misconception: cites_conflict.then_some(Misconception::ConflictTakenForAmbiguity),
        ..Mistake::default()
    }
}

pub(super) fn mark(marker: &Marker, section: &Section, work: &Work) -> Result<Marking, Refusal> {
    let (truth, mut marking) = (truth(marker)?, Marking::default());
    let claims = reading::read(section, &mut marking.unreadable);
    if claims.named.is_empty() && claims.others.is_none() {
        return Ok(Marking::unanswered(marking.unreadable));
    }
    // For the classes that it is not in, and for those that it is in: how many there are, and how many were got right.
    let mut sides = [(0_u8, 0_u8); 2];
    for (class, fit) in Class::ALL.into_iter().zip(truth) {
        let (holds, own) = (fit == Fit::Suits, claims_about(&claims, class));
        let says = |holds| !own.is_empty() && own.iter().all(|claim| claim.holds == holds);
        let follows_through = work.own_table(class.parser()).is_some_and(|table| says(table.conflict_count() == 0));
        let is_right = says(holds) || follows_through && !marker.conventions.charge_follow_through;
        let side = &mut sides[usize::from(holds)];
        *side = (side.0 + 1, side.1 + u8::from(is_right));
        marking.mistakes.extend((!says(holds)).then(|| Mistake { follows_through, ..mistake(class, fit, &own) }));
    }
    if let Some(line) = claims.ambiguous.filter(|_| truth[Class::Lr1 as usize] == Fit::Suits) {
        sides[1].0 += 1;
        marking.mistakes.push(not_ambiguous(line, section));
        marking.unreadable.retain(|unread| unread.0 != line);
    }
    // The product is 0 for all yes and for all no, unless that is the answer.
    let shares = sides.into_iter().filter(|side| side.0 > 0).map(|(all, right)| f64::from(right) / f64::from(all));
    marking.credit = shares.product();
    if marking.credit == 0.0 && sides.iter().any(|side| side.1 > 0) {
        marking
            .remarks
            .push("An answer that gets every yes or every no wrong could be a guess, and earns nothing.".into());
    }
    Ok(marking)
}

pub(super) fn key(marker: &Marker) -> Result<Vec<String>, Refusal> {
    let line =
        |(class, fit): (Class, Fit)| format!("{}: {}", class.name(), if fit == Fit::Suits { "yes" } else { "no" });
    Ok(Class::ALL.into_iter().zip(truth(marker)?).map(line).collect())
}

pub(super) fn blank() -> Vec<String> {
    Class::ALL.map(|class| format!("{}:", class.name())).into()
}
