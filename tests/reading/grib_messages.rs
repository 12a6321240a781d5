//! Encodes small GRIB messages for the tests. Unless a test says otherwise, the grid has 4 columns from 6 to 12 °E and
//! 3 rows from 52 to 48 °N, and its points are numbered along the rows.

pub const POINTS: usize = 12;
pub const FRANKFURT: &str = "name,latitude,longitude\nFrankfurt,50.05,8.6\n";
/// The number of the point that is nearest to Frankfurt.
pub const AT_FRANKFURT: u8 = 5;

/// A parameter's category and number, with the kind of its level and that level's value.
pub type Parameter = (u8, u8, u8, u32);
pub const TEMPERATURE: Parameter = (0, 0, 103, 2);
pub const PRECIPITATION: Parameter = (1, 8, 1, 0);

pub const ACCUMULATION: u8 = 1;
pub const MAXIMUM: u8 = 2;

const MISSING: [u8; 4] = [0xff; 4];
const HOURS: u8 = 1;
const NO_BITMAP: u8 = 255;

#[derive(Clone, Copy)]
pub enum Kind {
    Deterministic,
    Member(u8),
    Mean,
    Spread,
    Probability,
}

/// A message of edition 2, from a run in March 2021.
#[derive(Clone)]
pub struct Message {
    pub day: u8,
    pub lead: u32,
    /// The statistic of a period, and its length in hours.
    pub period: Option<(u8, u32)>,
    pub kind: Kind,
    pub parameter: Parameter,
    pub grid: Vec<u8>,
    pub representation: Vec<u8>,
    pub bitmap: Option<Vec<u8>>,
    pub data: Vec<u8>,
}

pub fn hex(text: &str) -> Vec<u8> {
    let digits: Vec<u8> = text.chars().filter_map(|digit| digit.to_digit(16)).map(|digit| digit as u8).collect();
    digits.chunks(2).map(|pair| 16 * pair[0] + pair[1]).collect()
}

/// Angles in millionths of a degree, with the sign in the highest bit.
pub fn angles(degrees: &[f64]) -> Vec<u8> {
    let bits = |angle: &f64| (angle.abs() * 1e6).round() as u32 | u32::from(*angle < 0.0) << 31;
    degrees.iter().flat_map(|angle| bits(angle).to_be_bytes()).collect()
}

/// The start of a grid's definition, up to its numbers of columns and rows, on a sphere of 6,371,229 m.
pub fn grid_start(template: u16, points: u32, [columns, rows]: [u32; 2]) -> Vec<u8> {
    let octets_per_row_length = u8::from(columns == u32::MAX);
    let (shape_of_earth, unstated_axes) = ([6], [0xff; 15]);
    let head = [&[0][..], &points.to_be_bytes(), &[octets_per_row_length; 2], &template.to_be_bytes()].concat();
    [&head[..], &shape_of_earth, &unstated_axes, &columns.to_be_bytes(), &rows.to_be_bytes()].concat()
}

/// What follows the start of a grid along parallels. Only a Gaussian grid needs `parallels`.
pub fn corners(first: [f64; 2], last: [f64; 2], parallels: u32, scanning: u8) -> Vec<u8> {
    let (basic_angle, flags) = ([0; 4], [0]);
    [
        &basic_angle[..],
        &MISSING,
        &angles(&first),
        &flags,
        &angles(&last),
        &MISSING,
        &parallels.to_be_bytes(),
        &[scanning],
    ]
    .concat()
}

pub fn regular_grid(first: [f64; 2], last: [f64; 2], scanning: u8) -> Vec<u8> {
    [grid_start(0, POINTS as u32, [4, 3]), corners(first, last, 0, scanning)].concat()
}

/// The representation of values that are `reference` plus a packed number of `bits` bits.
pub fn representation(template: u16, count: usize, reference: f32, bits: u8) -> Vec<u8> {
    let (scales, is_integer) = ([0; 4], 0);
    [&(count as u32).to_be_bytes()[..], &template.to_be_bytes(), &reference.to_be_bytes(), &scales, &[bits, is_integer]]
        .concat()
}

fn section(number: u8, contents: &[u8]) -> Vec<u8> {
    [&(contents.len() as u32 + 5).to_be_bytes()[..], &[number], contents].concat()
}

impl Message {
    /// A temperature whose value at each point is `reference` plus the point's number.
    pub fn new(day: u8, lead: u32, kind: Kind, reference: f32) -> Self {
        Self {
            day,
            lead,
            period: None,
            kind,
            parameter: TEMPERATURE,
            grid: regular_grid([52.0, 6.0], [48.0, 12.0], 0),
            representation: representation(0, POINTS, reference, 8),
            bitmap: None,
            data: (0..POINTS as u8).collect(),
        }
    }

    /// A message whose values are the numbers of its points, in a parameter that is not converted.
    pub fn numbered() -> Self {
        const CAPE: Parameter = (7, 6, 1, 0);
        Self { parameter: CAPE, ..Self::new(12, 24, Kind::Member(1), 0.0) }
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.with_fields(&[])
    }

