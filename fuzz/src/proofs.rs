//! No bytes make the proof checker panic, or accept a query that has a witness.

use libfuzzer_sys::arbitrary::Unstructured;
use tapn_engine::query::{Predicate, Query};
use tapn_engine::{Options, TokenBound, Verdict, prove};
use tapn_harness::engines::{Engine, Explorer};
use tapn_harness::generate::Generator;
use tapn_harness::proof::Proof;

/// The first bytes edit a proof, and the others spell its case.
const EDITS: usize = 24;

/// Starts from a true proof about the net, since random bytes would not get past the header.
pub fn check_proofs(bytes: &[u8]) {
    _ = Proof::read(bytes);
    let (edits, rest) = bytes.split_at(EDITS.min(bytes.len()));
    let case = Generator::everything().case_from(&mut Unstructured::new(rest));
    let mut options = Options::default();
    (options.k, options.max_discovered) = (TokenBound::Fixed(case.k), Some(300));
    let void =
        Query::new(case.query.quantifier, Predicate::Constant(!case.query.quantifier.is_existential()));
    let proof = [&case.query, &void].into_iter().find_map(|query| {
        let mut file = Vec::new();
        prove(&case.net, query, &options, &mut file).ok()?.written.map(|_| file)
    });
    let Some(mut file) = proof else { return };

    file.truncate(file.len() - 4);
    for edit in edits.chunks_exact(4) {
        let at = file.len() - 1 - usize::from(u16::from_le_bytes([edit[1], edit[2]])) % file.len();
        match edit[0] % 8 {
            1 | 2 => file[at] = edit[3],
            3 => file.insert(at, edit[3]),
            4 => _ = file.drain(at.max(1)..file.len().min(at + 1 + usize::from(edit[3]))),
            _ => {}
        }
    }
    file.extend(crc32fast::hash(&file).to_le_bytes());
    let Ok(proof) = Proof::read(&file) else { return };
    if proof.check(&case.net, &case.query).is_ok()
        && proof.claim.k.is_none_or(|k| k >= case.k)
        && !proof.claim.is_divergent()
    {
        let witness =
            if case.query.quantifier.is_existential() { Verdict::Satisfied } else { Verdict::NotSatisfied };
        assert_ne!(
            Explorer::default().answer(&case).ok().and_then(|answer| answer.verdict),
            Some(witness),
            "{case:?}"
        );
    }
}
