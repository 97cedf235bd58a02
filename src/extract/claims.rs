//! What a sentence says in words: the rules that it cites, and what it concludes.

use super::exhibit::{Claims, Together};
use super::key::Key;
use super::label::Label;
use super::token::{Token, Value};
use super::vocabulary::Cue;
use crate::regulation::Method;
use crate::regulation::conversion::FIELD_CONSTANTS_DB;

/// Phrases are matched against text with only its letters and digits left, in lower case.
#[rustfmt::skip]
const CITATIONS: &[(Method, &str)] = &[
    (Method::Mpe, "11310|powerdensity|permissibleexposure|mpecalculation|mpelimit|mpeevaluation|bulletin65|oet65|mwcm"),
    (Method::SarExclusion, "447498d01|d01general|testexclusion|exclusionthreshold|sarexclusion|exclusionvalue|powerofchannel|447498431"),
    (Method::OneMilliwatt, "7b3ia|7b3iia|optiona|1mwtest|1mwexempt|blanket|1mwlimit"),
    (Method::MpeExemption, "7b3ic|optionc|mpebased|192r|thresholderp|erpthreshold|erpth"),
    (Method::SarExemption, "7b3ib|optionb|sarbased|erp20|thresholdpth|pthmw|tableb2"),
    (Method::IsedSarExemption, "rss102|safetycode6|canada"),
];
const TITLES: &str = "rfexposure|frequencyexposure|radiationexposure|humanexposure|permissibleexposure|permissiveexposure|exposureevaluation|exposureassessment|exposureexemption|exposuredeclaration|exposureanalysis|exposurecalculation|mpecalcul|mpeevaluation|mpereport|mpeassessment|mpeestimat|mpeprediction|predictionofmpe|sarexclusion|sartestexclusion|sarexempt|sarevaluation|447498|rss102|bulletin65|oet65";
const SIGNS: &str = "11310|11307|21091|21093|mwcm|exclusionthreshold|exposure";
const TUNE_UP: &str = "tuneup|turnup|tolerance";
const EXTREMITY: &str = "limbworn|wrist|handheld|finger|ankle|extremityonly|extremityexposure|extremitycondition|extremityuse|onlyextremity";
const TOGETHER: &str = "simultaneous|sametime|together|concurrent|atonce";
const OTHER_MODELS: &str =
    "reflector|aperture|cylindrical|nearfieldregion|transitionregion|earthstation|antennadiameter";

pub(super) fn squashed(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

pub(super) fn holds(squashed: &str, phrases: &str) -> bool {
    phrases.split('|').any(|phrase| squashed.contains(phrase))
}

pub(super) fn is_title(squashed: &str) -> bool {
    holds(squashed, TITLES)
}

/// Whether raw text, such as one page's, may belong to an exposure exhibit.
pub(crate) fn bears_on_exposure(text: &str) -> bool {
    let text = squashed(text);
    is_title(&text) || holds(&text, SIGNS)
}

impl Together {
    /// Whether the sentence spells out the whole of `name`.
    pub(crate) fn names(&self, name: &str) -> bool {
        let name = squashed(name);
        name.len() >= 5 && self.text.contains(&name)
    }
}

impl Claims {
    /// Takes in one sentence or header, and returns the method that it cites.
    pub(super) fn note(&mut self, tokens: &[Token], text: &str) -> Option<Method> {
        let plain = squashed(&text[tokens.first()?.span.start..tokens.last()?.span.end]);
        let says = |words: &str| tokens.iter().any(|token| token.is_word(words));
        let is_denied = says("not no never neither nor cannot without t");
        let is_general = says("if when unless where whenever otherwise shall must should");
        self.is_titled |= is_title(&plain);
        self.cites_issue_five |= plain.contains("issue5");
        self.cites_issue_six |= plain.contains("issue6");
        // The KDB's formula speaks of the tolerance whether or not the lab heeds it.
        self.includes_tune_up |= holds(&plain, TUNE_UP) && !holds(&plain, "tolerancemw|ofchannel|adjustedfor");
        self.is_for_extremity |= holds(&plain, EXTREMITY) && !says("1g");
        // Most reports reprint the titles and the definitions of both tiers.
        let is_reprinted =
            holds(&plain, "limitsforoccupational|limitsforgeneral|employment|limitsapply|exposuresapply");
        self.is_occupational |=
            (says("occupational controlled") || says("workers") && tokens.len() <= 8) && !is_reprinted;
        self.quotes_occupational |= says("occupational");
        self.quotes_general |= says("uncontrolled population public");
        self.mentions_duty |= says("duty");
        self.mentions_erp |= Label::of_sentence(tokens).cues.has(Cue::Erp) || says("erp");
        self.says_correlated |= says("correlated beamforming") && !is_denied;
        self.says_uncorrelated |= says("uncorrelated cdd stbc") || says("correlated beamforming") && is_denied;
        let constant = |value: &Value| {
            FIELD_CONSTANTS_DB.into_iter().find(|constant| {
                [*constant, constant - 20.0 * 3f64.log10()].iter().any(|form| (form - value.get().abs()).abs() < 0.002)
            })
        };
        self.field_constant_db =
            self.field_constant_db.or_else(|| tokens.iter().filter_map(Token::value).find_map(constant));
        self.has_exclusive_radios |=
            holds(&plain, TOGETHER) && (is_denied || says("or one either")) || holds(&plain, "atatime|worstcase");
        self.mentions_reflection |= says("reflection reflections");
        self.has_other_models |= holds(&plain, OTHER_MODELS);
        self.admits_failure |= holds(
            &plain,
            "isrequired|arerequired|isneeded|isnecessary|wasperformed|wastested|wasmeasured|seesar|sarreportno",
        ) && says("sar")
            && !is_denied
            && !is_general;
        if holds(&plain, TOGETHER)
            && says("transmit transmits transmitting operate operates operated work works active run keyed")
            && !is_denied
            && !is_general
            && !says("or one either")
        {
            let counts = [
                (3, "threeradios|threetransmitters|threemodules|allthree"),
                (4, "fourradios|fourtransmitters|fourmodules|allfour"),
            ];
            let count = counts.into_iter().find(|(_, phrases)| holds(&plain, phrases)).map(|(count, _)| count);
            self.together.push(Together {
                radios: Key::of(tokens, text, false),
                text: plain.clone(),
                is_all: says("all both"),
                count,
            });
        }
        let mut cited = None;
        for (method, phrases) in CITATIONS {
            let is_named =
                *method == Method::SarExemption && says("pth") || *method == Method::IsedSarExemption && says("ised");
            if is_named || holds(&plain, phrases) {
                if !self.cited.contains(method) {
                    self.cited.push(*method);
                }
                cited = Some(*method);
            }
        }
        // A heading that names both countries opens neither one's part.
        cited.filter(|&method| !(method.is_canadian() && says("fcc usa kdb")))
    }
}
