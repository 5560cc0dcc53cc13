//! Works out from its C type how a host variable lies in memory, as C expressions for the compiler to evaluate.

use endexec_lang::Name;
use endexec_lang::types::Type;

use super::scopes::Scopes;
use super::types::{CType, Dimension, External, Member, TypeId, Types};
use crate::options::CharMap;
use crate::program::{Capacity, Elements};
use crate::source::Place;

const UNSIZED: &str = "ENDEXEC_UNSIZED";
const UNCOUNTED: &str = "ENDEXEC_UNCOUNTED";

/// One column's worth of a host variable.
pub struct Field {
    pub name: Name,
    pub ty: Type,
    pub capacity: Capacity,
    pub elements: Elements,
    /// Set for a member of a struct.
    pub declared: Option<Place>,
    external: &'static str,
    address: String,
    size: String,
    /// The count and the stride of an array.
    repeat: Option<(String, String)>,
}

/// Each holds the expression that it is about.
pub enum Fault {
    Unusable(Name, &'static str),
    /// With the name of the type.
    Unknown(Name, Name),
}

pub struct Layout<'a> {
    pub types: &'a Types,
    pub scopes: &'a Scopes,
    pub char_map: CharMap,
    pub implicit_varchar: bool,
}

/// The runtime's name for an external type that `VAR` or `TYPE` names.
pub fn external_name(name: &str) -> Option<&'static str> {
    #[rustfmt::skip]
    const KNOWN: &[&str] = &[
        "VARCHAR2", "NUMBER", "INTEGER", "FLOAT", "STRING", "VARNUM", "LONG", "VARCHAR", "DATE", "VARRAW", "RAW",
        "LONG_RAW", "UNSIGNED", "LONG_VARCHAR", "LONG_VARRAW", "CHARF", "CHARZ",
    ];
    match name {
        "CHAR" => Some("CHARF"),
        "ROWID" => Some("VARCHAR2"),
        _ => KNOWN.iter().copied().find(|known: &&str| *known == name.replace(' ', "_")),
    }
}

fn sql_type(external: &str) -> Type {
    match external {
        "CHARZ" | "CHARF" => Type::Char(None),
        "NUMBER" | "VARNUM" | "INTEGER" | "UNSIGNED" | "FLOAT" => Type::NUMBER,
        "RAW" | "VARRAW" | "LONG_RAW" | "LONG_VARRAW" => Type::Raw(None),
        "DATE" => Type::Date,
        "SQL_CURSOR" => Type::Cursor(None),
        "ADDRESS" => Type::Unknown,
        _ => Type::VARCHAR,
    }
}

/// As `concat`, but the copies of literals are compiled in.
#[inline(always)]
fn joined<const N: usize>(pieces: [&str; N]) -> String {
    let mut text: String = String::with_capacity(pieces.iter().map(|piece: &&str| piece.len()).sum());
    pieces.iter().for_each(|piece: &&str| text.push_str(piece));
    text
}

impl Field {
    fn new(name: &str, external: &'static str, address: String, size: String) -> Field {
        let (name, ty): (Name, Type) = (name.into(), sql_type(external));
        Field {
            name,
            ty,
            capacity: Capacity::Unknown,
            elements: Elements::One,
            declared: None,
            external,
            address,
            size,
            repeat: None,
        }
    }

    /// A value that fills its object.
    fn whole(name: &str, external: &'static str, capacity: Capacity) -> Field {
        Field { capacity, ..Field::new(name, external, joined(["&", name]), joined(["sizeof(", name, ")"])) }
    }

    fn holding(self, bytes: Option<u64>) -> Field {
        let terminator: u64 = u64::from(matches!(self.external, "CHARZ" | "STRING"));
        let is_text: bool = matches!(self.ty, Type::Char(_) | Type::Varchar(_));
        let bytes: Option<u64> = bytes.filter(|_| is_text).map(|bytes: u64| bytes.saturating_sub(terminator));
        Field { capacity: bytes.map_or(Capacity::Unknown, Capacity::Bytes), ..self }
    }

    pub fn is_indicator(&self) -> bool {
        self.capacity == Capacity::Whole(4)
    }

    /// Applies `ARRAYLEN`.
    pub fn shorten(&mut self, length: &str) {
        if let Some((count, _)) = &mut self.repeat {
            *count = format!("ENDEXEC_MIN({length}, {count})");
        }
    }

