//! Dates and times, checked against the calendar as RFC 3339 asks.
//!
//! The token's pattern has checked the shape of the text, so each field is at a known place.

use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;

pub enum Datetime {
    Offset(Date, Time, Offset),
    Local(Date, Time),
    Date(Date),
    Time(Time),
}

pub struct Date {
    year: u32,
    month: u32,
    day: u32,
}

pub struct Time {
    hour: u32,
    minute: u32,
    second: u32,
    nanosecond: u32,
}

pub struct Offset {
    minutes_east: i32,
}

impl Datetime {
    pub fn read(text: &str) -> Result<Datetime, String> {
        if &text[2..3] == ":" {
            return Ok(Datetime::Time(Time::read(text)?));
        }
        let date = Date::read(text)?;
        let Some(rest) = text.get("1979-05-27T".len()..) else {
            return Ok(Datetime::Date(date));
        };
        let Some(zone) = rest.find(['Z', 'z', '+', '-']) else {
            return Ok(Datetime::Local(date, Time::read(rest)?));
        };
        let (time, offset) = (Time::read(&rest[..zone])?, Offset::read(&rest[zone..])?);
        // Without an offset, any minute might be the one that has a leap second.
        if time.second == 60 && !ends_a_month_in_utc(&date, &time, &offset) {
            return Err("a leap second must be the last second of a month in UTC".to_owned());
        }
        Ok(Datetime::Offset(date, time, offset))
    }
}

impl Date {
    fn read(text: &str) -> Result<Date, String> {
        let year = number(text[..4].bytes());
        let month = field("month", &text[5..7], 1..=12)?;
        let day = field("day", &text[8..10], 1..=days_in_month(year, month))?;
        Ok(Date { year, month, day })
    }
}

impl Time {
    fn read(text: &str) -> Result<Time, String> {
        // TOML says to cut off the digits that do not fit, and not to round.
        let fraction = text.split_once('.').map_or("", |(_, digits)| digits);
        Ok(Time {
            hour: field("hour", &text[..2], 0..=23)?,
            minute: field("minute", &text[3..5], 0..=59)?,
            second: field("second", &text[6..8], 0..=60)?,
            nanosecond: number(fraction.bytes().chain([b'0'; 9]).take(9)),
        })
    }
}

impl Offset {
    fn read(text: &str) -> Result<Offset, String> {
        if text.eq_ignore_ascii_case("Z") {
            return Ok(Offset { minutes_east: 0 });
        }
        let hours = field("offset's hour", &text[1..3], 0..=23)?;
        let minutes = field("offset's minute", &text[4..6], 0..=59)?;
        let sign = if text.starts_with('-') { -1 } else { 1 };
        Ok(Offset { minutes_east: sign * (hours * 60 + minutes) as i32 })
    }
}

fn number(digits: impl Iterator<Item = u8>) -> u32 {
    digits.fold(0, |number, digit| number * 10 + u32::from(digit - b'0'))
}

fn field(name: &str, digits: &str, range: RangeInclusive<u32>) -> Result<u32, String> {
    let value = number(digits.bytes());
    if !range.contains(&value) {
        let (least, most) = range.into_inner();
        return Err(format!("the {name} must be from {least:02} to {most}, and not {digits}"));
    }
    Ok(value)
}

fn days_in_month(year: u32, month: u32) -> u32 {
    let is_leap_year = year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 });
    match month {
        2 if is_leap_year => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

fn ends_a_month_in_utc(date: &Date, time: &Time, offset: &Offset) -> bool {
    const DAY: u32 = 24 * 60;
    let minutes_into_month = (date.day - 1) * DAY + time.hour * 60 + time.minute;
    let next_minute = (minutes_into_month + 1).checked_add_signed(-offset.minutes_east);
    // East of Greenwich, the next month has already begun.
    next_minute == Some(0) || next_minute == Some(days_in_month(date.year, date.month) * DAY)
}

impl Display for Date {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl Display for Time {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        match self.nanosecond {
            0 => Ok(()),
            nanos if nanos % 1_000_000 == 0 => write!(out, ".{:03}", nanos / 1_000_000),
            nanos if nanos % 1_000 == 0 => write!(out, ".{:06}", nanos / 1_000),
            nanos => write!(out, ".{nanos:09}"),
        }
    }
}

impl Display for Offset {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let sign = if self.minutes_east < 0 { '-' } else { '+' };
        match self.minutes_east.abs() {
            0 => write!(out, "Z"),
            minutes => write!(out, "{sign}{:02}:{:02}", minutes / 60, minutes % 60),
        }
    }
}
