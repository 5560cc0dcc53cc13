//! From the name of a type to the type.

use std::sync::Arc;

use super::expr::{Meaning, Use};
use super::pass::Pass;
use super::scope::Symbol;
use crate::catalog::Object;
use crate::diagnostic::{Span, codes};
use crate::supplied;
use crate::syntax::ast::{self, Ident, Size, TypeKind, TypeName};
use crate::types::{Field, Length, RecordType, Type};
use crate::value::Value;

/// Where a type is written, which decides the constraints that it needs and may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Site {
    Column,
    Variable,
    Parameter,
    Subtype,
    Cast,
}

impl Type {
    /// The type of a row with these columns.
    pub fn row(columns: &[Field]) -> Type {
        let fields: Vec<Field> =
            columns.iter().map(|field: &Field| Field { not_null: false, ..field.clone() }).collect();
        Type::Record(Arc::new(RecordType { name: None, fields, defaults: Vec::new(), object: false }))
    }
}

impl Pass<'_> {
    /// The type, and whether it carries NOT NULL.
    pub(super) fn type_of(&mut self, name: &TypeName, site: Site) -> (Type, bool) {
        let (mut ty, not_null): (Type, bool) = match &name.kind {
            TypeKind::Named { path, size } => self.named_type(path, size, site, name.span),
            TypeKind::TypeOf(path) => self.anchored_type(path, name.span),
            TypeKind::RowOf(path) => (self.row_type(path, name.span), false),
        };
        if let Some(range) = &name.range {
            let limits: std::ops::RangeInclusive<i64> = i32::MIN.into()..=i32::MAX.into();
            let (low, high) = (self.bounded(&range.0, limits.clone()), self.bounded(&range.1, limits));
            match ty {
                Type::Integer(..) if low <= high => ty = Type::Integer(low as i32, high as i32),
                Type::Unknown => {}
                _ => drop(self.error(&codes::BAD_CONSTRAINT, name.span, "RANGE needs PLS_INTEGER and rising bounds")),
            }
        }
        // A parameter inherits NOT NULL and an integer's range, but no size.
        let keeps: bool = site != Site::Parameter || matches!(ty, Type::Integer(..));
        (if keeps { ty } else { ty.unconstrained() }, not_null)
    }

    /// The value of a constant whole number, which must lie in `range`.
    pub(super) fn bounded(&mut self, expr: &ast::Expr, range: std::ops::RangeInclusive<i64>) -> i64 {
        let checked: crate::tree::Expr = self.expr(expr);
        let value: Option<i64> = checked.static_value().as_ref().and_then(Value::as_number).and_then(|n| n.to_i64());
        if let Some(value) = value.filter(|value: &i64| range.contains(value)) {
            return value;
        }
        if checked.ty != Type::Unknown {
            let message: String = format!("a whole number from {} to {} is needed here", range.start(), range.end());
            self.error(self.either(&codes::BAD_TYPE, &codes::BAD_CONSTRAINT), expr.span, message);
        }
        *range.end()
    }

    /// As `bounded`, where a column has an error number of its own for it.
    fn column_size(&mut self, expr: &ast::Expr, range: std::ops::RangeInclusive<i64>, number: u32) -> i64 {
        self.renumbering(&[&codes::BAD_TYPE], (&codes::BAD_TYPE, Some(number)), |pass| pass.bounded(expr, range))
    }

    fn named_type(&mut self, path: &[Ident], size: &Size, site: Site, span: Span) -> (Type, bool) {
        if site == Site::Parameter && size.first.is_some() {
            self.error(&codes::SYNTAX, span, "the type of a parameter or result takes no length or precision");
        }
        let plain: Option<&Ident> = match path {
            [name] if !self.is_declared(&name.name) => Some(name),
            [standard, name] if standard.name == "STANDARD" => Some(name),
            _ => None,
        };
        if let Some(ty) = plain.and_then(|name: &Ident| self.built_in_type(&name.name, size, site, span)) {
            if size.first.is_some() && matches!(ty, Type::Date | Type::Boolean | Type::Float | Type::Double) {
                let code = self.either(&codes::MISSING_RIGHT_PARENTHESIS, &codes::BAD_CONSTRAINT);
                self.numbered(code, if self.in_sql() { 907 } else { 566 }, span, format!("{ty} takes no length"));
            }
            return (ty, false);
        }
        if site == Site::Column {
            let name: &str = &path[path.len() - 1].name;
            if path.len() > 1 || self.find(None, name).is_some() || self.standard_entry(name).is_some() {
                self.refuse(span, format_args!("columns of type {name}"));
            } else {
                self.error(&codes::BAD_TYPE, span, format!("`{name}` is not a type"));
            }
            return (Type::Unknown, false);
        }
        match self.dotted(path, Use::Type) {
            Meaning::Symbol(Symbol::Type(ty, not_null), _) => {
                let base: &str = match ty {
                    Type::Number(_) => "NUMBER",
                    Type::Char(_) => "CHAR",
                    Type::Varchar(_) => "VARCHAR2",
                    Type::Raw(_) => "RAW",
                    _ => "",
                };
                // Through a subtype, PL/SQL 2 lets a VARCHAR2 variable go without a length.
                if (&ty, site, size.first.is_some()) == (&Type::VARCHAR, Site::Variable, false) {
                    return (Type::Varchar(Some(Length::Bytes(32767))), not_null);
                }
                let sized: bool = size.first.is_some() || matches!(ty, Type::Char(None) | Type::Varchar(None));
                (sized.then(|| self.built_in_type(base, size, site, span)).flatten().unwrap_or(ty), not_null)
            }
            Meaning::Unknown => (Type::Unknown, false),
            _ => (self.error(&codes::NOT_A_TYPE, span, format!("`{}` is not a type", self.source(span))).ty, false),
        }
    }

    fn built_in_type(&mut self, name: &str, size: &Size, site: Site, span: Span) -> Option<Type> {
        let mut digits = |part: &Option<Box<ast::Expr>>, usual: u8| match part {
            Some(part) => self.bounded(part, 0..=9) as u8,
            None => usual,
        };
        Some(match name {
            "TIMESTAMP" => Type::Timestamp(digits(&size.first, 6)),
            "TIMESTAMP WITH TIME ZONE" => Type::TimestampTz(digits(&size.first, 6)),
            "INTERVAL YEAR TO MONTH" => Type::IntervalYm(digits(&size.first, 2)),
            "INTERVAL DAY TO SECOND" => Type::IntervalDs(digits(&size.first, 2), digits(&size.second, 6)),
            "NUMBER" | "DECIMAL" | "DEC" | "NUMERIC" | "INTEGER" | "INT" | "SMALLINT" => {
                let precision: Option<i64> = size.first.as_ref().map(|first| self.column_size(first, 1..=38, 1727));
                let scale: Option<i64> = size.second.as_ref().map(|second| self.column_size(second, -84..=127, 1728));
                let free: bool = name == "NUMBER" && precision.is_none() && scale.is_none();
                Type::Number((!free).then(|| (precision.unwrap_or(38) as u8, scale.unwrap_or(0) as i8)))
            }
            "REAL" if size.second.is_some() => self.built_in_type("NUMBER", size, site, span)?,
            "FLOAT" | "REAL" => Type::NUMBER,
            "BINARY_FLOAT" => Type::Float,
            "BINARY_DOUBLE" => Type::Double,
            "CHAR" | "CHARACTER" | "NCHAR" | "VARCHAR2" | "VARCHAR" | "STRING" | "NVARCHAR2" | "RAW" => {
                self.sized_type(name, size, site, span)
            }
            "LONG" if site == Site::Column => Type::VARCHAR,
            "LONG" => Type::Varchar(Some(Length::Bytes(32760))),
            "LONG RAW" => Type::Raw((site != Site::Column).then_some(32760)),
            "CLOB" | "NCLOB" => Type::Clob,
            "BLOB" => Type::Blob,
            "ROWID" | "UROWID" => Type::Rowid,
            "DATE" => Type::Date,
            "BOOLEAN" if site != Site::Column => Type::Boolean,
            "PLS_INTEGER" | "BINARY_INTEGER" if site != Site::Column => Type::PLS_INTEGER,
            "SYS_REFCURSOR" if site != Site::Column => Type::Cursor(None),
            "TIMESTAMP WITH LOCAL TIME ZONE" | "BFILE" | "XMLTYPE" | "ANYDATA" | "MLSLABEL" | "SDO_GEOMETRY" => {
                self.refuse(span, format_args!("the type {name}")).ty
            }
            _ => return None,
        })
    }

    fn sized_type(&mut self, name: &str, size: &Size, site: Site, span: Span) -> Type {
        let padded: bool = matches!(name, "CHAR" | "CHARACTER" | "NCHAR");
        let longest: i64 = match site {
            Site::Column if padded => 2000,
            _ => 32767,
        };
        let count: Option<u32> = match (&size.first, site) {
            (Some(first), _) => Some(self.column_size(first, 1..=longest, 910) as u32),
            (None, Site::Parameter | Site::Subtype) => None,
            (None, Site::Cast) if !self.in_sql() => None,
            (None, _) if padded => Some(1),
            (None, _) => {
                let code = self.either(&codes::MISSING_LEFT_PARENTHESIS, &codes::BAD_CONSTRAINT);
                return self.error(code, span, format!("{name} needs a length, as in {name}(30)")).ty;
            }
        };
        let in_chars: bool = size.in_chars.unwrap_or(self.options.char_semantics) || name.starts_with('N');
        let length: Option<Length> = count.map(if in_chars { Length::Chars } else { Length::Bytes });
        match name {
            "RAW" => Type::Raw(count),
            _ if padded && !self.options.char_is_varchar => Type::Char(length),
            _ => Type::Varchar(length),
        }
    }

    /// The table or view that a path names, unless a PL/SQL name hides it.
    fn anchor_table(&mut self, path: &[Ident], span: Span) -> Option<Option<Vec<Field>>> {
        let (owner, name): (Option<&Ident>, &Ident) = match path {
            [name] => (None, name),
            [owner, name] => (Some(owner), name),
            _ => return None,
        };
        let hides = |symbol: &Symbol| match symbol {
            Symbol::Variable(variable) => !variable.ty.is_scalar(),
            other => matches!(other, Symbol::Cursor(_) | Symbol::Type(..) | Symbol::Invalid),
        };
        let first: &str = &path[0].name;
        let hidden: bool = self.lookup(first).is_some_and(|entry| hides(&entry.symbol));
        if hidden || self.scopes.iter().any(|scope| scope.names.iter().any(|name| name == first)) {
            return None;
        }
        let name = ast::ObjectName { owner: owner.map(|owner| owner.name.clone()), name: name.name.clone(), span };
        match self.find(name.owner.as_deref(), &name.name) {
            Some(Object::Unit(_)) => None,
            None if !self.is_system_table(&name.name) && !supplied::is_missing_view(&name.name) => None,
            _ => Some(self.columns_of(&name)),
        }
    }

    /// `x%TYPE`
    fn anchored_type(&mut self, path: &[Ident], span: Span) -> (Type, bool) {
        let (last, table): (&Ident, &[Ident]) = (&path[path.len() - 1], &path[..path.len() - 1]);
        if let Some(columns) = self.anchor_table(table, span) {
            let Some(columns) = columns else { return (Type::Unknown, false) };
            let table: &str = &table[table.len() - 1].name;
            return match columns.iter().find(|column: &&Field| column.name == last.name) {
                Some(column) => (column.ty.clone(), false),
                None if supplied::dictionary_view(table).is_some() => (self.refuse_dictionary_column(last).ty, false),
                None => (self.no_member(last, table, columns.iter().map(|c| &c.name)).ty, false),
            };
        }
        let is_table: bool = table.is_empty() && self.anchor_table(path, span).is_some_and(|columns| columns.is_some());
        match (!is_table).then(|| self.dotted(path, Use::Type)) {
            Some(Meaning::Value(operand)) => (operand.expr.ty, operand.not_null),
            Some(Meaning::Unknown) => (Type::Unknown, false),
            _ => {
                (self.error(&codes::BAD_TYPE_ATTRIBUTE, span, "%TYPE needs a variable, a field or a column").ty, false)
            }
        }
    }

    /// `x%ROWTYPE`
    fn row_type(&mut self, path: &[Ident], span: Span) -> Type {
        if let Some(columns) = self.anchor_table(path, span) {
            return columns.map_or(Type::Unknown, |columns: Vec<Field>| Type::row(&columns));
        }
        let ty: Type = match self.dotted(path, Use::Type) {
            Meaning::Symbol(Symbol::Cursor(cursor), _) => return cursor.row.clone(),
            Meaning::Value(operand) => operand.expr.ty,
            Meaning::Unknown => Type::Unknown,
            _ => Type::Null,
        };
        match ty {
            Type::Cursor(Some(row)) => Type::row(&row.fields),
            Type::Unknown => ty,
            // Its type may return the rows of a table that the catalog does not show.
            Type::Cursor(None) if self.facts.incomplete => Type::Unknown,
            _ => self.error(&codes::BAD_ROWTYPE, span, "%ROWTYPE needs a table, a view or a typed cursor").ty,
        }
    }
}
