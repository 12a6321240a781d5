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
const ZONES: [(&str, i32); 9] = [
    ("z utc gmt ut wet", 0),
    ("cet mez bst west", 1),
    ("cest mesz eet", 2),
    ("eest msk", 3),
    ("edt", -4),
    ("est cdt", -5),
    ("mdt", -6),
    ("mst pdt", -7),
    ("pst", -8),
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

pub(super) fn zone_hours(word: &str) -> Option<i32> {
    ZONES.iter().find(|(names, _)| names.split(' ').any(|name| name == word)).map(|zone| zone.1)
}
