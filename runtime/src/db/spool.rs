//! A list of rows that moves to a temporary file when it grows, so that memory stays flat.

use std::fs::File;
use std::os::unix::fs::FileExt;

use endexec_lang::error::{Error, Result};
use endexec_lang::value::{DateTime, IntervalDs, Number, TimestampTz, Value, Zone};

use super::failure::{Failure, internal};

/// About how many bytes of rows are held before they are written out.
const PAGE_BYTES: usize = 512 * 1024;

/// Rows of one width, holding scalars.
#[derive(Default)]
pub struct Spool {
    width: usize,
    rows: usize,
    /// The rows after the last page.
    tail: Vec<Value>,
    tail_bytes: usize,
    pages: Vec<Page>,
    file: Option<File>,
    /// The page that was read last, by its index.
    loaded: Option<(usize, Vec<Value>)>,
}

/// Where a page ends, which is where the next one starts.
#[derive(Clone, Copy, Default)]
struct Page {
    end_row: usize,
    end_byte: u64,
}

fn io_error(error: std::io::Error) -> Error {
    let failure =
        if error.kind() == std::io::ErrorKind::StorageFull { Failure::DiskFull } else { Failure::InputOutput };
    failure.because(format_args!("the temporary file of a cursor: {error}"))
}

impl Spool {
    pub fn len(&self) -> usize {
        self.rows
    }

    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    pub fn push(&mut self, row: &[Value]) -> Result<()> {
        if self.tail_bytes >= PAGE_BYTES {
            self.write_page()?;
        }
        let extra = |value: &Value| match value {
            Value::Text(text) => text.len(),
            Value::Raw(bytes) => bytes.len(),
            _ => 0,
        };
        self.tail_bytes += size_of_val(row) + row.iter().map(extra).sum::<usize>();
        self.tail.extend_from_slice(row);
        (self.width, self.rows) = (row.len(), self.rows + 1);
        Ok(())
    }

    /// Fills `row` with the row at `index`, from 0, and says whether there is one.
    pub fn read(&mut self, index: usize, row: &mut Vec<Value>) -> Result<bool> {
        row.clear();
        if index >= self.rows {
            return Ok(false);
        }
        let page: usize = self.pages.partition_point(|page| page.end_row <= index);
        let (start, width): (usize, usize) = ((index - self.start_of(page).end_row) * self.width, self.width);
        let values: &[Value] = if page == self.pages.len() { &self.tail } else { self.load(page)? };
        row.extend_from_slice(&values[start..start + width]);
        Ok(true)
    }

    fn start_of(&self, page: usize) -> Page {
        self.pages[..page].last().copied().unwrap_or_default()
    }

    fn write_page(&mut self) -> Result<()> {
        let mut bytes: Vec<u8> = Vec::with_capacity(self.tail_bytes);
        self.tail.iter().try_for_each(|value| encode(value, &mut bytes))?;
        let start: u64 = self.start_of(self.pages.len()).end_byte;
        let file: &File = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile().map_err(io_error)?),
        };
        file.write_all_at(&bytes, start).map_err(io_error)?;
        self.pages.push(Page { end_row: self.rows, end_byte: start + bytes.len() as u64 });
        self.tail.clear();
        self.tail_bytes = 0;
        Ok(())
    }

    fn load(&mut self, page: usize) -> Result<&[Value]> {
        let values: Vec<Value> = match self.loaded.take() {
            Some((loaded, values)) if loaded == page => values,
            _ => {
                let start: u64 = self.start_of(page).end_byte;
                let mut bytes: Vec<u8> = vec![0; (self.pages[page].end_byte - start) as usize];
                self.file.iter().try_for_each(|file| file.read_exact_at(&mut bytes, start)).map_err(io_error)?;
                let mut rest: &[u8] = &bytes;
                let values: Option<Vec<Value>> =
                    std::iter::from_fn(|| (!rest.is_empty()).then(|| decode(&mut rest))).collect();
                values.ok_or_else(|| Failure::Damaged.because("the temporary file of a cursor"))?
            }
        };
        Ok(&self.loaded.insert((page, values)).1)
    }
}

