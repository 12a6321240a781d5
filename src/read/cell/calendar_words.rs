//! The names of months, weekdays and time zones that occur in dates, in lower case and without accents.

const MONTHS: [&str; 12] = [
    "january januar janner janvier enero gennaio janeiro januari stycznia styczen января январь",
    "february februar fevrier febrero febbraio fevereiro februari lutego luty февраля февраль",
    "march marz maerz mrz mars marzo marco maart mrt marts marca marzec марта",
    "april avril abril aprile kwietnia kwiecien апреля апрель",
    "may mai mayo maggio maio mei maja мая май",
    "june juni juin junio giugno junho czerwca czerwiec июня июнь",
    "july juli juillet julio luglio julho lipca lipiec июля июль",
    "august aout agosto augustus augusti sierpnia sierpien августа",
    "september septembre septiembre settembre setembro wrzesnia wrzesien сентября сентябрь",
    "october oktober octobre octubre ottobre outubro pazdziernika октября октябрь",
    "november novembre noviembre novembro listopada ноября ноябрь",
    "december dezember decembre diciembre dicembre dezembro desember grudnia grudzien декабря декабрь",
];

const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag \
    freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves viernes \
    sabado domingo lunedi martedi mercoledi giovedi venerdi sabato domenica maandag dinsdag woensdag donderdag vrijdag \
    zaterdag zondag";

const FILLERS: &str = "t st nd rd th er of de del at um a h uhr z utc gmt r г 年 月 日 時 时 년 월 일";

/// Zones whose abbreviation has one common meaning, with their hours east of UTC.
const ZONES: [(&str, f64); 22] = [
    ("z utc gmt ut wet", 0.0),
    ("cet mez bst west", 1.0),
    ("cest mesz eet sast", 2.0),
    ("eest msk", 3.0),
    ("awst hkt sgt", 8.0),
    ("jst kst", 9.0),
    ("acst", 9.5),
    ("aest", 10.0),
    ("acdt", 10.5),
    ("aedt", 11.0),
    ("nzst", 12.0),
    ("nzdt", 13.0),
    ("ndt", -2.5),
    ("adt brt", -3.0),
    ("nst", -3.5),
    ("edt", -4.0),
    ("est cdt", -5.0),
    ("mdt", -6.0),
    ("mst pdt", -7.0),
    ("pst akdt", -8.0),
    ("akst hdt", -9.0),
    ("hst", -10.0),
];

/// One meaning of an abbreviation that several zones share.
pub(crate) struct ZoneMeaning {
    code: &'static str,
    pub region: &'static str,
    pub hours: f64,
    /// The abbreviation that the zone has in the other half of the year.
    pub other_season: Option<&'static str>,
}

const SHARED_ZONES: [ZoneMeaning; 7] = [
    ZoneMeaning { code: "cst", region: "North America", hours: -6.0, other_season: Some("cdt") },
    ZoneMeaning { code: "cst", region: "China", hours: 8.0, other_season: None },
    ZoneMeaning { code: "ast", region: "the Atlantic", hours: -4.0, other_season: Some("adt") },
    ZoneMeaning { code: "ast", region: "Arabia", hours: 3.0, other_season: None },
    ZoneMeaning { code: "ist", region: "India", hours: 5.5, other_season: None },
    ZoneMeaning { code: "ist", region: "Ireland", hours: 1.0, other_season: Some("gmt") },
    ZoneMeaning { code: "ist", region: "Israel", hours: 2.0, other_season: None },
];

/// The number of the month, from 1, if exactly one has a name that starts with these three or more letters.
pub(super) fn month(word: &str) -> Option<u32> {
    word.chars().nth(2)?;
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| names.split(' ').any(|name| name.starts_with(word)));
    months.next().filter(|_| months.next().is_none()).map(|(number, _)| number)
}

/// Whether the word may stand in a date without changing it.
pub(super) fn is_filler(word: &str) -> bool {
    FILLERS.split(' ').any(|filler| filler == word)
        || word.len() > 1 && WEEKDAYS.split(' ').any(|d| d.starts_with(word))
}

pub(super) fn zone_minutes(word: &str) -> Option<i32> {
    ZONES.iter().find(|(names, _)| names.split(' ').any(|name| name == word)).map(|zone| (60.0 * zone.1) as i32)
}

/// The meanings of an abbreviation that several zones share. There are none for any other text.
pub(crate) fn zone_meanings(code: &str) -> impl Iterator<Item = &'static ZoneMeaning> {
    SHARED_ZONES.iter().filter(move |meaning| meaning.code.eq_ignore_ascii_case(code))
}
