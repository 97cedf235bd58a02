use crate::read::plain::tests::shown;

#[test]
fn header_words_go_to_their_columns() {
    let source = "\
Mode   Channel  Conducte Tune-up   Gain
        (MHz)   d power   (dBm)
A        2402     1.50     2±1      0.5
         2480     1.75     2±1      0.5";
    assert_eq!(
        shown(source),
        ["Mode|Channel|Conducte|Tune-up|Gain", "|(MHz)|d power|(dBm)|", "A|2402|1.50|2±1|0.5", "|2480|1.75|2±1|0.5"]
    );
}

#[test]
fn a_phrase_centred_over_two_columns_heads_both() {
    let source = "
                 ERP
Mode       dBm          mW
A          3.0         2.00";
    assert_eq!(shown(source), ["|ERP|ERP", "Mode|dBm|mW", "A|3.0|2.00"]);
}

#[test]
fn a_cell_wrapped_around_its_row_is_joined() {
    let source = "\
Mode   Power    Gain      S
                1.26
A      10.0              0.0025
               (1dBi)
B      20.0     1.00     0.0040";
    assert_eq!(shown(source)[1], "A|10.0|1.26\n(1dBi)|0.0025");
}

#[test]
fn labels_with_values_stay_lines() {
    assert_eq!(shown("Power:     3   dBm\nGain:      1   dBi"), ["Power:  3  dBm", "Gain:  1  dBi"]);
}
