//! What a value means in time. Forecasts and observations can be compared only once both mean the same.

/// The stretch of time that a value stands for. Every stretch ends at the value's own time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Timing {
    Instant,
    /// The value covers a period of so many minutes, or else the step since the value before it.
    Period(Statistic, Option<u32>),
    /// The value covers all the time since its run began.
    SinceStart(Statistic),
    /// The value covers the time since the last multiple of so many minutes of lead time, where it began anew.
    Bucket(Statistic, u32),
}

/// How the weather within a stretch of time becomes one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Statistic {
    Total,
    Mean,
    Highest,
    Lowest,
}
