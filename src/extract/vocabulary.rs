//! The words of labels and headers, and the cue that each gives. A new spelling goes in [`PHRASES`].

/// One thing that a label says about its number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cue {
    Allowed,
    Antenna,
    Array,
    /// Measured with an average detector, which says nothing of the duty cycle.
    Average,
    Canada,
    Chains,
    Channel,
    Conducted,
    Declared,
    Density,
    Directional,
    Distance,
    Duty,
    Eirp,
    Erp,
    Erp20,
    Estimated,
    Exclusion,
    Exponent,
    Factor,
    Fcc,
    Field,
    Frequency,
    Gain,
    /// The general population.
    General,
    Greater,
    Irrelevant,
    Limit,
    Loss,
    Margin,
    Max,
    Measured,
    Min,
    Mode,
    Mpe,
    NearField,
    Nominal,
    Occupational,
    OneGram,
    Peak,
    Power,
    Pth,
    Ratio,
    Required,
    Result,
    Root,
    Safe,
    Sar,
    TenGram,
    Threshold,
    TimeAveraged,
    Tolerance,
    Total,
    TuneUp,
    Used,
    Verdict,
    Wavelength,
}

use std::collections::HashMap;
use std::sync::LazyLock;

use super::token::Token;
use Cue::*;

/// Spellings in lower case, parted by `|`. Spaces and punctuation within a spelling do not matter,
/// so `tune up` also finds `Tune-up` and a word broken over two lines. The longest spelling wins.
#[rustfmt::skip]
const PHRASES: &[(&str, &[Cue])] = &[
    ("frequency|frequencies|freq|fre|fc|tunable range", &[Frequency]),
    ("channel|channels|ch|chan", &[Channel]),
    ("mode|modes|modulation|band|bands|technology|radio|function|service|protocol|type|configuration|combination", &[Mode]),
    ("distance|distances|dist|separation|spacing|radius|away|gap|dmin|closest approach", &[Distance]),
    ("safe|safety|reached|keep out|boundary|compliance boundary|compliance distance|compliant distance|mpe distance|rsafe|rmin", &[Safe]),
    ("power|powers|pwr|output|pout|pt|po|ptx|pin|tx level|level|p out", &[Power]),
    ("pmax", &[Power, Max]),
    ("conducted|cond|pcond|pconducted|available|antenna terminal|antenna port|antenna input|to antenna|to the antenna|into antenna|into the antenna|at antenna|at the antenna", &[Power, Conducted]),
    ("eirp|peirp|radiated|isotropic radiated|isotropically radiated|effective isotropic radiated|pg", &[Power, Eirp]),
    ("erp|perp|effective radiated", &[Power, Erp]),
    ("greater|higher|larger|max of|maximum of the two|whichever|for comparison|compared power", &[Greater]),
    ("measured|meas|measurement|reading|actual|reported|tested", &[Measured]),
    ("nominal|target|typical|typ|setting|rated", &[Nominal]),
    ("tune up|tuneup|tuned up|turn up|tune|tuning|tune up limit|upper limit|upper bound|tune up limits|production limit|production limits", &[TuneUp]),
    ("with tolerance|incl tolerance|including tolerance|inc tolerance|plus tolerance|with tol|incl tol|with production tolerance|including production tolerance|with tune up tolerance|including tune up tolerance|incl tune up tolerance|tolerance included|tolerance limit", &[TuneUp, Max]),
    ("tolerance|tolerances|tol|variation|spread|accuracy|deviation", &[Tolerance]),
    ("declared|declares|specified|manufacturer|possible", &[Declared]),
    ("max|maximum|maximal|highest|worst|largest|greatest|maximun", &[Max]),
    ("min|minimum|least|smallest", &[Min]),
    ("peak|pk", &[Peak]),
    ("average|avg|av|ave|mean|rms", &[Average]),
    ("time averaged|time average|time averaging|time avg|averaged|source based|frame average|frame averaged|pavg|duty corrected|with duty cycle|after duty cycle|duty cycle corrected", &[TimeAveraged]),
    ("sum|total|summed|summation|combined|aggregate|simultaneous|cumulative|ter|collocation|colocation|collocated|colocated", &[Total]),
    ("gain|gains|gant|gt|gi|ag", &[Gain]),
    ("directional|dg|composite|effective gain", &[Directional, Gain]),
    ("net gain|gain minus|gain less", &[Gain, Loss]),
    ("array gain|beamforming gain|bf gain|mimo gain", &[Array]),
    ("antenna|antennas|ant|chain|port", &[Antenna]),
    ("nant|ntx|chains|number of antennas|no of antennas|number of chains|tx paths", &[Chains]),
    ("loss|losses|attenuation|cable", &[Loss]),
    ("average factor|division factor|division factors|duty|duty cycle|duty factor|dccf|duty ratio", &[Duty]),
    ("factor|correction|offset", &[Factor]),
    ("field|field strength|fs|emax|emeas|emission level|fundamental", &[Field]),
    ("density|densities|power density|power densities|power intensity|exposure level|rf exposure level|pd|flux|power flux density|seq", &[Density]),
    ("mpe|exposure level", &[Mpe]),
    ("sar|sar1g", &[Sar]),
    ("estimated|estimate|estimation|est", &[Estimated]),
    ("exclusion|exemption|excl", &[Exclusion]),
    ("exemption erp", &[Exclusion, Limit, Erp]),
    ("exemption level|exclusion level", &[Exclusion, Limit]),
    ("threshold|thresholds|thres|thresh", &[Threshold]),
    ("limit|limits|limited|limitation|lim|requirement|criteria|criterion|slimit|slim|plimit|reference level|spec", &[Limit]),
    ("pth|pthi|erpth|p threshold", &[Pth, Limit]),
    ("gain at limit|gain at the limit|gain that reaches", &[Gain, Allowed]),
    ("allowed|allowable|permitted|permissible|max allowed", &[Allowed]),
    ("maximum permissible exposure", &[Mpe]),
    ("figure of merit|result|results|calculated|calculation|calculating|calculate|calc|computed|value|values|evaluation|evaluated|predicted|general rf exposure|rf exposure", &[Result]),
    ("ratio|ratios|fraction|fractional|percentage|of limit|of the limit|of threshold|of mpe|contribution|quotient|share", &[Ratio]),
    ("margin|headroom", &[Margin]),
    ("wavelength|lambda", &[Wavelength]),
    ("erp20|erp20cm|erp at 20", &[Erp20]),
    ("exponent", &[Exponent]),
    ("sqrt|square root", &[Root]),
    ("1g|sar1g", &[OneGram]),
    ("10g|sar10g|extremity|extremities|limb|limbs", &[TenGram]),
    ("ic|ised|isedc|rss|canada|canadian", &[Canada]),
    ("fcc", &[Fcc]),
    ("occupational|controlled", &[Occupational]),
    ("general|population|uncontrolled|public", &[General]),
    ("used|applied|rounded|adjusted", &[Used]),
    ("verdict|pass|complies|compliance|compliant|exempt|exempted|excluded|conclusion|remark|remarks|status", &[Verdict]),
    ("required|needed|necessary|require", &[Required]),
    ("rate|bandwidth|bw|obw|channel spacing|page|table|figure|section|clause|part|cfr|kdb|issue|bulletin|edition|item|index|version|rev|date|tel|fax|model|temperature|humidity|uncertainty|voltage|battery|supply|size|dimensions|diameter|height|length|width|psd|spectral|sensitivity|drift|slots|slot|number|averaging time|mcs|nss|rb", &[Irrelevant]),
    ("a|an|the|of|for|at|in|on|to|is|are|be|as|by|and|or|with|from|so|per|test|tx|rf|eut|dut|device|transmit|transmitter|operating|operation|including|incl|range|case|note|then|hence|thus|therefore|where|user|exposure|prediction", &[]),
];

