//! `verify --proof` and `check-proof`.

use std::fs;

use crate::Desk;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("fischer.tapn", include_str!("../../../models/fischer.tapn"));
    desk.write("faulty.tapn", include_str!("../../../models/fischer-faulty.tapn"));
    desk.write("table.tapn", include_str!("../../../models/round-table.tapn"));
    desk
}

#[test]
fn every_method_writes_a_proof_that_passes() {
    let desk = desk();
    for question in [
        "fischer.tapn --select 1 -k any",
        "fischer.tapn --select 1 -k any --only summaries",
        "fischer.tapn --select 1 -k any --only hulls",
        "table.tapn --select safe --only exact",
        "table.tapn --select safe --only untimed",
        "table.tapn --select safe --abstraction max",
        "table.tapn --select safe --threads 2 --disable late-threads",
        "net.tapn --query 'EF Never = 1' -k any",
        "net.tapn --query 'AF B = 1'",
        "net.tapn --query 'AF is-fireable(grow)' --divergent",
        "net.tapn --query 'EF deadlock and A = 1' -k any",
    ] {
        desk.tapn(&format!("verify {question} --proof p")).assert_says(0, "proof written to p");
        let model = question.split(' ').next().unwrap();
        desk.tapn(&format!("check-proof {model} p")).assert_says(0, "satisfied for any number of tokens");
    }
}

#[test]
fn a_search_that_passes_k_proves_only_what_lies_within() {
    let desk = desk();
    let run = desk.tapn("verify net.tapn --query 'EF B = 7' -k 4 --proof p --json");
    assert_eq!((run.code, run.field("proof_file")[0]["k"].clone()), (3, 4.into()));
    desk.tapn("check-proof net.tapn p")
        .assert_says(0, "EF N.B = 7 is not-satisfied on the runs that stay within k = 4");
    let run = desk.tapn("check-proof net.tapn p --json --query 'EF B = 4' -k 4");
    assert_eq!((run.code, run.field("valid")), (1, vec![false.into()]));
}

#[test]
fn a_claim_that_is_asked_for_is_not_met_by_a_weaker_one() {
    let desk = desk();
    desk.tapn("verify net.tapn --query 'EF B = 7' -k 4 --proof p").assert_says(3, "");
    desk.tapn("check-proof net.tapn p -k 3").assert_says(0, "within k = 4");
    for claim in ["-k 5", "-k any", "--query 'EF B = 7'"] {
        desk.tapn(&format!("check-proof net.tapn p {claim}")).assert_says(1, "only about the runs that stay");
    }
    desk.tapn("verify net.tapn --query 'AF B = 1' --divergent --only hulls --proof p").assert_says(0, "");
    desk.tapn("check-proof net.tapn p -k any").assert_says(1, "--divergent accepts that");
    desk.tapn("check-proof net.tapn p -k any --divergent").assert_says(0, "valid");
    let empty = [&b"tapn proof 1\n\x08AG false"[..], &[3, 1, 1, 0, 0, 0]].concat();
    fs::write(desk.path("p"), sealed(empty)).unwrap();
    desk.tapn("check-proof net.tapn p").assert_says(1, "less than the initial tokens");
}

