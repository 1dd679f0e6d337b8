//! Values that are no strings, as text.

use ::parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type as Physical};
use ::parquet::schema::types::ColumnDescriptor;
use chrono::{DateTime, NaiveTime};

use super::columns::Kind;
use crate::json::without_zero_fraction;

/// The Julian day of 1970-01-01.
const EPOCH_DAY: i64 = 2_440_588;
const DAY: i64 = 24 * 60 * 60;
const BILLION: i64 = 1_000_000_000;

fn whole(value: &[u8]) -> Option<i64> {
    value
        .try_into()
        .map(i64::from_ne_bytes)
        .or(value.try_into().map(i32::from_ne_bytes).map(i64::from))
        .ok()
}

/// `None` unless it is a whole number or a UUID.
pub fn id_text(value: &[u8], kind: Kind) -> Option<String> {
    Some(match kind {
        // Polars writes these, and unlike a decimal, from the low byte up.
        Kind::Signed if value.len() == 16 => i128::from_le_bytes(*value.first_chunk()?).to_string(),
        Kind::Unsigned if value.len() == 16 => {
            u128::from_le_bytes(*value.first_chunk()?).to_string()
        }
        Kind::Signed => whole(value)?.to_string(),
        Kind::Unsigned if value.len() == 4 => (whole(value)? as u32).to_string(),
        Kind::Unsigned => (whole(value)? as u64).to_string(),
        Kind::Uuid => uuid(value),
        _ => return None,
    })
}

pub fn uuid(value: &[u8]) -> String {
    let dash = |at| if matches!(at, 4 | 6 | 8 | 10) { "-" } else { "" };
    value.iter().enumerate().map(|(at, byte)| format!("{}{byte:02x}", dash(at))).collect()
}

/// `None` for a type that has no usual spelling, or bytes that are not UTF-8.
pub fn text(value: &[u8], kind: Kind, column: &ColumnDescriptor) -> Option<String> {
    match kind {
        Kind::String | Kind::Binary | Kind::Variant | Kind::VariantKeys
            if column.physical_type() == Physical::BYTE_ARRAY =>
        {
            return str::from_utf8(value).ok().map(Into::into);
        }
        Kind::Boolean | Kind::Other => {}
        _ => return id_text(value, kind),
    }
    let unless_nan = |text: String| if text == "NaN" { String::new() } else { text };
    match (column.physical_type(), column.converted_type(), column.logical_type_ref()) {
        (Physical::BOOLEAN, ..) => Some((value != [0]).to_string()),
        (Physical::FLOAT, ..) => {
            Some(unless_nan(f32::from_ne_bytes(value.try_into().ok()?).to_string()))
        }
        (Physical::DOUBLE, ..) => {
            Some(unless_nan(f64::from_ne_bytes(value.try_into().ok()?).to_string()))
        }
        (.., Some(LogicalType::Float16)) => {
            Some(unless_nan(half(u16::from_le_bytes(value.try_into().ok()?))))
        }
        (Physical::INT96, ..) => {
            let word =
                |at: usize| Some(u32::from_ne_bytes(value.get(at..at + 4)?.try_into().ok()?));
            let nanos = i64::from(word(4)?) << 32 | i64::from(word(0)?);
            moment((i64::from(word(8)?) - EPOCH_DAY) * DAY + nanos / BILLION, nanos % BILLION)
        }
        (Physical::INT32 | Physical::INT64, ConvertedType::DECIMAL, _) => {
            decimal(whole(value)?.into(), column.type_scale())
        }
        (_, ConvertedType::DECIMAL, _) if value.len() <= size_of::<i128>() => {
            let sign = -i128::from(*value.first()? >= 0x80);
            decimal(
                value.iter().fold(sign, |sum, &byte| sum << 8 | i128::from(byte)),
                column.type_scale(),
            )
        }
        (_, ConvertedType::DATE, _) => moment(whole(value)?.checked_mul(DAY)?, 0),
        (_, ConvertedType::TIMESTAMP_MILLIS, _) => timestamp(whole(value)?, 1000),
        (_, ConvertedType::TIMESTAMP_MICROS, _) => timestamp(whole(value)?, 1_000_000),
        (.., Some(LogicalType::Timestamp(timed))) => {
            timestamp(whole(value)?, per_second(timed.unit))
        }
        _ => None,
    }
}

/// A float of 16 bits, with the fewest decimals that tell it from its neighbours.
fn half(bits: u16) -> String {
    let exponent = i32::from(bits >> 10 & 31);
    let fraction = bits & 1023;
    let step = 2_f64.powi(exponent.max(1) - 25);
    let size = match exponent {
        0 => f64::from(fraction) * step,
        31 if fraction == 0 => f64::INFINITY,
        31 => f64::NAN,
        _ => f64::from(fraction | 1024) * step,
    };
    let number = if bits >> 15 == 0 { size } else { -size };
    let is_near =
        |text: &String| text.parse().is_ok_and(|read: f64| (read - number).abs() < step / 2.0);
    (0..9)
        .map(|decimals| format!("{number:.decimals$}"))
        .find(is_near)
        .unwrap_or_else(|| number.to_string())
}

fn per_second(unit: TimeUnit) -> i64 {
    match unit {
        TimeUnit::MILLIS => 1000,
        TimeUnit::MICROS => 1_000_000,
        TimeUnit::NANOS => BILLION,
    }
}

pub fn timestamp(ticks: i64, per_second: i64) -> Option<String> {
    moment(ticks.div_euclid(per_second), ticks.rem_euclid(per_second) * (BILLION / per_second))
}

/// Midnight is only a date, since that is how pandas keeps dates.
pub fn moment(seconds: i64, nanos: i64) -> Option<String> {
    let moment = DateTime::from_timestamp(seconds, nanos.try_into().ok()?)?.naive_utc();
    Some(if moment.time() == NaiveTime::MIN {
        moment.date().to_string()
    } else {
        moment.to_string()
    })
}

pub fn decimal(unscaled: i128, scale: i32) -> Option<String> {
    let unit = 10_u128.checked_pow(scale.try_into().ok()?)?;
    let size = unscaled.unsigned_abs();
    let sign = if unscaled < 0 { "-" } else { "" };
    let width = scale as usize;
    Some(without_zero_fraction(&format!("{sign}{}.{:0width$}", size / unit, size % unit)).into())
}
