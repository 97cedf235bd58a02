//! One bad file never costs the batch anything.

use crate::pdf::{endless, locked, own_parent};
use crate::{Folder, RIGHT};

#[test]
fn each_is_named_with_its_cause_and_the_good_one_is_audited() {
    let random: Vec<_> = (0..4096_u32).map(|n| (n.wrapping_pow(3).wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    let files = [
        ("cut-off.docx", b"PK\x03\x04\x14\0\0\0\x08\0".to_vec(), "damaged"),
        ("cut-off.pdf", locked()[..40].to_vec(), "damaged"),
        ("empty.pdf", Vec::new(), "empty"),
        ("endless.pdf", endless(), "limit"),
        ("huge.pdf", Vec::new(), "limit"),
        ("locked.pdf", locked(), "password"),
        ("own-parent.pdf", own_parent(), "damaged"),
        ("random.pdf", random, "neither text nor"),
    ];
    let folder = Folder::with(&[("in/zz-good.txt", RIGHT)]);
    files.iter().for_each(|(name, bytes, _)| folder.write(format!("in/{name}"), bytes));
    std::fs::File::create(folder.path("in/huge.pdf")).unwrap().set_len(257 << 20).unwrap();

    for reader in ["auto", "hayro", "pdf-extract"] {
        let run = folder.run(&format!("check in -f jsonl --time-limit 1 --pdf-reader {reader}")).exits(2);
        assert!(run.err.is_empty() && !run.out.contains("panicked"), "{run:?}");
        assert_eq!(run.statuses()[files.len()..], ["in/zz-good.txt: pass"]);
        for (report, (name, _, cause)) in run.reports().iter().zip(&files) {
            assert!(report["path"].as_str().unwrap().ends_with(name));
            assert!(report["error"].as_str().is_some_and(|error| error.contains(cause)), "{reader}: {report}");
        }
    }
}
