//! The words that forecasters use in the names of columns, in many languages, in lower case and without accents.

/// A list of spellings, separated by spaces. A spelling that ends in `*` also matches inside a longer word, for
/// compounds.
#[derive(Clone, Copy)]
pub(crate) struct Words(&'static str);

/// The length in bytes of the shortest spelling that ends in `*`.
const SHORTEST_PART: usize = 4;

impl Words {
    pub fn contains(self, word: &str) -> bool {
        let mut parts = self.0.match_indices('*').filter_map(|(end, _)| self.0[..end].rsplit(' ').next());
        self.lists(word) || word.len() >= SHORTEST_PART && parts.any(|part| word.contains(part))
    }

    /// Whether the word is one of the spellings, and not merely a compound with one.
    pub fn lists(self, word: &str) -> bool {
        // Each heading meets most lists several times, and a plain search rules out nearly all of them quickly.
        self.0.contains(word) && self.0.split(' ').any(|known| known.trim_end_matches('*') == word)
    }
}

pub(crate) const TIME: Words = Words(
    "date dates datetime* timestamp* time times dt dtg ts day datum* zeit zeitpunkt* zeitstempel termin tag jour fecha* \
     dia data giorno dato dag dygn tid tijd czas pvm paiva paivamaara aika tarih datahora dataora dateheure ymd ymdh yyyymmdd* \
     aaaammjj* jjjjmmtt* unixtime epoch dttm дата время 日期 时间 日付 日時 年月日 날짜 ημερομηνια",
);
pub(crate) const VALID: Words = Words(
    "valid validity validdate* validtime* validdtg vdate vtime vt vd verif verification verifying verifdate target \
     targetdate obsdate obstime end gultig* gueltig* validite valida valido validez validita geldig* representativt",
);
pub(crate) const ISSUE: Words = Words(
    "issue* init initial* initdate inittime idate itime fcdate fcdtg fcstdate run rundate runtime base basedate basetime \
     ref reference reftime refdate analysis analyse start startdate starttime startzeit cycle origin datadate datatime \
     lauf modelllauf ausgabe* reseau emission emision emissione emissao inicio pasada corrida",
);
pub(crate) const FORECAST: Words = Words(
    "forecast* fcst* fc fct pred prediction predicted vorhersage* prognose* prevision* previsao pronostico prediccion \
     verwachting prognoza prognos ennuste прогноз 预报 予報",
);
/// Words for dates that are about the file and not about the weather.
pub(crate) const BOOKKEEPING: Words =
    Words("created creation updated modified retrieved downloaded exported inserted ingested processed loaded");
/// Words for dates that tell when something happened, and not which time a row is for.
pub(crate) const EVENT: Words = Words("peak sunrise sunset change changed installed opened closed");
pub(crate) const YEAR: Words = Words("year yr yyyy yy jahr annee an ano anno jaar rok ar vuosi год 年");
pub(crate) const MONTH: Words =
    Words("month mon mo mm monat mois mes mese maand miesiac manad maned kuukausi kk месяц 月");
pub(crate) const DAY: Words = Words("day dy dd tag jour dia giorno dag dzien paiva pv день 日");
pub(crate) const HOUR: Words = Words(
    "hour hr hh hhmm utc time stunde uhrzeit zeit heure hora ora uur tijd godzina timme klo saat час время validhour \
     inithour runhour validtime datatime validitytime cycle run lauf reseau",
);
pub(crate) const MINUTE: Words = Words("minute minutes min mi mm mn minuto");
pub(crate) const LEAD: Words = Words(
    "lead leads leadtime* leadhour* leadh leadday* leadweek* leadmonth* forecastmonth lt ldt step steps endstep fcstep horizon* horizont* fhr fh \
     fhour fxx fchour fchr fcsthour fcsthr forecasthour* forecasthr* forecastperiod forecastrange fcrange forecastday tau offset \
     ahead hoursahead daysahead projection timedelta vorhersagezeit vorhersagestunde* vorhersageschritt vorlauf* \
     prognosezeit schritt echeance* plazo alcance scadenza anticipo antecedencia termijn wyprzedzenie \
     заблаговременность 时效",
);
/// Words that mean a lead time in some files, and a date or an hour in others.
pub(crate) const PERHAPS_LEAD: Words = Words("forecasttime fcsttime fctime ft range hours");

pub(crate) const STATION: Words = Words(
    "station* stat statid stn stnid stid sta staid sid indicativo site siteid sitename location* loc locid place city town airport \
     icao wmo wmoid wigos synop gauge point standort* ort stadt messstelle* lieu ville poste estacion* estacao lugar \
     ciudad localidad stazione localita plaats locatie stacja stasjon asema stanice istasyon станция пункт 站点 站号 地点",
);
pub(crate) const PERHAPS_STATION: Words = Words("id name code nom nombre nome naam kennung ident identifier");
pub(crate) const LATITUDE: Words = Words("lat lats latitud* breite breitengrad geobreite широта");
pub(crate) const LONGITUDE: Words = Words("lon lons long lng longitud* lange laenge langengrad geolaenge долгота");
pub(crate) const HEIGHT: Words =
    Words("elev elevation elv alt altitud* height hgt hohe hoehe stationshohe stationshoehe hojd hoogte");
pub(crate) const PLACE: Words = Words(
    "elev elevation alt altitud* height hgt hohe hoehe stationshohe stationshoehe seehohe hauteur altura quota hoogte \
     orog orography easting northing level levelist distance dist x y z высота",
);

pub(crate) const OBSERVATION: Words = Words(
    "obs ob observ* osserva* beob beobacht* messung messwert* gemessen* measure* mesure mesuree medido medida medicion \
     misura misurato waarneming* waargenomen gemeten meting obserwac* pomiar havainto pozorovani gozlem actual actuals \
     truth наблюд* факт 观测* 観測* 实况 관측*",
);
/// Words that mean the observation, unless another column names it more plainly.
pub(crate) const PERHAPS_OBSERVATION: Words = Words(
    "o y true ytrue target real reel ist istwert verif verification verifying analysis analyse reanalysis reference ref \
     outcome realised realized metar",
);

pub(crate) const MEMBER_NAME: Words = Words(
    "member* mem mbr ens ensemble ensembles ensmember ensnum number realization realisation perturbation* pert model modell modele \
     modelo modello mitglied* membre miembro membro lid scenario source run sample draw",
);
/// Words that, before a number in a file's name, can only mean a member.
pub(crate) const MEMBER_FILE: Words = Words(
    "member* mem memb mbr mb ens ensemble ensmem realization realisation pert perturbation perturbed gec gep cf pf \
     trace mitglied membre miembro",
);
pub(crate) const VALUE: Words = Words("value values val wert valeur valor valore waarde wartosc varde verdi значение");
pub(crate) const VARIABLE_NAME: Words =
    Words("variable var varname param parameter parametre parametro element quantity field shortname grosse key");
pub(crate) const CONTROL: Words =
    Words("ctrl ctl cntrl* cntl control* kontroll* cf hres highres det detfc determinist* oper operational hauptlauf");

/// Models that stand as one member each in an ensemble of several.
pub(crate) const MODEL: Words = Words(
    "model ecmwf ifs aifs gfs gefs nam hrrr icon cosmo ukmo ukv gem cmc jma arome arpege aladin harmonie meps wrf access",
);
pub(crate) const PROBABILITY: Words = Words("prob probability pop poe chance exceedance gt");
pub(crate) const OLDER_RUN: Words = Words("previous prev lag lagged older old yesterday persistence vortag vorlauf");
pub(crate) const ZONE: Words = Words("tz tzone timezone zeitzone utcoffset utcoffsetseconds gmtoffset tzoffset");
pub(crate) const UNIT: Words = Words("unit units einheit enhet unite unidad eenheid uom");

pub(crate) const STATISTIC: Words = Words(
    "mean ensmean emean fcmean avg ave average ensavg median ensmedian sd std stdev stddev enssd ensstd sigma spread \
     ensspread spr sprd geavg gespr var ensvar variance min ensmin minimum max ensmax maximum iqr range lower upper quantile percentile pct prob probability \
     pop pit crps bias error err rmse mae rank anomaly clim climatology mittel mittelwert* ensemblemittel streuung \
     standardabw* moyenne ecart media promedio desviacion gemiddelde srednia среднее",
);
pub(crate) const MEAN: Words = Words(
    "mean em ensmean emean fcmean avg ave average ensavg geavg mittel mittelwert ensemblemittel moyenne media promedio \
     gemiddelde srednia среднее",
);
pub(crate) const SPREAD: Words = Words(
    "sd es std stdev stddev enssd ensstd sigma spread ensspread spr gespr streuung standardabw* ecart desviacion",
);
pub(crate) const VARIANCE: Words = Words("var ensvar variance");
pub(crate) const QUANTILE: Words = Words("quantile quantiles percentile percentiles quantil perzentil pctl");
pub(crate) const MEDIAN: Words = Words("median ensmedian");
/// Words that stand before the level of a quantile.
pub(crate) const LEVEL: Words = Words("q p pct pctl quant quantile percentile quantil perzentil");
/// Words that announce the chance of a threshold. `ABOVE` and `BELOW` say which side of it is meant.
pub(crate) const CHANCE: Words = Words("p pr prob probability chance pop");
pub(crate) const ABOVE: Words = Words("> ≥ above over gt ge exceed exceeds exceeding exceedance poe greater");
pub(crate) const BELOW: Words = Words("< ≤ below under lt le cdf less");
/// Words for a column that names whose forecast a row is.
pub(crate) const FORECASTER: Words =
    Words("model modell modele modelo modello method methode team forecaster system provider algorithm source");
/// Words by which a statistic's name says that it is the ensemble's own.
pub(crate) const ENSEMBLE: Words = Words("ens ensemble eps member members raw fc fcst forecast pred prediction");
pub(crate) const FAMILY: Words = Words("family distribution dist distr");
/// Families of distributions that cannot be read, and must not pass for the normal one.
pub(crate) const OTHER_FAMILY: Words = Words(
    "weibull beta student studentt gumbel laplace poisson nbinom negbin binomial exponential cauchy pareto gpd jsu \
     skewnormal skewnorm loglogistic rayleigh",
);
/// Words that make another family of the one that follows them.
pub(crate) const FAMILY_MODIFIER: Words = Words("log trunc truncated censored shifted skew half inverse folded");
/// Words for columns that label or count rows.
pub(crate) const LABEL: Words = Words(
    "id index idx row rowid rownames unnamed no nr num n count size nmembers nens flag flags qc qn quality qualitat* kvalitet ind indicator attributes status \
     code type doy yday julian week weekday season minute second weight version network region country unit units comment \
     note notes remark bemerkung",
);

pub(crate) const WIND: Words = Words(
    "wind winds windspeed* windspd windgust* windgeschw* wspd wsp ws wspeed maxwsp maxwind sfcwind sfcwindmax gust gusts gst \
     ff fx fg s10m g10m 10si si10 10fg boe boen windboe* boenvorhersage vent rafale rafales viento racha vento raffica \
     windsnelheid* windstoot wiatr vind vindhastighet* tuuli ветер ветра 风速 風速",
);
pub(crate) const PRECIPITATION: Words = Words(
    "precip* prec prcp pcp apcp pcpn accpcp ppt tp pr prate* rr rrr qpf rain rainfall* niederschlag* regen pluie pluies lluvia \
     pioggia chuva neerslag* opad opady nedbor nederbord* sade осадки осадков 降水*",
);
pub(crate) const TEMPERATURE: Words = Words(
    "temperat* temp tmp t2 t2m 2t tas tasmax tasmin tmax tmin tmean tavg tair airtemp drybulb* tt ttt mx2t mn2t lampotila \
     температур* 气温 気温",
);
pub(crate) const HUMIDITY: Words = Words("humidity rh rh2m relhum* hurs luftfeucht* feuchte humidite humedad");
pub(crate) const CLOUD: Words = Words("cloud* tcc tcdc clt bewolkung bewoelkung nebulosite");
pub(crate) const RADIATION: Words =
    Words("radiation irradiance shortwave longwave ssrd rsds ghi dswrf dlwrfsfc dswrfsfc globalstrahlung*");
pub(crate) const FLOW: Words = Words("discharge streamflow flow inflow dis24 abfluss* caudal");
pub(crate) const OTHER_QUANTITY: Words = Words(
    "direction dir winddir* wdir wd windrichtung* dewpoint dew d2m 2d td td2m taupunkt* pressure pres slp msl mslp pmsl \
     luftdruck* druck pression presion sunshine snow* visibility cape geopotential* u10 v10 10u 10v u10m v10m soil \
     evapo* weather ugrd vgrd eastward northward component richting* windrichting* vindriktning* wetb wetbulb* bulb grass \
     dauwpunt* daggpunkt* duration duur period dewp dwpt dwpf wtmp spfh pressfc",
);
/// Words that turn humidity, cloud or radiation into another quantity, as in "cloud base".
pub(crate) const UNBOUNDED_FORM: Words = Words("specific absolute base top height ceiling type water net");
/// Words that belong to a variable's name when they stand next to it.
pub(crate) const QUANTIFIER: Words = Words(
    "speed max min mean sum total daily hourly air surface relative apparent cover point accum probability code component of river \
     dry",
);

/// Weather services' codes for wind. Like the other codes, they are too short to trust anywhere but in a station's
/// file.
pub(crate) const WIND_CODE: Words = Words("wdsp sknt sped spd awnd wsf wpgt mxspd fm fh fhx fxx fkl fu hm hg velmedia");
pub(crate) const PRECIPITATION_CODE: Words = Words("rsk rs r1 rws rre rka p01i p01m");
pub(crate) const TEMPERATURE_CODE: Words = Words("t ta tg tn tx tm tmk tnk txk tre tmed maxtp mintp tmpf tmpc atmp");

pub(crate) const GUST: Words =
    Words("gust* gst windgust* boe boen windboe* rafale* racha raffica windstoot fxx wpgt hg g10m 10fg");
pub(crate) const HIGHEST: Words =
    Words("max maxim* highest high hoogste tmax tasmax mx2t maxtp tx txk maxwsp maxwind sfcwindmax mxspd fhx");
pub(crate) const LOWEST: Words = Words("min minim* lowest low laagste tmin tasmin mn2t mintp tn tnk");
pub(crate) const AVERAGE: Words = Words("mean average avg tavg tmean tg tmk tmed mittel* gemiddelde*");
/// Words for a form of a variable that stations do not usually measure.
pub(crate) const UNUSUAL_FORM: Words = Words("surface skin apparent feels hpa convective showers");