/// A tag, a length, and that many bytes.
fn encode(value: &Value, out: &mut Vec<u8>) -> Result<()> {
    let mut put = |tag: u8, parts: &[&[u8]]| {
        out.push(tag);
        out.extend((parts.iter().map(|part| part.len()).sum::<usize>() as u32).to_le_bytes());
        parts.iter().for_each(|part| out.extend_from_slice(part));
    };
    match value {
        Value::Null => put(0, &[]),
        Value::Boolean(truth) => put(1, &[&[u8::from(*truth)]]),
        Value::Number(number) => put(2, &[&number.to_oracle_bytes()]),
        Value::Float(float) => put(3, &[&float.to_le_bytes()]),
        Value::Double(double) => put(4, &[&double.to_le_bytes()]),
        Value::Text(text) => put(5, &[text.as_bytes()]),
        Value::Raw(bytes) => put(6, &[bytes]),
        Value::Date(date) => put(7, &[&date.seconds().to_le_bytes()]),
        Value::Timestamp(time) => put(8, &[&time.seconds().to_le_bytes(), &time.nanosecond().to_le_bytes()]),
        Value::TimestampTz(time) => {
            let utc: DateTime = time.utc()?;
            put(
                9,
                &[&utc.seconds().to_le_bytes(), &utc.nanosecond().to_le_bytes(), time.zone().to_string().as_bytes()],
            );
        }
        Value::IntervalYm(months) => put(10, &[&months.to_le_bytes()]),
        Value::IntervalDs(span) => put(11, &[&span.nanos().to_le_bytes()]),
        Value::Record(_) | Value::Collection(_) | Value::Handle(_) => {
            return Err(internal("a row holds more than scalars"));
        }
    }
    Ok(())
}

fn decode(rest: &mut &[u8]) -> Option<Value> {
    let (&tag, after) = rest.split_first()?;
    let (length, after) = after.split_first_chunk()?;
    let bytes: &[u8];
    (bytes, *rest) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    let long = || Some(i64::from_le_bytes(*bytes.first_chunk()?));
    let time = || DateTime::from_seconds(long()?, u32::from_le_bytes(*bytes[8..].first_chunk()?));
    Some(match tag {
        0 => Value::Null,
        1 => Value::Boolean(bytes == [1]),
        2 => Value::Number(Number::from_oracle_bytes(bytes)?),
        3 => Value::Float(f32::from_le_bytes(*bytes.first_chunk()?)),
        4 => Value::Double(f64::from_le_bytes(*bytes.first_chunk()?)),
        5 => Value::Text(str::from_utf8(bytes).ok()?.into()),
        6 => Value::Raw(bytes.into()),
        7 => Value::Date(DateTime::from_seconds(long()?, 0)?),
        8 => Value::Timestamp(time()?),
        9 => Value::TimestampTz(
            TimestampTz::from_utc(time()?, Zone::parse(str::from_utf8(&bytes[12..]).ok()?).ok()?).ok()?,
        ),
        10 => Value::IntervalYm(long()?),
        _ => Value::IntervalDs(IntervalDs::from_nanos(i128::from_le_bytes(*bytes.first_chunk()?)).ok()?),
    })
}

#[cfg(test)]
mod tests {
    use endexec_lang::value::literal;

    use super::*;

    #[test]
    fn rows_come_back_from_the_file_in_any_order() {
        let zoned = literal::timestamp("2024-01-02 03:04:05.123456789 -08:00").unwrap();
        let row =
            |index: usize| vec![Value::from(index as i64), Value::Null, Value::text("é".repeat(500)), zoned.clone()];
        let mut spool = Spool::default();
        (0..2000).for_each(|index| spool.push(&row(index)).unwrap());
        assert!(spool.pages.len() > 2);
        let mut read = Vec::new();
        for index in [1999, 0, 1000, 477, 478] {
            assert!(spool.read(index, &mut read).unwrap());
            assert_eq!(read, row(index));
        }
        assert!(!spool.read(2000, &mut read).unwrap());
    }
}
