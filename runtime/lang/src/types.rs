//! Static types of SQL and PL/SQL.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::Name;

/// A declared length: in bytes of the database's character set, or in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Length {
    Bytes(u32),
    Chars(u32),
}

impl Length {
    pub fn count(self) -> u32 {
        let (Length::Bytes(count) | Length::Chars(count)) = self;
        count
    }
}

/// A type with its constraints. `None` in a constraint means that there is none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Type {
    /// Cannot be known without more of the schema, or follows an error. Fits everywhere.
    Unknown,
    /// The literal NULL.
    Null,
    Boolean,
    /// `NUMBER(precision, scale)`. INTEGER is `NUMBER(38, 0)`.
    Number(Option<(u8, i8)>),
    /// PLS_INTEGER and its subtypes, with their inclusive range. Values are numbers.
    Integer(i32, i32),
    /// BINARY_FLOAT.
    Float,
    /// BINARY_DOUBLE.
    Double,
    /// Blank-padded text: CHAR, and text literals.
    Char(Option<Length>),
    /// VARCHAR2, and LONG, which has no length.
    Varchar(Option<Length>),
    Clob,
    Rowid,
    /// RAW, and LONG RAW, which has no length.
    Raw(Option<u32>),
    Blob,
    Date,
    /// With the number of fractional digits.
    Timestamp(u8),
    TimestampTz(u8),
    /// With the number of digits of its years.
    IntervalYm(u8),
    /// With the number of digits of its days, and of its fraction of a second.
    IntervalDs(u8, u8),
    #[serde(skip)]
    Record(Arc<RecordType>),
    #[serde(skip)]
    Collection(Arc<CollectionType>),
    /// A cursor variable, with its row type if it is strongly typed.
    #[serde(skip)]
    Cursor(Option<Arc<RecordType>>),
}

/// Types that share one representation of their values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// [`Type::Unknown`] and [`Type::Null`].
    Any,
    Boolean,
    Number,
    Float,
    Double,
    Text,
    Raw,
    Date,
    Timestamp,
    TimestampTz,
    IntervalYm,
    IntervalDs,
    Record,
    Collection,
    Cursor,
}

#[derive(Debug, PartialEq)]
pub struct RecordType {
    /// The declared name, qualified by its package. A %ROWTYPE has none.
    pub name: Option<Name>,
    pub fields: Vec<Field>,
    /// The initial values of the fields. Empty if none has one.
    pub defaults: Vec<Option<crate::tree::Expr>>,
    /// Whether it is an object type, whose values can be NULL as a whole and count as one column.
    pub object: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: Name,
    pub ty: Type,
    pub not_null: bool,
}

#[derive(Debug, PartialEq)]
pub struct CollectionType {
    /// The declared name, qualified by its package.
    pub name: Name,
    pub kind: CollectionKind,
    pub element: Type,
    pub not_null: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CollectionKind {
    /// `TABLE OF ... INDEX BY key`.
    Associative(Type),
    /// `TABLE OF ...`.
    Nested,
    /// `VARRAY(limit) OF ...`.
    Varray(u32),
    /// A host array in a block: indexed from 1, and unable to grow.
    HostArray,
}

impl Type {
    pub const NUMBER: Type = Type::Number(None);
    pub const VARCHAR: Type = Type::Varchar(None);
    pub const PLS_INTEGER: Type = Type::Integer(i32::MIN, i32::MAX);

    /// The type of a host array of `element` in a block.
    pub fn host_array(element: Type) -> Type {
        let kind: CollectionKind = CollectionKind::HostArray;
        Type::Collection(Arc::new(CollectionType { name: "host array".into(), kind, element, not_null: false }))
    }

    pub fn family(&self) -> Family {
        match self {
            Type::Unknown | Type::Null => Family::Any,
            Type::Boolean => Family::Boolean,
            Type::Number(_) | Type::Integer(..) => Family::Number,
            Type::Float => Family::Float,
            Type::Double => Family::Double,
            Type::Char(_) | Type::Varchar(_) | Type::Clob | Type::Rowid => Family::Text,
            Type::Raw(_) | Type::Blob => Family::Raw,
            Type::Date => Family::Date,
            Type::Timestamp(_) => Family::Timestamp,
            Type::TimestampTz(_) => Family::TimestampTz,
            Type::IntervalYm(_) => Family::IntervalYm,
            Type::IntervalDs(..) => Family::IntervalDs,
            Type::Record(_) => Family::Record,
            Type::Collection(_) => Family::Collection,
            Type::Cursor(_) => Family::Cursor,
        }
    }