/// Letters that name a quantity where they stand alone.
#[rustfmt::skip]
const SYMBOLS: &[(&str, Cue)] = &[
    ("p", Power), ("g", Gain), ("d", Distance), ("r", Distance), ("f", Frequency), ("s", Density), ("e", Field),
    ("x", Exponent), ("l", Loss), ("dc", Duty), ("n", Chains), ("no", Irrelevant),
];

/// The most words that one spelling may be spread over.
const LONGEST_PHRASE: usize = 5;

static SPELLINGS: LazyLock<HashMap<String, Cues>> = LazyLock::new(|| {
    let mut spellings = HashMap::new();
    for (phrases, cues) in PHRASES {
        for phrase in phrases.split('|') {
            let known: &mut Cues = spellings.entry(phrase.replace(' ', "")).or_default();
            *known = known.and(Cues::of(cues));
        }
    }
    spellings
});

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Cues(u64);

impl Cues {
    pub(crate) fn of(cues: &[Cue]) -> Self {
        Self(cues.iter().fold(0, |bits, &cue| bits | 1 << cue as u32))
    }

    pub(crate) fn has(self, cue: Cue) -> bool {
        self.any(&[cue])
    }

    pub(crate) fn any(self, cues: &[Cue]) -> bool {
        self.0 & Self::of(cues).0 != 0
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn with(self, cue: Cue) -> Self {
        self.and(Self::of(&[cue]))
    }

    pub(crate) fn without(self, cues: &[Cue]) -> Self {
        Self(self.0 & !Self::of(cues).0)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// The cues of the longest spelling that `tokens` start with, and how many tokens it takes.
pub(super) fn phrase(tokens: &[Token]) -> Option<(Cues, usize)> {
    let mut joined = String::new();
    let mut found = None;
    let run = tokens
        .iter()
        .zip(1..=2 * LONGEST_PHRASE)
        .take_while(|(token, _)| token.word().is_some() || token.is_sign("-._"));
    for (word, count) in run.filter_map(|(token, count)| Some((token.word()?, count))).take(LONGEST_PHRASE) {
        joined.push_str(word);
        found = SPELLINGS.get(&joined).map(|&cues| (cues, count)).or(found);
    }
    found
}

/// The cues of a word in a short label that [`phrase`] does not know: a symbol, two words run
/// together, or a word with a footnote mark or one typing slip.
pub(super) fn odd_word(word: &str) -> Option<Cues> {
    let stem = word.strip_suffix(['1', '2', '3', '4']).filter(|stem| {
        stem.chars().all(char::is_alphabetic)
            && !matches!(
                *stem,
                "ant" | "chain" | "port" | "band" | "mode" | "ch" | "n" | "r" | "f" | "e" | "d" | "x" | "l"
            )
    });
    if let Some((_, cue)) = SYMBOLS.iter().find(|(symbol, _)| *symbol == stem.unwrap_or(word)) {
        return Some(Cues::of(&[*cue]));
    }
    if let Some(cues) = stem.and_then(|stem| SPELLINGS.get(stem)) {
        return Some(*cues);
    }
    let halves = |at: usize| {
        let (head, tail) = word.split_at_checked(at)?;
        Some(SPELLINGS.get(head)?.and(*SPELLINGS.get(tail)?))
    };
    let mistyped = || {
        let mut phrases =
            PHRASES.iter().flat_map(|(phrases, cues)| phrases.split('|').map(move |phrase| (phrase, cues)));
        let is_near = |phrase: &str| {
            phrase.len().abs_diff(word.len()) <= 1
                && phrase.get(..2) == word.get(..2)
                && strsim::osa_distance(phrase, word) <= 1
        };
        phrases.find(|(phrase, _)| phrase.len() >= 7 && is_near(phrase)).map(|(_, cues)| Cues::of(cues))
    };
    (3..word.len().saturating_sub(2)).find_map(halves).or_else(|| if word.len() >= 7 { mistyped() } else { None })
}