    /// The message with the fields of others after its own, all on its grid.
    pub fn with_fields(&self, others: &[Self]) -> Vec<u8> {
        let (centre_and_tables, start_of_forecast, time_and_status) = ([0, 7, 0, 0, 2, 1], [1], [0, 0, 0, 0, 1]);
        let date = [&2021u16.to_be_bytes()[..], &[3, self.day]].concat();
        let identification = [&centre_and_tables[..], &start_of_forecast, &date, &time_and_status].concat();
        let fields: Vec<u8> = [self].into_iter().chain(others).flat_map(Self::field).collect();
        let body = [section(1, &identification), section(3, &self.grid), fields].concat();
        [b"GRIB\0\0\0\x02", &(body.len() as u64 + 20).to_be_bytes(), &body[..], b"7777"].concat()
    }

    fn field(&self) -> Vec<u8> {
        let bitmap = self.bitmap.clone().unwrap_or(vec![NO_BITMAP]);
        [section(4, &self.product()), section(5, &self.representation), section(6, &bitmap), section(7, &self.data)]
            .concat()
    }

    fn product(&self) -> Vec<u8> {
        let (of_instant, of_period, ensemble): (u16, u16, Vec<u8>) = match self.kind {
            Kind::Deterministic => (0, 8, vec![]),
            Kind::Member(number) => (1, 11, vec![3, number, 10]),
            Kind::Mean => (2, 12, vec![0, 10]),
            Kind::Spread => (2, 12, vec![4, 10]),
            Kind::Probability => (5, 9, vec![]),
        };
        let template = if self.period.is_some() { of_period } else { of_instant };
        let (category, number, level_kind, level) = self.parameter;
        let start = self.lead - self.period.map_or(0, |(_, hours)| hours);
        let (processes_and_cutoff, no_second_level) = ([0; 6], [0xff; 6]);
        let head = [&[0, 0][..], &template.to_be_bytes(), &[category, number], &processes_and_cutoff].concat();
        let level = [&[level_kind, 0][..], &level.to_be_bytes(), &no_second_level].concat();
        let period = self.period.map_or(Vec::new(), |(statistic, hours)| {
            let (end, one_period, no_increment) = ([0; 7], [1, 0, 0, 0, 0], [0xff, 0, 0, 0, 0]);
            [&end[..], &one_period, &[statistic, 2, HOURS], &hours.to_be_bytes(), &no_increment].concat()
        });
        [&head[..], &[HOURS], &start.to_be_bytes(), &level, &ensemble, &period].concat()
    }
}

/// A message of edition 1 from ECMWF's run of 12 March 2021. The value at each point is 256 plus its number, times ten
/// to the power of minus `decimals`.
pub fn edition_1(parameter: u8, lead: u8, member: u8, decimals: u8) -> Vec<u8> {
    let with_length = |contents: Vec<u8>| [&(contents.len() as u32 + 3).to_be_bytes()[1..], &contents].concat();
    let (table_to_flags, surface, run) = ([128, 98, 0, 255, 0x80], [1, 0, 0], [21, 3, 12, 0, 0]);
    let (step, century_to_scale) = ([HOURS, lead, 0, 0, 0, 0, 0], [21, 0, 0, decimals]);
    let control_or_perturbed = if member == 0 { 10 } else { 11 };
    let extension = [&[0; 12][..], &[1, 1, control_or_perturbed, 4, 11], b"0001", &[member, 51, 0]].concat();
    let product = [&table_to_flags[..], &[parameter], &surface, &run, &step, &century_to_scale, &extension].concat();
    let grid = hex("00 ff 00 0004 0003 00cb20 001770 80 00bb80 002ee0 07d0 07d0 00 00000000");
    let data = [hex("08 0000 43100000 08"), (0..POINTS as u8).collect(), vec![0]].concat();
    let body = [with_length(product), with_length(grid), with_length(data)].concat();
    [b"GRIB", &(body.len() as u32 + 12).to_be_bytes()[1..], &[1], &body, b"7777"].concat()
}

/// Messages whose value at each point is the square of its number. ecCodes compressed the first two.
pub fn compressed() -> [Message; 3] {
    let packed = |template, options: &str, data: &str| {
        let mut representation = [representation(template, POINTS, 0.0, 8), hex(options)].concat();
        const BINARY_SCALE: std::ops::Range<usize> = 10..12;
        representation[BINARY_SCALE].copy_from_slice(&hex("8001"));
        Message { representation, data: hex(data), ..Message::numbered() }
    };
    let ccsds = "8014884102020100400fffffa0a492490000000000000000";
    let jpeg_2000 = "ff4fff510029000000000004000000030000000000000000000000040000000300000000000000000001070101\
        ff52000c00000001000104040001ff5c00074040484850ff90000a0000000000220001ff93\
        df80280650824a91c3ea0487d4040fd20748093fffd9";
    let png = "89504e470d0a1a0a0000000d4948445200000004000000030800000000919ff11a0000001749444154\
        789c636060e210625030f24862685874e213000eab03f5e866821c0000000049454e44ae426082";
    [packed(42, "0e 20 0080", ccsds), packed(40, "00 ff", jpeg_2000), packed(41, "", png)]
}

/// A message with second differences in three groups of four. The second starts with a missing value, and the third
/// is missing as a whole.
pub fn complex() -> Message {
    let groups = hex("01 01 ffffffff ffffffff 00000003 00 02 00000004 01 00000004 00 02 01");
    let representation = [representation(3, POINTS, 0.0, 4), groups].concat();
    Message { representation, data: hex("000102 00f0 20 c1"), ..Message::numbered() }
}