    /// The type that holds every value of a scalar family.
    pub fn of_family(family: Family) -> Type {
        match family {
            Family::Boolean => Type::Boolean,
            Family::Number => Type::NUMBER,
            Family::Float => Type::Float,
            Family::Double => Type::Double,
            Family::Text => Type::VARCHAR,
            Family::Raw => Type::Raw(None),
            Family::Date => Type::Date,
            Family::Timestamp => Type::Timestamp(9),
            Family::TimestampTz => Type::TimestampTz(9),
            Family::IntervalYm => Type::IntervalYm(9),
            Family::IntervalDs => Type::IntervalDs(9, 9),
            Family::Cursor => Type::Cursor(None),
            Family::Any | Family::Record | Family::Collection => Type::Unknown,
        }
    }

    /// The same type without length, precision or scale, as a parameter has it.
    pub fn unconstrained(&self) -> Type {
        match self {
            Type::Number(_) => Type::NUMBER,
            Type::Integer(..) => Type::PLS_INTEGER,
            Type::Char(_) => Type::Char(None),
            Type::Varchar(_) => Type::VARCHAR,
            Type::Raw(_) => Type::Raw(None),
            Type::Timestamp(_) => Type::Timestamp(9),
            Type::TimestampTz(_) => Type::TimestampTz(9),
            Type::IntervalYm(_) => Type::IntervalYm(9),
            Type::IntervalDs(..) => Type::IntervalDs(9, 9),
            other => other.clone(),
        }
    }

    pub fn is_object(&self) -> bool {
        matches!(self, Type::Record(record) if record.object)
    }

    /// The record that takes a whole row, if this is one.
    pub fn as_row(&self) -> Option<&Arc<RecordType>> {
        if let Type::Record(record) = self { Some(record).filter(|record| !record.object) } else { None }
    }

    pub fn is_scalar(&self) -> bool {
        !matches!(self, Type::Record(_) | Type::Collection(_) | Type::Cursor(_))
    }
}

impl CollectionType {
    /// The type of a subscript.
    pub fn key(&self) -> Type {
        match &self.kind {
            CollectionKind::Associative(key) if key.family() == Family::Text => Type::VARCHAR,
            _ => Type::PLS_INTEGER,
        }
    }

    /// Whether it exists without a constructor, and has no slots beyond its elements.
    pub fn is_associative(&self) -> bool {
        matches!(self.kind, CollectionKind::Associative(_) | CollectionKind::HostArray)
    }

    pub fn is_indexed_by_integer(&self) -> bool {
        self.is_associative() && self.key() == Type::PLS_INTEGER
    }

    pub fn is_host_array(&self) -> bool {
        self.kind == CollectionKind::HostArray
    }

    /// The columns that `TABLE(collection)` has.
    pub fn columns(&self) -> Vec<Field> {
        match &self.element {
            Type::Record(record) => record.fields.clone(),
            element => vec![Field { name: "COLUMN_VALUE".into(), ty: element.clone(), not_null: false }],
        }
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Length::Bytes(count) => write!(f, "{count}"),
            Length::Chars(count) => write!(f, "{count} CHAR"),
        }
    }
}

/// Writes the type as a declaration would.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Unknown => f.write_str("an unknown type"),
            Type::Null => f.write_str("NULL"),
            Type::Boolean => f.write_str("BOOLEAN"),
            Type::Number(None) => f.write_str("NUMBER"),
            Type::Number(Some((precision, 0))) => write!(f, "NUMBER({precision})"),
            Type::Number(Some((precision, scale))) => write!(f, "NUMBER({precision},{scale})"),
            Type::Integer(..) => f.write_str("PLS_INTEGER"),
            Type::Float => f.write_str("BINARY_FLOAT"),
            Type::Double => f.write_str("BINARY_DOUBLE"),
            Type::Char(None) => f.write_str("CHAR"),
            Type::Char(Some(length)) => write!(f, "CHAR({length})"),
            Type::Varchar(None) => f.write_str("VARCHAR2"),
            Type::Varchar(Some(length)) => write!(f, "VARCHAR2({length})"),
            Type::Clob => f.write_str("CLOB"),
            Type::Rowid => f.write_str("ROWID"),
            Type::Raw(None) => f.write_str("RAW"),
            Type::Raw(Some(length)) => write!(f, "RAW({length})"),
            Type::Blob => f.write_str("BLOB"),
            Type::Date => f.write_str("DATE"),
            Type::Timestamp(digits) => write!(f, "TIMESTAMP({digits})"),
            Type::TimestampTz(digits) => write!(f, "TIMESTAMP({digits}) WITH TIME ZONE"),
            Type::IntervalYm(digits) => write!(f, "INTERVAL YEAR({digits}) TO MONTH"),
            Type::IntervalDs(days, digits) => write!(f, "INTERVAL DAY({days}) TO SECOND({digits})"),
            Type::Record(record) => f.write_str(record.name.as_deref().unwrap_or("a row")),
            Type::Collection(collection) => f.write_str(&collection.name),
            Type::Cursor(_) => f.write_str("REF CURSOR"),
        }
    }
}