#[test]
fn many_initial_ages_and_a_deep_query_are_no_obstacle() {
    let (desk, ages) =
        (desk(), String::from_iter((1..=20_000).map(|age| format!(r#"<token age="{age}"/>"#))));
    let place = format!(
        r#"<place id="P" initialMarking="20000"><initialMarkingAge>{ages}</initialMarkingAge></place>"#
    );
    desk.write("old.xml", &format!(r#"<pnml><net id="N">{place}</net></pnml>"#));
    desk.tapn(&format!("verify old.xml --query 'EF {}P = 0' --proof p", "not ".repeat(120)))
        .assert_says(0, "");
    desk.tapn("check-proof old.xml p").assert_says(0, "valid");
}

#[test]
fn a_gap_behind_many_equal_tokens_is_found_without_trying_their_orders() {
    let desk = desk();
    let net = |age: u32| {
        format!(
            r#"<pnml><net id="N"><place id="Pile" initialMarking="100" invariant="&lt;= 5"/>
            <place id="A" initialMarking="1"><initialMarkingAge><token age="{age}"/></initialMarkingAge></place>
            <transition id="late"/><inputArc source="A" target="late" inscription="[6,7]"/></net></pnml>"#
        )
    };
    desk.write("pile.xml", &net(0));
    desk.write("lax.xml", &net(1));
    let verify = "verify pile.xml --query 'EF A = 0' --only exact --symmetry off --disable shared-clocks";
    desk.tapn(&format!("{verify} --proof p")).assert_says(0, "proof written");
    desk.tapn("check-proof pile.xml p").assert_says(0, "valid");
    desk.tapn("check-proof lax.xml p").assert_says(1, "which no marking covers");
}

#[test]
fn tokens_that_differ_only_in_the_bound_on_themselves_are_tried_in_both_orders() {
    let desk = desk();
    desk.write(
        "pair.xml",
        r#"<pnml><net id="N"><place id="A" initialMarking="2"/><place id="B" initialMarking="0"/>
        <transition id="move"/><transportArc source="A" transition="move" target="B" inscription="[0,inf)"/>
        <transition id="renew"/><inputArc source="A" target="renew" inscription="[0,inf)"/><outputArc source="renew" target="A"/>
        <transition id="stay"/><transportArc source="B" transition="stay" target="B" inscription="[0,0]"/></net></pnml>"#,
    );
    desk.tapn("verify pair.xml --query 'EF A >= 1 and deadlock' -k 2 --only summaries --proof p")
        .assert_says(0, "proof written");
    desk.tapn("check-proof pair.xml p").assert_says(0, "valid");
}

#[test]
fn a_gap_is_named_by_its_marking_and_firing() {
    let desk = desk();
    desk.tapn("verify net.tapn --query 'EF Never = 1' -k any --proof p").assert_says(0, "");
    desk.write("lax.tapn", &desk.read("net.tapn").replace("[2,3]", "[1,3]"));
    desk.tapn("check-proof lax.tapn p").assert_says(
        1,
        "(1 in N.A aged < 2), firing `N.late` leads to 1 in N.Never, which no marking covers",
    );
    desk.tapn("check-proof net.tapn p --query 'EF B = 1'").assert_says(1, "may be a witness");
    desk.tapn("check-proof net.tapn p --query 'EG Never = 0'").assert_says(1, "invalid");
    desk.tapn("check-proof table.tapn p").assert_says(1, "it is not about this model");
    desk.tapn("verify fischer.tapn --select 1 -k any --proof p").assert_says(0, "");
    desk.tapn("check-proof faulty.tapn p").assert_says(1, "which no marking covers");
}

#[test]
fn a_proof_without_any_one_of_its_markings_fails() {
    let desk = desk();
    desk.tapn("verify table.tapn --select safe --only exact --disable merging --proof p").assert_says(0, "");
    let (bytes, model) = (
        fs::read(desk.path("p")).unwrap(),
        tapn_engine::format::read_model(desk.read("table.tapn").as_bytes()).unwrap(),
    );
    let proof = tapn_harness::proof::Proof::read(&bytes).unwrap();
    let query = model.parse_query(proof.claim.query).unwrap().query.unwrap();
    assert!(proof.markings() > 20 && proof.check(&model.net, &query).is_ok());
    for span in proof.offsets.windows(2) {
        let forged = sealed([&bytes[..span[0]], &bytes[span[1]..bytes.len() - 4]].concat());
        assert!(
            tapn_harness::proof::Proof::read(&forged).unwrap().check(&model.net, &query).is_err(),
            "{span:?}"
        );
    }
}

/// A proof in version 1 of the format, with `upper` as the bound on the age in `A`, and no hints.
fn by_hand(upper: u8) -> Vec<u8> {
    let mut bytes = b"tapn proof 1\n\x0eEF N.Never = 1".to_vec();
    bytes.extend([3, 0, 0xc0, 0x84, 0x3d, 0, 0, 0]);
    bytes.extend([9, 0, 1, 1, 1, 2, 2, upper, 2, 0]);
    bytes.extend([6, 0, 1, 8, 0, 2, 0]);
    sealed(bytes)
}

fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

#[test]
fn a_proof_written_by_hand_passes_until_a_bound_is_tightened() {
    let desk = desk();
    fs::write(desk.path("p"), by_hand(9)).unwrap();
    desk.tapn("check-proof net.tapn p").assert_says(0, "(2 markings)");
    fs::write(desk.path("p"), by_hand(6)).unwrap();
    desk.tapn("check-proof net.tapn p")
        .assert_says(1, "the start leads to 1 in N.A aged < 2, which no marking covers");
}

#[test]
fn damaged_and_oversized_files_are_bad_input() {
    let (desk, whole) = (desk(), by_hand(9));
    let mut flipped = whole.clone();
    let mut unbounded = whole[..whole.len() - 4].to_vec();
    (flipped[39], unbounded[41]) = (99, 0);
    for (bytes, cause) in [
        (&flipped[..], "its checksum does not match"),
        (&whole[..whole.len() - 1], "cut short"),
        (b"", "it is no proof"),
        (&sealed(unbounded), "the clock 0 differs from itself"),
        (b"tapn proof 2\n", "a later version"),
        (&sealed(flipped[..flipped.len() - 4].to_vec()), "byte 40: there is no such place"),
        (&sealed(whole[..whole.len() - 5].to_vec()), "a part passes the end"),
    ] {
        fs::write(desk.path("p"), bytes).unwrap();
        desk.tapn("check-proof net.tapn p").assert_refused(cause);
    }
    fs::File::create(desk.path("p")).unwrap().set_len(3 << 30).unwrap();
    desk.tapn("check-proof net.tapn p").assert_refused("larger than the limit of 2048 MiB");
}

#[test]
fn without_a_proof_the_file_is_left_alone() {
    let desk = desk();
    desk.write("p", "old");
    let run = desk.tapn("verify net.tapn --select three --proof p");
    assert!(run.code == 0 && run.err.contains("not written, as there is a witness"), "{run:?}");
    desk.tapn("verify table.tapn --proof p").assert_refused("choose a query with --select");
    desk.tapn("verify net.tapn --select three --proof net.tapn").assert_refused("would replace this input");
    assert_eq!((desk.read("p").as_str(), fs::read_dir(desk.path("")).unwrap().count()), ("old", 5));
}

#[test]
fn a_campaign_can_do_with_proofs_alone() {
    let run = Desk::new().tapn("diff --cases 60 --proofs-only --json");
    let count = |name| run.field(name)[0].as_u64().unwrap();
    assert!(run.code == 0 && count("decided_by_explorer") == 0 && count("proofs_checked") > 20, "{run:?}");
    let run = Desk::new().tapn("diff --cases 60 --json");
    assert!(run.code == 0 && run.field("falsified_pairs")[0].as_u64() > Some(10), "{run:?}");
}