    /// The arguments that describe it to the runtime.
    pub fn code(&self, indicator: Option<&Field>) -> String {
        let flag: &str = indicator.map_or("0", |indicator: &Field| &indicator.address);
        let Field { external, address, size, .. } = self;
        let is_number: bool = matches!(self.capacity, Capacity::Whole(_) | Capacity::Floating(_));
        let number: Option<&str> = address.strip_prefix('&').filter(|_| is_number);
        let Some((count, stride)) = &self.repeat else {
            return match number {
                Some(number) => joined(["ENDEXEC_NUMERIC(ENDEXEC_", external, ", ", number, ", ", flag, ")"]),
                None => joined(["ENDEXEC_SCALAR(ENDEXEC_", external, ", ", address, ", ", size, ", ", flag, ")"]),
            };
        };
        let (count, flag_stride): (String, &str) = match indicator.map(|indicator: &Field| &indicator.repeat) {
            None => (count.clone(), "0"),
            Some(None) => ("1".into(), "0"),
            Some(Some((flags, stride))) => (format!("ENDEXEC_MIN({count}, {flags})"), stride),
        };
        let kind: String = match number {
            Some(number) => format!("ENDEXEC_KIND(ENDEXEC_{external}, {number})"),
            None => format!("ENDEXEC_{external}"),
        };
        format!("ENDEXEC_ARRAY({kind}, {address}, {size}, {flag}, {count}, {stride}, {flag_stride})")
    }
}

