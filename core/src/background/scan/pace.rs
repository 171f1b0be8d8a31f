//! How many deposit addresses a scan asks about at once. Each is a call of its own, and there are
//! thousands, so this decides how long a restore takes.

const FEWEST: usize = 8;
const MOST: usize = 64;

/// It doubles with each round of answers, until the explorer objects once.
#[derive(Default)]
pub struct Pace {
    answers: usize,
}

impl Pace {
    pub fn count_answer(&mut self) {
        self.answers += 1;
    }

    pub fn calls_at_once(&self, was_rate_limited: bool) -> usize {
        if was_rate_limited { FEWEST } else { MOST.min(FEWEST + self.answers) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_rises_to_a_ceiling_and_drops_for_an_explorer_that_objects() {
        let (mut pace, mut rounds) = (Pace::default(), Vec::new());
        for _ in 0..5 {
            rounds.push(pace.calls_at_once(false));
            (0..pace.calls_at_once(false)).for_each(|_| pace.count_answer());
        }
        assert_eq!(rounds, [8, 16, 32, 64, 64]);
        assert_eq!(pace.calls_at_once(true), 8);
    }
}
