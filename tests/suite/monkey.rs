//! Random keys, clicks, pastes and resizes in every view. Nothing may panic, and `q` must still leave.

use parsewalk::Screen;

const KEYS: &str = "Right Right Right Right Left Up Down Down Down Enter Enter Enter Escape Escape Tab Tab \
     Shift-Tab Home End PageUp PageDown \
    Backspace Delete Shift-Left Shift-Right Space 1 2 3 4 5 9 0 b B c d e E f g H i m n N p S t T \
    u v w W x z + - [ ] < > / : ? . , ; Q \
    P G A C L J K Ctrl-a Ctrl-e Ctrl-r Ctrl-n Ctrl-u Ctrl-y";
const PASTES: [&str; 6] = ["id + id", "a b\r\nb", "名前 \x1b[31m e\u{301}", "state 3", "S -> S S | ε\n", "\t\t"];
const OPENINGS: [&str; 12] =
    ["P", "P x", "P S 2", "G", "e", "A", "C", "c 3", "c 8", "L Down Enter", "L Down Down Down Enter 9", "o t"];
const GRAMMARS: [&str; 16] = [
    "expr",
    "expr-ll",
    "expr-ambiguous",
    "faults",
    "json",
    "left-recursion",
    "dead-ends",
    "endless-search",
    "backtracking",
    "item-stack",
    "operators",
    "binding-powers",
    "every-tree",
    "triangle",
    "lr-needs-two",
    "not-strong",
];

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

fn run(seed: usize) {
    let (mut dice, keys) = (Dice(seed as u64), Vec::from_iter(KEYS.split_whitespace()));
    // The limits keep each search short, and no key here can save: `s`, `X` and Ctrl-S are left out, and so is `q`.
    let arguments = [GRAMMARS[dice.below(GRAMMARS.len())], "--max-steps", "20000", "--max-states", "2000"];
    let mut screen = Screen::open(&arguments, 80, 24).unwrap();
    screen.press(OPENINGS[seed % OPENINGS.len()]).unwrap();
    for _ in 0..80 {
        if ["unsaved", "not saved", "Save the"].iter().any(|word| screen.text().contains(word)) {
            screen.press("Escape").unwrap();
        }
        let (column, row) = (dice.below(90) as u16, dice.below(22) as u16);
        match dice.below(20) {
            0 => screen.paste(PASTES[dice.below(PASTES.len())]),
            1 => screen
                .resize([80, 80, 30, 45, 140, 3][dice.below(6)], [24, 24, 10, 13, 40, 1][dice.below(6)])
                .resize(80, 24),
            2 => screen.click(column, row).drag(row, column),
            3 => screen.click(column, row),
            _ => screen.press(keys[dice.below(keys.len())]).unwrap(),
        };
    }
    screen.press("Escape Escape Escape q").unwrap();
    for _ in 0..2 {
        screen.press(if screen.has_quit() { "" } else { "2" }).unwrap();
    }
    assert!(screen.has_quit(), "seed {seed}:\n{}", screen.text());
}

/// `MONKEY_SEEDS=100..2000` tries more.
#[test]
fn nothing_panics_and_q_still_leaves() {
    let chosen = std::env::var("MONKEY_SEEDS").unwrap_or_else(|_| "0..48".to_owned());
    let (from, to) = chosen.split_once("..").unwrap();
    let failed: Vec<usize> = (from.parse().unwrap()..to.parse().unwrap())
        .filter(|&seed| std::panic::catch_unwind(|| run(seed)).is_err())
        .collect();
    assert_eq!(failed, [0; 0]);
}