impl Layout<'_> {
    /// `outer` is an equivalence that was given for an array that holds the object.
    pub fn fields(&self, name: &str, ty: TypeId, outer: Option<&External>) -> Result<Vec<Field>, Fault> {
        self.object(name, ty, outer, false, false)
    }

    fn object(
        &self,
        name: &str,
        id: TypeId,
        outer: Option<&External>,
        in_array: bool,
        in_struct: bool,
    ) -> Result<Vec<Field>, Fault> {
        let (ty, own) = self.types.peel(id);
        let external: Option<&External> = self.scopes.member_equivalence(name).or(outer).or(own);
        let is_whole: bool = own.is_some_and(|own: &External| own.is_whole);
        let unusable = |what: &'static str| Err(Fault::Unusable(name.into(), what));
        let field: Field = match (ty, external) {
            (CType::Unknown(ty), None) | (CType::Record { name: ty, members: None, .. }, None) => {
                return Err(Fault::Unknown(name.into(), ty.clone()));
            }
            (CType::Array(element, _) | CType::Pointer(element), _) => {
                let dimension: Option<&Dimension> =
                    if let CType::Array(_, dimension) = ty { Some(dimension) } else { None };
                let (inner, inner_external) = self.types.peel(*element);
                match inner {
                    CType::Pointer(target) if dimension.is_some() => {
                        // Pointers to objects and locators may form arrays, so the type behind them decides.
                        return match self.types.peel(*target).0 {
                            CType::Unknown(ty) | CType::Record { name: ty, members: None, .. } => {
                                Err(Fault::Unknown(name.into(), ty.clone()))
                            }
                            _ => unusable("an array of pointers"),
                        };
                    }
                    _ if in_array && dimension.is_none() && !matches!(inner, CType::Unknown(_)) => {
                        return unusable("a pointer within a host array");
                    }
                    CType::Char => self.bytes(name, dimension, external.or(inner_external)),
                    _ if is_whole => self.bytes(name, dimension, external),
                    CType::Void if external.is_some() => self.bytes(name, None, external),
                    CType::Void => Field::whole(name, "ADDRESS", Capacity::Unknown),
                    CType::Varchar(None) => Field {
                        elements: Elements::Open,
                        repeat: Some((UNCOUNTED.into(), UNSIZED.into())),
                        ..Field::new(name, "VARCHAR", name.into(), UNSIZED.into())
                    },
                    _ if in_array => return unusable("an array within a host array; only strings may be"),
                    _ => return self.elements(name, *element, dimension, external, in_struct),
                }
            }
            (CType::Varchar(Some(length)), _) if length.text.is_empty() => {
                return unusable("a VARCHAR whose declaration gives no length");
            }
            (CType::Varchar(length), _) => {
                let kind: &str = external.map(|found| found.name).filter(|name| *name == "VARRAW").unwrap_or("VARCHAR");
                Self::varchar(name, kind, length.as_ref())
            }
            (CType::Unusable(what), _) => return unusable(what),
            (CType::Function | CType::Void | CType::Alias { .. }, _) => return unusable("no value"),
            (_, Some(external)) => {
                Self::equivalent(name, format!("&{name}"), Some(format!("sizeof({name})")), None, external)
            }
            (CType::Char, None) => Field::whole(name, "CHARF", Capacity::Bytes(1)),
            (CType::Integer { is_signed, digits }, None) => {
                Field::whole(name, if *is_signed { "INTEGER" } else { "UNSIGNED" }, Capacity::Whole(*digits))
            }
            (CType::Float { digits }, None) => Field::whole(name, "FLOAT", Capacity::Floating(*digits)),
            (CType::Cursor, None) => Field::whole(name, "SQL_CURSOR", Capacity::Unknown),
            (CType::Record { is_union: true, .. }, None) => return unusable("a union"),
            (CType::Record { members: Some(members), .. }, None) => match self.varchar_length(members) {
                Some(length) if self.implicit_varchar || in_struct => Self::varchar(name, "VARCHAR", Some(length)),
                _ if in_struct => return unusable("a struct within a host struct"),
                _ if members.is_empty() => return unusable("a struct with no members"),
                _ => return self.members(name, members, in_array),
            },
        };
        Ok(vec![field])
    }

    fn varchar(name: &str, external: &'static str, length: Option<&Dimension>) -> Field {
        let size: String = length.map_or(UNSIZED.into(), |_| format!("sizeof({name}.arr)"));
        Field::new(name, external, format!("&{name}"), size).holding(length.and_then(|length: &Dimension| length.value))
    }

    /// The length of a struct that is written out as a `VARCHAR` would be.
    fn varchar_length(&self, members: &[Member]) -> Option<&Dimension> {
        let [length, data] = members else { return None };
        match (self.types.peel(length.ty).0, self.types.peel(data.ty).0) {
            (CType::Integer { digits: 4, .. }, CType::Array(_, dimension))
                if length.name == "len" && data.name == "arr" =>
            {
                Some(dimension)
            }
            _ => None,
        }
    }

    /// An array of bytes or a pointer to some, which is one value.
    fn bytes(&self, name: &str, dimension: Option<&Dimension>, external: Option<&External>) -> Field {
        let room: Option<String> = dimension.and_then(|dimension: &Dimension| match dimension {
            Dimension { is_measurable: true, .. } => Some(format!("sizeof({name})")),
            Dimension { text, .. } => (!text.is_empty()).then(|| format!("({text}) * sizeof({name}[0])")),
        });
        let known: Option<u64> = dimension.and_then(|dimension: &Dimension| dimension.value);
        match (external, room) {
            (Some(external), room) => Self::equivalent(name, name.into(), room, known, external),
            (None, None) => Field::new(name, "CHARZ", name.into(), UNSIZED.into()),
            (None, Some(room)) => {
                let external: &str = match self.char_map {
                    CharMap::Charz => "CHARZ",
                    CharMap::Varchar2 => "VARCHAR2",
                    CharMap::Charf => "CHARF",
                    CharMap::String => "STRING",
                };
                Field::new(name, external, name.into(), room).holding(known)
            }
        }
    }

    /// The declared length counts, but never beyond the `room` that the object has.
    fn equivalent(name: &str, address: String, room: Option<String>, known: Option<u64>, external: &External) -> Field {
        let (prefix, fixed): (&str, Option<&str>) = match external.name {
            "VARCHAR" | "VARRAW" => (" - 2", None),
            "LONG_VARCHAR" | "LONG_VARRAW" => (" - 4", None),
            "DATE" => ("", Some("7")),
            "VARNUM" => ("", Some("22")),
            _ => ("", None),
        };
        let size: String =
            match (fixed.or(external.length.as_ref().map(|length: &Dimension| length.text.as_str())), room) {
                (Some(length), Some(room)) => format!("ENDEXEC_MIN({length}, {room}{prefix})"),
                (Some(length), None) => length.into(),
                (None, Some(room)) => room + prefix,
                (None, None) => UNSIZED.into(),
            };
        let bytes: Option<u64> = external.length.as_ref().map_or(known, |length: &Dimension| length.value);
        Field::new(name, external.name, address, size).holding(bytes)
    }

    /// An array, or a pointer, which `FOR` makes an array of.
    fn elements(
        &self,
        name: &str,
        element: TypeId,
        dimension: Option<&Dimension>,
        external: Option<&External>,
        in_struct: bool,
    ) -> Result<Vec<Field>, Fault> {
        let (count, elements): (String, Elements) = match dimension {
            Some(Dimension { is_measurable: true, value, .. }) => {
                (format!("ENDEXEC_COUNT({name})"), Elements::Array(*value))
            }
            Some(Dimension { text, value, .. }) if !text.is_empty() => (format!("({text})"), Elements::Array(*value)),
            _ => (UNCOUNTED.into(), Elements::Open),
        };
        let (first, is_counted): (String, bool) = (format!("{name}[0]"), elements != Elements::Open);
        let is_record: bool = matches!(self.types.peel(element).0, CType::Record { .. });
        let mut fields: Vec<Field> = self.object(&first, element, external, is_counted || !is_record, in_struct)?;
        // Behind a pointer, the members of a struct may be arrays or pointers themselves.
        for field in fields.iter_mut().filter(|field: &&mut Field| field.repeat.is_none() && field.size != UNSIZED) {
            field.repeat = Some((count.clone(), format!("sizeof({first})")));
            field.elements = elements;
        }
        for field in &mut fields {
            field.name = field.name.replacen(&first, name, 1);
        }
        Ok(fields)
    }

    fn members(&self, name: &str, members: &[Member], in_array: bool) -> Result<Vec<Field>, Fault> {
        let mut fields: Vec<Field> = Vec::with_capacity(members.len());
        for member in members {
            let found: Vec<Field> = self.object(&format!("{name}.{}", member.name), member.ty, None, in_array, true)?;
            fields
                .extend(found.into_iter().map(|field: Field| Field { declared: Some(member.place.clone()), ..field }));
        }
        Ok(fields)
    }
}
