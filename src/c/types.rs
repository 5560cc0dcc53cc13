//! C types, as far as host variables need them. Sizes are left to the C compiler.

use endexec_lang::Name;

use crate::source::Place;

/// An index into [`Types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypeId(u32);

#[derive(Clone)]
pub enum CType {
    Void,
    Char,
    /// `digits` is how many decimal digits always fit.
    Integer {
        is_signed: bool,
        digits: u8,
    },
    Float {
        digits: u8,
    },
    /// With no dimension, the `VARCHAR` that a pointer points to.
    Varchar(Option<Dimension>),
    Cursor,
    Pointer(TypeId),
    Array(TypeId, Dimension),
    /// The members are `None` until the body has been read.
    Record {
        name: Name,
        members: Option<Vec<Member>>,
        is_union: bool,
    },
    /// A typedef, or a variable that `EXEC SQL VAR` names.
    Alias {
        target: TypeId,
        external: Option<External>,
    },
    Function,
    /// Says what it is, as in "a bit-field".
    Unusable(&'static str),
    /// A name that no header we read defines.
    Unknown(Name),
}

#[derive(Clone, Default)]
pub struct Dimension {
    /// Empty for `[]`.
    pub text: Name,
    pub value: Option<u64>,
    /// False where `sizeof` does not give the array's size, as for a parameter.
    pub is_measurable: bool,
}

#[derive(Clone)]
pub struct Member {
    pub name: Name,
    pub ty: TypeId,
    pub place: Place,
}

/// What `VAR` or `TYPE ... IS` says that the bytes of a variable are.
#[derive(Clone)]
pub struct External {
    /// As in `LONG_VARCHAR`.
    pub name: &'static str,
    pub length: Option<Dimension>,
    /// `TYPE` speaks of the whole of its type, `VAR` of the elements of a host array.
    pub is_whole: bool,
}

#[derive(Default)]
pub struct Types(Vec<CType>);

impl Types {
    pub fn add(&mut self, ty: CType) -> TypeId {
        self.0.push(ty);
        TypeId(self.0.len() as u32 - 1)
    }

    pub fn get_mut(&mut self, id: TypeId) -> &mut CType {
        &mut self.0[id.0 as usize]
    }

    /// The type behind any typedefs, and the outermost equivalence on the way.
    pub fn peel(&self, mut id: TypeId) -> (&CType, Option<&External>) {
        let mut found: Option<&External> = None;
        loop {
            match &self.0[id.0 as usize] {
                CType::Alias { target, external } => (id, found) = (*target, found.or(external.as_ref())),
                other => return (other, found),
            }
        }
    }
}

/// The types of system headers, which are never read, and those that generated code declares.
pub fn predefined(name: &str) -> Option<CType> {
    let integer = |is_signed: bool, digits: u8| Some(CType::Integer { is_signed, digits });
    match name {
        "VARCHAR" | "varchar" => Some(CType::Varchar(None)),
        "sql_cursor" | "SQL_CURSOR" => Some(CType::Cursor),
        "u_char" | "uchar" | "uchar_t" => Some(CType::Char),
        "bool" | "_Bool" => integer(false, 1),
        "int8_t" => integer(true, 2),
        "uint8_t" | "u_int8_t" => integer(false, 2),
        "int16_t" => integer(true, 4),
        "uint16_t" | "u_int16_t" | "u_short" | "ushort" => integer(false, 4),
        "int32_t" | "pid_t" | "key_t" | "sig_atomic_t" => integer(true, 9),
        "uint32_t" | "u_int32_t" | "u_int" | "uint" | "uid_t" | "gid_t" | "mode_t" | "socklen_t" => integer(false, 9),
        "int64_t" | "ssize_t" | "time_t" | "off_t" | "off64_t" | "clock_t" | "ptrdiff_t" | "intptr_t" | "intmax_t" => {
            integer(true, 18)
        }
        "uint64_t" | "u_int64_t" | "size_t" | "u_long" | "ulong" | "uintptr_t" | "uintmax_t" => integer(false, 19),
        _ => None,
    }
}
