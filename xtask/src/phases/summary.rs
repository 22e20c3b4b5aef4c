//! What a run found, as Markdown.

use super::{Set, Verdict};
use oracle::Answer;
use std::collections::BTreeMap;

/// How many indices a list names.
const LISTED: usize = 12;

pub fn print(set: Set, verdicts: &[Verdict]) {
    let wrong: Vec<&Verdict> = verdicts.iter().filter(|v| !v.faults.is_empty()).collect();
    let seconds: f64 = verdicts.iter().map(|verdict| verdict.seconds).sum();
    println!("\n## {set:?}: {} models, {seconds:.0} s in the solver\n", verdicts.len());
    println!("Outside a bar: {}\n", wrong.len());
    for verdict in wrong {
        println!("- {}: {}", verdict.index, verdict.faults.join("; "));
    }

    println!("\n| among | points | refused | reason | at |\n|---|---|---|---|---|");
    refusals("all", verdicts, |_, _| true);
    let easy = |verdict: &Verdict| verdict.trial.is_easy(&verdict.truth);
    if matches!(set, Set::Models) {
        refusals("positive weights", verdicts, |v, _| v.trial.model.is_positive());
        refusals("positive weights, ℓ < 20", verdicts, |v, _| easy(v));
    } else {
        refusals("antiferromagnets", verdicts, |v, _| v.truth.on_sublattices);
        for digits in set.trial(0).digits {
            let name = format!("uniform, ℓ < 20, {digits} digits");
            refusals(&name, verdicts, |v, answer| easy(v) && answer.digits == digits);
        }
    }

    let answered = || verdicts.iter().filter(|v| v.answers.iter().any(|a| a.outcome.is_ok()));
    let within = [1e-9, 1e-6, 1e-3, 1e-2].map(|error| {
        let count = answered().filter(|verdict| verdict.truth.error < error).count();
        format!("{error:e} for {}", share(count, answered().count()))
    });
    println!("\nOf the models with an answer, the truth is known to {}.", within.join(", "));
    let mut slowest: Vec<&Verdict> = verdicts.iter().collect();
    slowest.sort_by(|a, b| b.seconds.total_cmp(&a.seconds));
    let slowest = slowest.iter().take(LISTED).map(|v| format!("{} ({:.1} s)", v.index, v.seconds));
    println!("The slowest: {}.", Vec::from_iter(slowest).join(", "));
}

/// A row for the points that are `chosen`, and one for each reason among them.
fn refusals(name: &str, verdicts: &[Verdict], chosen: impl Fn(&Verdict, &Answer) -> bool) {
    let mut by_reason: BTreeMap<&str, Vec<u64>> = BTreeMap::new();
    let mut points = 0;
    for verdict in verdicts {
        for answer in verdict.answers.iter().filter(|answer| chosen(verdict, answer)) {
            points += 1;
            if let Err(reason) = &answer.outcome {
                by_reason.entry(reason).or_default().push(verdict.index);
            }
        }
    }
    let refused = by_reason.values().map(Vec::len).sum();
    println!("| {name} | {points} | **{}** | | |", share(refused, points));
    for (reason, mut indices) in by_reason {
        let part = share(indices.len(), points);
        indices.dedup();
        let listed: Vec<String> = indices.iter().take(LISTED).map(u64::to_string).collect();
        println!("| | | {part} | {reason} | {} |", listed.join(","));
    }
}

fn share(part: usize, whole: usize) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64)
}

pub fn print_one(Verdict { truth, answers, seconds, faults, .. }: &Verdict) {
    println!("Re f = {}, from {}", truth.free_energy.with_error(truth.error), truth.source);
    println!("ℓ ≈ {:.1}", truth.correlation_length.unwrap_or(f64::INFINITY));
    for Answer { digits, outcome, details } in answers {
        let said = match outcome {
            Ok(found) => format!("{:.22} ± {:.1e}", found.free_energy, found.error),
            Err(reason) => reason.clone(),
        };
        println!("{digits} digits: {said} ({details})");
    }
    println!("{seconds:.2} s in the solver");
    faults.iter().for_each(|fault| println!("outside its bar {fault}"));
}
